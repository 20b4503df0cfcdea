//! Keeps each stop's cargo in one vehicle: the plan's own fleet is searched again, with every stop as a group.
//! Stops that have to be split are taken in turn, so that few vehicles call at each.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::partition::partition;
use crate::context::Context;
use crate::fleet::{Fleet, Incumbent};
use crate::instance::Order;
use crate::rules::Rulebook;
use crate::work::MILLISECOND;
use loadwright_model::{Request, STAYS_ABOARD};

/// The most work for each load of the plan, in each round.
const WORK_PER_LOAD: u64 = 40 * MILLISECOND;
/// The work that is kept for each load of a plan whose stops are scattered.
const KEPT_PER_LOAD: u64 = 5 * MILLISECOND;
/// Of making a rulebook.
const WORK_PER_ITEM: u64 = 2000;
/// After each round, the stops that were left behind may be split again.
const ROUNDS: u32 = 4;
/// Where the stops are taken in turn, only those stay whole that take up to this share of a load.
const SMALL_STOP: f64 = 0.25;

/// The work that is worth taking from the fleet search.
pub fn work_wanted(plan: &Incumbent) -> u64 {
    let is_worth_it = is_free_to_change(plan) && is_scattered(plan);
    if is_worth_it { KEPT_PER_LOAD * plan.best.loads.len() as u64 } else { 0 }
}

/// Shows a plan with all the same cargo and fewer calls at the stops, if one is found by `ends`.
pub async fn regroup(cx: &mut Context, plan: &Incumbent, ends: f64) {
    let (order, split) = (&plan.order, split_stops(plan));
    let reading = WORK_PER_ITEM * order.request.items.len() as u64;
    if split.is_empty() || !is_free_to_change(plan) || cx.clock.work_until(ends) < 10 * reading {
        return;
    }
    let request = with_only_its_vehicles(plan);
    let (mut whole, are_all_whole) = stops_that_fit(&request, order);
    let may_go_by_route = is_scattered(plan) && !order.has_pickups;
    let mut goes_by_route = may_go_by_route && !are_all_whole;
    if goes_by_route {
        keep_small(plan, &mut whole);
    } else if !split.keys().any(|stop| whole.contains(stop)) {
        return;
    }
    *cx.work() += 2 * reading;
    // In the first round, the stops that should ride together are one group.
    let mut shares =
        if order.has_pickups || goes_by_route { None } else { partition(plan, &whole, cx.work()) };
    for rounds_left in (0..ROUNDS).rev() {
        let is_shared_out = shares.is_some();
        let groups = shares.take().unwrap_or_else(|| each_alone(&whole));
        let rulebook = Rulebook::new(Arc::new(request.with_whole_stops(&groups)), &[]);
        let mut fleet = Fleet::new(Incumbent::new(Arc::new(rulebook), plan.shipment.clone()));
        (fleet.incumbent.is_shown, fleet.incumbent.dispatch.goes_by_route) = (false, goes_by_route);
        let (now, wanted) =
            (cx.clock.progress(), cx.clock.share_of(plan.best.loads.len() as u64 * WORK_PER_LOAD));
        let round_ends = now + wanted.min((ends - now) * if rounds_left > 0 { 0.5 } else { 1.0 });
        if !fleet.first_pass(cx, ends).await {
            return;
        }
        let takes_all = |fleet: &Fleet| fleet.incumbent.rank.cargo == plan.rank.cargo;
        while !takes_all(&fleet) && fleet.end().is_none() && fleet.make_move(cx, &|_, _| round_ends).await {}
        if takes_all(&fleet) {
            if extra_calls(&fleet.incumbent) < split.values().sum() {
                cx.board.show(cx.board.plan.with_loads_of(fleet.incumbent.draft()));
            }
            return;
        }
        let found = &fleet.incumbent;
        if !is_shared_out {
            found.best.waiting().for_each(|(kind, _)| _ = whole.remove(&found.order.kinds[kind].stop));
        }
        if rounds_left == 1 && may_go_by_route {
            (whole, goes_by_route) = (BTreeSet::new(), true);
        }
    }
}

fn with_only_its_vehicles(plan: &Incumbent) -> Request {
    let mut request = Request::clone(&plan.order.request);
    let used = plan.best.vehicles(request.vehicles.len());
    request.vehicles.iter_mut().zip(used).for_each(|(vehicle, used)| vehicle.count = Some(used));
    request
}

/// Those that nothing plainly keeps out of one of the request's vehicles, and whether that is all of them.
fn stops_that_fit(request: &Request, order: &Order) -> (BTreeSet<u32>, bool) {
    let all: BTreeSet<u32> =
        order.kinds.iter().map(|kind| kind.stop).filter(|&stop| stop != STAYS_ABOARD).collect();
    let trial = Rulebook::new(Arc::new(request.with_whole_stops(&each_alone(&all))), &[]);
    let in_use = || (0..request.vehicles.len()).filter(|&vehicle| request.vehicles[vehicle].count != Some(0));
    let bundles = (0..trial.order.bundles.len() as u32)
        .filter(|&it| in_use().any(|vehicle| trial.takes_bundle(it, vehicle)));
    let fitting: BTreeSet<u32> =
        bundles.filter_map(|bundle| Some(trial.order.kinds_in(bundle).next()?.stop)).collect();
    let is_all = fitting.len() == all.len();
    (fitting, is_all)
}

fn each_alone(stops: &BTreeSet<u32>) -> BTreeMap<u32, usize> {
    stops.iter().copied().zip(0..).collect()
}

fn keep_small(plan: &Incumbent, stops: &mut BTreeSet<u32>) {
    let most = SMALL_STOP * plan.best.loads.iter().map(|load| load.volume).max().unwrap_or(0) as f64;
    let mut volumes = BTreeMap::<u32, f64>::new();
    for kind in &plan.order.kinds {
        *volumes.entry(kind.stop).or_default() += kind.volume as f64 * f64::from(kind.count);
    }
    stops.retain(|stop| volumes[stop] <= most);
}

fn is_free_to_change(plan: &Incumbent) -> bool {
    let order = &plan.order;
    order.aboard.is_empty() && order.bundles.is_empty() && order.kits.is_empty() && !plan.has_cargo_left()
}

/// Vehicles that take the stops in turn share at most one with the next.
fn is_scattered(plan: &Incumbent) -> bool {
    extra_calls(plan) >= plan.best.loads.len().max(1)
}

fn extra_calls(plan: &Incumbent) -> usize {
    split_stops(plan).values().sum()
}

/// Each with the number of loads that have cargo for it, less one.
fn split_stops(plan: &Incumbent) -> BTreeMap<u32, usize> {
    let mut seen = BTreeMap::<u32, (usize, usize)>::new();
    for (index, load) in plan.best.loads.iter().enumerate() {
        for stop in load.cargo.iter().map(|&(kind, _)| plan.order.kinds[kind as usize].stop) {
            let (latest, extra) = seen.entry(stop).or_insert((index, 0));
            *extra += usize::from(std::mem::replace(latest, index) != index);
        }
    }
    let extras = seen.into_iter().map(|(stop, (_, extra))| (stop, extra));
    extras.filter(|&(stop, extra)| stop != STAYS_ABOARD && extra > 0).collect()
}
