//! Every tightened bound against the positions below it. A whole search hides a bound that is too
//! low whenever a probe finds the optimum first.

use maxrs_core::{Boundary, Bounds, Control, Input, Points};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::geometry::cell::Cell;
use crate::search::best_first::child;
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;
use crate::search::score::Open;
use crate::search::search_space::SearchSpace;
use crate::search::sum::WeightSum;

fn parts<S: SearchSpace<2>>(space: &S, node: &Node<S::Cell>) -> Vec<S::Cell> {
    let mut parts = Vec::new();
    space.split(node, &mut parts);
    parts
}

fn part_of<'a, S: SearchSpace<2>>(
    space: &'a S,
    node: &Node<S::Cell>,
    part: S::Cell,
    best: &mut Incumbent<'a, 2>,
) -> Option<Node<S::Cell>> {
    let sum = WeightSum {
        input: best.input,
        space,
        base: 0,
        unsearched: f64::MIN,
    };
    let node = node.with_cell(node.cell.clone());
    child(&sum, &Open { node, memo: () }, (part, i128::MAX), best).map(|open| open.node)
}

/// The best of many probes in a node, found without any tightening.
fn probed<S: SearchSpace<2>>(input: &Input<'_>, space: &S, node: &Node<S::Cell>) -> i128 {
    let mut best = Incumbent::new(input, 0.0);
    let mut beam = vec![node.with_cell(node.cell.clone())];
    for _ in 0..7 {
        let below = beam
            .iter()
            .flat_map(|node| parts(space, node).into_iter().map(move |part| (node, part)));
        let mut below: Vec<_> = below
            .filter_map(|(node, part)| part_of(space, node, part, &mut best))
            .collect();
        below.sort_by_key(|node| std::cmp::Reverse(node.bound));
        below.truncate(10);
        beam = below;
    }
    best.to_beat()
}

/// Walks down from the root, mostly to the part with the highest bound.
fn check_walk<S: SearchSpace<2>>(space: &S, rng: &mut Pcg64) {
    let source = Points(&[[0, 0]]);
    let control = Control::default();
    let input = &Input::new(&source, &control).unwrap();
    let weights = space.weights();
    let root = Cell::from(Bounds {
        min: [-9.3, -9.1],
        max: [9.6, 9.2],
    });
    let mut node = Node::whole(root.into(), 0, (0..weights.len() as u32).collect());
    for _ in 0..14 {
        let below = parts(space, &node)
            .into_iter()
            .filter_map(|part| part_of(space, &node, part, &mut Incumbent::new(input, 0.0)));
        let Some(next) = below.max_by_key(|node| node.bound + rng.random_range(0..6)) else {
            return;
        };
        let mut tight = next.with_cell(next.cell.clone());
        let mut best = Incumbent::new(input, 0.0);
        tight.stalls += rng.random_range(0..8);
        space.tighten(&mut tight, &mut best);
        assert!(probed(input, space, &next) <= tight.bound.max(best.to_beat()));
        if let Some(found) = best.found {
            assert!(
                found.total
                    <= space
                        .holding(&found.position)
                        .iter()
                        .map(|&shape| weights[shape as usize])
                        .sum()
            );
        }
        node = next;
    }
}

/// Weighted points near the edge of a shape of this radius: all around, or in two opposed groups.
fn rim(rng: &mut Pcg64, radius: f64) -> (Vec<[f64; 2]>, Vec<i128>) {
    let count = rng.random_range(5..70);
    let turn = rng.random_range(0.0..6.3);
    let spread = [0.2, 3.2][rng.random_range(0..2)];
    let blur = [0.003, 0.05, 0.4][rng.random_range(0..3)];
    let point = |_| {
        let (sine, cosine) = f64::sin_cos(turn + rng.random_range(0.0..spread));
        let length =
            radius * (1.0 + rng.random_range(-blur..blur)) * if rng.random() { 1.0 } else { -1.0 };
        ([length * cosine, length * sine], rng.random_range(1..5))
    };
    (0..count).map(point).unzip()
}

/// Runs a check on many seeds, under both boundary rules.
pub fn for_each_seed(check: impl Fn(&mut Pcg64, Boundary)) {
    (0..300).for_each(|seed| {
        check(
            &mut Pcg64::seed_from_u64(seed),
            [Boundary::Open, Boundary::Closed][seed as usize % 2],
        )
    });
}

/// Walks among the regions that `space` gives for points near the edge of a shape of radius 5.
pub fn check_rims<S: SearchSpace<2>>(space: impl Fn(Boundary, Vec<[f64; 2]>, Vec<i128>) -> S) {
    for_each_seed(|rng, boundary| {
        let (positions, weights) = rim(rng, 5.0);
        check_walk(&space(boundary, positions, weights), rng);
    });
}
