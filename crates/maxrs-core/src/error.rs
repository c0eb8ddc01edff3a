//! Why a query was refused.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::ranges::{EXACT_BELOW, MAX_COORDINATE, MAX_POINTS};

/// Why a query was refused. Each variant carries the offending value, and its index if it has one.
///
/// A variant with a `cause` shows it in its message, and also gives it as its
/// [`source`](std::error::Error::source).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// There are no points.
    NoPoints,

    /// There are more than [`MAX_POINTS`] points.
    #[non_exhaustive]
    TooManyPoints {
        /// How many points were given.
        count: usize,
    },

    /// A coordinate is NaN, infinite or beyond [`MAX_COORDINATE`].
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

    /// A length is not positive, or is beyond [`MAX_COORDINATE`].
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

    /// A weight is negative, which only the upright rectangle in the plane allows.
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

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoPoints => write!(out, "there are no points"),
            Self::TooManyPoints { count } => {
                write!(
                    out,
                    "there are {count} points, and the limit is {MAX_POINTS}"
                )
            }
            Self::InvalidCoordinate { index, axis, value } => write!(
                out,
                "point {index} has {axis} = {value:?}; \
                 a coordinate must be finite and within ±{MAX_COORDINATE:e}"
            ),
            Self::InvalidWeight { index, value } if value.is_finite() => {
                write!(
                    out,
                    "point {index} has the value {value:?}, which the aggregate does not take"
                )
            }
            Self::InvalidWeight { index, value } => {
                write!(
                    out,
                    "point {index} has weight {value:?}; a weight must be finite"
                )
            }
            Self::InvalidSize { name, value } => write!(
                out,
                "the {name} is {value:?}; it must be positive and at most {MAX_COORDINATE:e}"
            ),
            Self::InvalidBox { axis, min, max } => write!(
                out,
                "the box has {axis} from {min:?} to {max:?}; \
                 the ends must be in that order, finite and within ±{MAX_COORDINATE:e}"
            ),
            Self::NegativeWeight { index, value } => write!(
                out,
                "point {index} has weight {value:?}; \
                 only upright rectangles in the plane and circles in two dimensions take \
                 negative weights"
            ),
            Self::InexactCoordinate {
                index, axis, exact, ..
            } => write!(
                out,
                "point {index} has {axis} = {exact}, which no f64 holds; \
                 move the points to within ±2^53"
            ),
            Self::OffTheGlobe {
                index,
                longitude,
                latitude,
            } => write!(
                out,
                "point {index} has longitude {longitude:?} and latitude {latitude:?}; \
                 the limits are ±360° and ±90°, so are the columns swapped, or not in degrees?"
            ),
            Self::InvalidGeometry { index, problem } => write!(out, "object {index} {problem}"),
            Self::InvalidCorner {
                index,
                position: [x, y],
                problem,
            } => write!(
                out,
                "corner {index} of the window, at ({x}, {y}), {problem}"
            ),
            Self::NoAllowedCenter => write!(out, "the limits on the centre leave no place for it"),
            Self::InvalidSite { cause } => write!(out, "among the sites, {cause}"),
            Self::TooFewSites { count, rank } => {
                write!(
                    out,
                    "there are {count} sites, and the query needs at least {rank}"
                )
            }
            Self::InvalidOption {
                name,
                value,
                exact,
                expected,
            } => {
                // Many options are counts, so a whole number has no decimal point.
                let is_whole = value.fract() == 0.0 && value.abs() < EXACT_BELOW;
                match exact.or(is_whole.then_some(*value as i128)) {
                    Some(whole) => write!(out, "the {name} is {whole}; it must be {expected}"),
                    None => write!(out, "the {name} is {value:?}; it must be {expected}"),
                }
            }
            Self::Unsupported {
                combination,
                instead,
            } => {
                write!(out, "{combination} is not offered; {instead}")
            }
            Self::TotalOverflow { total, weight_type } => write!(
                out,
                "the weights add up to about {total:e}, which does not fit {weight_type}; \
                 use a wider type or smaller units"
            ),
            Self::TooMuchWork { reason } => write!(
                out,
                "the search would take very long, because {reason}; \
                 with a time limit it runs anyway"
            ),
            Self::UnknownId { kind, id } => write!(out, "no {kind} has the id {id}"),
            Self::BrokenLaw { law, indices } => {
                write!(out, "{law}; the sample's items {indices:?} break this law")
            }
            Self::Stream { index, cause } => write!(out, "point {index} cannot be read: {cause}"),
            Self::Storage {
                action,
                folder,
                cause,
            } => {
                let folder = folder.display();
                write!(out, "cannot {action} a temporary file in {folder}: {cause}")
            }
        }
    }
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
pub struct Cause(Arc<dyn std::error::Error + Send + Sync>);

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

/// An [`Error::UnknownId`].
pub fn unknown_id(kind: &'static str, id: usize) -> Error {
    Error::UnknownId { kind, id }
}

/// An [`Error::InvalidWeight`].
pub fn invalid_weight(index: usize, value: f64) -> Error {
    Error::InvalidWeight { index, value }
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

/// An [`Error::InvalidCorner`].
pub fn invalid_corner(index: usize, position: [f64; 2], problem: &'static str) -> Error {
    Error::InvalidCorner {
        index,
        position,
        problem,
    }
}

/// An [`Error::Stream`].
pub fn stream_failed(index: usize, cause: Box<dyn std::error::Error + Send + Sync>) -> Error {
    Error::Stream {
        index,
        cause: Cause(cause.into()),
    }
}

/// An [`Error::Storage`].
pub fn storage_failed(action: &'static str, folder: &Path, cause: std::io::Error) -> Error {
    Error::Storage {
        action,
        folder: folder.into(),
        cause: Cause(Arc::new(cause)),
    }
}

/// The same fault in points that follow `before` others.
pub fn renumbered(mut error: Error, before: usize) -> Error {
    if let Error::InvalidCoordinate { index, .. }
    | Error::InvalidWeight { index, .. }
    | Error::NegativeWeight { index, .. }
    | Error::InexactCoordinate { index, .. }
    | Error::OffTheGlobe { index, .. } = &mut error
    {
        *index = index.saturating_add(before);
    }
    error
}

/// An [`Error::Unsupported`].
pub fn unsupported(combination: &'static str, instead: &'static str) -> Error {
    Error::Unsupported {
        combination,
        instead,
    }
}

/// An [`Error::InvalidSite`].
pub fn invalid_site(cause: Error) -> Error {
    Error::InvalidSite {
        cause: Box::new(cause),
    }
}

/// An [`Error::TooFewSites`].
pub fn too_few_sites(count: usize, rank: usize) -> Error {
    Error::TooFewSites { count, rank }
}

/// An [`Error::InvalidOption`].
pub fn invalid_option(name: &'static str, value: f64, expected: &'static str) -> Error {
    Error::InvalidOption {
        name,
        value,
        exact: None,
        expected,
    }
}

pub(crate) const AXIS_NAMES: [char; 3] = ['x', 'y', 'z'];

#[cfg(test)]
mod tests {
    use std::error::Error as _;
    use std::io;

    use super::*;

    #[test]
    fn a_cause_is_the_source_and_keeps_its_type() {
        let full = || io::Error::from(io::ErrorKind::StorageFull);
        let stream = stream_failed(3, full().into());
        let storage = storage_failed("write", Path::new("spool"), full());
        for error in [stream, storage] {
            let source = error.source().unwrap().downcast_ref::<io::Error>();
            assert_eq!(source.unwrap().kind(), io::ErrorKind::StorageFull);
            assert!(error.to_string().ends_with(&full().to_string()));
        }
        let site = invalid_site(Error::NoPoints);
        assert_eq!(
            site.source().unwrap().downcast_ref(),
            Some(&Error::NoPoints)
        );
        assert!(Error::NoPoints.source().is_none());
    }

    #[test]
    fn whole_options_print_as_integers() {
        let cases = [
            (0.0, "0"),
            (4096.0, "4096"),
            (0.5, "0.5"),
            (1e200, "1e200"),
            (f64::NAN, "NaN"),
        ];
        for (value, text) in cases {
            let message = invalid_option("option", value, "other").to_string();
            assert_eq!(message, format!("the option is {text}; it must be other"));
        }
    }
}
