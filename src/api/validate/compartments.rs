//! What divides a hold: zones and side doors.

use super::Validator;
use super::hold::Hold;
use crate::api::invalid::Path;
use crate::api::{quoted, v1};
use crate::model::{Cuboid, MAX_MM, Opening, Scale, X, Z, Zone};

/// In one vehicle.
const MAX_ZONES: usize = 64;
const MAX_OPENINGS: usize = 16;
/// That one item names.
const MAX_ZONE_IDS: usize = 1000;

impl Validator<'_> {
    pub fn zones(&mut self, list: &Path, wire: &[v1::Zone], hold: Hold) -> Vec<Zone> {
        if !self.at_most(list, wire.len(), MAX_ZONES, "zones") {
            return Vec::new();
        }
        let zone = |(index, wire): (usize, &v1::Zone)| {
            let path = list.index(index);
            if wire.id.is_empty() {
                self.fault(path.field("id"), "is required");
            }
            let (id, next) = (self.text(path.field("id"), &wire.id), self.zone_ids.len());
            let size = [wire.length_mm, wire.width_mm, wire.height_mm];
            let place = self.cuboid(&path, [wire.x_mm, wire.y_mm, wire.z_mm], size);
            self.inside_hold(&path, &place, hold.whole_mm, Scale::MM);
            Zone { number: *self.zone_ids.entry(id.clone()).or_insert(next), id, place: hold.within(place) }
        };
        wire.iter().enumerate().map(zone).collect()
    }

    /// Call it after `zones`, for every vehicle.
    pub fn allowed_zones(&mut self, list: &Path, ids: &[String]) -> Vec<usize> {
        if !self.at_most(list, ids.len(), MAX_ZONE_IDS, "zones") {
            return Vec::new();
        }
        let mut zones = Vec::with_capacity(ids.len());
        for (index, id) in ids.iter().enumerate() {
            match self.zone_ids.get(id) {
                Some(&number) => zones.push(number),
                None => self.fault(list.index(index), format_args!("no vehicle has a zone {}", quoted(id))),
            }
        }
        zones.sort_unstable();
        zones.dedup();
        zones
    }

    pub fn openings(&mut self, list: &Path, wire: &[v1::Opening], hold: Hold) -> Vec<Opening> {
        if !self.at_most(list, wire.len(), MAX_OPENINGS, "side doors") {
            return Vec::new();
        }
        let opening = |(index, wire): (usize, &v1::Opening)| {
            let path = list.index(index);
            if !matches!(wire.access(), v1::Access::Left | v1::Access::Right) {
                self.fault(path.field("access"), "must be ACCESS_LEFT or ACCESS_RIGHT");
            }
            let x = self.within(path.field("x_mm"), wire.x_mm, 0..=MAX_MM);
            let length = self.length(path.field("length_mm"), wire.length_mm);
            let height = self.length(path.field("height_mm"), wire.height_mm);
            let place = Cuboid { at: [x, 0, 0], size: [length, 1, height] };
            self.inside_hold(&path, &place, hold.whole_mm, Scale::MM);
            let Cuboid { at, size } = hold.within(place);
            Opening { is_left: wire.access() == v1::Access::Left, x: at[X], length: size[X], height: size[Z] }
        };
        wire.iter().enumerate().map(opening).collect()
    }
}
