//! The search space of positions and angles.

use std::sync::Arc;

use maxrs_core::{AllowedPart, Boundary, Bounds, Input, vectorised};
use maxrs_place::{AnyWindow, Searched, Weighed, Window};
use maxrs_quadrant::{
    Cell, CellRelation, CellTest, ExactPosition, FEW, GROUP, GroupRelation, Incumbent, LANES,
    MIN_HINTED, MIN_REGIONS, Node, RasterGains, SearchSpace, WindowSpace, discount_any,
    discount_opposed,
};

use crate::rotation::angles::{STEPS, position_steps};
use crate::rotation::quadrant::{RotatedView, Turn, TurningCell};
use crate::rotation::recenter::best_clearance;
use crate::rotation::turning::RotationSpace;
use crate::rotation::window::RotatingRectangle;

/// Covers the relative error of an offset from a box that is not yet split into angles. Such a box
/// may be far larger than the rectangle, so the certified slack does not cover it.
///
/// The offset rounds twice and its product once, and `3ε / 2 < 3.4e-16`.
const OFFSET_ROUNDING: f64 = 1e-15;

/// The width of the first ranges of angles, in radians. Narrower ones have tighter linear bounds,
/// and make more quadrants.
const FIRST_ANGLES: f64 = 0.2;

/// A box is split into angles once half its side is below half the radius times its fineness, up to
/// this. A larger box makes fewer quadrants with looser bounds. The error that
/// [`MAX_ASPECT`](crate::MAX_ASPECT) derives assumes at most this much.
const MAX_FINENESS: f64 = 4.0;

/// After more stalls than this, all pairs of points are tried. That is slow, and breaks ties.
const ALL_PAIRS_STALLS: u32 = 4;

/// A quadrant that has been trimmed to this share or less skips the second bound, which would
/// rarely repay its pass.
const MIN_KEPT: f64 = 0.25;

/// About how many crossing points choose the axes to split. More choose better and take longer.
const SPLIT_SAMPLE: usize = 32;

/// After more stalls than this all of them do, since the sample may miss the points that tie.
const FULL_SAMPLE_STALLS: u32 = 2;

/// A rectangle that may turn, whose sides differ by at most the factor
/// [`MAX_ASPECT`](crate::MAX_ASPECT).
pub fn rotating_rectangle(sides: [f64; 2], boundary: Boundary) -> AnyWindow {
    Arc::new(Searched(Box::new(RotatingRectangle::new(sides, boundary))))
}

impl Window<2> for RotatingRectangle {
    type Space = RotationSpace;

    fn space(&self, _: &Input<'_>, objects: Weighed<2>) -> RotationSpace {
        RotationSpace::new(*self, objects.positions, objects.weights)
    }
}

impl RotationSpace {
    fn new(window: RotatingRectangle, positions: Vec<[f64; 2]>, weights: Vec<i128>) -> Self {
        Self {
            window,
            per_radius: 1.0 / window.half[0].hypot(window.half[1]),
            positions,
            weights,
        }
    }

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
            squared([a[0] - b[0], a[1] - b[1]]) > (2.0 * self.window.slack.bounded).powi(2)
        };
        if node.crossing.len() <= FEW || node.stalls > ALL_PAIRS_STALLS {
            discount_any(node, &self.weights, to_beat, are_distant);
        }
        discount_opposed(node, &self.weights, away, are_distant);
    }
}

/// All the points, and the test of one of them against a quadrant.
struct PointTest<'a, F>(&'a [[f64; 2]], F);

impl<F: Fn([f64; 2]) -> CellRelation> CellTest for PointTest<'_, F> {
    fn relate(&self, group: &[u32]) -> GroupRelation {
        let [mut xs, mut ys] = [[0.0; GROUP]; 2];
        for ((x, y), &point) in xs.iter_mut().zip(&mut ys).zip(group) {
            [*x, *y] = self.0[point as usize];
        }
        let count = group.len().next_multiple_of(LANES);
        vectorised(
            #[inline(always)]
            || {
                GroupRelation::of(
                    count,
                    #[inline(always)]
                    |at| self.1([xs[at], ys[at]]),
                )
            },
        )
        .truncated(group.len())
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
        let slack = self.window.slack;
        let probe = rotated.probe(quadrant, 0.0, self.window.half);
        let probed = probe.as_ref().map_or([0.0; 2], |(_, offset)| *offset);
        let per_half = self.window.half.map(|half| 1.0 / half);
        let per_radius = self.per_radius / slack.bounded;
        let is_turned = quadrant.turn.is_some();
        let greater = |a: f64, b: f64| if a > b { a } else { b };
        (
            probe.map(|(position, _)| position),
            PointTest(
                &self.positions,
                #[inline(always)]
                move |point: [f64; 2]| {
                    let at = rotated.turned(&point);
                    let offset = [0, 1].map(|axis| at[axis] - rotated.middle[axis]);
                    let share =
                        |sizes: [f64; 2]| greater(sizes[0] * per_half[0], sizes[1] * per_half[1]);
                    let probe = share([0, 1].map(|axis| (offset[axis] - probed[axis]).abs()));
                    if !is_turned {
                        // At some angle, the rectangle reaches any point within half its diagonal.
                        let near = [0, 1].map(|axis| {
                            greater(
                                offset[axis].abs() * (1.0 - OFFSET_ROUNDING) - rotated.half[axis],
                                0.0,
                            ) * per_radius
                        });
                        return CellRelation {
                            touches: near[0] * near[0] + near[1] * near[1] <= 1.0,
                            covers: false,
                            holds_probe: probe <= slack.counted,
                        };
                    }
                    // How far the offset can change within the quadrant, by moving and by turning.
                    let change = [0, 1].map(|axis| {
                        rotated.half[axis]
                            + at[1 - axis].abs() * rotated.spread
                            + at[axis].abs() * rotated.bend
                    });
                    slack.relation(
                        share([0, 1].map(|axis| offset[axis].abs() - change[axis])),
                        share([0, 1].map(|axis| offset[axis].abs() + change[axis])),
                        probe,
                    )
                },
            ),
        )
    }

    fn tighten(&self, node: &mut Node<TurningCell>, best: &mut Incumbent<'_, 2>) {
        self.pair_distant_points(node, best.to_beat());
        if !best.may_lose_to(node.bound) {
            return;
        }
        if node.cell.turn.is_some() {
            if node.crossing.len() >= MIN_REGIONS {
                let gains = RasterGains::of_weights(node, &self.weights, best.to_beat());
                self.overlap_intersection_ranges(node, &gains);
            }
            if best.may_lose_to(node.bound)
                && node.kept > MIN_KEPT
                && (node.stalls > 0 || node.crossing.len() < MIN_HINTED)
            {
                self.overlap_angle_ranges(node, best);
            }
        } else if node.stalls > 0 && !node.is_on_border {
            let position = |&point: &u32| Bounds {
                min: self.positions[point as usize],
                max: self.positions[point as usize],
            };
            let hull = node
                .crossing
                .iter()
                .map(position)
                .reduce(Bounds::union)
                .map(|extent| Cell::around(&extent, self.window.radius()));
            node.cell.centers =
                hull.map_or(node.cell.centers, |hull| hull.clamped(&node.cell.centers));
        }
    }

    fn split(&self, node: &Node<TurningCell>, parts: &mut Vec<TurningCell>) {
        let centers = node.cell.centers;
        let rotated = RotatedView::new(&node.cell);
        // The finer the bound tells positions apart, the less it gains from splitting them.
        let fineness = (position_steps(node.crossing.len()) as f64 / STEPS as f64).max(1.0);
        let Some(turn) = node.cell.turn else {
            let mut boxes = Vec::new();
            let largest = self.window.radius() / 2.0 * fineness.min(MAX_FINENESS);
            if rotated.half[0].max(rotated.half[1]) > largest
                && centers.split(&rotated.view, rotated.half, &mut boxes)
            {
                return parts.extend(boxes.into_iter().map(TurningCell::from));
            }
            let count = (self.window.period() / FIRST_ANGLES).ceil();
            let angles = |number: usize| {
                [number, number + 1].map(|end| end as f64 / count * self.window.period())
            };
            return parts.extend((0..count as usize).map(|number| TurningCell {
                centers,
                turn: Some(Turn::around(&rotated.view, angles(number))),
                is_refined: false,
            }));
        };
        let mut urgency = [0.0_f64; 3];
        let sample = if node.stalls > FULL_SAMPLE_STALLS {
            1
        } else {
            node.crossing.len().div_ceil(SPLIT_SAMPLE).max(1)
        };
        for &point in node.crossing.iter().step_by(sample) {
            let at = rotated.turned(&self.positions[point as usize]);
            for axis in 0..2 {
                let turning = at[1 - axis].abs() * rotated.spread + at[axis].abs() * rotated.bend;
                if (at[axis] - rotated.middle[axis]).abs() + rotated.half[axis] + turning
                    > self.window.half[axis] * self.window.slack.counted
                {
                    (urgency[axis], urgency[2]) =
                        (rotated.half[axis] / fineness, urgency[2].max(turning));
                }
            }
        }
        if let Some(across) = rotated
            .across_box_edge()
            .filter(|_| urgency == [0.0; 3] && !node.is_on_border)
        {
            urgency = across;
        } else if urgency == [0.0; 3] || node.is_on_border {
            // The edge of the allowed area crosses it, in any direction.
            urgency = [
                rotated.half[0],
                rotated.half[1],
                rotated.drift().max(urgency[2]),
            ];
        }
        parts.extend(
            turn.split(urgency)
                .map(|turn| TurningCell {
                    centers,
                    turn: Some(turn),
                    is_refined: true,
                })
                .filter(|part| RotatedView::new(part).may_meet_box()),
        );
    }

    fn share(&self, quadrant: &TurningCell, _: u32) -> f64 {
        let RotatedView { half, spread, .. } = RotatedView::new(quadrant);
        if quadrant.turn.is_some() {
            (half[0].min(half[1]) / self.window.radius()).max(spread)
        } else {
            1.0
        }
    }

    fn centers(&self, quadrant: &TurningCell) -> Bounds {
        RotatedView::new(quadrant)
            .centers()
            .clamped(quadrant.centers.flat_bounds())
    }

    fn at(&self, quadrant: &TurningCell, center: [f64; 2]) -> TurningCell {
        let mut position = ExactPosition::from(quadrant.centers.clamp(center.map(Into::into)));
        position.angle = RotatedView::new(quadrant).angle;
        TurningCell::at(&position)
    }

    fn shrink(&self, node: &mut Node<TurningCell>, part: &AllowedPart) {
        super::border::drop_out_of_reach(self, node, part);
    }

    fn holding(&self, position: &ExactPosition<2>) -> Vec<u32> {
        let rotated = RotatedView::at(position);
        let holds = |&point: &u32| {
            let at = rotated.turned(&self.positions[point as usize]);
            (0..2).all(|axis| at[axis].abs() <= self.window.half[axis] * self.window.slack.reported)
        };
        (0..self.positions.len() as u32).filter(holds).collect()
    }
}

impl WindowSpace<2> for RotationSpace {
    fn reweighed(&self, points: &[u32], weights: Vec<i128>) -> Self {
        let positions = points.iter().map(|&at| self.positions[at as usize]);
        Self {
            positions: positions.collect(),
            weights,
            ..*self
        }
    }

    fn rasterise(&self, node: &mut Node<TurningCell>, gains: &RasterGains, _: &Input<'_>) {
        if node.cell.turn.is_some() {
            self.overlap_intersection_ranges(node, gains);
        }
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
        best_clearance(&self.window, &offsets, position, within)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tightened_bounds_hold() {
        for sides in [[8.0, 6.0], [9.9, 1.0]] {
            maxrs_quadrant::laws::check_rims(|boundary, positions, weights| {
                RotationSpace::new(RotatingRectangle::new(sides, boundary), positions, weights)
            });
        }
    }
}
