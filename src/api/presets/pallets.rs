//! Standard decks, with their safe working loads.

use super::no_such_preset;
use crate::api::exact::filled_in;
use crate::api::v1::{ExactSize, Item, LengthUnit, Pallet};

/// A common limit of carriers and of racking.
const MAX_HEIGHT_MM: u32 = 1800;

/// The one preset that is made in inches: each of its sizes in whole millimetres, and in those.
const GMA: (&str, [(u32, f64); 3]) = ("gma", [(1219, 48.0), (1016, 40.0), (142, 5.625)]);

/// The decks that `Pallet.preset` can name, as `ListPalletPresets` gives them.
pub fn pallet_presets() -> Vec<Pallet> {
    let deck = |name: &str, [length_mm, width_mm, deck_height_mm]: [u32; 3], weight_g, load_kg: u64| Pallet {
        id: name.to_owned(),
        preset: name.to_owned(),
        length_mm,
        width_mm,
        deck_height_mm,
        weight_g,
        max_height_mm: MAX_HEIGHT_MM,
        max_load_g: Some(load_kg * 1000),
        ..Pallet::default()
    };
    vec![
        deck("eur", [1200, 800, 144], 25_000, 1500),
        // EPAL 3, on three runners. EPAL 2 has a frame below, and is 162 mm high.
        deck("industrial", [1200, 1000, 144], 30_000, 1500),
        deck("half", [800, 600, 144], 9500, 500),
        deck(GMA.0, GMA.1.map(|(mm, _)| mm), 22_000, 1270),
    ]
}

/// The decks whose presets are known, each as [`spell_out_for`] gives it.
pub fn spell_out_decks(pallets: &[Pallet], items: &[Item]) -> Vec<Pallet> {
    pallets.iter().filter_map(|pallet| spell_out_for(pallet, items).ok()).collect()
}

/// As [`spell_out_pallet`], and to the inch where it is made in inches and so is any of its cargo.
///
/// Cargo in millimetres gains nothing by that, and is planned quicker without.
pub fn spell_out_for(pallet: &Pallet, items: &[Item]) -> Result<Pallet, String> {
    let mut deck = spell_out_pallet(pallet)?;
    let needs_inches =
        |item: &Item| item.is_in_inches() && item.is_wanted() && item.pallet_ids.contains(&deck.id);
    if pallet.preset == GMA.0 && items.iter().any(needs_inches) {
        let own = [deck.length_mm, deck.width_mm, deck.deck_height_mm];
        let [length, width, height] =
            std::array::from_fn(|axis| if own[axis] == GMA.1[axis].0 { GMA.1[axis].1 } else { 0.0 });
        deck.exact_size.get_or_insert(ExactSize {
            unit: LengthUnit::Inch.into(),
            length,
            width,
            height,
            nesting: 0.0,
        });
    }
    Ok(deck)
}

/// The deck with its preset's figures filled in and no `preset`, or what to say of an unknown name.
pub fn spell_out_pallet(pallet: &Pallet) -> Result<Pallet, String> {
    let [length_mm, width_mm, deck_height_mm] =
        filled_in([pallet.length_mm, pallet.width_mm, pallet.deck_height_mm], pallet.exact_size);
    let own = Pallet { length_mm, width_mm, deck_height_mm, ..pallet.clone() };
    if own.preset.is_empty() {
        return Ok(own);
    }
    let presets = pallet_presets();
    let preset = (presets.iter().find(|preset| preset.id == own.preset)).ok_or_else(|| {
        no_such_preset(&own.preset, presets.iter().map(|preset| preset.id.as_str()).collect())
    })?;
    let size = |own: u32, preset: u32| if own == 0 { preset } else { own };
    Ok(Pallet {
        id: if own.id.is_empty() { own.preset } else { own.id },
        preset: String::new(),
        length_mm: size(own.length_mm, preset.length_mm),
        width_mm: size(own.width_mm, preset.width_mm),
        deck_height_mm: size(own.deck_height_mm, preset.deck_height_mm),
        weight_g: if own.weight_g == 0 { preset.weight_g } else { own.weight_g },
        max_height_mm: size(own.max_height_mm, preset.max_height_mm),
        max_load_g: own.max_load_g.or(preset.max_load_g),
        ..own
    })
}
