//! Builds the cartons of a few pallets again, on as many decks or fewer.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::maths::pick;
use crate::palletiser::batch::{Batch, Lot};
use crate::palletiser::deck_hold::Stock;
use crate::palletiser::mixed::{MixedPallet, volume_of};
use crate::palletiser::tools::Tools;
use loadwright_model::{Reason, Request, Unplaced};

/// The work for one carton on one stack of the beam.
const WORK_PER_CARTON: u64 = 5000;
/// The most cartons on all stacks of the beam together, and the most stacks.
const MOST_CARTONS: usize = 40_000;
const WIDEST: usize = 512;
/// Mixed cartons fill about this much of the room that they take.
const USUAL_FILL: f64 = 0.8;

pub enum Goal {
    /// Room for these cartons, which have no deck.
    More(Stock),
    /// A pallet less, or at least less on the emptiest.
    Fewer,
    Compact,
}

pub struct Rebuild {
    pub goal: Goal,
    /// One pallet of each of these lots. All are built again on the first one's site.
    taken: Vec<usize>,
    built: Vec<Lot>,
    /// The cartons that found no place.
    left: Stock,
    /// Whether a far wider beam is allowed, and would try more.
    pub may_widen: bool,
}

impl Rebuild {
    /// Its beams are as wide as `budget` allows.
    pub async fn run(
        tools: &mut Tools<'_>,
        batch: &Batch,
        (goal, taken): (Goal, Vec<usize>),
        budget: u64,
        random: &mut Rng,
    ) -> Self {
        let (request, first) = (tools.request, &batch.lots[taken[0]]);
        let more = if let Goal::More(more) = &goal { &more[..] } else { &[] };
        let stock = merged(taken.iter().flat_map(|&index| &batch.lots[index].built.contents).chain(more));
        let cartons: usize = taken.iter().map(|&index| batch.lots[index].built.placements.len()).sum();
        let (mut site, layered, mut kept) = (first.site.clone(), first.layered.unwrap_or(0), None);
        let is_for_compactness = matches!(goal, Goal::Compact);
        if is_for_compactness && taken.len() == 1 {
            // A lower roof, over its whole layers and perhaps over some of the cartons on them.
            site.roof = first.height(request) - 1;
            let singles = cartons - layered;
            kept =
                Some(layered + if random.bool() { singles / 4 + pick(random, singles * 2 / 3) } else { 0 });
        } else if is_for_compactness {
            // Any roof that leaves the other pallet no more than it can take.
            let height = (volume_of(request, &stock) / site.bounds.area() as f64 / USUAL_FILL) as i32;
            let (least, most) =
                ((height - site.roof).max(height / 4).min(site.roof), site.roof.min(height * 3 / 4));
            site.roof = least + pick(random, (most - least).max(1) as usize) as i32;
        }
        let width = budget / (WORK_PER_CARTON * (cartons - kept.unwrap_or(0)).max(1) as u64);
        let width = (width as usize).min(widest(cartons)).max(2);
        let mut pallet = MixedPallet::new(site, stock, tools.cx.work());
        match kept {
            Some(kept) => pallet.keep(&first.built.placements[..kept], layered, tools.cx.work()),
            None => pallet.has_layers = is_for_compactness || random.u8(..3) > 0,
        }
        let mut rebuild = Self { goal, taken, built: Vec::new(), left: Stock::new(), may_widen: false };
        loop {
            let lot = pallet.build(tools, width, Some(random)).await;
            rebuild.may_widen = pallet.was_narrow && width < widest(pallet.stack.cartons.len()) / 4;
            let Some(lot) = lot else { return Self { built: Vec::new(), left: pallet.stock, ..rebuild } };
            rebuild.built.push(Lot { site: first.site.clone(), ..lot });
            rebuild.left = pallet.stock.into_iter().filter(|&(_, left)| left > 0).collect();
            if rebuild.left.is_empty() || rebuild.built.len() == rebuild.taken.len() {
                return rebuild;
            }
            pallet = MixedPallet::new(first.site.clone(), rebuild.left.clone(), tools.cx.work());
        }
    }

    pub fn is_gain(&self, request: &Request, batch: &Batch) -> bool {
        let (old, new) = (self.taken.iter().map(|&index| &batch.lots[index]), self.built.iter());
        let volume = |lot: &Lot| lot.built.volume(request);
        match self.goal {
            Goal::More(_) => by_priority(request, new) > by_priority(request, old),
            _ if !self.left.is_empty() => false,
            _ if self.built.len() < self.taken.len() => true,
            Goal::Fewer => new.map(volume).min() < old.map(volume).min(),
            Goal::Compact => new.map(|lot| lot.bulk).sum::<u64>() < old.map(|lot| lot.bulk).sum(),
        }
    }

    /// Puts its pallets in the place of those that it took.
    pub fn apply(mut self, Batch { lots, left, .. }: &mut Batch) {
        if let Goal::More(more) = &self.goal {
            // What the new pallet leaves may be part of what the old one held.
            let is_stranded = |entry: &mut Unplaced| entry.reason == Reason::PalletCount;
            let stranded: Vec<Unplaced> = left.extract_if(.., is_stranded).collect();
            let not_offered =
                stranded.iter().map(|it| (it.item, it.quantity)).filter(|entry| !more.contains(entry));
            let stock = merged(not_offered.collect::<Stock>().iter().chain(&self.left));
            left.extend(stock.into_iter().map(|(item, quantity)| Unplaced {
                item,
                quantity,
                ..stranded[0].clone()
            }));
        } else if let [only] = self.taken[..] {
            // What is better for one pallet is better for all its like.
            self.built[0].quantity = std::mem::replace(&mut lots[only].quantity, 1);
        }
        self.taken.iter().for_each(|&index| lots[index].quantity -= 1);
        // A pallet that is built again keeps its place, and so its id.
        for lot in self.built {
            match self.taken.iter().find(|&&index| lots[index].quantity == 0) {
                Some(&index) => lots[index] = lot,
                None => lots.push(lot),
            }
        }
        lots.retain(|lot| lot.quantity > 0 || lot.spare > 0);
    }
}

fn widest(cartons: usize) -> usize {
    WIDEST.min(MOST_CARTONS / cartons.max(1))
}

fn merged<'a>(entries: impl Iterator<Item = &'a (u32, u32)>) -> Stock {
    let mut stock = BTreeMap::<u32, u32>::new();
    entries.for_each(|&(item, count)| *stock.entry(item).or_default() += count);
    stock.into_iter().collect()
}

/// The cartons' volume for each priority, highest first.
fn by_priority<'a>(request: &Request, lots: impl Iterator<Item = &'a Lot>) -> Vec<(i32, u64)> {
    let mut volumes = BTreeMap::<i32, u64>::new();
    for &(item, count) in lots.flat_map(|lot| &lot.built.contents) {
        let item = &request.items[item as usize];
        *volumes.entry(item.priority).or_default() += item.own_volume() * u64::from(count);
    }
    volumes.into_iter().rev().collect()
}
