//! What a place costs: the room that it wastes, and the faults that it brings.

use std::sync::Arc;

use super::front::{Front, Shelf};
use super::weights::{FILL, PlacingWeights};
use crate::block::BlockId;
use crate::geometry::{Mm3, Region, Ways, wedge_height};
use crate::hold::Problem;
use crate::maths::ln;
use crate::objective::{HOLDING_GAP, crushes};
use crate::solver::singles::{Singles, queue};
use crate::stow::Loader;
use loadwright_model::defaults::usual_reach;
use loadwright_model::handling::SIDEWAYS_AND_BACK_G;
use loadwright_model::{X, Y, Z};

/// A loader gives a piece this much support, whatever the rules allow.
const LEAST_SUPPORT: f32 = 0.65;

/// All that the jobs of one problem share.
pub struct Consignment {
    pub problem: Arc<Problem>,
    pub queue: Vec<Singles>,
    /// Each lot's place in the queue.
    turns: Vec<usize>,
    loader: Option<Loader>,
    pub support: f32,
    /// With what is aboard.
    pub volume: f32,
    /// A mean piece's volume, and the side of such a cube.
    piece: f32,
    pub side: f32,
    /// A gap that is narrower than this takes few pieces.
    narrow: i32,
    /// The least area that holds each lot's pieces when they lie flat, ascending.
    bases: Vec<f32>,
    /// How far back from the end of the load a piece may still go.
    pub depth: i32,
}

/// The state of a load that a cost depends on.
pub struct Progress<'a> {
    pub front: &'a Front,
    /// The volume that is aboard, while the load grows toward the door.
    pub volume: Option<f32>,
}

impl Consignment {
    pub fn new(problem: Arc<Problem>, work: &mut u64) -> Option<Self> {
        let (queue, cargo) = (queue(&problem, work)?, &problem.cargo);
        let piece = (cargo.offered_volume() / f64::from(cargo.pieces)) as f32;
        let flat = |singles: &Singles| singles.poses[0].1;
        let widths: i64 = queue.iter().map(flat).map(|size| i64::from(size[X].min(size[Y]))).sum();
        let longest = queue.iter().map(flat).map(|size| size[X].max(size[Y])).max()?;
        let reach = usual_reach(cargo.order.request.scale());
        let usual = || Loader::new(&problem.hold, reach, cargo.order.request.constraints.lane_width);
        let loader = problem.judge.as_ref().map_or_else(usual, |judge| judge.loader().copied());
        let support = (1.0 - problem.terms().overhang_percent as f32 / 100.0).max(LEAST_SUPPORT);
        let mut bases: Vec<f32> =
            queue.iter().map(flat).map(|size| support * size[X] as f32 * size[Y] as f32).collect();
        bases.sort_by(f32::total_cmp);
        let mut turns = vec![0; queue.len()];
        queue.iter().enumerate().for_each(|(turn, singles)| turns[singles.lot] = turn);
        Some(Self {
            turns,
            loader: loader.filter(|loader| loader.side == Ways::REAR),
            support,
            bases,
            volume: (cargo.offered_volume() + problem.start.volume as f64) as f32,
            piece,
            side: libm::cbrtf(piece),
            narrow: (widths * 4 / 5 / queue.len() as i64) as i32,
            depth: reach.cast_signed() + longest * 3 / 2,
            queue,
            problem,
        })
    }

    /// All the ways that this single piece can lie.
    pub fn poses_of(&self, block: BlockId) -> &[(BlockId, Mm3)] {
        &self.queue[self.turns[self.problem.blocks.needs(block)[0].lot as usize]].poses
    }

    pub fn cost(
        &self,
        style: &PlacingWeights,
        progress: &Progress,
        shelf: &Shelf,
        block: BlockId,
        place: &Region,
    ) -> f32 {
        let hold = self.problem.hold.size;
        let [length, width, height] = place.size().map(|mm| mm as f32);
        let (volume, base) = (length * width * height, length * width);
        let (floor, top) = (place.lo[Z] as f32, place.hi[Z] as f32);
        let around = Around::new(shelf, block, place, hold[Y]);

        let left = f64::from(self.volume - progress.volume.unwrap_or(0.0) - volume);
        let free_standing = length.min(1.5 * self.side) / SIDEWAYS_AND_BACK_G as f32;
        let roof = style.roof.min(free_standing + wedge_height(left, hold[Y]));
        let due = progress.volume.map_or(0.0, |volume| volume / (FILL * hold[Y] as f32 * style.roof));
        let position = style.advance * (place.lo[X] as f32 + length / 2.0 - due)
            + style.climb * (floor + top - style.roof) / 2.0;
        let over_roof = style.over_roof * (top - roof.max(height)).max(0.0);

        // Room that is lost beside a piece is lost up to the roof, unless pieces may bridge it.
        let headroom = (style.roof - floor).max(height);
        let lost_height = height + (headroom - height) * self.support * self.support / 2.0;
        let ahead = around.ahead.map(|gap| gap.min(2 * self.narrow) as f32);
        let slivers = around.beside.into_iter().filter(|&gap| gap < self.narrow).sum::<i32>() as f32;
        let waste = style.gap * width * (ahead[0] * lost_height + ahead[1] * height) / 2.0
            + style.sliver * slivers * length * lost_height
            + style.ledge * self.ledge_lost(shelf, place) * (headroom - height)
            + style.narrowing
                * (self.unusable(base) * (headroom - height)
                    - self.unusable(shelf.free).min(base) * headroom);

        let is_held = |gap: i32, depth: f32| gap as f32 <= HOLDING_GAP * depth;
        let unheld = around.beside.into_iter().filter(|&gap| !is_held(gap, width)).count() as f32;
        let slender = ln((height / length.min(width)).max(0.5) * 2.0)
            + ln((headroom / (2.0 * length.min(width))).max(1.0));
        let slides_off = place.lo[Z] > 0 && !is_held(around.ahead[0], length);
        let trips = !is_held(around.ahead[1], length) && height > 1.25 * length;
        let is_far = self.loader.is_some_and(|loader| {
            let cargo = progress.front.things.iter().filter(|thing| thing.is_in_way);
            let limit = place.hi[X] + loader.reach;
            loader.band(place, limit, cargo.map(|thing| &thing.region)).is_none()
        });
        let crushes = crushes(self.problem.blocks[block].weight as f64, shelf.grams.into());
        let faults = f32::from(slides_off || trips) + f32::from(is_far) + f32::from(crushes) / 3.0;

        (waste + volume * (position / self.side - style.large) + base * over_roof) / self.piece
            + style.unheld * unheld
            + style.on_end * slender
            + style.fault * faults
            - style.alike * f32::from(around.has_its_like)
    }

    /// The area, times the share of the lots that cannot lie flat on it.
    fn unusable(&self, area: f32) -> f32 {
        let too_large = self.bases.len() - self.bases.partition_point(|&base| base <= area);
        if too_large == 0 { 0.0 } else { area * too_large as f32 / self.bases.len() as f32 }
    }

    /// The area of the surface that no other piece can use any more, less what the piece's own top adds to it.
    fn ledge_lost(&self, shelf: &Shelf, place: &Region) -> f32 {
        if place.lo[Z] == 0 {
            return 0.0;
        }
        let (top, shared) = (&shelf.top, shelf.top.shared_footprint(place) as f32);
        let rest = (top.hi[X] - place.hi[X]).max(top.hi[Y] - place.hi[Y]).max(place.lo[Y] - top.lo[Y]);
        let unused = (shelf.free - shared).max(0.0) * if rest < self.narrow { 1.0 } else { 0.3 };
        unused - place.footprint() as f32 * (1.0 - shelf.support(place)) / 2.0
    }
}

/// The gaps between a place and its neighbours or the walls.
struct Around {
    /// At its foot, and at its middle.
    ahead: [i32; 2],
    /// To the left, and to the right.
    beside: [i32; 2],
    has_its_like: bool,
}

impl Around {
    fn new(shelf: &Shelf, block: BlockId, place: &Region, width: i32) -> Self {
        let Region { lo, hi } = *place;
        let mut around = Self { ahead: [lo[X]; 2], beside: [lo[Y], width - hi[Y]], has_its_like: false };
        let middle = lo[Z].midpoint(hi[Z]);
        for thing in shelf.above.iter().filter(|thing| thing.region.lo[Z] < hi[Z]) {
            let (other, shared) = (&thing.region, thing.region.within(place));
            if other.hi[X] <= lo[X] && 4 * shared.length(Y) >= place.length(Y) {
                let gap = lo[X] - other.hi[X];
                around.ahead[0] = around.ahead[0].min(gap);
                around.ahead[1] =
                    if other.hi[Z] >= middle { around.ahead[1].min(gap) } else { around.ahead[1] };
            } else if 4 * shared.length(X) >= place.length(X) {
                let (side, gap) =
                    if other.hi[Y] <= lo[Y] { (0, lo[Y] - other.hi[Y]) } else { (1, other.lo[Y] - hi[Y]) };
                around.beside[side] = around.beside[side].min(gap.max(0));
                around.has_its_like |= gap == 0 && thing.block == Some(block) && other.lo[Z] == lo[Z];
            }
        }
        around
    }
}
