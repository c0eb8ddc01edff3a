//! A query as the caller gave it, before any check.

use maxrs_core::{Boundary, DoubleDouble, Globe, Limits, Metric, Rect, Size};

use crate::problem::algorithm::Algorithm;

/// What to place.
#[derive(Clone, Copy, Debug)]
pub enum Subject<'a> {
    /// A rectangle.
    Rectangle {
        /// Its sides.
        size: Size,
        /// Whether it may turn.
        rotate: bool,
        /// Whether it should cover the least weight.
        minimize: bool,
    },
    /// A circle or a sphere.
    Ball {
        /// Its radius.
        radius: DoubleDouble,
        /// How distance is measured.
        metric: Metric,
        /// Whether a quarter of the best weight is enough.
        approximate: bool,
    },
    /// A new site.
    Site {
        /// How distance is measured.
        metric: Metric,
        /// Among how many of a client's nearest it must be.
        nearest: Option<usize>,
        /// What share of a client's weight it gets at each rank.
        shares: Option<&'a [f64]>,
    },
}

/// The options that all queries share.
#[derive(Clone, Debug)]
pub struct Options {
    /// How many coordinates a point has: two or three.
    pub dimensions: usize,
    /// Whether a point on the edge counts.
    pub boundary: Boundary,
    /// The allowed centres. In two dimensions the box is flat.
    pub within: Option<Rect<3>>,
    /// The method.
    pub algorithm: Algorithm,
    /// The sphere on which x and y are degrees.
    pub globe: Option<Globe>,
    /// When to stop.
    pub limits: Limits,
}

impl Options {
    /// No box, globe or limits, and the fastest method.
    pub fn new(dimensions: usize, boundary: Boundary) -> Self {
        Self {
            dimensions,
            boundary,
            within: None,
            algorithm: Algorithm::Auto,
            globe: None,
            limits: Limits::default(),
        }
    }

    /// The same rules for one given centre, which leaves nothing to choose or to cut short.
    pub fn pinned(&self, center: Rect<3>) -> Self {
        Self {
            within: Some(center),
            globe: self.globe,
            ..Self::new(self.dimensions, self.boundary)
        }
    }
}

/// What the caller is going to do with a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    /// Find the best place.
    Best,
    /// Find so many places greedily.
    Top(usize),
    /// Find so many maximal regions for a site.
    Regions(usize),
    /// Find the best place under an aggregate.
    Aggregate {
        /// Whether more points never score less.
        is_monotone: bool,
    },
    /// Find the best place on a stream.
    Stream,
    /// Cut it into pieces for others to solve.
    Plan,
    /// Build a live index.
    Index,
}
