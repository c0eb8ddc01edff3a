//! A quick bound for the balls that pass through one point of the plane.
//!
//! All the nearest-location circles of one site meet there, so a cell around the site is crossed by
//! all of them however small it gets. Any other position lies only in those whose inward normals at
//! the site fall in one half-plane, since a convex ball lies on one side of its tangent.

use std::array::from_fn;

use maxrs_core::DoubleDouble;

use crate::balls::list::{BallList, MAX_TANGENT_ORDER, Radii};
use crate::geometry::cell::{Cell, View};
use crate::geometry::relation::CellTest;
use crate::geometry::rounding::UNDERFLOW;
use crate::regions::region_set::{RegionSet, RegionTest};
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;

/// More than the error of the angle between two normals, in quarter turns.
///
/// A part of a normal is a power `p - 1 ≤ 63` of a number within 2u, so it is within 128u; the
/// error of the radius is common to both parts. That moves [`quarter_turns`] by at most 64u, and
/// its own roundings by 6u. Sums below 8 add 16u: `2 · 70u + 16u = 1.7e-14 < ANGLE_ROUNDING`.
const ANGLE_ROUNDING: f64 = 1e-10;

/// A point whose computed offset exceeds this many half widths is surely outside the cell.
///
/// The offset is within 2u and the limit rounds twice: `4u < 1e-9`.
const SURELY_OUTSIDE: f64 = 1.0 + 1e-9;

/// Steers: the bound is tried for a site within this many half widths of the cell's middle.
/// Farther away, the balls have fanned out and splitting separates them.
const NEAR: f64 = 4.0;

/// Steers: with fewer balls, splitting and the exact step are cheap enough.
const MIN_BALLS: usize = 6;

/// Steers: how far beside the site a position is tried, in radii. A longer step leaves balls that
/// curve away, and a shorter one comes too close to the certified slack.
const PROBE_STEP: f64 = 1e-7;

/// Steers: the half width of the box in which that position is tested, in steps. It is wide enough
/// to avoid the slow test for tiny cells.
const PROBE_HALF: f64 = 1e-3;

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
    if view.half[0].max(view.half[1]) > balls.radius(node.crossing[node.crossing.len() / 2]) {
        return;
    }
    // Boyer and Moore's majority vote. The bound is sound for any site.
    let mut site = 0;
    let mut lead = 0;
    for own in node.crossing.iter().map(|&ball| through[ball as usize]) {
        site = if lead == 0 { own } else { site };
        lead = if own == site { lead + 1 } else { lead - 1 };
    }
    let point = points[site as usize];
    let is_within = |share: f64| {
        view.offset(&point)
            .into_iter()
            .zip(view.half)
            .all(|(offset, half)| offset.abs() <= half * share + UNDERFLOW)
    };
    // A closed ball holds the point itself, and with a slack some room around it.
    if !is_within(NEAR) || balls.is_closed && (is_within(SURELY_OUTSIDE) || !is_exact) {
        return;
    }
    let mut arms = Vec::new();
    let mut rest = node.base;
    for &ball in &node.crossing {
        let center = balls.center(ball);
        let per_radius = balls.balls[ball as usize].per_radius;
        let [x, y] = from_fn(|axis| {
            let inwards = center[axis] - point[axis];
            balls
                .norm
                .slope(inwards.abs() * per_radius)
                .copysign(inwards)
        });
        if through[ball as usize] == site && !balls.is_tiny(ball) {
            arms.push((quarter_turns(x, y), weights[ball as usize]));
        } else {
            rest += weights[ball as usize];
        }
    }
    let (weight, heading) = heaviest_half_turn(&mut arms);
    node.bound = node.bound.min(rest + weight);
    // A node without stalls must only be bounded, as `RegionSet::bound` promises.
    if best.may_lose_to(node.bound) && node.stalls > 0 {
        let direction = direction(heading);
        let step = balls.radius(node.crossing[0]) * PROBE_STEP;
        let middle = node.cell.clamp(from_fn(|axis| {
            DoubleDouble::from(point[axis]).plus(direction[axis] * step)
        }));
        let mut total = node.base;
        let half = [step * PROBE_HALF; D];
        RegionTest(set, View { middle, half }).for_each_touching(
            &node.crossing,
            |ball, relation| {
                total += if relation.holds_probe {
                    weights[ball as usize]
                } else {
                    0
                };
            },
        );
        best.offer(total, || middle.into());
    }
}

/// The most weight of arms within half a turn, or more, and the direction midway among those.
/// An arm is a direction in quarter turns, and a weight.
fn heaviest_half_turn(arms: &mut [(f64, i128)]) -> (i128, f64) {
    arms.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    // The sweep goes on into a second turn.
    let arm = |at: usize| {
        if at < arms.len() {
            arms[at]
        } else {
            (arms[at - arms.len()].0 + 4.0, arms[at - arms.len()].1)
        }
    };
    let mut end = 0;
    let mut inside = 0;
    let mut heaviest = (0, 0.0);
    for (first, &(start, weight)) in arms.iter().enumerate() {
        while end < first + arms.len() && arm(end).0 <= start + 2.0 + ANGLE_ROUNDING {
            inside += arm(end).1;
            end += 1;
        }
        if inside > heaviest.0 {
            heaviest = (inside, start.midpoint(arm(end - 1).0));
        }
        inside -= weight;
    }
    heaviest
}

/// Grows with the angle of a vector that is not zero, by exactly one for each quarter turn.
fn quarter_turns(x: f64, y: f64) -> f64 {
    let share = x / (x.abs() + y.abs());
    if y < 0.0 { 3.0 + share } else { 1.0 - share }
}

/// A vector with these [`quarter_turns`].
fn direction(quarter_turns: f64) -> [f64; 2] {
    let x = (quarter_turns % 4.0 - 2.0).abs() - 1.0;
    [x, (1.0 - x.abs()).copysign(2.0 - quarter_turns % 4.0)]
}
