//! Placements, from a caller's figures into the request's scale.
//!
//! An exact figure is kept. One in whole millimetres has been rounded, so it is read by what it says of contact: a
//! piece that starts at the millimetre where another ends touches that one.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::Validator;
use super::values::{POSITION_FIELDS, SIZE_FIELDS};
use crate::api::exact::{agrees, nm};
use crate::api::invalid::Path;
use crate::api::{quoted, v1};
use crate::model::{
    Cuboid, Deck, Item, MAX_MM, NM_PER_MM, Placement, Request, Scale, Side, Size, Vehicle, X, Y, Z,
    nearest_mm,
};

/// What placements are measured in: a hold, or the room above a deck.
pub struct Frame {
    /// Along each axis, how far the caller's origin is ahead of the model's.
    offsets_nm: [u64; 3],
    /// Along each axis, where a piece starts that touches a fixture or keeps its distance from a wall.
    edges: [Edges; 3],
}

/// The farthest edge that lies at each whole millimetre.
#[derive(Default)]
struct Edges(BTreeMap<u32, u32>);

impl Edges {
    fn add(&mut self, mm: u32, edge: u32) {
        self.0.entry(mm).and_modify(|known| *known = edge.max(*known)).or_insert(edge);
    }

    /// The last one up to this millimetre, after its own.
    fn up_to(&self, mm: u32) -> (u32, u32) {
        self.0.range(..=mm).next_back().map_or((0, 0), |(&mm, &edge)| (mm, edge))
    }
}

impl Frame {
    /// For each of the request's vehicles. A request in millimetres needs none.
    pub fn of_holds(request: &Request) -> Vec<Self> {
        let vehicles = request.vehicles.iter().filter(|_| request.scale() != Scale::MM);
        vehicles.map(|vehicle| Self::of_hold(request, vehicle)).collect()
    }

    fn of_hold(request: &Request, vehicle: &Vehicle) -> Self {
        let edges = [X, Y, Z].map(|axis| {
            let wall = if axis == Z { 0 } else { request.constraints.wall_clearance };
            vehicle.obstacles.iter().map(|obstacle| obstacle.place.end(axis)).chain([wall]).collect()
        });
        Self::new(request.scale(), [0; 3], edges)
    }

    pub fn of_deck(deck: &Deck, scale: Scale) -> Self {
        let edges = [vec![deck.overhang], vec![deck.overhang], Vec::new()];
        Self::new(scale, [deck.margin_nm, deck.margin_nm, 0], edges)
    }

    fn new(scale: Scale, offsets_nm: [u64; 3], fixed: [Vec<u32>; 3]) -> Self {
        let edges = [X, Y, Z].map(|axis| {
            let mut edges = Edges::default();
            fixed[axis]
                .iter()
                .for_each(|&edge| edges.add(nearest_mm(scale.nm(edge) + offsets_nm[axis]), edge));
            edges
        });
        Self { offsets_nm, edges }
    }
}

/// One placement as the caller has it.
struct Stated {
    /// In whole millimetres.
    whole: Cuboid,
    /// Its corner, then its extents and its beams.
    exact_nm: [Option<u64>; 7],
}

impl Validator<'_> {
    /// Each comes with its step in the list at `steps`.
    pub fn placements<'w>(
        &mut self,
        steps: &Path,
        wire: impl Iterator<Item = (usize, &'w v1::Placement)>,
        request: &Request,
        frame: Option<&Frame>,
    ) -> Vec<Placement> {
        let (scale, mut stated) = (self.scale, Vec::new());
        let read = |(step, wire): (usize, &v1::Placement)| {
            let (mut piece, side) = self.placement(&steps.index(step), wire)?;
            let item = &request.items[piece.item as usize];
            if scale != Scale::MM {
                let own = Stated { whole: piece.place, exact_nm: wire.exact_nm() };
                piece.place.size = own.extents(scale, item, side);
                piece.bedding = scale.at_least_nm(own.exact_nm[6].unwrap_or(nm(piece.bedding.into())));
                stated.push(own);
            }
            piece.vertical_side = side.unwrap_or_else(|| likely_vertical_side(item, piece.place.size));
            Some(piece)
        };
        let mut pieces: Vec<_> = wire.filter_map(read).collect();
        if let Some(frame) = frame.filter(|_| scale != Scale::MM) {
            [X, Y, Z].into_iter().for_each(|axis| frame.line_up(axis, &mut pieces, &stated, request));
        }
        pieces
    }

    /// In whole millimetres, with the side that it says is vertical.
    fn placement(&mut self, path: &Path, wire: &v1::Placement) -> Option<(Placement, Option<Side>)> {
        let Some(&item) = self.item_ids.get(&wire.item_id) else {
            self.fault(path.field("item_id"), format_args!("no item has the id {}", quoted(&wire.item_id)));
            return None;
        };
        if let Some(exact) = &wire.exact {
            let names = POSITION_FIELDS.into_iter().chain(SIZE_FIELDS).chain(["bedding_length_mm"]);
            for (name, mm) in names.zip(exact.figures()) {
                self.within(path.field("exact").field(name), mm, 0.0..=MAX_MM.into());
            }
        }
        let mut whole = Cow::Borrowed(wire);
        if wire.is_only_exact() {
            whole.to_mut().fill_in();
        }
        let [x, y, z, length, width, height, bedding] = whole.whole_mm();
        let place = self.cuboid(path, [x, y, z], [length, width, height]);
        let side = match wire.vertical_side {
            0 => None,
            number => Some(self.side(path.field("vertical_side"), number)?),
        };
        let bedding = self.within(path.field("bedding_length_mm"), bedding, 0..=MAX_MM);
        Some((Placement { item: item.try_into().ok()?, place, vertical_side: Side::Height, bedding }, side))
    }
}

impl Stated {
    /// Whole millimetres that are a rounding of the item's own sides stand for those.
    fn extents(&self, scale: Scale, item: &Item, vertical: Option<Side>) -> Size {
        let exact = [X, Y, Z].map(|axis| self.exact_nm[3 + axis].map(|nm| scale.at_least_nm(nm).max(1)));
        let is_meant = |pose: &Size| {
            [X, Y, Z].into_iter().all(|axis| match exact[axis] {
                Some(length) => length == pose[axis],
                None => agrees(self.whole.size[axis], scale.nm(pose[axis])),
            })
        };
        let turns = [[X, Y, Z], [Y, X, Z], [X, Z, Y], [Z, X, Y], [Y, Z, X], [Z, Y, X]].into_iter();
        let turns = turns.filter(|sides| vertical.is_none_or(|side| sides[Z] == side as usize));
        let as_given = || [X, Y, Z].map(|axis| exact[axis].unwrap_or(scale.at_least(self.whole.size[axis])));
        turns.map(|sides| sides.map(|side| item.size[side])).find(is_meant).unwrap_or_else(as_given)
    }
}

impl Frame {
    /// Sets each piece's corner along one axis. The pieces have their extents already.
    fn line_up(&self, axis: usize, pieces: &mut [Placement], stated: &[Stated], request: &Request) {
        let (scale, offset) = (request.scale(), self.offsets_nm[axis]);
        let mut ends = Edges::default();
        let mut order: Vec<usize> = (0..pieces.len()).collect();
        order.sort_by_key(|&index| stated[index].whole.at[axis]);
        for index in order {
            let (Stated { whole, exact_nm }, piece) = (&stated[index], &mut pieces[index]);
            let exact = exact_nm[axis].map(|nm| nm.saturating_sub(offset));
            let (mm, edge) = ends.up_to(whole.at[axis]).max(self.edges[axis].up_to(whole.at[axis]));
            piece.place.at[axis] = match exact {
                Some(nm) if scale.holds(nm) => scale.at_most_nm(nm),
                _ if mm == whole.at[axis] => edge,
                Some(nm) => scale.at_most_nm(nm).max(edge),
                // The nearest to the origin that rounds to this, so that a row which ends at a wall stays inside.
                None => {
                    let is_whole = scale.nm(piece.place.size[axis]).is_multiple_of(NM_PER_MM);
                    let doubt = if is_whole { 0 } else { NM_PER_MM / 2 };
                    scale.at_least_nm(nm(whole.at[axis].into()).saturating_sub(offset + doubt)).max(edge)
                }
            };
            let end = piece.place.end(axis);
            ends.add(whole.end(axis), end);
            if let Some(rim) =
                end.checked_sub(request.items[piece.item as usize].nesting).filter(|_| axis == Z)
            {
                let depth_mm = scale.nearest_mm(end) - scale.nearest_mm(rim);
                ends.add(whole.end(axis).saturating_sub(depth_mm), rim);
            }
        }
    }
}

/// The side that explains these extents best: one that breaks no rule if there is one, and upright in a tie.
fn likely_vertical_side(item: &Item, extents: Size) -> Side {
    let likelihood = |side: &Side| {
        let first_flat = item.size[usize::from(*side == Side::Length)];
        let stands = item.size[*side as usize] == extents[Z];
        let may_lie_so = first_flat == extents[X] || (!item.no_turn && first_flat == extents[Y]);
        (stands, stands && item.vertical_sides[*side as usize], stands && may_lie_so)
    };
    Side::ALL.into_iter().max_by_key(likelihood).unwrap_or(Side::Height)
}
