//! Sections 5 and 6: one pass over the hold. It lays a layer, goes on top of it, and steps down when nothing more fits.

use super::area::Area;
use super::catalogue::Catalogue;
use super::plane::Plane;
use super::sets::{Look, Opening, Sets};
use super::tactic::Tactic;
use super::unload::Remainder;
use crate::block::PlacedBlock;
use crate::geometry::Region;
use crate::hold::{Problem, Stowage, Survey};
use crate::rules::Outlook;
use crate::stow::Role;
use loadwright_model::{X, Y, Z};

/// Among more blocks than this, an area reaches only a little beyond the layer that it tops.
const CROWDED: usize = 400;

#[derive(Default)]
pub struct Pass {
    pub stowage: Stowage,
    /// Blocks of an earlier pass that have yet to go back in, last first.
    kept: Vec<PlacedBlock>,
    /// Heights with surfaces that have yet to be visited, highest first.
    heights: Vec<i32>,
    /// Where those surfaces are.
    bounds: Region,
    /// From the lowest up to the one being filled. Those beyond `depth` are spare.
    areas: Vec<Area>,
    depth: usize,
    state: PassState,
    sets: Sets,
    plane: Plane,
    survey: Survey,
    surfaces: Vec<Region>,
}

#[derive(Clone, Copy, Default)]
enum PassState {
    #[default]
    Restoring,
    Choosing,
    /// With the number of sets that this look has tried.
    Laying {
        clearing: Region,
        look: Look,
        tried: u32,
    },
}

impl Pass {
    /// Starts from what is kept of a load, and fills the surfaces that are open and whatever it builds on them.
    pub fn begin(&mut self, catalogue: &Catalogue, remainder: &Remainder) {
        self.stowage.copy_from(&catalogue.problem, &catalogue.problem.start);
        self.kept.clear();
        self.kept.extend(remainder.kept.iter().rev());
        self.heights.clear();
        self.heights.extend(&remainder.heights);
        self.heights.sort_unstable_by(|a, b| b.cmp(a));
        self.heights.dedup();
        (self.bounds, self.depth, self.state) = (remainder.bounds, 0, PassState::Restoring);
    }

    /// Does a little more, and says whether there is more to do.
    pub fn step(&mut self, catalogue: &Catalogue, tactic: &Tactic, work: &mut u64) -> bool {
        let mut more = true;
        match self.state {
            PassState::Restoring => self.restore(catalogue, work),
            PassState::Choosing => {
                more = self.stowage.pieces_left > 0 && self.choose(catalogue, tactic, work)
            }
            PassState::Laying { clearing, look, tried } => {
                let (area, before) = (&mut self.areas[self.depth - 1], self.stowage.regions.len());
                let goes_on = self.plane.step(catalogue, tactic, &mut self.stowage, area, work);
                if tactic.overhang.is_some() {
                    // A block that overhangs takes height from the areas below.
                    for region in &self.stowage.regions[before..] {
                        self.areas[..self.depth - 1].iter_mut().for_each(|below| below.shade(region));
                    }
                }
                if !goes_on {
                    match self.plane.layer() {
                        Some(layer) => self.climb(catalogue, tactic, layer.hi[Z], layer, work),
                        None => self.try_set(catalogue, tactic, clearing, look, tried, work),
                    }
                }
            }
        }
        more
    }

    /// The blocks placed so far, kept ones included.
    pub fn placed_blocks(&self, catalogue: &Catalogue) -> impl Iterator<Item = PlacedBlock> {
        (catalogue.problem.start.regions.len()..self.stowage.regions.len())
            .map(|index| self.stowage.placed(index))
    }

    fn restore(&mut self, catalogue: &Catalogue, work: &mut u64) {
        for _ in 0..16 {
            let Some(placed) = self.kept.pop() else { break };
            // Rations that several lots share may run out sooner than each lot's own.
            if !self.stowage.has_in_stock(catalogue.problem.blocks.needs(placed.block)) {
                self.kept.clear();
                break;
            }
            self.stowage.place(&catalogue.problem, &placed, Role::Cargo, work);
        }
        if self.kept.is_empty() {
            self.sets.restock(catalogue, &self.stowage);
            self.state = PassState::Choosing;
        }
    }

    fn choose(&mut self, catalogue: &Catalogue, tactic: &Tactic, work: &mut u64) -> bool {
        if self.depth == 0 {
            let Some(height) = self.heights.pop() else { return false };
            self.climb(catalogue, tactic, height, self.bounds, work);
        } else if let Some(clearing) = tactic.next_clearing(&self.areas[self.depth - 1].clearings) {
            self.look(catalogue, tactic, clearing, Look::First, work);
        } else {
            self.depth -= 1;
        }
        true
    }

    /// Makes all free surface at this height the area to fill.
    fn climb(&mut self, catalogue: &Catalogue, tactic: &Tactic, height: i32, near: Region, work: &mut u64) {
        self.state = PassState::Choosing;
        let mut room = tactic.walls;
        if self.stowage.regions.len() > CROWDED {
            room = room.within(&near.grown([2 * catalogue.greatest[X], room.hi[Y], room.hi[Z]]));
        }
        room.lo[Z] = height;
        if room.length(Z) < self.sets.lowest() {
            return;
        }
        self.surfaces.clear();
        if height == 0 {
            self.surfaces.push(room);
        }
        let (problem, stowage) = (&*catalogue.problem, &self.stowage);
        let is_level = |region: &Region| region.hi[Z] == height && region.crosses(&room, X);
        let surface = |top: Region| with_overhang(catalogue, tactic, &top);
        for index in
            (problem.hold.obstacles..stowage.regions.len()).filter(|&it| is_level(&stowage.regions[it]))
        {
            // The whole of a block's top is solid, unless its columns stand apart.
            let placed = stowage.placed(index);
            if problem.blocks[placed.block].gap == 0 {
                self.surfaces.push(surface(placed.region));
            } else {
                let columns = placed.grids(&problem.blocks).map(|grid| grid.region());
                self.surfaces.extend(columns.filter(is_level).map(surface));
            }
        }
        self.surfaces.extend(problem.hold.bearing_obstacles.iter().copied().filter(is_level).map(surface));

        if self.depth == self.areas.len() {
            self.areas.push(Area::default());
        }
        self.areas[self.depth].survey(&room, &mut self.surfaces, &self.stowage.regions, catalogue.least);
        *work += 5 * self.stowage.regions.len() as u64 + 2 * self.areas[self.depth].work();
        self.depth += 1;
    }

    /// Ranks the sets for a clearing, and starts on the best.
    fn look(&mut self, catalogue: &Catalogue, tactic: &Tactic, clearing: Region, look: Look, work: &mut u64) {
        let (problem, stowage, floor) = (&*catalogue.problem, &self.stowage, clearing.lo[Z]);
        if cfg!(debug_assertions) && stowage.regions.len() < 16 {
            self.areas[self.depth - 1].audit(&stowage.regions);
        }
        let mut stops = 0..=u32::MAX;
        if catalogue.problem.rules.steers {
            self.survey.gather(problem, stowage, &clearing, true);
            let corner = |y: i32| Region::new([clearing.lo[X], y, floor], catalogue.least);
            let [left, right] = [clearing.lo[Y], clearing.hi[Y] - catalogue.least[Y]].map(corner);
            let latest =
                *self.survey.stops_at(problem, &left).end().max(self.survey.stops_at(problem, &right).end());
            let holds_back = tactic.holds_back && look != Look::OutOfTurn;
            stops = if holds_back { earliest_stop(problem, tactic, stowage, floor) } else { 0 }..=latest;
            let outlook = Outlook {
                weights: tactic.weights.steering(),
                urgency: tactic.urgency,
                at: [clearing.lo[X], clearing.lo[Y]],
                floor,
                latest_stop: latest,
                ..Outlook::default()
            };
            self.survey.look_ahead(problem, stowage, outlook);
        }
        let mut room = clearing;
        room.hi[X] = room.hi[X].min(tactic.end_of_layer(catalogue, &clearing));
        let opening = Opening { room: room.size(), stops, survey: &self.survey, look };
        *work += self.sets.rank(catalogue, tactic, stowage, &opening) + self.survey.take_work();
        self.try_set(catalogue, tactic, clearing, look, 0, work);
    }

    fn try_set(
        &mut self,
        catalogue: &Catalogue,
        tactic: &Tactic,
        clearing: Region,
        look: Look,
        tried: u32,
        work: &mut u64,
    ) {
        let area = &mut self.areas[self.depth - 1];
        let is_largest = || area.clearings.iter().all(|other| other.footprint() <= clearing.footprint());
        if tried < look.most_sets()
            && let Some(set) = self.sets.next()
        {
            self.plane.begin(catalogue, tactic, set, tactic.end_of_layer(catalogue, &clearing));
            self.state = PassState::Laying { clearing, look, tried: tried + 1 };
        } else if look == Look::First && (tried > 0 || self.sets.is_sample) {
            self.look(catalogue, tactic, clearing, Look::SinglePieces, work);
        } else if look != Look::OutOfTurn && tactic.holds_back && area.floor == 0 && is_largest() {
            self.look(catalogue, tactic, clearing, Look::OutOfTurn, work);
        } else {
            area.give_up(&clearing);
            self.state = PassState::Choosing;
        }
    }
}

/// The earliest stop whose turn has come.
fn earliest_stop(problem: &Problem, tactic: &Tactic, stowage: &Stowage, floor: i32) -> u32 {
    if !problem.cargo.has_many_stops() {
        return problem.rules.stop_due(stowage, &tactic.weights.steering(), floor);
    }
    let waiting = (0..problem.cargo.lots.len())
        .filter(|&lot| stowage.stock[lot] > 0)
        .map(|lot| problem.cargo.kind(lot));
    waiting.max_by_key(|kind| kind.turn()).map_or(0, |kind| problem.cargo.stop_of(kind))
}

/// A top, and the air beside it that a piece could reach over.
fn with_overhang(catalogue: &Catalogue, tactic: &Tactic, top: &Region) -> Region {
    let Some(shares) = tactic.overhang else { return *top };
    let (mut surface, support) = (*top, (100 - catalogue.problem.terms().overhang_percent) as f32 / 100.0);
    for axis in [X, Y] {
        let longest = (catalogue.greatest[axis] as f32).min(top.length(axis) as f32 / support);
        let [before, beyond] = shares[axis].map(|share| (longest * (1.0 - support) * share).round() as i32);
        surface.lo[axis] -= before;
        surface.hi[axis] += beyond;
    }
    surface
}
