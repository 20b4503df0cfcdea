//! The top of the page: whether the plan can go to the dock, and all that speaks against it.

use std::cmp::Reverse;

use super::Language;
use super::findings::{Finding, Remarks};
use super::gauge::Level;
use super::sheet::Sheet;
use crate::report::Report;
use crate::report::words::headline;

/// So many vehicles show at once, and so many pallets. The rest fold away, under their count.
const MOST_IN_SIGHT: usize = 8;

pub struct Verdict {
    pub level: Level,
    pub ruling: String,
    pub totals: String,
    /// Those about no one sheet.
    violations: Vec<Finding>,
    warnings: Vec<Finding>,
}

pub type Located<'a> = (Option<&'a Sheet<'a>>, &'a Finding);

impl Verdict {
    pub fn new(report: &Report, sheets: &[Sheet], words: &Language) -> Self {
        let (violations, warnings) = Remarks::new(report).of_plan(words);
        let broken = violations.len() + sheets.iter().map(|sheet| sheet.violations.len()).sum::<usize>();
        let warned = warnings.len() + sheets.iter().map(|sheet| sheet.warnings.len()).sum::<usize>();
        let summary = report.totals();

        let mut ruling = match (broken, summary.unplaced_pieces) {
            (0, 0) => words.word("sound").to_owned(),
            (0, _) => words.word("sound-but-left").to_owned(),
            _ => words.say("broken", &[&words.counted("violations", broken)]),
        };
        ruling.extend((warned > 0).then(|| format!(" {}.", words.counted("warnings", warned))));
        let level = match (broken, warned, summary.unplaced_pieces) {
            (0, 0, 0) => Level::Fine,
            (0, ..) => Level::Near,
            _ => Level::Broken,
        };

        let grams: f64 = sheets.iter().map(|sheet| sheet.figures.weight_g as f64 * sheet.copies as f64).sum();
        let weight = (grams > 0.0).then(|| words.figure(report.measures.weight(grams)));
        let totals = if words.is_english() {
            headline(&summary) + &weight.map(|it| format!(" The cargo weighs {it}.")).unwrap_or_default()
        } else {
            let pallets = (summary.pallets > 0).then(|| words.counted("pallets", summary.pallets));
            let facts = [Some(words.counted("pieces", summary.placed_pieces)), pallets, weight];
            facts.into_iter().flatten().collect::<Vec<_>>().join(" · ")
        };
        Self { level, ruling, totals, violations, warnings }
    }

    pub fn violations<'a>(&'a self, sheets: &'a [Sheet]) -> Vec<Located<'a>> {
        locate(&self.violations, sheets, |sheet| &sheet.violations)
    }

    pub fn warnings<'a>(&'a self, sheets: &'a [Sheet]) -> Vec<Located<'a>> {
        locate(&self.warnings, sheets, |sheet| &sheet.warnings)
    }
}

/// The vehicles take turns, so that one with many findings does not push the others out of sight.
fn locate<'a>(
    general: &'a [Finding],
    sheets: &'a [Sheet],
    of: fn(&'a Sheet) -> &'a [Finding],
) -> Vec<Located<'a>> {
    let mut turns: Vec<_> = general.iter().map(|finding| (0, (None, finding))).collect();
    for sheet in sheets {
        turns.extend(of(sheet).iter().map(|finding| (Some(sheet), finding)).enumerate());
    }
    turns.sort_by_key(|&(turn, (_, finding))| (turn, !finding.pieces.is_empty()));
    turns.into_iter().map(|turn| turn.1).collect()
}

/// The vehicles or the pallets, as the top of the page lists them.
pub struct Fleet<'a> {
    pub in_sight: Vec<&'a Sheet<'a>>,
    pub folded: Vec<&'a Sheet<'a>>,
    /// How many of those that are folded away break a rule, and how many others are near a limit.
    pub broken: usize,
    pub near: usize,
}

impl<'a> Fleet<'a> {
    /// What breaks a rule is in sight first, and then what is nearest a limit.
    pub fn new(sheets: &'a [Sheet<'a>]) -> Self {
        let strain = |sheet: &Sheet| {
            let gauges = sheet.gauges().into_iter().filter(|gauge| gauge.level > Level::Fine);
            let worst = gauges.map(|gauge| (gauge.level, (gauge.strain * 100.0) as u64)).max();
            if sheet.is_broken() { (Level::Broken, u64::MAX) } else { worst.unwrap_or((Level::Fine, 0)) }
        };
        let mut ranked: Vec<_> = sheets.iter().map(|sheet| (strain(sheet), sheet)).collect();
        ranked.sort_by_key(|&(strain, _)| Reverse(strain));
        let (first, rest) = ranked.split_at(MOST_IN_SIGHT.min(ranked.len()));
        let in_order = |ranked: &[(_, &'a Sheet<'a>)]| {
            let mut sheets: Vec<_> = ranked.iter().map(|&(_, sheet)| sheet).collect();
            sheets.sort_by_key(|sheet| sheet.index);
            sheets
        };
        let count = |level| rest.iter().filter(|((own, _), _)| *own == level).count();
        Self {
            in_sight: in_order(first),
            folded: in_order(rest),
            broken: count(Level::Broken),
            near: count(Level::Near),
        }
    }
}
