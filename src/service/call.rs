//! What the gate has learnt about a call that it admitted.

use tonic::Status;

use super::memory::Claim;
use super::timing::Timing;
use crate::api::v1;
use crate::pool::Ticket;

const MANY_OBSTACLES: usize = 32;

#[derive(Clone)]
pub struct Call {
    pub ticket: Ticket,
    pub memory: Claim,
    pub timing: Timing,
    pub is_grpc: bool,
    /// Whether reading the request may take long enough to hold up other calls on an async thread.
    pub is_large: bool,
}

impl Call {
    /// Takes it out, so that the request no longer holds the seat.
    pub fn take(extensions: &mut tonic::Extensions) -> Result<Self, Status> {
        extensions.remove().ok_or_else(|| Status::internal("the call was not admitted"))
    }

    /// Cutting obstacles apart takes long for their few bytes.
    pub fn with_fleet(self, vehicles: &[v1::Vehicle]) -> Self {
        let obstacles: usize = vehicles.iter().map(|vehicle| vehicle.obstacles.len()).sum();
        Self { is_large: self.is_large || obstacles > MANY_OBSTACLES, ..self }
    }
}
