//! Tests what a [`RegionSet`] claims about a cell against the positions in it.
//!
//! A search seldom shows that a bound is slightly too tight, since other cells find the same
//! weight. So this takes positions just on either side of an edge, and cells that barely hold them.

use std::array::from_fn;

use maxrs_core::Bounds;
use rand::RngExt;
use rand_pcg::Pcg64;

use crate::geometry::cell::Cell;
use crate::geometry::position::ExactPosition;
use crate::geometry::relation::EdgePair;
use crate::regions::region_set::RegionSet;

/// How close two positions come to an edge, as a share of the size. It is far above the slack.
const CLOSENESS: f64 = 1e-7;

fn holds<const D: usize>(set: &impl RegionSet<D>, position: [f64; D]) -> bool {
    let mut held = vec![0];
    set.retain_holding(&ExactPosition::from(position.map(Into::into)), &mut held);
    !held.is_empty()
}

/// A position in the first region and one outside, on either side of its edge.
fn across_edge<const D: usize>(
    set: &impl RegionSet<D>,
    ends: [[f64; D]; 2],
) -> Option<[[f64; D]; 2]> {
    let [from, to] = if holds(set, ends[0]) {
        ends
    } else {
        [ends[1], ends[0]]
    };
    let at = |share: f64| from_fn(|axis| from[axis] + share * (to[axis] - from[axis]));
    let mut range = [0.0, 1.0_f64];
    while range[1] - range[0] > CLOSENESS {
        let middle = range[0].midpoint(range[1]);
        range[usize::from(!holds(set, at(middle)))] = middle;
    }
    let sides = [at(range[0] - CLOSENESS), at(range[1] + CLOSENESS)];
    (holds(set, sides[0]) && !holds(set, sides[1])).then_some(sides)
}

/// A cell of any size up to the frame's, which often has the position at a corner.
fn cell_around<const D: usize>(rng: &mut Pcg64, position: [f64; D], frame: &Bounds<D>) -> Cell<D> {
    let share = 10_f64.powf(rng.random_range(-3.5..0.0));
    let mut bounds = Bounds {
        min: position,
        max: position,
    };
    for axis in 0..D {
        let side =
            (frame.max[axis] - frame.min[axis]) * share * rng.random_range(0.0..1.0_f64).powi(2);
        let below = rng.random_range(-1.0..2.0_f64).clamp(0.0, 1.0);
        bounds.min[axis] -= side * below;
        bounds.max[axis] += side * (1.0 - below);
    }
    bounds.into()
}

/// Checks the first region along the part of its edge that lies in a frame. Returns how many
/// positions it tried.
pub fn check_first_region<const D: usize>(
    rng: &mut Pcg64,
    set: &impl RegionSet<D>,
    frame: &Bounds<D>,
) -> usize {
    let mut tried = 0;
    for _ in 0..12 {
        let ends =
            [0; 2].map(|_| from_fn(|axis| rng.random_range(frame.min[axis]..frame.max[axis])));
        let Some([inside, outside]) = across_edge(set, ends) else {
            continue;
        };
        tried += 1;
        for _ in 0..30 {
            let cell = cell_around(rng, outside, frame);
            assert_eq!(
                set.relate(&cell.view(), &[0]).covering,
                0,
                "{outside:?} in {cell:?}"
            );
            assert_ne!(
                set.edge_pair(&cell, 0, 0),
                EdgePair::Complements,
                "{outside:?} in {cell:?}"
            );

            let view = cell_around(rng, inside, frame).view();
            assert_eq!(
                set.relate(&view, &[0]).touching,
                1,
                "{inside:?} in {view:?}"
            );
            let mut tangent = [(0.0, [0.0; D])];
            if set.tangents(&view, 0, &[0], &mut tangent) {
                let [(at_middle, slopes)] = tangent;
                let offset = view.offset(&inside);
                let rises = (0..D)
                    .filter(|&axis| view.half[axis] > 0.0)
                    .map(|axis| slopes[axis] * offset[axis] / view.half[axis]);
                assert!(
                    at_middle + rises.sum::<f64>() <= 0.0,
                    "{inside:?} in {view:?}"
                );
            }
        }
    }
    tried
}
