//! Checks the query, and finds the range of sizes to search.

use maxrs_core::{Bounds, Error, Input, Source, Target, least_total};

use super::search::PRECISION;
use super::sizing::Sizing;
use crate::answer::Solution;
use crate::problem::checked::Problem;
use crate::problem::query::{Options, Request, Subject};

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

/// A size that the coordinates cannot tell from none, and one that holds all from any centre.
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
        Bounds::around(problem.centers(
            problem.window_among(input)?.extent(),
            &input.statistics.extent,
        ))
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
