use super::hold::Hold;
use super::values::SIZE_FIELDS;
use super::{Ids, Validator};
use crate::api::exact::{mm_rounded_up, size_nm};
use crate::api::invalid::Path;
use crate::api::presets::needs_chassis;
use crate::api::{spell_out, v1};
use crate::model::{Access, Axle, Chassis, Door, MAX_MM, Tractor, Vehicle};

pub const MAX_COST: f64 = 1e12;
/// On a square metre of the floor, or on a metre of its length.
const MAX_KG: f64 = 1e12;

impl Validator<'_> {
    pub fn vehicles(&mut self, wire: &[v1::Vehicle]) -> Vec<Vehicle> {
        let list = Path::Root.field("vehicles");
        let first_with_cost = wire.iter().position(|vehicle| vehicle.cost.is_some());
        let mut ids = Ids::with_capacity(wire.len());
        let mut vehicles = Vec::with_capacity(wire.len());
        for (index, given) in wire.iter().enumerate() {
            let path = list.index(index);
            let named = if given.id.is_empty() { &given.preset } else { &given.id };
            let id = self.unique_id(&list, index, named, &mut ids);
            if let (None, Some(first)) = (given.cost, first_with_cost) {
                self.fault(
                    path.field("cost"),
                    format_args!("is required, because {} has one", list.index(first)),
                );
            }
            if let Some(why) = needs_chassis(given) {
                self.fault(path.field("chassis"), why);
            }
            vehicles.push(match spell_out(given) {
                Ok(whole) => self.vehicle(&path, id, &whole),
                Err(unknown) => {
                    self.fault(path.field("preset"), unknown);
                    Vehicle::new(id, [MAX_MM; 3])
                }
            });
        }
        self.vehicle_ids = ids;
        vehicles
    }

    fn vehicle(&mut self, path: &Path, id: String, wire: &v1::Vehicle) -> Vehicle {
        let whole = [wire.length_mm, wire.width_mm, wire.height_mm];
        self.exact_size(path, wire.exact_size, &[0, 1, 2].map(|axis| (SIZE_FIELDS[axis], whole[axis])));
        let (scale, size_nm) = (self.scale, size_nm(self.size(path, whole), wire.exact_size));
        let hold = Hold {
            whole_mm: size_nm.map(mm_rounded_up),
            size: size_nm.map(|nm| scale.at_most_nm(nm).max(1)),
            scale,
        };
        let margin = |axis: usize| size_nm[axis] as f64 / scale.nm(1) as f64 - f64::from(hold.size[axis]);
        let (obstacles, bulkheads) = self.obstacles(&path.field("obstacles"), &wire.obstacles, hold);
        Vehicle {
            id,
            size: hold.size,
            margins: std::array::from_fn(margin),
            max_payload_g: self.grams(path.field("max_payload_g"), wire.max_payload_g),
            max_floor_load_kg_m2: self.kg(path.field("max_floor_load_kg_m2"), wire.max_floor_load_kg_m2),
            max_line_load_kg_m: self.kg(path.field("max_line_load_kg_m"), wire.max_line_load_kg_m),
            count: wire.count,
            // Adding zero turns -0 into 0, which would otherwise rank as the cheaper of the two.
            cost: wire.cost.map_or(1.0, |cost| self.within(path.field("cost"), cost, 0.0..=MAX_COST) + 0.0),
            access: self.access(&path.field("access"), &wire.access),
            door: wire.door.map(|door| Door {
                width: scale.at_most(self.length(path.field("door.width_mm"), door.width_mm)),
                height: scale.at_most(self.length(path.field("door.height_mm"), door.height_mm)),
            }),
            obstacles,
            chassis: wire.chassis.and_then(|chassis| self.chassis(&path.field("chassis"), &chassis)),
            bulkheads,
            openings: self.openings(&path.field("openings"), &wire.openings, hold),
            zones: self.zones(&path.field("zones"), &wire.zones, hold),
        }
    }

    fn kg(&mut self, path: Path, wire: Option<f64>) -> Option<f64> {
        wire.map(|kg| self.within(path, kg, 0.0..=MAX_KG))
    }

    fn access(&mut self, list: &Path, wire: &[i32]) -> Access {
        let mut access = Access { rear: wire.is_empty(), ..Access::REAR };
        for (index, &number) in wire.iter().enumerate() {
            match v1::Access::try_from(number) {
                Ok(v1::Access::Rear) => access.rear = true,
                Ok(v1::Access::Left) => access.left = true,
                Ok(v1::Access::Right) => access.right = true,
                Ok(v1::Access::Top) => access.top = true,
                Ok(v1::Access::Unspecified) | Err(_) => {
                    let sides = "ACCESS_REAR, ACCESS_LEFT, ACCESS_RIGHT or ACCESS_TOP";
                    self.fault(list.index(index), format_args!("must be {sides}, not {number}"));
                    break;
                }
            }
        }
        access
    }

    fn chassis(&mut self, path: &Path, wire: &v1::Chassis) -> Option<Chassis> {
        let axles = self.axle_pair(path, [("front", wire.front), ("rear", wire.rear)]);
        let tractor = wire.tractor.and_then(|tractor| self.tractor(&path.field("tractor"), &tractor));
        let [front, rear] = axles?;
        let on_road = tractor.map_or(vec![front, rear], |tractor| vec![tractor.steer, tractor.drive, rear]);
        let shares: f64 = on_road.iter().filter_map(|axle| axle.min_share_percent).sum();
        if shares > 100.0 + 1e-9 {
            self.fault(path, format_args!("has minimum shares that add up to {shares}%"));
        }
        let chassis = Chassis { front, rear, tractor, max_gross_g: None };
        let max_gross_g = self.joint_limit(path.field("max_gross_g"), wire.max_gross_g, chassis.empty_g());
        Some(Chassis { max_gross_g, ..chassis })
    }

    fn tractor(&mut self, path: &Path, wire: &v1::Tractor) -> Option<Tractor> {
        let [steer, drive] = self.axle_pair(path, [("steer", wire.steer), ("drive", wire.drive)])?;
        let tractor = Tractor { steer, drive, max_load_g: None };
        let max_load_g = self.joint_limit(path.field("max_load_g"), wire.max_load_g, tractor.empty_g());
        Some(Tractor { max_load_g, ..tractor })
    }

    /// A limit on several axles, which carry `empty_g` with no cargo aboard.
    fn joint_limit(&mut self, path: Path, wire: Option<u64>, empty_g: u64) -> Option<u64> {
        if wire.is_some_and(|most| most < empty_g) {
            self.fault(path, format_args!("is under the sum of its axles' empty_load_g, which is {empty_g}"));
        }
        self.grams(path, wire)
    }

    fn axle_pair(&mut self, path: &Path, wire: [(&str, Option<v1::Axle>); 2]) -> Option<[Axle; 2]> {
        let [ahead, behind] = wire.map(|(name, axle)| self.axle(&path.field(name), axle));
        let (ahead, behind) = (ahead?, behind?);
        if behind.x <= ahead.x {
            let description = format_args!("must be greater than {}.x_mm, which is {}", wire[0].0, ahead.x);
            self.fault(path.field(wire[1].0).field("x_mm"), description);
        }
        let scaled =
            |axle: Axle| Axle { x: (f64::from(axle.x) / self.scale.mm_per_unit()).round() as i32, ..axle };
        Some([ahead, behind].map(scaled))
    }

    fn axle(&mut self, path: &Path, wire: Option<v1::Axle>) -> Option<Axle> {
        let Some(wire) = wire else {
            self.fault(path, "is required");
            return None;
        };
        let reach = MAX_MM.cast_signed();
        let axle = Axle {
            x: self.within(path.field("x_mm"), wire.x_mm, -reach..=reach),
            empty_load_g: self.grams(path.field("empty_load_g"), Some(wire.empty_load_g))?,
            max_load_g: self.grams(path.field("max_load_g"), wire.max_load_g),
            min_share_percent: self.percent(path.field("min_share_percent"), wire.min_share_percent),
        };
        if axle.max_load_g.is_some_and(|most| most < axle.empty_load_g) {
            let description = format_args!("is under empty_load_g, which is {}", axle.empty_load_g);
            self.fault(path.field("max_load_g"), description);
        }
        Some(axle)
    }
}
