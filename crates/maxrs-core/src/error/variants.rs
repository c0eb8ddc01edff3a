//! The error type, and the causes that it carries.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

/// Why a query was refused. Each variant carries the offending value, and its index if it has one.
///
/// A variant with a `cause` shows it in its message, and also gives it as its
/// [`source`](std::error::Error::source).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// There are no points.
    NoPoints,

    /// There are more than [`MAX_POINTS`](crate::MAX_POINTS) points.
    #[non_exhaustive]
    TooManyPoints {
        /// How many points were given.
        count: usize,
    },

    /// A coordinate is NaN, infinite or beyond [`MAX_COORDINATE`](crate::MAX_COORDINATE).
    #[non_exhaustive]
    InvalidCoordinate {
        /// The point's place in the input.
        index: usize,
        /// `'x'`, `'y'` or `'z'`.
        axis: char,
        /// The coordinate.
        value: f64,
    },

    /// A weight is NaN or infinite, or a point has a value that its aggregate does not take.
    #[non_exhaustive]
    InvalidWeight {
        /// The point's place in the input.
        index: usize,
        /// The weight.
        value: f64,
    },

    /// A length is not positive, or is beyond [`MAX_COORDINATE`](crate::MAX_COORDINATE).
    #[non_exhaustive]
    InvalidSize {
        /// Which length, such as `"width"`.
        name: &'static str,
        /// The length.
        value: f64,
    },

    /// A box is inverted, or has a corner that is not a valid coordinate.
    #[non_exhaustive]
    InvalidBox {
        /// `'x'`, `'y'` or `'z'`.
        axis: char,
        /// The lower end as given.
        min: f64,
        /// The upper end as given.
        max: f64,
    },

    /// A weight is negative, which only upright rectangles in the plane and circles in two
    /// dimensions allow.
    #[non_exhaustive]
    NegativeWeight {
        /// The point's place in the input.
        index: usize,
        /// The weight.
        value: f64,
    },

    /// No `f64` holds an integer coordinate, which only the upright rectangle in the plane allows.
    #[non_exhaustive]
    InexactCoordinate {
        /// The point's place in the input.
        index: usize,
        /// `'x'`, `'y'` or `'z'`.
        axis: char,
        /// The coordinate, or `i64::MAX` if it is greater than that.
        value: i64,
        /// The coordinate, whatever its type.
        exact: i128,
    },

    /// On the globe, a latitude is beyond ±90° or a longitude beyond ±360°.
    #[non_exhaustive]
    OffTheGlobe {
        /// The point's place in the input.
        index: usize,
        /// Its x.
        longitude: f64,
        /// Its y.
        latitude: f64,
    },

    /// The corners of a window do not make a convex polygon.
    #[non_exhaustive]
    InvalidCorner {
        /// The corner's place among them.
        index: usize,
        /// Its position.
        position: [f64; 2],
        /// What is wrong with it, as the rest of a sentence about it.
        problem: &'static str,
    },

    /// A line, a polygon or a reach is not valid.
    #[non_exhaustive]
    InvalidGeometry {
        /// The object's place in the input.
        index: usize,
        /// What is wrong with it, as the rest of a sentence about it.
        problem: &'static str,
    },

    /// No centre keeps to all the limits on it.
    NoAllowedCenter,

    /// An existing site is not valid.
    #[non_exhaustive]
    InvalidSite {
        /// The fault, with the site's index.
        cause: Box<Error>,
    },

    /// There are fewer existing sites than the rank asked for.
    #[non_exhaustive]
    TooFewSites {
        /// How many sites were given.
        count: usize,
        /// How many each client must rank.
        rank: usize,
    },

    /// An option's value is out of its range.
    #[non_exhaustive]
    InvalidOption {
        /// Which option.
        name: &'static str,
        /// Its value.
        value: f64,
        /// Its value, if that is an integer which `value` has to round.
        exact: Option<i128>,
        /// What would be valid.
        expected: &'static str,
    },

    /// The options do not go together.
    #[non_exhaustive]
    Unsupported {
        /// What was asked for.
        combination: &'static str,
        /// What to do instead.
        instead: &'static str,
    },

    /// A total of weights does not fit its type.
    #[non_exhaustive]
    TotalOverflow {
        /// The total, rounded.
        total: f64,
        /// The name of the type that is too narrow, or the limit on the sum of all magnitudes.
        weight_type: &'static str,
    },

    /// The input is one of the rare ones on which the method would all but hang. With a time limit
    /// the search runs anyway, and gives the best so far with an upper bound.
    #[non_exhaustive]
    TooMuchWork {
        /// What makes it so.
        reason: &'static str,
    },

    /// An index has nothing with this id, or no longer.
    #[non_exhaustive]
    UnknownId {
        /// `"client"`, `"site"` or `"point"`.
        kind: &'static str,
        /// The id.
        id: usize,
    },

    /// A weight or an aggregate failed the check of its laws.
    #[non_exhaustive]
    BrokenLaw {
        /// What should hold.
        law: &'static str,
        /// The places in the sample that show that it does not.
        indices: Vec<usize>,
    },

    /// A stream of points gave an error.
    #[non_exhaustive]
    Stream {
        /// How many points came before it.
        index: usize,
        /// The stream's error.
        cause: Cause,
    },

    /// The temporary file failed, for example because the disk is full.
    #[non_exhaustive]
    Storage {
        /// `"create"`, `"read"` or `"write"`.
        action: &'static str,
        /// Where the file is.
        folder: PathBuf,
        /// A [`std::io::Error`].
        cause: Cause,
    },
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::InvalidSite { cause } => Some(&**cause),
            Self::Stream { cause, .. } | Self::Storage { cause, .. } => Some(cause.get_ref()),
            _ => None,
        }
    }
}

/// An error from outside the library. Two are equal if their messages are.
#[derive(Clone, Debug)]
pub struct Cause(pub(super) Arc<dyn std::error::Error + Send + Sync>);

impl Cause {
    /// The error itself, which can be downcast to its type.
    pub fn get_ref(&self) -> &(dyn std::error::Error + Send + Sync + 'static) {
        &*self.0
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl PartialEq for Cause {
    fn eq(&self, other: &Self) -> bool {
        self.to_string() == other.to_string()
    }
}
