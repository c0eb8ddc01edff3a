//! A rectangle that may turn, and how far it reaches.

use maxrs_core::{Boundary, Bounds};
use maxrs_grid::{Extent, Interior, Profile};

use crate::geometry::certified::Slack;

/// A rectangle that may turn.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RotatingRectangle {
    pub(super) half: [f64; 2],
    pub(super) slack: Slack,
}

impl RotatingRectangle {
    /// A rectangle with valid sides.
    pub(crate) fn new(sides: [f64; 2], boundary: Boundary) -> Self {
        Self {
            half: sides.map(|side| side / 2.0),
            slack: Slack::new(boundary),
        }
    }

    /// A little more than half the diagonal.
    pub(crate) fn radius(&self) -> f64 {
        self.half[0].hypot(self.half[1]) * (1.0 + 2e-9)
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

    fn interior(&self, region: &Bounds) -> Option<Interior> {
        Interior::disc(region, self.half[0].min(self.half[1]) * (1.0 - 2e-9))
    }

    fn profiles(&self, _: &Bounds, steps: f64) -> Vec<Profile<'_>> {
        // Within one profile's angles, a corner moves by about a cell.
        let count = (self.period() * steps / 2.0).clamp(1.0, 96.0).ceil();
        let radius = self.radius();
        let spread = self.period() / count / 2.0;
        let half = [0, 1]
            .map(|axis| (self.half[axis] + self.half[1 - axis] * spread.sin()) * (1.0 + 2e-9));
        let profile = |number: usize| -> Profile<'_> {
            let (sine, cosine) = ((2 * number + 1) as f64 * spread).sin_cos();
            Box::new(move |[low, high]| {
                let chord = (1.0 - (low.max(-high).max(0.0) / radius).powi(2)).sqrt() * radius;
                let mut span = [-chord, chord];
                for (half, [of_x, of_y]) in half
                    .into_iter()
                    .zip([[cosine, sine], [-sine, cosine]])
                    .filter(|(_, [of_x, _])| of_x.abs() > 1e-3)
                {
                    let ends = [low, high].map(|y| -y * of_y / of_x);
                    let wide = half / of_x.abs() + radius * 1e-9;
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

/// How much longer than the other one side of a rotating rectangle may be. Beyond that, rounding
/// along the long side would exceed the slack of the short one.
pub const MAX_ASPECT: f64 = 1e4;
