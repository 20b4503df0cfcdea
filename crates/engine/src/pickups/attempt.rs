//! One go at a route, stage after stage.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::route::Route;
use super::stage::{Stage, Style};
use crate::hold::Layout;
use crate::instance::stage_end;
use crate::objective::{LoadRank, Worth};
use crate::solver::{Job, Tally};
use crate::work::MILLISECOND;
use loadwright_model::{PartsHeld, Placement};

/// The driver hears of an attempt's work at least this often, after its first.
const BETWEEN_PAUSES: u64 = 4 * MILLISECOND;

/// A vehicle's cargo for the first stages of its route, or for all of them. It meets every rule on every leg.
#[derive(Clone)]
pub struct Loading {
    /// In loading order, from those that the request has aboard.
    pub pieces: Vec<Placement>,
    /// Where each stage starts: its first lot and its first piece.
    pub stages: Vec<(usize, usize)>,
    /// The lots before this one have had their stage.
    next_lot: usize,
    /// For each lot, the pieces that are loaded, and the most that may be.
    pub loaded: Vec<u32>,
    pub allowed: Vec<u32>,
    pub value: f64,
}

impl Loading {
    pub fn start(route: &Route) -> Self {
        let (loaded, allowed) = (vec![0; route.lots.len()], route.lots.iter().map(|lot| lot.count).collect());
        Self { pieces: route.aboard().to_vec(), stages: Vec::new(), next_lot: 0, loaded, allowed, value: 0.0 }
    }

    /// Takes off the stage of this lot, and all after it.
    pub fn rewind_to(&mut self, lot: usize) {
        let stage = self.stages.partition_point(|&(first, _)| first <= lot).saturating_sub(1);
        if let Some(&(first_lot, first_piece)) = self.stages.get(stage).filter(|_| lot < self.next_lot) {
            self.stages.truncate(stage);
            self.pieces.truncate(first_piece);
            self.loaded[first_lot..].fill(0);
            self.next_lot = first_lot;
        }
    }

    /// Gives up the emptier half of the bundles that are loaded in part, and says whether there were any.
    fn drop_broken_bundles(&mut self, route: &Route) -> bool {
        let mut bundles = BTreeMap::<u32, [f64; 2]>::new();
        for (lot, &loaded) in route.lots.iter().zip(&self.loaded) {
            if let Some(bundle) = lot.bundle {
                let [aboard, all] = bundles.entry(bundle).or_default();
                (*aboard, *all) = (*aboard + f64::from(loaded), *all + f64::from(lot.count));
            }
        }
        let shares = bundles.into_iter().map(|(bundle, [aboard, all])| (aboard / all, bundle));
        let mut broken: Vec<(f64, u32)> = shares.filter(|&(share, _)| share > 0.0 && share < 1.0).collect();
        broken.sort_by(|a, b| a.0.total_cmp(&b.0));
        broken.truncate(broken.len().div_ceil(2));
        for lot in (0..route.lots.len()).rev() {
            if broken.iter().any(|&(_, bundle)| route.lots[lot].bundle == Some(bundle)) {
                self.allowed[lot] = 0;
                self.rewind_to(lot);
            }
        }
        !broken.is_empty()
    }

    /// Allows fewer of each kit that is not whole, and says whether there were any.
    fn ration_broken_kits(&mut self, route: &Route) -> bool {
        let (request, lots) = (&*route.order.request, 0..route.lots.len());
        let item = |lot: usize| route.order.item_of(route.kind(lot));
        let kits: BTreeSet<usize> =
            lots.clone().filter(|&lot| self.loaded[lot] > 0).flat_map(|lot| item(lot).kits()).collect();
        let held =
            |kit, pieces: &[Placement]| PartsHeld::new(request, kit, pieces.iter().map(|it| (it.item, 1)));
        let mut first_cut = usize::MAX;
        for kit in kits {
            let (all, mut allowed) = (held(kit, &self.pieces), held(kit, route.aboard()));
            if !all.is_broken() {
                continue;
            }
            let own = lots.clone().filter(|&lot| item(lot).kits().any(|own| own == kit));
            let rations: Vec<_> =
                own.map(|lot| (lot, allowed.add_up_to(all.usual(), item(lot), self.allowed[lot]))).collect();
            let is_less = rations.iter().any(|&(lot, ration)| ration < self.allowed[lot]);
            for (lot, ration) in rations {
                (self.allowed[lot], first_cut) = (if is_less { ration } else { 0 }, first_cut.min(lot));
            }
        }
        self.rewind_to(first_cut);
        first_cut < usize::MAX
    }
}

pub struct Attempt {
    route: Arc<Route>,
    pub tour: Loading,
    style: Style,
    stage: Option<Stage>,
    /// The work that its fills may still take, beyond a quick pass each.
    budget: u64,
    /// The work until it hands itself back unfinished.
    until_pause: u64,
    is_over: bool,
    /// Whether each fill tried everything.
    pub is_exhausted: bool,
}

impl Attempt {
    pub fn new(route: &Arc<Route>, tour: Loading, style: Style, budget: u64) -> Self {
        let route = Arc::clone(route);
        Self {
            route,
            tour,
            style,
            stage: None,
            budget,
            until_pause: u64::MAX,
            is_over: false,
            is_exhausted: true,
        }
    }

    /// Goes on, to end well within this much work.
    pub fn resume(&mut self, work_left: u64) {
        (self.budget, self.until_pause) = (self.budget.min(work_left / 10 * 9), BETWEEN_PAUSES);
        self.stage.iter_mut().for_each(|stage| stage.hurry(self.budget));
    }

    pub fn is_over(&self) -> bool {
        self.is_over
    }

    fn start_stage(&mut self, work: &mut u64) {
        let (route, tour) = (&*self.route, &mut self.tour);
        let waiting: Vec<usize> =
            (tour.next_lot..route.lots.len()).filter(|&lot| tour.allowed[lot] > 0).collect();
        let rides: Vec<_> = waiting.iter().map(|&lot| route.rides[lot]).collect();
        let Some(first) = rides.first() else {
            tour.stages.push((tour.next_lot, tour.pieces.len()));
            tour.next_lot = route.lots.len();
            return;
        };
        let earlier = tour.pieces.iter().map(|piece| route.order.request.items[piece.item as usize].ride());
        let lots = &waiting[..stage_end(earlier.filter(|ride| ride.leaves(first.pickup)), &rides)];
        let volume = |lots: &[usize]| -> f64 {
            lots.iter().map(|&lot| route.kind(lot).volume as f64 * f64::from(tour.allowed[lot])).sum()
        };
        let budget = (self.budget as f64 * volume(lots) / volume(&waiting)) as u64;
        *work += 20 * waiting.len() as u64 + 5 * tour.pieces.len() as u64;
        self.stage = Some(Stage::new(route, tour, lots, &mut self.style, budget, work));
        tour.stages.push((tour.next_lot, tour.pieces.len()));
        let last_pickup = rides[lots.len() - 1].pickup;
        tour.next_lot = route.rides.partition_point(|ride| ride.pickup <= last_pickup);
    }

    fn end_stage(&mut self, stage: &Stage, work: &mut u64) {
        let pieces = stage.pieces();
        *work += 1000 + 100 * pieces.len() as u64;
        for lot in pieces.iter().filter_map(|piece| self.route.lot_of(piece.item)) {
            self.tour.loaded[lot] += 1;
        }
        self.tour.pieces.extend(pieces);
        self.is_exhausted &= stage.is_exhausted;
    }

    fn finish(&mut self, tally: &mut Tally) {
        let (route, tour) = (&*self.route, &mut self.tour);
        let lots = route.lots.iter().zip(&tour.loaded);
        tour.value = lots.clone().map(|(lot, &loaded)| lot.value * f64::from(loaded)).sum();
        let is_all = route.has_all_lots && lots.into_iter().all(|(lot, &loaded)| loaded == lot.count);
        let rank = LoadRank { cargo: Worth { value: tour.value, is_all }, ..LoadRank::default() };
        let new = &tour.pieces[route.aboard().len()..];
        if rank.cargo > tally.record.rank.cargo && !new.is_empty() {
            let layout = Layout::listing(&route.order, route.unit, new.to_vec());
            tally.work += 1000 + 20 * new.len() as u64;
            (tally.record.rank, tally.record.layout) = (LoadRank { soft: layout.soft, ..rank }, Some(layout));
        }
        self.is_over = true;
    }
}

impl Job for Attempt {
    fn step(&mut self, tally: &mut Tally) -> bool {
        let mut work = 100;
        if let Some(mut stage) = self.stage.take() {
            if stage.step(&self.route, &mut work) {
                self.stage = Some(stage);
            } else {
                self.end_stage(&stage, &mut work);
            }
        } else if self.tour.next_lot < self.route.lots.len() {
            self.start_stage(&mut work);
        } else if !self.tour.drop_broken_bundles(&self.route) && !self.tour.ration_broken_kits(&self.route) {
            self.finish(tally);
        }
        tally.work += work;
        (self.budget, self.until_pause) =
            (self.budget.saturating_sub(work), self.until_pause.saturating_sub(work));
        !self.is_over && self.until_pause > 0
    }
}
