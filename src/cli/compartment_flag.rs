//! The settings of `--vehicle` that divide its hold, as in `zone=cold:0-3m,bulkhead=3-3.05m,side-door=left:0-3m`.

use super::vehicle_flag::measure;
use crate::api::{spell_out, v1};
use crate::lists::{Amount, Kind, round_down, round_up};

/// How the start and the end of a stretch go to whole millimetres, so that what fits exactly still does.
type Rounding = [fn(f64) -> f64; 2];
const ROOM: Rounding = [round_down, round_up];
const SOLID: Rounding = [round_up, round_down];

pub fn add_zone(vehicle: &mut v1::Vehicle, value: &str) -> Result<(), String> {
    let advice = "zone takes a name and a stretch from the cab, as in zone=cold:0-3m";
    let (id, along) = value.rsplit_once(':').filter(|(id, _)| !id.trim().is_empty()).ok_or(advice)?;
    let v1::Vehicle { width_mm, height_mm, .. } = spell_out(vehicle)?;
    let (x_mm, length_mm) = stretch(along, vehicle, ROOM, advice)?;
    vehicle.zones.push(v1::Zone {
        id: id.trim().into(),
        x_mm,
        length_mm,
        width_mm,
        height_mm,
        ..Default::default()
    });
    Ok(())
}

/// It joins a preset's own obstacles.
pub fn add_bulkhead(vehicle: &mut v1::Vehicle, value: &str) -> Result<(), String> {
    let (x_mm, length_mm) =
        stretch(value, vehicle, SOLID, "bulkhead takes a stretch from the cab, as in bulkhead=300-305cm")?;
    let v1::Vehicle { width_mm, height_mm, obstacles, .. } = spell_out(vehicle)?;
    let wall = v1::Obstacle { x_mm, length_mm, width_mm, height_mm, blocks_path: true, ..Default::default() };
    vehicle.obstacles = obstacles.into_iter().chain([wall]).collect();
    Ok(())
}

pub fn add_side_door(vehicle: &mut v1::Vehicle, value: &str) -> Result<(), String> {
    let advice = "side-door takes a side, a stretch from the cab and perhaps a height, as in side-door=left:30-180cm:2m";
    let mut parts = value.splitn(3, ':').map(str::trim);
    let side = match parts.next() {
        Some("left") => v1::Access::Left,
        Some("right") => v1::Access::Right,
        _ => return Err(advice.into()),
    };
    let (x_mm, length_mm) = stretch(parts.next().ok_or(advice)?, vehicle, ROOM, advice)?;
    let height_mm = match parts.next() {
        Some(height) => mm(Amount::parse(height).ok_or(advice)?, round_up)?,
        None => spell_out(vehicle)?.height_mm,
    };
    vehicle.openings.push(v1::Opening { access: side.into(), x_mm, length_mm, height_mm });
    Ok(())
}

/// The start and the length of `30-180cm`, or of `30cm-1.8m`.
fn stretch(
    text: &str,
    vehicle: &v1::Vehicle,
    [start, end]: Rounding,
    advice: &str,
) -> Result<(u32, u32), String> {
    let (from, to) = text.split_once('-').ok_or(advice)?;
    let (from, to) = Amount::parse(from.trim()).zip(Amount::parse(to.trim())).ok_or(advice)?;
    let (from, to) = (mm(Amount { unit: from.unit.or(to.unit), ..from }, start)?, mm(to, end)?);
    let hold = spell_out(vehicle)?.length_mm;
    match (from < to, to <= hold) {
        (true, true) => Ok((from, to - from)),
        (true, false) => Err(format!("{text} leaves the hold, which ends at {hold} mm")),
        (false, _) => Err(advice.into()),
    }
}

fn mm(amount: Amount, round: fn(f64) -> f64) -> Result<u32, String> {
    Ok(round(measure(amount, Kind::Length)?) as u32)
}
