//! A query out of core, from the spool to the answer.

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::pieces::Reach;
use maxrs_core::{
    Boundary, Bounds, Capture, Control, Corners, Error, Input, Limits, Number, Packed, PackedPoints, DoubleDouble, Source,
};
use maxrs_sweep::UprightWindow;

use crate::result::Rule;
use crate::disk::Tape;
use crate::{StreamResult, Spool, pieces, sweep};

/// A query that the in-memory engines answer.
pub trait Query: Send + Sync {
    /// Refuses valid points that the query does not take.
    fn check(&self, input: &Input<'_>) -> Result<(), Error>;

    /// The best placement with its centre in `region`, and a bound on any other there.
    fn solve_in(&self, points: &dyn Source, region: Corners, limits: Limits) -> Result<(Capture, Number), Error>;

    /// The points that one placement covers.
    fn covered_at(&self, points: &dyn Source, center: [DoubleDouble; 2], angle: f64) -> Result<Vec<usize>, Error>;
}

/// A query, and what must be known about it to cut it up.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    /// The points.
    pub spool: &'a Spool,
    /// The query.
    pub query: &'a dyn Query,
    /// The extent of its shape.
    pub reach: Reach,
    /// Its rule for edges.
    pub boundary: Boundary,
    /// The allowed centres. They are required on the globe.
    pub within: Option<Corners>,
    /// When to stop.
    pub control: &'a Control,
}

impl Job<'_> {
    /// The best placement and a bound on the optimum. Without `in_pieces`, the sweep takes all the points.
    pub fn solve(&self, in_pieces: bool) -> Result<(StreamResult, Number), Error> {
        let (best, bound) =
            parallel::enter(self.spool.count() >= SHARE_FROM as u64, || pieces::search(self, in_pieces))?;
        let best = if self.control.has_stopped() { best } else { self.recentered(best)? };
        let bound = bound.max(best.weight);
        Ok((best, bound))
    }

    /// The second step of ApproxMaxCRS: the best circle at the centre of its best square or of a quarter of that.
    pub fn near_square(&self, center: [f64; 2]) -> Result<StreamResult, Error> {
        self.near_square_among(&self.spool.points, center)
    }

    pub(crate) fn near_square_among(&self, points: &Tape<Packed>, center: [f64; 2]) -> Result<StreamResult, Error> {
        let (Spool { store, packing, .. }, allowed) = (self.spool, Bounds::around(self.allowed()));
        let shifts = self.reach.half_sides().map(|half| half / 2.0);
        let centers = Bounds { min: center, max: center }.grown(shifts).clamped(allowed);
        let is_near = |point: &Packed| self.reach.catchment(point.keys.map(|key| packing.rounded(key))).meets(&centers);
        let near = Tape::of(store, points.read().filter(is_near));
        let mut best = self.count_at(&near, center, 0.0)?;
        for [right, up] in [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]] {
            let other = self.count_at(&near, [center[0] + right * shifts[0], center[1] + up * shifts[1]], 0.0)?;
            best = if other.weight > best.weight { other } else { best };
        }
        store.check().map(|()| best)
    }

    /// The allowed centres, or a box that holds a best one.
    pub(crate) fn allowed(&self) -> Corners {
        self.window().within
    }

    /// The upright window that the shape is, or else one that holds it.
    pub(crate) fn window(&self) -> UprightWindow {
        let sides = match self.reach {
            Reach::Upright(sides) => sides,
            reach => reach.half_sides().map(|half| (2.0 * half).into()),
        };
        UprightWindow::new(&self.spool.statistics.extent, sides, self.boundary, self.within)
    }

    /// The best window, from the points that reach the allowed centres. `None` if the search was stopped.
    pub(crate) fn sweep(&self, points: &Tape<Packed>) -> Result<Option<StreamResult>, Error> {
        let center = sweep::best_center(self.spool, self.control, points, &self.window())?;
        center.map(|center| StreamResult::settled(self.spool, self.query, points, (self.window(), center))).transpose()
    }

    /// The placement at the allowed centre nearest to `center`, among points that hold all which it covers.
    pub(crate) fn count_at(&self, points: &Tape<Packed>, center: [f64; 2], angle: f64) -> Result<StreamResult, Error> {
        let [min, max] = self.allowed();
        let center = [0, 1].map(|axis| DoubleDouble::from(center[axis]).clamp(min[axis], max[axis]));
        StreamResult::counted(self.spool, self.query, points, (center.map(|at| at.rounded), angle), Rule::Centered(center))
    }

    /// The edge of a piece may have cut through the optimal region, and pushed the centre aside.
    fn recentered(&self, best: StreamResult) -> Result<StreamResult, Error> {
        let (packing, window) = (self.spool.packing, self.window());
        let covered = match &best.rule {
            Rule::Listed(covered) => covered,
            Rule::UprightWindow(placed) if placed.0.within != window.within => {
                return StreamResult::settled(self.spool, self.query, &self.spool.points, (window, placed.1));
            }
            _ => return Ok(best),
        };
        let gains: Vec<_> =
            covered.iter().copied().filter(|point| packing.rounded_weight(point.amount) > 0.0).collect();
        if gains.is_empty() {
            return Ok(best);
        }
        let limits = Limits { gap: 0.0, ..self.control.for_part(0.0) };
        let (Capture { center, angle, .. }, _) =
            self.query.solve_in(&PackedPoints(&gains, packing), self.allowed(), limits)?;
        if (center, angle) == (best.center, best.angle) {
            return Ok(best);
        }
        let roomier = self.count_at(&self.spool.points, center, angle)?;
        Ok(if roomier.weight >= best.weight { roomier } else { best })
    }
}
