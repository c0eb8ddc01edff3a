//! Quadrants of positions and angles.

use maxrs_core::{Bounds, DoubleDouble};
use maxrs_quadrant::{Cell, ExactPosition, View, turn_back};

/// How far outside its quadrant a probe may lie, as a share of half the rectangle's side.
///
/// The points that cover the quadrant count at the probe untested, so they must still be reported
/// there. With the error `e < 4.1e-11` of [`MAX_ASPECT`](crate::MAX_ASPECT), `5e-11 + 2e` is below
/// the 2e-10 between the counted and the reported size. It is also above `e`, so rounding alone
/// refuses no probe.
pub(super) const PROBE_SLACK: f64 = 5e-11;

/// Covers the rounding of a separating-axis test, as a share of the sum `S` of a box's half-sides.
///
/// The test makes about a dozen roundings of terms below `3S`, and `12 · 3 · ε / 2 < 4e-15`.
const OVERLAP_ROUNDING: f64 = 1e-14;

/// A box of centres, at any angle; or, once that is small, a part of its positions and angles.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TurningCell {
    /// The box that holds the centres.
    pub(super) centers: Cell<2>,
    pub(super) turn: Option<Turn>,
    /// Whether it or an ancestor has had a first, coarse bound.
    pub(super) is_refined: bool,
}

impl From<Cell<2>> for TurningCell {
    fn from(centers: Cell<2>) -> Self {
        Self {
            centers,
            turn: None,
            is_refined: false,
        }
    }
}

impl TurningCell {
    /// A single position and angle.
    pub(super) fn at(position: &ExactPosition<2>) -> Self {
        Self {
            centers: Cell {
                min: position.center,
                max: position.center,
            },
            turn: Some(Turn([[0.0; 2], [0.0; 2], [position.angle; 2]])),
            is_refined: true,
        }
    }
}

/// Ranges of a centre's offset from the middle of its box, along the rectangle's width and
/// height, and of the angle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Turn(pub(super) [[f64; 2]; 3]);

impl Turn {
    /// All the centres of a box, over a range of angles.
    pub(super) fn around(view: &View<2>, angles: [f64; 2]) -> Self {
        let (sine, cosine) = angles[0].midpoint(angles[1]).sin_cos();
        let [x, y] = view.half;
        // A turn moves an offset by at most its length times the angle.
        let drift = x.hypot(y) * (angles[1] - angles[0]) / 2.0;
        let [along, across] = [[cosine, sine], [sine, cosine]]
            .map(|[of_x, of_y]| x * of_x.abs() + y * of_y.abs() + drift);
        Self([[-along, along], [-across, across], angles])
    }

    /// Cuts shares off both ends of a range, and returns the share that is left.
    pub(super) fn trim(&mut self, axis: usize, [below, above]: [f64; 2]) -> f64 {
        let [low, high] = self.0[axis];
        self.0[axis] = [low + below * (high - low), high - above * (high - low)];
        1.0 - below - above
    }

    /// The halves along the axes whose urgency is at least half of the greatest; none if they are
    /// too small.
    pub(super) fn split(self, urgency: [f64; 3]) -> impl Iterator<Item = Self> {
        let middles = self.0.map(|[low, high]| low.midpoint(high));
        // A range whose middle is one of its ends cannot be halved.
        let urgency = [0, 1, 2].map(|axis| {
            if self.0[axis].contains(&middles[axis]) {
                0.0
            } else {
                urgency[axis]
            }
        });
        let greatest = urgency.into_iter().fold(0.0, f64::max);
        let is_split = urgency.map(|urgency| urgency >= greatest / 2.0);
        (0..8)
            .filter(move |part| {
                greatest > 0.0 && (0..3).all(|axis| is_split[axis] || part >> axis & 1 == 0)
            })
            .map(move |part: usize| {
                let mut half = self;
                (0..3)
                    .filter(|&axis| is_split[axis])
                    .for_each(|axis| half.0[axis][1 - (part >> axis & 1)] = middles[axis]);
                half
            })
    }
}

/// A quadrant as seen along the sides of the rectangle at its middle angle.
#[derive(Clone, Copy)]
pub(super) struct RotatedView {
    pub(super) view: View<2>,
    pub(super) angle: f64,
    sine: f64,
    cosine: f64,
    /// The middle of the centres' offsets, along the rectangle's width and height.
    pub(super) middle: [f64; 2],
    /// Half the ranges of those offsets.
    pub(super) half: [f64; 2],
    /// Half the range of angles, which bounds the sine of a turn within it.
    pub(super) spread: f64,
    /// A bound on `1 - cos t` for such a turn `t`.
    pub(super) bend: f64,
}

impl RotatedView {
    pub(super) fn new(quadrant: &TurningCell) -> Self {
        let view = quadrant.centers.view();
        let Turn(ranges) = quadrant.turn.unwrap_or(Turn([
            [-view.half[0], view.half[0]],
            [-view.half[1], view.half[1]],
            [0.0; 2],
        ]));
        let [along, across, angle] = ranges.map(|[low, high]| low.midpoint(high));
        let [wide, high, spread] = ranges.map(|[low, high]| (high - low) / 2.0);
        let (sine, cosine) = angle.sin_cos();
        Self {
            view,
            angle,
            sine,
            cosine,
            middle: [along, across],
            half: [wide, high],
            spread,
            bend: spread * spread / 2.0,
        }
    }

    /// The view of a single position and angle.
    pub(super) fn at(position: &ExactPosition<2>) -> Self {
        Self::new(&TurningCell::at(position))
    }

    /// A point's offset from the middle of the box, along the rectangle's sides.
    #[inline(always)]
    pub(super) fn turned(&self, point: &[f64; 2]) -> [f64; 2] {
        turn_back(self.view.offset(point), self.sine, self.cosine)
    }

    /// How a point moves along one side of the rectangle as that turns.
    ///
    /// After a turn `t` it is at `at · cos t + speed · sin t`. That differs from `at + speed · t`
    /// by at most `|at| · t² / 2 + |speed| · |t|³ / 6`.
    #[inline(always)]
    pub(super) fn motion(&self, point: &[f64; 2], axis: usize) -> Motion {
        let [along, across] = self.turned(point);
        let (at, speed) = if axis == 0 {
            (along, across)
        } else {
            (across, -along)
        };
        Motion {
            offset: at - self.middle[axis],
            speed,
            curve: (at.abs() + speed.abs() * self.spread) * self.bend,
        }
    }

    /// How far the centres move over the range of angles.
    pub(super) fn drift(&self) -> f64 {
        (0..2)
            .map(|axis| self.middle[axis].abs() + self.half[axis])
            .sum::<f64>()
            * self.spread
    }

    /// If its middle lies beyond an edge of the box, how far each range moves the centres across
    /// that. A range along the edge is then not split, or only tiny quadrants would end a tie.
    pub(super) fn across_box_edge(&self) -> Option<[f64; 3]> {
        let step = turn_back(self.middle, -self.sine, self.cosine);
        let [east, north] = [0, 1].map(|axis| f64::from(step[axis].abs() > self.view.half[axis]));
        let [sine, cosine] = [self.sine, self.cosine].map(f64::abs);
        let along = (east * cosine).max(north * sine) * self.half[0];
        let across = (east * sine).max(north * cosine) * self.half[1];
        (east + north > 0.0).then(|| [along, across, self.drift()])
    }

    /// A box around the centres at all the angles.
    pub(super) fn centers(&self) -> Bounds {
        let step = turn_back(self.middle, -self.sine, self.cosine);
        let middle = [0, 1].map(|axis| self.view.middle[axis].plus(step[axis]).rounded);
        let rounding = (self.view.half[0] + self.view.half[1]) * OVERLAP_ROUNDING;
        let half = |axis: usize| {
            self.half[axis] * self.cosine.abs() + self.half[1 - axis] * self.sine.abs()
        };
        Bounds {
            min: middle,
            max: middle,
        }
        .grown([0, 1].map(|axis| half(axis) + self.drift() + rounding))
    }

    /// Whether some of the positions may lie in the box: no side of either separates them.
    pub(super) fn may_meet_box(&self) -> bool {
        let sine = self.sine.abs();
        let cosine = self.cosine.abs();
        let slack = self.drift() + (self.view.half[0] + self.view.half[1]) * OVERLAP_ROUNDING;
        let overlaps = |offset: [f64; 2], own: [f64; 2], other: [f64; 2]| {
            (0..2).all(|axis| {
                offset[axis].abs()
                    <= own[axis] + other[axis] * cosine + other[1 - axis] * sine + slack
            })
        };
        overlaps(self.middle, self.half, self.view.half)
            && overlaps(
                turn_back(self.middle, -self.sine, self.cosine),
                self.view.half,
                self.half,
            )
    }

    /// An allowed position of the quadrant at `turn` from its middle angle, and its offset from the
    /// middle. The offset may exceed the quadrant by [`PROBE_SLACK`] of `half`.
    pub(super) fn probe(
        &self,
        quadrant: &TurningCell,
        turn: f64,
        half: [f64; 2],
    ) -> Option<(ExactPosition<2>, [f64; 2])> {
        let (sine, cosine) = if turn == 0.0 {
            (self.sine, self.cosine)
        } else {
            (self.angle + turn).sin_cos()
        };
        let step = turn_back(self.middle, -sine, cosine);
        let position: [DoubleDouble; 2] = quadrant
            .centers
            .clamp([0, 1].map(|axis| self.view.middle[axis].plus(step[axis])));
        let at = turn_back(
            [0, 1].map(|axis| position[axis].minus(self.view.middle[axis])),
            sine,
            cosine,
        );
        let offset = [0, 1].map(|axis| at[axis] - self.middle[axis]);
        let mut position = ExactPosition::from(position);
        position.angle = self.angle + turn;
        (0..2)
            .all(|axis| offset[axis].abs() <= self.half[axis] + half[axis] * PROBE_SLACK)
            .then_some((position, offset))
    }
}

/// Over a quadrant's angles, a point lies `offset + speed * turn ± curve` from its middle.
#[derive(Clone, Copy)]
pub(super) struct Motion {
    pub(super) offset: f64,
    pub(super) speed: f64,
    pub(super) curve: f64,
}
