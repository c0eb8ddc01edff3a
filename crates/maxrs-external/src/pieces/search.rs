//! Works through the pieces on disk, heaviest first.

use std::sync::Arc;

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::pieces::{Goal, Plan, Reach, Tally};
use maxrs_core::{Bounds, Corners, Error, Number, Packed, PackedPoints};

use super::distribute::distribute;
use crate::result::Rule;
use crate::disk::Tape;
use crate::{StreamResult, Job};

/// Pieces are planned for this share of what fits, so that a sample's error rarely makes one too large.
const FILL: f64 = 0.7;
const SAMPLED_PER_PIECE: usize = 128;
/// A catchment, its number in a piece and in the two halves, and its middle.
const BYTES_PER_SAMPLE: usize = 64;
/// A piece that keeps more than this share of its parent's points is not cut again.
const MAX_KEPT: f64 = 0.9;

struct Piece {
    points: Arc<Tape<Packed>>,
    region: Corners,
    /// At least the sum of the positive weights.
    gains: f64,
    may_be_cut: bool,
}

/// The best placement, and a bound on the optimum.
pub(crate) fn search(job: &Job<'_>, in_pieces: bool) -> Result<(StreamResult, Number), Error> {
    let Job { spool, control, .. } = job;
    let gains = rounded_up(spool.statistics.magnitude, spool.count());
    let whole = Piece { points: spool.points.clone(), region: job.allowed(), gains, may_be_cut: in_pieces };
    let mut search =
        Search { job, tally: Tally::default(), waiting: vec![whole], unproven: f64::MIN, loaded: Default::default() };
    while let Some(piece) = search.waiting.pop() {
        search.loaded.swap(0, 1);
        search.loaded[1].clear();
        let best = search.tally.weight().map(Number::at_most);
        if best.is_some_and(|best| piece.gains <= best + control.allowance(best)) {
            continue;
        } else if control.is_watched() {
            let waiting = search.waiting.iter().map(|piece| piece.gains);
            control.report(best, waiting.fold(piece.gains.max(search.unproven), f64::max));
        }
        if in_pieces && piece.points.count() <= spool.capacity() as u64 && (best.is_none() || !control.should_stop()) {
            search.solve_in_memory(&piece)?;
        } else if control.should_stop() {
            search.give_up(&piece);
        } else {
            search.loaded = Default::default();
            if !(piece.may_be_cut && search.cut(&piece)) {
                search.solve_on_disk(&piece)?;
            }
        }
        spool.store.check()?;
    }
    search.finish()
}

/// At least the true sum of `count` weights whose rounded sum this is.
fn rounded_up(sum: f64, count: u64) -> f64 {
    sum * (1.0 + (count + 4) as f64 * f64::EPSILON)
}

struct Search<'a> {
    job: &'a Job<'a>,
    tally: Tally<StreamResult>,
    waiting: Vec<Piece>,
    /// A bound on the pieces that were not solved to the end.
    unproven: f64,
    /// The points of the piece at hand, and those of the next one if they were read ahead.
    loaded: [Vec<Packed>; 2],
}

impl Search<'_> {
    fn solve_in_memory(&mut self, piece: &Piece) -> Result<(), Error> {
        let Job { spool, query, control, .. } = self.job;
        let load = |piece: &Piece, points: &mut Vec<Packed>| {
            points.reserve_exact(piece.points.count() as usize);
            points.extend(piece.points.read());
        };
        let [points, next_points] = &mut self.loaded;
        if points.is_empty() {
            load(piece, points);
        }
        spool.store.check()?;
        if points.is_empty() {
            let (weight, center) = (spool.packing.sum(std::iter::empty()), middle(piece.region));
            self.tally.offer(weight, || StreamResult { weight, count: 0, center, angle: 0.0, rule: Rule::Listed(Vec::new()) });
            return Ok(());
        }
        let rival = self.tally.weight().map_or(0.0, Number::at_most);
        let next =
            self.waiting.last().filter(|next| next.points.count() <= spool.capacity() as u64 && next.gains > rival);
        let (answer, ()) = parallel::join(
            points.len() >= SHARE_FROM,
            || query.solve_in(&PackedPoints(points, spool.packing), piece.region, control.for_part(rival)),
            || next.into_iter().for_each(|next| load(next, next_points)),
        );
        let (capture, bound) = answer?;
        if bound > capture.weight {
            self.unproven = self.unproven.max(bound.rounded().next_up());
        }
        self.tally.offer(capture.weight, || StreamResult::listed(capture, points));
        self.tally.allow(bound);
        Ok(())
    }

    /// Distributes the points among smaller pieces, unless the shape is too large for that to help.
    fn cut(&mut self, piece: &Piece) -> bool {
        let Job { spool, reach, control, .. } = *self.job;
        let (budget, packing, count) = (spool.store.budget, spool.packing, piece.points.count());
        let catchment = |point: Packed| reach.catchment(point.keys.map(|key| packing.rounded(key)));
        // Only a rectangle has an exact method to fall back on, so other shapes are worth more copies.
        let copied = if matches!(reach, Reach::Upright(_)) { 0.25 } else { 0.65 };
        let goal = Goal { pieces: budget.fan_out(), share: FILL * spool.capacity() as f64 / count as f64, copied };
        let expected = goal.pieces.min((2.0 / goal.share) as usize);
        let sample = piece.points.sample(budget.room_for(BYTES_PER_SAMPLE).min(SAMPLED_PER_PIECE * expected), expected);
        let plan = Plan::new(piece.region, reach.is_on_globe(), sample.map(catchment), goal);
        if plan.count() == 1 {
            return false;
        }
        let parts = distribute(self.job, &piece.points, &plan);
        if control.has_stopped() {
            self.give_up(piece);
            return true;
        }
        let first = self.waiting.len();
        self.waiting.extend(parts.into_iter().enumerate().map(|(part, (points, gains))| {
            let points = Arc::new(points);
            let may_be_cut = points.count() as f64 <= MAX_KEPT * count as f64;
            Piece { region: plan.region(part), gains: rounded_up(gains, points.count()), may_be_cut, points }
        }));
        self.waiting[first..].sort_by(|a, b| a.gains.total_cmp(&b.gains));
        true
    }

    /// A rectangle gets the distribution sweep. Another shape gets a good place, and a bound.
    fn solve_on_disk(&mut self, piece: &Piece) -> Result<(), Error> {
        let job = &Job { within: Some(piece.region), ..*self.job };
        let window = if job.reach.is_on_globe() { None } else { job.sweep(&piece.points)? };
        match window {
            Some(window) if matches!(job.reach, Reach::Upright(_)) => {
                self.offer(window);
                return Ok(());
            }
            Some(square) => {
                self.unproven = self.unproven.max(square.weight.rounded().next_up());
                self.tally.allow(square.weight);
                if self.tally.weight().is_some_and(|best| best >= square.weight) {
                    return Ok(());
                }
                self.offer(job.near_square_among(&piece.points, square.center)?);
            }
            None => self.give_up(piece),
        }
        if job.control.has_stopped() {
            return Ok(());
        }
        let Job { spool, query, control, .. } = job;
        let sample: Vec<_> = piece.points.sample(spool.capacity(), usize::MAX).collect();
        spool.store.check()?;
        let (guess, _) = query.solve_in(&PackedPoints(&sample, spool.packing), piece.region, control.for_part(0.0))?;
        self.offer(job.count_at(&piece.points, guess.center, guess.angle)?);
        Ok(())
    }

    fn offer(&mut self, catch: StreamResult) {
        self.tally.offer(catch.weight, || catch);
    }

    fn give_up(&mut self, piece: &Piece) {
        self.unproven = self.unproven.max(piece.gains);
        let is_integer = self.job.spool.packing.integer_weights;
        self.tally.allow(if is_integer { Number::Integer(piece.gains as i128) } else { Number::Float(piece.gains) });
    }

    fn finish(mut self) -> Result<(StreamResult, Number), Error> {
        let Job { spool, control, .. } = self.job;
        if self.tally.weight().is_none() {
            // Stopped before any answer. The first point's place at least covers something.
            let first =
                spool.points.read().next().map_or([0.0; 2], |point| point.keys.map(|key| spool.packing.rounded(key)));
            self.offer(self.job.count_at(&spool.points, first, 0.0)?);
        }
        let (best, bound) = self.tally.finish().ok_or(Error::NoPoints)?;
        let bound = bound.max(control.bound_with_gap(best.weight));
        Ok((best, bound))
    }
}

fn middle(region: Corners) -> [f64; 2] {
    let Bounds { min, max } = Bounds::around(region);
    [0, 1].map(|axis| min[axis].midpoint(max[axis]))
}
