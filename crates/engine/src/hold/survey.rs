//! The cargo around one free room, gathered once so that many blocks can be tried there cheaply.

use std::ops::RangeInclusive;

use super::problem::Problem;
use super::stowage::Stowage;
use crate::block::{BlockId, PlacedBlock};
use crate::geometry::Region;
use crate::rules::{Objection, Outlook, Prospect, Surveys, Trial};
use crate::stow::Stow;
use loadwright_model::{X, Z};

/// A block that has been moved this often, each time for another rule or neighbour, is given up.
const MOST_MOVES: usize = 4;

#[derive(Default)]
pub struct Survey {
    /// The surfaces that are level with the room's floor. Empty where a block may stand anywhere on it.
    pub tops: Vec<Region>,
    has_ledges: bool,
    surveys: Surveys,
    outlook: Outlook,
    /// Since it was last taken.
    work: u64,
}

impl Survey {
    /// Looks around `room`. `solid_floor` promises that any block tried there is held under all of its base.
    pub fn gather(&mut self, problem: &Problem, stowage: &Stowage, room: &Region, solid_floor: bool) {
        self.has_ledges = !solid_floor && room.lo[Z] > 0 && problem.terms().overhang_percent < 100;
        self.tops.clear();
        if self.has_ledges {
            self.tops.extend(stowage.tops(problem.scene(), room));
        }
        problem.rules.survey(&stowage.states, &mut self.surveys, problem.scene(), stowage, room);
        self.charge(problem, stowage, 0);
    }

    /// Whether the rules allow this place. It has to lie in the room, clear of all cargo. The stowage ends up as it was.
    #[inline]
    pub fn allows(&mut self, problem: &Problem, stowage: &mut Stowage, placed: &PlacedBlock) -> bool {
        self.charge(problem, stowage, problem.blocks[placed.block].pieces);
        problem.rules.allows(&mut stowage.states, &self.surveys, &self.trial(problem, &stowage.stow, placed))
    }

    /// A place nearer the door that the rules allow, for a block that they refuse. It ends at `end` at most.
    pub fn set_back(
        &mut self,
        problem: &Problem,
        stowage: &mut Stowage,
        placed: &PlacedBlock,
        end: i32,
    ) -> Option<PlacedBlock> {
        self.charge(problem, stowage, problem.blocks[placed.block].pieces);
        let by = problem.rules.setback(&stowage.states, &self.surveys, &self.trial(problem, stowage, placed));
        let moved = PlacedBlock { region: placed.region.moved([by, 0, 0]), ..*placed };
        (by > 0 && moved.region.hi[X] <= end && self.allows(problem, stowage, &moved)).then_some(moved)
    }

    /// The nearest other place in the surveyed `room` that the rules allow, for a block that they refuse.
    pub fn move_aside(
        &mut self,
        problem: &Problem,
        stowage: &mut Stowage,
        placed: &PlacedBlock,
        room: Region,
    ) -> Option<PlacedBlock> {
        let moved = self.berth(problem, stowage, placed, room).filter(|moved| moved != placed)?;
        self.allows(problem, stowage, &moved).then_some(moved)
    }

    /// The block in the part of the surveyed `room` that the rules keep it to. They may still refuse it there.
    pub fn berth(
        &mut self,
        problem: &Problem,
        stowage: &Stowage,
        placed: &PlacedBlock,
        mut room: Region,
    ) -> Option<PlacedBlock> {
        let mut placed = *placed;
        for _ in 0..if problem.rules.moves.narrows { MOST_MOVES } else { 0 } {
            self.work += 60;
            room = problem.rules.narrow(
                &stowage.states,
                &self.surveys,
                &self.trial(problem, stowage, &placed),
                room,
            )?;
            let moved = placed.region.moved_into(&room)?;
            if std::mem::replace(&mut placed.region, moved) == moved {
                break;
            }
        }
        Some(placed)
    }

    /// The same as [`Self::allows`], with the rules that refuse: the first `most` of them.
    pub fn objections(
        &mut self,
        problem: &Problem,
        stowage: &mut Stowage,
        placed: &PlacedBlock,
        most: usize,
    ) -> Vec<Objection> {
        self.charge(problem, stowage, 1);
        let trial = self.trial(problem, &stowage.stow, placed);
        problem.rules.objections(&mut stowage.states, &self.surveys, &trial, most)
    }

    /// The stops whose cargo may take in the whole of `corner`. Those outside never may again.
    pub fn stops_at(&self, problem: &Problem, corner: &Region) -> RangeInclusive<u32> {
        problem.rules.stops_at(&self.surveys, corner)
    }

    /// Readies [`Self::penalty`] for one corner of the room.
    pub fn look_ahead(&mut self, problem: &Problem, stowage: &Stowage, outlook: Outlook) {
        self.outlook = outlook;
        problem.rules.look_ahead(&stowage.states, &mut self.surveys, stowage, &outlook);
    }

    /// What the rules have against a block there. `clear_height` is the height above it that pieces could fill.
    #[inline]
    pub fn penalty(&self, problem: &Problem, stowage: &Stowage, id: BlockId, clear_height: i32) -> f32 {
        let prospect =
            Prospect { outlook: &self.outlook, stow: stowage, id, block: &problem.blocks[id], clear_height };
        let leisure = problem.demand.leisure(&stowage.fulfilment, id, prospect.block);
        self.outlook.urgency * (prospect.block.urgency as f32 + leisure)
            + problem.rules.penalty(&stowage.states, &self.surveys, &prospect)
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    #[inline]
    fn charge(&mut self, problem: &Problem, stow: &Stowage, pieces: u32) {
        let ledges = if self.has_ledges { 20 + 10 * self.tops.len() as u64 } else { 0 };
        self.work += 20 + ledges + stow.work(problem, pieces);
    }

    fn trial<'a>(&'a self, problem: &'a Problem, stow: &'a Stow, placed: &'a PlacedBlock) -> Trial<'a> {
        let tops = self.has_ledges.then_some(&self.tops[..]);
        Trial { scene: problem.scene(), stow, placed, block: &problem.blocks[placed.block], tops }
    }
}
