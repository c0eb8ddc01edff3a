//! Joins the two engines for monotone aggregates in upright windows: the quadrant search first, and
//! then the sweep.

use maxrs_core::{Bounds, DoubleDouble, Input, ScoreIncumbent};
use maxrs_grid::Extent;
use maxrs_quadrant::{Cell, CellRelation, MonotoneSearchSpace, ScoreNode, SortedPoints};
use maxrs_sweep::{Cut, UprightWindow};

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
}

impl MonotoneSearchSpace for UprightSearchSpace<'_> {
    type Cell = Bounds;
    type Position = [Cut; 2];

    /// The sweep of a cell visits about the square of this many windows, which costs about a split.
    const FEW: usize = 12;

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

    fn is_small(&self, cell: &Bounds) -> bool {
        self.window.always_covered(cell).is_some()
    }

    fn split(&self, ScoreNode { cell, crossing, .. }: &ScoreNode<'_, Bounds>) -> Vec<Bounds> {
        // Centres far from all the crossing points are no better than those beside them.
        let points = crossing
            .iter()
            .map(|&point| self.positions[point as usize])
            .map(|at| Bounds { min: at, max: at });
        let reach = self.window.reach(cell);
        let cell = points
            .fold(Bounds::EMPTY, Bounds::union)
            .grown(reach)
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

    fn finish<'a>(
        &self,
        node: &ScoreNode<'a, Bounds>,
        incumbent: &mut ScoreIncumbent<'a, [Cut; 2]>,
    ) {
        self.window.offer_all(
            self.input,
            &node.cell,
            &node.crossing,
            &*node.base,
            incumbent,
        );
    }
}
