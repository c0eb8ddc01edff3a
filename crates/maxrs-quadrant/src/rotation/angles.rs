//! The paper's bounds from angle ranges (its definitions 2 to 5).

use maxrs_core::vectorised;

use crate::bounds::raster::{NONE_LIVE, dead_ends, mark_live};
use crate::bounds::units::Units;
use crate::rotation::quadrant::{RotatedView, TurningCell};
use crate::rotation::turning::RotationSpace;
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;

/// A quadrant's angles are told apart in this many steps.
pub(super) const STEPS: usize = 16;

/// In how many steps a side its positions are told apart: about as many in all as points cross it.
pub(super) fn position_steps(crossing: usize) -> usize {
    crossing.isqrt().clamp(4, 255)
}

/// Where the crossing points' boxes lie along one side of the rectangle, in steps of position.
struct Tracks {
    /// The low and the high end at the first step of angle.
    ends: [Vec<f32>; 2],
    /// How far both move with each further step.
    speeds: Vec<f32>,
}

impl Tracks {
    /// The first step of position that each box meets, and the one after its last.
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
    pub(super) fn overlap_intersection_ranges(
        &self,
        node: &mut Node<TurningCell>,
        best: &Incumbent<'_, 2>,
    ) {
        let rotated = RotatedView::new(&node.cell);
        let units = Units::for_node(node, &self.weights);
        let count = node.crossing.len();
        let side = position_steps(count);
        let tracks = [0, 1].map(|axis| self.tracks(&node.crossing, &rotated, axis, side as f64));
        let weights: Vec<_> = node
            .crossing
            .iter()
            .map(|&point| units.of(self.weights[point as usize]))
            .collect();
        let mut steps: [[Vec<u32>; 2]; 2] =
            std::array::from_fn(|_| [vec![0; count], vec![0; count]]);
        let threshold = units.threshold(best.to_beat());
        let mut deepest = 0;
        let mut live = [NONE_LIVE; 3];
        let mut differences = vec![0; (side + 1) * (side + 1)];
        let mut depths = vec![0; side];
        for angle in 0..STEPS {
            for (tracks, steps) in tracks.iter().zip(&mut steps) {
                vectorised(
                    #[inline(always)]
                    || tracks.steps_at(angle as f32, side as f32, steps),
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
                differences[bottom + left as usize] += weight;
                differences[bottom + right as usize] -= weight;
                differences[top + left as usize] -= weight;
                differences[top + right as usize] += weight;
            }
            depths.fill(0);
            for (row, differences) in differences.chunks_exact(side + 1).take(side).enumerate() {
                let mut along = 0;
                let mut deepest_in_row = 0;
                for (depth, difference) in depths.iter_mut().zip(differences) {
                    along += difference;
                    *depth += along;
                    deepest_in_row = deepest_in_row.max(*depth);
                }
                deepest = deepest.max(deepest_in_row);
                if deepest_in_row > threshold {
                    let is_live = |&depth: &i32| depth > threshold;
                    for column in depths
                        .iter()
                        .position(is_live)
                        .into_iter()
                        .chain(depths.iter().rposition(is_live))
                    {
                        mark_live(&mut live, [column, row, angle]);
                    }
                }
            }
            differences.fill(0);
        }
        node.bound = node.bound.min(units.bound(deepest));
        if let Some(turn) = &mut node.cell.turn {
            for (axis, steps) in [side, side, STEPS].into_iter().enumerate() {
                node.kept *= turn.trim(axis, dead_ends(live[axis], steps));
            }
        }
    }

    fn tracks(&self, points: &[u32], rotated: &RotatedView, axis: usize, side: f64) -> Tracks {
        let half = self.shape.half[axis];
        let per_length = side / (2.0 * rotated.half[axis]);
        let turn = rotated.spread / STEPS as f64;
        let reach = half * (self.shape.slack.bounded + 1e-11);
        if rotated.half[axis] < half * 1e-13 {
            // Too thin to tell positions apart: every box meets every step.
            return Tracks {
                ends: [0.0, side as f32].map(|end| vec![end; points.len()]),
                speeds: vec![0.0; points.len()],
            };
        }
        let [mut lows, mut highs, mut speeds] = [0; 3].map(|_| vec![0.0; points.len()]);
        for (((&point, low), high), moves) in points
            .iter()
            .zip(&mut lows)
            .zip(&mut highs)
            .zip(&mut speeds)
        {
            let motion = rotated.motion(&self.positions[point as usize], axis);
            let middle =
                (motion.offset + motion.speed * (turn - rotated.spread) + rotated.half[axis])
                    * per_length;
            let speed = 2.0 * motion.speed * turn * per_length;
            // The thousandths cover `f32`, and the last half makes rounding to nearest round
            // outwards.
            let wide = (reach + motion.curve) * per_length + speed.abs() * 0.501 + 0.501;
            (*low, *high, *moves) = ((middle - wide) as f32, (middle + wide) as f32, speed as f32);
        }
        Tracks {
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
        let slack = self.shape.slack;
        let step = 2.0 * rotated.spread / STEPS as f64;
        let mut changes = [[0; STEPS + 1]; 2];
        for &point in &node.crossing {
            let mut ranges = [[0.0, STEPS as f64]; 2];
            for (axis, half) in self.shape.half.into_iter().enumerate() {
                let motion = rotated.motion(&self.positions[point as usize], axis);
                let per_length = 1.0 / (motion.speed.abs() * step).max(half * 1e-14);
                let level = STEPS as f64 / 2.0 - motion.offset * per_length.copysign(motion.speed);
                // An intersection counts in each step that it meets, a containment in those whose
                // middle it holds.
                let intersection =
                    (half * (slack.bounded + 1e-11) + rotated.half[axis] + motion.curve)
                        * per_length
                        + 0.5;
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
                (0..2).all(|axis| offset[axis].abs() <= self.shape.half[axis] * 5e-11)
            };
            if best.would_take(containing)
                && let Some((position, offset)) = rotated.probe(
                    &node.cell,
                    (at as f64 + 0.5) * step - rotated.spread,
                    self.shape.half,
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
