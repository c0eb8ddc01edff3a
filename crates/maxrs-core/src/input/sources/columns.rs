//! Points whose coordinates and weights lie in separate slices.

use crate::input::block::Block;
use crate::input::source::{Points, Source, fill_columns};
use crate::num::coordinate::Coordinate;
use crate::num::double_double::DoubleDouble;
use crate::num::weight::{Number, Weight};
use crate::run::vector::vectorised;

/// Slices of equal length as a [`Source`]. `weight` gives the weight at an index.
pub struct ColumnSource<'a, C, F, const D: usize> {
    /// One slice for each axis.
    pub coordinates: [&'a [C]; D],
    /// A look-up in the slice of weights, or a constant.
    pub weight: F,
}

impl<C: Coordinate, W: Weight, F: Fn(usize) -> W + Sync, const D: usize> ColumnSource<'_, C, F, D> {
    #[inline(always)]
    fn point(&self, index: usize) -> ([C; D], W) {
        (
            std::array::from_fn(|axis| self.coordinates[axis][index]),
            (self.weight)(index),
        )
    }
}

impl<C: Coordinate, W: Weight, F: Fn(usize) -> W + Sync, const D: usize> Source
    for ColumnSource<'_, C, F, D>
{
    fn count(&self) -> usize {
        self.coordinates[0].len()
    }

    fn has_integer_weights(&self) -> bool {
        Points::<([C; D], W), D>(&[]).has_integer_weights()
    }

    fn read_run(&self, first: usize, block: &mut Block) {
        let points = (first..first + block.indices.len()).map(|index| self.point(index));
        vectorised(|| fill_columns(points, [&mut block.xs, &mut block.ys, &mut block.weights]));
    }

    fn read_indexed(&self, block: &mut Block) {
        let points = block
            .indices
            .iter()
            .map(|&index| self.point(index as usize));
        fill_columns(points, [&mut block.xs, &mut block.ys, &mut block.weights]);
    }

    fn coordinate(&self, index: u32, axis: usize) -> DoubleDouble {
        Points(&[self.point(index as usize)]).coordinate(0, axis)
    }

    fn weight(&self, index: u32) -> Number {
        Points(&[self.point(index as usize)]).weight(0)
    }
}
