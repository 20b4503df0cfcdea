//! A pallet in SVG. In each drawing a dot marks the same corner of the deck.

use super::cylinder::{cap, core, flank};
use crate::model::{Cuboid, Form, X, Y, Z};

/// With more cartons, a picture is a grey mass, and a layer has no room for numbers.
const MOST_IN_A_PICTURE: usize = 1000;
const MOST_NUMBERED: usize = 100;

pub struct Face {
    /// Less what has sunk into the carton under it.
    pub place: Cuboid,
    pub form: Form,
    pub colour: &'static str,
    pub label: String,
}

pub struct Drawing {
    pub view_box: String,
    pub dot: Point,
    pub dot_radius: i64,
    /// Back to front.
    pub shapes: Vec<Shape>,
    /// Each with its middle and its size.
    pub labels: Vec<(String, Point, i64)>,
}

pub struct Shape {
    pub class: &'static str,
    pub colour: &'static str,
    pub path: String,
}

type Point = [i64; 2];
/// The nearest and the farthest corner.
type Solid = [[i64; 3]; 2];

const WOOD: &str = "#d9b98c";
const EARLIER: &str = "#eceff3";

impl Drawing {
    pub fn from_above(deck: &Cuboid, below: &[Face], cartons: &[Face]) -> Self {
        let outline = |place: &Cuboid| {
            let [lo, hi] = solid(place);
            vec![[lo[X], -lo[Y]], [hi[X], -lo[Y]], [hi[X], -hi[Y]], [lo[X], -hi[Y]]]
        };
        let shape = |Face { place, form, .. }: &Face| match form {
            Form::Standing => cap(solid(place), Z).into_iter().map(|[x, y, _]| [x, -y]).collect(),
            _ => outline(place),
        };
        let under = [("", WOOD, outline(deck))]
            .into_iter()
            .chain(below.iter().map(|it| ("earlier", EARLIER, shape(it))));
        let shapes = under.chain(cartons.iter().map(|it| ("", it.colour, shape(it))));
        let mut drawing = Self::of(shapes.collect(), outline(deck)[0]);
        for Face { place, label, .. } in
            cartons.iter().filter(|it| cartons.len() <= MOST_NUMBERED && !it.label.is_empty())
        {
            let ([lo, hi], text) = (solid(place), label.clone());
            let size = (3 * drawing.dot_radius)
                .min((hi[X] - lo[X]) * 3 / 2 / text.len() as i64)
                .min((hi[Y] - lo[Y]) * 4 / 5);
            drawing.labels.push((text, [(lo[X] + hi[X]) / 2, -(lo[Y] + hi[Y]) / 2], size));
        }
        drawing
    }

    /// Isometric, from above the dotted corner.
    pub fn from_a_corner(deck: &Cuboid, cartons: &[Face]) -> Option<Self> {
        if cartons.len() > MOST_IN_A_PICTURE {
            return None;
        }
        // Turned by half, so that the eye looks from where all three coordinates are greatest.
        let turned = |[lo, hi]: Solid| [[-hi[X], -hi[Y], lo[Z]], [-lo[X], -lo[Y], hi[Z]]];
        let mut deck = turned(solid(deck));
        (deck[0][Z], deck[1][Z]) = (-deck[1][Z], 0);
        let solids: Vec<Solid> = cartons.iter().map(|it| turned(solid(&it.place))).collect();
        let inner =
            |(&solid, carton): (&Solid, &Face)| carton.form.axis().map_or(solid, |axis| core(solid, axis));
        let cores: Vec<Solid> = solids.iter().zip(cartons).map(inner).collect();
        let painted = back_to_front(&solids, &cores).into_iter();
        let painted = painted.map(|index| (solids[index], cartons[index].form, cartons[index].colour));
        let shapes =
            [(deck, Form::Box, WOOD)].into_iter().chain(painted).flat_map(|(solid, form, colour)| {
                let faces = faces(solid, form).into_iter();
                faces.map(move |(class, corners)| (class, colour, corners.into_iter().map(project).collect()))
            });
        Some(Self::of(shapes.collect(), project([deck[1][X], deck[1][Y], deck[0][Z]])))
    }

    fn of(shapes: Vec<(&'static str, &'static str, Vec<Point>)>, dot: Point) -> Self {
        let along = |axis: usize| shapes.iter().flat_map(|shape| &shape.2).map(move |point| point[axis]);
        let [(left, right), (top, bottom)] =
            [X, Y].map(|axis| (along(axis).min().unwrap_or(0), along(axis).max().unwrap_or(0)));
        let margin = (right - left).max(bottom - top) / 40 + 1;
        let shape = |(class, colour, corners): (_, _, Vec<Point>)| {
            let corners: Vec<String> = corners.iter().map(|[x, y]| format!("{x} {y}")).collect();
            Shape { class, colour, path: format!("M{}Z", corners.join(" ")) }
        };
        Self {
            view_box: format!(
                "{} {} {} {}",
                left - margin,
                top - margin,
                right - left + 2 * margin,
                bottom - top + 2 * margin
            ),
            dot,
            dot_radius: margin * 9 / 10,
            shapes: shapes.into_iter().map(shape).collect(),
            labels: Vec::new(),
        }
    }
}

fn solid(place: &Cuboid) -> Solid {
    [place.at.map(i64::from), [X, Y, Z].map(|axis| place.end(axis).into())]
}

/// Those that show from a corner, each with the class that shades it.
fn faces(solid: Solid, form: Form) -> Vec<(&'static str, Vec<[i64; 3]>)> {
    let [[x0, y0, z0], [x1, y1, z1]] = solid;
    match form.axis() {
        Some(Z) => vec![("side", flank(solid, Z)), ("", cap(solid, Z))],
        Some(axis) => vec![("", flank(solid, axis)), ("end", cap(solid, axis))],
        None => vec![
            ("", vec![[x0, y0, z1], [x1, y0, z1], [x1, y1, z1], [x0, y1, z1]]),
            ("end", vec![[x1, y0, z0], [x1, y1, z0], [x1, y1, z1], [x1, y0, z1]]),
            ("side", vec![[x0, y1, z0], [x1, y1, z0], [x1, y1, z1], [x0, y1, z1]]),
        ],
    }
}

fn project([x, y, z]: [i64; 3]) -> Point {
    [(y - x) * 866 / 1000, (x + y) / 2 - z]
}

/// Each solid comes after those that it hides part of. Where three hide each other in a ring, one gives way.
fn back_to_front(solids: &[Solid], cores: &[Solid]) -> Vec<usize> {
    let hides = |near: usize, far: usize| {
        let ([near_lo, near_hi], [far_lo, far_hi]) = (&solids[near], &solids[far]);
        let meet = |(a, b): (usize, usize)| {
            far_lo[a] - far_hi[b] < near_hi[a] - near_lo[b] && near_lo[a] - near_hi[b] < far_hi[a] - far_lo[b]
        };
        [X, Y, Z].iter().all(|&axis| cores[far][0][axis] < cores[near][1][axis])
            && [(X, Y), (X, Z), (Y, Z)].into_iter().all(meet)
    };
    let (mut order, mut is_seen) = (Vec::new(), vec![false; solids.len()]);
    for first in 0..solids.len() {
        // Each entry is a solid, and the first other that it has yet to be compared with.
        let mut path = Vec::from_iter((!std::mem::replace(&mut is_seen[first], true)).then_some((first, 0)));
        while let Some((index, from)) = path.pop() {
            match (from..solids.len()).find(|&other| !is_seen[other] && hides(index, other)) {
                Some(behind) => {
                    is_seen[behind] = true;
                    path.extend([(index, behind + 1), (behind, 0)]);
                }
                None => order.push(index),
            }
        }
    }
    order
}
