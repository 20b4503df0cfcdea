//! One beam of a fixed width, from the empty hold to the last piece.
//!
//! Each depth lists the moves of its states, weighs those that look best at a glance, and keeps the most promising.
//!
//! The envelope knows all that the commonest rules ask, so the rules see only the loads that a round ends with. Once
//! they have refused one of those, later rounds are wary, and ask them about every move that is kept.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::envelope::{Envelope, shadow};
use super::pieces::Pieces;
use super::places::Places;
use super::promise::Scale;
use super::weights::TourWeights;
use crate::block::PlacedBlock;
use crate::geometry::{Region, volume};
use crate::hold::{Stowage, Survey};
use crate::solver::singles::allowed;
use crate::solver::{Job, Tally};
use crate::stow::Role;
use loadwright_model::{X, Y, Z};

/// So many moves are weighed beside those for each state, so that the narrowest rounds have a choice.
const WEIGHED_ANYWAY: usize = 4;
/// At a glance: what a move loses for being at the door, and for each deeper place of its pose.
const GLANCE: (f32, f32) = (0.1, 0.005);

pub struct Round {
    pieces: Arc<Pieces>,
    pub style: TourWeights,
    pub width: usize,
    /// A wider round would have had more to try.
    pub left_some_out: bool,
    is_wary: bool,
    pub was_refused: bool,
    /// Of the depth at hand, of the next one, and for their memory alone.
    states: Vec<State>,
    next: Vec<State>,
    spare: Vec<State>,
    /// How many of the states have their moves listed.
    listed: usize,
    moves: BinaryHeap<Move>,
    /// The moves that are being weighed, and those that wait for the rules with the best last.
    weighed: Vec<Move>,
    ranked: Vec<Move>,
    /// The signatures of this depth's loads and envelopes.
    seen: FxHashSet<u64>,
    child: Envelope,
    places: Places,
    scale: Scale,
    survey: Survey,
}

#[derive(Default)]
struct State {
    /// Only in a wary round.
    stowage: Option<Box<Stowage>>,
    envelope: Envelope,
    signature: u64,
    promise: f32,
    /// What its moves have lost for good.
    debt: f32,
}

#[derive(Clone, Copy)]
struct Move {
    promise: f32,
    debt: f32,
    signature: u64,
    state: usize,
    pose: usize,
    region: Region,
}

impl Round {
    pub fn new(pieces: Arc<Pieces>, style: TourWeights, width: usize, is_wary: bool) -> Self {
        Self {
            pieces,
            style,
            width,
            left_some_out: false,
            is_wary,
            was_refused: false,
            states: Vec::new(),
            next: Vec::new(),
            spare: Vec::new(),
            listed: 0,
            moves: BinaryHeap::new(),
            weighed: Vec::new(),
            ranked: Vec::new(),
            seen: FxHashSet::default(),
            child: Envelope::default(),
            places: Places::default(),
            scale: Scale::default(),
            survey: Survey::default(),
        }
    }

    fn start(&mut self, work: &mut u64) {
        let problem = &*self.pieces.problem;
        let mut root = State { envelope: Envelope::new(&self.pieces), ..State::default() };
        if self.is_wary {
            root.stowage.get_or_insert_default().copy_from(problem, &problem.start);
        }
        *work += 3000 + 40 * (root.envelope.tops.len() * root.envelope.spaces.len()) as u64;
        self.states.push(root);
    }

    fn list(&mut self, work: &mut u64) {
        let (pieces, style, state) = (&*self.pieces, &self.style, &self.states[self.listed]);
        let (walls, spaces) = (&pieces.walls, &state.envelope.spaces);
        let places = self.places.list(pieces, &state.envelope, style.choice, style.seed ^ state.signature);
        *work += 200 + 20 * spaces.len() as u64;
        for (pose, at, deeper) in places {
            let (block, region) = (pieces.poses[pose].block, Region::new(at, pieces.poses[pose].size));
            let placed = PlacedBlock { block, region: pieces.side.unview(&region), mirrored: [false; 2] };
            let signature = state.signature.wrapping_add(placed.signature());
            *work += 110 + 4 * spaces.len() as u64;
            if !self.seen.insert(signature) {
                continue;
            }
            let taken = shadow(pieces, &region);
            let cut_from = |room: &Region| {
                let side = |axis: usize| room.within(&taken).length(axis).max(0) as f32;
                side(X) * side(Y) * side(Z)
            };
            let lost = spaces.iter().map(|space| cut_from(&space.room)).fold(0.0, f32::max);
            let wasted = (lost - volume(region.size()) as f32) / volume(walls.size()) as f32;
            let near_door = (at[X] - walls.lo[X]) as f32 / walls.length(X) as f32;
            self.moves.push(Move {
                promise: state.promise - wasted - GLANCE.0 * near_door - GLANCE.1 * deeper as f32,
                debt: state.debt + style.depth * near_door + style.second_choice * deeper.min(2) as f32,
                signature,
                state: self.listed,
                pose,
                region,
            });
        }
        self.listed += 1;
    }

    fn weigh(&mut self, mut candidate: Move, work: &mut u64) {
        let (pieces, before) = (&*self.pieces, &self.states[candidate.state].envelope);
        let may_do = self.child.follow(pieces, before, candidate.pose, &candidate.region);
        *work += self.work_of_envelope();
        if may_do {
            candidate.promise = self.scale.promise(pieces, &self.style, &mut self.child) - candidate.debt;
            self.weighed.push(candidate);
            *work += self.work_of_envelope();
        }
    }

    fn work_of_envelope(&self) -> u64 {
        let Envelope { spaces, waiting, .. } = &self.child;
        100 + (spaces.len() * (20 + spaces.len() + waiting.len())) as u64
    }

    /// Children of one state are alike, so each after the first waits a little longer.
    fn rank(&mut self, work: &mut u64) {
        self.weighed.sort_unstable_by(|a, b| b.cmp(a));
        let mut children = vec![0.0; self.states.len()];
        for candidate in &mut self.weighed {
            candidate.promise -= self.style.sibling * children[candidate.state];
            children[candidate.state] += 1.0;
        }
        self.weighed.sort_unstable();
        *work += 50 * self.weighed.len() as u64;
        std::mem::swap(&mut self.weighed, &mut self.ranked);
    }

    fn admit(&mut self, Move { promise, debt, signature, state, pose, region }: Move, tally: &mut Tally) {
        let (pieces, problem) = (&*self.pieces, &*self.pieces.problem);
        self.child.follow(pieces, &self.states[state].envelope, pose, &region);
        tally.work += self.work_of_envelope();
        if self.child.waiting.is_empty() {
            self.was_refused |= !offer(pieces, &self.child, &mut self.survey, tally);
            return;
        }
        let outline = self.child.signature();
        if self.seen.contains(&outline) {
            return;
        }
        let mut child = State { signature, promise, debt, ..self.spare.pop().unwrap_or_default() };
        if let Some(before) = &mut self.states[state].stowage {
            let (block, region) = (pieces.poses[pose].block, pieces.side.unview(&region));
            let placed = allowed(problem, &mut self.survey, before, block, region);
            tally.work += self.survey.take_work();
            let Some(placed) = placed else { return self.spare.push(child) };
            let stowage = child.stowage.get_or_insert_default();
            stowage.copy_from(problem, before);
            stowage.place(problem, &placed, Role::Cargo, &mut tally.work);
            tally.work += 200 + 10 * stowage.regions.len() as u64;
        }
        self.seen.insert(outline);
        child.envelope.copy_from(&self.child);
        tally.work += 100;
        self.next.push(child);
    }

    /// Says whether there is a next depth. Where there is none, the best state may still be the fullest load yet.
    fn descend(&mut self, tally: &mut Tally) -> bool {
        self.left_some_out |= !self.moves.is_empty() || !self.ranked.is_empty();
        if self.next.is_empty() {
            self.was_refused |= !offer(&self.pieces, &self.states[0].envelope, &mut self.survey, tally);
            // A round that has ended may wait a while to be collected.
            (self.states, self.spare, self.moves) = Default::default();
            return false;
        }
        self.spare.append(&mut self.states);
        std::mem::swap(&mut self.states, &mut self.next);
        self.listed = 0;
        self.moves.clear();
        self.ranked.clear();
        self.seen.clear();
        true
    }
}

/// Stows a load piece by piece, as far as the rules allow, and says whether they allowed all of it.
fn offer(pieces: &Pieces, envelope: &Envelope, survey: &mut Survey, tally: &mut Tally) -> bool {
    let (problem, mut stowage) = (&*pieces.problem, Stowage::default());
    stowage.copy_from(problem, &problem.start);
    let is_allowed = envelope.tops[problem.start.regions.len()..].iter().all(|top| {
        let placed = allowed(problem, survey, &mut stowage, top.block, pieces.side.unview(&top.region));
        placed.inspect(|placed| stowage.place(problem, placed, Role::Cargo, &mut tally.work)).is_some()
    });
    tally.work += 1000 + survey.take_work();
    tally.consider(problem, &stowage);
    is_allowed
}

impl Job for Round {
    fn step(&mut self, tally: &mut Tally) -> bool {
        let wanted = self.width - self.next.len();
        if self.states.is_empty() {
            self.start(&mut tally.work);
        } else if self.listed < self.states.len() {
            self.list(&mut tally.work);
        } else if wanted == 0 {
            return self.descend(tally);
        } else if let Some(candidate) = self.ranked.pop() {
            self.admit(candidate, tally);
        } else if self.weighed.len() < self.style.weighed * wanted + WEIGHED_ANYWAY
            && let Some(candidate) = self.moves.pop()
        {
            self.weigh(candidate, &mut tally.work);
        } else if self.weighed.is_empty() {
            return self.descend(tally);
        } else {
            self.rank(&mut tally.work);
        }
        true
    }
}

impl Ord for Move {
    fn cmp(&self, other: &Self) -> Ordering {
        self.promise.total_cmp(&other.promise).then(self.signature.cmp(&other.signature))
    }
}

impl PartialOrd for Move {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Move {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Move {}
