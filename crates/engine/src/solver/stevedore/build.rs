//! Builds one load in loading order. Each piece goes in from the door, onto a surface near the working end.

use std::sync::Arc;

use super::cost::{Consignment, Progress};
use super::front::{Front, Thing};
use super::hand::Hand;
use super::weights::PlacingWeights;
use crate::hold::Stowage;
use crate::solver::{Job, Tally};
use loadwright_model::X;

/// The next piece is of one of this many lots at the head of the queue.
const CHOICE: usize = 4;

pub struct Build {
    consignment: Arc<Consignment>,
    pub style: PlacingWeights,
    /// Of the finished load.
    pub value: f64,
    stowage: Stowage,
    front: Front,
    /// No lot before this one in the queue has pieces left.
    head: usize,
    hand: Hand,
}

impl Build {
    pub fn new(consignment: Arc<Consignment>, style: PlacingWeights) -> Self {
        let (problem, mut stowage, mut front) = (&*consignment.problem, Stowage::default(), Front::default());
        stowage.copy_from(problem, &problem.start);
        (front.horizon, front.end) = (problem.hold.room.lo[X], problem.hold.room.lo[X]);
        (0..stowage.regions.len())
            .for_each(|index| front.add(Thing::new(problem, &stowage, index), consignment.depth));
        Self { consignment, style, value: 0.0, stowage, front, head: 0, hand: Hand::default() }
    }
}

impl Job for Build {
    fn step(&mut self, tally: &mut Tally) -> bool {
        let Self { consignment, stowage, front, .. } = self;
        let (problem, queue) = (&*consignment.problem, &consignment.queue[self.head..]);
        let due = queue.iter().take_while(|singles| singles.stop == queue[0].stop);
        let poses: Vec<_> = due
            .filter(|singles| stowage.stock[singles.lot] > 0)
            .take(CHOICE)
            .flat_map(|singles| &singles.poses)
            .copied()
            .collect();
        self.hand.look(
            consignment,
            &self.style,
            &Progress { front, volume: Some(stowage.volume as f32) },
            poses.iter(),
            &mut tally.work,
        );
        let mut is_in = self.hand.put(consignment, stowage, &mut tally.work).is_some();
        // With the floor used up, it goes on top further in.
        let (mut end, mut further) = (front.end, Front::default());
        while !is_in && end > 0 {
            further.gather(problem, stowage, end - consignment.depth..end, queue[0].stop, &mut tally.work);
            self.hand.look(
                consignment,
                &self.style,
                &Progress { front: &further, volume: None },
                poses.iter(),
                &mut tally.work,
            );
            is_in = self.hand.put(consignment, stowage, &mut tally.work).is_some();
            end -= consignment.depth / 2;
        }
        if !is_in || stowage.pieces_left == 0 {
            self.value = tally.consider(problem, stowage);
            return false;
        }
        front.add(Thing::new(problem, stowage, stowage.regions.len() - 1), consignment.depth);
        self.head += queue.iter().take_while(|singles| stowage.stock[singles.lot] == 0).count();
        true
    }
}
