//! Asks whether a load would take one more piece, if all of it were for one stop.

use std::sync::Arc;

use crate::fill::{Budget, Fill, Purpose, Subproblem};
use crate::hold::Layout;
use crate::instance::{Aim, Booking, Order, Unit};
use crate::rules::Rulebook;
use crate::work::MILLISECOND;
use loadwright_model::{Excerpt, STAYS_ABOARD};

/// The work of one try. A first pass always runs, and takes about this much more for each piece.
const WORK: (u64, u64) = (MILLISECOND, 20_000);
/// All tries of one plan share this much, since its answer is due.
const MOST_WORK: u64 = 8 * MILLISECOND;
/// So a try answers for other kinds too, up to this many.
const MOST_OTHERS: usize = 100;

pub struct Unsorted<'a> {
    rulebook: &'a Rulebook,
    /// For each kind: whether a piece is left, for which no try has found room.
    is_open: Vec<bool>,
    work_left: u64,
}

impl<'a> Unsorted<'a> {
    /// `left` has each kind's pieces that are in no load.
    pub fn new(rulebook: &'a Rulebook, left: &[u32]) -> Self {
        Self { rulebook, is_open: left.iter().map(|&pieces| pieces > 0).collect(), work_left: MOST_WORK }
    }

    /// `false` too where it has one stop anyway, or the work does not last. The kind has a piece left.
    pub fn has_room(&mut self, load: &Layout, kind: usize) -> bool {
        let (rulebook, order) = (self.rulebook, &*self.rulebook.order);
        let is_elsewhere =
            |&(other, _): &(u32, u32)| order.kinds[other as usize].stop != order.kinds[kind].stop;
        if load.unit.aboard.is_some() || !load.cargo.iter().any(is_elsewhere) {
            return false;
        }
        let pieces = (self.work_left.saturating_sub(WORK.0) / WORK.1).checked_sub(load.pieces() + 1);
        if let Some(pieces) = pieces.filter(|_| self.is_open[kind]) {
            let asked = (kind..order.kinds.len())
                .filter(|&other| {
                    self.is_open[other] && rulebook.may_carry(&order.kinds[other], load.unit.vehicle)
                })
                .take(1 + MOST_OTHERS.min(pieces as usize));
            self.try_with(load, &asked.map(|other| (other as u32, 1)).collect::<Vec<_>>());
        }
        !self.is_open[kind]
    }

    fn try_with(&mut self, load: &Layout, asked: &[(u32, u32)]) {
        let order = &*self.rulebook.order;
        let line = |&(kind, count): &(u32, u32)| (order.kinds[kind as usize].items[0].0, count);
        let cargo: Vec<(u32, u32)> = load.cargo.iter().chain(asked).map(line).collect();
        let Excerpt { mut request, .. } = Excerpt::new(&order.request, load.unit.vehicle, None, &cargo);
        request.items.iter_mut().for_each(|item| item.stop = STAYS_ABOARD);
        request.options.algorithm = None;

        let rulebook = Arc::new(Rulebook::new(Arc::new(request), &[]));
        let tried = Arc::clone(&rulebook.order);
        let booking = Booking::of_all(&tried, Unit { vehicle: 0, aboard: None }, Aim::Volume);
        let subproblem =
            Subproblem { rulebook, booking, purpose: Purpose::Cargo, budget: Budget::Work(WORK.0), seed: 0 };
        let mut fill = Fill::new(&Arc::default(), subproblem, WORK.0);
        while !fill.is_finished {
            fill.run_alone(WORK.0);
        }
        self.work_left = self.work_left.saturating_sub(fill.work + 2000 * load.pieces());

        // A quick fill passes over some pieces, and still shows how much room the stops cost.
        let Some(best) = fill.best.filter(|best| best.volume > load.volume) else { return };
        let length = |order: &Order, kind: u32| {
            order.request.items[order.kinds[kind as usize].items[0].0 as usize].size.into_iter().max()
        };
        let longest = best.cargo.iter().filter_map(|&(kind, _)| length(&tried, kind)).max();
        for &(kind, _) in asked {
            let would_go = order.kinds[kind as usize].volume <= best.volume - load.volume
                && length(order, kind) <= longest;
            self.is_open[kind as usize] &= !would_go;
        }
    }
}
