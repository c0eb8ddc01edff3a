//! The points that matter for some centres.

use maxrs_core::{Bounds, Capture, Input, sort};
use maxrs_grid::{Extent, Locator};

use crate::globe::zones::surroundings;

/// Some points' indices, positions and weights.
pub(crate) struct Weighed<const D: usize> {
    pub(crate) indices: Vec<u32>,
    pub(crate) positions: Vec<[f64; D]>,
    pub(crate) weights: Vec<i128>,
}

/// The points within a window's reach of some centres, in the order of the input.
pub(crate) struct Nearby {
    /// Each one's index, rounded position and rounded weight.
    pub(crate) points: Vec<(u32, [f64; 2], f64)>,
}

impl Nearby {
    pub(crate) fn new(
        input: &Input<'_>,
        window: &dyn Extent,
        locator: &Locator,
        centers: &Bounds,
    ) -> Self {
        let reach = window.reach(centers);
        let boxes = if window.is_on_globe() {
            surroundings(centers, reach, &input.statistics.extent)
        } else {
            vec![centers.grown(reach)]
        };
        let mut points = Vec::new();
        for bounds in &boxes {
            let batch = locator.points_in(input, bounds);
            let stretches = batch.fold(batch.threads(), Vec::new, |stretch, block| {
                block.for_each_in(bounds, |index, flat, weight| {
                    stretch.push((index, flat, weight))
                });
            });
            stretches
                .into_iter()
                .for_each(|stretch| points.extend(stretch));
        }
        if boxes.len() > 1 {
            sort::by(&mut points, |a, b| a.0.cmp(&b.0));
        }
        debug_assert!(
            points.is_sorted_by(|a, b| a.0 < b.0),
            "the boxes are disjoint"
        );
        Self { points }
    }

    /// The position of each point, and the weight that `weigh` gives for the point's index and
    /// rounded weight.
    pub(crate) fn weighed<const D: usize>(
        &self,
        input: &Input<'_>,
        weigh: impl Fn(u32, f64) -> i128,
    ) -> Weighed<D> {
        let positions = self
            .points
            .iter()
            .map(|&(index, flat, _)| input.position(index, flat));
        let weights = self
            .points
            .iter()
            .map(|&(index, _, weight)| weigh(index, weight));
        Weighed {
            indices: self.points.iter().map(|point| point.0).collect(),
            positions: positions.collect(),
            weights: weights.collect(),
        }
    }

    /// The result for the points with these numbers.
    pub(crate) fn capture(
        &self,
        input: &Input<'_>,
        held: &[u32],
        center: [f64; 3],
        angle: f64,
    ) -> Capture {
        let points = || held.iter().map(|&number| self.points[number as usize]);
        Capture {
            weight: input.sum(points().map(|(index, _, weight)| (index, weight))),
            covered: points().map(|(index, ..)| index as usize).collect(),
            center,
            angle,
        }
    }
}
