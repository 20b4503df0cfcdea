//! Pieces that keep their places. The search takes them as aboard, and lets other cargo go in before them.

use super::Validator;
use crate::api::judge::too_intricate;
use crate::model::{DEPOT, Load, Request, Rule};
use loadwright_check::{Checker, Meter};

impl Validator<'_> {
    /// Adds the loads to those aboard, each in its best loading order.
    pub fn pin(&mut self, given: Vec<Load>, request: &mut Request, meter: &Meter) {
        if given.is_empty() || self.faults.count() > 0 {
            return;
        }
        let (first, mut loads, checker) = (request.loaded.len(), given.clone(), Checker::new(&*request));
        loads.iter_mut().for_each(|load| checker.resequence(first, load, meter));
        if meter.is_spent() {
            return self.fault("pinned", too_intricate(self.limits.comparisons));
        }
        request.loaded.extend(loads);

        let (checker, mut is_sound) = (Checker::new(&*request), vec![false; first]);
        for (index, (given, load)) in given.iter().zip(&request.loaded[first..]).enumerate() {
            let path = |step: usize| format!("pinned[{index}].placements[{step}]");
            if let Some(step) =
                given.placements.iter().position(|it| request.items[it.item as usize].pickup != DEPOT)
            {
                self.fault(path(step), "has a `pickup_stop`; only cargo from the depot can be pinned");
            }
            let (violations, meets_defaults) = checker.faults_aboard(first + index);
            let loose = violations.iter().filter(|it| it.rule == Rule::Support).find_map(|it| it.step);
            if let Some(step) =
                loose.and_then(|step| given.placements.iter().position(|it| *it == load.placements[step]))
            {
                self.fault(path(step), "has too little under it; pin what it rests on too");
            }
            is_sound
                .push(meets_defaults && violations.iter().all(|it| loadwright_check::is_balance(it.rule)));
        }
        // On a route with pickups, each call's cargo is planned around all that is in the hold by then.
        if request.ordered().all(|item| item.pickup == DEPOT) {
            request.pinned = is_sound;
        }
    }
}
