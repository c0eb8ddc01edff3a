//! ApproxMaxCRS (Choi, Chung and Tao, 2012, section 6), in memory and on disk.
//!
//! The best square around a circle bounds the best circle. The circles at the middles of its four
//! quarters cover it, so the best of those has at least a quarter of its weight. The paper allows
//! any shift between `(√2 - 1) r` and `r`. This takes `r / √2`, which tolerates the most rounding.

use maxrs_core::{Boundary, Error};

use crate::answer::{Answer, Placed};
use crate::problem::checked::Problem;
use crate::problem::window::{WindowKind, square};

/// Points on which a sum can be maximised and counted.
pub(crate) trait Dataset {
    type Placed: Placed;

    /// The best placement for this problem, whose window may not be that of the dataset's own.
    fn best(&self, problem: &Problem) -> Result<Answer<Self::Placed>, Error>;

    /// The problem's window at each of some centres that lie close together.
    fn count_near(&self, centers: &[[f64; 2]]) -> Result<Vec<Self::Placed>, Error>;
}

/// A placement of `circle` with at least a quarter of the best weight.
pub(crate) fn approximate<S: Dataset>(
    points: &S,
    circle: &Problem,
    radius: f64,
    boundary: Boundary,
) -> Result<Answer<S::Placed>, Error> {
    let around = Problem {
        window: WindowKind::Rectangle(square(radius, boundary)),
        ..circle.clone()
    };
    let Answer {
        placed: square,
        upper_bound,
    } = points.best(&around)?;
    let placed = best_near_square(&|centers| points.count_near(centers), &square, radius)?;
    if 4.0 * placed.weight().rounded() < square.weight().rounded() {
        // The radius is near the spacing of the floats, and the five centres were rounded off.
        return points.best(circle);
    }
    Ok(Answer {
        placed,
        upper_bound,
    })
}

/// The best window at the centre of a square of half side `radius`, or of one of its quarters.
pub(crate) fn best_near_square<P: Placed>(
    count_near: &impl Fn(&[[f64; 2]]) -> Result<Vec<P>, Error>,
    square: &P,
    radius: f64,
) -> Result<P, Error> {
    let ([x, y, _], _) = square.pose();
    let shifts = [
        [0.0, 0.0],
        [-0.5, -0.5],
        [0.5, -0.5],
        [0.5, 0.5],
        [-0.5, 0.5],
    ];
    let counted = count_near(&shifts.map(|[right, up]| [x + right * radius, y + up * radius]))?;
    let best = counted.into_iter().reduce(|best, other| {
        if other.weight() > best.weight() {
            other
        } else {
            best
        }
    });
    best.ok_or(Error::NoPoints)
}
