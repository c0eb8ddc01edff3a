//! Why a query was refused.

use crate::{MAX_COORDINATE, MAX_POINTS};

/// Why a query was refused. Each variant carries the offending value, and its index if it has one.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The slice of points is empty.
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
    #[error(
        "point {index} has {axis} = {value:?}; a coordinate must be finite and within ±{MAX_COORDINATE:e}"
    )]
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

    /// A total of weights does not fit its type.
    #[error(
        "the weights add up to about {total:e}, which does not fit {weight_type}; use a wider type or smaller units"
    )]
    #[non_exhaustive]
    TotalOverflow {
        /// The total, rounded.
        total: f64,
        /// The name of the type that is too narrow.
        weight_type: &'static str,
    },
}

pub(crate) const AXIS_NAMES: [char; 3] = ['x', 'y', 'z'];
