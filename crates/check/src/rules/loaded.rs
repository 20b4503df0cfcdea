//! The pieces aboard come back unmoved, as the first steps of the first loads.

use rustc_hash::FxHashSet;

use crate::Findings;
use crate::words::quoted;
use loadwright_model::{Load, Request, Rule};

/// How many of the load's first pieces were aboard already: all of them, or none where any has moved.
pub fn pieces_aboard(request: &Request, index: usize, load: &Load, findings: &mut Findings) -> usize {
    let Some(given) = request.loaded.get(index) else { return 0 };
    if given.vehicle != load.vehicle {
        findings.add(Rule::LoadedMoved, None, || {
            let [given, used] = [given, load].map(|load| quoted(&request.vehicles[load.vehicle].id));
            format!("The pieces aboard for this load are in {given}, but the load uses {used}.")
        });
        return 0;
    }
    let mut pieces = given.placements.iter().enumerate();
    let Some((step, piece)) = pieces.find(|&(step, piece)| load.placements.get(step) != Some(piece)) else {
        return given.placements.len();
    };
    if request.is_pinned(index) {
        check_pinned(request, given, load, findings);
        return 0;
    }
    findings.add(Rule::LoadedMoved, Some(step), || {
        let (item, [x, y, z]) = (quoted(&request.items[piece.item as usize].id), piece.place.at);
        format!("{item} is aboard already at x {x}, y {y}, z {z}. It must stay as it is, as step {step}.")
    });
    0
}

/// Among other steps, pinned pieces are judged as new ones.
fn check_pinned(request: &Request, pinned: &Load, load: &Load, findings: &mut Findings) {
    let pieces: FxHashSet<_> = load.placements.iter().collect();
    for piece in pinned.placements.iter().filter(|piece| !pieces.contains(piece)) {
        findings.add(Rule::LoadedMoved, None, || {
            let (item, [x, y, z]) = (quoted(&request.items[piece.item as usize].id), piece.place.at);
            format!("{item} is pinned at x {x}, y {y}, z {z}, and the load does not have it there.")
        });
    }
}

pub fn check_none_missing(request: &Request, loads: usize, findings: &mut Findings) {
    for (index, given) in request.loaded.iter().enumerate().skip(loads) {
        findings.add_at(Some(index), Rule::LoadedMoved, None, || {
            let vehicle = quoted(&request.vehicles[given.vehicle].id);
            format!("Load {index} is missing. It must list the pieces that are aboard {vehicle} already.")
        });
    }
}
