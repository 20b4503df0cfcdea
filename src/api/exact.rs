//! The wire's sizes and places in nanometres, whether they come in whole millimetres or exactly.

use std::hash::{Hash, Hasher};

use super::v1::{self, ExactPlace, ExactSize, LengthUnit, WeightUnit};
use crate::model::{Cuboid, MAX_MM, Measures, NM_PER_INCH, NM_PER_MM, X, Y, Z};

pub type Nm3 = [u64; 3];

/// What is out of range is refused elsewhere. Here it only must not overflow.
pub fn nm(mm: f64) -> u64 {
    (mm.clamp(0.0, u32::MAX.into()) * NM_PER_MM as f64).round() as u64
}

pub fn mm(nm: u64) -> f64 {
    nm as f64 / NM_PER_MM as f64
}

pub fn mm_rounded_up(nm: u64) -> u32 {
    nm.div_ceil(NM_PER_MM) as u32
}

/// Whether a figure in whole millimetres is a rounding of this length.
pub fn agrees(whole_mm: u32, exact_nm: u64) -> bool {
    nm(whole_mm.into()).abs_diff(exact_nm) < NM_PER_MM
}

impl ExactSize {
    /// `None` where millimetres were written, and are whole.
    pub(crate) fn of(size_mm: [f64; 3], in_inches: bool) -> Option<Self> {
        let unit = if in_inches { LengthUnit::Inch } else { LengthUnit::Millimetre };
        let empty = Self { unit: unit.into(), ..Self::default() };
        let [length, width, height] = size_mm.map(|mm| empty.figure(mm));
        let is_whole = size_mm.iter().all(|&mm| nm(mm).is_multiple_of(NM_PER_MM));
        (in_inches || !is_whole).then_some(Self { length, width, height, ..empty })
    }

    /// A length in this size's unit.
    pub(crate) fn figure(&self, mm: f64) -> f64 {
        nm(mm) as f64 / self.nm_per_unit()
    }

    pub(super) fn sides(&self) -> [f64; 3] {
        [self.length, self.width, self.height]
    }

    pub(super) fn largest(&self) -> f64 {
        self.figure(MAX_MM.into())
    }

    fn nm_per_unit(&self) -> f64 {
        (if self.unit() == LengthUnit::Inch { NM_PER_INCH } else { NM_PER_MM }) as f64
    }

    /// `None` for a figure that is left out.
    pub(super) fn nm(&self, figure: f64) -> Option<u64> {
        (figure > 0.0).then(|| ((figure.min(self.largest()) * self.nm_per_unit()).round() as u64).max(1))
    }
}

pub(super) fn size_nm(whole_mm: [u32; 3], exact: Option<ExactSize>) -> Nm3 {
    [X, Y, Z].map(|axis| {
        exact.and_then(|exact| exact.nm(exact.sides()[axis])).unwrap_or_else(|| nm(whole_mm[axis].into()))
    })
}

/// The whole millimetres, with each that is 0 taken from the exact size.
pub(super) fn filled_in(whole_mm: [u32; 3], exact: Option<ExactSize>) -> [u32; 3] {
    let exact = size_nm(whole_mm, exact).map(mm_rounded_up);
    [X, Y, Z].map(|axis| if whole_mm[axis] == 0 { exact[axis] } else { whole_mm[axis] })
}

impl v1::Item {
    pub(crate) fn size_nm(&self) -> Nm3 {
        size_nm([self.length_mm, self.width_mm, self.height_mm], self.exact_size)
    }

    pub(crate) fn nesting_nm(&self) -> u64 {
        self.exact_size
            .and_then(|exact| exact.nm(exact.nesting))
            .unwrap_or_else(|| nm(self.nesting_mm.into()))
    }

    /// A cancelled line has no bearing on anything.
    pub(super) fn is_wanted(&self) -> bool {
        self.quantity != Some(0) || self.top_up
    }

    pub(super) fn is_in_inches(&self) -> bool {
        self.exact_size.is_some_and(|exact| exact.unit() == LengthUnit::Inch)
    }
}

impl v1::Vehicle {
    pub(crate) fn size_nm(&self) -> Nm3 {
        size_nm([self.length_mm, self.width_mm, self.height_mm], self.exact_size)
    }
}

impl v1::Pallet {
    pub(crate) fn size_nm(&self) -> Nm3 {
        size_nm([self.length_mm, self.width_mm, self.deck_height_mm], self.exact_size)
    }
}

impl ExactPlace {
    pub(super) fn figures(&self) -> [f64; 7] {
        [
            self.x_mm,
            self.y_mm,
            self.z_mm,
            self.length_mm,
            self.width_mm,
            self.height_mm,
            self.bedding_length_mm,
        ]
    }
}

// A `Placement` was `Eq` and `Hash` before it had any float, and stays so.
impl Eq for ExactPlace {}

impl Hash for ExactPlace {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.figures().map(nm).hash(state);
    }
}

impl v1::Placement {
    /// In the order of [`ExactPlace::figures`].
    pub(super) fn whole_mm(&self) -> [u32; 7] {
        [
            self.x_mm,
            self.y_mm,
            self.z_mm,
            self.length_mm,
            self.width_mm,
            self.height_mm,
            self.bedding_length_mm,
        ]
    }

    /// It has no extents but the exact ones.
    pub(super) fn is_only_exact(&self) -> bool {
        self.exact.is_some() && [self.length_mm, self.width_mm, self.height_mm] == [0; 3]
    }

    /// Each exact figure that counts. One does not once its `_mm` field has been edited.
    pub(super) fn exact_nm(&self) -> [Option<u64>; 7] {
        let Some(exact) = &self.exact else { return [None; 7] };
        let (exact, whole) = (exact.figures().map(nm), self.whole_mm());
        std::array::from_fn(|at| Some(exact[at]).filter(|&nm| self.is_only_exact() || agrees(whole[at], nm)))
    }

    /// Gives one that has only exact figures its whole millimetres too.
    pub(super) fn fill_in(&mut self) {
        let Some(exact) = self.exact.as_ref().filter(|_| self.is_only_exact()) else { return };
        let ([at, size], bedding) = (self.place_nm(), nm(exact.bedding_length_mm));
        let place = Cuboid::between_nm(at, [X, Y, Z].map(|axis| at[axis] + size[axis]));
        ([self.x_mm, self.y_mm, self.z_mm], [self.length_mm, self.width_mm, self.height_mm]) =
            (place.at, place.size);
        self.bedding_length_mm = mm_rounded_up(bedding);
    }

    /// Its corner and its extents.
    pub(crate) fn place_nm(&self) -> [Nm3; 2] {
        let (exact, whole) = (self.exact_nm(), self.whole_mm());
        [0, 3]
            .map(|first| [X, Y, Z].map(|axis| exact[first + axis].unwrap_or(nm(whole[first + axis].into()))))
    }
}

impl v1::PackOrderRequest {
    pub(crate) fn measures(&self) -> Measures {
        measures(self.options.as_ref(), self.order.as_ref().map_or(&[], |order| &order.items))
    }
}

/// What people read the answer in.
pub fn measures(options: Option<&v1::SolveOptions>, items: &[v1::Item]) -> Measures {
    let inches = match options.map(v1::SolveOptions::length_unit).unwrap_or_default() {
        LengthUnit::Unspecified => {
            let mut wanted = items.iter().filter(|item| item.is_wanted()).peekable();
            wanted.peek().is_some() && wanted.all(v1::Item::is_in_inches)
        }
        unit => unit == LengthUnit::Inch,
    };
    let pounds = match options.map(v1::SolveOptions::weight_unit).unwrap_or_default() {
        WeightUnit::Unspecified => inches,
        unit => unit == WeightUnit::Pound,
    };
    Measures { inches, pounds }
}
