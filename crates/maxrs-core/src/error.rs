//! Why a query was refused.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::{MAX_COORDINATE, MAX_POINTS};

/// Why a query was refused. Each variant carries the offending value, and its index if it has one.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There are no points.
    #[error("there are no points")]
    NoPoints,

    /// There are more than [`MAX_POINTS`] points.
    #[error("there are {count} points, and the limit is {MAX_POINTS}")]
    #[non_exhaustive]
    TooManyPoints {
        /// How many points were given.
        count: usize,
    },

    /// A coordinate is NaN, infinite or beyond [`MAX_COORDINATE`].
    #[error("point {index} has {axis} = {value:?}; a coordinate must be finite and within ±{MAX_COORDINATE:e}")]
    #[non_exhaustive]
    InvalidCoordinate {
        /// The point's place in the input.
        index: usize,
        /// `'x'`, `'y'` or `'z'`.
        axis: char,
        /// The coordinate.
        value: f64,
    },

    /// A weight is NaN or infinite.
    #[error("point {index} has weight {value:?}; a weight must be finite")]
    #[non_exhaustive]
    InvalidWeight {
        /// The point's place in the input.
        index: usize,
        /// The weight.
        value: f64,
    },

    /// A length is not positive, or is beyond [`MAX_COORDINATE`].
    #[error("the {name} is {value:?}; it must be positive and at most {MAX_COORDINATE:e}")]
    #[non_exhaustive]
    InvalidSize {
        /// Which length, such as `"width"`.
        name: &'static str,
        /// The length.
        value: f64,
    },

    /// A box is inverted, or has a corner that is not a valid coordinate.
    #[error(
        "the box has {axis} from {min:?} to {max:?}; the ends must be in that order, finite and within ±{MAX_COORDINATE:e}"
    )]
    #[non_exhaustive]
    InvalidBox {
        /// `'x'`, `'y'` or `'z'`.
        axis: char,
        /// The lower end as given.
        min: f64,
        /// The upper end as given.
        max: f64,
    },

    /// A weight is negative, which only the upright rectangle in the plane allows.
    #[error("point {index} has weight {value:?}; only upright rectangles in the plane take negative weights")]
    #[non_exhaustive]
    NegativeWeight {
        /// The point's place in the input.
        index: usize,
        /// The weight.
        value: f64,
    },

    /// An integer coordinate is too large for an `f64`, which only the upright rectangle in the plane allows.
    #[error("point {index} has {axis} = {value}, which no f64 holds; move the points to within ±2^53")]
    #[non_exhaustive]
    InexactCoordinate {
        /// The point's place in the input.
        index: usize,
        /// `'x'`, `'y'` or `'z'`.
        axis: char,
        /// The coordinate.
        value: i64,
    },

    /// On the globe, a latitude is beyond ±90° or a longitude beyond ±360°.
    #[error(
        "point {index} has longitude {longitude:?} and latitude {latitude:?}; the limits are ±360° and ±90°, so are the columns swapped, or not in degrees?"
    )]
    #[non_exhaustive]
    OffTheGlobe {
        /// The point's place in the input.
        index: usize,
        /// Its x.
        longitude: f64,
        /// Its y.
        latitude: f64,
    },

    /// An existing site is not valid.
    #[error("among the sites, {cause}")]
    #[non_exhaustive]
    InvalidSite {
        /// The fault, with the site's index.
        cause: Box<Error>,
    },

    /// There are fewer existing sites than the rank asked for.
    #[error("there are {count} sites, and the query needs at least {rank}")]
    #[non_exhaustive]
    TooFewSites {
        /// How many sites were given.
        count: usize,
        /// How many each client must rank.
        rank: usize,
    },

    /// An option's value is out of its range.
    #[error("the {name} is {value:?}; it must be {expected}")]
    #[non_exhaustive]
    InvalidOption {
        /// Which option.
        name: &'static str,
        /// Its value.
        value: f64,
        /// What would be valid.
        expected: &'static str,
    },

    /// The options do not go together.
    #[error("{combination} is not offered; {instead}")]
    #[non_exhaustive]
    Unsupported {
        /// What was asked for.
        combination: &'static str,
        /// What to do instead.
        instead: &'static str,
    },

    /// A total of weights does not fit its type.
    #[error(
        "the weights add up to about {total:e}, which does not fit {weight_type}; use a wider type or smaller units"
    )]
    #[non_exhaustive]
    TotalOverflow {
        /// The total, rounded.
        total: f64,
        /// The name of the type that is too narrow, or the limit on the sum of all magnitudes.
        weight_type: &'static str,
    },

    /// The input is one of the rare ones on which the method would all but hang. With a time limit
    /// the search runs anyway, and gives the best so far with an upper bound.
    #[error("the search would take very long, because {reason}; with a time limit it runs anyway")]
    #[non_exhaustive]
    TooMuchWork {
        /// What makes it so.
        reason: &'static str,
    },

    /// An index has nothing with this id, or no longer.
    #[error("no {kind} has the id {id}")]
    #[non_exhaustive]
    UnknownId {
        /// `"client"`, `"site"` or `"point"`.
        kind: &'static str,
        /// The id.
        id: usize,
    },

    /// A weight or an aggregate failed the check of its laws.
    #[error("{law}; the sample's items {indices:?} break this law")]
    #[non_exhaustive]
    BrokenLaw {
        /// What should hold.
        law: &'static str,
        /// The places in the sample that show that it does not.
        indices: Vec<usize>,
    },

    /// A stream of points gave an error.
    #[error("point {index} cannot be read: {cause}")]
    #[non_exhaustive]
    Stream {
        /// How many points came before it.
        index: usize,
        /// The stream's error.
        cause: Cause,
    },

    /// The temporary file failed, for example because the disk is full.
    #[error("cannot {action} a temporary file in {}: {cause}", folder.display())]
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

/// An error from outside the library. Two are equal if their messages are.
#[derive(Clone, Debug)]
pub struct Cause(Arc<dyn std::error::Error + Send + Sync>);

impl Cause {
    /// The error itself, which can be downcast to its type.
    pub fn get_ref(&self) -> &(dyn std::error::Error + Send + Sync + 'static) {
        &*self.0
    }
}

impl std::fmt::Display for Cause {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(formatter)
    }
}

impl PartialEq for Cause {
    fn eq(&self, other: &Self) -> bool {
        self.to_string() == other.to_string()
    }
}

/// An [`Error::UnknownId`].
pub fn unknown_id(kind: &'static str, id: usize) -> Error {
    Error::UnknownId { kind, id }
}

/// An [`Error::TooManyPoints`].
pub fn too_many_points(count: usize) -> Error {
    Error::TooManyPoints { count }
}

/// An [`Error::TotalOverflow`].
pub fn total_overflow(total: f64, weight_type: &'static str) -> Error {
    Error::TotalOverflow { total, weight_type }
}

/// An [`Error::BrokenLaw`].
pub fn broken_law(law: &'static str, indices: Vec<usize>) -> Error {
    Error::BrokenLaw { law, indices }
}

/// An [`Error::Stream`].
pub fn stream_failed(index: usize, cause: Box<dyn std::error::Error + Send + Sync>) -> Error {
    Error::Stream { index, cause: Cause(cause.into()) }
}

/// An [`Error::Storage`].
pub fn storage_failed(action: &'static str, folder: &Path, cause: std::io::Error) -> Error {
    Error::Storage { action, folder: folder.into(), cause: Cause(Arc::new(cause)) }
}

/// The same fault in points that follow `before` others.
pub fn renumbered(mut error: Error, before: usize) -> Error {
    if let Error::InvalidCoordinate { index, .. }
    | Error::InvalidWeight { index, .. }
    | Error::NegativeWeight { index, .. }
    | Error::InexactCoordinate { index, .. }
    | Error::OffTheGlobe { index, .. } = &mut error
    {
        *index += before;
    }
    error
}

/// An [`Error::Unsupported`].
pub fn unsupported(combination: &'static str, instead: &'static str) -> Error {
    Error::Unsupported { combination, instead }
}

/// An [`Error::InvalidSite`].
pub fn invalid_site(cause: Error) -> Error {
    Error::InvalidSite { cause: Box::new(cause) }
}

/// An [`Error::TooFewSites`].
pub fn too_few_sites(count: usize, rank: usize) -> Error {
    Error::TooFewSites { count, rank }
}

/// An [`Error::InvalidOption`].
pub fn invalid_option(name: &'static str, value: f64, expected: &'static str) -> Error {
    Error::InvalidOption { name, value, expected }
}

pub(crate) const AXIS_NAMES: [char; 3] = ['x', 'y', 'z'];
