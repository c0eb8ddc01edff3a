//! The centres around a position that are as good as it is.

use maxrs_core::{Bounds, DoubleDouble};

use crate::cut::{Cut, Interval};
use crate::window::UprightWindow;

/// A box of allowed centres that holds a position, and shrinks as it hears of the points.
#[derive(Clone, Copy, Debug)]
pub struct OptimalRectangle<'a> {
    window: &'a UprightWindow,
    center: [Cut; 2],
    intervals: [Interval; 2],
}

impl<'a> OptimalRectangle<'a> {
    /// All the centres that the window allows.
    pub fn new(window: &'a UprightWindow, center: [Cut; 2]) -> Self {
        Self {
            window,
            center,
            intervals: [0, 1].map(|axis| window.allowed(axis)),
        }
    }

    /// Shrinks to the centres that cover a point which the position covers.
    pub fn keep(&mut self, position: [DoubleDouble; 2]) {
        self.intervals = self.covering(position);
    }

    /// Shrinks, on the cheaper axis, to centres that miss a point which the position misses.
    pub fn avoid(&mut self, position: [DoubleDouble; 2]) {
        if !self.is_near(position) {
            return;
        }
        let sides = &self.window.sides;
        let center = self.center;
        let overlap = self.covering(position);
        let trimmed = (0..2)
            .filter(|&axis| !sides[axis].contains(overlap[axis], center[axis]))
            .map(|axis| {
                let mut rest = self.intervals;
                if sides[axis].precedes(center[axis], overlap[axis].start) {
                    rest[axis].end = overlap[axis].start;
                } else {
                    rest[axis].start = overlap[axis].end;
                }
                let [width, height] =
                    [0, 1].map(|axis| sides[axis].distance(rest[axis].start, rest[axis].end));
                (width.min(height), rest)
            });
        self.intervals = trimmed
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(self.intervals, |(_, rest)| rest);
    }

    /// The middle, rounded; and a position in the rectangle, the same one wherever a float fits.
    pub fn middle(&self) -> ([f64; 2], [Cut; 2]) {
        let [x, y] = [0, 1].map(|axis| {
            let side = self.window.sides[axis];
            let interval = self.intervals[axis];
            let middle = side.middle(interval.start, interval.end);
            let floats = [middle, middle.next_down(), middle.next_up()]
                .map(|at| (at + 0.0, Cut::at(at.into())));
            floats
                .into_iter()
                .find(|&(_, cut)| side.contains(interval, cut))
                .unwrap_or((middle + 0.0, self.center[axis]))
        });
        ([x.0, y.0], [x.1, y.1])
    }

    /// Whether some centre in the rectangle covers a point.
    pub(crate) fn is_near(&self, position: [DoubleDouble; 2]) -> bool {
        let overlap = self.covering(position);
        (0..2).all(|axis| self.window.sides[axis].precedes(overlap[axis].start, overlap[axis].end))
    }

    pub(crate) fn rounded(&self) -> Bounds {
        let Self {
            window, intervals, ..
        } = self;
        Bounds {
            min: window.rounded(intervals.map(|it| it.start)),
            max: window.rounded(intervals.map(|it| it.end)),
        }
    }

    fn covering(&self, position: [DoubleDouble; 2]) -> [Interval; 2] {
        let sides = &self.window.sides;
        [0, 1].map(|axis| {
            sides[axis].intersection(self.intervals[axis], sides[axis].covering(position[axis]))
        })
    }
}
