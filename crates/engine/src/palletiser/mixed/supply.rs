//! The cartons on offer to one beam, and all that it can work out about them beforehand.

use super::weights::{BROAD, HEAVY, LONG, LOW_RANK, NEAR_MM, NOISE, OFF_CENTRE, STAYS_LOW, VOLUME};
use crate::palletiser::site::{Carton, Site};
use loadwright_model::{Request, X, Y};

/// Gaps are looked up in this many steps.
const STEPS: usize = 64;

pub struct Way {
    pub carton: Carton,
    /// An index into the counts.
    pub lot: usize,
    /// What it is worth to have such a carton placed, in millimetres of height.
    pub worth: f32,
    /// The height of cargo that it bears, roughly.
    pub bears_mm: f32,
}

pub struct Supply {
    pub site: Site,
    /// Of the site's bounds.
    pub area: f32,
    /// A millimetre, and [`NEAR_MM`], in the request's scale.
    pub mm: f32,
    pub near: i32,
    /// The axis of the deck's shorter side. Cartons go in from both ends of it.
    pub across: usize,
    /// No carton goes lower than this.
    pub floor: i32,
    /// The height that the stack should stay within. Only the site's roof is a limit.
    pub aim: i32,
    pub wants_level_top: bool,
    /// About what the finished stack will weigh, and at least 1.
    pub weight_g: f32,
    pub counts: Vec<u32>,
    /// The worthiest first.
    pub ways: Vec<Way>,
    pub narrowest: i32,
    pub lowest: i32,
    pub beside: Gaps,
    pub above: Gaps,
}

/// How much of a gap is lost, going by the share of the cartons that are too large for it.
pub struct Gaps {
    step: i32,
    lost: [f32; STEPS],
}

impl Supply {
    /// `random` varies the cartons' worth a little.
    pub fn new(
        request: &Request,
        site: Site,
        stock: &[(u32, u32)],
        mut random: Option<&mut fastrand::Rng>,
    ) -> Self {
        let mut ways_to_lie: Vec<(usize, Carton)> = Vec::new();
        for (lot, &(item, _)) in stock.iter().enumerate() {
            let own = site.cartons(item).flat_map(|carton| [Some(carton), site.sunk(&carton)]);
            ways_to_lie.extend(own.flatten().map(|carton| (lot, carton)));
        }
        let count = |lot: usize| f64::from(stock[lot].1);
        let firsts = || ways_to_lie.chunk_by(|a, b| a.0 == b.0).map(|ways| ways[0]);
        let total =
            |of: &dyn Fn(&Carton) -> f64| firsts().map(|(lot, carton)| count(lot) * of(&carton)).sum::<f64>();
        let (cartons, volume, weight) = (
            total(&|_| 1.0),
            total(&|carton| carton.volume() as f64),
            total(&|carton| carton.weight_g as f64),
        );
        let (height, base) = (
            total(&|carton| carton.height.into()) / cartons,
            total(&|carton| carton.area() as f64) / cartons,
        );
        let longest = total(&|carton| carton.base[X].max(carton.base[Y]).into()) / cartons;
        let (area, density) = (site.bounds.area() as f64, weight / volume);
        let aboard = weight * (site.volume() / volume).min(1.0);
        let noise: Vec<f32> =
            stock.iter().map(|_| random.as_mut().map_or(0.0, |it| it.f32() - 0.5)).collect();
        let way = |&(lot, carton): &(usize, Carton)| {
            let against =
                |own: f64, mean: f64| if mean > 0.0 { ((own - mean) / (own + mean)) as f32 } else { 0.0 };
            let higher = firsts()
                .filter(|(_, other)| other.capacity.rank > carton.capacity.rank)
                .map(|(lot, it)| count(lot) * it.volume() as f64);
            let merit = VOLUME
                + BROAD * against(carton.area() as f64, base)
                + LONG * against(carton.base[X].max(carton.base[Y]).into(), longest)
                + HEAVY * against(carton.density(), density)
                + LOW_RANK * (higher.sum::<f64>() / volume) as f32
                + STAYS_LOW * (1.0 - site.roof_for(&carton) as f32 / site.roof as f32)
                + NOISE * noise[lot];
            let by_weight = if density > 0.0 { carton.capacity.strength / density } else { f64::INFINITY };
            Way {
                carton,
                lot,
                worth: merit * (carton.volume() as f64 / area) as f32,
                bears_mm: by_weight.min(f64::from(carton.capacity.pile) * height) as f32,
            }
        };
        let mut ways: Vec<Way> = ways_to_lie.iter().map(way).collect();
        ways.sort_by(|a, b| b.worth.total_cmp(&a.worth));
        let sides = |side: fn(&Carton) -> i32| {
            ways_to_lie.iter().map(move |(lot, carton)| (side(carton), stock[*lot].1))
        };
        let narrow = |carton: &Carton| carton.base[X].min(carton.base[Y]);
        Self {
            area: area as f32,
            mm: (1.0 / request.scale().mm_per_unit()) as f32,
            near: request.scale().at_most(NEAR_MM).cast_signed(),
            across: if site.surface.size()[X] < site.surface.size()[Y] { X } else { Y },
            floor: 0,
            aim: site.roof,
            wants_level_top: request.decks[site.deck].max_top_load_g > 0,
            weight_g: aboard.min(site.load_g as f64).max(1.0) as f32,
            counts: stock.iter().map(|&(_, count)| count).collect(),
            ways,
            narrowest: sides(narrow).map(|side| side.0).min().unwrap_or(i32::MAX),
            lowest: sides(|carton| carton.height).map(|side| side.0).min().unwrap_or(site.roof + 1),
            beside: Gaps::new(sides(narrow)),
            above: Gaps::new(sides(|carton| carton.height)),
            site,
        }
    }

    /// Of weight that is off the middle of the deck.
    pub fn cost_of(&self, moment: [f32; 2]) -> f32 {
        OFF_CENTRE * (moment[X].abs() + moment[Y].abs()) / self.weight_g
    }
}

impl Gaps {
    fn new(sides: impl Iterator<Item = (i32, u32)> + Clone) -> Self {
        let step = sides.clone().map(|side| side.0).max().unwrap_or(0) / (STEPS as i32 - 1) + 1;
        let total: f32 = sides.clone().map(|side| side.1 as f32).sum();
        let mut lost = [0.0; STEPS];
        for (side, count) in sides {
            lost[..(side / step) as usize].iter_mut().for_each(|share| *share += count as f32 / total);
        }
        Self { step, lost: lost.map(|share: f32| share * share) }
    }

    pub fn lost(&self, gap: i32) -> f32 {
        gap as f32 * self.lost[((gap / self.step) as usize).min(STEPS - 1)]
    }
}
