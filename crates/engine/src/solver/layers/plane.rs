//! Section 7: lays one set in one area. Each item in turn goes where it leaves the best border, while it can.

use super::area::Area;
use super::catalogue::{Catalogue, FlatItem};
use super::fit::fit;
use super::functionals::{AreaTerms, Lane};
use super::sets::Member;
use super::tactic::Tactic;
use crate::block::PlacedBlock;
use crate::geometry::{Mm3, Region, Ways, fits};
use crate::hold::{Stowage, Survey};
use crate::stow::Role;
use loadwright_model::{X, Y, Z};

/// A layer takes no cargo that the rules count this much worse than its first block: it would be out of turn.
const OUT_OF_TURN: f32 = 0.5;
/// The rules are asked about this many of an item's best positions.
const MOST_POSITIONS: usize = 8;
/// A layer ends after the rules have refused this many of its items.
const MOST_REFUSALS: u32 = 6;
/// And after this many blocks, which keeps the border of its top simple.
const MOST_BLOCKS: u32 = 24;

struct Position {
    placed: PlacedBlock,
    clearing: Region,
    fit: f32,
    quality: f32,
}

#[derive(Default)]
pub struct Plane {
    /// Best last, each with its quality.
    queue: Vec<(f32, Member)>,
    /// The first one laid, and how it fitted.
    leader: Option<(Member, f32)>,
    blocks: u32,
    bounds: Region,
    /// No block passes this `x`.
    end: i32,
    refusals: u32,
    positions: Vec<Position>,
    stations: Vec<i32>,
    lanes: Vec<Lane>,
    lanes_after: Vec<Lane>,
    survey: Survey,
}

impl Plane {
    pub fn begin(&mut self, catalogue: &Catalogue, tactic: &Tactic, set: &[Member], end: i32) {
        self.end = end;
        let quality = |member: &Member| {
            catalogue.items[member.item as usize].terms.quality(&tactic.weights) + member.fit - member.penalty
        };
        self.queue.clear();
        self.queue.extend(set.iter().map(|member| (quality(member), *member)));
        self.queue.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.item.cmp(&b.1.item)));
        (self.leader, self.blocks, self.bounds, self.refusals) = (None, 0, Region::NOTHING, 0);
    }

    /// The bounds of the layer, once it has a block.
    pub fn layer(&self) -> Option<Region> {
        (self.blocks > 0).then_some(self.bounds)
    }

    /// Lays a block or passes over an item, and says whether the layer goes on.
    pub fn step(
        &mut self,
        catalogue: &Catalogue,
        tactic: &Tactic,
        stowage: &mut Stowage,
        area: &mut Area,
        work: &mut u64,
    ) -> bool {
        let Some(&(_, member)) = self.queue.last() else { return false };
        let (problem, item) = (&*catalogue.problem, &catalogue.items[member.item as usize]);
        let is_wanted = self.leader.is_none_or(|(leader, _)| {
            member.penalty <= leader.penalty + OUT_OF_TURN
                && member.fit >= leader.fit - tactic.weights.fit_tolerance
        });
        self.positions.clear();
        if is_wanted && stowage.admits(problem, item.block) {
            self.find_positions(catalogue, tactic, item, area);
            // An empty hold is its own mirror image, and people expect a load to start on the left.
            let is_even = problem.hold.ways == Ways::REAR
                && problem.hold.entrances.are_plain()
                && !problem.rules.moves.pins;
            if stowage.regions.is_empty() && (is_even || !problem.terms().minds_ends) {
                self.positions.retain(|position| position.placed.region.lo[Y] == tactic.walls.lo[Y]);
            }
            self.weigh_positions(catalogue, tactic, item, stowage, area);
        }
        let allowed = self.best_allowed(catalogue, tactic, stowage);
        let weighing = self.positions.len() * (100 + 12 * self.lanes.len())
            + if is_wanted { 40 * area.clearings.len() } else { 0 };
        *work += 40 + weighing as u64 + self.survey.take_work() + allowed.map_or(0, |_| area.work());
        match allowed {
            Some((placed, fit)) => {
                stowage.place(problem, &placed, Role::Cargo, work);
                area.occupy(&placed.region.with_gap(problem.blocks[placed.block].gap));
                self.leader.get_or_insert((member, fit));
                (self.blocks, self.bounds) = (self.blocks + 1, self.bounds.around(&placed.region));
            }
            None => {
                self.refusals += u32::from(!self.positions.is_empty());
                self.queue.pop();
            }
        }
        self.refusals < MOST_REFUSALS && self.blocks < MOST_BLOCKS && !area.clearings.is_empty()
    }

    fn find_positions(&mut self, catalogue: &Catalogue, tactic: &Tactic, item: &FlatItem, area: &Area) {
        let least_fit = self.leader.map_or(f32::MIN, |(_, fit)| fit - tactic.weights.fit_tolerance);
        for clearing in &area.clearings {
            let has_room = |size: Mm3| fits(size, clearing.size()) && clearing.lo[X] + size[X] <= self.end;
            for (block, size) in item.turns().filter(|&(_, size)| has_room(size)) {
                let fit = fit(catalogue, &tactic.weights, item, size, clearing.size());
                if fit < least_fit {
                    continue;
                }
                area.stations(clearing, size[Y], &mut self.stations);
                self.positions.extend(self.stations.iter().map(|&y| {
                    let region = Region::new([clearing.lo[X], y, area.floor], size);
                    Position {
                        placed: PlacedBlock { block, region, mirrored: [false; 2] },
                        clearing: *clearing,
                        fit,
                        quality: 0.0,
                    }
                }));
            }
        }
    }

    fn weigh_positions(
        &mut self,
        catalogue: &Catalogue,
        tactic: &Tactic,
        item: &FlatItem,
        stowage: &Stowage,
        area: &mut Area,
    ) {
        if self.positions.len() < 2 {
            return;
        }
        let (problem, weights, left) = (&*catalogue.problem, &tactic.weights, area.lanes(&mut self.lanes));
        // Under a limit across the hold, blocks go to the lighter side.
        let is_limited = problem.terms().minds_sides;
        let lean = if is_limited && stowage.mass.weight > 0.0 {
            40.0 * (stowage.mass.centre(Y) as f32 / problem.hold.size[Y] as f32 - 0.5)
        } else {
            0.0
        };
        for position in &mut self.positions {
            let Region { lo, hi } = position.placed.region;
            cover(&self.lanes, left, &position.placed.region, &mut self.lanes_after);
            let terms = AreaTerms::new(item.terms, &self.lanes_after, catalogue.scale);
            let place = weights.fit_advance * lo[X] as f32 + lean * (lo[Y] + hi[Y]) as f32 / 2.0;
            let chance = tactic.chance(position.placed.signature()) / 2.0;
            position.quality = terms.quality(weights) + position.fit - place * catalogue.scale + chance;
        }
        // A stable sort leaves the cab and the left wall first among equals.
        self.positions.sort_by(|a, b| b.quality.total_cmp(&a.quality));
    }

    fn best_allowed(
        &mut self,
        catalogue: &Catalogue,
        tactic: &Tactic,
        stowage: &mut Stowage,
    ) -> Option<(PlacedBlock, f32)> {
        let (problem, solid_floor) = (&*catalogue.problem, tactic.overhang.is_none());
        let positions = || self.positions.iter().take(MOST_POSITIONS);
        let allowed = positions().find_map(|&Position { placed, clearing, fit, .. }| {
            let mut room = if problem.rules.moves.narrows { clearing } else { placed.region };
            room.hi[Z] = problem.hold.size[Z];
            self.survey.gather(problem, stowage, &room, solid_floor);
            if self.survey.allows(problem, stowage, &placed) {
                return Some((placed, fit));
            }
            Some((self.survey.move_aside(problem, stowage, &placed, clearing)?, fit))
        });
        if allowed.is_some() || !problem.rules.moves.sets_back {
            return allowed;
        }
        // On the floor and past all that is in the hold, a block can stand anywhere.
        let front = stowage.regions.iter().map(|region| region.hi[X]).max().unwrap_or(0);
        let is_past_all = |region: &Region| region.lo[Z] == 0 && region.lo[X] >= front;
        let position = positions().find(|position| is_past_all(&position.placed.region))?;
        let room = Region { lo: position.placed.region.lo, hi: tactic.walls.hi };
        self.survey.gather(problem, stowage, &room, true);
        Some((self.survey.set_back(problem, stowage, &position.placed, room.hi[X])?, position.fit))
    }
}

/// The lanes that start at `left`, once the inner border has moved past a block.
fn cover(lanes: &[Lane], mut left: i32, block: &Region, after: &mut Vec<Lane>) {
    after.clear();
    for lane in lanes {
        let right = left + lane.width;
        let [from, to] = [block.lo[Y], block.hi[Y]].map(|y| y.clamp(left, right));
        let passed = lane.inner.max(block.hi[X]);
        for (width, inner) in [(from - left, lane.inner), (to - from, passed), (right - to, lane.inner)] {
            if width > 0 {
                after.push(Lane { width, inner, outer: lane.outer.max(inner) });
            }
        }
        left = right;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_moves_the_inner_border_of_the_lanes_that_it_stands_in() {
        let lane = |width, inner| Lane { width, inner, outer: 20 };
        let mut after = Vec::new();
        cover(&[lane(4, 2), lane(6, 0)], 10, &Region::new([2, 12, 0], [3, 5, 1]), &mut after);
        assert_eq!(after, [lane(2, 2), lane(2, 5), lane(3, 5), lane(3, 0)]);
    }
}
