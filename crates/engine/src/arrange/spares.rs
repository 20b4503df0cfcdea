//! The cargo that may top a plan up, and how much of it each load gets to choose from.

use std::sync::Arc;

use crate::output::Draft;
use loadwright_model::{Excerpt, Request};

pub struct Spares {
    pub request: Arc<Request>,
    /// The items that top up and have no ordered piece left behind, in order of id.
    items: Vec<u32>,
    loads: u32,
    /// Whether the loads are only topped up, and not arranged.
    pub keeps_places: bool,
}

impl Spares {
    /// `None` where nothing may top up this plan, which the fleet search made for `request`.
    pub fn new(request: &Arc<Request>, plan: &Draft, keeps_places: bool) -> Option<Self> {
        let tops_up = |&item: &u32| request.items[item as usize].top_up > Some(0);
        let mut items: Vec<u32> = (0..request.items.len() as u32).filter(tops_up).collect();
        items.first()?;
        let mut placed = vec![0; request.items.len()];
        let aboard = request.loaded.iter().flat_map(|load| &load.placements).map(|piece| (piece.item, 1));
        plan.cargo().chain(aboard).for_each(|(item, count)| placed[item as usize] += count);
        items.retain(|&item| placed[item as usize] >= request.items[item as usize].quantity);
        items.sort_by_key(|&item| &request.items[item as usize].id);
        (!items.is_empty()).then(|| Self {
            request: Arc::clone(request),
            items,
            loads: plan.loads.len().max(1) as u32,
            keeps_places,
        })
    }

    /// Items, each with as many pieces as could fill this type of vehicle. Each load has an even share of the limits.
    pub fn offers(&self, load: &Excerpt, vehicle: usize) -> Vec<(u32, u32)> {
        let (request, hold) = (&*self.request, &self.request.vehicles[vehicle]);
        let wish = |&index: &u32| {
            let item = &request.items[index as usize];
            let by_weight = hold.most_cargo_g().and_then(|payload| payload.checked_div(item.weight()));
            let most = (hold.volume() / item.volume()).min(by_weight.unwrap_or(u64::MAX));
            let pieces = most.min((item.top_up? / self.loads).into()) as u32;
            load.may_take_more(request, vehicle, item).then_some((index, pieces))
        };
        let mut offers: Vec<(u32, u32)> = self.items.iter().filter_map(wish).collect();
        offers.sort_by_key(|&(_, pieces)| pieces);
        let mut left = request.most_topped_up() / self.loads;
        for (waiting, (_, pieces)) in (1..=offers.len() as u32).rev().zip(&mut offers) {
            *pieces = left.div_ceil(waiting).min(*pieces);
            left -= *pieces;
        }
        offers.retain(|&(_, pieces)| pieces > 0);
        offers
    }
}
