//! How long the unit is that all of a request's lengths are whole numbers of.
//!
//! It is a millimetre, unless some piece is no whole number of those. Then it is as fine as the pieces need, so that
//! rows of them add up exactly.

use super::Cuboid;

/// A sixty-fourth of an inch is a whole number of nanometres, and so is a thousandth.
pub const NM_PER_MM: u64 = 1_000_000;
pub const NM_PER_INCH: u64 = 25_400_000;

/// The longest size or coordinate, in units. Sums of two stay under 20 bits.
pub const MAX_LENGTH: u32 = 400_000;
/// Of a hold or a piece, in cubic units. Thousands of them add up inside `u64`.
pub const MAX_VOLUME: u64 = 1_000_000_000_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Scale {
    nm: u32,
}

impl Default for Scale {
    fn default() -> Self {
        Self::MM
    }
}

impl Scale {
    pub const MM: Self = Self::parts(NM_PER_MM, 1);

    /// From the coarsest. A fifth of a millimetre measures both millimetres and inches, and a tenth half inches too.
    pub const ALL: [Self; 20] = [
        Self::MM,
        Self::parts(NM_PER_INCH, 32),
        Self::parts(NM_PER_INCH, 40),
        Self::parts(NM_PER_MM, 2),
        Self::parts(NM_PER_INCH, 64),
        Self::parts(NM_PER_INCH, 80),
        Self::parts(NM_PER_INCH, 100),
        Self::parts(NM_PER_MM, 4),
        Self::parts(NM_PER_MM, 5),
        Self::parts(NM_PER_INCH, 160),
        Self::parts(NM_PER_INCH, 200),
        Self::parts(NM_PER_MM, 10),
        Self::parts(NM_PER_INCH, 320),
        Self::parts(NM_PER_INCH, 400),
        Self::parts(NM_PER_MM, 20),
        Self::parts(NM_PER_MM, 40),
        Self::parts(NM_PER_MM, 50),
        Self::parts(NM_PER_MM, 80),
        Self::parts(NM_PER_MM, 160),
        Self::parts(NM_PER_MM, 320),
    ];

    const fn parts(whole_nm: u64, parts: u64) -> Self {
        Self { nm: (whole_nm / parts) as u32 }
    }

    /// Whether a length is a whole number of units.
    pub fn holds(self, nm: u64) -> bool {
        nm.is_multiple_of(self.nm.into())
    }

    /// The fewest units that are this long, and [`MAX_LENGTH`] at most.
    pub fn at_least_nm(self, nm: u64) -> u32 {
        nm.div_ceil(self.nm.into()).min(MAX_LENGTH.into()) as u32
    }

    /// The most units that are no longer, and [`MAX_LENGTH`] at most.
    pub fn at_most_nm(self, nm: u64) -> u32 {
        (nm / u64::from(self.nm)).min(MAX_LENGTH.into()) as u32
    }

    pub fn at_least(self, mm: u32) -> u32 {
        self.at_least_nm(u64::from(mm) * NM_PER_MM)
    }

    pub fn at_most(self, mm: u32) -> u32 {
        self.at_most_nm(u64::from(mm) * NM_PER_MM)
    }

    pub fn metre(self) -> u32 {
        self.at_least(1000)
    }

    pub fn nm(self, length: u32) -> u64 {
        u64::from(length) * u64::from(self.nm)
    }

    /// The float that is nearest to a length.
    pub fn mm(self, length: u32) -> f64 {
        self.nm(length) as f64 / NM_PER_MM as f64
    }

    pub fn nearest_mm(self, length: u32) -> u32 {
        nearest_mm(self.nm(length))
    }

    /// Each face goes to the nearest millimetre, so boxes that touch still do. None gets thinner than 1.
    pub fn in_whole_mm(self, place: Cuboid) -> Cuboid {
        Cuboid::between_nm(
            place.at.map(|at| self.nm(at)),
            std::array::from_fn(|axis| self.nm(place.end(axis))),
        )
    }

    pub fn mm_per_unit(self) -> f64 {
        self.mm(1)
    }

    pub fn metres(self, length: u64) -> f64 {
        (u128::from(length) * u128::from(self.nm)) as f64 / 1e9
    }

    pub fn cubic_metres(self, volume: f64) -> f64 {
        volume * self.mm_per_unit().powi(3) / 1e9
    }

    /// A pressure in grams on a square unit.
    pub fn pressure(self, kg_m2: f64) -> f64 {
        kg_m2 / 1000.0 * (self.mm_per_unit() * self.mm_per_unit())
    }

    /// The way back from [`Self::pressure`].
    pub fn kg_m2(self, pressure: f64) -> f64 {
        pressure * 1000.0 / (self.mm_per_unit() * self.mm_per_unit())
    }
}

pub fn nearest_mm(nm: u64) -> u32 {
    ((nm + NM_PER_MM / 2) / NM_PER_MM) as u32
}

impl Cuboid {
    /// In whole millimetres, as [`Scale::in_whole_mm`] rounds.
    pub fn between_nm(from: [u64; 3], to: [u64; 3]) -> Self {
        let at = from.map(nearest_mm);
        Self { at, size: std::array::from_fn(|axis| nearest_mm(to[axis]).saturating_sub(at[axis]).max(1)) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_scales_get_finer_and_each_is_an_exact_part() {
        assert!(Scale::ALL.is_sorted_by(|coarse, fine| coarse > fine));
        assert!(Scale::ALL.iter().all(|scale| scale.holds(NM_PER_MM) || scale.holds(NM_PER_INCH)));
    }

    #[test]
    fn a_row_of_inches_has_no_gap_in_whole_millimetres() {
        let (scale, side) = (Scale::ALL[1], 24 * 32);
        let cube = |index| scale.in_whole_mm(Cuboid { at: [index * side, 0, 0], size: [side; 3] });
        assert_eq!([0, 1, 2, 3].map(|index| cube(index).at[0]), [0, 610, 1219, 1829]);
        assert_eq!([0, 1, 2, 3].map(|index| cube(index).end(0)), [610, 1219, 1829, 2438]);
        assert_eq!((scale.mm(side), scale.at_most(610), scale.at_least(609)), (609.6, side, side));
    }
}
