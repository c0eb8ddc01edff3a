//! What an engine hands back.

use crate::num::weight::Number;

/// Where a shape goes and what it covers there.
#[derive(Clone, Debug, PartialEq)]
pub struct Capture {
    /// The sum of the covered points' weights.
    pub weight: Number,
    /// The covered points' indices, ascending.
    pub covered: Vec<usize>,
    /// The middle of a region of equally good centres, rounded. In two dimensions z is zero.
    pub center: [f64; 3],
    /// How far the shape is turned, anticlockwise in radians.
    pub angle: f64,
}

impl Capture {
    /// The centre's x and y.
    pub fn flat_center(&self) -> [f64; 2] {
        [self.center[0], self.center[1]]
    }
}
