//! A query as the caller gave it, before any check.

use std::sync::Arc;

use maxrs_core::{
    Area, Boundary, DoubleDouble, Globe, Limits, MeasuredShape, Metric, NearDisc, Rect, Size,
    Target,
};
use maxrs_place::ScoreBound;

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
        /// Whether it should cover the least weight.
        minimize: bool,
        /// The radii and the shares of its rings, if it has any.
        rings: Option<[&'a [f64]; 2]>,
    },
    /// Any convex shape in the plane.
    Convex {
        /// The shape.
        shape: &'a Arc<MeasuredShape>,
        /// Whether it may turn.
        rotate: bool,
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

impl Subject<'_> {
    /// A plain circle or sphere.
    pub fn ball(radius: DoubleDouble, metric: Metric) -> Self {
        Self::Ball {
            radius,
            metric,
            approximate: false,
            minimize: false,
            rings: None,
        }
    }
}

/// The limits on the centre other than its box. All of them apply.
#[derive(Clone, Debug, Default)]
pub struct CenterLimits {
    /// It lies in each of these.
    pub inside: Vec<Area>,
    /// It lies in the interior of none of these.
    pub outside: Vec<Area>,
    /// It lies in each of these.
    pub near: Vec<NearDisc>,
    /// It is one of these.
    pub candidates: Option<Arc<[[DoubleDouble; 3]]>>,
}

impl CenterLimits {
    /// Whether there is an area or a disc.
    pub fn has_area(&self) -> bool {
        self.is_bounded_by_area() || !self.outside.is_empty()
    }

    pub(crate) fn is_bounded_by_area(&self) -> bool {
        !self.inside.is_empty() || !self.near.is_empty()
    }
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
    /// The other limits on them.
    pub centers: CenterLimits,
    /// The centres of windows that already stand.
    pub existing: Option<Arc<[[DoubleDouble; 3]]>>,
    /// Whether greedy results must not overlap.
    pub apart: bool,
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
            centers: CenterLimits::default(),
            existing: None,
            apart: false,
            algorithm: Algorithm::Auto,
            globe: None,
            limits: Limits::default(),
        }
    }

    /// The same rules for one given centre, which leaves nothing to choose or to cut short.
    pub fn pinned(&self, center: Rect<3>) -> Self {
        Self {
            within: Some(center),
            ..self.unlimited()
        }
    }

    /// The same rules for centres that are given.
    pub fn unlimited(&self) -> Self {
        Self {
            globe: self.globe,
            existing: self.existing.clone(),
            ..Self::new(self.dimensions, self.boundary)
        }
    }
}

/// What the caller is going to do with a problem.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Request {
    /// Find the best place.
    Best,
    /// Find so many places greedily.
    Top(usize),
    /// The same, but only those that reach a weight.
    AtLeast(usize, Target),
    /// Choose several places at once.
    Together,
    /// Find the smallest window that holds some weight.
    Smallest,
    /// Find so many maximal regions for a site.
    Regions(usize),
    /// Find so many places greedily under an aggregate.
    Aggregate(usize, ScoreBound),
    /// Find the best place on a stream.
    Stream,
    /// Cut it into pieces for others to solve.
    Plan,
    /// Build a live index.
    Index,
}
