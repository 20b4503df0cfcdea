//! Some cargo and one empty hold, in the terms that the proofs use.

use super::premises::{base, core, opens_only_at_rear};
use crate::geometry::{Mm3, Region, signed};
use crate::instance::{Kind, Pose};
use crate::rules::Rulebook;
use loadwright_model::{X, Y, Z};

/// Only this many kinds, the largest, are looked at. The rest then only count as possible supports.
const MOST_LOTS: usize = 200;
/// With more kinds than this, any piece is taken to find others to rest on.
const MOST_CARRIERS: usize = 40;

pub struct Case<'a> {
    pub rulebook: &'a Rulebook,
    pub hold: Mm3,
    pub obstacles: Vec<Region>,
    pub opens_only_at_rear: bool,
    /// Largest piece first.
    pub lots: Vec<Lot<'a>>,
}

pub struct Lot<'a> {
    pub kind: &'a Kind,
    pub count: u32,
    pub shapes: Vec<Shape<'a>>,
}

/// A pose that the vehicle takes.
pub struct Shape<'a> {
    pub pose: &'a Pose,
    pub core: Mm3,
    pub base: i64,
    /// A bit for each set of pieces that it is in, of which no vertical line meets two.
    pub columns: u32,
}

/// The set of the pieces that are above no other.
pub const GROUNDED: u32 = 1;

impl<'a> Shape<'a> {
    pub fn all(rulebook: &'a Rulebook, kind: &Kind, vehicle: usize) -> Vec<Self> {
        let order = &*rulebook.order;
        let shape = |pose: &'a Pose| {
            let columns = u32::from(rulebook.alone_in_column(pose, vehicle) == Some(true)) << 1;
            Self {
                pose,
                core: core(order, pose),
                base: base(order, pose),
                columns: columns | u32::from(!rulebook.may_be_raised(pose)),
            }
        };
        order.poses_of(kind).iter().filter(|pose| rulebook.takes(pose, vehicle)).map(shape).collect()
    }
}

impl<'a> Case<'a> {
    pub fn new(rulebook: &'a Rulebook, cargo: &[(u32, u32)], vehicle: usize) -> Self {
        let (order, body) = (&*rulebook.order, &rulebook.order.request.vehicles[vehicle]);
        let lot = |&(kind, count): &(u32, u32)| {
            let kind = &order.kinds[kind as usize];
            Lot { kind, count, shapes: Shape::all(rulebook, kind, vehicle) }
        };
        let mut case = Self {
            rulebook,
            hold: signed(body.size),
            obstacles: body.obstacles.iter().map(|obstacle| obstacle.place.into()).collect(),
            opens_only_at_rear: opens_only_at_rear(body),
            lots: cargo.iter().take(MOST_LOTS).map(lot).collect(),
        };
        if cargo.len() <= MOST_CARRIERS && body.obstacles.iter().all(|obstacle| !obstacle.bears_load) {
            for lot in 0..case.lots.len() {
                for shape in 0..case.lots[lot].shapes.len() {
                    let lacks_carriers = case.lacks_carriers(lot, &case.lots[lot].shapes[shape]);
                    case.lots[lot].shapes[shape].columns |= u32::from(lacks_carriers);
                }
            }
        }
        case
    }

    /// Whether all the other pieces together could not hold this one up.
    fn lacks_carriers(&self, own: usize, upper: &Shape) -> bool {
        let (mut needed, stop) = (self.rulebook.least_support(upper.pose), self.lots[own].kind.stop);
        let contact = |lower: &Shape| {
            let carries = lower.core[Z] + upper.core[Z] <= self.hold[Z]
                && self.rulebook.may_rest_on(upper.pose, lower.pose);
            let shared = |axis: usize| i64::from(lower.pose.size[axis].min(upper.pose.size[axis]));
            if carries { shared(X) * shared(Y) } else { 0 }
        };
        let mut carriers = self.lots.iter().enumerate().filter(|(_, lot)| lot.kind.stop >= stop);
        while needed > 0
            && let Some((index, lot)) = carriers.next()
        {
            let others = i64::from(lot.count) - i64::from(index == own);
            needed -= others * lot.shapes.iter().map(contact).max().unwrap_or(0);
        }
        needed > 0
    }
}

impl Lot<'_> {
    /// Whether, lying in this way, it may be anywhere above a piece of another lot.
    pub fn may_lie_above(&self, own: &Shape, lower: &Self, its: &Shape) -> bool {
        self.kind.stop <= lower.kind.stop && own.columns & (its.columns | GROUNDED) == 0
    }
}
