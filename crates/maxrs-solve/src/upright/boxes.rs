//! An upright window for the quadrant search. Floats bound it, and the sweep decides its ties.

use maxrs_core::{Bounds, DoubleDouble, Input, ScoreIncumbent};
use maxrs_grid::{Extent, Interior};
use maxrs_place::{Tie, Weighed, Window};
use maxrs_quadrant::{
    CellRelation, CellTest, ExactPosition, GroupRelation, Quadrics, RegionGeometry, RegionSet,
    View, WeightedRegions,
};
use maxrs_sweep::{Cut, UprightWindow};

/// Steers: a cell that at most so many different edges pass through is swept. That visits about a
/// quarter of their square in windows, which costs about a split.
const FEW_EDGES: usize = 14;

pub(super) struct BoxWindow(pub(super) UprightWindow);

impl Extent for BoxWindow {
    fn is_box(&self) -> bool {
        true
    }

    fn reach(&self, centers: &Bounds) -> [f64; 2] {
        self.0.reach(centers)
    }

    fn interior(&self, centers: &Bounds) -> Option<Interior> {
        self.0.interior(centers)
    }
}

impl Window<2> for BoxWindow {
    type Space = WeightedRegions<2>;

    fn space(&self, input: &Input<'_>, objects: Weighed<2>) -> WeightedRegions<2> {
        let placed = objects.indices.iter().zip(&objects.positions);
        let exact = placed.map(|(&index, at)| [0, 1].map(|it| input.coordinate(index, it, at[it])));
        WeightedRegions {
            regions: Box::new(Boxes(self.0, exact.collect())),
            weights: objects.weights,
        }
    }

    fn sweep(
        &self,
        input: &Input<'_>,
        tie: Tie<'_, '_>,
        best: &mut ScoreIncumbent<ExactPosition<2>>,
    ) -> Option<bool> {
        let covered = self.0.always_covered(&tie.centers).unwrap_or(Bounds::EMPTY);
        let is_due = tie.is_due || shares(&self.0, &tie.centers) == [0.0; 2];
        let mut points = Vec::new();
        let mut edges = Vec::new();
        for point in tie.maybe {
            points.push(point);
            for axis in (0..2).filter(|_| !is_due) {
                let at = input.source.coordinate(point, axis).rounded;
                let is_sure = (covered.min[axis]..=covered.max[axis]).contains(&at);
                if !is_sure && !edges.contains(&(axis, at)) {
                    edges.push((axis, at));
                }
            }
            if edges.len() > FEW_EDGES {
                return Some(false);
            }
        }
        let mut swept = ScoreIncumbent::new(best.score.clone());
        (self.0).offer_all(input, &tie.centers, &points, tie.sure, &mut swept);
        if let Some((score, center)) = swept.score.zip(swept.position) {
            best.offer(score, || self.0.rounded(center).map(Into::into).into());
        }
        Some(true)
    }
}

/// For each of some exact points, the box of the centres that cover it.
struct Boxes(UprightWindow, Vec<[DoubleDouble; 2]>);

impl Boxes {
    fn position(&self, point: u32) -> [f64; 2] {
        self.1[point as usize].map(|at| at.rounded)
    }

    fn half(&self) -> [f64; 2] {
        self.0.reach(&Bounds::EMPTY)
    }
}

/// A cell's sides as shares of the window's. Splitting a side within its tolerance tells nothing.
fn shares(window: &UprightWindow, cell: &Bounds) -> [f64; 2] {
    let reach = window.reach(cell);
    [0, 1].map(|axis| {
        let side = cell.max[axis] - cell.min[axis] - cell.tolerance(axis, reach[axis]);
        side.max(0.0) / (2.0 * reach[axis])
    })
}

/// A view's box. The tolerance that tests add covers the rounding of its corners.
fn box_of(view: &View<2>) -> Bounds {
    let corner = |side: f64| [0, 1].map(|it| view.middle[it].rounded + side * view.half[it]);
    Bounds {
        min: corner(-1.0),
        max: corner(1.0),
    }
}

impl RegionGeometry<2> for Boxes {
    fn relate(&self, view: &View<2>, group: &[u32]) -> GroupRelation {
        let cells = [box_of(view), box_of(&View::at(view.middle))];
        let reached = cells[0].grown(self.half());
        let [covered, probed] = cells.map(|it| self.0.always_covered(&it).unwrap_or(Bounds::EMPTY));
        let relation = |point: u32| CellRelation {
            touches: reached.contains(self.position(point)),
            covers: covered.contains(self.position(point)),
            holds_probe: probed.contains(self.position(point)),
        };
        relation.relate(group)
    }

    fn retain_holding(&self, position: &ExactPosition<2>, points: &mut Vec<u32>) {
        let [min, max] = self.0.within;
        let center = [0, 1].map(|it| Cut::at(position.center[it].clamp(min[it], max[it])));
        let near = position.flat_bounds().grown(self.half());
        points.retain(|&point| {
            near.contains(self.position(point)) && self.0.covers(center, self.1[point as usize])
        });
    }

    fn select(&self, points: &[u32]) -> Box<dyn RegionSet<2>> {
        let points = points.iter().map(|&point| self.1[point as usize]);
        Box::new(Self(self.0, points.collect()))
    }

    /// That to the side which the position is farthest beyond.
    fn signed_distance(&self, point: u32, position: [DoubleDouble; 2]) -> (f64, [f64; 2]) {
        let offset = View::at(position).offset(&self.position(point));
        let [across, up] = [0, 1].map(|axis| offset[axis].abs() - self.half()[axis]);
        if across > up {
            (across, [-offset[0].signum(), 0.0])
        } else {
            (up, [0.0, -offset[1].signum()])
        }
    }

    fn radius(&self, _: u32) -> f64 {
        1.0
    }
}

impl RegionSet<2> for Boxes {
    fn extent(&self, view: &View<2>) -> [f64; 2] {
        shares(&self.0, &box_of(view))
    }

    /// A box lies on the inner side of any of its edges. This takes the one that cuts off most.
    fn quadrics(&self, view: &View<2>, _: u32, points: &[u32], quadrics: &mut Quadrics<2>) -> bool {
        let cell = box_of(view);
        let half = self.half();
        let half = [0, 1].map(|axis| half[axis] + cell.tolerance(axis, half[axis]));
        for (at, &point) in points.iter().enumerate() {
            let offset = view.offset(&self.position(point));
            let beyond = [0, 1].map(|axis| offset[axis].abs() - half[axis]);
            let axis = usize::from(beyond[1] / view.half[1] > beyond[0] / view.half[0]);
            let mut slopes = [0.0; 2];
            slopes[axis] = -view.half[axis].copysign(offset[axis]);
            quadrics.set(at, beyond[axis], slopes, [0.0; 2]);
        }
        // In a larger cell, one edge says little.
        self.extent(view).iter().all(|&share| share <= 1.0)
    }
}
