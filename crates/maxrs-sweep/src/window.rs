//! MaxRS (Choi, Chung and Tao, 2012, section 4): the best place for an upright window.
//!
//! Departures from the paper: the boundary may be closed, weights may be negative, the centre may
//! be confined to a box, and by default a grid discards most of the plane before the sweep.

use maxrs_grid::{Interior, Locator, Extent, Outside, Part, Shape, GridTuning};
use maxrs_core::{Boundary, Bounds, Capture, Corners, Found, Input, DoubleDouble, Solver, FixedPoint};

use crate::cover::settle;
use crate::cut::{Cut, Interval, Side};
use crate::ranks::{Key, Ranks};
use crate::{RankedBox, deepest};

/// An upright window, and where its centre may go.
#[derive(Clone, Copy, Debug)]
pub struct UprightWindow {
    /// The width and the height.
    pub sides: [Side; 2],
    /// The allowed centres.
    pub within: Corners,
    /// `None` sweeps the whole input.
    tuning: Option<GridTuning>,
}

impl UprightWindow {
    /// A window with valid `sides` among points in `extent`. Its centre must lie in `within`, if given.
    pub fn new(extent: &Bounds, sides: [DoubleDouble; 2], boundary: Boundary, within: Option<Corners>) -> Self {
        let within = within.unwrap_or_else(|| {
            // Wide enough to leave room around a window that covers nothing.
            let anywhere = extent.grown(sides.map(|side| 2.0 * side.rounded));
            [anywhere.min, anywhere.max].map(|corner| corner.map(DoubleDouble::from))
        });
        Self { sides: sides.map(|side| Side::new(side, boundary)), within, tuning: Some(GridTuning::default()) }
    }

    /// Sets how the grid discards; `None` sweeps all the points.
    pub fn with_grid(self, tuning: Option<GridTuning>) -> Self {
        Self { tuning, ..self }
    }

    /// The best place, in O(n log n).
    pub fn place(&self, input: &Input<'_>) -> Capture {
        let (center, locator) = input.solve(self);
        settle(input, &locator, self, center)
    }

    /// Whether the window covers a point from `center`.
    #[inline]
    pub fn covers(&self, center: [Cut; 2], position: [DoubleDouble; 2]) -> bool {
        (0..2).all(|axis| self.sides[axis].contains(self.sides[axis].covering(position[axis]), center[axis]))
    }

    /// The allowed centres along one axis.
    pub fn allowed(&self, axis: usize) -> Interval {
        Interval::closed(self.within[0][axis], self.within[1][axis])
    }

    /// A region may jut out of the exact box by a rounding, which the margins of bounds allow for.
    pub(crate) fn allowed_in(&self, region: &Bounds, axis: usize) -> Interval {
        let allowed = |end: f64| DoubleDouble::from(end).clamp(self.within[0][axis], self.within[1][axis]);
        Interval::closed(allowed(region.min[axis]), allowed(region.max[axis]))
    }

    /// A position in floats. Their errors are far below the tolerance of a box.
    pub(crate) fn rounded(&self, center: [Cut; 2]) -> [f64; 2] {
        [0, 1].map(|axis| self.sides[axis].middle(center[axis], center[axis]))
    }

    /// A box of points that every centre in `region` covers.
    pub fn always_covered(&self, region: &Bounds) -> Option<Bounds> {
        let reach = self.reach(region);
        let sure = [0, 1].map(|axis| reach[axis] - region.tolerance(axis, reach[axis]));
        let covered = Bounds {
            min: [0, 1].map(|axis| region.max[axis] - sure[axis]),
            max: [0, 1].map(|axis| region.min[axis] + sure[axis]),
        };
        covered.contains(covered.min).then_some(covered)
    }
}

impl Solver for UprightWindow {
    type Position = ([Cut; 2], Locator);

    fn solve<T: FixedPoint>(&self, input: &Input<'_>) -> Found<T, Self::Position> {
        let region = Bounds::around(self.within);
        let (Found { total, position: center }, locator) = match self.tuning {
            Some(tuning) => maxrs_grid::search(input, self, region, tuning, f64::MIN),
            None => (Shape::solve(self, input, &Part::whole(input, region), Outside::NOTHING), Locator::default()),
        };
        Found { total, position: (center, locator) }
    }
}

impl Extent for UprightWindow {
    const IS_BOX: bool = true;

    fn reach(&self, _: &Bounds) -> [f64; 2] {
        self.sides.map(|side| (side.length.round_up() / 2.0).next_up())
    }

    fn interior(&self, region: &Bounds) -> Option<Interior> {
        self.always_covered(region).map(Interior::Box)
    }
}

impl<T: FixedPoint> Shape<T> for UprightWindow {
    type Extent = Self;
    type Position = [Cut; 2];

    fn extent(&self) -> &Self {
        self
    }

    fn solve(&self, input: &Input<'_>, part: &Part<'_, T>, outside: Outside<T>) -> Found<T, [Cut; 2]> {
        let unsearched = outside.unsearched.max(input.weight_at_least(part.base, part.magnitude()));
        let go_on = |best: T| {
            input.control.report(Some(input.scale.weight_at_most(part.base + best)), unsearched);
            !input.control.should_stop()
        };
        let count = part.points.count();
        let mut keys = [Vec::with_capacity(count), Vec::with_capacity(count)];
        let mut weights = Vec::with_capacity(count);
        part.points.for_each(|block| {
            for (index, position, weight) in block.points() {
                for (axis, keys) in keys.iter_mut().enumerate() {
                    keys.push(Key::new(input.coordinate(index, axis, position[axis]), weights.len()));
                }
                weights.push(input.total::<T>(index, weight));
            }
        });
        let [(across, columns), (up, rows)] = [0, 1].map(|axis| {
            let range = self.allowed_in(&part.region, axis);
            Ranks::new(self.sides[axis], range, std::mem::take(&mut keys[axis]), input.statistics.lightest >= 0.0)
        });
        let boxes: Vec<_> = columns
            .into_iter()
            .zip(rows)
            .zip(weights)
            .map(|((columns, rows), weight)| RankedBox {
                columns: columns[0]..columns[1],
                rows: rows[0]..rows[1],
                weight,
            })
            .collect();
        let Found { total, position: [column, row] } = deepest(&boxes, [across.slot_count(), up.slot_count()], go_on);
        Found { total: part.base + total, position: [across.start_of(column), up.start_of(row)] }
    }
}
