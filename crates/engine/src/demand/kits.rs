//! Each vehicle carries whole kits. This is what that means for the order; [`super::rations`] fills a hold under it.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::explanation::{Explanation, Finding};
use crate::instance::{Kind, Order};
use loadwright_model::{Item, Kit, KitShare, Load, Placement, Reason, Request};

pub struct Kits {
    pub kits: Arc<[Kit]>,
    /// How many of each the order has all parts for.
    ordered: Vec<u64>,
    /// For each load aboard, the kits that are not whole there.
    broken_aboard: Vec<BTreeSet<usize>>,
    /// For each kit, whether it is among those.
    is_broken: Vec<bool>,
}

/// Whether these, one for each part in order, make a whole number of one kit.
fn are_whole(kit: &Kit, pieces: impl ExactSizeIterator<Item = u64>) -> bool {
    let is_all = pieces.len() == kit.parts.len();
    let mut sets = pieces
        .zip(&kit.parts)
        .map(|(pieces, part)| (pieces / u64::from(part.per_kit), pieces % u64::from(part.per_kit)));
    is_all && sets.next().is_some_and(|first| first.1 == 0 && sets.all(|other| other == first))
}

/// The pieces of each kit's parts in so many of each item.
pub fn sum_up<'a>(
    cargo: impl Iterator<Item = (&'a [KitShare], u32)>,
) -> BTreeMap<usize, BTreeMap<usize, u64>> {
    let mut sums = BTreeMap::<usize, BTreeMap<usize, u64>>::new();
    for (shares, count) in cargo {
        for share in shares {
            *sums.entry(share.kit).or_default().entry(share.part).or_default() +=
                u64::from(share.pieces) * u64::from(count);
        }
    }
    sums
}

impl Kits {
    /// None for a piece that is whole kits by itself, as most pallets are. Even that may not join a broken kit.
    pub fn shares<'a>(&self, item: &'a Item) -> &'a [KitShare] {
        let is_whole = |shares: &[KitShare]| {
            !self.is_broken[shares[0].kit]
                && are_whole(&self.kits[shares[0].kit], shares.iter().map(|it| it.pieces.into()))
        };
        if item.kit_shares.chunk_by(|a, b| a.kit == b.kit).all(is_whole) { &[] } else { &item.kit_shares }
    }

    pub fn new(request: &Request) -> Option<Self> {
        request.kits.first()?;
        let (kits, ordered) = (request.kits.as_slice().into(), vec![0; request.kits.len()]);
        let broken_in = |load: &Load| -> BTreeSet<usize> {
            let shares = |piece: &Placement| (&request.items[piece.item as usize].kit_shares[..], 1);
            let sums = sum_up(load.placements.iter().map(shares)).into_iter();
            let broken =
                sums.filter(|(kit, pieces)| !are_whole(&request.kits[*kit], pieces.values().copied()));
            broken.map(|(kit, _)| kit).collect()
        };
        let broken_aboard: Vec<_> = request.loaded.iter().map(broken_in).collect();
        let mut is_broken = vec![false; request.kits.len()];
        broken_aboard.iter().flatten().for_each(|&kit| is_broken[kit] = true);
        let mut rule = Self { kits, ordered, broken_aboard, is_broken };
        let in_order = sum_up(request.ordered().map(|item| (rule.shares(item), item.quantity)));
        in_order.first_key_value()?;
        for (kit, pieces) in in_order {
            let parts = request.kits[kit].parts.iter().enumerate();
            let sets = parts.map(|(index, part)| pieces.get(&index).unwrap_or(&0) / u64::from(part.per_kit));
            rule.ordered[kit] = sets.min().unwrap_or(0);
        }

        Some(rule)
    }

    pub fn surplus(&self, item: &Item) -> u32 {
        let of_part = |share: &KitShare| {
            let needed = self.ordered[share.kit] * u64::from(self.kits[share.kit].parts[share.part].per_kit);
            u64::from(item.quantity).saturating_sub(needed / u64::from(share.pieces)) as u32
        };
        self.shares(item).iter().map(of_part).max().unwrap_or(0)
    }

    pub fn is_owed(&self, order: &Order, aboard: usize, cargo: &[(u32, u32)]) -> bool {
        let gains =
            |kit: usize| cargo.iter().any(|&(kind, _)| order.kinds[kind as usize].kit == Some(kit as u32));
        !self.broken_aboard[aboard].iter().all(|&kit| gains(kit))
    }

    pub fn explain(&self, kind: &Kind, finding: Finding) -> Option<Explanation> {
        let name = &self.kits[kind.kit? as usize].name;
        let message = match finding {
            Finding::Surplus => lacks_parts(name),
            Finding::MayGoAlone => format!(
                "Kit \"{name}\" goes only whole, and no vehicle takes another one. Add a vehicle that does."
            ),
            Finding::Untried | Finding::NoPlace => return None,
        };
        Some((Reason::Kit, message.into()))
    }
}

pub fn lacks_parts(kit: &str) -> String {
    format!("The order lacks other parts of kit \"{kit}\" to go with these. Add them.")
}
