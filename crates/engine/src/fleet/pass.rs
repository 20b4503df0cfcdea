//! Loads what is left of a plan's cargo: first into given units, then into as many more vehicles as it needs.

use std::sync::Arc;

use super::cover::MOST_KINDS;
use super::dispatch::Breadth;
use super::incumbent::Incumbent;
use super::plan::Plan;
use super::turn::Turn;
use crate::fill::{Budget, Purpose, Subproblem};
use crate::geometry::{Grid, Region};
use crate::hold::Layout;
use crate::instance::{Booking, Unit, size_of};
use crate::work::MILLISECOND;
use loadwright_model::{X, Y};

/// How many vehicle types are tried for each new load, once one of them has taken something.
const MOST_TRIALS: usize = 4;
/// Where none takes anything in less work than this, each gets this much before the cargo is left behind.
const SECOND_LOOK: u64 = MILLISECOND;

pub struct Pass {
    pub plan: Plan,
    /// Last first, each with the steps that it keeps.
    units: Vec<(Unit, Vec<Grid>)>,
    pub budget: Budget,
    /// Scales each kind's worth; empty leaves it as it is.
    pub pressure: Vec<f64>,
    /// Priorities count where some cargo may stay behind.
    pub by_priority: bool,
    pub may_open: bool,
    /// Whether a new load is used again for as long as the cargo lasts.
    pub repeats: bool,
    /// Whether its plan is offered as it grows, and whether it ends once no plan could load more.
    pub is_shown: bool,
    pub is_sweep: bool,
}

impl Pass {
    pub fn new(plan: Plan, budget: Budget) -> Self {
        Self {
            plan,
            units: Vec::new(),
            budget,
            pressure: Vec::new(),
            by_priority: false,
            may_open: false,
            repeats: false,
            is_shown: true,
            is_sweep: false,
        }
    }

    /// Units that are added later are filled sooner.
    pub fn add_unit(&mut self, unit: Unit) {
        self.units.push((unit, Vec::new()));
    }

    /// Unloads one of the plan's vehicles, in order to fill it again.
    pub fn reopen(&mut self, index: usize) {
        let unit = self.plan.remove(index).unit;
        self.add_unit(unit);
    }

    /// The same for a stretch of its length, drawn by chance, and whatever lies over that cargo.
    pub fn reopen_part(&mut self, incumbent: &mut Incumbent, index: usize) {
        // Part of a bundle cannot stay, nor can part of a route.
        if !incumbent.order.bundles.is_empty() || incumbent.order.has_pickups {
            return self.reopen(index);
        }
        let load = self.plan.remove(index);
        let [length, _, height] = incumbent.vehicles()[load.unit.vehicle].size.map(f64::from);
        let mut draw =
            |from: f64, to: f64, of: f64| ((from + (to - from) * incumbent.random.f64()) * of) as i32;
        let (from, floor) = (draw(-0.1, 1.0, length), draw(-0.8, 0.6, height));
        let to = if draw(0.0, 1.0, 2.0) == 0 { i32::MAX } else { from + draw(0.1, 0.4, length) };
        let mut cleared = vec![Region { lo: [from, 0, floor], hi: [to, i32::MAX, i32::MAX] }];
        let mut stays = |grid: &Grid| {
            let region = grid.region();
            let goes = cleared.iter().any(|cleared| cleared.overlaps(&region));
            cleared.extend(goes.then_some(Region { hi: [region.hi[X], region.hi[Y], i32::MAX], ..region }));
            !goes
        };
        self.units.push((load.unit, load.steps.iter().map(|step| step.grid).filter(&mut stays).collect()));
    }

    /// `None` where it runs late.
    pub async fn run(mut self, turn: &mut Turn<'_>) -> Option<Plan> {
        while let Some((unit, kept)) = self.units.pop() {
            if unit.aboard.is_some() || self.plan.waiting().next().is_some() {
                turn.goes_on().await.then_some(())?;
                let load = self.fill(turn, unit, kept, Purpose::Cargo).await;
                let load = load.or_else(|| Some(turn.incumbent.as_it_came(unit.aboard?)));
                self.add(turn, load.as_slice());
            }
        }
        while self.may_open {
            let mut load = self.new_load(turn, Purpose::Cargo).await?;
            if load.is_none() && matches!(self.budget, Budget::Work(..SECOND_LOOK)) {
                load = self.new_load(turn, Purpose::SecondLook).await?;
            }
            let Some(load) = load else { break };
            let copies =
                self.plan.copies_left(&load).min(turn.incumbent.spare(&self.plan)[load.unit.vehicle]);
            self.add(turn, &vec![load; if self.repeats { copies as usize } else { 1 }]);
        }
        Some(self.plan)
    }

    /// The best of a few types of vehicle, where any takes something. `None` where it runs late.
    async fn new_load(&mut self, turn: &mut Turn<'_>, purpose: Purpose) -> Option<Option<Arc<Layout>>> {
        let mut leader: Option<Arc<Layout>> = None;
        for (tried, vehicle) in (1..).zip(self.likely_vehicles(turn.incumbent).into_iter().rev()) {
            turn.goes_on().await.then_some(())?;
            let load = self.fill(turn, Unit { vehicle, aboard: None }, Vec::new(), purpose.clone()).await;
            let standing =
                |load: &Option<Arc<Layout>>| load.as_ref().map(|it| self.standing(turn.incumbent, it));
            if standing(&load) > standing(&leader) {
                leader = load;
            }
            if leader
                .as_ref()
                .is_some_and(|leader| tried >= MOST_TRIALS || self.takes_all(turn.incumbent, leader))
            {
                break;
            }
        }
        Some(leader)
    }

    async fn fill(
        &mut self,
        turn: &mut Turn<'_>,
        unit: Unit,
        kept: Vec<Grid>,
        purpose: Purpose,
    ) -> Option<Arc<Layout>> {
        let posed = self.pose(turn.incumbent, unit, kept);
        let budget =
            if matches!(purpose, Purpose::SecondLook) { Budget::Work(SECOND_LOOK) } else { self.budget };
        let preview = |turn: &mut Turn, load: &Arc<Layout>| {
            self.show(turn, Some(load));
            !self.is_sweep || turn.incumbent.may_load_more()
        };
        let load = turn.fill(Subproblem { purpose, budget, ..posed }, preview).await?;
        if turn.incumbent.order.kinds.len() <= MOST_KINDS {
            turn.incumbent.pool.add(&load);
        }
        Some(load)
    }

    fn pose(&mut self, incumbent: &mut Incumbent, unit: Unit, kept: Vec<Grid>) -> Subproblem {
        let seed = incumbent.random.u64(..);
        let kind = |grid: &Grid| incumbent.order.poses[grid.pose as usize].kind as usize;
        kept.iter().for_each(|grid| self.plan.left[kind(grid)] -= grid.pieces());
        let breadth =
            if matches!(self.budget, Budget::Work(0)) { Breadth::Narrow } else { Breadth::Wide(seed) };
        let offers =
            incumbent.dispatch.offers(&incumbent.rulebook, &self.plan, unit, &self.pressure, breadth);
        kept.iter().for_each(|grid| self.plan.left[kind(grid)] += grid.pieces());
        let booking = Booking {
            kept,
            by_priority: self.by_priority,
            ..Booking::new(unit, offers, incumbent.dispatch.aim)
        };
        incumbent.subproblem(booking, self.budget, seed)
    }

    fn add(&mut self, turn: &mut Turn, loads: &[Arc<Layout>]) {
        loads.iter().for_each(|load| self.plan.add(Arc::clone(load)));
        if !turn.incumbent.is_whole {
            self.show(turn, None);
        }
    }

    /// Offers the plan so far, with the load of a fill under way, and with the vehicles yet to be filled as they came.
    fn show(&self, turn: &mut Turn, load: Option<&Arc<Layout>>) {
        // That costs as much as it has loads, so a pass over hundreds of vehicles is shown as it grows by a share.
        let shown = turn.incumbent.best.loads.len();
        if self.is_shown && (shown < 200 || self.plan.loads.len() >= shown + shown / 20) {
            let mut plan = self.plan.clone();
            plan.loads.extend(
                self.units.iter().filter_map(|(unit, _)| Some(turn.incumbent.as_it_came(unit.aboard?))),
            );
            load.into_iter().for_each(|load| plan.add(Arc::clone(load)));
            turn.offer(&plan);
        }
    }

    /// Last first: the cheapest types that might take all that is left, then those with most room for their cost.
    fn likely_vehicles(&self, incumbent: &Incumbent) -> Vec<usize> {
        let waiting = self.plan.waiting().filter(|&(kind, _)| incumbent.dispatch.can_go[kind]);
        let [volume, weight] = size_of(waiting.map(|(kind, count)| (&incumbent.order.kinds[kind], count)));
        let spare = incumbent.spare(&self.plan);
        let mut types: Vec<usize> =
            (0..spare.len()).filter(|&vehicle| spare[vehicle] > 0 && volume > 0.0).collect();
        let turn = |vehicle: usize| {
            let ([room, payload], cost) =
                (incumbent.dispatch.capacity[vehicle], incumbent.vehicles()[vehicle].cost);
            let share = (room / volume).min(payload / weight);
            if share >= 1.0 { (1, -cost, -room) } else { (0, -cost / share, share) }
        };
        types.sort_by(|&a, &b| turn(a).partial_cmp(&turn(b)).unwrap_or(a.cmp(&b)));
        types
    }

    fn takes_all(&self, incumbent: &Incumbent, load: &Layout) -> bool {
        let waiting = self.plan.waiting().filter(|&(kind, _)| incumbent.dispatch.can_go[kind]);
        waiting.eq(load.cargo.iter().map(|&(kind, count)| (kind as usize, count)))
    }

    /// A load that ends the pass comes first; otherwise the one that carries most for its cost.
    fn standing(&self, incumbent: &Incumbent, load: &Layout) -> (bool, f64, f64) {
        let worth = |&(kind, count): &(u32, u32)| {
            let pressure = self.pressure.get(kind as usize).unwrap_or(&1.0);
            incumbent.dispatch.worth(&incumbent.order.kinds[kind as usize]) * pressure * f64::from(count)
        };
        let worth: f64 = load.cargo.iter().map(worth).sum();
        (self.takes_all(incumbent, load), worth / incumbent.vehicles()[load.unit.vehicle].cost, worth)
    }
}
