//! A sheet in parts, one for each place where cargo comes aboard, so that no drawing has two pieces in one place.

use std::ops::Range;

use super::sheet::Sheet;
use super::steps::Part;
use super::view::{Eye, View};
use super::walls::walls;
use crate::model::X;
use crate::report::route::leaves;
use crate::report::words::counted;

/// Each view of a whole load repeats all that is aboard, so later calls get only their walls.
const MOST_WITH_VIEWS: usize = 100;

pub struct Call<'a> {
    sheet: &'a Sheet<'a>,
    number: usize,
    /// 0 is the depot.
    pub stop: u32,
    /// What is aboard as the vehicle leaves, and how many of those parts were there as it came.
    aboard: Vec<Part<'a>>,
    earlier: usize,
}

/// A wall's steps, drawn over the cargo that went in before them.
pub struct Stage<'a> {
    pub title: String,
    pub note: String,
    pub parts: &'a [Part<'a>],
    pub view: View,
}

impl<'a> Sheet<'a> {
    /// A load that collects nothing has one, the depot.
    pub fn calls(&'a self) -> impl Iterator<Item = Call<'a>> {
        let runs = self.parts.chunk_by(|a, b| a.item.pickup_stop() == b.item.pickup_stop());
        runs.chain(self.parts.is_empty().then_some(&[][..])).enumerate().map(move |(number, own)| {
            let (stop, first) = own.first().map_or((0, 0), |part| (part.item.pickup_stop(), part.index));
            let earlier = self.parts[..first].iter().filter(|part| leaves(part.item, stop));
            let aboard: Vec<Part> = earlier.chain(own).cloned().collect();
            Call { sheet: self, number, stop, earlier: aboard.len() - own.len(), aboard }
        })
    }

    pub fn gap_views(&self) -> [View; 2] {
        let from_depot: Vec<Part> = self.parts.iter().filter(|part| leaves(part.item, 0)).cloned().collect();
        [Eye::Above, Eye::Left].map(|eye| View::of_gaps(&self.hold, eye, &from_depot, &self.gaps))
    }
}

impl Call<'_> {
    pub fn is_first(&self) -> bool {
        self.number == 0
    }

    pub fn title(&self) -> String {
        match self.stop {
            _ if self.sheet.visits.is_empty() => "The whole load".to_owned(),
            0 => "Leaving the depot".to_owned(),
            stop => format!("Leaving stop {stop}"),
        }
    }

    /// What happens there, for a load with pickups.
    pub fn note(&self) -> Option<String> {
        Some(self.sheet.visits.iter().find(|visit| visit.stop == self.stop)?.in_words())
    }

    pub fn views(&self) -> Vec<View> {
        let centre = self.sheet.centre_of_gravity().filter(|_| self.stop == 0);
        let eyes = [Eye::Above, Eye::Left].into_iter().filter(|_| self.number < MOST_WITH_VIEWS);
        eyes.map(|eye| View::of_load(&self.sheet.hold, eye, &self.aboard, centre)).collect()
    }

    pub fn stages(&self) -> impl Iterator<Item = Stage<'_>> {
        let (sheet, own) = (self.sheet, &self.aboard[self.earlier..]);
        let stage = move |(number, wall): (usize, Range<usize>)| {
            let (earlier, parts) = (&self.aboard[..self.earlier + wall.start], &own[wall]);
            let grids = || parts.iter().map(|part| &part.grid);
            let from = grids().map(|grid| grid.edge(X, 0)).reduce(f64::min).unwrap_or(0.0);
            let to = grids().map(|grid| grid.edge(X, grid.counts()[X])).fold(0.0, f64::max);
            let pieces = counted(parts.iter().map(|part| part.grid.pieces()).sum::<usize>(), "piece");
            let [from, to] = [from, to].map(|mm| sheet.measures.length(mm));
            let unit = sheet.measures.length_unit();
            Stage {
                title: match self.stop {
                    0 => format!("Wall {number}"),
                    stop => format!("At stop {stop}, wall {number}"),
                },
                note: format!("From the door. {pieces}, {from} to {to} {unit} from the cab"),
                parts,
                view: View::of_wall(&sheet.hold, earlier, parts),
            }
        };
        (1..).zip(walls(&sheet.hold, own)).map(stage)
    }
}
