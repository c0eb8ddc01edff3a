//! The search space of positions and angles.

use maxrs_core::Bounds;

use crate::bounds::pairing::{FEW, discount_any, discount_opposed};
use crate::bounds::raster::MIN_SHAPES;
use crate::geometry::cell::Cell;
use crate::geometry::position::ExactPosition;
use crate::geometry::relation::{CellRelation, CellTest};
use crate::rotation::angles::{STEPS, position_steps};
use crate::rotation::quadrant::{RotatedView, Turn, TurningCell};
use crate::rotation::recenter::best_clearance;
use crate::rotation::turning::RotationSpace;
use crate::rotation::window::RotatingRectangle;
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;
use crate::search::search_space::SearchSpace;
use crate::window::Window;

/// The width of the first ranges of angles, in radians, for which linear bounds are good.
const FIRST_ANGLES: f64 = 0.2;

impl Window<2> for RotatingRectangle {
    type Space = RotationSpace;

    fn space(&self, positions: Vec<[f64; 2]>, weights: Vec<i128>) -> RotationSpace {
        RotationSpace {
            shape: *self,
            per_radius: 1.0 / self.half[0].hypot(self.half[1]),
            positions,
            weights,
        }
    }
}

impl RotationSpace {
    /// No rectangle covers two points that are farther apart than its diagonal.
    fn pair_distant_points(&self, node: &mut Node<TurningCell>, to_beat: i128) {
        let rotated = RotatedView::new(&node.cell);
        let per_radius = self.per_radius;
        let squared = |vector: [f64; 2]| {
            vector
                .map(|part| (part * per_radius).powi(2))
                .iter()
                .sum::<f64>()
        };
        let away = |point: u32| {
            let at = rotated.turned(&self.positions[point as usize]);
            let offset = [0, 1].map(|axis| at[axis] - rotated.middle[axis]);
            (squared(offset), offset.map(|part| part * per_radius))
        };
        let are_distant = |a: u32, b: u32| {
            let [a, b] = [a, b].map(|point| self.positions[point as usize]);
            squared([a[0] - b[0], a[1] - b[1]]) > (2.0 * self.shape.slack.bounded).powi(2)
        };
        if node.crossing.len() <= FEW || node.stalls > 4 {
            discount_any(node, &self.weights, to_beat, are_distant);
        }
        discount_opposed(node, &self.weights, away, are_distant);
    }
}

impl SearchSpace<2> for RotationSpace {
    type Cell = TurningCell;

    fn weights(&self) -> &[i128] {
        &self.weights
    }

    #[inline(always)]
    fn relation(&self, quadrant: &TurningCell) -> (Option<ExactPosition<2>>, impl CellTest) {
        let rotated = RotatedView::new(quadrant);
        let slack = self.shape.slack;
        let probe = rotated.probe(quadrant, 0.0, self.shape.half);
        let probed = probe.as_ref().map_or([0.0; 2], |(_, offset)| *offset);
        let per_half = self.shape.half.map(|half| 1.0 / half);
        let per_radius = self.per_radius / slack.bounded;
        let is_turned = quadrant.turn.is_some();
        let greater = |a: f64, b: f64| if a > b { a } else { b };
        (
            probe.map(|(position, _)| position),
            #[inline(always)]
            move |point: u32| {
                let at = rotated.turned(&self.positions[point as usize]);
                let offset = [0, 1].map(|axis| at[axis] - rotated.middle[axis]);
                let share =
                    |sizes: [f64; 2]| greater(sizes[0] * per_half[0], sizes[1] * per_half[1]);
                let probe = share([0, 1].map(|axis| (offset[axis] - probed[axis]).abs()));
                if !is_turned {
                    let near = [0, 1].map(|axis| {
                        greater(offset[axis].abs() * (1.0 - 1e-15) - rotated.half[axis], 0.0)
                            * per_radius
                    });
                    return CellRelation {
                        touches: near[0] * near[0] + near[1] * near[1] <= 1.0,
                        covers: false,
                        holds_probe: probe <= slack.counted,
                    };
                }
                let swing = [0, 1].map(|axis| {
                    rotated.half[axis]
                        + at[1 - axis].abs() * rotated.spread
                        + at[axis].abs() * rotated.bend
                });
                slack.relation(
                    share([0, 1].map(|axis| offset[axis].abs() - swing[axis])),
                    share([0, 1].map(|axis| offset[axis].abs() + swing[axis])),
                    probe,
                )
            },
        )
    }

    fn tighten(&self, node: &mut Node<TurningCell>, best: &mut Incumbent<'_, 2>) {
        self.pair_distant_points(node, best.to_beat());
        if !best.may_lose_to(node.bound) {
            return;
        }
        if node.cell.turn.is_some() {
            if node.crossing.len() >= MIN_SHAPES {
                self.overlap_intersection_ranges(node, best);
            }
            if best.may_lose_to(node.bound) && node.kept > 0.25 {
                self.overlap_angle_ranges(node, best);
            }
        } else if node.stalls > 0 {
            let position = |&point: &u32| Bounds {
                min: self.positions[point as usize],
                max: self.positions[point as usize],
            };
            let hull = node
                .crossing
                .iter()
                .map(position)
                .reduce(Bounds::union)
                .map(|extent| Cell::around(&extent, self.shape.radius()));
            node.cell.place = hull.map_or(node.cell.place, |hull| hull.clamped(&node.cell.place));
        }
    }

    fn split(&self, node: &Node<TurningCell>, parts: &mut Vec<TurningCell>) {
        let place = node.cell.place;
        let rotated = RotatedView::new(&node.cell);
        // The finer the bound tells positions apart, the less it gains from splitting them.
        let fineness = (position_steps(node.crossing.len()) as f64 / STEPS as f64).max(1.0);
        let Some(turn) = node.cell.turn else {
            let mut places = Vec::new();
            if rotated.half[0].max(rotated.half[1]) > self.shape.radius() / 2.0 * fineness.min(4.0)
                && place.split(&rotated.view, rotated.half, &mut places)
            {
                return parts.extend(places.into_iter().map(TurningCell::from));
            }
            let count = (self.shape.period() / FIRST_ANGLES).ceil();
            let angles = |number: usize| {
                [number, number + 1].map(|end| end as f64 / count * self.shape.period())
            };
            return parts.extend((0..count as usize).map(|number| TurningCell {
                place,
                turn: Some(Turn::around(&rotated.view, angles(number))),
            }));
        };
        let mut urgency = [0.0_f64; 3];
        let sample = if node.stalls > 2 {
            1
        } else {
            node.crossing.len().div_ceil(32).max(1)
        };
        for &point in node.crossing.iter().step_by(sample) {
            let at = rotated.turned(&self.positions[point as usize]);
            for axis in 0..2 {
                let turning = at[1 - axis].abs() * rotated.spread + at[axis].abs() * rotated.bend;
                if (at[axis] - rotated.middle[axis]).abs() + rotated.half[axis] + turning
                    > self.shape.half[axis] * self.shape.slack.counted
                {
                    (urgency[axis], urgency[2]) =
                        (rotated.half[axis] / fineness, urgency[2].max(turning));
                }
            }
        }
        if urgency == [0.0; 3] {
            // No point crosses the quadrant, but the edge of its place does.
            urgency = [rotated.half[0], rotated.half[1], rotated.drift()];
        }
        parts.extend(
            turn.split(urgency)
                .map(|turn| TurningCell {
                    place,
                    turn: Some(turn),
                })
                .filter(|part| RotatedView::new(part).may_meet_place()),
        );
    }

    fn share(&self, quadrant: &TurningCell, _: u32) -> f64 {
        let RotatedView { half, spread, .. } = RotatedView::new(quadrant);
        if quadrant.turn.is_some() {
            (half[0].min(half[1]) / self.shape.radius()).max(spread)
        } else {
            1.0
        }
    }

    fn holding(&self, position: &ExactPosition<2>) -> Vec<u32> {
        let rotated = RotatedView::at(position);
        let holds = |&point: &u32| {
            let at = rotated.turned(&self.positions[point as usize]);
            (0..2).all(|axis| at[axis].abs() <= self.shape.half[axis] * self.shape.slack.reported)
        };
        (0..self.positions.len() as u32).filter(holds).collect()
    }

    fn deepest_inside(
        &self,
        points: &[u32],
        position: &ExactPosition<2>,
        within: &Cell<2>,
    ) -> ExactPosition<2> {
        let view = position.view();
        let offsets: Vec<_> = points
            .iter()
            .map(|&point| view.offset(&self.positions[point as usize]))
            .collect();
        best_clearance(&self.shape, &offsets, position, within)
    }
}
