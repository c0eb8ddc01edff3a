//! The points under a rectangle that may turn.

use crate::rotation::window::RotatingRectangle;

/// For each point, the positions and angles at which the rectangle covers it.
#[derive(Debug)]
pub(crate) struct RotationSpace {
    pub(super) window: RotatingRectangle,
    /// One over half the diagonal.
    pub(super) per_radius: f64,
    pub(super) positions: Vec<[f64; 2]>,
    pub(super) weights: Vec<i128>,
}
