//! What the search asks of the checker about loads that it did not build.

use loadwright_model::{Placement, Request};

pub trait Sieve: Send + Sync {
    /// Those of the pieces that may stay where they are, after those of the request's load `aboard`.
    fn sift(&self, vehicle: usize, aboard: Option<usize>, pieces: &[Placement]) -> Sifted;
}

/// Makes one for a request.
pub type Sieves = fn(&Request) -> Box<dyn Sieve>;

pub struct Sifted {
    /// In loading order. They break no rule of one load, unless one of balance.
    pub pieces: Vec<Placement>,
    pub is_balanced: bool,
    pub work: u64,
}
