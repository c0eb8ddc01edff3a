//! What a given place is worth.

use maxrs_core::{Capture, Error, Weight, weight_from};

/// What a shape or a site at a given place captures, to set beside the best.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Score<W> {
    weight: W,
    covered: Vec<usize>,
}

impl<W: Weight> Score<W> {
    pub(crate) fn new(capture: Capture) -> Result<Self, Error> {
        Ok(Self {
            weight: weight_from(capture.weight)?,
            covered: capture.covered,
        })
    }
}

impl<W: Copy> Score<W> {
    /// The captured weight.
    pub fn weight(&self) -> W {
        self.weight
    }

    /// How many points are captured.
    pub fn count(&self) -> usize {
        self.covered.len()
    }

    /// The captured points, as ascending indices into the input.
    pub fn covered(&self) -> &[usize] {
        &self.covered
    }
}
