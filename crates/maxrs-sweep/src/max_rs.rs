//! MaxRS (Choi, Chung and Tao, 2012, section 4): the best place for an upright window.
//!
//! Departures from the paper: the boundary may be closed, weights may be negative, the centre may
//! be confined to a box, and by default a grid discards most of the plane before the sweep.

use maxrs_core::{Bounds, Capture, FixedPoint, Found, Input, Solver};
use maxrs_grid::{Locator, Outside, Part};

use crate::cover::settle;
use crate::cut::Cut;
use crate::ranks::{Key, Ranks};
use crate::sweep::{RankedBox, deepest};
use crate::window::UprightWindow;

impl UprightWindow {
    /// The best place, in O(n log n).
    pub fn place(&self, input: &Input<'_>) -> Capture {
        let (center, locator) = input.solve(self);
        settle(input, &locator, self, center)
    }

    /// The best centre in a part, by one sweep.
    fn sweep<T: FixedPoint>(
        &self,
        input: &Input<'_>,
        part: &Part<'_>,
        base: T,
        unsearched: f64,
    ) -> Found<T, [Cut; 2]> {
        let unsearched = unsearched.max(input.weight_at_least(base, part.magnitude()));
        let go_on = |best: T| {
            input
                .control
                .report(Some(input.scale.weight_at_most(base + best)), unsearched);
            !input.control.should_stop()
        };
        let (points, [(across, columns), (up, rows)]) = self.ranked(input, part);
        let mut boxes = Vec::with_capacity(points.len());
        for ((columns, rows), &(index, weight)) in columns.iter().zip(&rows).zip(&points) {
            boxes.push(RankedBox {
                columns: columns[0]..columns[1],
                rows: rows[0]..rows[1],
                weight: input.total::<T>(index, weight),
            });
        }
        drop((points, columns, rows));
        let Found {
            total,
            position: [column, row],
        } = deepest(&boxes, [across.slot_count(), up.slot_count()], go_on);
        Found {
            total: base + total,
            position: [across.start_of(column), up.start_of(row)],
        }
    }

    /// Each point's index and rounded weight, and its box in rank space.
    fn ranked(&self, input: &Input<'_>, part: &Part<'_>) -> (Vec<(u32, f64)>, [RankedAxis; 2]) {
        let count = part.points.count();
        let mut keys = [Vec::with_capacity(count), Vec::with_capacity(count)];
        let mut points = Vec::with_capacity(count);
        part.points.for_each(|block| {
            for (index, position, weight) in block.points() {
                for (axis, keys) in keys.iter_mut().enumerate() {
                    keys.push(Key::new(
                        input.coordinate(index, axis, position[axis]),
                        points.len(),
                    ));
                }
                points.push((index, weight));
            }
        });
        let axes = [0, 1].map(|axis| {
            let range = self.allowed_in(&part.region, axis);
            Ranks::new(
                self.sides[axis],
                range,
                std::mem::take(&mut keys[axis]),
                input.statistics.lightest >= 0.0,
            )
        });
        (points, axes)
    }
}

/// The slots of an axis, and the range of them that covers each point.
type RankedAxis = (Ranks, Vec<[u32; 2]>);

impl Solver for UprightWindow {
    type Position = ([Cut; 2], Locator);

    fn solve<T: FixedPoint>(&self, input: &Input<'_>) -> Found<T, Self::Position> {
        let region = Bounds::around(self.within);
        let sweep = |part: &Part<'_>, base: T, outside: Outside<T>| {
            self.sweep(input, part, base, outside.unsearched)
        };
        let (Found { total, position }, locator) = match self.tuning {
            Some(tuning) => maxrs_grid::search(input, self, &sweep, region, tuning, f64::MIN),
            None => (
                sweep(&Part::whole(input, region), T::ZERO, Outside::NOTHING),
                Locator::default(),
            ),
        };
        Found {
            total,
            position: (position, locator),
        }
    }
}
