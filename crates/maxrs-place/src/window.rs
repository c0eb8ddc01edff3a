//! What the search needs to know about the thing being placed.

use maxrs_core::{Bounds, FoldState, Input, ScoreIncumbent};
use maxrs_grid::Extent;
use maxrs_quadrant::{Cell, ExactPosition, WindowSpace};

/// The thing being placed. Its [`Extent`] describes its projection on the first two axes.
pub trait Window<const D: usize>: Extent + Send {
    /// For each of some objects, the placements that capture it.
    type Space: WindowSpace<D>;

    /// The objects' regions. One of negative weight becomes the placements that miss the object.
    fn space(&self, input: &Input<'_>, objects: Weighed<D>) -> Self::Space;

    /// The share of its weight that an object has in each ring, from the innermost. It gets a
    /// region for each.
    fn shares(&self) -> &[f64] {
        &[1.0]
    }

    /// If it is a circle on the globe, more than the radius that any count uses, in degrees.
    fn cap_radius(&self) -> Option<f64> {
        None
    }

    /// Allowed centres that include a best one, for points in `extent`.
    fn centers(&self, extent: &Bounds<D>, within: Option<Cell<D>>) -> Cell<D> {
        // From any other centre the window captures nothing.
        within.unwrap_or_else(|| {
            let [width, height] = self.reach(&Cell::from(*extent).flat_bounds());
            Cell::around(extent, width.max(height))
        })
    }

    /// If it can list every set that it covers from a cell, whether it has offered them all. It may
    /// leave a cell to the splits, unless that `is_due`.
    fn sweep(
        &self,
        _input: &Input<'_>,
        _tie: Tie<'_, '_>,
        _best: &mut ScoreIncumbent<ExactPosition<D>>,
    ) -> Option<bool> {
        None
    }
}

/// Some objects of an input.
#[derive(Default)]
pub struct Weighed<const D: usize> {
    /// Their indices.
    pub indices: Vec<u32>,
    /// Their positions.
    pub positions: Vec<[f64; D]>,
    /// For each in turn, the weight of its region in each ring.
    pub weights: Vec<i128>,
}

/// A cell in which splitting may not find an aggregate's best set.
pub struct Tie<'s, 'a> {
    /// The centres.
    pub centers: Bounds,
    /// The state of the points that all of them cover.
    pub sure: &'s dyn FoldState<'a>,
    /// The indices of those that only some do.
    pub maybe: &'s mut dyn Iterator<Item = u32>,
    /// Whether splitting no longer helps.
    pub is_due: bool,
}

/// The share that is lost on leaving each ring.
pub fn drops(shares: &[f64]) -> impl Iterator<Item = f64> + Clone {
    let later = shares.iter().skip(1).chain(&[0.0]);
    shares.iter().zip(later).map(|(share, next)| share - next)
}
