//! Pallets for a kit's cartons, such that any vehicle can take whole kits.
//!
//! Where its parts may share a pallet, each pallet holds whole kits. Where not, each part's pallets hold the same
//! number of kits' worth, and one vehicle takes them all.

use super::batch::Lot;
use super::company::Company;
use super::deck_hold::Stock;
use super::mixed::{MixedPallet, volume_of};
use super::pile::Pile;
use super::site::Site;
use super::sites::places;
use super::tools::Tools;
use loadwright_model::Request;

const BEAM_WIDTH: usize = 3;
/// No mixed pallet is tried with more cartons than this.
const MOST_CARTONS: u64 = 600;

/// No set of kits has more pallets than this.
const MOST_PALLETS: u64 = 1000;

/// A palletised line with its cartons in one kit, and its site.
type Part = (u32, u32, Site);

/// One pallet with as many whole kits as go, up to `most`; or else those of each part. `is_whole` says that the kit has
/// no other parts than these. There are none where no vehicle takes the pallets of one kit.
pub async fn kit_pallets(tools: &mut Tools<'_>, parts: &[Part], is_whole: bool, most: u32) -> Vec<Lot> {
    let (request, (first, _, site)) = (tools.request, &parts[0]);
    let mut company = Company::new(request, site, *first, false);
    let may_mix = is_whole && parts.len() > 1 && parts.iter().all(|part| company.admit(part.0));
    let stock_of =
        |sets: u32| -> Stock { parts.iter().map(|&(item, per_kit, _)| (item, per_kit * sets)).collect() };
    let one = volume_of(request, &stock_of(1));
    let by_count = MOST_CARTONS / parts.iter().map(|part| u64::from(part.1)).sum::<u64>();
    let mut sets = if may_mix { most.min((site.volume() / one) as u32).min(by_count as u32) } else { 0 };
    while sets > 0 {
        let mut pallet = MixedPallet::new(site.clone(), stock_of(sets), tools.cx.work());
        let lot = pallet.build(tools, BEAM_WIDTH, None).await;
        if let Some(lot) = lot.filter(|_| pallet.stock.iter().all(|&(_, left)| left == 0)) {
            return vec![Lot { layered: None, ..lot }];
        }
        sets = ((pallet.stack.volume as f64 / one).ceil() as u32).min(sets - 1);
    }
    apart(tools, parts, most).await.unwrap_or_default()
}

async fn apart(tools: &mut Tools<'_>, parts: &[Part], mut sets: u32) -> Option<Vec<Lot>> {
    // For each part of which one kit takes several pallets: the cartons on each of those.
    let mut shares = Vec::new();
    for &(item, per_kit, ref site) in parts {
        let most = Pile { item, most: per_kit.saturating_mul(sets), is_level: false }
            .build(tools, site)
            .await?
            .cartons();
        if most < per_kit {
            shares.push((1..=most).rev().find(|&share| per_kit.is_multiple_of(share)));
        } else {
            shares.push(None);
            sets = sets.min(most / per_kit);
        }
    }
    let (sets, mut lots) = (
        Some(sets.min(most_in_a_vehicle(tools.request, parts, &shares)?)).filter(|&sets| sets > 0)?,
        Vec::new(),
    );
    for (&(item, per_kit, ref site), share) in parts.iter().zip(shares) {
        let most = share.unwrap_or(per_kit * sets);
        let lot = Pile { item, most, is_level: false }
            .build(tools, site)
            .await
            .filter(|lot| lot.cartons() == most)?;
        lots.extend(std::iter::repeat_n(lot, (per_kit * sets / most) as usize));
    }
    Some(lots)
}

/// By its floor and its payload.
fn most_in_a_vehicle(request: &Request, parts: &[Part], shares: &[Option<u32>]) -> Option<u32> {
    let vehicle = &request.vehicles[parts[0].2.berth?.vehicle];
    // Pallets and grams: those that any number of kits need once, and those of each kit.
    let (mut once, mut each, mut floor) = ([0; 2], [0; 2], MOST_PALLETS);
    for (&(item, per_kit, ref site), share) in parts.iter().zip(shares) {
        let deck = &request.decks[site.deck];
        let (sum, pallets) = share.map_or((&mut once, 1), |share| (&mut each, u64::from(per_kit / share)));
        *sum = [sum[0] + pallets, sum[1] + pallets * deck.weight_g];
        each[1] += request.items[item as usize].weight() * u64::from(per_kit);
        floor = floor.min(places(vehicle, deck.size));
    }
    let room = [floor, vehicle.most_cargo_g().unwrap_or(u64::MAX)];
    let by = |measure: usize| room[measure].saturating_sub(once[measure]).checked_div(each[measure]);
    Some([0, 1].into_iter().filter_map(by).fold(u32::MAX.into(), u64::min) as u32)
}
