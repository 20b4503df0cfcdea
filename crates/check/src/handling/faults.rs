//! The warnings about securing and split stops, in words.

use super::securing::{Danger, Unsecured, unsecured};
use super::split_stops::SplitStop;
use crate::space::Heading;
use crate::words::quoted;
use crate::{CheckedLoad, Hold, route};
use loadwright_model::{Request, Warning, WarningKind};

/// It does not say yet which load of the plan this is.
pub fn of_load(whole: &Hold, load: &CheckedLoad) -> Option<Warning> {
    if !route::has_pickups(whole) {
        return needs_securing(whole, load.gaps_are_cut_short);
    }
    route::calls(whole).filter(|call| call.is_peak).find_map(|call| {
        Some(call.in_whole(call.view(whole, |hold| needs_securing(hold, load.gaps_are_cut_short))?))
    })
}

fn needs_securing(hold: &Hold, gaps_are_cut_short: bool) -> Option<Warning> {
    let found = unsecured(hold).filter(|_| !hold.meter.is_spent());
    let remedy = if gaps_are_cut_short {
        "It has too many gaps to list them all, so secure what the list leaves loose."
    } else {
        "Fill the gaps, or block or lash the cargo."
    };
    let Some(Unsecured { step, heading, danger }) = found else {
        let message = format!("This load is too intricate to tell what would slide or topple. {remedy}");
        let is_unknown = hold.meter.is_spent() || gaps_are_cut_short;
        return is_unknown.then(|| Warning::new(WarningKind::NeedsSecuring, message));
    };
    let way = match heading {
        Heading::FORWARD => "forward",
        Heading::LEFT => "to the left",
        Heading::RIGHT => "to the right",
        _ => "toward the rear door",
    };
    let fate = match danger {
        Danger::Slides(travel) => format!("can slide {} {way}", hold.words().length(travel)),
        Danger::Topples => format!("would topple {way}"),
    };
    let may_roll = hold.bodies.forms.iter().any(|form| form.is_lying());
    let chocks = if may_roll { " Cylinders that lie can roll, so chock and strap them." } else { "" };
    let message = format!("{} {fate}. {remedy}{chocks}", hold.name_by_place(step));
    Some(hold.warning_at(WarningKind::NeedsSecuring, step, message))
}

/// For a load that carries part of `first`, and of as many other split stops as `others` counts.
pub fn stop_split(request: &Request, first: &SplitStop, others: usize) -> Warning {
    let others = match others {
        0 => String::new(),
        1 => " 1 more stop in this load is split too.".to_owned(),
        _ => format!(" {others} more stops in this load are split too."),
    };
    let message = format!(
        "Stop {} rides in {} vehicles, though by volume, weight and floor area it fits one {}.{others} \
         To keep a stop whole, make its items a group.",
        first.stop,
        first.loads.len(),
        quoted(&request.vehicles[first.fits].id)
    );
    Warning::new(WarningKind::StopSplit, message)
}
