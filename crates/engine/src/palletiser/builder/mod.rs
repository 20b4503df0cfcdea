//! Builds a whole batch under one policy: full pallets of one item, then mixed ones of what is left.

mod kits;
mod spares;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use self::kits::lines_of_kits;
use self::spares::lines_to_top_up;
use super::batch::{Batch, Lot, untried, waiting};
use super::columns::in_columns;
use super::company::{Company, kit_of};
use super::deck_hold::Stock;
use super::kept::take_over;
use super::mixed::{MixedPallet, volume_of};
use super::pile::Pile;
use super::policy::Policy;
use super::site::{Carton, Site};
use super::tools::Tools;
use super::top_up::share_to_top_up;
use loadwright_model::{Mixing, Request, Unplaced, Z};

/// A mixed pallet chooses among cartons with this many times its room, of at most so many items.
const CHOICE: f64 = 3.0;
const MOST_ITEMS: usize = 200;
/// Wide enough to be tidy, and still quick. With very many items it is 1.
const BEAM_WIDTH: usize = 3;
const MANY_ITEMS: usize = 500;
/// An item with more cartons than this, of which more than this go in a layer, gets pallets of its own.
const SWARM: u32 = 600;
/// A mixed pallet of more cartons than this is first built in columns.
const MOST_SET_SINGLY: f64 = 1500.0;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    /// Pallets for the whole kits of the item's kit.
    Kits,
    FullPallets,
    Remainder,
    /// A full pallet, of which any number may top the vehicles up.
    TopUp,
}

struct Builder<'a, 'b> {
    tools: &'a mut Tools<'b>,
    policy: Policy,
    batch: Batch,
    /// Each item's cartons that are on no pallet yet.
    waiting: Vec<u32>,
    /// Decks of each type.
    spare: Vec<u32>,
    /// The items of each ride and group, in the order in which they are offered; and each item's place here.
    families: Vec<Vec<u32>>,
    family_of: Vec<usize>,
    /// The lines of each kit.
    kits: Vec<Vec<u32>>,
}

/// Past the deadline it hurries: mixed pallets are built in columns, and with very many items the cartons are left
/// behind. Only the first batch is worth finishing then.
pub async fn build(tools: &mut Tools<'_>, policy: Policy) -> Batch {
    let request = tools.request;
    let (mut builder, tasks) = Builder::new(tools, policy);
    for (task, item) in tasks {
        let kit = kit_of(&request.items[item as usize]);
        match (task, kit) {
            (Task::Kits, Some(kit)) => Box::pin(builder.kits(kit)).await,
            (Task::TopUp, Some(kit)) => Box::pin(builder.spare_kits(kit)).await,
            (Task::TopUp, None) => builder.spare_pallet(item).await,
            (Task::Remainder, _) => builder.remainder(item).await,
            _ => while builder.full_pallets(item).await.is_some() {},
        }
        *builder.tools.cx.work() += 200;
        builder.tools.cx.checkpoint().await;
        if builder.tools.cx.is_late() && !std::mem::replace(&mut builder.batch.is_hurried, true) {
            let has_many_left = builder.waiting.iter().filter(|&&cartons| cartons > 0).count() > MANY_ITEMS;
            if has_many_left || builder.tools.cx.board.has_whole_plan {
                builder.batch.left.extend(untried(&builder.waiting));
                break;
            }
        }
    }
    builder.batch
}

impl<'a, 'b> Builder<'a, 'b> {
    /// With its tasks in order.
    fn new(tools: &'a mut Tools<'b>, policy: Policy) -> (Self, Vec<(Task, u32)>) {
        let request = tools.request;
        let mut waiting = waiting(request);
        let mut spare: Vec<u32> = request.decks.iter().map(|deck| deck.count.unwrap_or(u32::MAX)).collect();
        for (pallet, aboard) in request.built.iter().zip(request.count_pallets(&request.loaded)) {
            spare[pallet.deck] = spare[pallet.deck].saturating_sub(aboard);
        }
        let kept =
            policy.keeps_all_but.map(|reopened| take_over(request, reopened, &mut waiting, &mut spare));
        let item = |index: u32| &request.items[index as usize];
        let mut order: Vec<u32> = (0..).zip(&waiting).filter(|it| *it.1 > 0).map(|it| it.0).collect();
        order.sort_by_cached_key(|&index| {
            let (it, rank) = (item(index), tools.sites.rank_of(request, index, tools.cx.work()));
            (Reverse(it.priority), it.decks.len(), rank, Reverse(it.volume()), &it.id)
        });
        let (mut numbers, mut families, mut family_of) =
            (BTreeMap::new(), Vec::new(), vec![0; waiting.len()]);
        for &index in &order {
            let family = (item(index).pickup, item(index).stop, item(index).at_door, &item(index).group);
            let number = *numbers.entry(family).or_insert(families.len());
            families.resize_with(numbers.len(), Vec::new);
            families[number].push(index);
            family_of[index as usize] = number;
        }
        // Where decks may run out, a higher priority gets them for its remainders too.
        let is_scarce = request.decks.iter().any(|deck| deck.count.is_some());
        let mut tasks: Vec<_> =
            order.iter().flat_map(|&it| [(Task::FullPallets, it), (Task::Remainder, it)]).collect();
        let kits = lines_of_kits(request);
        let on_decks = |index: &&u32| !item(**index).decks.is_empty();
        let firsts: Vec<u32> = kits.iter().filter_map(|lines| lines.iter().find(on_decks)).copied().collect();
        tasks.extend(firsts.iter().map(|&first| (Task::Kits, first)));
        tasks.sort_by_key(|&(task, index)| (Reverse(is_scarce.then_some(item(index).priority)), task));
        tasks.extend(lines_to_top_up(request, &firsts).into_iter().map(|index| (Task::TopUp, index)));
        *tools.cx.work() += 500 * request.items.len() as u64;
        let batch = Batch { kept: kept.unwrap_or_default(), ..Batch::default() };
        (Self { tools, policy, batch, waiting, spare, families, family_of, kits }, tasks)
    }

    /// Builds one kind of full pallet, as often as the cartons last. `None` where none is left to build.
    async fn full_pallets(&mut self, item: u32) -> Option<()> {
        let waiting = Some(self.waiting[item as usize]).filter(|&cartons| cartons > 0)?;
        // With a carton more than there are, it shows whether those fill a pallet.
        let mut lot = self.best_pile(item, waiting + 1).await.filter(|lot| lot.cartons() <= waiting)?;
        let (site, request) = (lot.site.clone(), self.tools.request);
        if self.takes_others(item, &lot)
            || self.policy.mixes_all && request.decks[site.deck].mixing == Mixing::Any
        {
            return None;
        }
        let Some((tiers, berth)) = self.policy.tiers.zip(site.berth) else {
            self.add(&[lot]);
            return Some(());
        };
        // The lowest pallet gets the height that the ones on it leave.
        let level = Pile { item, most: waiting, is_level: true };
        lot = level.build(self.tools, &site).await?;
        let whole = Policy { tiers: None, vehicle: Some(berth.vehicle), ..self.policy };
        let mut tall = self.tools.site(&whole, site.deck, item).unwrap_or_else(|| site.clone());
        let others = (tiers - 1) * lot.built.size[Z] + request.decks[site.deck].size[Z];
        tall.roof = tall.roof.min(berth.stacked_to - others.cast_signed()).max(site.roof);
        let mut lots = vec![level.build(self.tools, &tall).await?];
        lots.resize(tiers as usize, lot.clone());
        let lasts = lots.iter().map(Lot::cartons).sum::<u32>() <= waiting && self.spare[site.deck] >= tiers;
        self.add(if lasts { &lots } else { std::slice::from_ref(&lot) });
        Some(())
    }

    /// Finds pallets for all of an item's cartons that still wait, with others where they may join.
    async fn remainder(&mut self, index: u32) {
        let (request, mut may_mix) = (self.tools.request, true);
        let item = &request.items[index as usize];
        let fills_up = self.policy.fills_up && item.top_up.is_some() && kit_of(item).is_none();
        while let waiting @ 1.. = self.waiting[index as usize] {
            let most = if fills_up && may_mix { waiting + share_to_top_up(request) } else { waiting };
            let Some(mut lot) = self.best_pile(index, most).await else {
                let (reason, message) = self.tools.sites.explain(request, index, self.tools.cx.work());
                self.waiting[index as usize] = 0;
                return self.batch.left.push(Unplaced {
                    item: index,
                    quantity: waiting,
                    reason,
                    message: message.into(),
                });
            };
            if lot.cartons() > waiting {
                self.waiting[index as usize] = lot.cartons();
            } else if may_mix && !self.is_swarm(index, &lot.site) {
                lot.layered = Some(lot.cartons() as usize);
                let Some(mixed) = self.mixed(index, lot).await else {
                    // A carton that only just stands on the deck has no place in a corner of it.
                    may_mix = false;
                    continue;
                };
                lot = mixed;
            }
            self.add(&[lot]);
        }
    }

    /// A pallet of the item and those that may join it, in the place of its own `pile`.
    async fn mixed(&mut self, item: u32, pile: Lot) -> Option<Lot> {
        let (request, stock) = (self.tools.request, self.company_of(item, &pile.site));
        if stock.len() == 1 {
            return Some(pile);
        } else if cartons_on_one(request, &pile.site, &stock) <= MOST_SET_SINGLY && !self.tools.cx.is_late() {
            let width = if self.waiting.len() > MANY_ITEMS { 1 } else { BEAM_WIDTH };
            let mut pallet = MixedPallet::new(pile.site.clone(), stock.clone(), self.tools.cx.work());
            let lot = pallet.build(self.tools, width, None).await;
            if lot.is_some() || !self.tools.cx.is_late() {
                return lot;
            }
        }
        let columns = in_columns(self.tools, &pile.site, &stock).await;
        let is_fuller = |lot: &Lot| lot.built.volume(request) > pile.built.volume(request);
        Some(columns.filter(is_fuller).unwrap_or(Lot { layered: Some(0), ..pile.clone() }))
    }

    /// The item's own pallet on the deck that takes `most` cartons most cheaply, if any deck is left.
    async fn best_pile(&mut self, item: u32, most: u32) -> Option<Lot> {
        let mut piles = Vec::new();
        for deck in self.decks_for(item) {
            if let Some(site) = self.tools.site(&self.policy, deck, item) {
                piles.extend(Pile { item, most, is_level: false }.build(self.tools, &site).await);
            }
        }
        piles.into_iter().min_by_key(|lot| {
            let deck = &self.tools.request.decks[lot.site.deck];
            let pallets = most.min(self.waiting[item as usize].max(lot.cartons())).div_ceil(lot.cartons());
            (
                Some(lot.site.deck) != self.policy.deck,
                (deck.cost * f64::from(pallets)).to_bits(),
                pallets,
                deck.area(),
            )
        })
    }

    /// Those that it may ride on, and that are not used up.
    fn decks_for(&self, item: u32) -> Vec<usize> {
        self.tools.request.items[item as usize]
            .decks
            .iter()
            .copied()
            .filter(|&deck| self.spare[deck] > 0)
            .collect()
    }

    /// Whether a pile that has all its layers leaves room on top that waiting cartons could use.
    fn takes_others(&self, item: u32, Lot { site, built, .. }: &Lot) -> bool {
        let (request, deck) = (self.tools.request, &self.tools.request.decks[site.deck]);
        let family = |item: u32| request.items[item as usize].family(item);
        let fits_on_top = |&other: &u32| {
            self.waiting[other as usize] > 0
                && family(other) != family(item)
                && site
                    .cartons(other)
                    .any(|it| (built.size[Z] - deck.size[Z]).cast_signed() + it.height <= site.roof)
        };
        site.cartons(item).any(|it| it.capacity.limits_family && it.capacity.strength > 0.0)
            && deck.mixing != Mixing::None
            && self.families[self.family_of[item as usize]].iter().take(MOST_ITEMS).any(fits_on_top)
    }

    /// Whether the cartons are too small and too many to be placed one by one.
    fn is_swarm(&self, item: u32, site: &Site) -> bool {
        let is_tiny = |carton: Carton| carton.area() * i64::from(SWARM) < site.surface.area();
        self.waiting[item as usize] > SWARM && site.cartons(item).any(is_tiny)
    }

    /// The item first, then those that may join it.
    fn company_of(&mut self, first: u32, site: &Site) -> Stock {
        let (request, waiting, number) = (self.tools.request, &self.waiting, self.family_of[first as usize]);
        self.families[number].retain(|&item| waiting[item as usize] > 0);
        let (family, mut asked) = (&self.families[number], 0);
        let mut company = Company::new(request, site, first, self.policy.keeps_apart);
        let others = family.iter().copied().inspect(|_| asked += 1);
        let others = others.filter(|&item| item != first && !self.is_swarm(item, site));
        let (mut stock, mut room) = (Stock::new(), CHOICE * site.volume());
        for item in [first].into_iter().chain(others).filter(|&item| company.admit(item)) {
            let each = request.items[item as usize].volume() as f64;
            let count = waiting[item as usize].min((site.volume() / each) as u32).max(1);
            stock.push((item, count));
            room -= each * f64::from(count);
            if room <= 0.0 || stock.len() == MOST_ITEMS {
                break;
            }
        }
        *self.tools.cx.work() += 2 * family.len() as u64 + 150 * asked;
        stock
    }

    /// Builds these pallets, which have one deck, as many times over as cartons and decks last.
    fn add(&mut self, lots: &[Lot]) {
        let mut needs = BTreeMap::<u32, u32>::new();
        for &(item, count) in lots.iter().flat_map(|lot| &lot.built.contents) {
            *needs.entry(item).or_default() += count;
        }
        let spare = &mut self.spare[lots[0].built.deck];
        let by_cartons = needs.iter().map(|(&item, count)| self.waiting[item as usize] / count);
        let quantity = by_cartons.fold(*spare / lots.len() as u32, u32::min);
        *spare -= quantity * lots.len() as u32;
        needs.into_iter().for_each(|(item, count)| self.waiting[item as usize] -= count * quantity);
        for lot in lots {
            match self.batch.lots.iter_mut().rev().take(2).find(|other| other.built == lot.built) {
                Some(same) => same.quantity += quantity,
                None => self.batch.lots.push(Lot { quantity, ..lot.clone() }),
            }
        }
    }
}

/// About how many cartons of this stock one pallet takes.
fn cartons_on_one(request: &Request, site: &Site, stock: &Stock) -> f64 {
    let cartons: f64 = stock.iter().map(|&(_, count)| f64::from(count)).sum();
    cartons * (site.volume() / volume_of(request, stock)).min(1.0)
}
