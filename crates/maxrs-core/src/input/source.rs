//! The caller's points behind one object-safe trait, so that the engines are compiled once.

use crate::input::block::Block;
use crate::input::point::Point;
use crate::input::prepared::Prepared;
use crate::num::coordinate::sealed::Lossless;
use crate::num::double_double::DoubleDouble;
use crate::num::weight::sealed::Convert;
use crate::num::weight::{Number, Weight};
use crate::run::vector::vectorised;

/// Points that can be read by index: rounded in bulk, or exactly one by one.
pub trait Source: Sync {
    /// How many points there are.
    fn count(&self) -> usize;

    /// Whether the weights are [`Number::Integer`]s.
    fn has_integer_weights(&self) -> bool;

    /// Fills the block's columns for the points from `first` on, one for each of its indices.
    fn read_run(&self, first: usize, block: &mut Block);

    /// Fills the block's columns for the points at its indices.
    fn read_indexed(&self, block: &mut Block);

    /// One exact coordinate.
    fn coordinate(&self, index: u32, axis: usize) -> DoubleDouble;

    /// One exact weight.
    fn weight(&self, index: u32) -> Number;

    /// What is known of exactly these points, if they were prepared.
    fn prepared(&self) -> Option<&Prepared> {
        None
    }
}

impl Block {
    /// Reads the points at the given indices.
    pub fn read(source: &dyn Source, indices: &[u32]) -> Self {
        let mut block = Self {
            indices: indices.to_vec(),
            ..Self::default()
        };
        block.fit_columns();
        source.read_indexed(&mut block);
        block
    }
}

/// A slice of points as a [`Source`].
pub struct Points<'a, P, const D: usize>(pub &'a [P]);

/// Writes the points' rounded x, y and weight to the columns.
#[inline(always)]
pub(crate) fn fill_columns<const D: usize>(
    points: impl Iterator<Item = impl Point<D>>,
    [xs, ys, weights]: [&mut [f64]; 3],
) {
    const { assert!(D == 2 || D == 3, "points have two or three dimensions") };
    for (((point, x), y), weight) in points.zip(xs).zip(ys).zip(weights) {
        let position = point.position();
        (*x, *y) = (position[0].rounded(), position[1].rounded());
        *weight = point.weight().to_amount().to_number().rounded();
    }
}

impl<P: Point<D>, const D: usize> Source for Points<'_, P, D> {
    fn count(&self) -> usize {
        self.0.len()
    }

    fn has_integer_weights(&self) -> bool {
        <P::Weight as Weight>::Amount::IS_INTEGER
    }

    fn read_run(&self, first: usize, block: &mut Block) {
        vectorised(|| {
            fill_columns(
                self.0[first..].iter(),
                [&mut block.xs, &mut block.ys, &mut block.weights],
            )
        });
    }

    fn read_indexed(&self, block: &mut Block) {
        let points = block.indices.iter().map(|&index| &self.0[index as usize]);
        fill_columns(points, [&mut block.xs, &mut block.ys, &mut block.weights]);
    }

    fn coordinate(&self, index: u32, axis: usize) -> DoubleDouble {
        self.0[index as usize].position()[axis].exact()
    }

    fn weight(&self, index: u32) -> Number {
        self.0[index as usize].weight().to_amount().to_number()
    }
}
