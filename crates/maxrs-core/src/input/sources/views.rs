//! Other ways to see a source, without knowing its types.

use crate::input::block::Block;
use crate::input::source::{Source, forward_points, forward_spread};
use crate::num::double_double::DoubleDouble;
use crate::num::weight::Number;

/// The same places with other weights.
#[derive(Clone, Copy)]
pub enum Reweighed<'a> {
    /// Every point weighs the integer 1.
    Unit(&'a dyn Source),
    /// Every point weighs a zero of its own kind.
    Zero(&'a dyn Source),
    /// Every weight has the opposite sign.
    Negated(&'a dyn Source),
    /// Every weight is rounded to a float, so that a share of it is a weight too.
    Float(&'a dyn Source),
    /// Every point has the float at its index.
    Given(&'a dyn Source, &'a [f64]),
}

impl Reweighed<'_> {
    fn source(&self) -> &dyn Source {
        match *self {
            Self::Unit(it) | Self::Zero(it) | Self::Negated(it) | Self::Float(it) => it,
            Self::Given(it, _) => it,
        }
    }

    fn reweigh(&self, block: &mut Block) {
        match self {
            Self::Unit(_) => block.weights.fill(1.0),
            Self::Zero(_) => block.weights.fill(0.0),
            Self::Float(_) => {}
            Self::Given(_, given) => (block.weights.iter_mut().zip(&block.indices))
                .for_each(|(weight, &index)| *weight = given[index as usize]),
            Self::Negated(_) => block
                .weights
                .iter_mut()
                .for_each(|weight| *weight = 0.0 - *weight),
        }
    }
}

impl Source for Reweighed<'_> {
    fn count(&self) -> usize {
        self.source().count()
    }

    fn has_integer_weights(&self) -> bool {
        match self {
            Self::Unit(_) => true,
            Self::Zero(source) | Self::Negated(source) => source.has_integer_weights(),
            Self::Float(_) | Self::Given(..) => false,
        }
    }

    fn read_run(&self, first: usize, block: &mut Block) {
        self.source().read_run(first, block);
        self.reweigh(block);
    }

    fn read_indexed(&self, block: &mut Block) {
        self.source().read_indexed(block);
        self.reweigh(block);
    }

    fn coordinate(&self, index: u32, axis: usize) -> DoubleDouble {
        self.source().coordinate(index, axis)
    }

    fn weight(&self, index: u32) -> Number {
        match self {
            Self::Unit(_) => Number::Integer(1),
            Self::Zero(source) if source.has_integer_weights() => Number::Integer(0),
            Self::Zero(_) => Number::Float(0.0),
            Self::Negated(source) => -source.weight(index),
            Self::Float(source) => Number::Float(source.weight(index).rounded()),
            Self::Given(_, given) => Number::Float(given[index as usize]),
        }
    }

    forward_spread!(self => self.source(), index => index);
}

/// Points in the plane as points in space, at a height of zero.
pub struct Lifted<'a>(pub &'a dyn Source);

impl Source for Lifted<'_> {
    forward_points!(self => self.0, except coordinate);
    forward_spread!(self => self.0, index => index);

    fn coordinate(&self, index: u32, axis: usize) -> DoubleDouble {
        if axis < 2 {
            self.0.coordinate(index, axis)
        } else {
            0.0.into()
        }
    }
}

/// Some of a source's points, numbered anew, with their rounded values copied.
pub struct Subset<'a> {
    source: &'a dyn Source,
    points: Block,
}

impl<'a> Subset<'a> {
    /// The points at these indices.
    pub fn new(source: &'a dyn Source, indices: &[u32]) -> Self {
        Self {
            source,
            points: Block::read(source, indices),
        }
    }

    fn columns<'b>(&'b self, block: &'b mut Block) -> [(&'b [f64], &'b mut [f64]); 3] {
        let Block {
            xs, ys, weights, ..
        } = &self.points;
        [
            (xs, &mut block.xs),
            (ys, &mut block.ys),
            (weights, &mut block.weights),
        ]
    }
}

impl Source for Subset<'_> {
    fn count(&self) -> usize {
        self.points.indices.len()
    }

    fn has_integer_weights(&self) -> bool {
        self.source.has_integer_weights()
    }

    fn read_run(&self, first: usize, block: &mut Block) {
        self.columns(block)
            .into_iter()
            .for_each(|(from, to)| to.copy_from_slice(&from[first..][..to.len()]));
    }

    fn read_indexed(&self, block: &mut Block) {
        let indices = std::mem::take(&mut block.indices);
        for (from, to) in self.columns(block) {
            to.iter_mut()
                .zip(&indices)
                .for_each(|(value, &index)| *value = from[index as usize]);
        }
        block.indices = indices;
    }

    fn coordinate(&self, index: u32, axis: usize) -> DoubleDouble {
        self.source
            .coordinate(self.points.indices[index as usize], axis)
    }

    fn weight(&self, index: u32) -> Number {
        self.source.weight(self.points.indices[index as usize])
    }

    forward_spread!(self => self.source, index => self.points.indices[index as usize]);
}
