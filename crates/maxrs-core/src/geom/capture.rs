//! What an engine hands back.

use crate::Number;

/// Where a shape goes and what it covers there.
#[derive(Clone, Debug, PartialEq)]
pub struct Capture<const D: usize = 2> {
    /// The sum of the covered points' weights.
    pub weight: Number,
    /// The covered points' indices, ascending.
    pub covered: Vec<usize>,
    /// The middle of a region of equally good centres, rounded.
    pub center: [f64; D],
    /// How far the shape is turned, anticlockwise in radians.
    pub angle: f64,
}
