//! The nearby angle and position that leave the covered points the most clearance.
//!
//! This is a local search, and the caller counts again at its result. No number here sets a weight.

use maxrs_core::sort;
use maxrs_quadrant::{Cell, ExactPosition, turn_back};

use crate::rotation::window::RotatingRectangle;

/// The first step of angle, in radians. A larger one finds more distant optima, in more halvings.
const FIRST_STEP: f64 = 0.25;

/// The search ends at this step. A much smaller one could gain no more than rounding does.
const LAST_STEP: f64 = 1e-13;

/// It also ends after this many trials. Halving down to the last step takes 42 of them.
const MAX_TRIALS: usize = 200;

/// A gain in clearance below this share of half the diagonal, which is `45ε`, may be only rounding.
const CLEARANCE_ROUNDING: f64 = 1e-14;

/// `offsets` are the covered points' offsets from `start`.
pub(super) fn best_clearance(
    window: &RotatingRectangle,
    offsets: &[[f64; 2]],
    start: &ExactPosition<2>,
    within: &Cell<2>,
) -> ExactPosition<2> {
    let hull = convex_hull(offsets);
    // The clearance at an angle, and the allowed centre nearest to the middle of the points.
    let centered = |angle: f64| {
        let (sine, cosine) = angle.sin_cos();
        let mut ends = [[f64::INFINITY, f64::NEG_INFINITY]; 2];
        for at in hull.iter().map(|&offset| turn_back(offset, sine, cosine)) {
            ends = [0, 1].map(|axis| [ends[axis][0].min(at[axis]), ends[axis][1].max(at[axis])]);
        }
        let step = if hull.is_empty() {
            [0.0; 2]
        } else {
            turn_back(ends.map(|[low, high]| low.midpoint(high)), -sine, cosine)
        };
        let position = within.clamp([0, 1].map(|axis| start.center[axis].plus(step[axis])));
        let center = turn_back(
            [0, 1].map(|axis| position[axis].minus(start.center[axis])),
            sine,
            cosine,
        );
        let [along, across] = [0, 1].map(|axis| {
            window.half[axis] - (center[axis] - ends[axis][0]).max(ends[axis][1] - center[axis])
        });
        // The side of a square as large as the box of centres that keep the points.
        (
            if along.min(across) > 0.0 {
                along.sqrt() * across.sqrt()
            } else {
                along.min(across)
            },
            position,
        )
    };
    let mut angle = start.angle;
    let mut step = FIRST_STEP;
    let mut clearance = centered(angle).0;
    for _ in 0..MAX_TRIALS {
        match [angle - step, angle + step]
            .map(|angle| (centered(angle).0, angle))
            .into_iter()
            .find(|&(more, _)| more > clearance)
        {
            Some(better) => (clearance, angle) = better,
            None if step < LAST_STEP => break,
            None => step /= 2.0,
        }
    }
    // Where turning gains nothing, stay upright.
    let angle = if centered(0.0).0 >= clearance - window.radius() * CLEARANCE_ROUNDING {
        0.0
    } else {
        angle.rem_euclid(window.period()) % window.period()
    };
    let mut position = ExactPosition::from(centered(angle).1);
    position.angle = angle;
    position
}

/// The corners of the convex hull, to within rounding, by the monotone chain.
fn convex_hull(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let mut sorted = points.to_vec();
    sort::by(&mut sorted, |a, b| {
        a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1]))
    });
    let chain = |mut chain: Vec<[f64; 2]>, &[x, y]: &[f64; 2]| {
        while let [.., a, b] = chain[..]
            && (b[0] - a[0]) * (y - a[1]) <= (b[1] - a[1]) * (x - a[0])
        {
            chain.pop();
        }
        chain.push([x, y]);
        chain
    };
    [
        sorted.iter().fold(Vec::new(), chain),
        sorted.iter().rfold(Vec::new(), chain),
    ]
    .concat()
}
