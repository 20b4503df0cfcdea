//! Judges a state by finishing it greedily, as BSG does. A rollout that leaves a bundle half loaded tries again without it,
//! and one that breaks a kit with smaller rations.

use super::selector::Selector;
use super::state::{Choice, State};
use super::tables::Tables;
use crate::hold::Problem;
use crate::maths::scatter;
use crate::solver::Tally;

/// After this many tries, a rollout gives up every bundle that it left unfinished, not only the worst.
const PATIENT_TRIES: usize = 6;

/// Where greedy loading leads.
#[derive(Clone, Copy, Debug, Default)]
pub struct Outcome {
    pub value: f64,
    /// Equal for the same cargo, wherever it lies.
    pub cargo: u64,
    pub steps: u32,
    pub work: u64,
}

#[derive(Default)]
pub struct Rollout {
    state: State,
    first: Option<Choice>,
    /// The bundles that earlier tries could not finish.
    given_up: Vec<u32>,
    tries: usize,
    /// Empty at first. With the number of tries that had to be rationed, and the value that the last of them came to.
    rations: Vec<u32>,
    rationed: (usize, f64),
    outcome: Outcome,
    work_at_start: u64,
}

impl Rollout {
    pub fn start(&mut self, tables: &Tables, from: &State, first: Option<Choice>, work: &mut u64) {
        (self.first, self.tries, self.outcome, self.work_at_start) = (first, 0, Outcome::default(), *work);
        self.given_up.clear();
        self.rations.clear();
        self.rationed = (0, 0.0);
        self.rewind(tables, from, work);
    }

    /// Takes one more step, and gives the outcome once the load is finished.
    pub fn step(
        &mut self,
        tables: &Tables,
        from: &State,
        selector: &mut Selector,
        tally: &mut Tally,
    ) -> Option<Outcome> {
        let problem = &*tables.problem;
        if selector.look(tables, &mut self.state, 1, &mut tally.work).is_some() {
            self.state.apply(tables, selector.choices.first()?, &mut tally.work);
            self.outcome.steps += 1;
            if self.first.is_none() && self.outcome.steps.is_power_of_two() {
                if cfg!(debug_assertions) && self.outcome.steps < 64 {
                    self.state.audit(tables);
                }
                // A very long first rollout has something to show, should time run out.
                if self.outcome.steps >= 256 {
                    tally.consider(problem, &self.state.stowage);
                }
            }
            return None;
        }
        let stowage = &self.state.stowage;
        // What trimming cuts off still counts a little, so that the search can tell near misses apart.
        let untrimmed = if problem.tiers.len() > 1 { 0.0 } else { stowage.value.max(self.rationed.1) };
        let value = 0.99 * tally.consider(problem, stowage) + 0.01 * untrimmed;
        if value > self.outcome.value {
            let cargo = scatter(stowage.volume) ^ scatter(stowage.weight << 20 | u64::from(stowage.pieces));
            (self.outcome.value, self.outcome.cargo) = (value, cargo);
        }
        if !self.give_up_bundles(problem, from) && !self.cut_rations(problem) {
            return Some(Outcome { work: tally.work - self.work_at_start, ..self.outcome });
        }
        self.rewind(tables, from, &mut tally.work);
        None
    }

    fn rewind(&mut self, tables: &Tables, from: &State, work: &mut u64) {
        self.state.copy_from(&tables.problem, from, work);
        self.outcome.steps = 0;
        if let Some(choice) = &self.first {
            self.state.apply(tables, choice, work);
        }
        if !self.given_up.is_empty() {
            self.given_up.sort_unstable();
            self.state.stowage.withdraw(&tables.problem.cargo, &self.given_up);
        }
        self.state.stowage.ration(&tables.problem, &self.rations);
    }

    /// Says whether it is worth trying again with less stock.
    fn cut_rations(&mut self, problem: &Problem) -> bool {
        self.rationed = (self.rationed.0 + 1, self.state.stowage.value);
        let rations = self.state.stowage.smaller_rations(problem, self.rationed.0);
        rations.map(|rations| self.rations = rations).is_some()
    }

    /// Says whether it is worth trying again without some unfinished bundle.
    fn give_up_bundles(&mut self, problem: &Problem, from: &State) -> bool {
        if self.state.stowage.is_whole() {
            return false;
        }
        let chosen = self.first.and_then(|choice| problem.blocks[choice.placed.block].bundle);
        let (at_first, mut lacking) = (from.stowage.lacking(problem), self.state.stowage.lacking(problem));
        let was_untouched = |bundle| {
            at_first.binary_search_by_key(&bundle, |entry| entry.0).is_ok_and(|at| at_first[at].1 == 0.0)
        };
        lacking.retain(|&(bundle, _)| was_untouched(bundle) && Some(bundle) != chosen);
        let Some(&(worst, _)) =
            lacking.iter().filter(|entry| entry.1 > 0.0).min_by(|a, b| a.1.total_cmp(&b.1))
        else {
            return false;
        };
        self.tries += 1;
        if self.tries <= PATIENT_TRIES {
            self.given_up.push(worst);
        } else {
            self.given_up = lacking.into_iter().map(|(bundle, _)| bundle).collect();
        }
        true
    }
}
