//! Pieces that are aboard already, gathered into grids so that a half-loaded trailer is a few cuboids.

use rustc_hash::{FxHashMap, FxHashSet};

use super::kind::Pose;
use crate::geometry::{Grid, Mm3, signed};
use loadwright_model::{Load, Placement, Request, Side, X, Y, Z};

pub struct Aboard {
    pub vehicle: usize,
    pub grids: Vec<Grid>,
    /// It breaks a rule that no further cargo can mend.
    pub flawed: bool,
}

/// The load's grids. Its pieces get poses of their own, since they may lie in ways that their item forbids.
pub(super) fn grids(request: &Request, load: &Load, kind_of: &[u32], poses: &mut Vec<Pose>) -> Vec<Grid> {
    let mut known = FxHashMap::default();
    let mut grids = Vec::with_capacity(load.placements.len());
    for (own, at) in as_they_lie(request, &load.placements, kind_of) {
        let pose = *known.entry((own.item, own.side, own.size, own.sunk, own.length)).or_insert_with(|| {
            poses.push(own);
            poses.len() as u32 - 1
        });
        grids.push(Grid { pose, piece: own.size, counts: [1; 3], at });
    }
    merged(grids, &[Z, Y, X])
}

/// Each piece's pose, and the corner of the part of it that shows, or of its beams. They are in loading order.
pub fn as_they_lie(
    request: &Request,
    pieces: &[Placement],
    kind_of: &[u32],
) -> impl Iterator<Item = (Pose, Mm3)> {
    // The upright pieces so far, by family, footprint and the height of their tops.
    let (mut nests, may_nest) = (FxHashSet::default(), request.ordered().any(|item| item.nesting > 0));
    pieces.iter().map(move |placement| {
        let (index, side) = (placement.item, placement.vertical_side);
        let (item, mut at) = (&request.items[index as usize], signed(placement.place.at));
        let mut own = Pose::new(kind_of[index as usize], (index, item), signed(placement.place.size), side);
        if may_nest && side == Side::Height {
            let (spot, depth) =
                ((own.family, [at[X], at[Y]], [own.size[X], own.size[Y]]), item.nesting.cast_signed());
            if depth < own.size[Z] && nests.contains(&(spot, at[Z] + depth)) {
                (own, at[Z]) = (own.sinking(depth), at[Z] + depth);
            }
            nests.insert((spot, at[Z] + own.size[Z]));
        }
        if let jut @ 1.. = placement.bedding_overhang().cast_signed() {
            (own, at[X]) = (own.bedded(own.length + 2 * jut), at[X] - jut);
        }
        (own, at)
    })
}

/// Joins neighbours that lie alike, along each of these axes in turn.
pub fn merged(mut grids: Vec<Grid>, axes: &[usize]) -> Vec<Grid> {
    axes.iter().for_each(|&axis| merge_along(&mut grids, axis));
    grids
}

fn merge_along(grids: &mut Vec<Grid>, axis: usize) {
    let (a, b) = ((axis + 1) % 3, (axis + 2) % 3);
    let face = |grid: &Grid| (grid.pose, grid.at[a], grid.at[b], grid.counts[a], grid.counts[b]);
    grids.sort_unstable_by_key(|grid| (face(grid), grid.at[axis]));
    grids.dedup_by(|next, run| {
        let joins = face(run) == face(next) && run.region().hi[axis] == next.at[axis];
        if joins {
            run.counts[axis] += next.counts[axis];
        }
        joins
    });
}
