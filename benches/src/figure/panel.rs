//! A square of the picture, and SVG path data for shapes in it.

use maxrs_core::Bounds;

/// A panel's width and height in pixels.
pub(super) const SIDE: f64 = 440.0;

/// Maps coordinates to a panel's pixels, with y pointing up.
pub(super) struct Panel {
    middle: [f64; 2],
    pixels_per_unit: f64,
}

impl Panel {
    /// The panel in whose middle `bounds` takes up `share` of the side.
    pub(super) fn around(bounds: Bounds, share: f64) -> Self {
        let [width, height] = [0, 1].map(|axis| bounds.max[axis] - bounds.min[axis]);
        Self {
            middle: [0, 1].map(|axis| bounds.min[axis].midpoint(bounds.max[axis])),
            pixels_per_unit: share * SIDE / width.max(height),
        }
    }

    /// How many times larger things look here than in `other`.
    pub(super) fn magnification(&self, other: &Self) -> f64 {
        self.pixels_per_unit / other.pixels_per_unit
    }

    fn pixel(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        [
            SIDE / 2.0 + (x - self.middle[0]) * self.pixels_per_unit,
            SIDE / 2.0 - (y - self.middle[1]) * self.pixels_per_unit,
        ]
    }

    /// A line of no length, which a round cap turns into a dot.
    pub(super) fn dot(&self, point: [f64; 2]) -> String {
        let [x, y] = self.pixel(point);
        format!("M{x:.1} {y:.1}h0")
    }

    pub(super) fn rectangle(&self, bounds: Bounds) -> String {
        let [left, bottom] = self.pixel(bounds.min);
        let [right, top] = self.pixel(bounds.max);
        format!("M{left:.1} {top:.1}H{right:.1}V{bottom:.1}H{left:.1}z")
    }

    pub(super) fn circle(&self, center: [f64; 2], radius: f64) -> String {
        let [left, y] = self.pixel([center[0] - radius, center[1]]);
        let [right, _] = self.pixel([center[0] + radius, center[1]]);
        // SVG enlarges an arc's radius until the arc spans its ends.
        format!("M{left:.1} {y:.1}A1 1 0 0 0 {right:.1} {y:.1}A1 1 0 0 0 {left:.1} {y:.1}z")
    }
}
