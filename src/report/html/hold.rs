use crate::api::v1;
use crate::model::{Cuboid, Size, nearest_mm};
use crate::report::Measures;

/// What the drawings need of a vehicle.
pub struct Hold {
    pub size: Size,
    pub obstacles: Vec<Cuboid>,
    pub zones: Vec<(String, Cuboid)>,
    /// Each is flat, in its wall.
    pub side_doors: Vec<Cuboid>,
    /// Whether its ruler is marked in inches.
    pub inches: bool,
    /// How long one unit of its ruler is drawn.
    pub mm_per_unit: f64,
}

impl Hold {
    pub fn of(vehicle: &v1::Vehicle, measures: &Measures) -> Self {
        let place = |fixture: &v1::Obstacle| Cuboid {
            at: [fixture.x_mm, fixture.y_mm, fixture.z_mm],
            size: [fixture.length_mm, fixture.width_mm, fixture.height_mm],
        };
        let zone = |zone: &v1::Zone| {
            let (at, size) =
                ([zone.x_mm, zone.y_mm, zone.z_mm], [zone.length_mm, zone.width_mm, zone.height_mm]);
            (zone.id.clone(), Cuboid { at, size })
        };
        let side_door = |door: &v1::Opening| Cuboid {
            at: [door.x_mm, if door.access() == v1::Access::Left { 0 } else { vehicle.width_mm }, 0],
            size: [door.length_mm, 0, door.height_mm],
        };
        Self {
            zones: vehicle.zones.iter().map(zone).collect(),
            side_doors: vehicle.openings.iter().map(side_door).collect(),
            size: vehicle.size_nm().map(nearest_mm),
            obstacles: vehicle.obstacles.iter().map(place).collect(),
            inches: measures.inches,
            mm_per_unit: measures.mm_per_unit(),
        }
    }

    /// Whether its top and side views fit beside each other on a page.
    pub fn is_squat(&self) -> bool {
        let [length, width, height] = self.size;
        length < 2 * width.max(height)
    }
}
