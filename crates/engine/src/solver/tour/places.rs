//! Where a piece of the stop at hand could go: for some places across each space, as far in as it finds support.

use super::envelope::{Envelope, Top};
use super::pieces::{Pieces, each};
use super::weights::Choice;
use crate::geometry::{Mm3, Region};
use crate::maths::scatter;
use loadwright_model::{X, Y, Z};

/// A gap beside a piece is up to this share of its width.
const WIDEST_GAP: f32 = 0.35;

#[derive(Default)]
pub struct Places {
    /// Each pose with a corner, in order of pose and then from the deepest.
    found: Vec<(usize, [i32; 3])>,
    floor: Vec<Top>,
    across: Vec<i32>,
}

impl Places {
    /// Each pose with a place, and how many of its places are deeper. `seed` decides the gaps.
    pub fn list(
        &mut self,
        pieces: &Pieces,
        envelope: &Envelope,
        choice: Choice,
        seed: u64,
    ) -> impl Iterator<Item = (usize, Mm3, usize)> {
        let due = envelope.due();
        self.found.clear();
        for space in envelope.spaces.iter().filter(|space| space.standing & due != 0) {
            let room = &space.room;
            self.floor.clear();
            self.floor.extend(envelope.tops.iter().filter(|top| top.is_floor_of(room)));
            for pose in each(space.standing & due) {
                self.look_across(pieces, room, pose, choice, seed);
                for &y in &self.across {
                    let x = self.deepest(pieces, room, pose, y);
                    self.found.extend(x.map(|x| (pose, [x, room.lo[Z], y])));
                }
            }
        }
        self.found.sort_unstable();
        self.found.dedup();
        let most = if let Choice::Deepest(most) = choice { most } else { usize::MAX };
        let of_poses =
            self.found.chunk_by(|a, b| a.0 == b.0).flat_map(move |own| own.iter().take(most).zip(0..));
        of_poses.map(|(&(pose, [x, z, y]), deeper)| (pose, [x, y, z], deeper))
    }

    fn look_across(&mut self, pieces: &Pieces, room: &Region, index: usize, choice: Choice, seed: u64) {
        let pose = &pieces.poses[index];
        let (width, across) = (pose.size[Y], &mut self.across);
        let (left, right) = (room.lo[Y], room.hi[Y] - width);
        across.clear();
        let mut add = |y: i32| {
            let y = y.clamp(left, right);
            if !across.contains(&y) {
                across.push(y);
            }
        };
        let is_free = room.lo[Z] == 0 || pose.least_support == 0;
        if is_free || self.floor.len() > 1 {
            add(left);
            // In an empty hold, the other wall is a mirror image.
            if *room != pieces.walls {
                add(right);
            }
        }
        if is_free && choice == Choice::Loose {
            let chance = (scatter(seed ^ index as u64) >> 40) as f32 / (1 << 24) as f32;
            let gap = (WIDEST_GAP * chance * width as f32) as i32;
            [left + gap, right - gap].into_iter().for_each(&mut add);
        }
        for top in self.floor.iter().filter(|_| !is_free).map(|top| top.region.within(room)) {
            let length = i64::from(top.length(X).min(pose.size[X]));
            let held = ((pose.least_support + length - 1) / length).min(width.into()) as i32;
            [top.lo[Y] + held - width, top.hi[Y] - held].into_iter().for_each(&mut add);
            if choice >= Choice::Snug {
                [top.lo[Y], top.hi[Y] - width].into_iter().for_each(&mut add);
            }
        }
    }

    /// The least `x` at which the pose has support enough, and touches no top that it may not rest on.
    fn deepest(&self, pieces: &Pieces, room: &Region, index: usize, y: i32) -> Option<i32> {
        let (pose, mut x) = (&pieces.poses[index], room.lo[X]);
        let needed = if room.lo[Z] == 0 { 0 } else { pose.least_support };
        while x + pose.size[X] <= room.hi[X] {
            let place = Region::new([x, y, room.lo[Z]], pose.size);
            // `gain` is the most that a millimetre further on can add.
            let (mut held, mut gain, mut clear_at) = (0, 0, x);
            for top in self.floor.iter().filter(|top| top.region.crosses(&place, Y)) {
                if top.carries >> index & 1 == 1 {
                    held += top.region.shared_footprint(&place);
                    gain += i64::from(top.region.within(&place).length(Y))
                        * i64::from(top.region.hi[X] > place.hi[X]);
                } else if top.region.crosses(&place, X) {
                    clear_at = clear_at.max(top.region.hi[X]);
                }
            }
            x = match (clear_at > x, held >= needed) {
                (true, _) => clear_at,
                (false, true) => return Some(x),
                (false, false) if gain == 0 => return None,
                (false, false) => x + ((needed - held + gain - 1) / gain).min(room.length(X).into()) as i32,
            };
        }
        None
    }
}
