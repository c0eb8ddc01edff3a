//! The point that lies deepest inside some convex regions, by the ellipsoid method.
//!
//! Only a few regions bound the answer, so the method runs on a working set, and a pass over all
//! the regions adds the ones that are worst off until none is worse than those. Nothing exact rests
//! on the outcome: callers count again at the new point.

use std::array::from_fn;

use maxrs_core::DoubleDouble;

use crate::geometry::cell::Cell;

/// Steers: the most passes over all the regions. Stopping early only leaves the point less deep.
const MAX_PASSES: usize = 12;

/// Steers: how many regions a pass adds to the working set. More need fewer passes, and slow down
/// each step of the method.
const ADDED: usize = 8;

/// Steers: the ellipsoid shrinks to this share of its first size. Its volume falls by `e^(-1/2D)`
/// or more in a step, so that takes `2 D² ln(1 / PRECISION)` steps.
const PRECISION: f64 = 1e-10;

/// Steers: the point is rounded to so many bits below the cell's size, if that costs no depth.
const TIDY_BITS: [i32; 2] = [12, 24];

/// The point of `cell` with the least greatest `signed_distance`, or `start` if that is as good.
pub(crate) fn deepest_point<const D: usize>(
    regions: &[u32],
    start: [DoubleDouble; D],
    cell: &Cell<D>,
    signed_distance: impl Fn(u32, [DoubleDouble; D]) -> (f64, [f64; D]),
) -> [DoubleDouble; D] {
    // The regions that are worst off at a position, worst first.
    let worst_off = |position| {
        let mut worst = [(f64::NEG_INFINITY, 0); ADDED];
        for &region in regions {
            let distance = signed_distance(region, position).0;
            if distance > worst[ADDED - 1].0 {
                let at = worst.partition_point(|other| other.0 >= distance);
                worst[at..].rotate_right(1);
                worst[at] = (distance, region);
            }
        }
        worst
    };
    let mut worst = worst_off(start);
    let mut least = worst[0].0;
    let mut working = Vec::new();
    let mut best = start;
    for _ in 0..MAX_PASSES {
        if least == f64::NEG_INFINITY {
            return start;
        } else if working.contains(&worst[0].1) {
            break;
        }
        for (distance, region) in worst {
            if distance > f64::NEG_INFINITY && !working.contains(&region) {
                working.push(region);
            }
        }
        let position = minimise(cell, |position| {
            let distances = working
                .iter()
                .map(|&region| signed_distance(region, position));
            distances
                .max_by(|a, b| a.0.total_cmp(&b.0))
                .unwrap_or((0.0, [0.0; D]))
        });
        worst = worst_off(position);
        if worst[0].0 < least {
            (least, best) = (worst[0].0, position);
        }
    }
    // The last digits are noise, and a round centre is often the true one.
    let half = cell.view().half;
    let tidy = |bits: i32| {
        cell.clamp(from_fn(|axis| {
            let grain = (half[axis].log2().floor() - f64::from(bits)).exp2();
            let tidy = (best[axis].rounded / grain).round() * grain;
            if tidy.is_finite() {
                tidy.into()
            } else {
                best[axis]
            }
        }))
    };
    let is_as_good = |&position: &[DoubleDouble; D]| {
        working
            .iter()
            .chain(regions)
            .all(|&region| signed_distance(region, position).0 <= least)
    };
    TIDY_BITS
        .into_iter()
        .map(tidy)
        .find(is_as_good)
        .unwrap_or(best)
}

/// Where in the cell a convex function is least. `function` gives its value and a gradient.
fn minimise<const D: usize>(
    cell: &Cell<D>,
    function: impl Fn([DoubleDouble; D]) -> (f64, [f64; D]),
) -> [DoubleDouble; D] {
    let view = cell.view();
    let dimensions = D as f64;
    // In half extents of the cell, the ellipsoid is `center` plus `axes` times the unit ball.
    let mut center = [0.0_f64; D];
    let mut axes: [[f64; D]; D] = from_fn(|row| {
        from_fn(|column| {
            if row == column {
                dimensions.sqrt()
            } else {
                0.0
            }
        })
    });
    let mut least = f64::INFINITY;
    let mut best = view.middle;
    for _ in 0..(-PRECISION.ln() * 2.0 * dimensions * dimensions) as usize {
        let gradient = if let Some(outside) = (0..D).find(|&axis| center[axis].abs() > 1.0) {
            from_fn(|axis| {
                if axis == outside {
                    center[axis].signum()
                } else {
                    0.0
                }
            })
        } else {
            let position = cell.clamp(from_fn(|axis| {
                view.middle[axis].plus(center[axis] * view.half[axis])
            }));
            let (value, gradient) = function(position);
            if value < least {
                (least, best) = (value, position);
            }
            let longest = view.half.into_iter().fold(f64::MIN_POSITIVE, f64::max);
            from_fn::<_, D, _>(|axis| gradient[axis] * (view.half[axis] / longest))
        };
        let pulled: [f64; D] =
            from_fn(|column| (0..D).map(|row| axes[row][column] * gradient[row]).sum());
        let length = pulled.iter().map(|part| part * part).sum::<f64>().sqrt();
        if !length.is_normal() {
            break;
        }
        let stretch = dimensions / (dimensions * dimensions - 1.0).sqrt();
        let squeeze = dimensions / (dimensions + 1.0);
        for (row, center) in axes.iter_mut().zip(&mut center) {
            let step: f64 = (0..D)
                .map(|column| row[column] * pulled[column] / length)
                .sum();
            *center -= step / (dimensions + 1.0);
            *row = from_fn(|column| {
                stretch * row[column] + (squeeze - stretch) * step * pulled[column] / length
            });
        }
    }
    best
}
