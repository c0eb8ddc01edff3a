//! The objects that matter for some centres.

use maxrs_core::{Batch, Bounds, Capture, Input, resized, sort};
use maxrs_grid::{Extent, Locator};
use maxrs_quadrant::ExactPosition;

use crate::window::{Weighed, drops};
use crate::zones::surroundings;

/// Some objects of an input: each one's index, rounded position and rounded weight.
pub(crate) struct Nearby(pub(crate) Vec<(u32, [f64; 2], f64)>);

impl From<&Batch<'_>> for Nearby {
    fn from(batch: &Batch<'_>) -> Self {
        let mut objects = Vec::with_capacity(batch.count());
        batch.for_each(|block| objects.extend(block.points()));
        Self(objects)
    }
}

impl Nearby {
    /// Those within a window's reach of some centres, in the order of the input.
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
        Self(points)
    }

    /// The objects for a window with these shares. `weigh` takes an index and a ring's part of the
    /// rounded weight.
    pub(crate) fn weighed<const D: usize>(
        &self,
        input: &Input<'_>,
        shares: &[f64],
        weigh: impl Fn(u32, f64) -> i128,
    ) -> Weighed<D> {
        let mut weights = vec![0; self.0.len() * shares.len()];
        for (ring, drop) in drops(shares).enumerate() {
            let slots = weights.chunks_exact_mut(shares.len()).zip(&self.0);
            slots
                .for_each(|(slots, &(index, _, weight))| slots[ring] = weigh(index, weight * drop));
        }
        let position = |&(index, flat, _): &(u32, _, _)| input.position(index, flat);
        Weighed {
            indices: self.0.iter().map(|object| object.0).collect(),
            positions: self.0.iter().map(position).collect(),
            weights,
        }
    }

    /// The same with only the sign of each weight.
    pub(crate) fn signed<const D: usize>(&self, input: &Input<'_>, shares: &[f64]) -> Weighed<D> {
        self.weighed(input, shares, |_, weight| {
            i128::from(weight > 0.0) - i128::from(weight < 0.0)
        })
    }

    /// The result at a position that these of the [`signed`](Self::signed) regions hold.
    pub(crate) fn capture<const D: usize>(
        &self,
        input: &Input<'_>,
        shares: &[f64],
        held: &[u32],
        position: &ExactPosition<D>,
    ) -> Capture {
        let mut held = held.iter().peekable();
        let mut covered = Vec::new();
        for (&(index, _, weight), first) in self.0.iter().zip((0..).step_by(shares.len())) {
            let mut share = None;
            for ((&own, drop), region) in shares.iter().zip(drops(shares)).zip(first..) {
                // A loss is covered outside its region. The smallest ring gives the share.
                let is_covered = held.next_if_eq(&&region).is_some() != (weight * drop < 0.0);
                share = share.or(is_covered.then_some(own));
            }
            covered.extend(share.map(|share| (index, weight * share)));
        }
        Capture {
            weight: input.sum(covered.iter().copied()),
            covered: covered.iter().map(|it| it.0 as usize).collect(),
            center: resized(position.rounded(), 0.0),
            angle: position.angle,
        }
    }
}
