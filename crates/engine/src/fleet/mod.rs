//! Which vehicles, and what goes in each. Only this module loops over vehicles.
//!
//! A quick pass gives a whole plan. Moves then improve it, each a series of holds to fill.

mod agenda;
mod bounds;
mod cargo_bound;
mod cover;
mod dispatch;
mod incumbent;
mod opener;
mod pass;
mod plan;
mod simplex;
mod squeeze;
mod targets;
mod turn;

use self::agenda::Agenda;
pub use self::incumbent::Incumbent;
pub use self::opener::with_opener;
pub use self::turn::Deadline;
use self::turn::Turn;
use crate::context::Context;
use crate::work::Clock;
use loadwright_model::StopReason;

pub struct Fleet {
    pub incumbent: Incumbent,
    agenda: Agenda,
}

impl Fleet {
    pub fn new(incumbent: Incumbent) -> Self {
        Self { incumbent, agenda: Agenda::default() }
    }

    /// Says whether it got through the whole order by `until`.
    pub async fn first_pass(&mut self, cx: &mut Context, until: f64) -> bool {
        let (pass, deadline) =
            (agenda::rebuild(&mut self.incumbent, 0, false), |_: &Incumbent, _: &Clock| until);
        let mut turn = Turn::new(cx, &mut self.incumbent, &deadline);
        let Some(plan) = pass.run(&mut turn).await else { return false };
        turn.incumbent.offer(&plan);
        turn.incumbent.is_whole = true;
        turn.show();
        self.agenda.quick = turn.work() / turn.fills.max(1);
        true
    }

    /// Why no move is left that could help, where none is.
    pub fn end(&mut self) -> Option<StopReason> {
        self.agenda.end(&mut self.incumbent)
    }

    /// Says whether there was time for one. A move that runs late is given up.
    pub async fn make_move(&mut self, cx: &mut Context, deadline: Deadline<'_>) -> bool {
        let mut turn = Turn::new(cx, &mut self.incumbent, deadline);
        !turn.cx.is_late() && self.agenda.make_move(&mut turn).await
    }

    /// Fixes one more load for good.
    pub fn settle_one(&mut self) {
        self.incumbent.settle_one();
        self.agenda.swept = 0;
    }
}
