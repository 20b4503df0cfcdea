//! Where the next carton can go, and what each place costs.

use super::state::{State, Top};
use super::supply::{Supply, Way};
use super::weights::{EDGE, HEADROOM, LEVEL, LIFT, MEMORY, OVER, RIM, SIDES, SLIVER, SNUG, TIE, WEAK};
use crate::palletiser::deck_hold::DeckHold;
use crate::palletiser::site::Carton;
use crate::palletiser::stack::{Stack, spot_of, top_of};
use crate::pattern::{Mm2, Rect};
use loadwright_model::{X, Y};

/// For each move that is wanted, so many ways are tried in one corner, of those that fit its room.
const WAYS_PER_MOVE: usize = 24;
/// From one stack.
const MOST_MOVES: usize = 8;
/// A carton passes an edge by this many tenths of what support allows, which leaves some for gaps under it.
const PAST_TENTHS: i64 = 9;

#[derive(Clone, Copy)]
pub struct Move {
    /// An index into the supply's ways.
    pub way: usize,
    pub spot: Rect,
    pub bottom: i32,
    /// The height of the top that it was found from.
    pub level: i32,
    pub misfit: f32,
    /// Of the whole stack with this carton on it. Lower is better.
    pub cost: f32,
}

/// Keeps its lists between states, to save allocations.
#[derive(Default)]
pub struct Moves {
    best: Vec<Move>,
    most: usize,
    /// The largest free rectangles over the top at hand.
    rooms: Vec<Rect>,
    /// The tops in one room that may bear a carton, and the higher ones around it.
    under: Vec<Top>,
    around: Vec<Top>,
}

/// A corner of a top, in one room.
struct Corner {
    top: Top,
    room: Rect,
    /// For each axis, whether it is at the far end.
    is_far: [bool; 2],
    /// The cost of the stack so far.
    cost: f32,
}

impl Moves {
    /// The best few, from the first top that takes a carton. It closes the tops before that one.
    pub fn of(
        &mut self,
        deck: &mut DeckHold,
        supply: &Supply,
        state: &mut State,
        width: usize,
        work: &mut u64,
    ) -> &[Move] {
        self.best.clear();
        self.most = width.min(MOST_MOVES);
        while let Some(index) = next_top(supply, state) {
            let top = state.tops[index];
            self.find_rooms(supply, state, &top, work);
            for turn in [[false, false], [true, true], [false, true], [true, false]] {
                for room in 0..self.rooms.len() {
                    let room = self.rooms[room];
                    let is_far =
                        [X, Y].map(|axis| is_nearer_far_end(supply, &top, &room, axis) != turn[axis]);
                    let cost = state.waste_below(supply, top.z) - state.worth;
                    self.try_corner(deck, supply, state, &Corner { top, room, is_far, cost }, work);
                }
                if !self.best.is_empty() {
                    return &self.best;
                }
            }
            state.tops[index].is_open = false;
        }
        &self.best
    }

    fn find_rooms(&mut self, supply: &Supply, state: &State, top: &Top, work: &mut u64) {
        let rooms = &mut self.rooms;
        rooms.clear();
        rooms.push(supply.site.bounds);
        let ceiling = ceiling(supply, top);
        for Top { spot: taken, .. } in state.tops.iter().rev().take_while(|other| other.z > ceiling) {
            *work += 6 + 8 * rooms.len() as u64;
            let before = rooms.len();
            for index in 0..before {
                let room = rooms[index];
                if !room.overlaps(taken) {
                    continue;
                }
                rooms[index] = Rect::default();
                for axis in [X, Y] {
                    let (mut near, mut far) = (room, room);
                    (near.hi[axis], far.lo[axis]) = (taken.lo[axis], taken.hi[axis]);
                    let is_of_use =
                        |part: &Rect| part.size()[axis] >= supply.narrowest && part.overlaps(&top.spot);
                    rooms.extend([near, far].into_iter().filter(is_of_use));
                }
            }
            for index in before..rooms.len() {
                let part = std::mem::take(&mut rooms[index]);
                if !rooms.iter().any(|room| room.contains(&part)) {
                    rooms[index] = part;
                }
            }
            rooms.retain(|room| *room != Rect::default());
            if rooms.is_empty() {
                return;
            }
        }
    }

    fn try_corner(
        &mut self,
        deck: &mut DeckHold,
        supply: &Supply,
        state: &mut State,
        corner: &Corner,
        work: &mut u64,
    ) {
        let (site, Corner { top, room, .. }) = (&supply.site, corner);
        let ceiling = ceiling(supply, top);
        let bears = |other: &&Top| {
            (top.z - site.tolerance..=ceiling).contains(&other.z)
                && (other.z > 0) == (top.z > 0)
                && other.spot.overlaps(room)
        };
        self.under.clear();
        self.under.extend(state.tops.iter().filter(bears));
        let is_around = |other: &&Top| {
            other.z > ceiling && [X, Y].iter().all(|&axis| other.spot.shared(room, axis) > -supply.near)
        };
        self.around.clear();
        self.around.extend(state.tops.iter().filter(is_around));
        *work += 60 + 8 * state.tops.len() as u64 + 3 * supply.ways.len() as u64;

        let held: i64 = self.under.iter().map(|other| other.spot.shared_area(room)).sum();
        let (size, mut tried) = (room.size(), 0);
        for (index, way) in supply.ways.iter().enumerate() {
            let carton = &way.carton;
            let may_fit = carton.base[X] <= size[X]
                && carton.base[Y] <= size[Y]
                && state.stock[way.lot] > 0
                && held * 100 >= carton.area() * site.support_percent
                && top.z + carton.height <= site.roof_for(carton)
                && state.stack.weight_g + carton.weight_g <= site.load_g;
            if !may_fit {
                continue;
            }
            let [xs, ys] = [X, Y].map(|axis| corner.starts(axis, carton.base, site.support_percent));
            let distinct =
                |[first, second]: Mm2| [first, second].into_iter().take(1 + usize::from(first != second));
            let mut best: Option<Move> = None;
            for at in distinct(xs).flat_map(|x| distinct(ys).map(move |y| [x, y])) {
                *work += 15 + 5 * self.under.len() as u64;
                let spot = Rect::new(at, carton.base);
                let Some(bottom) = self
                    .footing(supply, &spot)
                    .filter(|bottom| bottom + carton.height <= site.roof_for(carton))
                else {
                    continue;
                };
                *work += 40 + 5 * self.around.len() as u64;
                let misfit = MEMORY * state.misfit + self.misfit(supply, way, corner, &spot, bottom);
                let over = (state.stack.height.max(bottom + carton.height) - supply.aim).max(0);
                let cost = corner.cost + misfit - way.worth
                    + OVER * over as f32
                    + supply.cost_of(state.stack.moment_with(site, carton, &spot));
                let is_wanted = best.is_none_or(|best| cost < best.cost)
                    && self.best.get(self.most - 1).is_none_or(|last| cost < last.cost);
                if is_wanted
                    && !may_roll_off(&state.stack, carton, &spot, bottom)
                    && (!deck.has_limits() || deck.bears(&mut state.stack, carton, spot, bottom, work))
                {
                    best = Some(Move { way: index, spot, bottom, level: top.z, misfit, cost });
                }
            }
            if let Some(found) =
                best.filter(|it| !self.best.iter().any(|other| (other.way, other.spot) == (it.way, it.spot)))
            {
                self.best.insert(self.best.partition_point(|other| other.cost <= found.cost), found);
                self.best.truncate(self.most);
            }
            tried += 1;
            if tried >= WAYS_PER_MOVE * self.most && !self.best.is_empty() {
                return;
            }
        }
    }

    /// The height at which a carton comes to rest there, if enough of it is held.
    fn footing(&self, supply: &Supply, spot: &Rect) -> Option<i32> {
        let (mut bottom, mut held) = (None, 0);
        for top in self.under.iter().rev() {
            let area = top.spot.shared_area(spot);
            if area > 0 && top.z >= *bottom.get_or_insert(top.z) - supply.site.tolerance {
                held += area;
            }
        }
        bottom.filter(|_| supply.site.supports(held, spot))
    }

    /// The room that a carton is likely to waste, less what it gains by lying snug and level with others.
    fn misfit(&self, supply: &Supply, way: &Way, corner: &Corner, spot: &Rect, bottom: i32) -> f32 {
        let (site, room, mm) = (&supply.site, &corner.room, supply.mm);
        let closeness = |gap: i32| (1.0 - gap as f32 / supply.near as f32).max(0.0);
        let (height, area, top) = (way.carton.height as f32, spot.area() as f32, bottom + way.carton.height);
        let (mut slivers, mut walls, mut snug, mut level) = (0.0, 0.0, 0.0, 0.0);
        for (axis, across) in [(X, Y), (Y, X)] {
            let side = spot.size()[across] as f32;
            slivers += side
                * (supply.beside.lost(spot.lo[axis] - room.lo[axis])
                    + supply.beside.lost(room.hi[axis] - spot.hi[axis]));
            walls += side
                * (closeness(spot.lo[axis] - site.bounds.lo[axis])
                    + closeness(site.bounds.hi[axis] - spot.hi[axis]));
        }
        for other in &self.around {
            let (along, across) = (other.spot.shared(spot, X), other.spot.shared(spot, Y));
            let (length, gap) = (along.max(across), -along.min(across));
            if length > 0 && gap < supply.near {
                let length = length as f32 * closeness(gap);
                snug += length * (other.z.min(top) - bottom) as f32;
                level += if (other.z - top).abs() <= site.tolerance { length } else { 0.0 };
            }
        }
        let holders =
            self.under.iter().filter(|under| under.spot.shared_area(spot) as f32 >= 0.1 * area).count();
        let tie = if holders > 1 { TIE * mm } else { 0.0 };
        let headroom = (supply.aim - top).max(0);
        let lost_above =
            HEADROOM * supply.above.lost(headroom) + WEAK * (headroom as f32 - way.bears_mm).max(0.0);
        let lost =
            SLIVER * slivers * height + area * (lost_above - tie + LIFT * (bottom - corner.top.z) as f32);
        let sides = 2.0 * (spot.size()[X] + spot.size()[Y]) as f32 * height;
        (lost
            - SIDES * mm * sides
            - SNUG * mm * snug
            - (EDGE * height + RIM * mm) * mm * walls
            - LEVEL * mm * mm * level)
            / supply.area
    }
}

impl Corner {
    /// Flush with the top's edge, and as far past it as support allows.
    fn starts(&self, axis: usize, base: Mm2, support_percent: i64) -> Mm2 {
        let (side, top, room) = (base[axis], &self.top.spot, &self.room);
        let past = (i64::from(side) * (100 - support_percent.max(50)) * PAST_TENTHS / 1000) as i32;
        let starts = if self.is_far[axis] {
            [top.hi[axis] - side, top.hi[axis] - side + past]
        } else {
            [top.lo[axis], top.lo[axis] - past]
        };
        starts.map(|start| start.clamp(room.lo[axis], room.hi[axis] - side))
    }
}

/// Whether a lying cylinder would be right on its like, with nothing to hold it there.
fn may_roll_off(stack: &Stack, carton: &Carton, spot: &Rect, bottom: i32) -> bool {
    carton.form.is_lying()
        && stack
            .cartons
            .iter()
            .any(|under| (under.item, spot_of(under), top_of(under)) == (carton.item, *spot, bottom))
}

/// Tops above this are in the way of a carton on `top`.
fn ceiling(supply: &Supply, top: &Top) -> i32 {
    if top.z == 0 { 0 } else { top.z + supply.site.tolerance }
}

fn is_nearer_far_end(supply: &Supply, top: &Top, room: &Rect, axis: usize) -> bool {
    let bounds = &supply.site.bounds;
    axis == supply.across
        && bounds.hi[axis] - top.spot.hi[axis].min(room.hi[axis])
            < top.spot.lo[axis].max(room.lo[axis]) - bounds.lo[axis]
}

/// Among the lowest open tops, the one nearest to a corner at the deck's first end.
fn next_top(supply: &Supply, state: &State) -> Option<usize> {
    let (bounds, open) = (&supply.site.bounds, state.tops.iter().enumerate().filter(|(_, top)| top.is_open));
    let lowest = open.clone().next()?.1;
    if lowest.z + supply.lowest > supply.site.roof || state.stock.iter().all(|&left| left == 0) {
        return None;
    }
    let distance = |top: &Top, axis: usize| {
        let near = top.spot.lo[axis] - bounds.lo[axis];
        if axis == supply.across { near.min(bounds.hi[axis] - top.spot.hi[axis]) } else { near }
    };
    let level = open.take_while(|(_, top)| top.z <= ceiling(supply, lowest));
    level.min_by_key(|(_, top)| distance(top, X) + distance(top, Y)).map(|(index, _)| index)
}
