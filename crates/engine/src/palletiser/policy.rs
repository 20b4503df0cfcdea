//! The choices that decide how well pallets suit the vehicles. The search varies them one at a time.

/// The default builds the fewest pallets that any vehicle takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Policy {
    /// Pallets are made to fit this type of vehicle, where their cartons can ride in it.
    pub vehicle: Option<usize>,
    /// Cartons go on this deck, where they may.
    pub deck: Option<usize>,
    /// So many pallets stand on each other under the roof.
    pub tiers: Option<u32>,
    /// So many pallets make up the payload.
    pub per_payload: Option<u32>,
    pub overhang: Overhang,
    /// Cartons share a pallet only where they would give it the same priority and the same rules.
    pub keeps_apart: bool,
    /// Where a deck allows any mix, no pallet is kept for one item.
    pub mixes_all: bool,
    /// A kit's parts are palletised as any other cartons, so only some sets of those pallets make whole kits.
    pub parts_kits: bool,
    /// The last pallet of an item that tops up is filled.
    pub fills_up: bool,
    /// The previous plan's pallets are taken over, but for so many of the emptiest wherever cartons have changed.
    pub keeps_all_but: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Overhang {
    #[default]
    Full,
    /// As much as lets the same number of pallets stand across a hold.
    Abreast,
    None,
}
