//! Every tightened bound against the positions below it. A whole search hides a bound that is too
//! low whenever a probe finds the optimum first.

use maxrs_core::{Boundary, Bounds, Control, Input, Points, DoubleDouble};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::{Incumbent, child};
use crate::balls::{Balls, Cube, Diamond, Disc, Norm, BallWindow, Smooth};
use crate::{Cap, Cell, RegionSet, GlobeRectangle, Node, WeightedRegions, SearchSpace, Window, TurningRectangle};

fn parts<S: SearchSpace<2>>(space: &S, node: &Node<S::Cell>) -> Vec<S::Cell> {
    let mut parts = Vec::new();
    space.split(node, &mut parts);
    parts
}

/// The best of many probes in a node, found without any tightening.
fn probed<S: SearchSpace<2>>(input: &Input<'_>, space: &S, node: &Node<S::Cell>) -> i128 {
    let (mut best, mut beam) = (Incumbent::new(input, 0.0), vec![node.with_cell(node.cell.clone())]);
    for _ in 0..7 {
        let below = beam.iter().flat_map(|node| parts(space, node).into_iter().map(move |part| (node, part)));
        let mut below: Vec<_> = below.filter_map(|(node, part)| child(space, node, part, &mut best)).collect();
        below.sort_by(|a, b| b.cmp(a));
        below.truncate(10);
        beam = below;
    }
    best.to_beat()
}

/// Walks down from the root, mostly to the part with the highest bound.
fn holds_on_a_walk<S: SearchSpace<2>>(space: &S, rng: &mut Pcg64) {
    let (source, control) = (Points(&[[0, 0]]), Control::default());
    let (input, weights) = (&Input::new(&source, &control).unwrap(), space.weights());
    let root = Cell::from(Bounds { min: [-9.3, -9.1], max: [9.6, 9.2] });
    let mut node = Node::whole(root.into(), 0, (0..weights.len() as u32).collect());
    for _ in 0..14 {
        let below = parts(space, &node)
            .into_iter()
            .filter_map(|part| child(space, &node, part, &mut Incumbent::new(input, 0.0)));
        let Some(next) = below.max_by_key(|node| node.bound + rng.random_range(0..6)) else { return };
        let (mut tight, mut best) = (next.with_cell(next.cell.clone()), Incumbent::new(input, 0.0));
        tight.stalls += rng.random_range(0..8);
        space.tighten(&mut tight, &mut best);
        assert!(probed(input, space, &next) <= tight.bound.max(best.to_beat()));
        if let Some(found) = best.found {
            assert!(found.total <= space.holding(&found.position).iter().map(|&shape| weights[shape as usize]).sum());
        }
        node = next;
    }
}

/// Weighted points near the edge of a shape of this radius: all around it, or in two opposed groups.
fn rim(rng: &mut Pcg64, radius: f64) -> (Vec<[f64; 2]>, Vec<i128>) {
    let (count, turn) = (rng.random_range(5..70), rng.random_range(0.0..6.3));
    let (spread, blur) = ([0.2, 3.2][rng.random_range(0..2)], [0.003, 0.05, 0.4][rng.random_range(0..3)]);
    let point = |_| {
        let (sine, cosine) = f64::sin_cos(turn + rng.random_range(0.0..spread));
        let length = radius * (1.0 + rng.random_range(-blur..blur)) * if rng.random() { 1.0 } else { -1.0 };
        ([length * cosine, length * sine], rng.random_range(1..5))
    };
    (0..count).map(point).unzip()
}

fn for_each_seed(check: impl Fn(&mut Pcg64, Boundary)) {
    (0..300)
        .for_each(|seed| check(&mut Pcg64::seed_from_u64(seed), [Boundary::Open, Boundary::Closed][seed as usize % 2]));
}

fn holds_for<S: Window<2>>(window: impl Fn(Boundary) -> S) {
    for_each_seed(|rng, boundary| {
        let (positions, weights) = rim(rng, 5.0);
        holds_on_a_walk(&window(boundary).space(positions, weights), rng);
    });
}

fn holds_in(norm: impl Norm<2>) {
    holds_for(|boundary| BallWindow::new(norm, 4.5, boundary));
    for_each_seed(|rng, boundary| {
        let (positions, weights) = rim(rng, 5.0);
        let balls = positions.iter().map(|&center| (center, 0));
        let regions = Balls::through_points(norm, [[0.1, -0.2]].into(), balls, weights.len(), boundary);
        holds_on_a_walk(&WeightedRegions { regions, weights }, rng);
    });
}

#[test]
fn discs() {
    holds_in(Disc);
}

#[test]
fn polytopes() {
    holds_in(Diamond::default());
    holds_in(Cube::default());
}

#[test]
fn smooth_balls() {
    holds_in(Smooth(3.0));
}

#[test]
fn rotating_rectangles() {
    holds_for(|boundary| TurningRectangle::new([8.0, 6.0], boundary));
    holds_for(|boundary| TurningRectangle::new([9.9, 1.0], boundary));
}

#[test]
fn shapes_on_the_globe() {
    let extent = Bounds { min: [-8.0; 2], max: [8.0; 2] };
    holds_for(|boundary| Cap::new(5.0, boundary, extent));
    holds_for(|boundary| GlobeRectangle::new([9.0, 7.0], boundary, extent));
}

/// Cells far smaller than the spacing of floats, on the edge of one ball.
fn tiny_cells_meet_as_their_corners_do(norm: impl Norm<2>) {
    for_each_seed(|rng, boundary| {
        let [center, site] = [0; 2].map(|_| [0; 2].map(|_| rng.random_range(-1.0..1.0_f64).powi(5)));
        let ball = Balls::through_points(norm, [site].into(), [(center, 0)].into_iter(), 1, boundary);
        let size = 0.5_f64.powi(rng.random_range(45..90));
        let min = site.map(|at| DoubleDouble::from(at).plus(size * rng.random_range(-3.0..2.0)));
        let cell = Cell { min, max: min.map(|end| end.plus(size)) };
        let (view, ends) = (cell.view(), [cell.min, cell.max]);
        let (relation, holds) = (ball.relation(view)(0), |position: [DoubleDouble; 2]| ball.holds(&position.into())(0));
        let held = [0, 1, 2, 3].map(|corner| holds([ends[corner % 2][0], ends[corner / 2][1]]));
        assert!(relation.touches || !held.contains(&true));
        assert!(!relation.covers || !held.contains(&false));
        assert!(!relation.holds_probe || holds(view.middle));
    });
}

#[test]
fn exact_norms_in_tiny_cells() {
    tiny_cells_meet_as_their_corners_do(Disc);
    tiny_cells_meet_as_their_corners_do(Diamond::default());
    tiny_cells_meet_as_their_corners_do(Cube::default());
}
