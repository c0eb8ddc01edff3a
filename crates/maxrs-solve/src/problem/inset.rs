//! Keeps an open window open at the edge of an area far from the origin.
//!
//! A search may take a centre that is a rounding beyond that edge. Where the certified slack does
//! not cover that, a point on the window's edge would count. So the window shrinks by as much.

use std::sync::Arc;

use maxrs_core::{Error, Inset, MeasuredShape, Size};

use crate::problem::query::Subject;

/// The slack covers a margin below this share of a size.
const COVERED: f64 = 1e-10;

/// Runs `job` on a valid subject whose edge is moved inwards by a margin.
pub(super) fn with_inset<R>(
    subject: Subject<'_>,
    margin: f64,
    job: impl FnOnce(Subject<'_>) -> Result<R, Error>,
) -> Result<R, Error> {
    // Twice the margin is enough in every metric. No size is more than halved.
    let inset = |size: f64| {
        if margin > COVERED * size {
            (2.0 * margin).min(size / 2.0)
        } else {
            0.0
        }
    };
    let (radii, smaller);
    let mut subject = subject;
    match &mut subject {
        Subject::Rectangle { size, .. } => {
            let [width, height] =
                [size.width(), size.height()].map(|it| it - 2.0 * inset(it / 2.0));
            *size = Size::new(width, height);
        }
        Subject::Ball { radius, rings, .. } => {
            *radius = (radius.rounded - inset(radius.rounded)).into();
            if let Some([own, _]) = rings {
                radii = Vec::from_iter(own.iter().map(|&it| it - inset(it)));
                *own = &radii;
            }
        }
        Subject::Convex { shape, .. } if inset(shape.depth) > 0.0 => {
            smaller = Arc::new(MeasuredShape::new(Arc::new(Inset(
                shape.shape.clone(),
                inset(shape.depth),
            )))?);
            *shape = &smaller;
        }
        Subject::Convex { .. } | Subject::Site { .. } => {}
    }
    job(subject)
}
