//! Solves the pieces on disk: in memory if they fit, and otherwise by cutting or sweeping them.

use std::sync::{Arc, Mutex, PoisonError};

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{
    Boundary, Bounds, Capture, Corners, DoubleDouble, Error, Number, Packed, PackedPoints, resized,
};
use maxrs_external::disk::Tape;
use maxrs_grid::Catchments;
use maxrs_sweep::UprightWindow;

use crate::answer::Answer;
use crate::approximate::best_near_square;
use crate::pieces::partition::{MAX_COPIED, PartitionTarget, PiecePartition};
use crate::pieces::scheduler::{Context, Outcome, PieceSolver, sum_at_least};
use crate::problem::algorithm::Algorithm;
use crate::stream::distribute::distribute;
use crate::stream::filter::{FilterOutcome, filter};
use crate::stream::frames::Frames;
use crate::stream::job::DiskJob;
use crate::stream::result::StreamResult;

/// Pieces are planned for this share of what fits, so that sampling rarely makes one too large.
const FILL: f64 = 0.7;
/// With so many samples a piece's load is known to about a tenth, which [`FILL`] allows for.
const SAMPLED_PER_PIECE: usize = 128;
/// A catchment, its number in a piece and in the two halves, and its middle.
const BYTES_PER_SAMPLE: usize = 64;
/// A piece that keeps more than this share of its parent's points is not cut again, which bounds
/// the passes.
const MAX_KEPT: f64 = 0.9;
/// Only an upright window has an exact method for a piece that stays too large, so cuts for other
/// shapes may copy this larger share of the points.
const MAX_COPIED_WITHOUT_SWEEP: f64 = 0.65;

pub(crate) struct DiskPiece {
    pub(crate) points: Arc<Tape<Packed>>,
    pub(crate) region: Corners,
    /// A weight that the piece's answer need not exceed.
    pub(crate) bound: Number,
    /// How many more points each centre covers than the tape shows, as some there are stand-ins.
    pub(crate) omitted: i64,
    pub(crate) may_be_cut: bool,
    /// A filter that has failed is not tried again on the piece's parts.
    pub(crate) may_be_filtered: bool,
}

type DiskOutcome = Outcome<DiskPiece, StreamResult, Number>;

pub(crate) struct DiskSolver<'a> {
    job: DiskJob<'a>,
    buffers: Mutex<Buffers>,
}

/// The points of the piece at hand, and those of the next one, which are read while it is solved.
#[derive(Default)]
struct Buffers {
    current: Vec<Packed>,
    ahead: Vec<Packed>,
    /// Whose points `ahead` has.
    ahead_of: Option<Arc<Tape<Packed>>>,
}

impl PieceSolver for DiskSolver<'_> {
    type Piece = DiskPiece;
    type Placed = StreamResult;
    type Value = Number;

    /// One piece fills the memory.
    const MAX_WAVE: usize = 1;

    fn is_large(&self, _: &mut dyn Iterator<Item = &DiskPiece>) -> bool {
        false
    }

    fn value(&self, placed: &StreamResult) -> Number {
        placed.weight
    }

    fn solve(
        &self,
        piece: &mut DiskPiece,
        context: Context<'_, Self>,
    ) -> Result<DiskOutcome, Error> {
        let DiskJob {
            problem,
            spool,
            control,
            ..
        } = self.job;
        let mut buffers = self.buffers.lock().unwrap_or_else(PoisonError::into_inner);
        let limits = control.for_part(context.rival.map_or(0.0, Number::at_most));
        let job = DiskJob {
            problem: &problem.piece(Some(piece.region), limits),
            points: &piece.points,
            ..self.job
        };
        if job.problem.domain.any_center().is_err() {
            return Ok(Outcome::Cut(Vec::new()));
        }
        let mut outcome = if problem.algorithm != Algorithm::DistributionSweep && self.fits(piece) {
            solve_in_memory(
                &job,
                piece,
                context.next.filter(|next| self.fits(next)),
                &mut buffers,
            )
        } else if control.should_stop() {
            Ok(Outcome::Bounded(piece.bound))
        } else {
            *buffers = Buffers::default();
            match piece
                .may_be_cut
                .then(|| cut(&job, piece, context.rival))
                .transpose()?
                .flatten()
            {
                Some(outcome) => Ok(outcome),
                None => solve_on_disk(&job, piece, context.rival),
            }
        };
        if let Ok(Outcome::Solved(Answer { placed, .. })) = &mut outcome {
            placed.count = placed.count.saturating_add_signed(piece.omitted);
        }
        spool.store.check().and(outcome)
    }
}

impl<'a> DiskSolver<'a> {
    pub(crate) fn new(job: DiskJob<'a>) -> Self {
        Self {
            job,
            buffers: Mutex::default(),
        }
    }

    fn fits(&self, piece: &DiskPiece) -> bool {
        piece.points.count() <= self.job.spool.capacity() as u64
    }
}

fn solve_in_memory(
    job: &DiskJob<'_>,
    piece: &DiskPiece,
    next: Option<&DiskPiece>,
    buffers: &mut Buffers,
) -> Result<DiskOutcome, Error> {
    let load = |piece: &DiskPiece, points: &mut Vec<Packed>| {
        points.clear();
        points.reserve_exact(piece.points.count() as usize);
        points.extend(piece.points.read());
    };
    let Buffers {
        current,
        ahead,
        ahead_of,
    } = buffers;
    if ahead_of
        .take()
        .is_some_and(|tape| Arc::ptr_eq(&tape, &piece.points))
    {
        std::mem::swap(current, ahead);
    } else {
        load(piece, current);
    }
    let packing = job.spool.packing;
    job.spool.store.check()?;
    if current.is_empty() {
        let Bounds { min, max } = Bounds::around(piece.region);
        let middle = [0, 1].map(|axis| min[axis].midpoint(max[axis]));
        let center = resized(
            job.problem
                .domain
                .any_center()?
                .map_or(middle, |it| it.map(|at| at.rounded)),
            0.0,
        );
        let weight = packing.sum(std::iter::empty());
        let placed = StreamResult::listed(
            Capture {
                weight,
                covered: Vec::new(),
                center,
                angle: 0.0,
            },
            &[],
            job.problem,
        );
        return Ok(Outcome::Solved(Answer {
            placed,
            upper_bound: weight,
        }));
    }
    *ahead_of = next.map(|next| next.points.clone());
    let (answer, ()) = parallel::join(
        current.len() >= SHARE_FROM,
        || job.problem.answer(&PackedPoints(current, packing)),
        || next.into_iter().for_each(|next| load(next, ahead)),
    );
    let Answer {
        placed,
        upper_bound,
    } = answer?;
    Ok(Outcome::Solved(Answer {
        placed: StreamResult::listed(placed, current, job.problem),
        upper_bound,
    }))
}

/// Distributes the points among smaller pieces, unless the window is too large for that to help.
fn cut(
    job: &DiskJob<'_>,
    piece: &DiskPiece,
    rival: Option<Number>,
) -> Result<Option<DiskOutcome>, Error> {
    let DiskJob { problem, spool, .. } = *job;
    let budget = spool.store.budget;
    let count = piece.points.count();
    let window = problem.window_among_points()?;
    let window = window.extent();
    let catchments = Catchments::new(window);
    let target = PartitionTarget {
        pieces: budget.fan_out(),
        share: FILL * spool.capacity() as f64 / count as f64,
        copied: if window.is_box() {
            MAX_COPIED
        } else {
            MAX_COPIED_WITHOUT_SWEEP
        },
    };
    let expected = target.pieces.min((2.0 / target.share) as usize);
    let sample = piece.points.sample(
        budget
            .capacity_for(BYTES_PER_SAMPLE)
            .min(SAMPLED_PER_PIECE * expected),
        expected,
    );
    let sample: Vec<_> = sample.collect();
    let mut may_be_filtered = piece.may_be_filtered;
    if may_be_filtered
        && !problem.domain.is_restricted()
        && let Some(window) = &problem.upright()
    {
        match filter(job, window, &Bounds::around(piece.region), &sample, rival) {
            FilterOutcome::NotTried => {}
            FilterOutcome::Failed => may_be_filtered = false,
            FilterOutcome::Kept(boxes) => {
                drop(sample);
                return Ok(Some(cut_into_frames(job, piece, window, &boxes)));
            }
        }
    }
    let mut sample = sample
        .into_iter()
        .map(|point| catchments.of(spool.packing.position(&point)));
    let partition = PiecePartition::new(piece.region, window.is_on_globe(), &mut sample, target);
    drop(sample);
    if partition.count() == 1 {
        return Ok(None);
    }
    let part = |(id, (points, sum)): (usize, (Tape<Packed>, f64))| {
        let gains = sum_at_least(sum, points.count(), spool.packing.integer_weights);
        DiskPiece {
            may_be_filtered,
            ..piece.part(partition.region(id), points, gains)
        }
    };
    let parts = distribute(job, catchments, &partition)
        .into_iter()
        .enumerate();
    Ok(Some(piece.replaced_by(job, parts.map(part))))
}

/// Replaces a piece by these boxes of its centres, with their bounds.
fn cut_into_frames(
    job: &DiskJob<'_>,
    piece: &DiskPiece,
    window: &UprightWindow,
    boxes: &[(Bounds, Number)],
) -> DiskOutcome {
    if boxes.is_empty() {
        return Outcome::Cut(Vec::new());
    }
    let [min, max] = piece.region;
    let allowed = |corner: [f64; 2]| {
        [0, 1].map(|axis| DoubleDouble::from(corner[axis]).clamp(min[axis], max[axis]))
    };
    let part = |((points, omitted), &(region, bound)): ((_, i64), &(Bounds, Number))| DiskPiece {
        omitted: piece.omitted + omitted,
        ..piece.part([region.min, region.max].map(allowed), points, bound)
    };
    let frames = Frames::new(window, boxes.iter().map(|&(region, _)| region));
    piece.replaced_by(job, frames.distribute(job).into_iter().zip(boxes).map(part))
}

impl DiskPiece {
    fn part(&self, region: Corners, points: Tape<Packed>, bound: Number) -> Self {
        Self {
            may_be_cut: points.count() as f64 <= MAX_KEPT * self.points.count() as f64,
            points: Arc::new(points),
            region,
            bound: if bound < self.bound {
                bound
            } else {
                self.bound
            },
            ..*self
        }
    }

    /// The parts lack points if the search was stopped while they were written.
    fn replaced_by(&self, job: &DiskJob<'_>, parts: impl Iterator<Item = Self>) -> DiskOutcome {
        if job.control.has_stopped() {
            return Outcome::Bounded(self.bound);
        }
        Outcome::Cut(
            parts
                .map(|part| {
                    let bound = part.bound;
                    (part, bound)
                })
                .collect(),
        )
    }
}

/// An upright window gets the distribution sweep. Another shape gets a good place, and a bound: the
/// best square that holds it, or on the globe all the piece's weight.
fn solve_on_disk(
    job: &DiskJob<'_>,
    piece: &DiskPiece,
    rival: Option<Number>,
) -> Result<DiskOutcome, Error> {
    let DiskJob {
        problem,
        spool,
        control,
        ..
    } = *job;
    let is_free = !problem.domain.is_restricted();
    if is_free && let Some(window) = &problem.upright() {
        let solved = |placed: StreamResult| {
            Outcome::Solved(Answer {
                upper_bound: placed.weight,
                placed,
            })
        };
        return Ok(job
            .sweep(window)?
            .map_or(Outcome::Bounded(piece.bound), solved));
    }
    let mut upper_bound = piece.bound;
    let mut best = None;
    // With losses, the square around a shape may weigh less than the shape.
    if spool.statistics.lightest >= 0.0
        && let Catchments::Flat(reach) = Catchments::new(problem.window_among_points()?.extent())
    {
        let radius = reach[0].max(reach[1]);
        let Some(square) = job.sweep(&UprightWindow::new(
            [(2.0 * radius).into(); 2],
            Boundary::Closed,
        ))?
        else {
            return Ok(Outcome::Bounded(upper_bound));
        };
        upper_bound = square.weight;
        if rival.is_some_and(|rival| rival >= upper_bound) {
            return Ok(Outcome::Bounded(upper_bound));
        }
        if is_free {
            best = Some(best_near_square(
                &|centers| job.count_near(centers),
                &square,
                radius,
            )?);
        }
    }
    if !control.has_stopped() {
        let sample: Vec<_> = piece.points.sample(spool.capacity(), usize::MAX).collect();
        spool.store.check()?;
        let guess = problem
            .piece(None, control.for_part(0.0))
            .answer(&PackedPoints(&sample, spool.packing))?
            .placed;
        let guess = job.count_at(guess.flat_center(), guess.angle)?;
        best = best
            .filter(|best: &StreamResult| best.weight >= guess.weight)
            .or(Some(guess));
    }
    Ok(best.map_or(Outcome::Bounded(upper_bound), |placed| {
        Outcome::Solved(Answer {
            placed,
            upper_bound,
        })
    }))
}
