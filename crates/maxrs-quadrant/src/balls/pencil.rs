//! A quick bound for the balls that pass through one point of the plane.
//!
//! All the nearest-location circles of one site meet there, so a cell around the site is crossed by
//! all of them however small it gets. Any other position lies only in those whose inward normals at
//! the site fall in one half-plane.

use std::array::from_fn;

use maxrs_core::DoubleDouble;

use crate::balls::list::{BallList, MAX_TANGENT_ORDER, Radii};
use crate::geometry::cell::{Cell, View};
use crate::geometry::relation::CellTest;
use crate::regions::region_set::{RegionSet, RegionTest};
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;

/// More than the error of a direction, in quarter turns.
const DOUBT: f64 = 1e-10;
/// With fewer balls, splitting and the exact step are cheap enough.
const MIN_BALLS: usize = 6;

/// Lowers the node's bound if most of its crossing balls pass through one point near its cell,
/// and tries a position just beside that point in the heaviest direction.
pub(super) fn bound_by_half_plane<const D: usize>(
    set: &dyn RegionSet<D>,
    balls: &BallList<D>,
    is_exact: bool,
    weights: &[i128],
    node: &mut Node<Cell<D>>,
    best: &mut Incumbent<'_, D>,
) {
    let Radii::Through(points, through) = &balls.radii else {
        return;
    };
    if D != 2 || node.crossing.len() < MIN_BALLS || balls.norm.order() > MAX_TANGENT_ORDER {
        return;
    }
    let view = node.cell.view();
    let mut site = 0;
    let mut lead = 0;
    if view.half[0].max(view.half[1]) > balls.radius(node.crossing[node.crossing.len() / 2]) {
        return;
    }
    for own in node.crossing.iter().map(|&ball| through[ball as usize]) {
        site = if lead == 0 { own } else { site };
        lead = if own == site { lead + 1 } else { lead - 1 };
    }
    let point = points[site as usize];
    let is_within = |share: f64| {
        view.offset(&point)
            .into_iter()
            .zip(view.half)
            .all(|(offset, half)| offset.abs() <= half * share + 1e-300)
    };
    // A closed ball holds the point itself, and with a slack some room around it.
    if !is_within(4.0) || balls.is_closed && (is_within(1.0 + 1e-9) || !is_exact) {
        return;
    }
    let mut arms = Vec::new();
    let mut rest = node.base;
    for &ball in &node.crossing {
        let center = balls.center(ball);
        let per_radius = balls.balls[ball as usize].per_radius;
        let [x, y] = from_fn(|axis| {
            balls
                .norm
                .slope((center[axis] - point[axis]).abs() * per_radius)
                .copysign(center[axis] - point[axis])
        });
        if through[ball as usize] == site && per_radius < 1e280 {
            arms.push((quarter_turns(x, y), weights[ball as usize]));
        } else {
            rest += weights[ball as usize];
        }
    }
    sort_by_direction(&mut arms);
    let arm = |at: usize| {
        if at < arms.len() {
            arms[at]
        } else {
            (arms[at - arms.len()].0 + 4.0, arms[at - arms.len()].1)
        }
    };
    let mut end = 0;
    let mut window = 0;
    let mut heaviest = (0, 0.0);
    for (first, &(start, weight)) in arms.iter().enumerate() {
        while end < first + arms.len() && arm(end).0 <= start + 2.0 + DOUBT {
            (window, end) = (window + arm(end).1, end + 1);
        }
        if window > heaviest.0 {
            heaviest = (window, start.midpoint(arm(end - 1).0));
        }
        window -= weight;
    }
    node.bound = node.bound.min(rest + heaviest.0);
    // A node without stalls must only be bounded, which the search for other regions relies on.
    if best.may_lose_to(node.bound) && node.stalls > 0 {
        let direction = direction(heaviest.1);
        let step = balls.radius(node.crossing[0]) * 1e-7;
        let middle = node.cell.clamp(from_fn(|axis| {
            DoubleDouble::from(point[axis]).plus(direction[axis] * step)
        }));
        let mut total = node.base;
        RegionTest(
            set,
            View {
                middle,
                half: [step * 1e-3; D],
            },
        )
        .for_each_touching(&node.crossing, |ball, relation| {
            total += if relation.holds_probe {
                weights[ball as usize]
            } else {
                0
            };
        });
        best.offer(total, || middle.into());
    }
}

/// Not generic, so that the sort is compiled once.
fn sort_by_direction(arms: &mut [(f64, i128)]) {
    arms.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
}

/// Grows with the angle of a vector that is not zero, by exactly one for each quarter turn.
fn quarter_turns(x: f64, y: f64) -> f64 {
    let share = x / (x.abs() + y.abs());
    if y < 0.0 { 3.0 + share } else { 1.0 - share }
}

fn direction(quarter_turns: f64) -> [f64; 2] {
    let x = (quarter_turns % 4.0 - 2.0).abs() - 1.0;
    [x, (1.0 - x.abs()).copysign(2.0 - quarter_turns % 4.0)]
}
