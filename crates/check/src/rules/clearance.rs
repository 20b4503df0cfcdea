//! Some pieces keep a gap to every piece beside them.

use crate::space::{Bounds, Visit};
use crate::{Findings, Hold};
use loadwright_model::{Cuboid, Rule, X, Y};

/// Of two pieces that are too near, the later one is at fault. Those that overlap are reported for that.
pub fn check(hold: &Hold, findings: &mut Findings) {
    let wanted = |step: usize| hold.item(step).clearance;
    if hold.steps().all(|step| wanted(step) == 0) {
        return;
    }
    let tree = hold.tree();
    let mut too_near = vec![None; hold.placements.len()];
    for step in hold.steps().filter(|&step| wanted(step) > 0 && !hold.meter.is_spent()) {
        let mut is_settled = false;
        tree.walk(around(hold.body(step), wanted(step)), |_, node| {
            hold.meter.spend(1);
            if let Some(other) = node.piece().filter(|&other| !is_settled && other.max(step) >= hold.aboard)
                && let Some(gap) = gap(hold, step, other).filter(|&gap| gap < wanted(step))
            {
                too_near[step.max(other)] = Some((step.min(other), gap));
                is_settled = true;
            }
            if is_settled { Visit::Past } else { Visit::Inside }
        });
    }
    for (step, (other, gap)) in hold.steps().zip(too_near).filter_map(|(step, near)| Some((step, near?))) {
        findings.add(Rule::Clearance, Some(step), || {
            let [gap, least] =
                [gap, wanted(step).max(wanted(other))].map(|length| hold.words().length(length));
            format!("{} is {gap} from {}, and they need {least}.", hold.name(step), hold.name(other))
        });
    }
}

fn around(place: Cuboid, mm: u32) -> Cuboid {
    let mut bounds = Bounds::from(place);
    for axis in [X, Y] {
        (bounds.low[axis], bounds.high[axis]) = (bounds.low[axis].saturating_sub(mm), bounds.high[axis] + mm);
    }
    bounds.into()
}

/// Between their boxes as seen from above, or from a cylinder's round side where that is more. `None` where they overlap.
fn gap(hold: &Hold, step: usize, other: usize) -> Option<u32> {
    let (a, b) = (hold.place(step), hold.place(other));
    let apart = |axis: usize| a.at[axis].max(b.at[axis]).checked_sub(a.end(axis).min(b.end(axis)));
    let round = hold.solid(step).gap_to(&hold.solid(other)).filter(|&gap| gap >= 0.0);
    apart(X).max(apart(Y)).max(round.map(|gap| gap as u32))
}
