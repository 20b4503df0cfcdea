use super::Validator;
use super::places::Frame;
use crate::api::invalid::Path;
use crate::api::judge::too_intricate;
use crate::api::{quoted, v1};
use crate::check::{Checker, Meter};
use crate::model::{Item, Load, Placement, Request};

impl Validator<'_> {
    /// Pieces aboard may break any rule but these: a real piece is in the order, in the hold and in its own place.
    pub fn loaded(&mut self, field: &str, wire: &[v1::Load], request: &Request, meter: &Meter) -> Vec<Load> {
        let list = Path::Root.field(field);
        let loads = self.loads(wire, &list, request);
        if loads.is_empty() || self.faults.count() > 0 {
            // Steps may be missing or sizes made up, and what followed from that would only mislead.
            return loads;
        }
        let (checker, mut aboard) = (Checker::new(request), vec![0; request.items.len()]);
        for piece in request.loaded.iter().flat_map(|load| &load.placements) {
            request.cartons(piece.item as usize).for_each(|(item, count)| aboard[item] += u64::from(count));
        }
        for (index, load) in loads.iter().enumerate() {
            let entry = list.index(index);
            let steps = entry.field("placements");
            if load.placements.is_empty() {
                self.fault(steps, "is empty; leave out a vehicle that has nothing aboard");
            }
            let vehicle = &request.vehicles[load.vehicle];
            for (step, piece) in load.placements.iter().enumerate() {
                self.inside_hold(&steps.index(step), &piece.place, vehicle.size, self.scale);
                for (item, count) in request.cartons(piece.item as usize) {
                    let Item { id, quantity, top_up, .. } = &request.items[item];
                    let room = u64::from(*quantity).checked_sub(aboard[item]);
                    if top_up.is_none() && room.is_some_and(|room| room < count.into()) {
                        let verb = if item == piece.item as usize { "is one" } else { "brings aboard" };
                        let description =
                            format_args!("{verb} more {} than the order's {quantity}", quoted(id));
                        self.fault(steps.index(step).field("item_id"), description);
                    }
                    aboard[item] += u64::from(count);
                }
            }
            if let Some((earlier, later)) = checker.first_overlap(load, meter) {
                self.fault(steps.index(later), format_args!("overlaps {}", steps.index(earlier)));
            }
            if let Some(step) = checker.first_obstructed(load) {
                self.fault(
                    steps.index(step),
                    format_args!("overlaps an obstacle of {}", quoted(&vehicle.id)),
                );
            }
            if meter.is_spent() {
                self.fault(steps, too_intricate(self.limits.comparisons));
                break;
            }
        }
        loads
    }

    /// A search cannot pause while it judges the loads aboard, so ones that would hold a worker for long are refused.
    pub fn quick_to_judge(&mut self, field: &str, loads: &[Load], request: &Request, meter: &Meter) {
        if loads.is_empty() || self.faults.count() > 0 {
            return;
        }
        let checker = Checker::new(request);
        let spends_the_rest = |load| {
            checker.rehearse(load, meter);
            meter.is_spent()
        };
        if let Some(index) = loads.iter().position(spends_the_rest) {
            self.fault(format_args!("{field}[{index}].placements"), too_intricate(self.limits.comparisons));
        }
    }

    pub fn loads(&mut self, wire: &[v1::Load], list: &Path, request: &Request) -> Vec<Load> {
        let pieces = wire.iter().map(|load| load.placements.len()).sum();
        if !self.at_most(list, wire.len(), self.limits.loads, "loads")
            || !self.at_most(list, pieces, self.limits.pieces, "placements")
        {
            return Vec::new();
        }
        let frames = Frame::of_holds(request);
        let read = |(index, load)| self.load(&list.index(index), load, request, &frames);
        let loads: Vec<Load> = wire.iter().enumerate().filter_map(read).collect();
        let cartons =
            |piece: &Placement| request.pallet(piece.item as usize).map_or(1, |built| built.placements.len());
        let pieces = loads.iter().flat_map(|load| &load.placements).map(cartons).sum();
        if self.at_most(list, pieces, self.limits.pieces, "pieces, with the pallets' cartons") {
            loads
        } else {
            Vec::new()
        }
    }

    fn load(&mut self, path: &Path, wire: &v1::Load, request: &Request, frames: &[Frame]) -> Option<Load> {
        let vehicle = self.vehicle_index(path.field("vehicle_id"), &wire.vehicle_id);
        let frame = vehicle.and_then(|vehicle| frames.get(vehicle));
        let placements =
            self.placements(&path.field("placements"), wire.placements.iter().enumerate(), request, frame);
        Some(Load { vehicle: vehicle?, placements })
    }
}
