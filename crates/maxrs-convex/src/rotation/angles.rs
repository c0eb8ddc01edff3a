//! The paper's bounds from angle ranges (its definitions 2 to 5).

use maxrs_core::vectorised;
use maxrs_quadrant::{Incumbent, MIN_HINTED, NONE_LIVE, Node, RasterGains, dead_ends, mark_live};

use crate::rotation::quadrant::{PROBE_SLACK, RotatedView, TurningCell};
use crate::rotation::turning::RotationSpace;

/// A quadrant's angles are told apart in at most this many steps. More bound more tightly, and each
/// is a pass over the crossing points.
pub(super) const STEPS: usize = 16;

/// The fewest steps of position along a side. Fewer would add little to the quadrant's bound.
const MIN_POSITION_STEPS: usize = 4;

/// Among many points, a first pass has only this many. It drops most quadrants at little cost.
const FIRST_POSITION_STEPS: usize = 32;

/// The most, since a step is read from one byte.
const MAX_POSITION_STEPS: usize = 255;

/// What the linear bounds add to the bounded size, as a share of half the side.
///
/// It leans them towards keeping a point that the quadrant's own test keeps, and soundness does not
/// rest on it. They make six roundings of terms below `4R` beyond the error `e` of
/// [`MAX_ASPECT`](crate::MAX_ASPECT), and `e + 12ε · MAX_ASPECT < 7e-11` is within the 1e-10 that
/// the bounded size has to spare.
const LINEAR_SLACK: f64 = 1e-11;

/// Half a step, and a thousandth for the rounding of `f32`.
///
/// An end that matters lies within 255 steps, so with a speed of `s` it starts within `255 + 15s`.
/// Its four roundings add up to `2^-24 · (510 + 45s) < 0.001 · (1 + s)`.
const HALF_STEP: f64 = 0.501;

/// A quadrant thinner than this share of the rectangle is not divided into steps of position.
///
/// Otherwise an offset below `10R` is at most `10 · MAX_ASPECT · 255 / 2e-13 < 2e20` steps, which
/// an `f32` holds.
const MIN_THICKNESS: f64 = 1e-13;

/// The least motion of a point in one step of angle, as a share of half the side, so that it can be
/// divided by. This moves a point by at most `STEPS / 2 · 1e-14`, far less than [`LINEAR_SLACK`].
const MIN_MOTION: f64 = 1e-14;

/// The steps of position along each side: about four cells for each crossing point.
pub(super) fn position_steps(crossing: usize) -> usize {
    (4 * crossing)
        .isqrt()
        .clamp(MIN_POSITION_STEPS, MAX_POSITION_STEPS)
}

/// For each crossing point, the steps of position that cover it along one side of the rectangle.
struct MovingIntervals {
    /// The low and the high end at the first step of angle.
    ends: [Vec<f32>; 2],
    /// How far both move with each further step.
    speeds: Vec<f32>,
}

impl MovingIntervals {
    /// The first step of position that each interval meets, and the one after its last.
    #[inline(always)]
    fn steps_at(&self, angle: f32, side: f32, steps: &mut [Vec<u32>; 2]) {
        /// Adding this leaves the nearest integer in the low bits.
        const ROUNDER: f32 = (3 << 22) as f32;
        for (steps, ends) in steps.iter_mut().zip(&self.ends) {
            for ((step, end), speed) in steps.iter_mut().zip(ends).zip(&self.speeds) {
                let place = end + speed * angle;
                let place = if place > 0.0 { place } else { 0.0 };
                *step = (if place < side { place } else { side } + ROUNDER).to_bits() & 0xff;
            }
        }
    }
}

impl RotationSpace {
    /// The deepest overlap of intersection angle ranges, taken for every small part of the quadrant
    /// at once. Drops the positions and angles at its ends that cannot win.
    ///
    /// At each step of angle, a point counts in every step of position from which it may be
    /// covered, unless it loses.
    pub(super) fn overlap_intersection_ranges(
        &self,
        node: &mut Node<TurningCell>,
        gains: &RasterGains,
    ) {
        let rotated = RotatedView::new(&node.cell);
        let RasterGains {
            units, threshold, ..
        } = *gains;
        let count = node.crossing.len();
        let is_first = !node.cell.is_refined && position_steps(count) > 2 * FIRST_POSITION_STEPS;
        let side = if is_first {
            FIRST_POSITION_STEPS
        } else {
            position_steps(count)
        };
        // A step of angle should move a corner about as far as a step of position does.
        let angles =
            rotated.spread / self.per_radius * side as f64 / rotated.half[0].max(rotated.half[1]);
        let angles = (angles.ceil() as usize).clamp(1, STEPS);
        let points: Vec<_> = node
            .crossing
            .iter()
            .map(|&point| self.positions[point as usize])
            .collect();
        let intervals = [0, 1].map(|axis| self.intervals(&points, &rotated, axis, [side, angles]));
        let weights: Vec<_> = gains.each.iter().map(|&gain| gain.max(0)).collect();
        let mut steps: [[Vec<u32>; 2]; 2] =
            std::array::from_fn(|_| [vec![0; count], vec![0; count]]);
        let mut deepest = 0;
        let mut deepest_step = [0; 3];
        let mut live = [NONE_LIVE; 3];
        // The last row and column take the ends that lie beyond, and are never read.
        let mut differences = vec![0_i32; (side + 1) * (side + 1)];
        let mut changes = vec![0; side];
        for angle in 0..angles {
            for (intervals, steps) in intervals.iter().zip(&mut steps) {
                vectorised(
                    #[inline(always)]
                    || intervals.steps_at(angle as f32, side as f32, steps),
                );
            }
            let [[lefts, rights], [bottoms, tops]] = &steps;
            for (((&left, &right), (&bottom, &top)), &weight) in lefts
                .iter()
                .zip(rights)
                .zip(bottoms.iter().zip(tops))
                .zip(&weights)
            {
                let [bottom, top] = [bottom, top].map(|row| row as usize * (side + 1));
                for (row, column, change) in [
                    (bottom, left, weight),
                    (bottom, right, -weight),
                    (top, left, -weight),
                    (top, right, weight),
                ] {
                    let difference = &mut differences[row + column as usize];
                    *difference = difference.wrapping_add(change);
                }
            }
            // Summing up the columns first vectorises, and leaves one addition in each row's chain.
            changes.fill(0);
            for (row, differences) in differences
                .chunks_exact_mut(side + 1)
                .take(side)
                .enumerate()
            {
                for (change, difference) in changes.iter_mut().zip(differences) {
                    *change += std::mem::take(difference);
                }
                let depths = || {
                    changes.iter().scan(0, |depth, change| {
                        *depth += change;
                        Some(*depth)
                    })
                };
                let deepest_in_row = depths().fold(0, i32::max);
                if deepest_in_row > threshold {
                    for (column, depth) in depths().enumerate() {
                        if depth > threshold {
                            mark_live(&mut live, [column, row, angle]);
                        }
                        if depth > deepest {
                            (deepest, deepest_step) = (depth, [column, row, angle]);
                        }
                    }
                }
            }
        }
        node.bound = node.bound.min(units.bound(deepest.max(threshold)));
        // About half of the points that cross a step are covered from its middle.
        let likely = deepest - gains.magnitude / side as i32;
        if let Some(mut turn) = node
            .cell
            .turn
            .filter(|_| count >= MIN_HINTED && likely > threshold)
        {
            for (axis, steps) in [side, side, angles].into_iter().enumerate() {
                turn.trim(axis, dead_ends([deepest_step[axis]; 2], steps));
            }
            node.hint = Some(Box::new(TurningCell {
                turn: Some(turn),
                ..node.cell
            }));
        }
        if let Some(turn) = &mut node.cell.turn {
            for (axis, steps) in [side, side, angles].into_iter().enumerate() {
                node.kept *= turn.trim(axis, dead_ends(live[axis], steps));
            }
        }
        node.cell.is_refined = true;
        if is_first {
            // What is left gets the finer steps before it is split.
            node.kept = 0.0;
        }
    }

    fn intervals(
        &self,
        points: &[[f64; 2]],
        rotated: &RotatedView,
        axis: usize,
        [side, angles]: [usize; 2],
    ) -> MovingIntervals {
        debug_assert!(side <= MAX_POSITION_STEPS && angles <= STEPS);
        let side = side as f64;
        let half = self.window.half[axis];
        let per_length = side / (2.0 * rotated.half[axis]);
        // Half a step of angle.
        let turn = rotated.spread / angles as f64;
        let reach = half * (self.window.slack.bounded + LINEAR_SLACK);
        if rotated.half[axis] < half * MIN_THICKNESS {
            // Too thin to tell positions apart: every interval meets every step.
            return MovingIntervals {
                ends: [0.0, side as f32].map(|end| vec![end; points.len()]),
                speeds: vec![0.0; points.len()],
            };
        }
        let [mut lows, mut highs, mut speeds] = [0; 3].map(|_| vec![0.0; points.len()]);
        vectorised(
            #[inline(always)]
            || {
                for (((point, low), high), moves) in points
                    .iter()
                    .zip(&mut lows)
                    .zip(&mut highs)
                    .zip(&mut speeds)
                {
                    let motion = rotated.motion(point, axis);
                    let at_first_step = motion.offset + motion.speed * (turn - rotated.spread);
                    let middle = (at_first_step + rotated.half[axis]) * per_length;
                    let speed = 2.0 * motion.speed * turn * per_length;
                    // A step of angle reaches half a step either way from its middle. The second
                    // half step makes rounding to nearest round outwards.
                    let wide =
                        (reach + motion.curve) * per_length + speed.abs() * HALF_STEP + HALF_STEP;
                    (*low, *high, *moves) =
                        ((middle - wide) as f32, (middle + wide) as f32, speed as f32);
                }
            },
        );
        MovingIntervals {
            ends: [lows, highs],
            speeds,
        }
    }

    /// The paper's two bounds for the quadrant as a whole. Drops the angles at its ends that cannot
    /// win, and tries its middle at the angle where the most containment angle ranges overlap.
    pub(super) fn overlap_angle_ranges(
        &self,
        node: &mut Node<TurningCell>,
        best: &mut Incumbent<'_, 2>,
    ) {
        let rotated = RotatedView::new(&node.cell);
        let slack = self.window.slack;
        let step = 2.0 * rotated.spread / STEPS as f64;
        let mut changes = [[0; STEPS + 1]; 2];
        for &point in &node.crossing {
            let mut ranges = [[0.0, STEPS as f64]; 2];
            for (axis, half) in self.window.half.into_iter().enumerate() {
                let motion = rotated.motion(&self.positions[point as usize], axis);
                let per_length = 1.0 / (motion.speed.abs() * step).max(half * MIN_MOTION);
                // The step at which the point is level with the quadrant's middle.
                let level = STEPS as f64 / 2.0 - motion.offset * per_length.copysign(motion.speed);
                // An intersection counts in each step that it meets, a containment in those whose
                // middle it holds.
                let reach = half * (slack.bounded + LINEAR_SLACK) + rotated.half[axis];
                let intersection = (reach + motion.curve) * per_length + 0.5;
                let containment = (half * slack.counted - motion.curve) * per_length;
                for ([first, end], wide) in ranges.iter_mut().zip([intersection, containment]) {
                    (*first, *end) = (first.max(level - wide), end.min(level + wide));
                }
            }
            for (changes, range) in changes.iter_mut().zip(ranges) {
                let [first, end] = range.map(|at| ((at + 0.5) as usize).min(STEPS));
                changes[first] += self.weights[point as usize];
                changes[end.max(first)] -= self.weights[point as usize];
            }
        }
        let mut intersecting = node.base;
        let mut containing = node.base;
        let mut bound = 0;
        let mut live = [NONE_LIVE];
        for (at, (intersected, contained)) in
            changes[0].iter().zip(&changes[1]).take(STEPS).enumerate()
        {
            (intersecting, containing) = (intersecting + intersected, containing + contained);
            let is_middle = |offset: [f64; 2]| {
                (0..2).all(|axis| offset[axis].abs() <= self.window.half[axis] * PROBE_SLACK)
            };
            if best.would_take(containing)
                && let Some((position, offset)) = rotated.probe(
                    &node.cell,
                    (at as f64 + 0.5) * step - rotated.spread,
                    self.window.half,
                )
                && is_middle(offset)
            {
                best.offer(containing, || position);
            }
            bound = bound.max(intersecting);
            if best.may_lose_to(intersecting) {
                mark_live(&mut live, [at]);
            }
        }
        node.bound = node.bound.min(bound);
        if let Some(turn) = &mut node.cell.turn {
            turn.trim(2, dead_ends(live[0], STEPS));
        }
    }
}
