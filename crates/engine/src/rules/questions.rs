//! What a rule is shown when it is asked.

use crate::block::{Block, BlockId, PlacedBlock};
use crate::geometry::{Grid, Mass, Region, Span, Ways};
use crate::instance::{Cargo, Forecast, Hold};
use crate::stow::{Scene, Stow};
use loadwright_model::{Vehicle, X, Y};

/// One hold and its cargo, before any block is made.
pub struct Setting<'a> {
    pub vehicle: &'a Vehicle,
    pub hold: &'a Hold,
    pub cargo: &'a Cargo,
    pub forecast: &'a Forecast,
}

/// A block at a place that is free.
pub struct Trial<'a> {
    pub scene: Scene<'a>,
    pub stow: &'a Stow,
    pub placed: &'a PlacedBlock,
    pub block: &'a Block,
    /// The surfaces that are level with its base; `None` where all of its base is known to be held.
    pub tops: Option<&'a [Region]>,
}

impl Trial<'_> {
    pub fn grids(&self) -> impl Iterator<Item = Grid> + Clone {
        self.placed.grids(self.scene.blocks)
    }

    /// The sides that the place opens to, other cargo aside.
    pub fn ways(&self) -> Ways {
        self.scene.hold.ways_of(&self.placed.region, self.block.girth)
    }

    /// Of the load with this block, and how far that load could slide along the hold.
    pub fn mass_and_slack(&self) -> (Mass, Span) {
        let extent = self.stow.extent.around(&self.placed.region);
        (self.stow.mass.plus(&self.placed.mass(self.scene.blocks)), self.scene.hold.slack(&extent, X))
    }
}

/// The tuned numbers that penalties are made with. Each algorithm has its own.
#[derive(Clone, Copy, Debug, Default)]
pub struct SteeringWeights {
    pub bearing: f32,
    pub burden: f32,
    pub stop_order: f32,
    pub stop_lead: f32,
    pub stop_height: f32,
}

/// A corner that blocks are about to be scored for.
#[derive(Clone, Copy, Default)]
pub struct Outlook {
    pub weights: SteeringWeights,
    /// The penalty for each step of priority that a block could wait.
    pub urgency: f32,
    /// How much a steady load counts for.
    pub care: f32,
    /// Whether it is on the right of its room.
    pub is_at_right: bool,
    /// Where it is along the hold and across it.
    pub at: [i32; 2],
    /// Its height, and the latest stop that is allowed there.
    pub floor: i32,
    pub latest_stop: u32,
}

/// A block for that corner.
pub struct Prospect<'a> {
    pub outlook: &'a Outlook,
    pub stow: &'a Stow,
    pub id: BlockId,
    pub block: &'a Block,
    /// The height above the block that pieces could fill.
    pub clear_height: i32,
}

impl Prospect<'_> {
    /// Where the block would be, unless its corner is at the door.
    pub fn region(&self) -> Region {
        let (Outlook { at: [x, y], floor, is_at_right, .. }, size) = (*self.outlook, self.block.size);
        Region::new([x, if is_at_right { y - size[Y] } else { y }, floor], size)
    }
}

/// All that a finished load carries.
pub struct Manifest {
    pub vehicle: usize,
    pub kinds: Vec<u32>,
    pub weight: u64,
}
