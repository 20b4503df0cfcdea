//! Numbers and names as people read them.

use crate::api::v1;
use crate::model::Measures;
pub use crate::model::grouped;

/// `1 piece`, `1,200 pieces`.
pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or(u64::MAX);
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

pub fn kg(grams: u64) -> String {
    Measures::default().weight(grams as f64)
}

pub fn sizes(mm: &[u32]) -> String {
    mm.iter().map(u32::to_string).collect::<Vec<_>>().join(" × ")
}

/// `AXLE_ROLE_DRIVE` as `drive`.
pub fn plain_name(constant: &str, prefix: &str) -> String {
    constant.trim_start_matches(prefix).to_lowercase().replace('_', " ")
}

/// `in 2 vehicles with 40 pallets`.
pub fn carriers(totals: &v1::Summary) -> String {
    let (vehicles, pallets) = (counted(totals.vehicles, "vehicle"), counted(totals.pallets, "pallet"));
    match (totals.vehicles, totals.pallets) {
        (_, 0) => format!("in {vehicles}"),
        (0, _) => format!("on {pallets}"),
        _ => format!("in {vehicles} with {pallets}"),
    }
}

/// The plan in one sentence.
pub fn headline(totals: &v1::Summary) -> String {
    let (placed, left) = (u64::from(totals.placed_pieces), u64::from(totals.unplaced_pieces));
    let loaded = format!("{}, {:.1}% full", carriers(totals), totals.volume_percent);
    match (placed, left) {
        (0, 0) => "There is nothing to load.".to_owned(),
        (0, _) => format!("Nothing is loaded; {} left behind.", counted(left, "piece")),
        (1, 0) => format!("1 piece {loaded}."),
        (_, 0) => format!("All {} {loaded}.", counted(placed, "piece")),
        _ => format!(
            "{} of {} pieces {loaded}; {} left behind.",
            grouped(placed),
            grouped(placed + left),
            grouped(left)
        ),
    }
}

/// Whether it ends a line unseen, or turns round the text that follows.
pub fn upsets_line(letter: char) -> bool {
    matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Users' text with what would steer a terminal, or reverse the line, spelt out.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for letter in text.chars() {
        if letter.is_control() || upsets_line(letter) {
            shown.extend(letter.escape_default());
        } else {
            shown.push(letter);
        }
    }
    shown
}

/// Where the quotation that starts a message's text ends.
pub fn quote_end(text: &str) -> usize {
    let mut is_escaped = false;
    let closes = |letter| {
        let closes = letter == '"' && !is_escaped;
        is_escaped = letter == '\\' && !is_escaped;
        closes
    };
    text[1..].find(closes).map_or(text.len(), |at| at + 2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_well() {
        assert_eq!([0, 999, 1000, -1_234_567].map(grouped), ["0", "999", "1,000", "-1,234,567"]);
        assert_eq!(
            [12_250, 997_109, 999_999, 26_539_500].map(kg),
            ["12.25 kg", "997.1 kg", "1,000 kg", "26,540 kg"]
        );
        assert_eq!([1, 1200].map(|count| counted(count, "piece")), ["1 piece", "1,200 pieces"]);
    }

    #[test]
    fn text_cannot_steer_a_terminal() {
        assert_eq!(printable("Ящик\x1b[2J\n\u{202e}"), "Ящик\\u{1b}[2J\\n\\u{202e}");
        assert_eq!(printable("a\u{2028}b\u{2029}"), "a\\u{2028}b\\u{2029}");
    }
}
