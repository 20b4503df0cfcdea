//! Trains the beam search's ranker on drawn orders. `docs/tuning.md` has the command.

use std::sync::Arc;

use crate::hold::{Preparation, Problem};
use crate::instance::{Aim, Booking, Unit};
use crate::profile::Profile;
use crate::rules::Rulebook;
use crate::solver::beam::Beam;
use crate::solver::beam::ranker::training::{fit, gain, untrained, walk};
use crate::work::MILLISECOND;
use loadwright_model::{Constraints, Defaults, Item, Request, Vehicle};

const ROUNDS: usize = 3;
const ORDERS_IN_A_ROUND: usize = 1000;

/// The text of a net for requests with the default rules, or without. `report` is told how each round went.
pub fn train_ranker(defaults: Defaults, mut report: impl FnMut(String)) -> String {
    let random = &mut fastrand::Rng::with_seed(19);
    let (mut net, mut lessons) = (untrained(random), Vec::new());
    for round in 1..=ROUNDS {
        let known = lessons.len();
        for _ in 0..ORDERS_IN_A_ROUND {
            let problem = problem(drawn_order(defaults, random));
            lessons.extend(walk(&problem, Profile::default().beam_weights(&problem), &net, random));
        }
        let unseen = gain(&net, &lessons[known..]);
        fit(&mut net, &lessons, 3000, random);
        let (all, seen) = (lessons.len(), gain(&net, &lessons));
        report(format!("round {round}: {all} lessons; gain {unseen} on its new ones, then {seen}"));
    }
    net.to_string()
}

/// About one container of boxes that may lie on their sides; or of upright crates and cartons that may overhang.
fn drawn_order(defaults: Defaults, random: &mut fastrand::Rng) -> Request {
    let hold = [random.u32(4500..6500), random.u32(2200..2500), random.u32(2100..2700)];
    let vehicle = Vehicle { count: Some(1), ..Vehicle::new("hold", hold) };
    let (is_freight, stops) = (random.u8(..5) < 2, random.u32(2..=9));
    let mut room = vehicle.volume() as f64 * (0.8 + 0.4 * random.f64());
    let min_support_percent = if is_freight { random.u32(70..=90) } else { 100 };
    let constraints = Constraints { min_support_percent, defaults, ..Constraints::default() };
    let mut request = Request { vehicles: vec![vehicle], constraints, ..Request::default() };
    let ranges = |is_carton: bool| match (is_freight, is_carton) {
        (false, _) => [400..1200, 250..1000, 200..800],
        (true, false) => [700..1400, 450..1100, 400..1300],
        (true, true) => [300..700, 200..500, 100..500],
    };
    let draw = |_| {
        let size = ranges(random.u8(..3) == 0).map(|range| random.u32(range));
        let vertical_sides = [random.bool(), random.u8(..4) > 0, true].map(|may| may && !is_freight);
        let item =
            Item { vertical_sides: [vertical_sides[0], vertical_sides[1], true], ..Item::new("", size, 1) };
        // Only the default rules read weights. These are 50 to 300 kg a cubic metre.
        let weigh = || (item.volume() * random.u64(50..300) / 1_000_000) as u32;
        Item { weight_g: (is_freight && defaults.are_on()).then(weigh), ..item }
    };
    let types: Vec<Item> = (0..if is_freight { 40 } else { 3 << (hold[0] % 5) }).map(draw).collect();
    while room > 0.0 {
        let quantity = if is_freight { 1 + random.u32(..3) * random.u32(..3) } else { 1 };
        let item =
            Item { quantity, stop: random.u32(1..=stops), ..types[random.usize(..types.len())].clone() };
        room -= item.volume() as f64 * f64::from(quantity);
        request.items.push(item);
    }
    request
}

fn problem(request: Request) -> Arc<Problem> {
    let rulebook = Rulebook::new(Arc::new(request), &[]);
    let booking = Booking::of_all(&rulebook.order, Unit { vehicle: 0, aboard: None }, Aim::Volume);
    let problem = Problem::new(&rulebook, &booking);
    let recipe = Beam::recipe(&Profile::default().beam_weights(&problem), 30 * MILLISECOND);
    let mut preparation = Preparation::new(problem, recipe);
    while preparation.step(&mut 0) {}
    Arc::new(preparation.finish())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::beam::ranker::training::first_choices;

    #[test]
    fn a_wide_branching_starts_with_the_block_that_a_rollout_takes() {
        let random = &mut fastrand::Rng::with_seed(1);
        for _ in 0..5 {
            let problem = problem(drawn_order(Defaults::On, random));
            let load = |wanted| first_choices(&problem, Profile::default().beam_weights(&problem), wanted);
            assert!(load(1).len() > 5);
            assert_eq!(load(20), load(1));
        }
    }
}
