//! What a given place is worth.

/// What a shape or a site at a given place captures, to set beside the best.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Score<W> {
    pub(crate) weight: W,
    pub(crate) covered: Vec<usize>,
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
