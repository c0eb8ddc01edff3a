//! An upright window, and where its centre may go.

use maxrs_core::{Boundary, Bounds, Corners, DoubleDouble, MAX_COORDINATE};
use maxrs_grid::{Extent, GridTuning, Interior};

use crate::cut::{Cut, Interval, Side};

/// An upright window, and where its centre may go.
#[derive(Clone, Copy, Debug)]
pub struct UprightWindow {
    /// The width and the height.
    pub sides: [Side; 2],
    /// Whether a point on the edge counts.
    pub boundary: Boundary,
    /// The allowed centres.
    pub within: Corners,
    /// `None` sweeps the whole input.
    pub(crate) tuning: Option<GridTuning>,
}

impl UprightWindow {
    /// A window with valid `sides`, whose centre may be any valid point.
    pub fn new(sides: [DoubleDouble; 2], boundary: Boundary) -> Self {
        Self {
            sides: sides.map(|side| Side::new(side, boundary)),
            boundary,
            within: [[(-MAX_COORDINATE).into(); 2], [MAX_COORDINATE.into(); 2]],
            tuning: Some(GridTuning::default()),
        }
    }

    /// Confines the centre to `within`, or else to a box that holds a best centre for points in
    /// `extent`.
    pub fn confined(self, extent: &Bounds, within: Option<Corners>) -> Self {
        let within = within.unwrap_or_else(|| {
            // Wide enough to hold a window that covers nothing, and some way around it.
            let anywhere = extent.grown(self.sides.map(|side| 2.0 * side.length.rounded));
            [anywhere.min, anywhere.max].map(|corner| corner.map(DoubleDouble::from))
        });
        Self { within, ..self }
    }

    /// The width and the height.
    pub fn size(&self) -> [DoubleDouble; 2] {
        self.sides.map(|side| side.length)
    }

    /// Sets how the grid discards; `None` sweeps all the points.
    pub fn with_grid(self, tuning: Option<GridTuning>) -> Self {
        Self { tuning, ..self }
    }

    /// Whether the window covers a point from `center`.
    #[inline]
    pub fn covers(&self, center: [Cut; 2], position: [DoubleDouble; 2]) -> bool {
        (0..2).all(|axis| {
            self.sides[axis].contains(self.sides[axis].covering(position[axis]), center[axis])
        })
    }

    /// The allowed centres along one axis.
    pub fn allowed(&self, axis: usize) -> Interval {
        Interval::closed(self.within[0][axis], self.within[1][axis])
    }

    /// A region may jut out of the exact box by a rounding, which the margins of bounds allow for.
    pub(crate) fn allowed_in(&self, region: &Bounds, axis: usize) -> Interval {
        let allowed =
            |end: f64| DoubleDouble::from(end).clamp(self.within[0][axis], self.within[1][axis]);
        Interval::closed(allowed(region.min[axis]), allowed(region.max[axis]))
    }

    /// A position in floats. Their errors are far below the tolerance of a box.
    pub fn rounded(&self, center: [Cut; 2]) -> [f64; 2] {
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

impl Extent for UprightWindow {
    fn is_box(&self) -> bool {
        true
    }

    fn reach(&self, _: &Bounds) -> [f64; 2] {
        self.sides
            .map(|side| (side.length.round_up() / 2.0).next_up())
    }

    fn interior(&self, region: &Bounds) -> Option<Interior> {
        self.always_covered(region).map(Interior::Box)
    }
}
