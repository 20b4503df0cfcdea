//! The value of `--pallet`: a preset or a size, and then settings, as in `eur,height=180cm,overhang=2cm`.

use super::vehicle_flag::{measure, settings, size};
use crate::api::{spell_out_pallet, v1};
use crate::lists::{Amount, Kind, round_down, round_up};

const KEYS: &str = "height, load, overhang, top-load, weight, support, mixing, interlock, count, cost and id";

pub fn parse(text: &str) -> Result<v1::Pallet, String> {
    let mut parts = settings(text);
    let mut pallet = deck(parts.next().unwrap_or_default().trim())?;
    parts.try_for_each(|setting| set(&mut pallet, setting))?;
    if pallet.preset.is_empty() && pallet.max_height_mm == 0 {
        return Err("add the height of a built pallet, as in height=180cm".to_owned());
    }
    Ok(pallet)
}

/// The id that items name it by.
pub fn id(pallet: &v1::Pallet) -> String {
    if pallet.id.is_empty() { &pallet.preset } else { &pallet.id }.clone()
}

fn deck(text: &str) -> Result<v1::Pallet, String> {
    let Some(sizes) = Amount::parse_three(text) else {
        let preset = v1::Pallet { preset: text.to_lowercase(), ..Default::default() };
        let named = if text.is_empty() { Err("name a preset".to_owned()) } else { spell_out_pallet(&preset) };
        return named
            .map(|_| preset)
            .map_err(|unknown| format!("{unknown}. An empty deck's size is written 120x80x15cm"));
    };
    let ([length_mm, width_mm, deck_height_mm], exact_size) = size(sizes)?;
    Ok(v1::Pallet {
        id: text.to_owned(),
        length_mm,
        width_mm,
        deck_height_mm,
        exact_size,
        ..Default::default()
    })
}

fn set(pallet: &mut v1::Pallet, setting: &str) -> Result<(), String> {
    let (key, value) = setting.split_once('=').unwrap_or((setting, ""));
    let (key, value) = (key.trim(), value.trim());
    let advice = |what: &str, example: &str| format!("{key} takes {what}, as in {key}={example}");
    let amount = |kind: Kind, what: &str, example: &str| {
        measure(Amount::parse(value).ok_or_else(|| advice(what, example))?, kind)
    };
    let weight =
        |example: &str| amount(Kind::Weight, "a weight", example).map(|grams| round_down(grams) as u64);
    let length = |example: &str| amount(Kind::Length, "a length", example).map(|mm| round_up(mm) as u32);
    match key {
        "id" => value.clone_into(&mut pallet.id),
        "height" => match length("180cm")? {
            0 => return Err(advice("a length above zero", "180cm")),
            mm => pallet.max_height_mm = mm,
        },
        "overhang" => pallet.overhang_mm = length("2cm")?,
        "load" => pallet.max_load_g = Some(weight("800kg")?),
        "top-load" => pallet.max_top_load_g = Some(weight("500kg")?),
        "weight" => pallet.weight_g = weight("25kg")?,
        "count" => pallet.count = Some(value.parse().map_err(|_| advice("a whole number", "20"))?),
        "cost" => pallet.cost = Some(value.parse().map_err(|_| advice("a number", "12.50"))?),
        "support" => {
            let percent = value.trim_end_matches('%').parse().ok().filter(|&percent| percent <= 100);
            pallet.min_support_percent = Some(percent.ok_or_else(|| advice("a percentage", "80"))?);
        }
        "mixing" => pallet.set_mixing(match value {
            "remainders" => v1::Mixing::Remainders,
            "none" => v1::Mixing::None,
            "any" => v1::Mixing::Any,
            _ => return Err(advice("remainders, none or any", "none")),
        }),
        "interlock" if ["yes", "no"].contains(&value) => pallet.interlock = Some(value == "yes"),
        "interlock" => return Err(advice("yes or no", "no")),
        _ => return Err(format!("\"{key}\" is not one of {KEYS}")),
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn settings_follow_commas() {
        let text = "EUR,height=1,6m,load=800kg,overhang=2cm,top-load=0.5t,weight=20kg,support=80%,mixing=any,\
                    interlock=no,count=3,cost=9.5,id=ours";
        let expected = v1::Pallet {
            id: "ours".into(),
            preset: "eur".into(),
            max_height_mm: 1600,
            max_load_g: Some(800_000),
            overhang_mm: 20,
            max_top_load_g: Some(500_000),
            weight_g: 20_000,
            min_support_percent: Some(80),
            mixing: v1::Mixing::Any.into(),
            interlock: Some(false),
            count: Some(3),
            cost: Some(9.5),
            ..Default::default()
        };
        assert_eq!(parse(text), Ok(expected));
    }

    #[test]
    fn a_slip_is_explained() {
        for (text, advice) in [
            ("euro", "did you mean \"eur\""),
            ("120x80x15cm", "height=180cm"),
            ("eur,height=180", "add a unit"),
            ("eur,height=0cm", "above zero"),
            ("eur,support=120", "a percentage"),
            ("eur,mixing=some", "remainders, none or any"),
            ("eur,colour=red", "\"colour\" is not one of"),
        ] {
            let error = parse(text).unwrap_err();
            assert!(error.contains(advice), "{text}: {error}");
        }
    }
}
