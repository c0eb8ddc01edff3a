//! The message of each error.

use std::fmt;

use super::variants::Error;
use crate::ranges::{EXACT_BELOW, MAX_COORDINATE, MAX_POINTS};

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
