//! Puts one piece in: at the cheapest place that the rules allow.

use super::cost::{Consignment, Progress};
use super::front::{Front, Shelf};
use super::weights::PlacingWeights;
use crate::block::{BlockId, PlacedBlock};
use crate::geometry::{Mm3, Region};
use crate::hold::{Stowage, Survey};
use crate::solver::singles::{allowed, is_sunk};
use crate::stow::Role;
use loadwright_model::{X, Y, Z};

/// The most places that the rules are asked about.
const MOST_ASKED: usize = 24;

#[derive(Default)]
pub struct Hand {
    /// Each with its cost.
    pub options: Vec<(f32, BlockId, Region)>,
    places: Vec<Region>,
    shelf: Shelf,
    survey: Survey,
}

impl Hand {
    /// Lists the places on the front's surfaces for any of these poses.
    pub fn look<'a>(
        &mut self,
        consignment: &Consignment,
        style: &PlacingWeights,
        progress: &Progress,
        poses: impl Iterator<Item = &'a (BlockId, Mm3)> + Clone,
        work: &mut u64,
    ) {
        let (hold, support, front): (_, _, &Front) =
            (consignment.problem.hold.size, consignment.support, progress.front);
        let room = &consignment.problem.hold.room;
        let least = poses.clone().map(|(_, size)| size[X] as f32 * size[Y] as f32).fold(f32::MAX, f32::min);
        let longest = poses.clone().map(|(_, size)| size[X].max(size[Y])).max().unwrap_or(0);
        self.options.clear();
        for surface in front.surfaces(hold, least * support / 2.0) {
            self.shelf.move_to(
                front,
                &surface,
                if surface.region.hi[Z] == 0 { longest } else { longest / 2 },
            );
            *work += 20 + 3 * front.things.len() as u64;
            for &(block, size) in poses.clone() {
                let is_like = |axis: usize| size[axis] == surface.region.length(axis);
                if is_sunk(&consignment.problem, block) && !(is_like(X) && is_like(Y)) {
                    continue;
                }
                *work += self.shelf.places(front.horizon, room, size, support, &mut self.places);
                for place in &self.places {
                    self.options.push((
                        consignment.cost(style, progress, &self.shelf, block, place),
                        block,
                        *place,
                    ));
                    *work += 120 + 5 * self.shelf.above.len() as u64;
                }
            }
        }
    }

    /// `None` where the rules allow none of the best options.
    pub fn put(
        &mut self,
        consignment: &Consignment,
        stowage: &mut Stowage,
        work: &mut u64,
    ) -> Option<PlacedBlock> {
        let (problem, options) = (&*consignment.problem, &mut self.options);
        let cheapest = || {
            let index = (0..options.len()).min_by(|&a, &b| options[a].0.total_cmp(&options[b].0))?;
            *work += 2 * options.len() as u64;
            Some(options.swap_remove(index))
        };
        let mut tries = std::iter::from_fn(cheapest).take(MOST_ASKED);
        let placed =
            tries.find_map(|(_, block, region)| allowed(problem, &mut self.survey, stowage, block, region));
        *work += self.survey.take_work();
        placed.inspect(|placed| stowage.place(problem, placed, Role::Cargo, work))
    }
}
