//! A half-space around a ball, for the bounds that treat a small cell's regions as flat.
//!
//! Lengths here are in radii. Let `o` be the ball's centre as seen from the cell's middle, `L` its
//! length, and `g` the gradient of the norm there. A norm is at least its product with any of its
//! gradients, so every position `d` in the ball has `L - g · d = g · (o - d) ≤ |o - d| ≤ 1`.

use std::array::from_fn;

use maxrs_core::Norm;
use maxrs_quadrant::{Tangent, View};

use crate::list::{Ball, MAX_TANGENT_ORDER};

/// The share by which `L` is shortened, to cover the rounding of the half-space. It is 900u.
///
/// Let `η` be the relative error of a slope. A position in the ball has `|d| ≤ L + 1`, so the
/// slopes move `g · d` by at most `η (L + 1)`. `L` itself is within 32u.
///
/// - Under L1, L2 and L∞, `η ≤ 6u`. This margin covers `(6u + 32u) L`. The grown radius exceeds 1
///   by at least 32u, of which `η` takes 6u and the rounding of the radius 6u.
/// - Under another order `p ≤ 64`, the root in `L` has a rounded exponent, and the slope is a power
///   `p - 1` of a share of `L`: `η ≤ (4p + p |ln L| + 4) u ≤ 970u`, since `L^p` is finite. The
///   certified slack covers `η · 1`, and this margin `32u L` and 860u of `η L`. That leaves 110u
///   of each slope, which a [`Tangent`] allows.
const TANGENT_ROUNDING: f64 = 1e-13;

/// The least `L` with a tangent. Its power must not underflow: `MIN_OFFSET^64 = 1e-192`.
const MIN_OFFSET: f64 = 1e-3;

/// The limit on `L`. It keeps `|ln L|` below 21, and so the error of `L` within 32u: 3u from `o`,
/// 6u from the powers, `|ln L| u` from the root's exponent, and 2u from the last two operations.
const MAX_OFFSET: f64 = 1e9;

/// A half-space that holds the ball, grown to `bounded` times its radius. Where none can be
/// trusted, it is the whole space.
#[inline(always)]
pub(crate) fn tangent<const D: usize>(
    norm: Norm,
    ball: &Ball<D>,
    view: &View<D>,
    bounded: f64,
) -> Tangent<D> {
    let whole_space = (0.0, [0.0; D]);
    let at_middle = |length: f64| length * (1.0 - TANGENT_ROUNDING) - bounded;
    let offset = view.offset(&ball.center).map(|part| part * ball.per_radius);
    if norm.order() > MAX_TANGENT_ORDER {
        // The ball lies in the L∞ ball of its radius, so a face of that serves as well.
        let face = (0..D).fold(0, |most, axis| {
            if offset[axis].abs() > offset[most].abs() {
                axis
            } else {
                most
            }
        });
        let slopes = from_fn(|axis| {
            if axis == face {
                -(view.half[axis] * ball.per_radius).copysign(offset[axis])
            } else {
                0.0
            }
        });
        let length = offset[face].abs();
        return if length < MAX_OFFSET {
            (at_middle(length), slopes)
        } else {
            whole_space
        };
    }
    let length = norm.length_of(norm.measure(offset.map(f64::abs)));
    let per_length = 1.0 / length;
    let slopes = from_fn(|axis| {
        let steepness = norm.slope(offset[axis].abs() * per_length);
        -steepness.copysign(offset[axis]) * view.half[axis] * ball.per_radius
    });
    if (MIN_OFFSET..MAX_OFFSET).contains(&length) {
        (at_middle(length), slopes)
    } else {
        whole_space
    }
}
