//! Callers draw a stepped fixture as boxes that overlap. The model wants them apart.

use super::Validator;
use super::hold::Hold;
use crate::api::invalid::Path;
use crate::api::v1;
use crate::model::{Cuboid, Obstacle, Scale, X, Y, Z};

/// In all of a request's vehicles together. One hold of 63 slabs that all cross has some 11,000.
const MOST_PARTS: usize = 256_000;
/// Raising the limits on vehicles or obstacles allows this many for each obstacle.
const PARTS_EACH: usize = 4;

impl Validator<'_> {
    /// Their parts, and the bulkheads among them.
    pub fn obstacles(
        &mut self,
        list: &Path,
        wire: &[v1::Obstacle],
        hold: Hold,
    ) -> (Vec<Obstacle>, Vec<Cuboid>) {
        if !self.at_most(list, wire.len(), self.limits.obstacles, "obstacles") {
            return Default::default();
        }
        let mut bulkheads = Vec::new();
        let obstacle = |(index, wire): (usize, &v1::Obstacle)| {
            let path = list.index(index);
            let size = [wire.length_mm, wire.width_mm, wire.height_mm];
            let place = self.cuboid(&path, [wire.x_mm, wire.y_mm, wire.z_mm], size);
            self.inside_hold(&path, &place, hold.whole_mm, Scale::MM);
            let place = hold.around(place)?;
            bulkheads.extend(wire.blocks_path.then_some(place));
            Some(Obstacle { place, bears_load: wire.bears_load, is_solid: true })
        };
        let given = wire.iter().enumerate().filter_map(obstacle).collect();
        (self.cut_apart(list, given), bulkheads)
    }

    fn cut_apart(&mut self, list: &Path, given: Vec<Obstacle>) -> Vec<Obstacle> {
        let allowed = self.limits.obstacles.saturating_mul(self.limits.vehicles);
        let most = allowed.saturating_mul(PARTS_EACH).max(MOST_PARTS);
        let Some(room) = most.checked_sub(self.obstacle_parts) else { return Vec::new() };
        let parts = disjoint(given, room);
        self.obstacle_parts += parts.as_ref().map_or(room.saturating_add(1), Vec::len);
        parts.unwrap_or_else(|| {
            let description = format_args!(
                "the obstacles up to here cut each other into over {most} parts; let fewer overlap"
            );
            self.fault(list, description);
            Vec::new()
        })
    }
}

/// The same room taken by parts that do not overlap, or `None` if that takes more than `most`.
fn disjoint(mut given: Vec<Obstacle>, most: usize) -> Option<Vec<Obstacle>> {
    // Where two tops are level, the one that bears load holds what stands there.
    given.sort_by_key(|obstacle| !obstacle.bears_load);
    let mut kept: Vec<Obstacle> = Vec::new();
    for (index, &obstacle) in given.iter().enumerate() {
        let mut parts = vec![obstacle.place];
        for earlier in given[..index].iter().filter(|earlier| earlier.place.overlaps(&obstacle.place)) {
            let cut: Vec<_> = parts.extract_if(.., |part| part.overlaps(&earlier.place)).collect();
            parts.extend(cut.into_iter().flat_map(|part| without(part, &earlier.place)));
            if parts.len() > most {
                return None;
            }
        }
        kept.extend(parts.into_iter().map(|place| Obstacle { place, ..obstacle }));
        if kept.len() > most {
            return None;
        }
    }
    Some(kept)
}

fn without(mut rest: Cuboid, hole: &Cuboid) -> Vec<Cuboid> {
    let mut parts = Vec::new();
    // Height comes last, so that each new top lies under the hole, where no cargo can reach it.
    for axis in [X, Y, Z] {
        let span = |start: u32, end: u32| {
            let mut part = rest;
            (part.at[axis], part.size[axis]) = (start, end - start);
            part
        };
        let (start, end) = (rest.at[axis].max(hole.at[axis]), rest.end(axis).min(hole.end(axis)));
        let sides = [span(rest.at[axis], start), span(end, rest.end(axis))];
        parts.extend(sides.into_iter().filter(|part| part.size[axis] > 0));
        rest = span(start, end);
    }
    parts
}
