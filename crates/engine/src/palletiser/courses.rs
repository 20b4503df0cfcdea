//! Whole layers of one carton: the most that fit a deck, in two patterns that cross each other's seams.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::site::{Carton, Site};
use crate::context::Context;
use crate::pattern::{Mm2, PatternSearch, Rect, grid, staggered};
use loadwright_model::{Form, Request, X, Y};

const MOST_PATTERNS: usize = 12;
/// Pairs of cartons that the search for crossing layers may compare.
const MOST_COMPARISONS: usize = 600_000;
/// A carton is tied where two under it each hold this much of its base.
const TIE_PERCENT: i64 = 10;
/// In a staggered layer, where the rules may have to compare each with all under it.
const MOST_DISCS: u64 = 2500;

/// Both layers have as many cartons, and each holds the other up.
pub struct Course {
    pub first: Vec<Rect>,
    pub second: Option<Vec<Rect>>,
}

impl Course {
    /// From the bottom up, without end.
    pub fn layers(&self, crosses: bool) -> impl Iterator<Item = &[Rect]> {
        [&self.first[..], self.second.as_ref().filter(|_| crosses).unwrap_or(&self.first)].into_iter().cycle()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    deck: usize,
    floor: Mm2,
    base: Mm2,
    turns: bool,
    /// Its cartons stand staggered.
    is_round: bool,
}

/// Remembers each course that it has found.
#[derive(Default)]
pub struct Courses {
    /// `None` where no pattern on that floor has enough of the deck under it.
    known: FxHashMap<Key, Option<Arc<Course>>>,
    /// Those that a thorough search might better.
    doubtful: FxHashSet<Key>,
    /// Whether it tries L-shaped cuts too, until the deadline.
    pub is_thorough: bool,
}

impl Courses {
    /// Of two courses with as many cartons, it gives the one that overhangs less.
    pub async fn get(
        &mut self,
        cx: &mut Context,
        request: &Request,
        site: &Site,
        carton: &Carton,
    ) -> Arc<Course> {
        let turns = !request.items[carton.item as usize].no_turn;
        let [long, short] = [carton.base[X].max(carton.base[Y]), carton.base[X].min(carton.base[Y])];
        let base = if turns { [long, short] } else { carton.base };
        let mut all: Vec<_> =
            floors(site, base, turns, cx.work()).into_iter().map(|floor| (floor, false)).collect();
        if carton.form == Form::Standing {
            all.extend(round_floors(site, base[X]).map(|floor| (floor, true)));
        }
        let mut best: Option<Arc<Course>> = None;
        for key in
            all.into_iter().map(|(floor, is_round)| Key { deck: site.deck, floor, base, turns, is_round })
        {
            if !self.known.contains_key(&key) || self.is_thorough && self.doubtful.remove(&key) {
                self.search(cx, site, key, request.decks[site.deck].interlock).await;
            }
            let cartons = |course: &Option<Arc<Course>>| course.as_ref().map(|course| course.first.len());
            if cartons(&self.known[&key]) > cartons(&best) {
                best.clone_from(&self.known[&key]);
            }
        }
        let alone = || Course { first: centred(site, vec![Rect::new([0; 2], carton.base)]), second: None };
        best.unwrap_or_else(|| Arc::new(alone()))
    }

    pub fn may_gain(&self) -> bool {
        !self.doubtful.is_empty()
    }

    async fn search(&mut self, cx: &mut Context, site: &Site, key: Key, interlock: bool) {
        let found = if key.is_round {
            staggered_course(site, key.floor, key.base)
        } else if key.turns {
            let mut search =
                PatternSearch::new(key.floor, key.base, self.is_thorough && self.known.contains_key(&key));
            while search.step(cx.work()) {
                cx.checkpoint().await;
                if cx.is_late() && self.known.contains_key(&key) {
                    return;
                }
            }
            self.doubtful.extend((!self.known.contains_key(&key) && search.may_gain()).then_some(key));
            course(site, search.patterns(MOST_PATTERNS, cx.work()), interlock, cx.work())
        } else {
            course(site, vec![grid([0; 2], key.floor, key.base).collect()], interlock, cx.work())
        };
        *cx.work() += 20_000 + 40 * found.as_ref().map_or(0, |course| course.first.len() as u64);
        self.known.insert(key, found.map(Arc::new));
        cx.checkpoint().await;
    }
}

/// The sizes that a layer might take, smallest first. Each is cut down to what cartons add up to.
fn floors(site: &Site, base: Mm2, turns: bool, work: &mut u64) -> Vec<Mm2> {
    let (long, short) = (base[X].max(base[Y]), base[X].min(base[Y]));
    let past = |side: i32, share: i64| (i64::from(side) * (100 - site.support_percent) / share) as i32;
    let [lengths, widths] = [X, Y].map(|axis| {
        // None; what even a corner may have; what an edge may have.
        let overhangs = [0, past(short, 200), past(short, 100), past(long, 100)];
        let [first, second] = if turns { base } else { [base[axis]; 2] };
        let mut lengths = Vec::from(overhangs.map(|overhang| {
            let most = (site.surface.size()[axis] + 2 * overhang).min(site.bounds.size()[axis]);
            *work += 4 * u64::from((most / first).unsigned_abs());
            (0..=most / first).map(|rows| most - (most - rows * first) % second).max().unwrap_or(0)
        }));
        lengths.dedup();
        lengths
    });
    let mut floors: Vec<Mm2> = lengths.iter().flat_map(|&x| widths.iter().map(move |&y| [x, y])).collect();
    floors.sort_by_key(|&floor| Rect::new([0; 2], floor).area());
    floors
}

/// The same for staggered discs, which add up to any length.
fn round_floors(site: &Site, diameter: i32) -> [Mm2; 3] {
    [0, 1, 2].map(|halves| {
        let past = (halves * i64::from(diameter) * (100 - site.support_percent) / 200) as i32;
        [X, Y].map(|axis| (site.surface.size()[axis] + 2 * past).min(site.bounds.size()[axis]))
    })
}

/// Discs in columns, where staggering them gains one.
fn staggered_course(site: &Site, floor: Mm2, base: Mm2) -> Option<Course> {
    let first = centred(
        site,
        staggered(floor, base[X], MOST_DISCS)?.into_iter().map(|at| Rect::new(at, base)).collect(),
    );
    let is_on_deck =
        |spot: &Rect| site.bounds.contains(spot) && site.supports(spot.shared_area(&site.surface), spot);
    first.iter().all(is_on_deck).then_some(Course { first, second: None })
}

/// The pair of patterns that ties the most cartons, or else one that stands in columns.
fn course(site: &Site, patterns: Vec<Vec<Rect>>, interlock: bool, work: &mut u64) -> Option<Course> {
    let cartons = Some(patterns[0].len()).filter(|&cartons| cartons > 0)?;
    let pairs = MOST_COMPARISONS / cartons.pow(2);
    let tidy = |pattern| centred(site, if pairs > 0 { spread(pattern) } else { pattern });
    let on_deck =
        |layer: &Vec<Rect>| layer.iter().all(|spot| site.supports(spot.shared_area(&site.surface), spot));
    let layers: Vec<Vec<Rect>> = patterns.into_iter().take(pairs.isqrt().max(1)).map(tidy).collect();
    *work += 20 * (layers.len() * cartons * cartons.min(800)) as u64;
    let (mut best, mut most_tied) =
        (Course { first: layers.iter().find(|&it| on_deck(it))?.clone(), second: None }, 0);

    let mirrors = [[true, true], [true, false], [false, true], [false, false]];
    let partners = |index: usize| {
        layers[..=index].iter().rev().flat_map(move |other| mirrors.map(|axes| (index, other, axes)))
    };
    let candidates =
        (0..layers.len()).filter(|&index| interlock && on_deck(&layers[index])).flat_map(partners);
    for (index, other, axes) in candidates.take(pairs) {
        let (first, frame) = (&layers[index], Rect::around(other.iter().copied()));
        let second: Vec<Rect> = other.iter().map(|spot| spot.mirrored(&frame, axes)).collect();
        *work += 4 * cartons.pow(2) as u64;
        let tied = tied(site, first, &second).and_then(|up| Some(up + tied(site, &second, first)?));
        if let Some(tied) = tied.filter(|&tied| tied > most_tied) {
            (best, most_tied) = (Course { first: first.clone(), second: Some(second) }, tied);
        }
    }
    Some(best)
}

/// How many of the upper cartons are tied, if all are held up.
fn tied(site: &Site, lower: &[Rect], upper: &[Rect]) -> Option<usize> {
    let is_tied = |spot: &Rect| {
        let areas = lower.iter().map(|under| under.shared_area(spot));
        let holds = |area: i64| u32::from(area * 100 >= spot.area() * TIE_PERCENT);
        let (held, holders) =
            areas.fold((0, 0), |(held, holders), area| (held + area, holders + holds(area)));
        site.supports(held, spot).then_some(usize::from(holders > 1))
    };
    upper.iter().map(is_tied).sum()
}

/// Closes the pattern up, then puts each carton in the middle of the play that it has.
fn spread(mut pattern: Vec<Rect>) -> Vec<Rect> {
    for axis in [X, Y] {
        pattern.sort_by_key(|spot| spot.lo[axis]);
        let pushed = |order: &mut dyn Iterator<Item = &Rect>| {
            let mut ends: Vec<(&Rect, i32)> = Vec::new();
            for spot in order {
                let in_line = ends.iter().filter(|(other, _)| other.shared(spot, 1 - axis) > 0);
                ends.push((spot, in_line.map(|&(_, end)| end).max().unwrap_or(0) + spot.size()[axis]));
            }
            ends.into_iter().map(|(_, end)| end).collect::<Vec<i32>>()
        };
        let (from_near, from_far) = (pushed(&mut pattern.iter()), pushed(&mut pattern.iter().rev()));
        let length = from_near.iter().copied().max().unwrap_or(0);
        for ((spot, near), far) in pattern.iter_mut().zip(from_near).zip(from_far.into_iter().rev()) {
            let side = spot.size()[axis];
            spot.lo[axis] = (near - side + length - far) / 2;
            spot.hi[axis] = spot.lo[axis] + side;
        }
    }
    pattern
}

/// In the middle of the deck, and in rows from one end.
pub fn centred(site: &Site, mut layer: Vec<Rect>) -> Vec<Rect> {
    let way = Rect::around(layer.iter().copied()).way_to_middle_of(&site.surface);
    layer.iter_mut().for_each(|spot| *spot = spot.moved(way));
    layer.sort_unstable();
    layer
}
