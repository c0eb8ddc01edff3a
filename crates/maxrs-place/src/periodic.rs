//! Leaves out the points of a lattice that only repeat others.
//!
//! On a raster of equal weights every place ties with its translations, and each would have to be
//! searched. Call a point a *front* for a step `v` if the place `v` beyond it weighs less. A window
//! that covers no such front loses nothing by moving `v`. Moving an optimal one along the axes for
//! as long as that holds ends at one that covers a front of every axis. So the points that are near
//! such fronts have the same optimum as all of them. Of a full raster, one corner is left.

use maxrs_core::expansion::two_sum;
use maxrs_core::{Bounds, Input};

/// Steers: fewer points are searched faster than they are thinned out.
const MIN_POINTS: usize = 64;

/// The lattice is guessed from this many points. A wrong guess only costs the start of a pass.
const SAMPLE: u64 = 24;

/// Steers: a sample with more distinct weights than this suggests that places do not tie.
const MAX_WEIGHTS: usize = 4;

/// A lattice with more nodes than this for each point is too sparse to repeat itself.
const MAX_NODES_PER_POINT: f64 = 4.0;

/// The longest step that is tried, in nodes. Two suit a chequerboard or staggered rows.
const MAX_PERIOD: usize = 4;

/// A step is chosen from one in so many nodes. The number shares no factor with any period.
const NODES_PER_SAMPLE: usize = 7;

/// A spacing must end in this many zero bits, so that its product with a `u32` is exact.
const SPARE_BITS: u32 = 32;

/// Points, ascending, on which a window has the same optimum as on all; `None` unless they are far
/// fewer. Its centre lies in `centers`, and no point that it covers is farther than `reach` from
/// that on any axis.
pub(crate) fn essential_points(
    input: &Input<'_>,
    extent: &Bounds<3>,
    centers: &Bounds<3>,
    reach: f64,
) -> Option<Vec<u32>> {
    let lattice = PointLattice::guess(input, extent)?;
    let (nodes, weights) = lattice.fill(input)?;
    let mut is_kept = vec![true; weights.len()];
    for axis in (0..3).filter(|&axis| lattice.counts[axis] > 1) {
        let mut is_near = lattice.fronts(&weights, axis, centers.max[axis], reach)?;
        for along in 0..3 {
            // Two points in one window are at most twice its reach apart.
            lattice.dilate(
                &mut is_near,
                along,
                (2.0 * reach / lattice.spacing[along]) as usize,
            );
        }
        is_kept
            .iter_mut()
            .zip(is_near)
            .for_each(|(is_kept, is_near)| *is_kept &= is_near);
    }
    let mut kept = Vec::from_iter(0..nodes.len() as u32);
    kept.retain(|&point| is_kept[nodes[point as usize] as usize]);
    (kept.len() <= nodes.len() / 2).then_some(kept)
}

/// Evenly spaced nodes, numbered along x first.
struct PointLattice {
    origin: [f64; 3],
    spacing: [f64; 3],
    counts: [usize; 3],
}

impl PointLattice {
    /// The lattice of a sample, if that is dense and has few distinct weights.
    fn guess(input: &Input<'_>, extent: &Bounds<3>) -> Option<Self> {
        let count = input.source.count();
        if count < MIN_POINTS || input.rounds_weights() {
            return None;
        }
        // Multiples of the golden ratio do not fall in step with the rows of a raster.
        let sample = (1..=SAMPLE)
            .map(|at| ((u64::from((at * 0x9e37_79b9) as u32) * count as u64) >> 32) as u32);
        let mut room = MAX_NODES_PER_POINT * count as f64;
        let mut lattice = Self {
            origin: extent.min,
            spacing: [1.0; 3],
            counts: [1; 3],
        };
        for axis in (0..3).filter(|&axis| extent.max[axis] > extent.min[axis]) {
            let width = extent.max[axis] - extent.min[axis];
            let mut spacing = width;
            for point in sample.clone() {
                let mut rest = input.source.coordinate(point, axis).rounded - extent.min[axis];
                while rest > 0.0 {
                    (spacing, rest) = (rest, spacing % rest);
                }
                if width / spacing + 1.0 > room
                    || spacing.to_bits().trailing_zeros() < SPARE_BITS && spacing != width
                {
                    return None;
                }
            }
            lattice.spacing[axis] = spacing;
            lattice.counts[axis] = (width / spacing) as usize + 1;
            room /= lattice.counts[axis] as f64;
        }
        let mut weights = Vec::new();
        for weight in sample.map(|point| input.source.weight(point)) {
            if !weights.contains(&weight) {
                weights.push(weight);
            }
        }
        (weights.len() <= MAX_WEIGHTS).then_some(lattice)
    }

    fn stride(&self, axis: usize) -> usize {
        self.counts[..axis].iter().product()
    }

    /// Each point's node and each node's weight, unless a point is off the lattice or a sum rounds.
    fn fill(&self, input: &Input<'_>) -> Option<(Vec<u32>, Vec<f64>)> {
        let mut nodes = Vec::with_capacity(input.source.count());
        let mut weights = vec![0.0; self.stride(3)];
        let mut is_exact = true;
        input.batch().for_each(|block| {
            for (index, flat, weight) in block.points().take(if is_exact { usize::MAX } else { 0 })
            {
                let position = if self.counts[2] > 1 {
                    input.position(index, flat)
                } else {
                    [flat[0], flat[1], self.origin[2]]
                };
                let mut node = 0;
                for axis in (0..3).rev() {
                    let (offset, error) = two_sum(position[axis], -self.origin[axis]);
                    let step = ((offset / self.spacing[axis]) as usize).min(self.counts[axis] - 1);
                    is_exact &= error == 0.0 && step as f64 * self.spacing[axis] == offset;
                    node = node * self.counts[axis] + step;
                }
                let (sum, error) = two_sum(weights[node], weight);
                is_exact &= error == 0.0;
                weights[node] = sum;
                nodes.push(node as u32);
            }
        });
        is_exact.then_some((nodes, weights))
    }

    /// The fronts for the step along an axis that has the fewest, unless they are too many.
    ///
    /// A centre that the step would take beyond `last_center` covers only points that are within
    /// `reach` and a step of it, so those are fronts too.
    fn fronts(
        &self,
        weights: &[f64],
        axis: usize,
        last_center: f64,
        reach: f64,
    ) -> Option<Vec<bool>> {
        let stride = self.stride(axis);
        let count = self.counts[axis];
        // Rounding is far less than the one node by which this is rounded down too far.
        let free = ((last_center - self.origin[axis] - reach) / self.spacing[axis])
            .floor()
            .max(0.0) as usize;
        let is_front = |node: usize, period: usize| {
            weights[node] > 0.0
                && (node / stride % count + period >= count.min(free)
                    || weights[node + period * stride] < weights[node])
        };
        let sampled = |period| {
            (0..weights.len())
                .step_by(NODES_PER_SAMPLE)
                .filter(|&node| is_front(node, period))
                .count()
        };
        let (fronts, period) = (1..=MAX_PERIOD)
            .map(|period| (sampled(period), period))
            .min()?;
        let weighted = weights
            .iter()
            .step_by(NODES_PER_SAMPLE)
            .filter(|&&weight| weight > 0.0)
            .count();
        (2 * fronts <= weighted).then(|| {
            (0..weights.len())
                .map(|node| is_front(node, period))
                .collect()
        })
    }

    /// Marks the nodes that lie at most `steps` along an axis from a marked one.
    fn dilate(&self, marks: &mut [bool], axis: usize, steps: usize) {
        let stride = self.stride(axis);
        let count = self.counts[axis];
        let steps = steps.min(count);
        for slab in marks.chunks_mut(stride * count).filter(|_| count > 1) {
            for is_forwards in [true, false] {
                // On each line, how many more nodes the last mark reaches.
                let mut left = vec![0_usize; stride];
                for layer in 0..count {
                    let layer = if is_forwards {
                        layer
                    } else {
                        count - 1 - layer
                    };
                    for (mark, left) in slab[layer * stride..].iter_mut().zip(&mut left) {
                        *left = if *mark {
                            steps + 1
                        } else {
                            left.saturating_sub(1)
                        };
                        *mark = *left > 0;
                    }
                }
            }
        }
    }
}
