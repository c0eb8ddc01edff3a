//! What is placed, once its sizes are checked.

use std::sync::Arc;

use maxrs_convex::{MAX_ASPECT, convex, rotating_rectangle};
use maxrs_core::{
    Boundary, DoubleDouble, Error, Norm, degrees_spanned, exact_sides, float_length,
    invalid_option, unsupported,
};
use maxrs_distance::Figure;
use maxrs_globe::globe_rectangle;
use maxrs_nlc::NearestLocation;
use maxrs_place::AnyWindow;
use maxrs_sweep::UprightWindow;

use crate::problem::query::{Options, Subject};

/// Every object has a region for each ring.
const MAX_RINGS: usize = 256;

/// What is placed. For the first two, the engine also depends on the objects and the domain.
#[derive(Clone)]
pub(crate) enum WindowKind {
    /// An upright rectangle in the plane.
    Rectangle(UprightWindow),
    /// A circle in two dimensions.
    Circle {
        figure: Figure,
        /// On the globe it is in degrees.
        radius: f64,
        /// Rising radii in the caller's unit, and the share within each.
        rings: Arc<[(f64, f64)]>,
        boundary: Boundary,
    },
    /// Any other shape that is the same for all points.
    Other(AnyWindow),
    /// Each client's own circles.
    NearestLocation(NearestLocation),
}

impl WindowKind {
    /// Checks the sizes. The combination of subject and options must be valid.
    pub(crate) fn new(subject: Subject<'_>, options: &Options) -> Result<Self, Error> {
        match subject {
            Subject::Rectangle { size, rotate, .. } => {
                Self::rectangle(exact_sides(size)?, rotate, options)
            }
            Subject::Ball {
                radius,
                metric,
                rings,
                ..
            } => Self::ball(radius, Norm::from(metric).checked()?, rings, options),
            Subject::Convex { shape, rotate } => {
                Ok(Self::Other(convex(shape.clone(), rotate, options.boundary)))
            }
            Subject::Site {
                metric,
                nearest,
                shares,
            } => Ok(Self::NearestLocation(NearestLocation {
                norm: Norm::from(metric).checked()?,
                rank: last_rank(nearest, shares)?,
                shares: shares.map(<[f64]>::to_vec),
                boundary: options.boundary,
            })),
        }
    }

    fn rectangle(
        [width, height]: [DoubleDouble; 2],
        rotate: bool,
        options: &Options,
    ) -> Result<Self, Error> {
        let Options {
            boundary, globe, ..
        } = *options;
        if let Some(globe) = globe {
            let sides = [
                degrees_spanned(globe, "width", width)?,
                degrees_spanned(globe, "height", height)?,
            ];
            return Ok(Self::Other(globe_rectangle(sides, boundary)));
        } else if !rotate {
            return Ok(Self::Rectangle(UprightWindow::new(
                [width, height],
                boundary,
            )));
        }
        let sides = [
            float_length("width", width)?,
            float_length("height", height)?,
        ];
        let aspect = (sides[0] / sides[1]).max(sides[1] / sides[0]);
        if aspect > MAX_ASPECT {
            return Err(invalid_option(
                "ratio of a rotating rectangle's sides",
                aspect,
                "at most 10,000",
            ));
        }
        Ok(Self::Other(rotating_rectangle(sides, boundary)))
    }

    fn ball(
        exact_radius: DoubleDouble,
        norm: Norm,
        rings: Option<[&[f64]; 2]>,
        options: &Options,
    ) -> Result<Self, Error> {
        let Options {
            boundary,
            globe,
            dimensions,
            ..
        } = *options;
        let radius = float_length("radius", exact_radius)?;
        let (figure, spanned) = match globe {
            Some(globe) => (
                Figure::Cap(globe),
                degrees_spanned(globe, "radius", exact_radius)?,
            ),
            None if dimensions > 2 => {
                return Ok(Self::Other(maxrs_balls::sphere(norm, radius, boundary)));
            }
            None => (Figure::Ball(norm), radius),
        };
        Ok(Self::Circle {
            figure,
            radius: spanned,
            rings: rings.map_or(Ok(vec![(radius, 1.0)]), checked_rings)?.into(),
            boundary,
        })
    }

    /// The rules for a new site, unless the window is a shape.
    pub(crate) fn nearest_location(&self) -> Result<&NearestLocation, Error> {
        match self {
            Self::NearestLocation(rules) => Ok(rules),
            _ => Err(unsupported("existing sites for a shape", "leave them out")),
        }
    }
}

/// The upright square that reaches this far from its centre.
pub(crate) fn square(radius: f64, boundary: Boundary) -> UprightWindow {
    UprightWindow::new([(2.0 * radius).into(); 2], boundary)
}

/// The rings that give anything, each with its share. Of two with one share, the larger decides.
fn checked_rings([radii, shares]: [&[f64]; 2]) -> Result<Vec<(f64, f64)>, Error> {
    if radii.len() > MAX_RINGS {
        return Err(invalid_option(
            "number of rings",
            radii.len() as f64,
            "at most 256",
        ));
    }
    let mut inner = 0.0;
    for &radius in radii {
        if float_length("radius", radius.into())? <= std::mem::replace(&mut inner, radius) {
            return Err(invalid_option(
                "radius of a ring",
                radius,
                "above the one before it",
            ));
        }
    }
    let count = last_rank(None, Some(shares))?;
    let is_last_of_share = |&at: &usize| shares.get(at + 1) != Some(&shares[at]);
    Ok((0..count)
        .filter(is_last_of_share)
        .map(|at| (radii[at], shares[at]))
        .collect())
}

/// The last rank at which the new site gets anything.
fn last_rank(nearest: Option<usize>, shares: Option<&[f64]>) -> Result<usize, Error> {
    if nearest == Some(0) {
        return Err(invalid_option("number of nearest sites", 0.0, "at least 1"));
    }
    let Some(shares) = shares else {
        return Ok(nearest.unwrap_or(1));
    };
    let mut ceiling = 1.0;
    for &share in shares {
        if !(0.0..=std::mem::replace(&mut ceiling, share)).contains(&share) {
            return Err(invalid_option(
                "share",
                share,
                "from 0 to 1, and no more than the share before it",
            ));
        }
    }
    match shares.iter().take_while(|&&share| share > 0.0).count() {
        0 => Err(invalid_option("first share", 0.0, "given, and above 0")),
        count => Ok(nearest.map_or(count, |nearest| nearest.min(count))),
    }
}
