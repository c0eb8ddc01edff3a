//! The caller's points behind one object-safe trait, so that the engines are compiled once.

use crate::area::edges::Segment;
use crate::area::paths::Paths;
use crate::input::block::Block;
use crate::input::point::Point;
use crate::input::sources::prepared::Prepared;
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

    /// An object's index among all the caller's, if these are only some of them.
    fn original(&self, index: u32) -> u32 {
        index
    }

    /// How far the objects extend from their positions.
    fn spread(&self) -> Spread {
        Spread::NONE
    }

    /// The radius of the disc that an object is.
    fn reach(&self, _index: u32) -> f64 {
        0.0
    }

    /// Adds an object's edges, if it is a footprint. `paths` is room to work in.
    fn edges(&self, _index: u32, _paths: &mut Paths, _edges: &mut Vec<Segment>) {}
}

/// Bounds on the size of all the objects of a source.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spread {
    /// The greatest reach.
    pub reach: f64,
    /// On each axis, how far a corner may be from its footprint's position.
    pub half: [f64; 2],
    /// Nor farther than this in a straight line.
    pub radius: f64,
    /// If they are footprints, whether one must lie wholly in the window.
    pub wholly: Option<bool>,
}

impl Spread {
    /// That of points.
    pub const NONE: Self = Self {
        reach: 0.0,
        half: [0.0; 2],
        radius: 0.0,
        wholly: None,
    };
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

/// The methods of a [`Source`] that give the positions and weights of another.
macro_rules! forward_points {
    ($own:ident => $other:expr) => {
        forward_points!($own => $other, except coordinate);

        fn coordinate(&$own, index: u32, axis: usize) -> DoubleDouble {
            $other.coordinate(index, axis)
        }
    };
    ($own:ident => $other:expr, except coordinate) => {
        fn count(&$own) -> usize {
            $other.count()
        }

        fn has_integer_weights(&$own) -> bool {
            $other.has_integer_weights()
        }

        fn read_run(&$own, first: usize, block: &mut Block) {
            $other.read_run(first, block);
        }

        fn read_indexed(&$own, block: &mut Block) {
            $other.read_indexed(block);
        }

        fn weight(&$own, index: u32) -> Number {
            $other.weight(index)
        }
    };
}

/// The methods that give the sizes and indices of another's objects, from an index to its own.
macro_rules! forward_spread {
    ($own:ident => $other:expr, $index:ident => $there:expr) => {
        fn original(&$own, $index: u32) -> u32 {
            $other.original($there)
        }

        fn spread(&$own) -> $crate::Spread {
            $other.spread()
        }

        fn reach(&$own, $index: u32) -> f64 {
            $other.reach($there)
        }

        fn edges(&$own, $index: u32, paths: &mut $crate::Paths, edges: &mut Vec<$crate::Segment>) {
            $other.edges($there, paths, edges);
        }
    };
}

pub(crate) use {forward_points, forward_spread};
