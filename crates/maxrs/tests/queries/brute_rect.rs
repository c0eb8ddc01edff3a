//! Upright rectangles by trying every distinct centre, in big integers.

use std::collections::BTreeSet;

use maxrs::Boundary;
use num_bigint::BigInt;

pub(crate) struct BruteRect {
    pub(crate) positions: Vec<[BigInt; 2]>,
    pub(crate) weights: Vec<BigInt>,
    pub(crate) size: [BigInt; 2],
    pub(crate) boundary: Boundary,
    pub(crate) within: Option<[[BigInt; 2]; 2]>,
}

impl BruteRect {
    pub(crate) fn optimum(&self) -> BigInt {
        let columns = self.selections(0);
        let rows = self.selections(1);
        let sets: BTreeSet<_> = columns
            .iter()
            .flat_map(|column| rows.iter().map(move |row| column & row))
            .collect();
        sets.into_iter().map(|set| self.weight(set)).max().unwrap()
    }

    /// Whether some allowed centre covers exactly this set.
    pub(crate) fn can_cover(&self, set: u64) -> bool {
        let rows = self.selections(1);
        self.selections(0)
            .iter()
            .any(|column| rows.iter().any(|row| column & row == set))
    }

    pub(crate) fn weight(&self, set: u64) -> BigInt {
        self.weights
            .iter()
            .enumerate()
            .filter(|(index, _)| set >> index & 1 == 1)
            .map(|(_, weight)| weight)
            .sum()
    }

    pub(crate) fn covered_from(&self, center: &[BigInt; 2]) -> u64 {
        self.selection(0, &center[0]) & self.selection(1, &center[1])
    }

    /// The points that a centre covers as far as one axis is concerned.
    fn selection(&self, axis: usize, center: &BigInt) -> u64 {
        let covers = |position: &[BigInt; 2]| {
            let excess =
                BigInt::from((&position[axis] - center).magnitude() * 2_u8) - &self.size[axis];
            if self.boundary == Boundary::Closed {
                excess <= BigInt::ZERO
            } else {
                excess < BigInt::ZERO
            }
        };
        self.positions
            .iter()
            .enumerate()
            .map(|(index, position)| u64::from(covers(position)) << index)
            .sum()
    }

    fn selections(&self, axis: usize) -> BTreeSet<u64> {
        let half: BigInt = &self.size[axis] / 2;
        let edges = self
            .positions
            .iter()
            .flat_map(|position| [&position[axis] - &half, &position[axis] + &half]);
        let limits = self
            .within
            .iter()
            .flatten()
            .map(|corner| corner[axis].clone());
        let is_allowed = |center: &BigInt| {
            self.within
                .as_ref()
                .is_none_or(|[min, max]| min[axis] <= *center && *center <= max[axis])
        };
        let centers = edges
            .chain(limits)
            .flat_map(|edge| [&edge - 1, &edge + 1, edge]);
        centers
            .filter(is_allowed)
            .map(|center| self.selection(axis, &center))
            .collect()
    }
}
