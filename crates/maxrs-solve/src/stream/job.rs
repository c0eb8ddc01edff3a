//! A problem on some of the points on disk.

use maxrs_core::{Bounds, Control, Corners, DoubleDouble, Error, Packed};
use maxrs_external::disk::Tape;
use maxrs_external::{Spool, best_center};
use maxrs_grid::Catchments;
use maxrs_sweep::UprightWindow;

use crate::problem::checked::Problem;
use crate::stream::result::{CoverRule, StreamResult};

/// A problem for the greatest sum, and a tape that has every point which its centres can reach.
#[derive(Clone, Copy)]
pub(crate) struct DiskJob<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) spool: &'a Spool,
    pub(crate) points: &'a Tape<Packed>,
    pub(crate) control: &'a Control,
}

impl DiskJob<'_> {
    /// The allowed centres, or a box that holds a best one.
    pub(crate) fn centers(&self) -> Result<Corners, Error> {
        let window = self.problem.window_among_points()?;
        Ok((self.problem).centers(window.extent(), &self.spool.statistics.extent))
    }

    /// The best place for an upright window, by the distribution sweep. `None` after a stop.
    pub(crate) fn sweep(&self, window: &UprightWindow) -> Result<Option<StreamResult>, Error> {
        let window = window.confined(&self.spool.statistics.extent, Some(self.centers()?));
        let center = best_center(self.spool, self.control, self.points, &window)?;
        center
            .map(|center| {
                StreamResult::settled(self.spool, self.problem, self.points, (window, center))
            })
            .transpose()
    }

    /// The placement at the allowed centre nearest to `center`.
    pub(crate) fn count_at(&self, center: [f64; 2], angle: f64) -> Result<StreamResult, Error> {
        let [min, max] = self.centers()?;
        let mut center = center.map(DoubleDouble::from);
        // A candidate on the globe keeps its own name for its meridian.
        if !self.problem.domain.has_candidates() {
            center = [0, 1].map(|axis| center[axis].clamp(min[axis], max[axis]));
        }
        let pose = (center.map(|at| at.rounded), angle);
        StreamResult::counted(
            self.spool,
            self.problem,
            self.points,
            pose,
            CoverRule::Centered(center),
        )
    }

    /// The placements at some centres that lie close together, in one pass over all the points.
    pub(crate) fn count_near(&self, centers: &[[f64; 2]]) -> Result<Vec<StreamResult>, Error> {
        let Spool { store, packing, .. } = self.spool;
        let window = self.problem.window_among_points()?;
        let catchments = Catchments::new(window.extent());
        let hull = centers.iter().fold(Bounds::EMPTY, |hull, &at| {
            hull.union(Bounds { min: at, max: at })
        });
        let hull = hull.clamped(Bounds::around(self.centers()?));
        let is_near = |point: &Packed| catchments.of(packing.position(point)).meets(&hull);
        let points = &Tape::of(store, self.points.read().filter(is_near));
        let counted = centers
            .iter()
            .map(|&center| DiskJob { points, ..*self }.count_at(center, 0.0))
            .collect();
        store.check().and(counted)
    }
}
