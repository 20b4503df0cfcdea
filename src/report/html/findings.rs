//! Violations and warnings: whose they are, and which pieces they are about.

use std::collections::{HashMap, HashSet};

use super::Language;
use super::steps::{Part, part_of};
use crate::api::{stray_violations, v1};
use crate::check::words::quoted;
use crate::model::X;
use crate::report::words::quote_end;
use crate::report::{Alike, Report};

#[derive(Default)]
pub struct Finding {
    /// In the sheet's own step numbers.
    pub message: String,
    /// The placements that it names; or else the parts that it is about.
    pub pieces: Vec<usize>,
    pub parts: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Remark<'a> {
    message: &'a str,
    step: Option<u32>,
    /// Of a warning.
    kind: Option<v1::WarningKind>,
}

#[derive(PartialEq, Eq, Hash)]
enum Owner {
    Plan,
    Load(usize),
    /// Its id as messages quote it.
    Pallet(String),
}

/// All of a plan's.
pub struct Remarks<'a> {
    by_owner: HashMap<Owner, Vec<Remark<'a>>>,
    /// Those that ride in several vehicles.
    split_stops: HashSet<u32>,
}

impl<'a> Remarks<'a> {
    pub fn new(report: &Report<'a>) -> Self {
        let plan = report.plan;
        let pallets: HashSet<_> = plan.built_pallets.iter().map(|pallet| quoted(&pallet.id)).collect();
        let violations = plan.loads.iter().flat_map(|load| &load.violations);
        let violations =
            violations.map(|it| (it.load, Remark { message: &it.message, step: it.step, kind: None }));
        let stray = stray_violations(plan).map(|message| (None, Remark { message, step: None, kind: None }));
        let listed = report.list_warnings.iter().map(String::as_str);
        let listed =
            listed.map(|message| (None, Remark { message, step: None, kind: Some(Default::default()) }));
        let warnings = plan.warnings.iter().filter(|it| it.kind != 0);
        let warnings = warnings
            .map(|it| (it.load, Remark { message: &it.message, step: it.step, kind: Some(it.kind()) }));

        let mut by_owner = HashMap::<_, Vec<_>>::new();
        for (load, mut remark) in violations.chain(stray).chain(listed).chain(warnings) {
            // A plan of pallets alone keeps only the message, so that is where the pallet is read.
            let named = remark.message.strip_prefix("Pallet ").filter(|rest| rest.starts_with('"'));
            let named =
                named.map(|rest| rest.split_at(quote_end(rest))).filter(|(id, _)| pallets.contains(*id));
            let owner = match (named, load) {
                (Some((id, rest)), _) => {
                    remark.message = rest.strip_prefix(": ").unwrap_or(remark.message);
                    remark.step = remark.step.filter(|_| load.is_none());
                    Owner::Pallet(id.to_owned())
                }
                (None, Some(load)) if (load as usize) < plan.loads.len() => Owner::Load(load as usize),
                _ => Owner::Plan,
            };
            by_owner.entry(owner).or_default().push(remark);
        }

        let mut first_loads = HashMap::new();
        let runs = plan.loads.iter().enumerate().flat_map(|(index, load)| {
            load.placements.chunk_by(|a, b| a.item_id == b.item_id).map(move |run| (index, &run[0].item_id))
        });
        let split = |(index, id): (usize, &String)| {
            report.item(id).stop.filter(|&stop| *first_loads.entry(stop).or_insert(index) != index)
        };
        Self { by_owner, split_stops: runs.filter_map(split).collect() }
    }

    /// Each of these gives the violations and the warnings.
    pub fn of_plan(&self, words: &Language) -> (Vec<Finding>, Vec<Finding>) {
        self.of([Owner::Plan].into_iter(), &[], words)
    }

    pub fn of_vehicles(
        &self,
        alike: &Alike,
        parts: &[Part],
        words: &Language,
    ) -> (Vec<Finding>, Vec<Finding>) {
        self.of((alike.index..alike.index + alike.count).map(Owner::Load), parts, words)
    }

    pub fn of_pallet(&self, id: &str, parts: &[Part], words: &Language) -> (Vec<Finding>, Vec<Finding>) {
        self.of([Owner::Pallet(quoted(id))].into_iter(), parts, words)
    }

    fn of(
        &self,
        owners: impl Iterator<Item = Owner>,
        parts: &[Part],
        words: &Language,
    ) -> (Vec<Finding>, Vec<Finding>) {
        let mut seen = HashSet::new();
        let all = owners.filter_map(|owner| self.by_owner.get(&owner)).flatten();
        let (mut violations, warnings): (Vec<&Remark>, Vec<_>) =
            all.filter(|remark| seen.insert(remark.message)).partition(|remark| remark.kind.is_none());
        // An overloaded vehicle matters more than any one piece in it.
        violations.sort_by_key(|remark| remark.step.is_some());
        let findings =
            |remarks: Vec<&Remark>| remarks.into_iter().map(|it| self.finding(it, parts, words)).collect();
        (findings(violations), findings(warnings))
    }

    fn finding(&self, remark: &Remark, parts: &[Part], words: &Language) -> Finding {
        let mut pieces = Vec::from_iter(remark.step.map(|step| step as usize));
        let message = renumber(remark.message, |piece| {
            let step = words.say_of("step-numbers", 1, &part_of(parts, piece)?.number);
            pieces.push(piece);
            Some(format!("{step}, {}", words.say("piece", &[&(piece + 1)]).to_lowercase()))
        });
        pieces.retain(|&piece| part_of(parts, piece).is_some());
        pieces.sort_unstable();
        pieces.dedup();
        let metre = (remark.kind == Some(v1::WarningKind::ConcentratedWeight)).then(|| heaviest_metre(parts));
        let is_about = |part: &&Part| match (remark.kind, metre) {
            (_, Some(from)) => part.grid.outline().at[X] < from + 1000 && from < part.grid.outline().end(X),
            (Some(v1::WarningKind::StopSplit), _) => {
                part.item.stop.is_some_and(|it| self.split_stops.contains(&it))
            }
            _ => remark.message.contains(&quoted(&part.item.id)),
        };
        let parts = if pieces.is_empty() { parts } else { &[] };
        Finding { message, pieces, parts: parts.iter().filter(is_about).map(|part| part.index).collect() }
    }
}

/// Where it starts, to a decimetre.
fn heaviest_metre(parts: &[Part]) -> u32 {
    let length = parts.iter().map(|part| part.grid.outline().end(X)).max().unwrap_or(0);
    let weight_from = |from: u32| -> f64 {
        let within = |part: &Part| {
            let place = part.grid.outline();
            let shared = place.end(X).min(from + 1000).saturating_sub(place.at[X].max(from));
            f64::from(part.item.weight_g()) * part.grid.pieces() as f64 * f64::from(shared)
                / f64::from(place.size[X])
        };
        parts.iter().map(within).sum()
    };
    let metres = (0..length).step_by(100).map(|from| (from, weight_from(from)));
    metres.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(from, _)| from)
}

/// A message calls a piece `(step 17)`, counting placements from 0. What is in quotes is the user's text, and stays.
fn renumber(message: &str, mut name_of: impl FnMut(usize) -> Option<String>) -> String {
    let (mut renumbered, mut rest) = (String::with_capacity(message.len()), message);
    while let Some(at) = rest.find('"') {
        let (named, after) = rest.split_at(at + quote_end(&rest[at..]));
        renumbered.push_str(named);
        rest = after;
        if let Some((piece, after)) = after.strip_prefix(" (step ").and_then(|after| after.split_once(')'))
            && let Some(name) = piece.parse().ok().and_then(&mut name_of)
        {
            renumbered += &format!(" ({name})");
            rest = after;
        }
    }
    renumbered + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_get_the_sheets_numbers_and_names_stay() {
        let name_of = |piece| (piece == 7).then(|| "step 3.1, piece 8".to_owned());
        assert_eq!(
            renumber(r#""a\" (step 7)" (step 7) overlaps "b" (step 9)."#, name_of),
            r#""a\" (step 7)" (step 3.1, piece 8) overlaps "b" (step 9)."#
        );
    }
}
