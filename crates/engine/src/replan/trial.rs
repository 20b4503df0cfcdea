//! One go at loading all that waits: into the room that is free, then into further vehicles, and then by making room.

use fastrand::Rng;

use super::amended::Amended;
use super::clearing::clear;
use super::homes::Homes;
use super::refill::Refill;
use crate::instance::Unit;
use crate::maths::pick;

/// A fill gets this much work for each piece that waits, up to so many.
const WORK_PER_PIECE: u64 = 30_000;
const MOST_PIECES: u64 = 300;
/// Each clearing in a row that does not help makes the next this much wider, and after so many it gives up.
const WIDENING: f64 = 1.12;
const MOST_FAILURES: i32 = 24;
/// The last loads of a plan are its emptiest.
const MOST_ASKED_AGAIN: usize = 3;

pub struct Trial {
    pub plan: Amended,
    /// The loads that are yet to be offered the cargo as they are, last first; and the vehicles that it may add.
    untried: Vec<usize>,
    vacant: Vec<Unit>,
    /// Whether it takes a fill that slides a whole load, or pushes later pickups out.
    is_bold: bool,
    /// It takes the best of this many clearings.
    choice: u32,
    tried: u32,
    leader: Option<(f64, Amended)>,
    is_clearing: bool,
    failures: i32,
}

/// What a trial has to reach.
pub struct Goal<'a> {
    /// For each item, what a piece is worth; 0 for one that cannot go.
    pub worths: &'a [f64],
    /// It is of no use with fewer pieces in their places.
    pub unmoved: u64,
    /// Whether it has to take more, or only may.
    pub is_pressed: bool,
}

impl Trial {
    pub fn new(homes: &Homes, plan: Amended, vacant: Vec<Unit>, is_first: bool, random: &mut Rng) -> Self {
        let vehicles = &homes.order().request.vehicles;
        let mut untried: Vec<usize> = (0..plan.loads.len()).collect();
        let layout = |load: usize| &plan.loads[load].layout;
        untried.sort_by_key(|&load| {
            vehicles[layout(load).unit.vehicle].volume().saturating_sub(layout(load).volume)
        });
        let (is_bold, choice) = if is_first { (true, 2) } else { (random.u8(..4) == 0, random.u32(1..=6)) };
        Self {
            plan,
            untried,
            vacant,
            is_bold,
            choice,
            tried: 0,
            leader: None,
            is_clearing: false,
            failures: 0,
        }
    }

    /// `None` once it is over.
    pub fn next(&mut self, homes: &Homes, goal: &Goal, random: &mut Rng, work: &mut u64) -> Option<Refill> {
        let order = homes.order();
        let waiting: Vec<(u32, u32)> =
            self.plan.waiting().filter(|&(item, _)| goal.worths[item as usize] > 0.0).collect();
        let unbalanced = self.plan.loads.iter().position(|load| !load.is_balanced);
        *work += 2000 + 10 * (goal.worths.len() + self.plan.loads.len()) as u64;
        if waiting.is_empty() && unbalanced.is_none()
            || self.plan.unmoved() < goal.unmoved
            || self.failures > MOST_FAILURES
        {
            return None;
        }
        let mut plan = self.plan.clone();
        let free = self.untried.pop().or_else(|| Some(plan.open(homes, self.vacant.pop()?, None)));
        self.is_clearing = free.is_none();
        let mut load = free.unwrap_or(0);
        if self.is_clearing {
            let drawn = |&(item, count): &(u32, u32)| {
                (goal.worths[item as usize] * f64::from(count) * random.f64(), item, count)
            };
            let wanted = waiting
                .iter()
                .map(drawn)
                .max_by(|a, b| a.0.total_cmp(&b.0))
                .map(|(_, item, count)| (item, count));
            load =
                unbalanced.unwrap_or_else(|| self.host(homes, wanted.map_or(0, |wanted| wanted.0), random));
            let held = plan.loads.get(load)?;
            let (item, count) = match (unbalanced, wanted) {
                (None, Some(wanted)) => wanted,
                _ => (held.pieces()[pick(random, held.pieces().len())].item, 1),
            };
            let kind = &order.kinds[order.item_kinds[item as usize] as usize];
            let scale = if goal.is_pressed || unbalanced.is_some() {
                libm::pow(WIDENING, self.failures.into())
            } else {
                1.0
            };
            let staying = match unbalanced {
                Some(_) if self.failures == MOST_FAILURES => Vec::new(),
                _ => clear(homes, held, (kind, count), scale, random, work),
            };
            plan.set_unsifted(homes, load, staying);
        }
        let pieces: u64 = plan.waiting().map(|(_, count)| u64::from(count)).sum();
        let joins_sideways = plan.loads[load].pieces().len() as u64 > MOST_PIECES || self.failures % 4 != 3;
        Some(Refill { plan, load, budget: WORK_PER_PIECE * pieces.min(MOST_PIECES), joins_sideways })
    }

    /// A load for the item, by chance. The emptier of two is likelier to need few moves.
    fn host(&self, homes: &Homes, item: u32, random: &mut Rng) -> usize {
        let (loads, vehicles) = (&self.plan.loads, &homes.order().request.vehicles);
        let drawn: Vec<usize> = (0..loads.len().min(16) * 2).map(|_| pick(random, loads.len())).collect();
        let takers = drawn.into_iter().filter(|&load| self.plan.may_join(homes, load)(item)).take(2);
        let room = |&load: &usize| {
            vehicles[loads[load].layout.unit.vehicle].volume().saturating_sub(loads[load].layout.volume)
        };
        takers.max_by_key(room).unwrap_or(0)
    }

    pub fn review(&mut self, Refill { plan, load, .. }: Refill, worths: &[f64]) {
        let change = |(item, (&before, &after)): (usize, (&u32, &u32))| {
            worths[item] * (f64::from(before) - f64::from(after))
        };
        let gain: f64 = self.plan.left.iter().zip(&plan.left).enumerate().map(change).sum();
        let moved = self.plan.unmoved() as f64 - plan.unmoved() as f64;
        let is_mended = self.plan.loads.get(load).is_some_and(|held| !held.is_balanced);
        let helps = plan.loads[load].is_balanced && (gain > 0.0 || is_mended);
        if !self.is_clearing {
            if helps && (moved <= 0.0 || self.is_bold) {
                self.plan = plan;
            }
            return;
        }
        let merit = if is_mended { -moved } else { gain / moved.max(0.5) };
        if helps && self.leader.as_ref().is_none_or(|(best, _)| merit > *best) {
            self.leader = Some((merit, plan));
        }
        self.tried += 1;
        if self.leader.is_none() {
            self.failures += 1;
        } else if self.tried >= self.choice
            && let Some((_, plan)) = self.leader.take()
        {
            (self.plan, self.tried, self.failures) = (plan, 0, self.failures / 2);
            // What was pushed out may have room in another load.
            let others = (0..self.plan.loads.len()).filter(|&other| other != load);
            self.untried.extend(others.rev().take(MOST_ASKED_AGAIN));
        }
    }
}
