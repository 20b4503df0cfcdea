//! The hold's frame: the origin is the floor corner at the cab end, on the left.

/// From the cab toward the rear door.
pub const X: usize = 0;
/// From left to right, as seen from the rear door.
pub const Y: usize = 1;
/// Up.
pub const Z: usize = 2;

/// The largest size or coordinate that a caller may give.
pub const MAX_MM: u32 = 100_000;

/// Lengths along [`X`], [`Y`] and [`Z`].
pub type Size = [u32; 3];

pub fn volume(size: Size) -> u64 {
    size.iter().map(|&length| u64::from(length)).product()
}

/// An upright box: its lowest corner and its extents.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Cuboid {
    pub at: [u32; 3],
    pub size: Size,
}

impl Cuboid {
    pub fn end(&self, axis: usize) -> u32 {
        self.at[axis] + self.size[axis]
    }

    pub fn volume(&self) -> u64 {
        volume(self.size)
    }

    /// The length that both span on one axis; 0 where they touch or are apart.
    pub fn shared(&self, other: &Self, axis: usize) -> u32 {
        self.end(axis).min(other.end(axis)).saturating_sub(self.at[axis].max(other.at[axis]))
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        [X, Y, Z].into_iter().all(|axis| self.shared(other, axis) > 0)
    }
}
