//! MaxOverlap (Wong and others, 2011): vantage points, in order of overlap weight, with influence
//! pruning.
//!
//! Departures from the paper:
//!
//! - The overlap table is not stored. Only each circle's overlap weight is, and its list is looked
//!   up again in the R*-tree when its turn comes, so memory is linear.
//! - The point queries for all vantage points on one circle are one angular sweep.
//! - That sweep runs in floats on slightly enlarged circles, so it only bounds. The quadrant search
//!   counts exactly in a small box around each vantage point that may win. The paper counts at the
//!   point itself with closed circles, which can answer with an existing site.
//! - A circle that meets no other, is repeated or has no size needs no vantage point to be found,
//!   and there is no first answer from the best pair, which would miss one heavy client.
//! - In 3-D the vantage points are not listed. The search takes the ball's whole box in their
//!   place.

use std::array::from_fn;
use std::cmp::Reverse;
use std::f64::consts::{PI, TAU};

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{Bounds, DoubleDouble, Found};
use maxrs_grid::Outside;
use maxrs_quadrant::{BallList, Cell};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::search::{Best, RegionSearch};

/// By what share of the radii circles are enlarged. It exceeds rounding and the certified slack.
const MARGIN: f64 = 1e-7;
/// How many circles are looked up between two checks of the caller's limits.
const BATCH: usize = 256;

/// So many circles tell how many overlaps there are, and each costs this many steps of the
/// forecast.
const SAMPLE: usize = 32;
const OVERLAP_STEPS: f64 = 20.0;

pub(crate) fn search<const D: usize>(search: &RegionSearch<'_, D>, balls: &BallList<D>) -> Best<D> {
    let input = search.input;
    let weights = &search.circles.weights;
    let box_of = |ball: u32| {
        Cell::around(
            &Bounds {
                min: balls.center(ball),
                max: balls.center(ball),
            },
            balls.radius(ball),
        )
    };
    let envelope = |ball: u32| {
        let Bounds { min, max } = Bounds::around([box_of(ball).min, box_of(ball).max]);
        AABB::from_corners(min, max)
    };
    let entries: Vec<_> = (0..weights.len() as u32)
        .filter(|&ball| weights[ball as usize] > 0)
        .collect();
    let tree = RTree::bulk_load(
        entries
            .iter()
            .map(|&ball| GeomWithData::new(Rectangle::from_aabb(envelope(ball)), ball))
            .collect(),
    );
    let overlapping = |ball: u32| {
        tree.locate_in_envelope_intersecting(envelope(ball))
            .map(|other| other.data)
            .filter(move |&other| !search.circles.regions.are_disjoint(ball, other))
    };
    let weight_of = |balls: &mut dyn Iterator<Item = u32>| {
        balls.map(|ball| weights[ball as usize]).sum::<i128>()
    };
    let everything = weight_of(&mut entries.iter().copied());
    input
        .control
        .report(None, input.weight_at_least(everything, 0.0));
    let sample = entries
        .iter()
        .step_by(entries.len().div_ceil(SAMPLE).max(1));
    let overlaps =
        sample.map(|&ball| overlapping(ball).count()).sum::<usize>() as f64 / SAMPLE as f64;
    input.foresee(
        overlaps * entries.len() as f64 * OVERLAP_STEPS,
        "MaxOverlap visits all pairs of circles that overlap",
    );
    let weigh = |batch: &[u32]| {
        let is_late = batch.len() == BATCH && input.control.should_stop();
        batch
            .iter()
            .map(|&ball| {
                (
                    Reverse(if is_late {
                        everything
                    } else {
                        weight_of(&mut overlapping(ball))
                    }),
                    ball,
                )
            })
            .collect::<Vec<_>>()
    };
    let mut order = parallel::map(
        entries.len() >= SHARE_FROM,
        entries.chunks(BATCH).collect(),
        weigh,
    )
    .concat();
    order.sort_unstable();

    let mut best = Found {
        total: 0,
        position: search.cell.view().middle.into(),
    };
    let mut is_done = vec![false; weights.len()];
    for (Reverse(overlap_weight), ball) in order {
        let may_win = |bound: i128, best: &Best<D>| {
            bound - best.total > input.control.allowance(best.total as f64) as i128
        };
        let unsearched = input.weight_at_least(overlap_weight, 0.0);
        input
            .control
            .report(Some(input.scale.weight_at_most(best.total)), unsearched);
        if !may_win(overlap_weight, &best)
            || input.control.check().is_err()
            || best.total > 0 && input.control.should_stop()
        {
            break;
        }
        let mut list: Vec<_> = overlapping(ball)
            .filter(|&other| !is_done[other as usize])
            .collect();
        list.sort_unstable();
        let improve = |best: Best<D>, cell: Cell<D>| {
            let outside = Outside {
                best: Some(best.total),
                unsearched,
                ..Outside::NOTHING
            };
            best.or_better(search.search_among(&list, cell, outside))
        };
        if D > 2 {
            // Every set with this ball has now been seen.
            (best, is_done[ball as usize]) = (improve(best, box_of(ball)), true);
            continue;
        }
        let rim = Rim { balls, ball };
        let stretches = rim.stretches(&list, weights);
        let deepest = stretches
            .iter()
            .max_by_key(|stretch| stretch.depth)
            .filter(|stretch| may_win(stretch.depth, &best));
        best = deepest.into_iter().fold(best, |best, stretch| {
            improve(best, rim.around(stretch.angles))
        });
        let to_beat = best.clone();
        for run in stretches.split(|stretch| !may_win(stretch.depth, &to_beat)) {
            if let (Some(first), Some(last)) = (run.first(), run.last()) {
                best = improve(best, rim.around([first.angles[0], last.angles[1]]));
            }
        }
    }
    best
}

/// The boundary of one ball in the plane, by the angle from its centre.
struct Rim<'a, const D: usize> {
    balls: &'a BallList<D>,
    ball: u32,
}

/// A piece of a rim between two vantage points.
struct RimArc {
    angles: [f64; 2],
    depth: i128,
}

impl<const D: usize> Rim<'_, D> {
    /// The offset from the centre to the rim.
    fn at(&self, angle: f64) -> [f64; D] {
        let direction: [f64; D] = from_fn(|axis| if axis == 0 { angle.cos() } else { angle.sin() });
        let scale = self.balls.radius(self.ball) / self.balls.norm().length(direction);
        direction.map(|part| part * scale)
    }

    /// A box around the rim between two angles.
    fn around(&self, [from, to]: [f64; 2]) -> Cell<D> {
        // In any Lp norm, a point of the rim moves by less than two radii per radian on each axis.
        let middle = self.at(from.midpoint(to));
        let center = self.balls.center(self.ball);
        let half = self.balls.radius(self.ball) * (to - from + MARGIN);
        let corner = |side: f64| {
            from_fn(|axis| DoubleDouble::from(center[axis]).plus(middle[axis] + side * half))
        };
        Cell {
            min: corner(-1.0),
            max: corner(1.0),
        }
    }

    /// The rim from 0 to a full turn, with a bound on the depth of each piece.
    fn stretches(&self, others: &[u32], weights: &[i128]) -> Vec<RimArc> {
        let mut events = vec![(TAU, 0)];
        let mut depth = 0;
        for &other in others {
            let [first, last] = self.inside(other);
            let weight = weights[other as usize];
            let start = first.rem_euclid(TAU);
            let end = start + (last - first);
            depth += if end >= TAU { weight } else { 0 };
            if last - first < TAU {
                events.extend([
                    (start, weight),
                    (if end >= TAU { end - TAU } else { end }, -weight),
                ]);
            }
        }
        sweep_rim(events, depth)
    }

    /// Angles between which lies all of the rim that is in the other ball: its two vantage points.
    fn inside(&self, other: u32) -> [f64; 2] {
        let norm = self.balls.norm();
        let own = self.balls.radius(self.ball);
        let offset: [f64; D] =
            from_fn(|axis| self.balls.center(other)[axis] - self.balls.center(self.ball)[axis]);
        let apart = norm.length(offset);
        let toward = offset[1].atan2(offset[0]);
        let reach = self.balls.radius(other) * (1.0 + MARGIN) + own * MARGIN;
        if apart + own <= reach {
            return [0.0, TAU];
        } else if norm.order() == 2.0 {
            let cosine = ((apart - reach) / own * ((apart + reach) / apart) + own / apart) / 2.0;
            let half = (cosine - 1e-12).clamp(-1.0, 1.0).acos();
            return if half < PI {
                [toward - half, toward + half]
            } else {
                [0.0, TAU]
            };
        }
        // Two balls of one norm cross at most twice, on either side of the line between their
        // centres.
        let is_inside = |angle: f64| {
            let point = self.at(angle);
            norm.length::<D>(from_fn(|axis| point[axis] - offset[axis])) <= reach
        };
        [-PI, PI].map(|turn| {
            let halve = |[inside, outside]: [f64; 2], _| {
                let middle = inside.midpoint(outside);
                if is_inside(middle) {
                    [middle, outside]
                } else {
                    [inside, middle]
                }
            };
            (0..16).fold([toward, toward + turn], halve)[1]
        })
    }
}

/// The arcs between events, each an angle and a change of the depth, from this depth at angle 0.
fn sweep_rim(mut events: Vec<(f64, i128)>, mut depth: i128) -> Vec<RimArc> {
    events.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)));
    let mut from = 0.0;
    let stretch = |(to, change): (f64, i128)| {
        let stretch = RimArc {
            angles: [std::mem::replace(&mut from, to), to],
            depth,
        };
        depth += change;
        stretch
    };
    events.into_iter().map(stretch).collect()
}
