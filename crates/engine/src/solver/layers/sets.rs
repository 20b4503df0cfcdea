//! Section 5: ranks the sets of one height that are still in stock, for the clearing whose turn it is.

use std::ops::{Range, RangeInclusive};

use super::catalogue::{Catalogue, FlatItem, Label};
use super::fit::fit;
use super::functionals::SetSums;
use super::tactic::Tactic;
use crate::geometry::{Mm3, fits};
use crate::hold::{Stowage, Survey};
use crate::maths::scatter;
use loadwright_model::{X, Y, Z};

/// A first look is at a sample of the items, where there are more than this number over that of the lots.
const LOOKS: usize = 500_000;
/// The smallest sample and the largest.
const SAMPLE: (usize, usize) = (300, 2500);

/// A clearing, and what the rules let into it.
pub struct Opening<'a> {
    pub room: Mm3,
    pub stops: RangeInclusive<u32>,
    /// Ready for penalties, where the rules steer.
    pub survey: &'a Survey,
    pub look: Look,
}

/// Each look follows when the one before has found nothing to lay.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Look {
    First,
    /// The rules may allow a piece where they refuse a block.
    SinglePieces,
    /// Cargo that was held back goes in after all, rather than leave the floor empty.
    OutOfTurn,
}

impl Look {
    /// How many sets are tried, where the rules refuse them.
    pub fn most_sets(self) -> u32 {
        if self == Self::First { 4 } else { 24 }
    }
}

/// An item that suits the opening.
#[derive(Clone, Copy)]
pub struct Member {
    pub item: u32,
    pub fit: f32,
    /// What the rules have against it.
    pub penalty: f32,
}

struct Set {
    quality: f32,
    members: Range<usize>,
}

#[derive(Default)]
pub struct Sets {
    /// Lowest first. Some may have run out since.
    in_stock: Vec<Label>,
    members: Vec<Member>,
    ranked: Vec<Set>,
    /// For each lot, the last set that counted it among its kinds.
    counted_in: Vec<u64>,
    sets_seen: u64,
    /// The last ranking left some items out.
    pub is_sample: bool,
}

impl Sets {
    pub fn restock(&mut self, catalogue: &Catalogue, stowage: &Stowage) {
        self.in_stock.clear();
        self.in_stock.extend(catalogue.labels.iter().filter(|label| may_be_in_stock(label, stowage)));
        self.counted_in.resize(catalogue.kinds.len(), 0);
    }

    /// The height of the lowest set.
    pub fn lowest(&self) -> i32 {
        self.in_stock.first().map_or(i32::MAX, |label| label.height)
    }

    /// Returns its work.
    pub fn rank(
        &mut self,
        catalogue: &Catalogue,
        tactic: &Tactic,
        stowage: &Stowage,
        opening: &Opening,
    ) -> u64 {
        self.members.clear();
        self.ranked.clear();
        let in_stock = std::mem::take(&mut self.in_stock);
        let low_enough = &in_stock[..in_stock.partition_point(|label| label.height <= opening.room[Z])];
        let most = (LOOKS / catalogue.kinds.len().max(1)).clamp(SAMPLE.0, SAMPLE.1);
        let one_in = if opening.look == Look::First { low_enough.len() / most + 1 } else { 1 };
        self.is_sample = one_in > 1;
        let sample: Vec<Label>;
        let seen = if self.is_sample {
            let first = scatter(self.sets_seen) % one_in as u64;
            sample = low_enough.iter().skip(first as usize).step_by(one_in).copied().collect();
            &sample
        } else {
            low_enough
        };
        let sets = seen.chunk_by(|a, b| a.height == b.height);
        let run_out: usize = sets.map(|set| self.add_set(catalogue, tactic, stowage, opening, set)).sum();
        let each = if catalogue.problem.rules.steers { 75 } else { 50 };
        let work = 40 + 4 * seen.len() + each * self.members.len() + 60 * self.ranked.len();
        self.in_stock = in_stock;
        if run_out * one_in > self.in_stock.len() / 8 {
            self.in_stock.retain(|label| may_be_in_stock(label, stowage));
        }
        work as u64
    }

    /// Takes the best set that is left out of the ranking.
    pub fn next(&mut self) -> Option<&[Member]> {
        let quality = |&index: &usize| self.ranked[index].quality;
        let best = (0..self.ranked.len()).max_by(|a, b| quality(a).total_cmp(&quality(b)))?;
        Some(&self.members[self.ranked.swap_remove(best).members])
    }

    /// Returns how many of its items have run out.
    fn add_set(
        &mut self,
        catalogue: &Catalogue,
        tactic: &Tactic,
        stowage: &Stowage,
        opening: &Opening,
        labels: &[Label],
    ) -> usize {
        let (room, first) = (opening.room, self.members.len());
        let (short_side, long_side) = (room[X].min(room[Y]), room[X].max(room[Y]));
        let (mut sums, mut best, mut run_out) = (SetSums::default(), f32::MIN, 0);
        self.sets_seen += 1;
        for label in
            labels.iter().filter(|label| (label.short_side <= short_side) & (label.long_side <= long_side))
        {
            if !may_be_in_stock(label, stowage) {
                run_out += 1;
                continue;
            }
            let item = &catalogue.items[label.item as usize];
            let needs = catalogue.problem.blocks.needs(item.block);
            let quantity =
                needs.iter().map(|need| stowage.stock[need.lot as usize] / need.count).min().unwrap_or(0);
            if quantity == 0 {
                continue;
            }
            let Some(member) = member(catalogue, tactic, stowage, opening, label.item) else { continue };
            sums.add_block(&item.solid, quantity as f32);
            for need in needs {
                if std::mem::replace(&mut self.counted_in[need.lot as usize], self.sets_seen)
                    != self.sets_seen
                {
                    sums.add_kind(&catalogue.kinds[need.lot as usize]);
                }
            }
            best = best.max(member.fit - member.penalty);
            self.members.push(member);
        }
        if self.members.len() > first {
            let terms = sums.terms(labels[0].height as f32 * catalogue.scale);
            self.ranked.push(Set {
                quality: terms.quality(&tactic.weights) + best,
                members: first..self.members.len(),
            });
        }
        run_out
    }
}

fn may_be_in_stock(label: &Label, stowage: &Stowage) -> bool {
    stowage.stock[label.need.lot as usize] >= label.need.count
}

fn member(
    catalogue: &Catalogue,
    tactic: &Tactic,
    stowage: &Stowage,
    opening: &Opening,
    index: u32,
) -> Option<Member> {
    let (problem, item): (_, &FlatItem) = (&*catalogue.problem, &catalogue.items[index as usize]);
    if opening.look == Look::SinglePieces && item.pieces > 1 {
        return None;
    }
    let (block, steers) = (&problem.blocks[item.block], problem.rules.steers);
    if steers && !opening.stops.contains(&block.stop) {
        return None;
    }
    let turns = item.turns().filter(|&(_, size)| fits(size, opening.room));
    let fit =
        turns.map(|(_, size)| fit(catalogue, &tactic.weights, item, size, opening.room)).reduce(f32::max)?;
    let mut member = Member { item: index, fit: fit + tactic.chance(index.into()), penalty: 0.0 };
    if !stowage.is_let_aboard(problem, item.block) {
        return None;
    }
    if steers {
        let above = opening.room[Z] - item.size[Z];
        member.penalty =
            opening.survey.penalty(problem, stowage, item.block, above - catalogue.waste[Z].of(above));
    }
    member.penalty.is_finite().then_some(member)
}
