//! What the net is told of a block and its place. Lengths are in mean sides of a piece, so scale does not matter.

use super::net::{OF_BLOCK, OF_PLACE};
use crate::geometry::{Mm3, as_floats, fits, per_axis};
use crate::hold::Survey;
use crate::maths::ln;
use crate::solver::beam::anchor::Anchor;
use crate::solver::beam::score::{Scorer, span};
use crate::solver::beam::state::{Choice, State};
use crate::solver::beam::tables::Tables;
use loadwright_model::{X, Y, Z};

pub type Features = [f32; OF_BLOCK];

/// A corner that has been surveyed and scanned.
pub struct Setting<'a> {
    pub tables: &'a Tables,
    pub state: &'a State,
    pub anchor: &'a Anchor,
    pub scorer: &'a Scorer,
    pub survey: &'a Survey,
    pub best_score: f32,
}

impl Setting<'_> {
    pub fn of_place(&self) -> [f32; OF_PLACE] {
        let (problem, stow) = (&*self.tables.problem, &self.state.stowage);
        let [length, width, height] = as_floats(self.anchor.room).map(|mm| ln(mm / self.tables.side));
        let (hold, loaded) = (problem.hold.free_volume as f32, stow.volume as f32);
        let waiting = self.tables.volume_by_stop.iter().sum::<f32>() - loaded;
        [
            1.0,
            length.min(3.0),
            width.min(3.0),
            height.min(3.0),
            self.anchor.corner.at[Z] as f32 / problem.hold.size[Z] as f32,
            loaded / hold,
            (waiting / (hold - loaded).max(1.0)).min(2.0),
            if self.anchor.solid_floor { 0.0 } else { 1.0 },
            problem.terms().overhang_percent as f32 / 25.0,
        ]
    }

    #[inline]
    pub fn of_block(&self, choice: &Choice) -> Features {
        let Self { tables, state, anchor, .. } = *self;
        let (problem, catalogue) = (&*tables.problem, &tables.styles[state.tactic.style].catalogue);
        let entry = &catalogue.entries[choice.entry as usize];
        let (block, span) =
            (&problem.blocks[entry.block], span(tables, anchor, entry).unwrap_or(anchor.room));
        let gap: Mm3 = per_axis(|axis| span[axis] - entry.size[axis]);
        let waste: Mm3 = per_axis(|axis| tables.waste[axis].of(gap[axis]));
        let in_sides = |lengths: Mm3| as_floats(lengths).map(|mm| mm / tables.side);
        let (size, free, lost) = (in_sides(entry.size), in_sides(gap), in_sides(waste));
        let used: [f32; 3] = per_axis(|axis| entry.size[axis] as f32 / span[axis] as f32);

        // The best blocks in stock for the three rooms that it leaves. A later stop's cannot go on it or before it.
        let next = |room: Mm3, stop: u32| {
            let best = fits(tables.least, room).then(|| catalogue.best_in(room, stop, &state.available));
            best.flatten().map_or([0.0; 3], |entry| in_sides(entry.size))
        };
        let above = next([block.top[X], block.top[Y], gap[Z]], block.stop);
        let before = next([gap[X], span[Y], span[Z]], block.stop);
        let beside = next([span[X], gap[Y], span[Z]], *anchor.stops.end());
        let covered = above[X] * above[Y] / (size[X] * size[Y]);

        let needs = problem.blocks.needs(entry.block);
        let taken =
            needs.iter().map(|need| need.count as f32 / state.stowage.stock[need.lot as usize] as f32);
        [
            (choice.score - self.best_score).max(-4.0),
            ln(size[X]),
            ln(size[Y]),
            ln(size[Z]),
            used[X],
            used[Y],
            used[Z],
            used[X] * used[Y] * used[Z],
            lost[X],
            lost[Y],
            lost[Z],
            free[X].min(2.0),
            free[Y].min(2.0),
            free[Z].min(2.0),
            ln(block.pieces as f32),
            entry.ragged * (1.0 - used[Z]),
            self.scorer.contact(entry.size),
            (1.0 - covered) * (1.0 - used[Z]),
            (free[Z] - covered * above[Z]).min(3.0),
            (free[X] - before[X]).min(1.5),
            (free[Y] - beside[Y]).min(1.5),
            taken.sum::<f32>() / needs.len() as f32,
            self.survey.penalty(problem, &state.stowage, entry.block, gap[Z] - waste[Z]).min(4.0),
            anchor.stops.end().saturating_sub(block.stop).min(4) as f32 / 4.0,
        ]
    }
}
