//! A learned second opinion on the few blocks that score best for a space.
//!
//! It was trained on what the search's own rollouts made of each choice. It gains more than its time costs only
//! where there are several stops, so it is asked nowhere else.

mod features;
mod net;

pub mod training;

use std::sync::{Arc, LazyLock};

pub use self::features::{Features, Setting};
pub use self::net::{Net, OF_PLACE};
use crate::hold::Problem;

/// How many blocks it chooses among.
pub const SHORTLIST: usize = 5;
/// Of ranking one of them.
pub const WORK_PER_BLOCK: u64 = 330;

/// Somewhat more than it was trained on.
const MOST_STOPS: usize = 12;
const PIECES: std::ops::RangeInclusive<u32> = 40..=1000;

/// With no limit on reach, and with one.
const NETS: [&str; 2] = [include_str!("any-reach.txt"), include_str!("in-reach.txt")];
static TRAINED: LazyLock<[Option<Arc<Net>>; 2]> =
    LazyLock::new(|| NETS.map(|text| Net::read(text).map(Arc::new)));

/// The net for this problem, if it is of the kind that the net knows.
pub fn suited_to(problem: &Problem) -> Option<Arc<Net>> {
    let is_known = (2..=MOST_STOPS).contains(&problem.cargo.stops())
        && PIECES.contains(&problem.cargo.pieces)
        && problem.terms().overhang_percent <= 50
        && problem.judge.is_none()
        && !problem.terms().has_urgent_cargo;
    if is_known { TRAINED[usize::from(problem.terms().is_in_reach)].clone() } else { None }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_trained_nets_are_whole() {
        for (net, text) in super::TRAINED.iter().zip(super::NETS) {
            assert_eq!(net.as_ref().unwrap().to_string(), text);
            assert!(super::Net::read(text.rsplit_once(' ').unwrap().0).is_none());
        }
    }
}
