//! Every tightened bound against the positions below it. A whole search hides a bound that is too
//! low whenever a probe finds the optimum first.

use maxrs_core::{Boundary, Bounds, Control, DoubleDouble, Input, Metric, Norm, Points};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::child;
use crate::balls::list::BallList;
use crate::balls::window::BallWindow;
use crate::engine::PLANE;
use crate::geometry::cell::Cell;
use crate::globe::cap::Cap;
use crate::globe::caps::Caps;
use crate::globe::rectangle::GlobeRectangle;
use crate::regions::weighted::WeightedRegions;
use crate::rotation::window::RotatingRectangle;
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;
use crate::search::search_space::SearchSpace;
use crate::window::Window;

fn parts<S: SearchSpace<2>>(space: &S, node: &Node<S::Cell>) -> Vec<S::Cell> {
    let mut parts = Vec::new();
    space.split(node, &mut parts);
    parts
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
            .filter_map(|(node, part)| child(space, node, (part, i128::MAX), &mut best))
            .collect();
        below.sort_by(|a, b| b.cmp(a));
        below.truncate(10);
        beam = below;
    }
    best.to_beat()
}

/// Walks down from the root, mostly to the part with the highest bound.
fn holds_on_a_walk<S: SearchSpace<2>>(space: &S, rng: &mut Pcg64) {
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
        let below = parts(space, &node).into_iter().filter_map(|part| {
            child(
                space,
                &node,
                (part, i128::MAX),
                &mut Incumbent::new(input, 0.0),
            )
        });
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

fn for_each_seed(check: impl Fn(&mut Pcg64, Boundary)) {
    (0..300).for_each(|seed| {
        check(
            &mut Pcg64::seed_from_u64(seed),
            [Boundary::Open, Boundary::Closed][seed as usize % 2],
        )
    });
}

fn holds_for<S: Window<2>>(window: impl Fn(Boundary) -> S) {
    for_each_seed(|rng, boundary| {
        let (positions, weights) = rim(rng, 5.0);
        holds_on_a_walk(&window(boundary).space(positions, weights), rng);
    });
}

fn holds_in(norm: Norm) {
    holds_for(|boundary| BallWindow::new(PLANE, norm, 4.5, boundary));
    for_each_seed(|rng, boundary| {
        let (positions, weights) = rim(rng, 5.0);
        let balls = positions.iter().map(|&center| (center, 0));
        let regions = PLANE.balls(BallList::through_points(
            norm,
            [[0.1, -0.2]].into(),
            balls,
            weights.len(),
            boundary,
        ));
        holds_on_a_walk(&WeightedRegions { regions, weights }, rng);
    });
}

#[test]
fn discs() {
    holds_in(Norm::L2);
}

#[test]
fn polytopes() {
    holds_in(Norm::L1);
    holds_in(Norm::L_INF);
}

#[test]
fn smooth_balls() {
    holds_in(Metric::Lp(3.0).into());
}

#[test]
fn rotating_rectangles() {
    holds_for(|boundary| RotatingRectangle::new([8.0, 6.0], boundary));
    holds_for(|boundary| RotatingRectangle::new([9.9, 1.0], boundary));
}

#[test]
fn shapes_on_the_globe() {
    holds_for(|boundary| Cap::new(5.0, boundary));
    for_each_seed(|rng, boundary| {
        let site = [0.1, -0.2];
        let (positions, weights) = rim(rng, 5.0);
        let mut caps = positions
            .iter()
            .map(|&center| (center, Caps::distance(center, site), 0));
        let regions = Caps::through_sites([site].into(), &mut caps, boundary);
        holds_on_a_walk(&WeightedRegions { regions, weights }, rng);
    });
    holds_for(|boundary| GlobeRectangle::new([9.0, 7.0], boundary));
}

/// Cells far smaller than the spacing of floats, on the edge of one ball.
fn tiny_cells_meet_as_their_corners_do(norm: Norm) {
    for_each_seed(|rng, boundary| {
        let [center, site] =
            [0; 2].map(|_| [0; 2].map(|_| rng.random_range(-1.0..1.0_f64).powi(5)));
        let ball = PLANE.balls(BallList::through_points(
            norm,
            [site].into(),
            [(center, 0)].into_iter(),
            1,
            boundary,
        ));
        let size = 0.5_f64.powi(rng.random_range(45..90));
        let min = site.map(|at| DoubleDouble::from(at).plus(size * rng.random_range(-3.0..2.0)));
        let cell = Cell {
            min,
            max: min.map(|end| end.plus(size)),
        };
        let view = cell.view();
        let ends = [cell.min, cell.max];
        let relation = ball.relate(&view, &[0]);
        let holds = |position: [DoubleDouble; 2]| {
            let mut held = vec![0];
            ball.retain_holding(&position.into(), &mut held);
            !held.is_empty()
        };
        let held = [0, 1, 2, 3].map(|corner| holds([ends[corner % 2][0], ends[corner / 2][1]]));
        assert!(relation.touching == 1 || !held.contains(&true));
        assert!(relation.covering == 0 || !held.contains(&false));
        assert!(relation.probed == 0 || holds(view.middle));
    });
}

#[test]
fn exact_norms_in_tiny_cells() {
    tiny_cells_meet_as_their_corners_do(Norm::L2);
    tiny_cells_meet_as_their_corners_do(Norm::L1);
    tiny_cells_meet_as_their_corners_do(Norm::L_INF);
}
