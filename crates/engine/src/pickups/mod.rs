//! Fills one vehicle for a route with pickups. Each stage is an ordinary fill, around what is still aboard.
//!
//! An early stage decides what room the later ones find. So the best tour is tried again from one of its stages on:
//! with cargo held back for what comes later, or built in lanes that leave a way past it.

mod attempt;
mod bands;
mod route;
mod stage;
mod variation;

use std::any::Any;
use std::sync::Arc;

use self::attempt::{Attempt, Loading};
use self::route::Route;
use self::stage::Style;
use crate::fill::{Fill, Subproblem};
use crate::instance::is_one_stage;
use crate::objective::LoadRank;
use crate::profile::Profile;
use crate::solver::{Job, Solver};

/// A long attempt gets this part of the work so far.
const GROWTH: u64 = 10;
const LONG_ATTEMPTS: u64 = 2;
const MOST_QUICK_ATTEMPTS: u64 = 12;
/// It gives up after this many attempts in a row that gained nothing, though each fill tried everything.
const MOST_FUTILE: u32 = 150;

/// The fill for any subproblem.
pub fn fill(profile: &Arc<Profile>, subproblem: Subproblem, budget: u64) -> Fill {
    if is_one_stage(&subproblem.rulebook.order, &subproblem.booking) {
        return Fill::new(profile, subproblem, budget);
    }
    let (random, route) =
        (fastrand::Rng::with_seed(subproblem.seed), Arc::new(Route::new(profile, &subproblem)));
    Fill::by(
        Box::new(Tours { route, random, leader: None, paused: Vec::new(), spent: 0, quick: 0, futile: 0 }),
        budget,
    )
}

struct Tours {
    route: Arc<Route>,
    random: fastrand::Rng,
    leader: Option<Loading>,
    paused: Vec<Attempt>,
    spent: u64,
    /// The work of the first attempt.
    quick: u64,
    futile: u32,
}

impl Solver for Tours {
    fn batch(&mut self, work_left: u64, _: LoadRank) -> Vec<Box<dyn Job>> {
        let mut attempts = std::mem::take(&mut self.paused);
        if attempts.is_empty() {
            attempts = self.attempts(work_left);
        }
        let each = work_left / attempts.len().max(1) as u64;
        attempts.iter_mut().filter(|_| self.leader.is_some()).for_each(|attempt| attempt.resume(each));
        attempts.into_iter().map(|attempt| Box::new(attempt) as Box<dyn Job>).collect()
    }

    fn absorb(&mut self, job: Box<dyn Job>, work: u64) {
        self.spent += work;
        let Ok(attempt) = (job as Box<dyn Any>).downcast::<Attempt>() else { return };
        if !attempt.is_over() {
            return self.paused.push(*attempt);
        }
        let (is_exhausted, tour) = (attempt.is_exhausted, attempt.tour);
        let value_to_beat = self.leader.as_ref().map_or(-1.0, |leader| leader.value);
        self.futile = if is_exhausted && tour.value <= value_to_beat { self.futile + 1 } else { 0 };
        if self.leader.is_none() {
            self.quick = work;
        }
        // One that only draws level still opens other ways.
        if tour.value >= value_to_beat {
            self.leader = Some(tour);
        }
    }
}

impl Tours {
    fn attempts(&mut self, work_left: u64) -> Vec<Attempt> {
        let (route, random) = (&self.route, &mut self.random);
        let Some(leader) = &self.leader else {
            let in_lanes = route.needs_lanes.then(|| Style { walls: 5, ..Style::in_lanes(3, random) });
            let styles = [Style::PLAIN].into_iter().chain(in_lanes);
            return styles.map(|style| Attempt::new(route, Loading::start(route), style, 0)).collect();
        };
        if !route.has_interplay {
            // Stages that never meet have nothing to trade, so all the work goes into their fills.
            let whole = Attempt::new(route, Loading::start(route), Style::PLAIN, work_left);
            return Vec::from_iter((self.futile == 0).then_some(whole));
        }
        if self.futile > MOST_FUTILE {
            return Vec::new();
        }
        let long = (self.spent / GROWTH).min(work_left / (2 * LONG_ATTEMPTS));
        let quick = (long / self.quick.max(1)).clamp(1, MOST_QUICK_ATTEMPTS);
        let budgets = (0..quick + LONG_ATTEMPTS).map(|index| if index < quick { 0 } else { long });
        let attempt = |budget| {
            let (start, style) = variation::of(route, leader, random)?;
            Some(Attempt::new(route, start, style, budget))
        };
        budgets.map_while(attempt).collect()
    }
}
