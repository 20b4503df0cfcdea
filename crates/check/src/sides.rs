//! The sides that each piece can use, before any other cargo is in its way.

use super::Hold;
use super::space::{Bounds, Reach};
use loadwright_model::{Access, Opening, X, Z};

impl Hold<'_> {
    /// Those that open fully or have a side door for it, less those that a bulkhead shuts off.
    pub fn sides(&self, step: usize) -> Access {
        let mut open = self.vehicle.access;
        for opening in self.side_doors(step) {
            *if opening.is_left { &mut open.left } else { &mut open.right } = true;
        }
        let clear = |way: Reach| self.is_clear_of_bulkheads(step, way);
        Access {
            rear: open.rear && clear(Reach::Rear),
            left: open.left && clear(Reach::Left),
            right: open.right && clear(Reach::Right),
            top: open.top,
        }
    }

    /// Those that the piece lies wholly within, with room to lift it.
    pub fn side_doors(&self, step: usize) -> impl Iterator<Item = &Opening> {
        let (place, lift) = (self.place(step), self.request.constraints.roof_clearance);
        self.vehicle.openings.iter().filter(move |door| {
            door.x <= place.at[X]
                && place.end(X) <= door.x + door.length
                && place.end(Z) + lift <= door.height
        })
    }

    pub fn is_clear_of_bulkheads(&self, step: usize, way: Reach) -> bool {
        let swept = || way.of(Bounds::from(self.body(step)));
        self.vehicle.bulkheads.iter().all(|&bulkhead| !swept().meets(&bulkhead.into()))
    }
}
