//! What is placed, checked and in the form that its engine takes.

use std::sync::Arc;

use maxrs_core::{
    Boundary, DoubleDouble, Error, MIN_LENGTH, MeasuredShape, Norm, degrees_spanned, exact_sides,
    float_length, invalid_option, unsupported,
};
use maxrs_grid::Extent;
use maxrs_nlc::NearestLocation;
use maxrs_quadrant::{AnyWindow, Figure, GeneralWindow, MAX_ASPECT};
use maxrs_sweep::UprightWindow;

use crate::problem::quadrilateral::Quadrilateral;
use crate::problem::query::{Options, Subject};

/// Every object has a region for each ring.
const MAX_RINGS: usize = 256;

/// For each point, the centres that capture it.
#[derive(Clone)]
pub(crate) enum WindowKind {
    /// A box in the plane, for the sweep.
    Upright(UprightWindow),
    /// Any other shape that is the same for all points, for the quadrant search.
    Other(AnyWindow),
    /// A circle or an upright rectangle with rings, an area or the ellipsoid, or among objects that
    /// are no points or that lose.
    General(Arc<GeneralWindow>),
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
            Subject::Ball { radius, metric, .. } => {
                Self::ball(radius, Norm::from(metric).checked()?, options)
            }
            Subject::Convex { shape, rotate } => Ok(Self::Other(AnyWindow::convex(
                shape.clone(),
                rotate,
                options.boundary,
            ))),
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
            return Ok(Self::Other(AnyWindow::globe_rectangle(sides, boundary)));
        } else if !rotate {
            return Ok(Self::Upright(UprightWindow::new([width, height], boundary)));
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
        Ok(Self::Other(AnyWindow::rotating_rectangle(sides, boundary)))
    }

    fn ball(exact_radius: DoubleDouble, norm: Norm, options: &Options) -> Result<Self, Error> {
        let Options {
            boundary,
            globe,
            dimensions,
            ..
        } = *options;
        let radius = float_length("radius", exact_radius)?;
        Ok(match globe {
            Some(globe) => Self::Other(AnyWindow::cap(
                degrees_spanned(globe, "radius", exact_radius)?,
                boundary,
            )),
            None if dimensions > 2 => Self::Other(AnyWindow::sphere(norm, radius, boundary)),
            None if norm == Norm::L_INF => Self::square(radius, boundary),
            None => Self::Other(AnyWindow::circle(norm, radius, boundary)),
        })
    }

    /// The same window with its ties left to the certified slack, as an area's border needs.
    pub(crate) fn certified(self, subject: Subject<'_>, options: &Options) -> Result<Self, Error> {
        let (half, is_diamond) = match subject {
            _ if options.globe.is_some() => return Ok(self),
            Subject::Rectangle {
                size,
                rotate: false,
                ..
            } => ([size.width(), size.height()].map(|side| side / 2.0), false),
            Subject::Ball { radius, metric, .. } => match Norm::from(metric) {
                norm if norm.is_polytope() => ([radius.rounded; 2], norm == Norm::L1),
                norm => {
                    let circle =
                        AnyWindow::certified_circle(norm, radius.rounded, options.boundary);
                    return Ok(Self::Other(circle));
                }
            },
            _ => return Ok(self),
        };
        let shape = MeasuredShape::new(Arc::new(Quadrilateral { half, is_diamond }))?;
        Ok(Self::Other(AnyWindow::convex(
            shape.into(),
            false,
            options.boundary,
        )))
    }

    /// The upright square that reaches this far from its centre.
    pub(crate) fn square(radius: f64, boundary: Boundary) -> Self {
        Self::Upright(UprightWindow::new([(2.0 * radius).into(); 2], boundary))
    }

    /// How far the window reaches, if that is the same for all points.
    pub(crate) fn extent(&self) -> Result<&dyn Extent, Error> {
        match self {
            Self::Upright(window) => Ok(window),
            Self::Other(window) => Ok(window.extent()),
            Self::General(window) => Ok(&**window),
            Self::NearestLocation(_) => Err(needs_sites()),
        }
    }

    /// The rules for a new site, unless the window is a shape.
    pub(crate) fn nearest_location(&self) -> Result<&NearestLocation, Error> {
        match self {
            Self::NearestLocation(rules) => Ok(rules),
            _ => Err(unsupported("existing sites for a shape", "leave them out")),
        }
    }
}

/// The same window for the general engine, if that takes it. The sizes must have been checked,
/// except for those of rings.
pub(crate) fn general(
    subject: Subject<'_>,
    options: &Options,
) -> Result<Option<GeneralWindow>, Error> {
    let (figure, rings) = match subject {
        Subject::Rectangle {
            size,
            rotate: false,
            ..
        } if options.globe.is_none() => {
            let half = [size.width(), size.height()].map(|side| side.max(MIN_LENGTH) / 2.0);
            (Figure::Rectangle(half), vec![(1.0, 1.0)])
        }
        Subject::Ball {
            radius,
            metric,
            rings,
            ..
        } if options.dimensions == 2 => {
            let figure = options
                .globe
                .map_or(Figure::Ball(metric.into()), Figure::Cap);
            (
                figure,
                rings.map_or(Ok(vec![(radius.rounded, 1.0)]), checked_rings)?,
            )
        }
        _ => return Ok(None),
    };
    Ok(Some(GeneralWindow::new(figure, rings, options.boundary)))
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

/// For a call that takes only equal windows, on a problem that was made for a site.
pub(crate) fn needs_sites() -> Error {
    unsupported("a new site without the existing ones", "pass the sites")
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
