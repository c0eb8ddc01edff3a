//! A rectangle that may turn, and how far it reaches.

use maxrs_core::{Boundary, Bounds};
use maxrs_grid::{Extent, Interior, Profile};
use maxrs_quadrant::{INNER_SIZE, OUTER_SIZE, Slack};

/// How much longer than the other one side of a rotating rectangle may be.
///
/// With `R` half the diagonal, a point that matters lies within `4R` of the middle of its
/// quadrant's box. Its offset along a side errs by `3.5ε` of that, and the rounded angle adds `ε`.
/// As a share of half the shorter side, the error is `e ≤ 18ε · MAX_ASPECT < 4.1e-11`. The
/// certified slack allows 1e-10.
pub const MAX_ASPECT: f64 = 1e4;

/// The most profiles for one grid. More would bound more tightly, and each is summed in every cell.
const MAX_PROFILES: f64 = 48.0;

/// A pair of sides whose normal has a smaller x than this does not narrow a profile. Leaving a pair
/// out is always sound.
const MIN_NORMAL_X: f64 = 1e-3;

/// Covers the rounding of where a side crosses a row, as a share of half the diagonal `R`.
///
/// That is a few operations on terms of at most `2R / MIN_NORMAL_X`: `8ε · 2,000 < 4e-12`.
const CROSSING_ROUNDING: f64 = 1e-9;

/// A rectangle that may turn.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RotatingRectangle {
    pub(super) half: [f64; 2],
    pub(super) slack: Slack,
}

impl RotatingRectangle {
    /// A rectangle with valid sides.
    pub(crate) fn new(sides: [f64; 2], boundary: Boundary) -> Self {
        debug_assert!(sides[0] > 0.0 && sides[1] > 0.0);
        Self {
            half: sides.map(|side| side / 2.0),
            slack: Slack::new(boundary),
        }
    }

    /// A little more than half the diagonal.
    pub(crate) fn radius(&self) -> f64 {
        self.half[0].hypot(self.half[1]) * OUTER_SIZE
    }

    /// The angle after which the rectangle looks the same.
    pub(super) fn period(&self) -> f64 {
        if self.half[0] == self.half[1] {
            std::f64::consts::FRAC_PI_2
        } else {
            std::f64::consts::PI
        }
    }
}

impl Extent for RotatingRectangle {
    fn reach(&self, _: &Bounds) -> [f64; 2] {
        [self.radius(); 2]
    }

    /// The inscribed disc is covered at every angle.
    fn interior(&self, centers: &Bounds) -> Option<Interior> {
        Interior::disc(centers, self.half[0].min(self.half[1]) * INNER_SIZE)
    }

    /// The search over angles takes about thirty times as long as that for a circle.
    fn blocks_per_point(&self) -> usize {
        20_000
    }

    /// Within one profile's angles, a corner moves by about two cells, and the average point on a
    /// side by one.
    fn profile_count(&self, steps: f64) -> usize {
        (self.period() * steps / 4.0)
            .clamp(1.0, MAX_PROFILES)
            .ceil() as usize
    }

    /// Each profile stands for a range of angles. It is the circumscribed disc, cut by a rectangle
    /// at the middle angle that holds the window at all the others.
    fn profiles(&self, _: &Bounds, steps: f64) -> Vec<Profile<'_>> {
        let count = self.profile_count(steps) as f64;
        let radius = self.radius();
        let spread = self.period() / count / 2.0;
        // Turned by up to `spread`, a side's half-length `a` projects to at most
        // `a + b · sin(spread)`.
        let half =
            [0, 1].map(|axis| (self.half[axis] + self.half[1 - axis] * spread.sin()) * OUTER_SIZE);
        let profile = |number: usize| -> Profile<'_> {
            let (sine, cosine) = ((2 * number + 1) as f64 * spread).sin_cos();
            Box::new(move |[low, high]| {
                let least_y = low.max(-high).max(0.0);
                // Beyond the disc this is NaN, which the last test refuses.
                let chord = (1.0 - (least_y / radius).powi(2)).sqrt() * radius;
                let mut span = [-chord, chord];
                let normals = [[cosine, sine], [-sine, cosine]];
                for (half, [of_x, of_y]) in half.into_iter().zip(normals) {
                    if of_x.abs() <= MIN_NORMAL_X {
                        continue;
                    }
                    let ends = [low, high].map(|y| -y * of_y / of_x);
                    let wide = half / of_x.abs() + radius * CROSSING_ROUNDING;
                    span = [
                        span[0].max(ends[0].min(ends[1]) - wide),
                        span[1].min(ends[0].max(ends[1]) + wide),
                    ];
                }
                let height = half[0] * sine.abs() + half[1] * cosine.abs();
                (chord >= 0.0 && span[0] <= span[1] && low.max(-high) <= height).then_some(span)
            })
        };
        (0..count as usize).map(profile).collect()
    }
}
