//! Cuboids, grids of pieces, and the free room between them.

mod discs;
mod entrances;
mod grid;
mod mass;
mod region;
mod spaces;
mod straits;
mod stretch;
mod waste;
mod ways;

pub use self::discs::contact_area;
pub use self::entrances::Entrances;
pub use self::grid::Grid;
pub use self::mass::{Mass, Span, wedge_height};
pub use self::region::{Mm3, Region, as_floats, fits, per_axis, signed, volume};
pub use self::spaces::{Compass, Footing, Space, Spaces};
pub use self::straits::Strait;
pub use self::stretch::{Stretch, heaviest_metre};
pub use self::waste::Waste;
pub use self::ways::{Ways, barred, in_line};
