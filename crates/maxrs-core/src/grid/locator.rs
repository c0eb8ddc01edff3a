//! What is left of the top grid after a search.

use super::index::Index;
use crate::{Batch, Block, Bounds, Input};

/// Narrows a pass over the input to the points near a box. The default one does not narrow.
#[derive(Default)]
pub struct Locator(Option<Index>);

impl Locator {
    /// Sorting and gathering more than this share of the points is slower than reading them all.
    const SMALL_SHARE: usize = 32;

    pub(super) fn new(index: Index) -> Self {
        Self(Some(index))
    }

    /// At least the points inside `bounds`, in the order of the input.
    pub fn points_in<'a>(&self, input: &Input<'a>, bounds: &Bounds) -> Batch<'a> {
        let Some(index) = &self.0 else { return input.batch() };
        let columns = index.layout.columns_of(bounds);
        if index.count_around(columns) > input.source.count() / Self::SMALL_SHARE {
            return input.batch();
        }
        let mut indices = index.points_in(columns);
        indices.sort_unstable();
        Batch::Copied(
            indices
                .chunks(Block::CAPACITY)
                .map(|indices| Block::read(input.source, indices))
                .collect(),
        )
    }
}
