//! What makes one set of weights better than another.

use std::cmp::Ordering;

use crate::engine::PlanRank;
use crate::model::{Plan, Reason, Request, X};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Score {
    /// The densest loads
    Fill,
    /// The most cargo, then the lowest cost
    Cost,
    /// The most cargo, then the fewest vehicles
    Vehicles,
}

impl Score {
    pub fn name(self) -> &'static str {
        match self {
            Self::Fill => "fill",
            Self::Cost => "cost",
            Self::Vehicles => "vehicles",
        }
    }
}

/// How good the plans for some requests are, under one score.
#[derive(Clone)]
pub struct Merit {
    pub requests: usize,
    /// The mean of what the score is named for.
    pub figure: f64,
    rank: PlanRank,
    /// Whole vehicles are saved too seldom to learn from, so this decides between equal ranks.
    fill: f64,
}

impl Merit {
    pub fn of(score: Score, request: &Request, plan: &Plan) -> Self {
        let fill = fill(request, plan);
        let (figure, mut rank) = match score {
            Score::Fill => (fill, PlanRank::default()),
            Score::Cost => (plan.summary.cost, PlanRank::of(request, plan)),
            Score::Vehicles => {
                let mut at_one_price = request.clone();
                at_one_price.vehicles.iter_mut().for_each(|vehicle| vehicle.cost = 1.0);
                (plan.summary.vehicles.into(), PlanRank::of(&at_one_price, plan))
            }
        };
        // Requests are added up, and each has its own scale.
        let mm3_per_unit = request.scale().mm_per_unit().powi(3);
        rank.cargo.iter_mut().for_each(|volume| *volume = (*volume as f64 * mm3_per_unit) as u128);
        Self { requests: 1, figure, rank, fill }
    }

    /// Of several requests, from that of each.
    pub fn of_all(each: &[Self]) -> Self {
        let mean = |of: fn(&Self) -> f64| each.iter().map(of).sum::<f64>() / each.len() as f64;
        let rank = each.iter().map(|merit| merit.rank.clone()).sum();
        Self {
            requests: each.len(),
            figure: mean(|merit| merit.figure),
            rank,
            fill: mean(|merit| merit.fill),
        }
    }

    /// Greater is better.
    pub fn compare(&self, other: &Self) -> Ordering {
        self.rank.cmp_hard(&other.rank).then(self.fill.total_cmp(&other.fill))
    }
}

/// The cargo's volume as a percentage of the room that it takes. Where all cargo is placed, the floor left free
/// in the emptiest vehicle is not taken, so a plan gains before it saves a whole vehicle.
fn fill(request: &Request, plan: &Plan) -> f64 {
    let (mut room, mut spare) = (0.0, 0f64);
    for planned in &plan.loads {
        let hold = &request.vehicles[planned.load.vehicle];
        let free = 1.0 - f64::from(planned.figures.floor_length) / f64::from(hold.size[X]);
        room += hold.volume() as f64;
        spare = spare.max(free * hold.volume() as f64);
    }
    let never_goes =
        |reason| matches!(reason, Reason::TooLarge | Reason::TooHeavy | Reason::Door | Reason::NoVehicle);
    if plan.unplaced.iter().all(|left| never_goes(left.reason)) {
        room -= spare;
    }
    100.0 * plan.summary.volume as f64 / room.max(1.0)
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::model::{Item, Options, Vehicle};
    use crate::planner;

    fn fill_of(cubes: u32, vehicles: u32) -> f64 {
        let request = Arc::new(Request {
            items: vec![Item::new("cube", [1000; 3], cubes), Item::new("mast", [9000, 10, 10], 1)],
            vehicles: vec![Vehicle { count: Some(vehicles), ..Vehicle::new("van", [5000, 1000, 1250]) }],
            options: Options { effort: Some(5), ..Options::default() },
            ..Request::default()
        });
        fill(&request, &planner::solve(Arc::clone(&request), None, None).ok().unwrap())
    }

    #[test]
    fn a_part_load_counts_as_far_as_it_reaches() {
        for (cubes, vehicles) in [(2, 1), (7, 2), (7, 1)] {
            assert!((fill_of(cubes, vehicles) - 80.0).abs() < 1e-9);
        }
    }

    /// Of two cubes in these vehicles, each given as its length in cubes, its cost and its count.
    fn merit(score: Score, (cubes, cost, count): (u32, f64, u32)) -> Merit {
        let request = Arc::new(Request {
            items: vec![Item::new("cube", [1000; 3], 2)],
            vehicles: vec![Vehicle {
                cost,
                count: Some(count),
                ..Vehicle::new("van", [1000 * cubes, 1000, 1100])
            }],
            options: Options { effort: Some(1), ..Options::default() },
            ..Request::default()
        });
        Merit::of(score, &request, &planner::solve(Arc::clone(&request), None, None).ok().unwrap())
    }

    #[test]
    fn each_score_prefers_its_own_plan_but_never_one_that_leaves_cargo() {
        let (two_vans, lorry, one_van) = ((1, 2.0, 2), (2, 5.0, 1), (1, 2.0, 1));
        for (score, best_first, figures) in [
            (Score::Cost, [two_vans, lorry, one_van], [4.0, 5.0, 2.0]),
            (Score::Vehicles, [lorry, two_vans, one_van], [1.0, 2.0, 1.0]),
        ] {
            let merits = best_first.map(|fleet| merit(score, fleet));
            assert!(merits.is_sorted_by(|a, b| a.compare(b).is_gt()), "{}", score.name());
            assert_eq!(merits.map(|merit| merit.figure), figures);
        }
    }
}
