//! About how many placements the answer to a request lists. Its quantities may be far more than its fleet takes.

use crate::model::{Item, Request, Size, Vehicle};

/// Of each item, about two pallets are built that differ. Those that are alike are listed once.
const LISTED_ON_PALLETS_M3: f64 = 3.0;

/// For each item that may be placed. Where room is short, it supposes that the smallest pieces get it.
pub fn listed_pieces(request: &Request) -> Vec<(&Item, u64)> {
    let holds = request.vehicles.iter().map(|vehicle| sorted(vehicle.size));
    let largest = holds.reduce(|most, hold| [0, 1, 2].map(|side| most[side].max(hold[side])));
    let may_fit =
        |item: &&Item| largest.is_none_or(|hold| sorted(item.size).iter().zip(hold).all(|(&a, b)| a <= b));
    let mut items: Vec<_> = request.items.iter().filter(may_fit).collect();
    items.sort_by_key(|item| item.own_volume());

    let mut room = Room::for_order(request, &items);
    let ordered: Vec<_> = items.iter().map(|item| room.take(item, item.quantity.into())).collect();
    let mut spare = u64::from(request.most_topped_up());
    let on_pallets = (LISTED_ON_PALLETS_M3 / request.scale().cubic_metres(1.0)).round() as u64;
    let listed = items.into_iter().zip(ordered).map(|(item, ordered)| {
        let more = if item.top_up.is_some() { room.take(item, spare) } else { 0 };
        spare -= more;
        let most = if item.decks.is_empty() { u64::MAX } else { on_pallets / item.volume() + 1 };
        (item, most.min(ordered + more))
    });
    listed.collect()
}

struct Room {
    volume: u128,
    weight_g: u128,
}

impl Room {
    /// The whole fleet, or what the order needs of it with one vehicle to spare.
    fn for_order(request: &Request, items: &[&Item]) -> Self {
        let room = |of_vehicle: fn(&Vehicle) -> u64, of_piece: fn(&Item) -> u64| {
            let times = |each: u64, count: u32| u128::from(each) * u128::from(count);
            let Some(largest) = request.vehicles.iter().map(of_vehicle).max() else { return u128::MAX };
            let fleet = request.vehicles.iter().map(|it| times(of_vehicle(it), it.count.unwrap_or(u32::MAX)));
            let ordered: u128 = items.iter().map(|item| times(of_piece(item), item.quantity)).sum();
            fleet.sum::<u128>().min(ordered + u128::from(largest))
        };
        Self {
            volume: room(Vehicle::volume, Item::own_volume),
            weight_g: room(|vehicle| vehicle.most_cargo_g().unwrap_or(u64::MAX), Item::weight),
        }
    }

    /// How many of the `wanted` pieces find room.
    fn take(&mut self, item: &Item, wanted: u64) -> u64 {
        let (volume, weight) = (u128::from(item.own_volume()), u128::from(item.weight()));
        let limits = [self.volume.checked_div(volume), self.weight_g.checked_div(weight)];
        let pieces = limits.into_iter().flatten().fold(wanted.into(), u128::min);
        self.volume -= pieces * volume;
        self.weight_g -= pieces * weight;
        pieces as u64
    }
}

fn sorted(mut size: Size) -> Size {
    size.sort_unstable();
    size
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Of cubes with these sides and quantities, in holds of a cubic metre.
    fn listed(lines: &[(u32, u32)], count: Option<u32>, change: impl Fn(&mut Item)) -> u64 {
        let mut items: Vec<_> =
            lines.iter().map(|&(side, many)| Item::new("cube", [side; 3], many)).collect();
        items.iter_mut().for_each(change);
        let vehicle = Vehicle { count, max_payload_g: Some(1_000_000), ..Vehicle::new("van", [1000; 3]) };
        let request = Request { items, vehicles: vec![vehicle], ..Request::default() };
        listed_pieces(&request).iter().map(|(_, pieces)| pieces).sum()
    }

    #[test]
    fn an_answer_lists_no_more_than_the_fleet_takes() {
        assert_eq!(listed(&[(100, 50_000)], None, |_| ()), 50_000);
        assert_eq!(listed(&[(100, 50_000)], Some(2), |_| ()), 2_000);
        assert_eq!(listed(&[(100, 50_000)], Some(2), |item| item.weight_g = Some(10_000)), 200);
        assert_eq!(listed(&[(500, 90), (100, 500), (1001, 9_000)], Some(1), |_| ()), 504);
    }

    #[test]
    fn lines_that_top_up_share_the_room() {
        let top_up = |item: &mut Item| item.top_up = Some(200_000);
        assert_eq!(listed(&[(100, 0)], None, top_up), 1_000);
        assert_eq!(listed(&[(100, 0); 300], None, top_up), 1_000);
    }

    #[test]
    fn pallets_that_are_alike_count_once() {
        assert_eq!(listed(&[(200, 50_000)], None, |item| item.decks = vec![0]), 376);
    }
}
