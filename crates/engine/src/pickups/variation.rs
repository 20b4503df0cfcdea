//! What to change in the best tour, for the sake of cargo that it leaves behind.

use fastrand::Rng;

use super::attempt::Loading;
use super::route::Route;
use super::stage::Style;
use crate::maths::pick;

const MOST_LANES: u32 = 5;
const MOST_WALLS: u32 = 8;
/// The chance that earlier cargo gives way, and the same where some of it is worth much less.
const GIVE_WAY: [f64; 2] = [0.2, 0.8];

/// The start of another attempt. `None` where the tour leaves nothing.
pub fn of(route: &Route, leader: &Loading, random: &mut Rng) -> Option<(Loading, Style)> {
    let missing = |lot: usize| f64::from(route.lots[lot].count - leader.loaded[lot]);
    let short = (0..route.lots.len()).filter(|&lot| missing(lot) > 0.0);
    let drawn = short.map(|lot| (lot, route.lots[lot].value * missing(lot) * libm::pow(random.f64(), 4.0)));
    let (wanted, _) = drawn.max_by(|a, b| a.1.total_cmp(&b.1))?;

    let (mut tour, frees_all) = (leader.clone(), random.u8(..4) == 0);
    let bundle = route.lots[wanted].bundle;
    for lot in (0..route.lots.len())
        .filter(|&lot| lot == wanted || bundle.is_some() && route.lots[lot].bundle == bundle)
    {
        // What has given way before comes back a little at a time.
        let (allowed, count) = (tour.allowed[lot], route.lots[lot].count);
        tour.allowed[lot] =
            if bundle.is_none() && allowed < count { random.u32(allowed + 1..=count) } else { count };
        tour.rewind_to(lot);
    }
    let pickup = route.rides[wanted].pickup;
    let is_in_hold = |&lot: &usize| {
        leader.loaded[lot] > 0 && route.rides[lot].pickup < pickup && route.rides[lot].leaves(pickup)
    };
    let in_hold: Vec<usize> = (0..wanted).filter(is_in_hold).collect();
    let density = |lot: usize| route.lots[lot].value / route.kind(lot).volume as f64;
    let outranks = in_hold.iter().any(|&lot| density(wanted) > 2.0 * density(lot));
    if random.f64() < GIVE_WAY[usize::from(outranks)] {
        // What has to get out past the wanted cargo takes more room than its own.
        let cost = |lot: usize| {
            density(lot) * if route.rides[lot].stop < route.rides[wanted].stop { 0.5 } else { 1.0 }
        };
        let mut givers: Vec<(f64, usize)> =
            in_hold.iter().map(|&lot| (cost(lot) * (1.0 + random.f64()), lot)).collect();
        givers.sort_by(|a, b| a.0.total_cmp(&b.0));
        let kind = route.kind(wanted);
        let mut wanting = [kind.volume, kind.weight].map(|each| each as f64 * missing(wanted));
        let (measure, times) = (usize::from(kind.weight > 0 && random.bool()), 0.3 / (0.03 + random.f64()));
        wanting[measure] *= if random.u8(..3) == 0 { 1.0 } else { times };
        for (_, lot) in givers {
            let each = [route.kind(lot).volume, route.kind(lot).weight][measure].max(1) as f64;
            let given = ((wanting[measure] / each).ceil() as u32).min(leader.loaded[lot]);
            if given > 0 {
                tour.allowed[lot] = leader.loaded[lot] - given;
                tour.rewind_to(lot);
                wanting[measure] -= each * f64::from(given);
            }
        }
    } else {
        if !in_hold.is_empty() && random.u8(..4) > 0 {
            tour.rewind_to(in_hold[pick(random, in_hold.len())]);
        }
        if frees_all {
            tour.allowed = Loading::start(route).allowed;
        }
    }
    let lanes = if route.needs_lanes && random.u8(..4) > 0 { random.u32(2..=MOST_LANES) } else { 0 };
    Some((
        tour,
        Style {
            keeps_to_lanes: random.u8(..4) == 0,
            walls: if random.u8(..4) > 0 { random.u32(3..=MOST_WALLS) } else { 0 },
            noise: random.f64() * random.f64(),
            ..Style::in_lanes(lanes, random)
        },
    ))
}
