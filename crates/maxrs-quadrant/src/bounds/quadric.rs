//! Regions as the raster sees them: one quadric each, scaled to a cell.

use std::array::from_fn;

/// How many regions are drawn at a time. Their terms take 16 KiB, half of a first-level cache; with
/// fewer, adding up the lanes of each sum would take a larger share of the time.
pub const BATCH: usize = 128;

/// What is taken off each quadric, once its slopes and curvatures add up to 1.
///
/// Its value in a step is then within ±3, and takes at most 24 roundings of an `f32`. They err by
/// `24 · 3 · 2^-24 < 5e-6`, and the slopes and curvatures themselves by less than 1e-12.
const MARGIN: f64 = 1e-5;

/// A scaled value at the middle beyond this decides all steps alike, since the terms lie within ±1.
const DECISIVE: f64 = 2.0;

/// The least magnitude of a scaled curvature, which keeps vertices finite. It is far below
/// [`MARGIN`].
const MIN_CURVATURE: f32 = 1e-12;

/// A value for each region of a batch.
pub(super) type BatchValues = [f32; BATCH];

/// For each of a batch of regions, a quadric that holds its part of a cell.
///
/// With the cell scaled to run from -1 to 1, each position `t` in the region has
/// `at_middle + Σ (slope · t + curvature · t²) ≤ 0`, once each slope and curvature is corrected by
/// at most 1e-12 of the sum of their magnitudes.
pub struct Quadrics<const D: usize> {
    at_middle: [f64; BATCH],
    slopes: [[f64; BATCH]; D],
    curvatures: [[f64; BATCH]; D],
    /// Each position at which a quadric is this far below zero surely lies in its region.
    pub thickness: f64,
}

impl<const D: usize> Quadrics<D> {
    pub(crate) const BLANK: Self = Self {
        at_middle: [0.0; BATCH],
        slopes: [[0.0; BATCH]; D],
        curvatures: [[0.0; BATCH]; D],
        thickness: f64::INFINITY,
    };

    /// Sets the one at this place in the batch.
    #[inline(always)]
    pub fn set(&mut self, at: usize, at_middle: f64, slopes: [f64; D], curvatures: [f64; D]) {
        let at = at % BATCH;
        self.at_middle[at] = at_middle;
        for axis in 0..D {
            self.slopes[axis][at] = slopes[axis];
            self.curvatures[axis][at] = curvatures[axis];
        }
    }

    /// Makes a quadric hold the positions that may lie outside its region.
    #[inline(always)]
    pub(super) fn complement(&mut self, at: usize) {
        let opposite = |terms: &[[f64; BATCH]; D]| from_fn(|axis| -terms[axis][at % BATCH]);
        let at_middle = -self.at_middle[at % BATCH] - self.thickness;
        let [slopes, curvatures] = [opposite(&self.slopes), opposite(&self.curvatures)];
        self.set(at, at_middle, slopes, curvatures);
    }

    /// The first `count` as `f32`s. One that cannot be scaled becomes the whole space.
    #[inline(always)]
    pub(super) fn scaled(&self, count: usize, terms: &mut [AxisTerms; D]) {
        for at in 0..count.min(BATCH) {
            let mut size = 0.0;
            for axis in 0..D {
                size += self.slopes[axis][at].abs() + self.curvatures[axis][at].abs();
            }
            let scale = 1.0 / size;
            let at_middle = self.at_middle[at] * scale - MARGIN;
            // NaN fails each of these tests.
            let is_usable =
                (size < f64::MAX) & (size > f64::MIN_POSITIVE) & (at_middle > -DECISIVE);
            let narrow = |value: f64| if is_usable { value as f32 } else { 0.0 };
            terms[0].constants[at] = if is_usable {
                (if at_middle < DECISIVE {
                    at_middle
                } else {
                    DECISIVE
                }) as f32
            } else {
                -1.0
            };
            for (axis, terms) in terms.iter_mut().enumerate() {
                let slope = narrow(self.slopes[axis][at] * scale);
                let curvature = narrow(self.curvatures[axis][at] * scale);
                let curvature = curvature + MIN_CURVATURE.copysign(curvature);
                terms.slopes[at] = slope;
                terms.curvatures[at] = curvature;
                terms.vertices[at] = -0.5 * slope / curvature;
            }
        }
        for terms in terms {
            let curvatures = terms.curvatures.iter().take(count);
            terms.has_concave = curvatures.fold(false, |any, &it| any | (it < 0.0));
        }
    }
}

/// The terms of a batch's quadrics along one axis.
#[derive(Clone, Copy)]
pub(super) struct AxisTerms {
    constants: BatchValues,
    slopes: BatchValues,
    curvatures: BatchValues,
    /// Where each is least, or with a negative curvature greatest.
    vertices: BatchValues,
    has_concave: bool,
}

impl AxisTerms {
    pub(super) const BLANK: Self = Self {
        constants: [0.0; BATCH],
        slopes: [0.0; BATCH],
        curvatures: [0.0; BATCH],
        vertices: [0.0; BATCH],
        has_concave: false,
    };

    /// Each term's least value, times `sign`, between `start` and `end`.
    #[inline(always)]
    pub(super) fn least(&self, [start, end]: [f32; 2], sign: f32, values: &mut [f32]) {
        let term = |at: usize, place: f32| {
            sign * ((self.curvatures[at] * place + self.slopes[at]) * place + self.constants[at])
        };
        for (at, value) in values.iter_mut().enumerate().take(BATCH) {
            let vertex = self.vertices[at];
            let nearest = if vertex > start { vertex } else { start };
            *value = term(at, if nearest < end { nearest } else { end });
        }
        // A concave term is least at the end that is farther from its vertex.
        let count = if self.has_concave { BATCH } else { 0 };
        for (at, value) in values.iter_mut().enumerate().take(count) {
            let is_late = self.vertices[at] > (start + end) / 2.0;
            let least = term(at, if is_late { start } else { end });
            *value = if self.curvatures[at] < 0.0 {
                least
            } else {
                *value
            };
        }
    }
}
