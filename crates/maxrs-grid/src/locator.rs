//! The top grid's index, kept after a search to find the points near the result.

use maxrs_core::{Batch, Block, Bounds, Input, sort};

use crate::histogram::index::PointIndex;

/// Narrows a pass over the input to the points near a box. The default one does not narrow.
#[derive(Default)]
pub struct Locator(Option<PointIndex>);

impl Locator {
    /// Sorting and gathering more than one point in this many is slower than reading them all.
    const GATHERED_SHARE: usize = 32;
    /// Scanning more than one entry in this many is unlikely to end with few enough.
    const SCANNED_SHARE: usize = 8;

    pub(crate) fn new(index: PointIndex) -> Self {
        Self(Some(index))
    }

    /// At least the points inside `bounds`, in the order of the input.
    pub fn points_in<'a>(&self, input: &Input<'a>, bounds: &Bounds) -> Batch<'a> {
        let Some(index) = &self.0 else {
            return input.batch();
        };
        let columns = index.layout.columns_of(bounds);
        let is_few = |count: usize, share: usize| count <= input.source.count() / share;
        let near = is_few(index.count_around(columns), Self::SCANNED_SHARE)
            .then(|| index.points_in(columns));
        let Some(mut indices) = near.filter(|indices| is_few(indices.len(), Self::GATHERED_SHARE))
        else {
            return input.batch();
        };
        sort::numbers(&mut indices);
        Batch::Copied(
            indices
                .chunks(Block::CAPACITY)
                .map(|indices| Block::read(input.source, indices))
                .collect(),
        )
    }
}
