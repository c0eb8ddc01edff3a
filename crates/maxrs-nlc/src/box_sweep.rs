//! L∞ and L1 in the plane as a sweep over squares (Du, Zhang and Xia, 2005, section 3).
//!
//! The paper turns diamonds by 45° with a factor of √2, which is not exact. This takes `x + y` and
//! `y - x`, and keeps each edge as a sum of input coordinates.

use std::array::from_fn;
use std::cmp::Ordering;

use maxrs_balls::BallList;
use maxrs_core::{Boundary, Dyadic, Found, Norm, expansion, parallel};
use maxrs_grid::Outside;
use maxrs_quadrant::ExactPosition;
use maxrs_sweep::{RankedBox, Slots, deepest};

use crate::filter::grid_filter::grid_filtered;
use crate::search::{Best, RegionSearch};

/// The best position among L1 or L∞ balls, anywhere in the plane.
pub(crate) fn search(
    search: &RegionSearch<'_, 2>,
    balls: &BallList<2>,
    boundary: Boundary,
) -> Best<2> {
    debug_assert!(balls.norm().is_polytope());
    grid_filtered(search, balls, &|circles, _, outside| {
        sweep(
            search,
            balls,
            circles,
            boundary == Boundary::Closed,
            outside,
        )
    })
}

/// An edge's place, as floats whose exact sum it is.
type ExactSum = [f64; 6];

fn sweep(
    search: &RegionSearch<'_, 2>,
    balls: &BallList<2>,
    circles: &[u32],
    is_closed: bool,
    outside: Outside<i128>,
) -> Best<2> {
    let input = search.input;
    if circles.is_empty() {
        return Found {
            total: 0,
            position: search.cell.view().middle.into(),
        };
    }
    let is_turned = balls.norm() == Norm::L1;
    let axes = parallel::map(circles.len() >= parallel::SHARE_FROM, vec![0, 1], |axis| {
        let edge = |number: u32| -> ExactSum {
            let [center, site] = balls.radius_ends(circles[number as usize / 2]);
            let x = center[0];
            let y = center[1];
            let side = if number % 2 == 1 { 1.0 } else { -1.0 };
            let [across, up] =
                [0, 1].map(|axis| [center[axis].max(site[axis]), -center[axis].min(site[axis])]);
            if is_turned {
                return [
                    y,
                    if axis == 0 { x } else { -x },
                    side * across[0],
                    side * across[1],
                    side * up[0],
                    side * up[1],
                ];
            }
            let longer = if expansion::sign([across[0], across[1], -up[0], -up[1]]).is_gt() {
                across
            } else {
                up
            };
            [
                center[axis],
                side * longer[0],
                side * longer[1],
                0.0,
                0.0,
                0.0,
            ]
        };
        RankedEdges::new(2 * circles.len() as u32, edge, is_closed)
    });
    let slots =
        |axis: usize, circle: usize| axes[axis].slots[2 * circle]..axes[axis].slots[2 * circle + 1];
    let ranked = |(at, &circle): (usize, &u32)| RankedBox {
        columns: slots(0, at),
        rows: slots(1, at),
        weight: search.circles.weights[circle as usize],
    };
    let boxes: Vec<_> = circles.iter().enumerate().map(ranked).collect();
    let unsearched = outside
        .unsearched
        .max(input.weight_at_least(boxes.iter().map(|ranked| ranked.weight).sum::<i128>(), 0.0));
    let go_on = |best: i128| {
        input
            .control
            .report(Some(input.scale.weight_at_most(best)), unsearched);
        !input.control.should_stop()
    };
    let Found { total, position } =
        deepest(&boxes, from_fn(|axis| axes[axis].peaks.len() as u32), go_on);
    let [u, v] = from_fn(|axis| {
        axes[axis].peaks[position[axis] as usize]
            .into_iter()
            .flatten()
            .map(Dyadic::from)
            .sum::<Dyadic>()
            .shifted(-1)
    });
    let position = if is_turned {
        [(&u - &v).shifted(-1), (u + v).shifted(-1)]
    } else {
        [u, v]
    };
    Found {
        total,
        position: ExactPosition::exactly(position),
    }
}

/// What an edge is sorted by. Edges tie at every site, so this spares most exact comparisons.
struct EdgeKey {
    /// The nearest float to its place, and the nearest to the rest. Rounding is monotone, so where
    /// these differ they give the true order.
    leading: (f64, f64),
    /// Whether those two are all of it, as they nearly always are.
    is_exact: bool,
    number: u32,
}

/// The edges along one axis, in rank space.
struct RankedEdges {
    /// For each edge, the number of slots before it. Even edges start a box and odd ones end it.
    slots: Vec<u32>,
    /// Each slot's two ends.
    peaks: Vec<[ExactSum; 2]>,
}

impl RankedEdges {
    fn new(count: u32, edge: impl Fn(u32) -> ExactSum, is_closed: bool) -> Self {
        let key = |number: u32| {
            let [a, b, c, d, e, f] = edge(number);
            let high = expansion::nearest([a, b, c, d, e, f]);
            let low = expansion::nearest([a, b, c, d, e, f, -high]);
            EdgeKey {
                leading: (high, low),
                is_exact: expansion::sign([a, b, c, d, e, f, -high, -low]).is_eq(),
                number,
            }
        };
        let mut keys: Vec<_> = (0..count).map(key).collect();
        keys.sort_unstable_by(|a, b| {
            let exactly = || {
                let first = edge(a.number);
                let second = edge(b.number);
                expansion::sign::<12>(from_fn(
                    |at| if at < 6 { first[at] } else { -second[at - 6] },
                ))
            };
            // Closed boxes that touch overlap, so there a start comes before an end.
            let kind = |number: u32| (number % 2 == 1) == is_closed;
            let rough = a.leading.partial_cmp(&b.leading).unwrap_or(Ordering::Equal);
            rough
                .then_with(|| {
                    if a.is_exact && b.is_exact {
                        Ordering::Equal
                    } else {
                        exactly()
                    }
                })
                .then(kind(a.number).cmp(&kind(b.number)))
        });
        let mut slots = vec![0; count as usize];
        let mut peaks = Vec::new();
        let mut counter = Slots::new(true);
        for pair in keys.windows(2) {
            let before = pair[0].number;
            let number = pair[1].number;
            slots[number as usize] = counter.pass(number % 2 == 1, ()) as u32;
            if counter.current() > peaks.len() as u64 {
                peaks.push([edge(before), edge(number)]);
            }
        }
        Self { slots, peaks }
    }
}
