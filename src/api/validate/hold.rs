//! A hold's fixtures come in whole millimetres. Each is rounded to the request's scale in the way that is safe.

use crate::model::{Cuboid, Scale, Size};

#[derive(Clone, Copy)]
pub struct Hold {
    /// Rounded up. Fixtures lie within this.
    pub whole_mm: Size,
    pub size: Size,
    pub scale: Scale,
}

impl Hold {
    /// All of a solid, as far as cargo could meet it.
    pub fn around(self, mm: Cuboid) -> Option<Cuboid> {
        let place = self.between(mm, Scale::at_most, Scale::at_least);
        (place.volume() > 0).then_some(place)
    }

    /// No more than a room has, and not nothing.
    pub fn within(self, mm: Cuboid) -> Cuboid {
        let Cuboid { at, size } = self.between(mm, Scale::at_least, Scale::at_most);
        Cuboid {
            at: std::array::from_fn(|axis| at[axis].min(self.size[axis] - 1)),
            size: size.map(|length| length.max(1)),
        }
    }

    fn between(self, mm: Cuboid, start: fn(Scale, u32) -> u32, end: fn(Scale, u32) -> u32) -> Cuboid {
        let at = mm.at.map(|mm| start(self.scale, mm));
        let size = |axis: usize| end(self.scale, mm.end(axis)).min(self.size[axis]).saturating_sub(at[axis]);
        Cuboid { at, size: std::array::from_fn(size) }
    }
}
