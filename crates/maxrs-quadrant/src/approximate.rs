//! ApproxMaxCRS (Choi, Chung and Tao, 2012, section 6), from the best square on.
//!
//! The paper allows any shift between `(√2 - 1) r` and `r`. This takes `r / √2`, the middle of each
//! quarter of the square, which leaves the most room for rounding.

use maxrs_grid::Locator;
use maxrs_core::{Bounds, Capture, Input, DoubleDouble};

use crate::balls::BallWindow;
use crate::place::Near;
use crate::{SearchSpace, ExactPosition, Window};

/// The best circle at the centre of the square or of one of its quarters. The four quarters' circles
/// cover the square, so the best has at least a quarter of its weight.
pub fn best_near_square<N>(input: &Input<'_>, circle: &BallWindow<N>, center: [f64; 2]) -> Capture
where
    BallWindow<N>: Window<2>,
{
    let shift = circle.radius() / 2.0;
    let near = Near::new(input, circle, &Locator::default(), &Bounds { min: center, max: center }.grown([shift; 2]));
    let capture_at = |[right, up]: [f64; 2]| {
        let position = ExactPosition::from([center[0] + right * shift, center[1] + up * shift].map(DoubleDouble::from));
        near.capture(input, &near.space.holding(&position), &position)
    };
    let shifted = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].into_iter().map(capture_at);
    shifted.fold(capture_at([0.0, 0.0]), |best, other| if other.weight > best.weight { other } else { best })
}
