//! The cargo at the working end of a load, and the places that a piece can be slid into there.

use std::ops::Range;

use crate::block::BlockId;
use crate::geometry::{Mm3, Region};
use crate::hold::Problem;
use crate::stow::{Role, Stow, Stowed};
use loadwright_model::{X, Y, Z};

/// Only so many surfaces are tried, and so many things kept in view: the last ones.
const MOST_SURFACES: usize = 24;
const MOST_THINGS: usize = 96;

#[derive(Clone, Copy)]
pub struct Thing {
    pub region: Region,
    /// `None` for an obstacle.
    pub block: Option<BlockId>,
    stop: u32,
    /// It is there when the piece at hand comes in, and that cannot pass it.
    pub is_in_way: bool,
    /// The part of its top that is still free, in square millimetres.
    pub free: f32,
    pub grams: f32,
}

#[derive(Clone, Default)]
pub struct Front {
    /// All that ends past the horizon.
    pub things: Vec<Thing>,
    /// No piece starts nearer the cab than this.
    pub horizon: i32,
    /// Where the cargo ends.
    pub end: i32,
    /// The floor has no room that is worth a look.
    pub is_floor_full: bool,
}

/// One surface, and what bears on a piece that stands on it.
#[derive(Default)]
pub struct Shelf {
    pub top: Region,
    pub free: f32,
    pub grams: f32,
    bounds: Region,
    /// All tops that are level with it, and all things within the bounds that rise above it.
    level: Vec<Region>,
    pub above: Vec<Thing>,
    lanes: Vec<i32>,
}

impl Thing {
    pub fn new(problem: &Problem, stow: &Stow, index: usize) -> Self {
        let (region, Stowed { role, block, stop, .. }) = (stow.regions[index], stow.stowed[index]);
        let block = matches!(role, Role::Aboard | Role::Pinned | Role::Cargo).then_some(block);
        Self {
            region,
            block,
            stop: if role == Role::Cargo { stop } else { u32::MAX },
            is_in_way: block.is_some(),
            free: if role == (Role::Obstacle { bears_load: false }) {
                0.0
            } else {
                region.footprint() as f32
            },
            grams: block.map_or(0.0, |block| problem.blocks[block].weight as f32),
        }
    }
}

impl Front {
    /// Becomes a stretch of a finished load, as a piece for this stop would find it.
    pub fn gather(&mut self, problem: &Problem, stow: &Stow, stretch: Range<i32>, stop: u32, work: &mut u64) {
        (self.horizon, self.end) = (stretch.start.max(problem.hold.room.lo[X]), stretch.end);
        let margin = stretch.len() as i32 / 4;
        self.things.clear();
        // All that a piece could run into is listed, however far toward the door it starts.
        let listed =
            (0..stow.regions.len()).filter(|&index| stow.regions[index].hi[X] > self.horizon - margin);
        self.things.extend(listed.map(|index| Thing::new(problem, stow, index)));
        *work += (2 * stow.regions.len() + 40 * self.things.len()) as u64;
        for index in 0..self.things.len() {
            let Thing { region, stop: own, .. } = self.things[index];
            let is_surface = own >= stop && region.lo[X] <= self.end && region.hi[X] > self.horizon;
            let is_over = |other: &&Thing| other.region.lo[Z] >= region.hi[Z];
            let covered = || {
                self.things
                    .iter()
                    .filter(is_over)
                    .map(|over| over.region.shared_footprint(&region))
                    .sum::<i64>()
            };
            self.things[index].free -= if is_surface { covered() as f32 } else { f32::INFINITY };
            self.things[index].is_in_way &= own > stop;
        }
    }

    /// `depth` is how far back from the end a piece may still go.
    pub fn add(&mut self, thing: Thing, depth: i32) {
        let region = thing.region;
        for under in self.things.iter_mut().filter(|under| under.region.hi[Z] <= region.lo[Z]) {
            under.free -= under.region.shared_footprint(&region) as f32;
        }
        self.things.extend((region.hi[X] > self.horizon - depth / 4).then_some(thing));
        if thing.block.is_some() {
            self.end = self.end.max(region.hi[X]);
            self.horizon = self.horizon.max(self.end - depth);
        }
        if self.things.len() > MOST_THINGS {
            let first = self.things.iter().map(|thing| thing.region.hi[X]).min();
            self.horizon = self.horizon.max(first.unwrap_or(0));
        }
        self.things.retain(|thing| thing.region.hi[X] > self.horizon - depth / 4);
    }

    /// The floor, and the tops with at least this much room on them.
    pub fn surfaces(&self, hold: Mm3, least: f32) -> impl Iterator<Item = Thing> {
        let region = Region { lo: [self.horizon, 0, 0], hi: [(self.end + 1).min(hold[X]), hold[Y], 0] };
        let floor =
            Thing { region, block: None, stop: u32::MAX, is_in_way: false, free: f32::INFINITY, grams: 0.0 };
        let is_open = move |top: &Thing| {
            top.free >= least && top.region.hi[X] > self.horizon && top.region.lo[X] <= self.end
        };
        (!self.is_floor_full)
            .then_some(floor)
            .into_iter()
            .chain(self.things.iter().rev().copied().filter(is_open).take(MOST_SURFACES))
    }
}

impl Shelf {
    /// No piece will stick out more than `margin` past the surface.
    pub fn move_to(&mut self, front: &Front, surface: &Thing, margin: i32) {
        (self.top, self.free, self.grams) = (surface.region, surface.free, surface.grams);
        let z = self.top.hi[Z];
        self.level.clear();
        self.level.extend(front.things.iter().map(|thing| thing.region).filter(|region| region.hi[Z] == z));
        self.above.clear();
        self.bounds = self.top.grown([margin, margin, 0]);
        let is_near = |Thing { region, is_in_way, .. }: &&Thing| {
            let is_along = (region.hi[X] > self.bounds.lo[X] - margin)
                & ((region.lo[X] < self.bounds.hi[X]) | is_in_way);
            (region.hi[Z] > z) & region.crosses(&self.bounds, Y) & is_along
        };
        self.above.extend(front.things.iter().filter(is_near));
    }

    /// The share of the place's base that rests on something.
    pub fn support(&self, place: &Region) -> f32 {
        if place.lo[Z] == 0 {
            return 1.0;
        }
        self.level.iter().map(|top| top.shared_footprint(place)).sum::<i64>() as f32
            / place.footprint() as f32
    }

    /// Lists the free places for a piece, each with at least `support` of its base held. Returns the work.
    pub fn places(
        &mut self,
        horizon: i32,
        room: &Region,
        piece: Mm3,
        support: f32,
        places: &mut Vec<Region>,
    ) -> u64 {
        let (top, width, hold) = (self.top, piece[Y], room.hi);
        places.clear();
        let area = if self.level.len() > 1 { f32::INFINITY } else { self.free };
        if top.hi[Z] + piece[Z] > hold[Z] || area < support * piece[X] as f32 * width as f32 {
            return 5;
        }
        // Flush with the surface's edges, or against a wall or a neighbour.
        let overhang = (width as f32 * (1.0 - support)) as i32;
        let (first, last) = match self.level.len() {
            0 | 1 => (top.lo[Y] - overhang, top.hi[Y] + overhang - width),
            _ => (top.lo[Y] - width / 2, top.hi[Y] - width / 2),
        };
        let beside = self.above.iter().map(|thing| &thing.region);
        let beside = beside.filter(|other| other.crosses(&top, X) & (other.lo[Z] < top.hi[Z] + piece[Z]));
        let edges = beside.flat_map(|other| [other.hi[Y], other.lo[Y] - width]);
        let lanes = [top.lo[Y], top.hi[Y] - width, room.lo[Y], hold[Y] - width].into_iter().chain(edges);
        self.lanes.clear();
        self.lanes.extend(lanes.filter(|y| (first.max(room.lo[Y])..=last.min(hold[Y] - width)).contains(y)));
        self.lanes.sort_unstable();
        self.lanes.dedup();
        for &y in &self.lanes {
            let place = self.slide_in(Region::new([horizon, y, top.hi[Z]], piece), support);
            let is_within = |place: &Region, axis: usize| {
                self.bounds.lo[axis] <= place.lo[axis]
                    && place.hi[axis] <= self.bounds.hi[axis].min(hold[axis])
            };
            places.extend(place.filter(|place| is_within(place, X) && is_within(place, Y)));
        }
        30 + (2 + 3 * self.lanes.len() as u64) * (12 + self.above.len() as u64)
    }

    /// As far toward the cab as it goes, or as far as it has support.
    fn slide_in(&self, start: Region, support: f32) -> Option<Region> {
        let at = |x: i32| start.moved([x - start.lo[X], 0, 0]);
        let is_in_way = |thing: &&Thing| thing.is_in_way & thing.region.crosses(&start, Y);
        let stop =
            self.above.iter().filter(is_in_way).map(|thing| thing.region.hi[X]).fold(start.lo[X], i32::max);
        if stop >= self.top.hi[X] {
            return None;
        }
        let across = self.top.within(&start).length(Y) as f32 / start.length(Y) as f32;
        let overhang = (start.length(X) as f32 * (1.0 - support / across.max(support))) as i32 - 1;
        let tries = [self.top.lo[X] - start.length(X), self.top.lo[X] - overhang.max(0), self.top.lo[X]];
        let mut place =
            tries.into_iter().map(|x| at(x.max(stop))).find(|place| self.support(place) >= support)?;
        while let Some(end) = self
            .above
            .iter()
            .filter(|thing| thing.region.overlaps(&place))
            .map(|thing| thing.region.hi[X])
            .max()
        {
            place = Some(at(end)).filter(|place| end < self.top.hi[X] && self.support(place) >= support)?;
        }
        Some(place)
    }
}
