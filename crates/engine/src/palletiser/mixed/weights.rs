//! What the beam weighs. A stack's cost is a height over the whole deck, as its wasted room is.
//! The gains are for a request in millimetres, and grow with a finer scale.
//!
//! Those for size and fit were tuned by an evolution strategy on drawn orders of groceries.

/// A carton's worth is its volume times the sum of these: a constant, and how its base, its longer side and its
/// density compare with the order's mean.
pub const VOLUME: f32 = 0.2;
pub const BROAD: f32 = 0.14;
pub const LONG: f32 = -0.13;
pub const HEAVY: f32 = 0.5;
/// For the share of the order that has a higher stack rank.
pub const LOW_RANK: f32 = 1.0;
/// For the share of the height that a carton has to stay out of.
pub const STAYS_LOW: f32 = 2.0;
/// The spread of the chance that varies one search from the next.
pub const NOISE: f32 = 0.05;

/// What is left of a carton's misfit with each further carton.
pub const MEMORY: f32 = 0.975;
/// For each unit of height over the aim, and of weight off the middle.
pub const OVER: f32 = 0.43;
pub const OFF_CENTRE: f32 = 0.3;
/// What a finished stack gains by a level top, where pallets may be stacked.
pub const LEVEL_TOP: f32 = 40.0;

/// For room that is likely to be lost: beside a carton, above it, above what it bears, and under it.
pub const SLIVER: f32 = 0.68;
pub const HEADROOM: f32 = 0.45;
pub const WEAK: f32 = 0.7;
pub const LIFT: f32 = 0.93;

/// Cartons and edges count as beside a carton up to this far away.
pub const NEAR_MM: u32 = 70;
/// Gains for the area of its sides: all of it, that against other cartons, and that along the deck's edge.
pub const SIDES: f32 = 18.0;
pub const SNUG: f32 = 34.0;
pub const EDGE: f32 = 20.0;
/// Gains for the length of its outline: along the deck's edge, and along tops that are level with its own.
pub const RIM: f32 = 6500.0;
pub const LEVEL: f32 = 14_000.0;
/// A gain for the base of a carton that rests on two or more, and so ties them together.
pub const TIE: f32 = 20.0;
