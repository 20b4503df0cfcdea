//! Fleets that would rank above the best plan's, and that no bound rules out.

use super::incumbent::Incumbent;
use crate::instance::size_of;
use crate::objective::Price;

/// The search for fleets gives up after this many steps, and the bounds are asked about this many of them.
const MOST_STEPS: u32 = 20_000;
const MOST_ASKED: usize = 48;

pub struct Targets {
    /// Counts of each vehicle type, beside those that are settled or have pieces aboard. Roomiest first.
    pub fleets: Vec<Vec<u32>>,
    /// No fleet beyond these has a lower cost, or fewer vehicles at the same cost.
    pub is_proof: bool,
    /// Some of these has a lower cost or fewer vehicles, not only smaller holds.
    pub saves: bool,
}

struct Enumeration<'a> {
    incumbent: &'a Incumbent,
    now: Vec<u32>,
    most: Vec<u32>,
    price: Price,
    /// No fleet needs more vehicles than there are pieces.
    pieces: u64,
    /// The volume and weight that the fleet has to take.
    demand: [f64; 2],
    fleet: Vec<u32>,
    found: Vec<Vec<u32>>,
    steps: u32,
}

impl Targets {
    pub fn new(incumbent: &Incumbent, wanted: usize) -> Self {
        let (order, types) = (&incumbent.order, incumbent.vehicles().len());
        let (mut cargo, mut now, mut aboard) = (vec![0; order.kinds.len()], vec![0; types], vec![0; types]);
        let mut free = [0.0; 2];
        for load in &incumbent.best.loads[incumbent.settled..] {
            load.cargo.iter().for_each(|&(kind, count)| cargo[kind as usize] += count);
            let vehicle = load.unit.vehicle;
            let Some(index) = load.unit.aboard else {
                now[vehicle] += 1;
                continue;
            };
            aboard[vehicle] += 1;
            // With pickups, what is aboard may be off before its room is wanted.
            let stays = order.aboard[index].grids.iter().filter(|_| !order.has_pickups);
            let taken = size_of(stays.map(|grid| (order.kind_of(grid), grid.pieces())));
            (0..2).for_each(|measure| {
                free[measure] += (incumbent.dispatch.capacity[vehicle][measure] - taken[measure]).max(0.0)
            });
        }
        let size = size_of(order.kinds.iter().zip(cargo.iter().copied()));
        let most = incumbent
            .spare(&incumbent.best)
            .iter()
            .zip(&now)
            .map(|(spare, now)| spare.saturating_add(*now))
            .collect();
        let demand = [size[0] - free[0], size[1] - free[1]];
        let (price, fleet) = (Price::of_fleet(&now, &incumbent.prices), vec![0; types]);
        let pieces = cargo.iter().copied().map(u64::from).sum();
        let mut search =
            Enumeration { incumbent, now, most, price, pieces, demand, fleet, found: Vec::new(), steps: 0 };
        // Near fleets first, in case the steps run out.
        for changes in [2, 4, u32::MAX] {
            search.choose(0, changes, Price::default(), [0.0; 2]);
        }

        let Enumeration { mut found, steps, .. } = search;
        let room = |fleet: &[u32]| {
            let all = |measure: usize| {
                (0..types)
                    .map(|index| f64::from(fleet[index]) * incumbent.dispatch.capacity[index][measure])
                    .sum::<f64>()
            };
            ((all(0) + free[0]) * 0.9 / size[0]).min((all(1) + free[1]) / size[1])
        };
        let saves = |fleet: &[u32]| Price::of_fleet(fleet, &incumbent.prices).saves_on(price);
        found.sort_by(|a, b| saves(b).cmp(&saves(a)).then(room(b).total_cmp(&room(a))).then(a.cmp(b)));
        found.dedup();
        let is_proof = steps < MOST_STEPS && found.len() <= MOST_ASKED;
        let with_aboard = |fleet: &[u32]| fleet.iter().zip(&aboard).map(|(a, b)| a + b).collect::<Vec<u32>>();
        let likely = found
            .into_iter()
            .take(MOST_ASKED)
            .filter(|fleet| incumbent.bounds.may_carry(incumbent, &cargo, &with_aboard(fleet)));
        let fleets: Vec<Vec<u32>> = likely.take(wanted).collect();
        Self { saves: fleets.iter().any(|fleet| saves(fleet)), fleets, is_proof }
    }
}

impl Enumeration<'_> {
    /// Chooses the counts from type `vehicle` on, at most `changes` vehicles away from the present fleet.
    fn choose(&mut self, vehicle: usize, changes: u32, price: Price, room: [f64; 2]) {
        let Some(&now) = self.now.get(vehicle) else {
            if room[0] >= self.demand[0] && room[1] >= self.demand[1] && price < self.price {
                self.found.push(self.fleet.clone());
            }
            return;
        };
        let (each, capacity) = (self.incumbent.prices[vehicle], self.incumbent.dispatch.capacity[vehicle]);
        let most = self.affordable(price, each, self.most[vehicle].min(now.saturating_add(changes)));
        let mut least = now.saturating_sub(changes);
        if vehicle + 1 == self.now.len() {
            let needed = |measure: usize| ((self.demand[measure] - room[measure]) / capacity[measure]) as u32;
            // A fleet with still fewer of the last type is part of one of these, so it is ruled out if they are.
            least = least.max(needed(0)).max(needed(1)).max(most.saturating_sub(2));
        }
        for count in (least..=most).rev() {
            self.steps += 1;
            if self.steps >= MOST_STEPS {
                return;
            }
            self.fleet[vehicle] = count;
            let room = [0, 1].map(|measure| room[measure] + capacity[measure] * f64::from(count));
            self.choose(vehicle + 1, changes - count.abs_diff(now), price + each * count, room);
        }
    }

    /// How many more vehicles, up to `most`, a fleet of this price can gain and still be the better one.
    fn affordable(&self, price: Price, each: Price, most: u32) -> u32 {
        let (mut low, mut high) = (0, u64::from(most).min(self.pieces - price.vehicles) as u32);
        while low < high {
            let count = high - (high - low) / 2;
            (low, high) = if price + each * count < self.price { (count, high) } else { (low, count - 1) };
        }
        low
    }
}
