//! Why a piece stays behind.

use std::borrow::Cow;

use loadwright_model::Reason;

/// Why a piece stays behind, and what would help.
pub type Explanation = (Reason, Cow<'static, str>);

pub const fn explanation(reason: Reason, message: &'static str) -> Explanation {
    (reason, Cow::Borrowed(message))
}

pub const NO_ROOM: Explanation = explanation(Reason::NoRoom, "No room is left for it. Add a vehicle.");
pub const OBSTACLES: Explanation = explanation(
    Reason::Obstacles,
    "No place was found for it between the obstacles of an empty hold. Add another type of vehicle.",
);
pub const NO_VEHICLE: Explanation =
    explanation(Reason::NoVehicle, "No vehicle that may carry it is at hand. Add one, or allow another.");

/// What is known of one piece that stayed behind.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Finding {
    /// The search ended before it came to the piece.
    Untried,
    /// No vehicle has a place for it.
    NoPlace,
    /// It might go by itself.
    MayGoAlone,
    /// It is one of the pieces that no kit needs.
    Surplus,
}
