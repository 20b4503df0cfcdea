//! Ruin and recreate: a few pieces near a fault come out, and go back in nearby. The judge has the last word on
//! each move, and a move that makes things a little worse is taken less and less often (simulated annealing).

use std::cmp::Reverse;
use std::sync::Arc;

use fastrand::Rng;

use super::cost::{Consignment, Progress};
use super::front::Front;
use super::hand::Hand;
use super::weights::PlacingWeights;
use crate::block::PlacedBlock;
use crate::geometry::{Region, signed};
use crate::hold::{Stowage, faulty_places};
use crate::maths::{ln, pick};
use crate::solver::{Job, Tally};
use crate::stow::Role;
use loadwright_model::{Load, X, Y, Z};

/// How far along the hold from its old place a piece looks for a new one, in mean sides of a piece.
const NEARBY: f32 = 2.0;
/// The share of the pieces that look anywhere instead, and of the moves that start at a fault.
const ELSEWHERE: f32 = 0.08;
const AT_A_FAULT: f32 = 0.6;
/// The most pieces that come out, beside those on top of them.
const MOST_OUT: usize = 6;
/// The most that chance adds to the cost of a place.
const NOISE: f32 = 1.0;
/// How much worse a move that is taken tends to be, in pieces that fall: at the start, and all the time.
const HOT: f32 = 0.15;
const COLD: f32 = 0.02;
/// The faults are looked up anew after this many moves that were taken.
const MOVES_PER_BLAME: u32 = 8;

pub struct Mend {
    consignment: Arc<Consignment>,
    style: PlacingWeights,
    random: Rng,
    /// The work that it may take.
    budget: u64,
    /// The load as it stands, from the floor up, and its trouble.
    pieces: Vec<PlacedBlock>,
    trouble: f64,
    faults: Vec<Region>,
    taken: u32,
    /// For the move under way.
    is_out: Vec<bool>,
    stowage: Stowage,
    front: Front,
    hand: Hand,
}

impl Mend {
    /// `load` has all of the problem's cargo, after the pieces that were aboard.
    pub fn new(consignment: Arc<Consignment>, load: &Load, budget: u64, random: Rng) -> Option<Self> {
        let cargo = &consignment.problem.cargo;
        let mut poses_of = vec![&[][..]; cargo.order.request.items.len()];
        for singles in &consignment.queue {
            cargo
                .kind(singles.lot)
                .items
                .iter()
                .for_each(|&(item, _)| poses_of[item as usize] = &singles.poses);
        }
        let mut pieces = Vec::new();
        for piece in load.placements.iter().rev().take(cargo.pieces as usize) {
            let &(block, _) =
                poses_of[piece.item as usize].iter().find(|pose| pose.1 == signed(piece.place.size))?;
            pieces.push(PlacedBlock { block, region: piece.place.into(), mirrored: [false; 2] });
        }
        pieces.sort_by_key(|piece| piece.region.lo[Z]);
        let (is_out, stowage, front, hand) = Default::default();
        let style = PlacingWeights::mending(&consignment);
        Some(Self {
            consignment,
            style,
            random,
            budget,
            pieces,
            trouble: f64::MAX,
            faults: Vec::new(),
            taken: 0,
            is_out,
            stowage,
            front,
            hand,
        })
    }

    /// Marks a few pieces near one place, with all that lies on them. The first move takes nothing out.
    fn ruin(&mut self) {
        let Self { pieces, random, is_out, .. } = self;
        is_out.clear();
        is_out.resize(pieces.len(), false);
        if self.trouble == f64::MAX {
            return;
        }
        let anywhere = pieces[pick(random, pieces.len())].region;
        let centre = self
            .faults
            .get(pick(random, self.faults.len()))
            .filter(|_| random.f32() < AT_A_FAULT)
            .unwrap_or(&anywhere);
        let (wanted, blur) = (1 + pick(random, MOST_OUT), self.consignment.side);
        let mut distance = |piece: &PlacedBlock| {
            let apart = |axis: usize| {
                (piece.region.lo[axis] + piece.region.hi[axis] - centre.lo[axis] - centre.hi[axis]).abs() / 2
            };
            apart(X)
                + apart(Y)
                + (centre.hi[Z] - piece.region.hi[Z]).max(0)
                + (2.0 * blur * random.f32()) as i32
        };
        let mut nearest: Vec<(i32, usize)> = pieces.iter().map(&mut distance).zip(0..).collect();
        let wanted = wanted.min(nearest.len());
        nearest.select_nth_unstable(wanted - 1);
        nearest[..wanted].iter().for_each(|&(_, piece)| is_out[piece] = true);
        for lower in 0..pieces.len() {
            if is_out[lower] {
                (lower + 1..pieces.len())
                    .for_each(|upper| is_out[upper] |= pieces[upper].region.shades(&pieces[lower].region));
            }
        }
    }

    /// Stows what stays, then what came out. `None` where some piece finds no place.
    fn recreate(&mut self, work: &mut u64) -> Option<()> {
        let Self { consignment, stowage, front, random, hand, .. } = self;
        let problem = &*consignment.problem;
        stowage.copy_from(problem, &problem.start);
        let mut out = Vec::new();
        for (piece, &is_out) in self.pieces.iter().zip(&self.is_out) {
            if is_out { out.push(*piece) } else { stowage.place(problem, piece, Role::Cargo, work) }
        }
        let mut turn = |piece: &PlacedBlock| {
            let block = &problem.blocks[piece.block];
            Reverse((block.stop, (block.volume as f32 * (1.0 + 2.0 * random.f32())) as u64))
        };
        out.sort_by_cached_key(&mut turn);
        let nearby = (NEARBY * consignment.side) as i32;
        let frees_floor = out.iter().any(|piece| piece.region.lo[Z] == 0);
        for piece in out {
            let x = if random.f32() < ELSEWHERE {
                random.i32(0..stowage.extent.hi[X].max(piece.region.hi[X]))
            } else {
                piece.region.lo[X].midpoint(piece.region.hi[X])
            };
            let half = nearby + piece.region.length(X) / 2;
            let stop = problem.blocks[piece.block].stop;
            front.gather(problem, stowage, x - half..x + half, stop, work);
            front.is_floor_full =
                !frees_floor && front.end < stowage.extent.hi[X] && random.f32() > ELSEWHERE;
            // Of many poses it tries its own and about half of the others.
            let (drawn, all) = (random.u8(..), consignment.poses_of(piece.block));
            let poses = (0..)
                .zip(all)
                .filter(|&(turn, pose)| all.len() <= 2 || drawn >> turn & 1 == 1 || pose.0 == piece.block)
                .map(|(_, pose)| pose);
            hand.look(consignment, &self.style, &Progress { front, volume: None }, poses, work);
            hand.options.iter_mut().for_each(|option| option.0 += NOISE * random.f32());
            hand.put(consignment, stowage, work)?;
        }
        Some(())
    }

    fn is_unchanged(&self) -> bool {
        let out =
            || self.pieces.iter().zip(&self.is_out).filter(|(_, is_out)| **is_out).map(|(piece, _)| piece);
        let new = self.stowage.regions.len() - out().count()..self.stowage.regions.len();
        !new.is_empty() && new.into_iter().all(|index| out().any(|old| *old == self.stowage.placed(index)))
    }
}

impl Job for Mend {
    fn step(&mut self, tally: &mut Tally) -> bool {
        self.ruin();
        tally.work += 40 * self.pieces.len() as u64;
        if self.recreate(&mut tally.work).is_some() && !self.is_unchanged() {
            let problem = &*self.consignment.problem;
            let trouble = tally.record.trouble(problem, &self.stowage, &mut tally.work);
            let left = 1.0 - tally.work as f32 / self.budget as f32;
            let heat = COLD + HOT * left * left;
            let slack = -heat * ln(self.random.f32().max(1e-6)) / self.pieces.len() as f32;
            if trouble < self.trouble + f64::from(slack) {
                self.pieces.clear();
                self.pieces.extend(
                    (problem.start.regions.len()..self.stowage.regions.len())
                        .map(|index| self.stowage.placed(index)),
                );
                self.pieces.sort_by_key(|piece| piece.region.lo[Z]);
                if self.taken.is_multiple_of(MOVES_PER_BLAME) {
                    self.faults = faulty_places(problem, &self.stowage, &mut tally.work);
                }
                (self.trouble, self.taken) = (trouble, self.taken + 1);
            }
        }
        tally.work < self.budget && !self.faults.is_empty()
    }
}
