//! Ways to set about a hold. Each is the root of a search tree, and their rollouts decide among them.

use super::roofs::{IN_WALLS, Roof, roofs};
use super::tables::{Scoring, Tables};
use crate::geometry::{Compass, Footing, Region, fits, volume};
use crate::instance::Aim;
use crate::maths::scatter;
use loadwright_model::{Form, X, Y, Z};

/// Up to this many pieces, bridging level tops is worth its slower rollouts even under full support.
const FEW_PIECES: u32 = 40;
/// A load that fills this share of its walls is built from both ends. A smaller one would be left with a gap.
const NEARLY_FULL: f64 = 0.8;

#[derive(Clone, Copy, Default)]
pub struct Tactic {
    /// An index into the tables's styles.
    pub style: usize,
    /// No stop's cargo goes in before all that fits of the later stops.
    pub stop_by_stop: bool,
    /// The lots that are shared out among stacks go in as those, and in no other block.
    pub in_stacks: bool,
    pub compass: Compass,
    pub footing: Footing,
    /// How hard priorities, and what the rules call urgent push to the front of the queue.
    pub urgency: f32,
    /// How hard the rules push for a steady load.
    pub care: f32,
    /// It keeps to the rules' wishes for as long as it can.
    pub has_soft_rules: bool,
    /// The run and the rise of the steps that the load ends in, down to the far wall of its compass.
    pub stairs: Option<[i32; 2]>,
    pub signature: u64,
}

/// The likeliest tactic comes first. New cargo stays within the walls.
pub fn tactics(tables: &Tables, walls: Region) -> Vec<Tactic> {
    let (problem, weights) = (&*tables.problem, &tables.styles[0].weights);
    let room = problem.hold.free_volume as f64 * volume(walls.size()) as f64
        / volume(problem.hold.room.size()) as f64;
    let is_free = !problem.terms().minds_ends && !problem.rules.minds_place;
    let both_ends = is_free && tables.problem.forecast.volume > NEARLY_FULL * room;
    let compass = Compass { walls, both_ends, scale: [weights.advance, 1.0, weights.climb] };
    // The room over a cylinder's box may be another's.
    let keeps_cylinders =
        problem.cargo.fixed.iter().any(|grid| problem.cargo.order.pose(grid.pose).form != Form::Box);
    let needs_air =
        problem.terms().overhang_percent > 0 || problem.hold.unit.aboard.is_some() || keeps_cylinders;
    let footing = if needs_air { Footing::Air } else { Footing::Surface };
    let first = Tactic {
        compass,
        footing,
        urgency: 8.0,
        has_soft_rules: problem.rules.has_soft_rules(),
        ..Tactic::default()
    };

    let mut tactics = vec![first];
    for (style, Scoring { weights, .. }) in tables.styles.iter().enumerate().skip(1) {
        tactics.push(Tactic {
            style,
            compass: Compass { scale: [weights.advance, 1.0, weights.climb], ..compass },
            ..first
        });
    }
    if problem.judge.is_some() {
        let under = |roof: Roof| Tactic {
            compass: Compass {
                walls: roof.walls,
                scale: roof.scale.unwrap_or(compass.scale),
                both_ends: false,
            },
            // Under steps, a top has more room above it than the space that its block went into.
            footing: if roof.stairs.is_some() { Footing::Air } else { footing },
            care: roof.care,
            stairs: roof.stairs,
            ..first
        };
        tactics = roofs(problem, walls).into_iter().map(under).collect();
    } else if problem.terms().goes_wall_by_wall {
        let in_walls = |tactic: Tactic| Tactic { compass: Compass { scale: IN_WALLS, ..compass }, ..tactic };
        tactics.extend(tactics.clone().into_iter().map(in_walls));
    }
    // Taking whole stops in turn only pays where they may all fit, or other vehicles take the rest.
    let leaves_none = problem.forecast.aim == Aim::Share || problem.cargo.offered_volume() < 1.1 * room;
    if problem.cargo.stops() > 1 && leaves_none {
        tactics.extend(tactics.clone().into_iter().map(|tactic| Tactic { stop_by_stop: true, ..tactic }));
        if problem.cargo.has_many_stops() {
            tactics.reverse();
        }
    }
    if !problem.blocks.stacks.is_empty() {
        tactics.insert(1, Tactic { in_stacks: true, ..tactics[0] });
    }
    if footing == Footing::Surface && (problem.cargo.pieces <= FEW_PIECES || problem.hold.obstacles > 0) {
        tactics.push(Tactic { footing: Footing::Air, ..first });
    }
    if problem.terms().has_urgent_cargo {
        tactics.extend([1.5, 0.0].map(|urgency| Tactic { urgency, ..first }));
    }
    if problem.rules.has_soft_rules() && problem.judge.is_none() && problem.rules.moves.pins {
        tactics.push(Tactic { has_soft_rules: false, ..first });
    }
    tactics.extend(
        balancing_walls(tables, walls).map(|walls| Tactic { compass: Compass { walls, ..compass }, ..first }),
    );
    (0..).zip(&mut tactics).for_each(|(number, tactic)| tactic.signature = scatter(number));
    tactics
}

/// Where a finished load cannot slide into balance, it is built further back, lower, or away from one wall.
fn balancing_walls(tables: &Tables, walls: Region) -> impl Iterator<Item = Region> {
    let problem = &*tables.problem;
    let mut all = Vec::new();
    if problem.rules.minds_place {
        let spare = 1.0 - tables.problem.forecast.volume / problem.hold.free_volume as f64;
        let part = |axis: usize, share: f64| (f64::from(walls.length(axis)) * share) as i32;
        let lowered = |share| Region { hi: [walls.hi[X], walls.hi[Y], part(Z, share)], ..walls };
        if let Some(highest) = problem.terms().highest_centre {
            all.extend([2.0 * highest, 1.5 * highest].into_iter().filter(|&share| share < 1.0).map(lowered));
        }
        if problem.hold.has_fixtures() || problem.rules.moves.pins {
            let from = |x: i32| Region { lo: [x.max(walls.lo[X]), walls.lo[Y], 0], ..walls };
            let set_back = |share| from(part(X, share * spare));
            all.extend([0.15, 0.3, 0.42, 0.55, 0.7, 0.85].map(set_back));
            // Cargo that is clear of the pieces aboard can still slide toward the door.
            all.extend(problem.hold.unit.aboard.map(|_| from(problem.start.extent.hi[X])));
            if problem.terms().minds_sides && spare > 0.7 {
                let narrowed =
                    |region: Region| Region { lo: [region.lo[X], walls.lo[Y] + part(Y, 0.25), 0], ..region };
                all.extend([0.0, 0.4].map(set_back).map(narrowed));
            }
        }
        if spare > 0.5 {
            all.push(lowered(0.55));
        }
    }
    all.into_iter().filter(|walls| fits(tables.least, walls.size()))
}
