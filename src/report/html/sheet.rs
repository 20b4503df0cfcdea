//! One load's part of the page: its figures, its axles and its steps.

use super::findings::{Finding, violations, warnings};
use super::gauge::Gauge;
use super::hold::Hold;
use super::palette::Palette;
use super::steps::{Part, parts};
use crate::api::exact::mm;
use crate::api::v1::{self, AxleRole};
use crate::model::{Cuboid, X, Y, Z};
use crate::report::joint_loads::joint_loads;
use crate::report::route::Visit;
use crate::report::words::{counted, grouped};
use crate::report::{Alike, Measures, Report};

pub struct Sheet<'a> {
    /// `Vehicle 2`, or `Vehicles 2–3`.
    pub name: String,
    pub vehicle_id: &'a str,
    /// How many vehicles are loaded so.
    pub copies: usize,
    pub title: String,
    pub hold: Hold,
    pub figures: v1::LoadFigures,
    pub parts: Vec<Part<'a>>,
    /// Whether any part is more than one piece.
    pub has_blocks: bool,
    pub violations: Vec<Finding>,
    pub warnings: Vec<Finding>,
    pub gaps: Vec<Cuboid>,
    /// Empty for a load that collects nothing.
    pub visits: Vec<Visit>,
    pub measures: &'a Measures,

    chassis: Option<v1::Chassis>,
    /// Of the hold, not rounded.
    size_mm: [f64; 3],
    payload_g: Option<f64>,
    gap_at_cab: Option<String>,
}

pub struct Figure {
    pub name: &'static str,
    pub value: String,
    pub note: String,
}

impl<'a> Sheet<'a> {
    pub fn new(report: &Report<'a>, palette: &Palette, alike: &Alike<'a>) -> Self {
        let (load, measures, unknown) = (alike.load, report.measures, v1::Vehicle::default());
        let vehicle = report.vehicles.get(&load.vehicle_id).unwrap_or(&unknown);
        let hold = Hold::of(vehicle, measures);

        let aboard = report.aboard.get(alike.index).copied().unwrap_or(0);
        let mut parts = parts(report, load, aboard);
        palette.paint(&mut parts);
        let (plural, each) = if alike.count == 1 { ("", "") } else { ("s", ", each loaded alike") };
        let name = format!("Vehicle{plural} {}", alike.numbers());
        Self {
            title: format!("{name}: {}{each}", load.vehicle_id),
            name,
            vehicle_id: &load.vehicle_id,
            copies: alike.count,
            hold,
            figures: load.figures.clone().unwrap_or_default(),
            has_blocks: parts.iter().any(|part| part.grid.pieces() > 1),
            violations: violations(&load.violations, &parts),
            warnings: warnings(alike.warnings.iter().copied()),
            parts,
            gaps: load.gaps.iter().map(place).collect(),
            visits: report.visits(load),
            measures,

            chassis: vehicle.chassis,
            size_mm: vehicle.size_nm().map(mm),
            payload_g: vehicle.max_payload_g.map(|grams| grams as f64),
            gap_at_cab: alike.gap_at_cab(measures),
        }
    }

    /// Whether a browser should lay out only the walls that are on screen.
    pub fn is_long(&self) -> bool {
        self.parts.len() > 300
    }

    pub fn centre_of_gravity(&self) -> Option<[f64; 3]> {
        self.figures.centre_of_gravity.map(|point| [point.x_mm, point.y_mm, point.z_mm])
    }

    /// Each of its pieces as placed: `48 × 40 × 52`.
    pub fn piece_size(&self, part: &Part) -> String {
        self.measures.sizes(part.grid.piece())
    }

    /// From the cab, the left wall and the floor.
    pub fn corner(&self, part: &Part) -> [f64; 3] {
        [X, Y, Z].map(|axis| self.measures.length(part.grid.edge(axis, 0)))
    }

    /// `600 × 200 × 900 at 0, 2250, 0`.
    pub fn gap(&self, place: &Cuboid) -> String {
        let [at, size] =
            [place.at, place.size].map(|mm| mm.map(|mm| self.measures.rough_length(mm.into()).to_string()));
        format!("{} at {}", size.join(" × "), at.join(", "))
    }

    /// With pickups, that of all the cargo, which is more than the hold has at its fullest.
    fn volume(&self) -> String {
        let volume = self.measures.volume(self.figures.volume_m3);
        if self.visits.is_empty() { volume } else { format!("at most; {volume} over the route") }
    }

    /// With pickups, on the heaviest leg.
    fn weight(&self) -> String {
        let heaviest = self.visits.iter().map(|visit| visit.weight_g).max();
        self.measures.weight(heaviest.unwrap_or(self.figures.weight_g) as f64)
    }

    pub fn weight_after(&self, visit: &Visit) -> String {
        self.measures.weight(visit.weight_g as f64)
    }

    pub fn key_figures(&self) -> Vec<Figure> {
        let (measures, unit) = (self.measures, self.measures.length_unit());
        let hold = self.size_mm.map(|mm| measures.rough_length(mm).to_string()).join(" × ");
        let figure = |name, value, note| Figure { name, value, note };
        let v1::LoadFigures { pieces, volume_percent, loading_metres, .. } = self.figures;
        let steps = self.parts.iter().filter(|part| part.opens_step.is_some()).count();
        let mut figures = vec![
            figure("Pieces", grouped(pieces), format!("in {}", counted(steps, "step"))),
            figure("Full", format!("{volume_percent:.1}%"), self.volume()),
            figure("Floor", measures.distance(loading_metres * 1000.0), format!("hold {hold} {unit}")),
        ];
        if self.figures.weight_g > 0 {
            let payload = self.payload_g.zip(self.figures.weight_percent);
            let note =
                payload.map(|(payload, percent)| format!("{percent:.0}% of {}", measures.weight(payload)));
            let name = if self.visits.is_empty() { "Weight" } else { "Heaviest leg" };
            figures.push(figure(name, self.weight(), note.unwrap_or_default()));
        }
        if let Some(centre) = self.centre_of_gravity() {
            let off_middle = centre[Y] - self.size_mm[Y] / 2.0;
            let side = if off_middle < 0.0 { "left" } else { "right" };
            let [aside, high] = [off_middle.abs(), centre[Z]].map(|mm| measures.rough_length(mm));
            let note = format!("{aside} {unit} {side} of the middle, {high} {unit} high");
            figures.push(figure(
                "Centre of gravity",
                format!("{} from the cab end", measures.distance(centre[X])),
                note,
            ));
        }
        figures
            .extend(self.gap_at_cab.clone().map(|gap| figure("Gap at cab", gap, "block or lash".to_owned())));
        figures
    }

    pub fn axle_names(&self) -> Vec<&'static str> {
        let axles = self.figures.legs.first().map(from_the_cab).unwrap_or_default();
        let is_semi_trailer = axles.iter().any(|axle| axle.role() == AxleRole::Steer);
        let name = |axle: &v1::AxleLoad| match axle.role() {
            AxleRole::Steer => "Steered axle",
            AxleRole::Drive => "Driven axle",
            AxleRole::Front if is_semi_trailer => "Kingpin",
            AxleRole::Rear if is_semi_trailer => "Trailer axles",
            AxleRole::Front => "Front axle",
            AxleRole::Rear | AxleRole::Unspecified => "Rear axle",
        };
        let joint = self.figures.legs.iter().take(1).flat_map(|leg| joint_loads(self.chassis, leg));
        axles.into_iter().map(name).chain(joint.map(|(name, _)| name)).collect()
    }

    pub fn legs(&self) -> Vec<(String, Vec<Gauge>)> {
        let name = |leg: &v1::Leg| {
            leg.after_stop.map_or("Departure".to_owned(), |stop| format!("After stop {stop}"))
        };
        let names = self.axle_names();
        let gauges = |leg| {
            let joint = joint_loads(self.chassis, leg);
            let loads = from_the_cab(leg).into_iter().chain(joint.iter().map(|(_, load)| load));
            let gauge = |(load, &name)| Gauge::of_axle(name, load, self.measures);
            loads.zip(&names).map(gauge).collect()
        };
        self.figures.legs.iter().map(|leg| (name(leg), gauges(leg))).collect()
    }

    /// Fill, payload and the axle that is nearest its limit on any leg, as far as the vehicle has them.
    pub fn gauges(&self) -> [Option<Gauge>; 3] {
        let v1::LoadFigures { volume_percent, weight_g, weight_percent, .. } = self.figures;
        let payload = self.payload_g.zip(weight_percent);
        let payload = payload.map(|(payload, percent)| (self.measures.weight(payload), percent));
        let axles = self.legs().into_iter().flat_map(|(_, gauges)| gauges);
        [
            Some(Gauge::of_fill(self.volume(), volume_percent)),
            (weight_g > 0).then(|| Gauge::of_payload(self.weight(), payload)),
            axles.max_by(Gauge::cmp_strain),
        ]
    }
}

fn place(gap: &v1::Gap) -> Cuboid {
    Cuboid { at: [gap.x_mm, gap.y_mm, gap.z_mm], size: [gap.length_mm, gap.width_mm, gap.height_mm] }
}

fn from_the_cab(leg: &v1::Leg) -> Vec<&v1::AxleLoad> {
    let roles = [AxleRole::Steer, AxleRole::Drive, AxleRole::Front, AxleRole::Rear];
    roles.into_iter().filter_map(|role| leg.axles.iter().find(|axle| axle.role() == role)).collect()
}
