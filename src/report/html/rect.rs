//! A rectangle in a flat view, with `y` running down the page.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rect {
    pub x: i64,
    pub y: i64,
    pub width: i64,
    pub height: i64,
}

/// Where each of a row of pieces starts, to the nearest millimetre.
pub fn starts(extent: i64, pitch: f64) -> impl Iterator<Item = i64> {
    let pitch = pitch.max(1.0);
    (0..((extent as f64 - 1.0) / pitch).ceil().max(1.0) as i64)
        .map(move |index| (index as f64 * pitch).round() as i64)
}

impl Rect {
    pub fn around((x, y): (i64, i64), width: i64, height: i64) -> Self {
        Self { x: x - width / 2, y: y - height / 2, width, height }
    }

    pub fn path(&self) -> String {
        let Self { x, y, width, height } = self;
        format!("M{x} {y}h{width}v{height}h-{width}z")
    }

    /// An SVG path of the circles of this diameter that fill it.
    pub fn circles(&self, diameter: f64) -> String {
        let (radius, lefts) = (diameter / 2.0, starts(self.width, diameter));
        let corners =
            lefts.flat_map(|x| starts(self.height, diameter).map(move |y| (self.x + x, self.y + y)));
        let half = format!("a{radius} {radius} 0 0 0");
        corners
            .map(|(x, y)| format!("M{x} {}{half} {diameter} 0{half} -{diameter} 0z", y as f64 + radius))
            .collect()
    }

    pub fn middle(&self) -> (i64, i64) {
        (self.x + self.width / 2, self.y + self.height / 2)
    }

    /// Nine points spread over it, the middle first.
    pub fn spots(self) -> [(i64, i64); 9] {
        let (x, y) = self.middle();
        [(0, 0), (0, -1), (0, 1), (-1, 0), (1, 0), (-1, -1), (1, 1), (-1, 1), (1, -1)]
            .map(|(across, down)| (x + across * self.width / 3, y + down * self.height / 3))
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        let apart_across = self.x + self.width <= other.x || other.x + other.width <= self.x;
        let apart_down = self.y + self.height <= other.y || other.y + other.height <= self.y;
        !apart_across && !apart_down
    }

    pub fn contains(&self, (x, y): (i64, i64)) -> bool {
        (self.x..self.x + self.width).contains(&x) && (self.y..self.y + self.height).contains(&y)
    }
}
