//! The windows with straight sides as convex shapes.

use std::f64::consts::FRAC_1_SQRT_2;

use maxrs_core::{ConvexShape, Rect};

/// An upright rectangle, or the ball of L1 whose radius is both halves.
pub(super) struct Quadrilateral {
    pub(super) half: [f64; 2],
    pub(super) is_diamond: bool,
}

impl ConvexShape for Quadrilateral {
    fn signed_distance(&self, [x, y]: [f64; 2]) -> (f64, [f64; 2]) {
        let [across, up] = [x.abs() - self.half[0], y.abs() - self.half[1]];
        if self.is_diamond {
            (
                (across + y.abs()) * FRAC_1_SQRT_2,
                [x, y].map(|at| FRAC_1_SQRT_2.copysign(at)),
            )
        } else if across > up {
            (across, [x.signum(), 0.0])
        } else {
            (up, [0.0, y.signum()])
        }
    }

    fn extent(&self) -> Rect {
        Rect::new(self.half.map(|half| -half), self.half)
    }
}
