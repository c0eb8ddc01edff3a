//! Joins the two engines for aggregates with a bound in upright windows: the quadrant search first,
//! and then the sweep.

use maxrs_core::{Bounds, DoubleDouble, Input};
use maxrs_grid::Extent;
use maxrs_quadrant::{Cell, CellRelation, Finds, ScoreNode, ScoreSpace, SortedPoints};
use maxrs_sweep::{Cut, UprightWindow};

/// Steers: a cell that at most so many different edges pass through is swept. That visits about a
/// quarter of their square in windows, which costs about a split.
const FEW_EDGES: usize = 14;

/// Steers: so is one beyond this many stalls, as each further split multiplies the tied cells.
const MAX_STALLS: u32 = 12;

pub(crate) struct UprightSearchSpace<'a> {
    input: &'a Input<'a>,
    window: &'a UprightWindow,
    positions: Vec<[f64; 2]>,
}

impl<'a> UprightSearchSpace<'a> {
    pub(crate) fn new(input: &'a Input<'a>, window: &'a UprightWindow) -> Self {
        let mut positions = Vec::with_capacity(input.source.count());
        input
            .batch()
            .for_each(|block| positions.extend(block.points().map(|(_, position, _)| position)));
        Self {
            input,
            window,
            positions,
        }
    }

    fn has_few_edges(&self, node: &ScoreNode<'_, Bounds>) -> bool {
        let covered = self
            .window
            .always_covered(&node.cell)
            .unwrap_or(Bounds::EMPTY);
        let mut edges = Vec::new();
        node.crossing.iter().all(|&point| {
            for (axis, at) in self.positions[point as usize].into_iter().enumerate() {
                let is_sure = (covered.min[axis]..=covered.max[axis]).contains(&at);
                if !is_sure && !edges.contains(&(axis, at)) {
                    edges.push((axis, at));
                }
            }
            edges.len() <= FEW_EDGES
        })
    }
}

impl ScoreSpace for UprightSearchSpace<'_> {
    type Cell = Bounds;
    type Position = [Cut; 2];

    fn relate(&self, cell: &Bounds, points: &[u32], sorted: &mut SortedPoints) -> Option<[Cut; 2]> {
        let window = self.window;
        let middle = [0, 1].map(|axis| cell.min[axis].midpoint(cell.max[axis]));
        let probe = [0, 1].map(|axis| {
            Cut::at(
                DoubleDouble::from(middle[axis])
                    .clamp(window.within[0][axis], window.within[1][axis]),
            )
        });
        let reached = cell.grown(window.reach(cell));
        let [covered, probed] = [
            *cell,
            Bounds {
                min: middle,
                max: middle,
            },
        ]
        .map(|it| window.always_covered(&it).unwrap_or(Bounds::EMPTY));
        for &point in points {
            let at = self.positions[point as usize];
            if reached.contains(at) {
                sorted.add(
                    point,
                    CellRelation {
                        touches: true,
                        covers: covered.contains(at),
                        holds_probe: probed.contains(at),
                    },
                );
            }
        }
        Some(probe)
    }

    fn holding(&self, center: &[Cut; 2], among: Option<&[u32]>) -> Vec<u32> {
        let at = self.window.rounded(*center);
        let here = Bounds { min: at, max: at };
        let near = here.grown(self.window.reach(&here));
        let is_covered = |&point: &u32| {
            near.contains(self.positions[point as usize])
                && self.window.covers(
                    *center,
                    [0, 1].map(|axis| self.input.source.coordinate(point, axis)),
                )
        };
        match among {
            Some(points) => points.iter().copied().filter(is_covered).collect(),
            None => (0..self.positions.len() as u32)
                .filter(is_covered)
                .collect(),
        }
    }

    fn share(&self, cell: &Bounds) -> f64 {
        let reach = self.window.reach(cell);
        let along = |axis: usize| (cell.max[axis] - cell.min[axis]) / (2.0 * reach[axis]);
        along(0).max(along(1))
    }

    fn split(&self, ScoreNode { cell, crossing, .. }: &ScoreNode<'_, Bounds>) -> Vec<Bounds> {
        // Centres far from all the crossing points cover the same as those just out of their reach.
        let points = crossing
            .iter()
            .map(|&point| self.positions[point as usize])
            .map(|at| Bounds { min: at, max: at });
        let reach = self.window.reach(cell);
        let cell = points
            .fold(Bounds::EMPTY, Bounds::union)
            .grown(reach.map(|reach| 2.0 * reach))
            .clamped(*cell);
        let cell = Cell::from(cell);
        let mut parts = Vec::new();
        let mut view = cell.view();
        // The corners of the parts must be floats.
        view.middle = view.middle.map(|at| at.rounded.into());
        cell.split(
            &view,
            [0, 1].map(|axis| view.half[axis] / reach[axis]),
            &mut parts,
        );
        parts
            .into_iter()
            .map(|Cell { min, max }| Bounds::around([min, max]))
            .collect()
    }

    fn settle<'a>(
        &self,
        node: &ScoreNode<'a, Bounds>,
        is_last: bool,
        finds: &mut Finds<'a, [Cut; 2]>,
    ) -> bool {
        let is_due = is_last || node.stalls > MAX_STALLS || self.has_few_edges(node);
        if is_due {
            let ScoreNode {
                cell,
                crossing,
                base,
                ..
            } = node;
            self.window
                .offer_all(self.input, cell, crossing, &**base, &mut finds.incumbent);
        }
        is_due
    }
}
