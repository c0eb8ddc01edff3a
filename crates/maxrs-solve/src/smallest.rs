//! The smallest window that holds some weight.
//!
//! Bisection over all centres would take thirty searches. Here a window that holds enough first
//! shrinks where it stands, among only the points near its edge. One search over all centres then
//! shows that none smaller is left, or finds the next to shrink.

use maxrs_core::{
    Bounds, Capture, DoubleDouble, Error, Input, Limits, Number, Size, Source, Spread, Subset,
    Target, invalid_option, least_total,
};
use maxrs_grid::{Doubtful, for_each_bit};

use crate::answer::{Answer, Solution};
use crate::problem::checked::Problem;
use crate::problem::query::{Options, Request, Subject};

/// No window that is smaller by this share holds enough. Shrinking goes on to a quarter of it.
const PRECISION: f64 = 8e-10;
/// A sample of about so many points gives the first window, to this share, if there are far more.
const SAMPLE: usize = 8192;
const SAMPLE_PRECISION: f64 = 4e-3;
/// A window first tries to shrink by this much, in the logarithm of its size, and its centre may
/// move as far. Below the second step, the points near its edge are few and are not chosen again.
const FIRST_STEP: f64 = 1.0 / 128.0;
const LAST_STEP: f64 = 1.0 / 1024.0;
/// After so many searches over all centres, every second one halves the range of sizes.
const HOPEFUL_SEARCHES: usize = 4;

/// A centre, and a size at which the window there holds enough.
#[derive(Clone, Copy)]
struct Fit {
    center: [f64; 2],
    size: f64,
}

struct Sizing<'a> {
    /// At size 1.
    subject: Subject<'a>,
    options: &'a Options,
    input: &'a Input<'a>,
    points: Doubtful,
    need: Number,
    /// The sizes that are tried lie between these.
    range: [f64; 2],
}

/// The smallest multiple of a window that reaches a target, and its placement. A circle's multiple
/// is its radius.
pub fn solve_smallest(
    subject: Subject<'_>,
    options: &Options,
    points: &dyn Source,
    target: Target,
) -> Result<(f64, Solution), Error> {
    Problem::new(subject, options, Request::Smallest)?.on_remainder(
        points,
        |problem, points, remainder| {
            problem.among(points, |_, _| Ok(()))?;
            let (size, mut solution) = problem.run(points, |input, extent| {
                let range = size_range(subject, options, problem, input, extent)?;
                let need = least_total(target, input.gains())?;
                let sizing = Sizing {
                    subject,
                    options,
                    input,
                    points: input.batch().into(),
                    need,
                    range,
                };
                let (fit, is_proven) = sizing.search(PRECISION, sizing.guess()?)?;
                sizing.finish(fit, is_proven)
            })?;
            remainder.restore(&mut solution.capture);
            Ok((size, solution))
        },
    )
}

/// A size that the coordinates cannot tell from none, and one that holds all from any allowed
/// centre.
fn size_range(
    subject: Subject<'_>,
    options: &Options,
    problem: &Problem,
    input: &Input<'_>,
    extent: &Bounds<3>,
) -> Result<[f64; 2], Error> {
    let sides = if let Subject::Rectangle { size, .. } = subject {
        [size.width(), size.height()]
    } else {
        [1.0; 2]
    };
    let [shorter, longer] = [sides[0].min(sides[1]), sides[0].max(sides[1])];
    if let Some(globe) = options.globe {
        return Ok([
            globe.radius() * 1e-13 / shorter,
            globe.radius() * 7.0 / shorter,
        ]);
    }
    let spread = input.source.spread();
    let allowed = if problem.domain.is_restricted() || problem.domain.is_confined() {
        Bounds::around(problem.centers(&input.statistics.extent)?)
    } else {
        input.statistics.extent
    };
    let heights = problem
        .domain
        .corners::<3>()
        .into_iter()
        .flatten()
        .chain(problem.domain.candidates().into_iter().flatten())
        .map(|at| at[2].rounded);
    let ends = allowed
        .min
        .into_iter()
        .chain(allowed.max)
        .chain(extent.min)
        .chain(extent.max)
        .chain(heights);
    let greatest = ends
        .fold(spread.half[0] + spread.half[1], |most, at| {
            most.max(at.abs())
        })
        .max(1e-100);
    let largest = extent
        .min
        .into_iter()
        .chain(extent.max)
        .fold(1e-100_f64, |most, at| most.max(at.abs()));
    Ok([
        largest * 1e-15 / shorter,
        (16.0 * greatest / shorter).min(1e150 / longer),
    ])
}

impl Sizing<'_> {
    /// The problem for a size, and for the centres in a box if there is one.
    fn problem(
        &self,
        size: f64,
        centers: Option<Bounds>,
        limits: Limits,
    ) -> Result<Problem, Error> {
        let mut subject = self.subject;
        match &mut subject {
            Subject::Rectangle { size: sides, .. } => {
                *sides = Size::new(sides.width() * size, sides.height() * size)
            }
            Subject::Ball { radius, .. } => *radius = size.into(),
            Subject::Convex { .. } | Subject::Site { .. } => {}
        }
        let problem = Problem::new(subject, self.options, Request::Smallest)?;
        let allowed = problem.domain.corners::<2>();
        let clamped = |corner: [f64; 2]| {
            let corner = corner.map(DoubleDouble::from);
            allowed.map_or(corner, |[min, max]| {
                [0, 1].map(|axis| corner[axis].clamp(min[axis], max[axis]))
            })
        };
        Ok(problem.piece(
            centers.map(|centers| [centers.min, centers.max].map(clamped)),
            limits,
        ))
    }

    /// The best window of a size among some points, if it reaches `need`.
    fn reaching(
        &self,
        size: f64,
        centers: Option<Bounds>,
        points: &dyn Source,
        need: Number,
        limits: Limits,
    ) -> Result<Option<Capture>, Error> {
        // Only a window that reaches the weight need be found.
        let rival = match need {
            Number::Integer(need) => Number::Integer(need - 1).at_most(),
            Number::Float(need) => need * (1.0 - 1e-8),
        };
        let problem = self.problem(
            size,
            centers,
            Limits {
                rival: rival.max(0.0),
                effort: None,
                ..limits
            },
        )?;
        match problem.among(points, Problem::answer) {
            Err(Error::NoAllowedCenter) => Ok(None),
            answer => answer
                .map(|Answer { placed, .. }| Some(placed).filter(|placed| placed.weight >= need)),
        }
    }

    fn limits(&self, gap: f64) -> Limits {
        Limits {
            gap,
            ..self.input.control.for_part(0.0)
        }
    }

    /// The window that a sample finds.
    fn guess(&self) -> Result<Option<Fit>, Error> {
        let count = self.input.source.count();
        if count < 4 * SAMPLE {
            return Ok(None);
        }
        // An odd stride does not follow the rows of a raster whose side is a round number.
        let sample = Subset::new(
            self.input.source,
            &Vec::from_iter((0..count as u32).step_by((count / SAMPLE) | 1)),
        );
        let input = &Input::new(&sample, self.input.control)?;
        let share = self.need.rounded() / self.input.gains().rounded();
        let Ok(need) = least_total(Target::share(share), input.gains()) else {
            return Ok(None);
        };
        // The sample must have enough points in its window to say anything.
        let sizing = (share * SAMPLE as f64 >= 64.0).then(|| Sizing {
            input,
            points: input.batch().into(),
            need,
            ..*self
        });
        Ok(sizing
            .and_then(|sizing| sizing.search(SAMPLE_PRECISION, None).ok())
            .map(|(fit, _)| fit))
    }

    /// The smallest window to some precision, and whether that is proven.
    fn search(&self, precision: f64, guess: Option<Fit>) -> Result<(Fit, bool), Error> {
        let source = self.input.source;
        let [mut low, largest] = self.range;
        let mut best = self.first_fit(guess, largest)?;
        let precision = precision.max(self.options.limits.gap / (1.0 + self.options.limits.gap));
        for round in 0.. {
            best = self.shrunk(best, low, precision / 4.0)?;
            let next = best.size * (1.0 - precision);
            if next <= low || self.input.control.should_stop() {
                break;
            }
            let size = if round >= HOPEFUL_SEARCHES && round % 2 == 0 {
                low.max(next / 4.0).midpoint(next)
            } else {
                next
            };
            match self.reaching(size, None, source, self.need, self.limits(0.0))? {
                Some(placed) => {
                    best = Fit {
                        center: placed.flat_center(),
                        size,
                    }
                }
                None if self.input.control.should_stop() => break,
                None => low = size,
            }
        }
        Ok((best, best.size * (1.0 - PRECISION) <= low))
    }

    /// Any window that holds enough. This much is done whatever the limits.
    fn first_fit(&self, guess: Option<Fit>, largest: f64) -> Result<Fit, Error> {
        if let Some(Fit { center, size }) = guess {
            for size in [1.01, 1.04, 1.2, 2.0].map(|factor| (size * factor).min(largest)) {
                let here = Bounds {
                    min: center,
                    max: center,
                };
                if self
                    .reaching(
                        size,
                        Some(here),
                        self.input.source,
                        self.need,
                        Limits::default(),
                    )?
                    .is_some()
                {
                    return Ok(Fit { center, size });
                }
            }
        }
        let placed = self.reaching(
            largest,
            None,
            self.input.source,
            self.need,
            Limits::default(),
        )?;
        let placed = placed.ok_or(invalid_option(
            "weight to reach",
            self.need.rounded(),
            "at most all the weight",
        ))?;
        Ok(Fit {
            center: placed.flat_center(),
            size: largest,
        })
    }

    /// The centres within a share of a window's reach.
    fn around(&self, fit: Fit, share: f64) -> Result<Bounds, Error> {
        let here = Bounds {
            min: fit.center,
            max: fit.center,
        };
        let reach = self
            .problem(fit.size, None, Limits::default())?
            .window
            .extent()?
            .reach(&here);
        Ok(here.grown(reach.map(|reach| reach * share)))
    }

    /// The points that matter to windows between two sizes in a box, and the weight that they must
    /// add to the others.
    fn near_edge(&self, sizes: [f64; 2], centers: &Bounds) -> Result<(Vec<u32>, Number), Error> {
        let masks = |size: f64| {
            let problem = self.problem(size, None, Limits::default())?;
            problem.among(self.input.source, |problem, _| {
                Ok(self.points.masks(problem.window.extent()?, centers))
            })
        };
        let [inner, outer] = [masks(sizes[0])?, masks(sizes[1])?];
        let Doubtful {
            indices, weights, ..
        } = &self.points;
        let [mut sure, mut doubtful] = [Vec::new(), Vec::new()];
        for_each_bit(inner.iter().map(|[sure, _]| *sure), |at| {
            sure.push(at as u32)
        });
        for_each_bit(
            inner
                .iter()
                .zip(&outer)
                .map(|([sure, _], [some, more])| (some | more) & !sure),
            |at| doubtful.push(indices[at]),
        );
        let rest = match (
            self.need,
            self.input
                .sum(sure.into_iter().map(|at| (at, weights[at as usize]))),
        ) {
            (Number::Integer(need), Number::Integer(sure)) => Number::Integer(need - sure),
            (need, sure) => Number::Float(need.rounded() - sure.rounded()),
        };
        Ok((doubtful, rest))
    }

    /// A window near this one that is about as small as any there, and no smaller than `low`.
    fn shrunk(&self, mut fit: Fit, low: f64, precision: f64) -> Result<Fit, Error> {
        let mut step = FIRST_STEP;
        while fit.size > low && !self.input.control.should_stop() {
            let mut least = (fit.size * (-step).exp()).max(low);
            let centers = self.around(fit, step.min(0.5))?;
            let (points, need) = self.near_edge([least, fit.size], &centers)?;
            let edge = (!points.is_empty()).then(|| Subset::new(self.input.source, &points));
            let fit_at = |size: f64, best: Fit, gap: f64| match &edge {
                _ if need.rounded() <= 0.0 => Ok(Some(Fit { size, ..best })),
                Some(edge) => self
                    .reaching(size, Some(centers), edge, need, self.limits(gap))
                    .map(|placed| {
                        placed.map(|placed| Fit {
                            center: placed.flat_center(),
                            size,
                        })
                    }),
                None => Ok(None),
            };
            // While the steps are long, a search need only be as good as they are.
            let gap = if step > LAST_STEP {
                step.min(0.5) / 8.0
            } else {
                0.0
            };
            if let Some(smaller) = fit_at(least, fit, gap)? {
                (fit, step) = (smaller, 2.0 * step);
                continue;
            }
            let next = if step > LAST_STEP {
                (step / 8.0).max(LAST_STEP)
            } else {
                0.0
            };
            while (fit.size / least).ln() > next.max(precision) && !self.input.control.should_stop()
            {
                let size = least.sqrt() * fit.size.sqrt();
                match fit_at(size, fit, gap)? {
                    Some(smaller) => fit = smaller,
                    None => least = size,
                }
            }
            if next <= precision {
                break;
            }
            step = next;
        }
        Ok(fit)
    }

    /// The size and the placement, counted among all the points. A round size that is as good is
    /// taken.
    fn finish(&self, fit: Fit, is_proven: bool) -> Result<(f64, Solution), Error> {
        let source = self.input.source;
        let round = format!("{:.8e}", fit.size)
            .parse()
            .ok()
            .filter(|&round: &f64| round <= fit.size && round >= fit.size * (1.0 - PRECISION));
        // The slack of a search, or the rounding of floats, may have let fewer points pass than all
        // do.
        let larger = (0..40)
            .map(|doublings| fit.size * (1.0 + (2_f64.powi(doublings) - 1.0) * PRECISION / 8.0));
        let centers = self.around(fit, LAST_STEP / 64.0)?;
        for size in round.into_iter().chain(larger) {
            if let Some(capture) =
                self.reaching(size, Some(centers), source, self.need, Limits::default())?
            {
                let position = |&point: &usize| {
                    [0, 1, 2].map(|axis| {
                        (axis < self.options.dimensions)
                            .then(|| source.coordinate(point as u32, axis))
                    })
                };
                let is_one_point = capture
                    .covered
                    .iter()
                    .all(|point| position(point) == position(&capture.covered[0]));
                let is_none =
                    fit.size <= self.range[0] && (is_one_point || source.spread() != Spread::NONE);
                let bound = (!is_proven).then_some(capture.weight);
                return Ok((
                    if is_none { 0.0 } else { size },
                    Solution { capture, bound },
                ));
            }
        }
        Err(invalid_option(
            "weight to reach",
            self.need.rounded(),
            "at most all the weight",
        ))
    }
}
