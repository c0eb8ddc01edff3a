//! MaxOverlap (Wong and others, 2011): vantage points by overlap weight, with influence pruning.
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
//! - In 3-D the vantage points are not listed. The search takes the ball's whole box instead.

use std::cmp::Reverse;

use maxrs_balls::BallList;
use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{Bounds, Found, sort};
use maxrs_grid::Outside;
use maxrs_quadrant::Cell;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::rim::Rim;
use crate::search::{Best, RegionSearch};

/// How many circles are looked up between two checks of the caller's limits. Fewer would stop
/// sooner, and read the clock more often.
const BATCH: usize = 256;

/// This many circles forecast the number of overlaps. More would do better, and delay a refusal.
const SAMPLE: usize = 32;

/// What one overlap costs, in the steps of that forecast.
const OVERLAP_STEPS: f64 = 20.0;

/// The deepest position. A position in a circle lies only in circles that overlap it, so the weight
/// of those, its overlap weight, is a bound.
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
    let counts = sample.map(|&ball| overlapping(ball).count() as u64);
    let overlaps = counts.sum::<u64>() as f64 / SAMPLE as f64;
    input.foresee(
        overlaps * entries.len() as f64 * OVERLAP_STEPS,
        "MaxOverlap visits all pairs of circles that overlap",
    );
    let weigh = |batch: &[u32]| {
        let is_late = batch.len() == BATCH && input.control.should_stop();
        // After a stop, all the weight is a bound that needs no look-up.
        let bound = |ball: u32| {
            if is_late {
                everything
            } else {
                weight_of(&mut overlapping(ball))
            }
        };
        batch
            .iter()
            .map(|&ball| (Reverse(bound(ball)), ball))
            .collect::<Vec<_>>()
    };
    let mut order = parallel::map(
        entries.len() >= SHARE_FROM,
        entries.chunks(BATCH).collect(),
        weigh,
    )
    .concat();
    sort::by(&mut order, Ord::cmp);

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
        sort::numbers(&mut list);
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
            best = improve(best, box_of(ball));
            is_done[ball as usize] = true;
            continue;
        }
        let rim = Rim { balls, ball };
        let arcs = rim.arcs(&list, weights);
        let deepest = arcs
            .iter()
            .max_by_key(|arc| arc.depth)
            .filter(|arc| may_win(arc.depth, &best));
        best = deepest
            .into_iter()
            .fold(best, |best, arc| improve(best, rim.around(arc.angles)));
        let to_beat = best.clone();
        for run in arcs.split(|arc| !may_win(arc.depth, &to_beat)) {
            if let (Some(first), Some(last)) = (run.first(), run.last()) {
                best = improve(best, rim.around([first.angles[0], last.angles[1]]));
            }
        }
    }
    best
}
