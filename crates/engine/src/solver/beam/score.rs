//! The part of a block's score that depends on where it goes.
//!
//! The score follows VCS (Araya, Guerrero and Nuñez 2017): volume, times powers of the surface that touches, the room
//! that stays usable and the number of pieces. It adds terms for ragged tops and narrow gaps, and the rules' penalties.

use super::anchor::Anchor;
use super::catalogue::Entry;
use super::contact::Neighbours;
use super::state::State;
use super::tables::Tables;
use crate::geometry::{Mm3, as_floats, fits, per_axis};
use crate::hold::Survey;
use crate::maths::ln;
use crate::rules::Outlook;
use loadwright_model::{X, Y, Z};

/// Only this many of the last blocks count as neighbours, which keeps a rollout near linear.
const RECENT: usize = 600;

#[derive(Default)]
pub struct Scorer {
    neighbours: Neighbours,
    /// Since the work was last taken: neighbours looked at, blocks weighed, and blocks whose contact was measured.
    counts: [u64; 3],
}

impl Scorer {
    pub fn move_to(&mut self, tables: &Tables, state: &State, anchor: &Anchor, survey: &mut Survey) {
        let (stowage, weights) = (&state.stowage, &tables.styles[state.tactic.style].weights);
        let recent = &stowage.regions[stowage.regions.len().saturating_sub(RECENT)..];
        self.neighbours.gather(recent, &state.spaces.compass.walls, anchor, weights.touching);
        self.counts[0] += 55 + recent.len() as u64;
        if tables.problem.rules.steers {
            let (urgency, floor, latest_stop) =
                (state.tactic.urgency, anchor.corner.at[Z], *anchor.stops.end());
            let at = [anchor.corner.at[X], anchor.corner.at[Y]];
            let (care, is_at_right) = (state.tactic.care, anchor.corner.mirrored[Y]);
            survey.look_ahead(
                &tables.problem,
                stowage,
                Outlook { weights: weights.steering(), urgency, care, is_at_right, at, floor, latest_stop },
            );
        }
    }

    pub fn take_work(&mut self, steers: bool) -> u64 {
        let [neighbours, weighed, measured] = std::mem::take(&mut self.counts);
        4 * neighbours + if steers { 30 } else { 22 } * weighed + 50 * measured
    }

    /// The logarithm of the score, if it is above `to_beat`. No term raises it, so cheap terms come first.
    #[inline]
    pub fn score(
        &mut self,
        tables: &Tables,
        state: &State,
        anchor: &Anchor,
        survey: &Survey,
        entry: &Entry,
        to_beat: f32,
    ) -> Option<f32> {
        self.counts[1] += 1;
        let (weights, size) = (&tables.styles[state.tactic.style].weights, entry.size);
        let span = span(tables, anchor, entry)?;
        let waste = per_axis(|axis| tables.waste[axis].of(span[axis] - size[axis]));
        let product = |lengths: Mm3| lengths[X] as f32 * lengths[Y] as f32 * lengths[Z] as f32;
        let usable = product(per_axis(|axis| span[axis] - waste[axis])) / product(span);
        let clear_height = span[Z] - size[Z] - waste[Z];
        let mut score = entry.merit + weights.usable * ln(usable);
        score -= weights.ragged * entry.ragged * clear_height as f32 / span[Z] as f32;
        if tables.problem.rules.steers && score > to_beat {
            score -= survey.penalty(&tables.problem, &state.stowage, entry.block, clear_height);
        }
        if score <= to_beat {
            return None;
        }
        self.counts[2] += 1;
        score += weights.contact * ln(self.contact(size));
        (score > to_beat).then_some(score)
    }

    /// The share of a block's surface that would touch walls or cargo.
    #[inline]
    pub fn contact(&self, size: Mm3) -> f32 {
        self.neighbours.share(as_floats(size))
    }
}

/// The room whose use this block decides; `None` where it does not fit, or overhangs too far.
pub fn span(tables: &Tables, anchor: &Anchor, entry: &Entry) -> Option<Mm3> {
    let mut span = anchor.room;
    if let Some((reach, overhang)) = anchor.ledge {
        let foot = tables.problem.blocks[entry.block].foot;
        for axis in [X, Y] {
            if (entry.size[axis] - reach[axis]) as f32 > overhang * foot[axis] as f32 {
                return None;
            }
            // Beyond the reach of overhanging cargo, the air is another space's to use.
            if anchor.room[axis] - reach[axis] > tables.least[axis] {
                span[axis] = reach[axis].max(entry.size[axis]);
            }
        }
    }
    fits(entry.size, anchor.room).then_some(span)
}
