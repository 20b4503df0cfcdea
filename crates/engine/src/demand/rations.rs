//! Whole kits in one hold.
//!
//! The stock is rationed to a number of each kit. A load that ends with a kit broken is built again, from rations that
//! come to no more volume than it took. So the search packs the parts as freely as any other cargo.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::ops::Range;

use super::kits::{Kits, sum_up};
use crate::block::{BlockId, GridLimits, Join, Notes, PlacedBlock, Proposal};
use crate::instance::{Cargo, Hold, Kind, Pose};
use crate::stow::{Role, Stow};
use loadwright_model::KitShare;

/// Each try after this many gives up a share of the volume more.
const PATIENT_TRIES: usize = 2;
const GIVEN_UP: f64 = 0.015;
/// Then come a try with the kits that were whole, and one without those that were broken.
const MOST_TRIES: usize = 7;

/// The kits that a hold could come to have more of. Their parts are numbered in one row.
pub struct KitsOfHold {
    kits: Vec<Batch>,
    per_kit: Vec<u64>,
    /// For each part, the volume that one of its pieces takes up.
    volumes: Vec<f64>,
    /// For each kind with such parts, its kit and what one piece holds.
    kinds: BTreeMap<u32, Vec<Holding>>,
    blocks: Notes<Vec<Holding>>,
}

struct Batch {
    parts: Range<usize>,
    /// Its lots, each with its kind.
    lots: Vec<(usize, u32)>,
    /// The most that the stock, the room and the payload allow.
    most: u64,
}

#[derive(Clone, Copy)]
struct Holding {
    kit: usize,
    part: usize,
    pieces: u64,
}

#[derive(Clone, Default)]
pub struct Tally {
    /// For each part. It and `kits` are empty until they are first needed.
    pieces: Vec<u64>,
    kits: Vec<Count>,
    broken: usize,
    /// The lengths of the stow at which a kit was broken.
    pub broken_at: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Count {
    ration: u64,
    /// Those that were begun when the rations were set.
    least: u64,
    /// It is not whole, and has more than what was aboard already.
    is_broken: bool,
}

impl KitsOfHold {
    /// `None` where no piece in the hold, or on offer to it, is part of a kit.
    pub fn new(kits: &Kits, hold: &Hold, cargo: &Cargo) -> Option<Self> {
        let order = &*cargo.order;
        let kind_of = |pose: u32| order.pose(pose).kind;
        let fixed = cargo.fixed.iter().map(|grid| (kind_of(grid.pose), grid.pieces()));
        let all = cargo.lots.iter().map(|lot| (lot.kind, lot.count)).chain(fixed);
        let shares = |kind: u32| kits.shares(order.item_of(&order.kinds[kind as usize]));
        let at_hand = sum_up(all.clone().map(|(kind, count)| (shares(kind), count)));
        at_hand.first_key_value()?;

        let mut rule = Self {
            kits: Vec::new(),
            per_kit: Vec::new(),
            volumes: Vec::new(),
            kinds: BTreeMap::new(),
            blocks: Notes::default(),
        };
        for (&kit, pieces) in &at_hand {
            let first = rule.per_kit.len();
            rule.per_kit.extend(kits.kits[kit].parts.iter().map(|part| u64::from(part.per_kit)));
            let parts = first..rule.per_kit.len();
            let sets =
                parts.clone().map(|part| pieces.get(&(part - first)).unwrap_or(&0) / rule.per_kit[part]);
            rule.kits.push(Batch { most: sets.min().unwrap_or(0), parts, lots: Vec::new() });
        }
        let numbers: Vec<usize> = at_hand.into_keys().collect();
        // The least that a piece of each part takes up and weighs. A mixed pallet's is shared evenly.
        let mut least = vec![[f64::INFINITY; 2]; rule.per_kit.len()];
        for (lot, (kind, _)) in all.enumerate().filter(|&(_, (kind, _))| !shares(kind).is_empty()) {
            let holding = |share: &KitShare| {
                let kit = numbers.partition_point(|&other| other < share.kit);
                Holding { kit, part: rule.kits[kit].parts.start + share.part, pieces: share.pieces.into() }
            };
            let holdings: Vec<Holding> = shares(kind).iter().map(holding).collect();
            let Kind { volume, weight, .. } = order.kinds[kind as usize];
            let each = [volume, weight]
                .map(|all| all as f64 / holdings.iter().map(|it| it.pieces as f64).sum::<f64>());
            holdings.iter().for_each(|it| {
                least[it.part] = [0, 1].map(|measure| least[it.part][measure].min(each[measure]))
            });
            rule.kits[holdings[0].kit].lots.extend((lot < cargo.lots.len()).then_some((lot, kind)));
            rule.kinds.insert(kind, holdings);
        }
        rule.measure(&least, hold);
        Some(rule)
    }

    /// Takes in each part's volume and weight, and cuts each kit down to what the hold has room and payload for.
    fn measure(&mut self, least: &[[f64; 2]], hold: &Hold) {
        self.volumes =
            least.iter().map(|&[volume, _]| if volume.is_finite() { volume } else { 0.0 }).collect();
        for kit in self.kits.iter_mut().filter(|kit| kit.most > 0) {
            for (measure, room) in [hold.free_volume, hold.most_weight].into_iter().enumerate() {
                let one: f64 =
                    kit.parts.clone().map(|part| least[part][measure] * self.per_kit[part] as f64).sum();
                kit.most = kit.most.min(((room as f64 + 0.5) / one) as u64);
            }
        }
    }

    fn ready(&self, tally: &mut Tally) {
        if tally.kits.is_empty() {
            tally.pieces.resize(self.per_kit.len(), 0);
            tally.kits.extend(self.kits.iter().map(|kit| Count {
                ration: kit.most,
                least: 0,
                is_broken: false,
            }));
        }
    }

    /// How many of a kit are whole, and how many are begun.
    fn sets(&self, tally: &Tally, kit: usize) -> (u64, u64) {
        self.kits[kit].parts.clone().fold((u64::MAX, 0), |(whole, begun), part| {
            let (pieces, per_kit) = (tally.pieces[part], self.per_kit[part]);
            (whole.min(pieces / per_kit), begun.max(pieces.div_ceil(per_kit)))
        })
    }

    fn cut_stock(&self, tally: &Tally, stow: &mut Stow, kit: usize) {
        let ration = tally.kits[kit].ration;
        // What is aboard may be past mending, and then gains nothing.
        let ration = if self.sets(tally, kit).1 > ration { 0 } else { ration };
        for &(lot, kind) in &self.kits[kit].lots {
            let room = |it: &Holding| {
                (ration * self.per_kit[it.part]).saturating_sub(tally.pieces[it.part]) / it.pieces
            };
            stow.ration(lot, self.kinds[&kind].iter().map(room).min().unwrap_or(0));
        }
    }

    pub fn limit_grid(&self, pose: &Pose, limits: &mut GridLimits) {
        for Holding { kit, part, pieces } in self.kinds.get(&pose.kind).into_iter().flatten() {
            let most = self.kits[*kit].most * self.per_kit[*part] / pieces;
            limits.pieces = most.clamp(1, limits.pieces.max(1) as u64) as i32;
        }
    }

    pub fn may_join(&self, Join { pair, .. }: Join) -> bool {
        let [first, second] = pair.map(|block| self.blocks[block].first().map(|holding| holding.kit));
        first == second
    }

    pub fn note(&mut self, Proposal { order, id, grids, .. }: Proposal) {
        let holdings = grids.iter().flat_map(|grid| {
            let each = self.kinds.get(&order.pose(grid.pose).kind).into_iter().flatten();
            each.map(|&holding| Holding { pieces: holding.pieces * u64::from(grid.pieces()), ..holding })
        });
        let holdings = holdings.collect();
        self.blocks.set(id, holdings);
    }

    pub fn place(&self, tally: &mut Tally, stow: &mut Stow, placed: &PlacedBlock) {
        self.ready(tally);
        let holdings = &self.blocks[placed.block];
        holdings.iter().for_each(|holding| tally.pieces[holding.part] += holding.pieces);
        if stow.stowed.last().is_some_and(|stowed| stowed.role == Role::Cargo) {
            for kit in holdings.chunk_by(|a, b| a.kit == b.kit).map(|run| run[0].kit) {
                let (whole, begun) = self.sets(tally, kit);
                let was_broken = std::mem::replace(&mut tally.kits[kit].is_broken, whole < begun);
                tally.broken = tally.broken + usize::from(whole < begun) - usize::from(was_broken);
                self.cut_stock(tally, stow, kit);
            }
        }
        tally.broken_at.extend((tally.broken > 0).then_some(stow.regions.len()));
    }

    pub fn work(&self, pieces: u32) -> u64 {
        if pieces == 0 { 0 } else { 10 + 10 * (self.per_kit.len() / self.kits.len()) as u64 }
    }

    /// A kit that is broken cannot wait, and another waits until that is whole.
    pub fn leisure(&self, tally: &Tally, block: BlockId) -> f32 {
        match self.blocks[block].first() {
            Some(own) if tally.broken == 0 || tally.kits[own.kit].is_broken => 0.0,
            _ => 0.3,
        }
    }

    pub fn ration(&self, tally: &mut Tally, stow: &mut Stow, rations: &[u32]) {
        self.ready(tally);
        for kit in 0..self.kits.len() {
            tally.kits[kit].least = self.sets(tally, kit).1;
            tally.kits[kit].ration = rations.get(kit).map_or(self.kits[kit].most, |&ration| ration.into());
            self.cut_stock(tally, stow, kit);
        }
    }

    /// What is over from rounding one kit down goes toward rounding the next one up.
    pub fn smaller_rations(&self, tally: &Tally, tries: usize) -> Option<Vec<u32>> {
        if tally.broken == 0 || tries > MOST_TRIES + 1 {
            return None;
        }
        let (kept, mut over) = (1.0 - GIVEN_UP * tries.saturating_sub(PATIENT_TRIES) as f64, 0.0);
        let ration = |(kit, count): (usize, &Count)| {
            let (whole, begun) = self.sets(tally, kit);
            let volume = |of: &[u64]| {
                self.kits[kit].parts.clone().map(|part| self.volumes[part] * of[part] as f64).sum::<f64>()
            };
            let ration = match tries.cmp(&MOST_TRIES) {
                _ if !count.is_broken => whole,
                Ordering::Less => {
                    let (room, one) = (over + kept * volume(&tally.pieces), volume(&self.per_kit));
                    let ration =
                        ((room / one) as u64).min(begun).min(count.ration).max(whole).max(count.least);
                    over = room - one * ration as f64;
                    ration
                }
                Ordering::Equal => whole.max(count.least),
                Ordering::Greater => 0,
            };
            ration as u32
        };
        let rations: Vec<u32> = tally.kits.iter().enumerate().map(ration).collect();
        let is_same = rations.iter().zip(&tally.kits).all(|(&new, old)| u64::from(new) >= old.ration);
        if is_same { self.smaller_rations(tally, tries.max(MOST_TRIES - 1) + 1) } else { Some(rations) }
    }
}
