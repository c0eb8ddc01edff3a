//! From coordinates to the pixels of a panel.

use crate::inspect::beside;

/// About half the relative spacing of floats. A pixel below this share of the coordinates would
/// show only their rounding.
const MIN_RELATIVE_PIXEL: f64 = 1e-16;

/// Keeps the zoom, which is one over a pixel's size, finite for a single point at the origin.
const MIN_PIXEL: f64 = 1e-300;

#[derive(Clone, Copy)]
pub(super) struct PanelView {
    /// The panel's width and height in pixels.
    pub(super) size: [f64; 2],
    center: [f64; 2],
    /// Pixels to a unit of each axis.
    zoom: [f64; 2],
    is_on_globe: bool,
}

/// The lowest and the highest corner of some points.
pub(super) fn extent(points: impl Iterator<Item = [f64; 2]>) -> [[f64; 2]; 2] {
    let widen = |[min, max]: [[f64; 2]; 2], at: [f64; 2]| {
        [
            [0, 1].map(|axis| min[axis].min(at[axis])),
            [0, 1].map(|axis| max[axis].max(at[axis])),
        ]
    };
    points.fold([[f64::MAX; 2], [f64::MIN; 2]], widen)
}

impl PanelView {
    /// Shows a box in the middle `1 / margin` of the panel. One of no size is `fallback` wide.
    pub(super) fn around(
        [min, max]: [[f64; 2]; 2],
        margin: f64,
        fallback: f64,
        size: [f64; 2],
        is_on_globe: bool,
    ) -> Self {
        let center = [0, 1].map(|axis| min[axis].midpoint(max[axis]));
        let squeeze = if is_on_globe {
            center[1].to_radians().cos().max(0.05)
        } else {
            1.0
        };
        let per_pixel = ((max[0] - min[0]) * squeeze / size[0]).max((max[1] - min[1]) / size[1]);
        let least = (center[0].abs() + center[1].abs()) * MIN_RELATIVE_PIXEL + MIN_PIXEL;
        let zoom = 1.0
            / (margin
                * if per_pixel > least {
                    per_pixel
                } else {
                    least.max(fallback / size[0])
                });
        Self {
            size,
            center,
            zoom: [zoom * squeeze, zoom],
            is_on_globe,
        }
    }

    /// How much of the y axis the panel shows.
    pub(super) fn height(&self) -> f64 {
        self.size[1] / self.zoom[1]
    }

    /// How far a point must move along x to be drawn nearest the middle.
    pub(super) fn turn(&self, x: f64) -> f64 {
        if self.is_on_globe {
            beside(x, self.center[0]) - x
        } else {
            0.0
        }
    }

    pub(super) fn pixel(&self, [x, y]: [f64; 2], turn: f64) -> [f64; 2] {
        [
            self.size[0] / 2.0 + (x + turn - self.center[0]) * self.zoom[0],
            self.size[1] / 2.0 - (y - self.center[1]) * self.zoom[1],
        ]
    }

    /// A point's pixel, if it is in the panel.
    pub(super) fn place(&self, point: [f64; 2]) -> Option<[f64; 2]> {
        Some(self.pixel(point, self.turn(point[0])))
            .filter(|pixel| (0..2).all(|axis| (0.0..self.size[axis]).contains(&pixel[axis])))
    }

    /// A round length for a scale bar, in pixels and in words. On the globe it holds at the middle
    /// latitude. `unit` is the length of a unit of y.
    pub(super) fn scale_bar(&self, unit: f64) -> (f64, String) {
        let per_length = self.zoom[1] / unit;
        let longest = 120.0 / per_length;
        let exponent = longest.log10().floor() as i32;
        let digit = [5, 2, 1]
            .into_iter()
            .find(|&digit| f64::from(digit) * 10_f64.powi(exponent) <= longest)
            .unwrap_or(1);
        let words = |exponent: i32| match exponent {
            -4..=6 => format!(
                "{:.*}",
                (-exponent).max(0) as usize,
                f64::from(digit) * 10_f64.powi(exponent)
            ),
            _ => format!("{digit}e{exponent}"),
        };
        let label = match (self.is_on_globe, exponent) {
            (false, _) => words(exponent),
            (true, 3..) => words(exponent - 3) + " km",
            (true, _) => words(exponent) + " m",
        };
        (f64::from(digit) * 10_f64.powi(exponent) * per_length, label)
    }
}
