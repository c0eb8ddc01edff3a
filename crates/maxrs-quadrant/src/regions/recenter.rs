//! The point that lies deepest inside some convex regions, by the ellipsoid method.
//!
//! Only a few regions bound the answer, so the method runs on a working set, and a pass over all
//! the regions adds the one that is worst off until none is worse than those. Nothing exact rests
//! on the outcome: callers count again at the new point.

use std::array::from_fn;

use maxrs_core::DoubleDouble;

use crate::geometry::cell::Cell;

/// Steers: the most regions in the working set. Each costs a pass over all the regions, and
/// stopping early only leaves the point less deep.
const MAX_PASSES: usize = 24;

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
    let worst = |regions: &[u32], position| {
        regions
            .iter()
            .map(|&region| (signed_distance(region, position), region))
            .max_by(|a, b| a.0.0.total_cmp(&b.0.0))
    };
    let Some(((mut least, _), first)) = worst(regions, start) else {
        return start;
    };
    let mut working = vec![first];
    let mut best = start;
    for _ in 0..MAX_PASSES {
        let position = minimise(cell, |position| {
            worst(&working, position).map_or((0.0, [0.0; D]), |(with_gradient, _)| with_gradient)
        });
        let Some(((value, _), region)) = worst(regions, position) else {
            break;
        };
        if value < least {
            (least, best) = (value, position);
        }
        if working.contains(&region) {
            break;
        }
        working.push(region);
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
        worst(regions, position).is_some_and(|((value, _), _)| value <= least)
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
    // In units of the cell's half extent, the ellipsoid is `center` plus `axes` times the unit
    // ball.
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
