//! The room that each piece really takes, where that is not the box of its placement.

use rustc_hash::FxHashSet;

use loadwright_model::{Cuboid, Form, Item, Placement, Request, Shape, Side, X, Y, Z};

/// Each list has an entry for each step, or none where it would say nothing.
#[derive(Default)]
pub struct Bodies {
    pub forms: Vec<Form>,
    /// How far each has sunk into the piece under it.
    depths: Vec<u32>,
    /// Whether it matters just which piece rests on which.
    pub are_particular: bool,
}

impl Bodies {
    /// Whether any load of this request could have more than plain boxes.
    pub fn may_matter(request: &Request) -> bool {
        request.items.iter().any(|item| is_particular(item) || item.nesting > 0)
    }

    pub fn of(request: &Request, placements: &[Placement]) -> Self {
        let item = |piece: &Placement| &request.items[piece.item as usize];
        let any = |test: fn(&Item) -> bool| placements.iter().map(item).any(test);
        let mut bodies = Self { are_particular: any(is_particular), ..Self::default() };
        if any(|item| item.shape == Shape::Cylinder) {
            bodies.forms = placements.iter().map(|piece| item(piece).form(piece)).collect();
        }
        if any(|item| item.nesting > 0) {
            bodies.depths = depths(request, placements);
        }
        bodies
    }

    pub fn form(&self, step: usize) -> Form {
        self.forms.get(step).copied().unwrap_or_default()
    }

    /// The part of a step's box that stands above the piece that it has sunk into.
    pub fn visible(&self, step: usize, mut place: Cuboid) -> Cuboid {
        let depth = self.depths.get(step).copied().unwrap_or(0);
        place.at[Z] += depth;
        place.size[Z] -= depth;
        place
    }
}

fn is_particular(item: &Item) -> bool {
    item.shape == Shape::Cylinder || item.stack_alike || item.max_layers.is_some()
}

fn depths(request: &Request, placements: &[Placement]) -> Vec<u32> {
    let mut rims = FxHashSet::default();
    let depth = |piece: &Placement| {
        let (item, Cuboid { at, size }) = (&request.items[piece.item as usize], piece.place);
        if piece.vertical_side != Side::Height {
            return 0;
        }
        let rim = |height: u32| (item.family(piece.item), [at[X], at[Y], size[X], size[Y], at[Z] + height]);
        let has_sunk = item.nesting < size[Z] && rims.contains(&rim(item.nesting));
        rims.insert(rim(size[Z]));
        if has_sunk { item.nesting } else { 0 }
    };
    placements.iter().map(depth).collect()
}
