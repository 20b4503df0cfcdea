//! Section 5, step 1: the problem's blocks in sets of one height, with all that never changes about them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::functionals::{ItemTerms, Solid};
use crate::block::{BlockId, Need};
use crate::geometry::{Mm3, Waste};
use crate::hold::Problem;
use crate::maths::ln;
use loadwright_model::{X, Y, Z};

/// The paper's flat item: a block, and the same block turned where it stands where it may be.
pub struct FlatItem {
    pub block: BlockId,
    pub turned: Option<BlockId>,
    pub size: Mm3,
    pub pieces: u32,
    pub ln_volume: f32,
    pub ln_pieces: f32,
    pub solid: Solid,
    pub terms: ItemTerms,
}

impl FlatItem {
    /// Each way that it may face, with its size.
    pub fn turns(&self) -> impl Iterator<Item = (BlockId, Mm3)> + use<> {
        let [x, y, z] = self.size;
        [(self.block, self.size)].into_iter().chain(self.turned.map(|block| (block, [y, x, z])))
    }
}

/// As much of an item as it takes to rule it out.
#[derive(Clone, Copy)]
pub struct Label {
    pub item: u32,
    pub height: i32,
    pub short_side: i32,
    pub long_side: i32,
    /// The first of its needs.
    pub need: Need,
}

pub struct Catalogue {
    pub problem: Arc<Problem>,
    pub items: Vec<FlatItem>,
    /// Lowest first, so that each set is a run.
    pub labels: Vec<Label>,
    /// One piece of each lot.
    pub kinds: Vec<Solid>,
    /// One millimetre in sides of the mean piece.
    pub scale: f32,
    /// What loading the mean piece adds to a load's value. 0 among priorities, where value is not a sum.
    pub mean_worth: f64,
    /// The shortest and the longest side that any piece has along each axis.
    pub least: Mm3,
    pub greatest: Mm3,
    pub waste: [Waste; 3],
}

impl Catalogue {
    pub fn new(problem: Arc<Problem>, work: &mut u64) -> Self {
        let mean_volume = problem.cargo.offered_volume() / f64::from(problem.cargo.pieces.max(1));
        let scale = 1.0 / libm::cbrt(mean_volume.max(1.0)) as f32;
        let scaled = |size: Mm3| size.map(|mm| mm as f32 * scale);
        let items = items(&problem, scaled);
        let label = |(item, FlatItem { block, size, .. }): (u32, &FlatItem)| Label {
            item,
            height: size[Z],
            short_side: size[X].min(size[Y]),
            long_side: size[X].max(size[Y]),
            need: problem.blocks.needs(*block)[0],
        };
        let piece = |poses: &[u32]| {
            poses.first().map_or([0; 3], |&pose| problem.cargo.order.poses[pose as usize].size)
        };
        let sides = |axis: usize| problem.cargo.sides(axis);
        let waste = [X, Y, Z].map(|axis| {
            Waste::new(
                problem.cargo.pitches(axis),
                problem.hold.size[axis],
                problem.cargo.order.request.scale(),
            )
        });
        *work += 150 * problem.blocks.offered().len() as u64 + waste.iter().map(Waste::work).sum::<u64>();
        let worth: f64 = problem.cargo.lots.iter().map(|lot| lot.worth * f64::from(lot.count)).sum();
        Self {
            labels: (0..).zip(&items).map(label).collect(),
            items,
            kinds: problem.cargo.lots.iter().map(|lot| Solid::new(scaled(piece(&lot.poses)))).collect(),
            scale,
            mean_worth: if problem.tiers.len() > 1 {
                0.0
            } else {
                worth / f64::from(problem.cargo.pieces.max(1))
            },
            least: problem.cargo.least,
            greatest: [X, Y, Z].map(|axis| sides(axis).max().unwrap_or(1)),
            waste,
            problem,
        }
    }
}

fn items(problem: &Problem, scaled: impl Fn(Mm3) -> [f32; 3]) -> Vec<FlatItem> {
    let mut ids: Vec<BlockId> = problem.blocks.offered().collect();
    ids.sort_unstable_by_key(|&id| (problem.blocks[id].size[Z], id));
    let (mut items, mut places) = (Vec::<FlatItem>::new(), FxHashMap::<(Mm3, u64), usize>::default());
    for id in ids {
        let block = &problem.blocks[id];
        let [x, y, z] = block.size;
        if let Some(&place) = places.get(&([y, x, z], block.contents)) {
            items[place].turned = Some(id);
            continue;
        }
        places.insert((block.size, block.contents), items.len());
        let size = scaled(block.size);
        items.push(FlatItem {
            block: id,
            turned: None,
            size: block.size,
            pieces: block.pieces,
            ln_volume: ln(block.volume as f32),
            ln_pieces: ln(block.pieces as f32),
            solid: Solid::new(size),
            terms: ItemTerms::new(size[X], size[Y], block.pieces),
        });
    }
    items
}
