//! The rules that bear on one hold, asked as one. [`super::interface`] says what each question means.

use std::ops::RangeInclusive;

use super::interface::{Balance, BlockRule, HoldRule, Positioning, Steering};
use super::list::{HoldRules, PLACES, States, Surveys, each};
use super::questions::{Outlook, Prospect, SteeringWeights, Trial};
use super::rulebook::Objection;
use super::terms::{Moves, Terms};
use crate::block::{Block, GridLimits, Join, PlacedBlock, Proposal};
use crate::geometry::{Mass, Region, Span, Ways};
use crate::instance::{Order, Pose};
use crate::stow::{Scene, Step, Stow};
use loadwright_model::{X, Y};

pub struct HoldRulebook {
    rules: HoldRules,
    pub terms: Terms,
    pub moves: Moves,
    /// Some blocks get a penalty.
    pub steers: bool,
    /// It matters where in the hold a load stands.
    pub minds_place: bool,
}

impl HoldRulebook {
    pub(super) fn new(rules: HoldRules, terms: Terms) -> Self {
        let (mut moves, mut steers, mut minds_place) = (Moves::NONE, terms.has_urgent_cargo, false);
        each!(Positioning (ref rule in rules) { moves = moves.or(rule.moves()) });
        each!(Steering (ref rule in rules) { steers |= rule.steers() });
        each!(Balance (_ in rules) { minds_place |= true });
        Self { rules, terms, moves, steers, minds_place }
    }

    pub fn copy_states(&self, to: &mut States, from: &States) {
        each!(Rule (_ in self.rules, ref mut to in to, ref from in from) { to.clone_from(from) });
    }

    pub fn start(&self, states: &mut States) {
        each!(Rule (ref rule in self.rules, ref mut state in states) { rule.start(state) });
    }

    /// Whether some rule has wishes, which a load keeps to only for as long as it can.
    pub fn has_soft_rules(&self) -> bool {
        self.rules.zones.is_some() || self.rules.reach.is_some() && !self.terms.is_in_reach
    }

    /// A load starts with no wish in force.
    pub fn set_soft_rules(&self, states: &mut States, are_on: bool) {
        self.rules.zones.iter().for_each(|_| states.zones = are_on);
        self.rules.reach.iter().for_each(|reach| reach.set_soft_rules(&mut states.reach, are_on));
    }

    /// Whether the block may come aboard at all. One that may not never may again.
    #[inline]
    pub fn admits(&self, stow: &Stow, block: &Block) -> bool {
        self.rules.payload.as_ref().is_none_or(|payload| payload.admits(stow, block))
    }

    pub fn survey(&self, states: &States, surveys: &mut Surveys, scene: Scene, stow: &Stow, room: &Region) {
        each!(Rule (ref rule in self.rules, ref state in states, ref mut survey in surveys) {
            rule.survey(state, survey, scene, stow, room)
        });
    }

    #[inline]
    pub fn allows(&self, states: &mut States, surveys: &Surveys, trial: &Trial) -> bool {
        let mut allows = true;
        each!(Rule (ref rule in self.rules, ref mut state in states, ref survey in surveys) {
            allows = allows && rule.allows(state, survey, trial)
        });
        allows
    }

    /// Of each rule that refuses the place, in the order of the list, until there are `most`.
    pub fn objections(
        &self,
        states: &mut States,
        surveys: &Surveys,
        trial: &Trial,
        most: usize,
    ) -> Vec<Objection> {
        let (mut objections, is_alone) = (Vec::new(), trial.stow.volume == 0);
        each!(Rule (ref rule in self.rules, ref mut state in states, ref survey in surveys, place in PLACES) {
            if objections.len() < most && !rule.allows(state, survey, trial) {
                objections.push(objection(rule, place, is_alone));
            }
        });
        objections
    }

    /// Of the rule that a load which cannot slide into balance most likely breaks. `slack` is how far it could slide.
    pub fn imbalance(&self, mass: &Mass, slack: [Span; 2], is_alone: bool) -> Option<Objection> {
        let mut objections = Vec::new();
        each!(Balance (ref rule in self.rules, place in PLACES) {
            let [spans, later] = [true, false].map(|is_departure| rule.slide(mass, is_departure));
            let is_enough = [X, Y].into_iter().any(|axis| spans[axis].and(slack[axis]).whole_mm().shortfall() > 0.0);
            if spans != [Span::ANY; 2] {
                objections.push(((is_enough, later != [Span::ANY; 2]), objection(rule, place, is_alone)));
            }
        });
        objections.into_iter().max_by_key(|&(blame, _)| blame).map(|(_, objection)| objection)
    }

    /// Of the first rule that does not pass a finished load.
    pub fn last_word(
        &self,
        scene: Scene,
        steps: &[Step],
        is_alone: bool,
        work: &mut u64,
    ) -> Option<Objection> {
        each!(Rule (ref rule in self.rules, place in PLACES) {
            if !rule.passes(scene, steps, work) {
                return Some(objection(rule, place, is_alone));
            }
        });
        None
    }

    pub fn setback(&self, states: &States, surveys: &Surveys, trial: &Trial) -> i32 {
        let mut most = 0;
        each!(Positioning (ref rule in self.rules, ref state in states, ref survey in surveys) {
            most = most.max(rule.setback(state, survey, trial))
        });
        most
    }

    pub fn narrow(
        &self,
        states: &States,
        surveys: &Surveys,
        trial: &Trial,
        mut room: Region,
    ) -> Option<Region> {
        each!(Positioning (ref rule in self.rules, ref state in states, ref survey in surveys) {
            room = rule.narrow(state, survey, trial, room)?
        });
        Some(room)
    }

    pub fn play(&self, scene: Scene, placed: &PlacedBlock, way: Ways) -> [Span; 2] {
        let mut spans = [Span::ANY; 2];
        each!(Positioning (ref rule in self.rules) {
            let own = rule.play(scene, placed, way);
            spans = [X, Y].map(|axis| spans[axis].and(own[axis]));
        });
        spans
    }

    pub fn place(&self, states: &mut States, scene: Scene, stow: &mut Stow, placed: &PlacedBlock) {
        each!(Rule (ref rule in self.rules, ref mut state in states) { rule.place(state, scene, stow, placed) });
    }

    #[inline]
    pub fn work(&self, states: &States, stow: &Stow, pieces: u32) -> u64 {
        let mut work = 0;
        each!(Rule (ref rule in self.rules, ref state in states) {
            work += rule.work(state, stow.regions.len() as u64, pieces.into())
        });
        work
    }

    pub fn audit(&self, states: &States, scene: Scene, stow: &Stow) {
        each!(Rule (ref rule in self.rules, ref state in states) { rule.audit(state, scene, stow) });
    }

    pub fn stops_at(&self, surveys: &Surveys, corner: &Region) -> RangeInclusive<u32> {
        self.rules.access.as_ref().map_or(0..=u32::MAX, |access| access.stops_at(&surveys.access, corner))
    }

    /// The earliest stop whose cargo should go in yet, at the height `floor`.
    pub fn stop_due(&self, stow: &Stow, weights: &SteeringWeights, floor: i32) -> u32 {
        self.rules.access.as_ref().map_or(0, |access| access.stop_due(stow, weights, floor))
    }

    pub fn look_ahead(&self, states: &States, surveys: &mut Surveys, stow: &Stow, outlook: &Outlook) {
        each!(Steering (ref rule in self.rules, ref state in states, ref mut survey in surveys) {
            rule.look_ahead(state, survey, stow, outlook)
        });
    }

    #[inline]
    pub fn penalty(&self, states: &States, surveys: &Surveys, prospect: &Prospect) -> f32 {
        let mut penalty = 0.0;
        each!(Steering (ref rule in self.rules, ref state in states, ref survey in surveys) {
            penalty += rule.penalty(state, survey, prospect)
        });
        penalty
    }

    pub fn slide(&self, mass: &Mass, is_departure: bool) -> [Span; 2] {
        let mut spans = [Span::ANY; 2];
        each!(Balance (ref rule in self.rules) {
            let own = rule.slide(mass, is_departure);
            spans = [X, Y].map(|axis| spans[axis].and(own[axis]));
        });
        spans
    }

    pub fn grid_limits(&self, order: &Order, pose: &Pose) -> GridLimits {
        let mut limits = GridLimits::NONE;
        each!(BlockRule (ref rule in self.rules) { rule.limit_grid(order, pose, &mut limits) });
        limits
    }

    pub fn may_join(&self, join: Join) -> bool {
        let mut may = true;
        each!(BlockRule (ref rule in self.rules) { may = may && rule.may_join(join) });
        may
    }

    /// Every rule sees the block, since one that is in the hold from the start stays whatever they say.
    pub fn accepts(&mut self, proposal: Proposal) -> bool {
        let mut accepts = true;
        each!(BlockRule (ref mut rule in self.rules) { accepts &= rule.accepts(proposal) });
        accepts
    }
}

fn objection<R: HoldRule>(_: &R, closeness: usize, is_alone: bool) -> Objection {
    Objection { closeness, explanation: if is_alone { R::ALONE } else { R::REASON } }
}
