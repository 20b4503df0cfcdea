//! Teaches the net by policy iteration. Each block of a shortlist is rolled out, and the net learns to pick those
//! that led furthest. The next round's rollouts then use that net.

use std::sync::Arc;

use super::net::{HIDDEN, Net, OF_BLOCK, OF_PLACE, ROWS};
use super::{Features, SHORTLIST};
use crate::hold::Problem;
use crate::maths::pick;
use crate::solver::Tally;
use crate::solver::beam::BeamWeights;
use crate::solver::beam::rollout::Rollout;
use crate::solver::beam::selector::Selector;
use crate::solver::beam::state::State;
use crate::solver::beam::tables::Tables;
use crate::solver::beam::tactic::tactics;

/// The share of a walk's steps that are by chance. None follows the best rollout, whose luck would flatter the net's own pick.
const STRAYING: f32 = 0.25;
const BATCH: usize = 512;
/// Keeps the net from being sure where the rollouts are not.
const DOUBT: f32 = 0.05;
const DECAY: f32 = 0.2;

/// A shortlist, and how much better than their mean each block's rollout was.
pub struct Lesson {
    place: [f32; OF_PLACE],
    blocks: Vec<(Features, f32)>,
}

/// It agrees with the score.
pub fn untrained(random: &mut fastrand::Rng) -> Net {
    let mut net = Net([(); ROWS].map(|()| [(); HIDDEN].map(|()| random.f32() - 0.5)));
    net.0.iter_mut().for_each(|row| row[0] = 0.0);
    net.0[ROWS - 1] = [0.0; HIDDEN];
    (net.0[0][0], net.0[ROWS - 1][0]) = (1.5, 1.5);
    net
}

/// Walks from an empty hold to a full one, with a lesson for each step that had a choice.
pub fn walk(
    problem: &Arc<Problem>,
    weights: BeamWeights,
    net: &Net,
    random: &mut fastrand::Rng,
) -> Vec<Lesson> {
    let mut tables = Tables::new(Arc::clone(problem), weights, &mut 0);
    tables.ranker = Some(Arc::new(net.clone()));
    let mut state = State::new(&tables, &tactics(&tables, problem.hold.walls())[0]);
    let (mut selector, mut rollout, mut tally) = (Selector::default(), Rollout::default(), Tally::default());
    let mut lessons = Vec::new();
    selector.last_ranked = Some(Default::default());
    while selector.look(&tables, &mut state, SHORTLIST, &mut 0).is_some() {
        let (choices, (place, features)) =
            (selector.choices.clone(), selector.last_ranked.clone().unwrap_or_default());
        let mut percent = |&choice: &_| {
            rollout.start(&tables, &state, Some(choice), &mut 0);
            loop {
                if let Some(outcome) = rollout.step(&tables, &state, &mut selector, &mut tally) {
                    break (100.0 * outcome.value / problem.hold.free_volume as f64) as f32;
                }
            }
        };
        if choices.len() > 1 {
            let outcomes: Vec<f32> = choices.iter().map(&mut percent).collect();
            let features =
                choices.iter().filter_map(|choice| features.iter().find(|of| of.0 == choice.entry));
            lessons.extend(Lesson::new(place, features.map(|of| of.1), &outcomes));
        }
        let among = if random.f32() < STRAYING { choices.len() } else { 1 };
        if let Some(choice) = choices.get(pick(random, among)) {
            state.apply(&tables, choice, &mut 0);
        }
    }
    lessons
}

/// The blocks of a load that always takes the first of so many choices, in the trained net's order.
#[cfg(test)]
pub fn first_choices(problem: &Arc<Problem>, weights: BeamWeights, wanted: usize) -> Vec<u32> {
    let mut tables = Tables::new(Arc::clone(problem), weights, &mut 0);
    tables.ranker = super::TRAINED[1].clone();
    let mut state = State::new(&tables, &tactics(&tables, problem.hold.walls())[0]);
    let (mut selector, mut entries) = (Selector::default(), Vec::new());
    while selector.look(&tables, &mut state, wanted, &mut 0).is_some() {
        if let Some(choice) = selector.choices.first() {
            state.apply(&tables, choice, &mut 0);
            entries.push(choice.entry);
        }
    }
    entries
}

/// Gradient ascent, with Adam, on the gain of a pick that follows the net's ratings.
pub fn fit(net: &mut Net, lessons: &[Lesson], steps: usize, random: &mut fastrand::Rng) {
    let mut moments = [[(0.0f32, 0.0f32); HIDDEN]; ROWS];
    for step in 1..=steps {
        let mut slope = Net([[0.0; HIDDEN]; ROWS]);
        (0..BATCH).for_each(|_| lessons[pick(random, lessons.len())].add_slope(net, &mut slope));
        let rate = 0.015 * (1.0 - step as f32 / steps as f32) * (step as f32 / 100.0).min(1.0);
        let weights = net.0.as_flattened_mut().iter_mut().zip(slope.0.as_flattened());
        for ((weight, slope), (mean, square)) in weights.zip(moments.as_flattened_mut()) {
            (*mean, *square) = (0.9 * *mean + 0.1 * slope, 0.99 * *square + 0.01 * slope * slope);
            *weight += rate * (*mean / (square.sqrt() + 1e-6) - DECAY * rate * *weight / 0.015);
        }
    }
}

/// The mean gain of the net's picks over the score's.
pub fn gain(net: &Net, lessons: &[Lesson]) -> f32 {
    let of_lesson = |lesson: &Lesson| {
        let best_by = |rate: &dyn Fn(&Features) -> f32| {
            lesson.blocks.iter().max_by(|a, b| rate(&a.0).total_cmp(&rate(&b.0))).map_or(0.0, |block| block.1)
        };
        let start = net.at(&lesson.place);
        best_by(&|features| net.rate(&net.hidden(&start, features))) - best_by(&|features| features[0])
    };
    lessons.iter().map(of_lesson).sum::<f32>() / lessons.len() as f32
}

impl Lesson {
    /// `None` where all the outcomes are the same. Wide spreads are mostly chance, so they are narrowed.
    fn new(
        place: [f32; OF_PLACE],
        features: impl Iterator<Item = Features>,
        outcomes: &[f32],
    ) -> Option<Self> {
        let count = outcomes.len() as f32;
        let mean = outcomes.iter().sum::<f32>() / count;
        let spread = (outcomes.iter().map(|each| (each - mean) * (each - mean)).sum::<f32>() / count).sqrt();
        let gains = outcomes.iter().map(|each| (each - mean) / (spread + 0.05).sqrt());
        (spread > 1e-4).then(|| Self { place, blocks: features.zip(gains).collect() })
    }

    fn add_slope(&self, net: &Net, slope: &mut Net) {
        let start = net.at(&self.place);
        let hidden: Vec<_> = self.blocks.iter().map(|(features, _)| net.hidden(&start, features)).collect();
        let ratings: Vec<f32> = hidden.iter().map(|hidden| net.rate(hidden)).collect();
        let best = ratings.iter().copied().fold(f32::MIN, f32::max);
        let total: f32 = ratings.iter().map(|rating| libm::expf(rating - best)).sum();
        let chance = |block: usize| libm::expf(ratings[block] - best) / total;
        let reward = |block: usize| self.blocks[block].1 - DOUBT * ratings[block];
        let expected: f32 = (0..ratings.len()).map(|block| chance(block) * reward(block)).sum();
        for (block, hidden) in hidden.iter().enumerate() {
            let pull = chance(block) * (reward(block) - expected);
            let is_live = |unit: usize| unit == 0 || hidden[unit] > 0.0;
            let back: [f32; HIDDEN] =
                std::array::from_fn(|unit| if is_live(unit) { pull * net.0[ROWS - 1][unit] } else { 0.0 });
            for (row, input) in slope.0.iter_mut().zip(self.blocks[block].0.iter().chain(&self.place)) {
                row.iter_mut().zip(back).for_each(|(slope, back)| *slope += back * input);
            }
            slope.0[OF_BLOCK + OF_PLACE]
                .iter_mut()
                .zip(hidden)
                .for_each(|(slope, unit)| *slope += pull * unit);
        }
    }
}

#[test]
fn it_learns_a_preference_that_turns_on_the_place() {
    let random = &mut fastrand::Rng::with_seed(1);
    let lesson = |random: &mut fastrand::Rng| {
        let (mut place, is_high) = ([0.0; OF_PLACE], random.bool());
        (place[0], place[1]) = (1.0, f32::from(is_high));
        let features = [(); 3].map(|()| [(); OF_BLOCK].map(|()| random.f32()));
        Lesson::new(place, features.into_iter(), &features.map(|of| if is_high { of[5] } else { -of[5] }))
    };
    let lessons: Vec<Lesson> = (0..2000).filter_map(|_| lesson(random)).collect();
    let (mut net, (unseen, seen)) = (untrained(random), lessons.split_at(400));
    assert_eq!(gain(&net, unseen), 0.0);
    fit(&mut net, seen, 250, random);
    assert!(gain(&net, unseen) > 0.3, "{}", gain(&net, unseen));
}
