//! Cuts a load's steps into walls: what a loader at the open side builds before it is hidden by the next.

use std::ops::Range;

use super::hold::Hold;
use super::rect::Rect;
use super::steps::Part;

/// More numbers than this cannot be read in one view.
const MOST_PARTS: usize = 24;
/// A part is in sight while this many of its nine spots are.
const LEAST_SPOTS: usize = 3;
/// After so many, walls are as large as their numbers allow, and some parts then lie behind others.
const MOST_WALLS: usize = 300;

/// A part as the loader sees it, and how near to the loader it is.
type Seen = (Rect, i64);

pub fn walls(hold: &Hold, parts: &[Part]) -> Vec<Range<usize>> {
    let outlines = parts.iter().map(|part| part.grid.outline());
    cut(&outlines
        .map(|place| (hold.side.project(hold, &place), hold.side.nearness(&place)))
        .collect::<Vec<_>>())
}

fn cut(parts: &[Seen]) -> Vec<Range<usize>> {
    let mut walls: Vec<Range<usize>> = Vec::new();
    for index in 0..parts.len() {
        let is_past_most = walls.len() > MOST_WALLS;
        match walls.last_mut() {
            Some(wall)
                if wall.len() < MOST_PARTS && (is_past_most || are_in_sight(&parts[wall.start..=index])) =>
            {
                wall.end += 1;
            }
            _ => walls.push(index..index + 1),
        }
    }
    walls
}

fn are_in_sight(wall: &[Seen]) -> bool {
    wall.iter().all(|&(outline, nearness)| {
        let shows = |&spot: &_| !wall.iter().any(|other| other.1 > nearness && other.0.contains(spot));
        outline.spots().into_iter().filter(shows).count() >= LEAST_SPOTS
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn square([nearness, x, y]: [i64; 3]) -> Seen {
        (Rect { x, y, width: 90, height: 90 }, nearness)
    }

    #[test]
    fn a_wall_ends_where_a_part_would_hide_another() {
        let places = [[0, 0, 0], [0, 90, 0], [90, 40, 0], [90, 130, 0], [0, 0, 90], [0, 130, 0]];
        assert_eq!(cut(&places.map(square)), [0..3, 3..5, 5..6]);
        assert!(cut(&[]).is_empty());
    }

    #[test]
    fn thousands_of_parts_in_a_line_share_views() {
        let walls = cut(&(0..2700).map(|nearness| square([nearness, 0, 0])).collect::<Vec<_>>());
        assert_eq!((walls.len(), walls[MOST_WALLS].len()), (400, MOST_PARTS));
    }
}
