//! Runs the library's grid filter and quadrant search for one circle, and keeps what they did.

use std::sync::mpsc;

use maxrs::MaxCrs;
use maxrs_balls::{BallList, PLANE};
use maxrs_core::{Boundary, Bounds, Control, Error, Found, Input, Norm, Points};
use maxrs_grid::{GridTuning, Outside, Part};
use maxrs_quadrant::{Task, WeightedRegions};

use super::recorder::Recorder;

/// One call of the exact engine.
#[derive(Clone)]
pub(super) struct PartSearch {
    /// The box of centres that the grid handed over.
    pub(super) region: Bounds,
    /// The points whose discs the engine was given.
    pub(super) points: Vec<[f64; 2]>,
    /// The cells that it tested, in order.
    pub(super) cells: Vec<Bounds>,
    /// The best centre that it found.
    pub(super) center: [f64; 2],
}

/// What one query did.
pub(super) struct Trace {
    /// The box of all the centres that were in question.
    pub(super) extent: Bounds,
    /// The boxes of centres that reached the exact engine.
    pub(super) parts: Vec<Bounds>,
    /// The search that found the answer.
    pub(super) winner: PartSearch,
    /// How many points the best circle covers.
    pub(super) covered: i128,
}

/// Places a closed circle among points of weight 1, with the tuning that [`MaxCrs`] uses.
pub(super) fn trace(points: &[[f64; 2]], radius: f64) -> Result<Trace, Error> {
    let source = Points(points);
    let control = Control::default();
    let input = Input::new(&source, &control)?;
    let extent = input.statistics.extent;
    let window = maxrs_balls::circle(Norm::L2, radius, Boundary::Closed);
    let (sender, parts) = mpsc::channel();
    let engine = |part: &Part<'_>, base, outside| {
        sender
            .send(part.region)
            .expect("the receiver outlives the search");
        search_part(&input, radius, part, base, outside)
    };
    let (best, _) = maxrs_grid::search(
        &input,
        window.extent(),
        &engine,
        extent,
        GridTuning::curved(),
        f64::MIN,
    );
    assert_eq!(
        best.total,
        MaxCrs::new(radius).solve(points)?.weight() as i128,
        "the recorded run must agree with the public query"
    );
    Ok(Trace {
        extent,
        parts: parts.try_iter().collect(),
        winner: best.position,
        covered: best.total,
    })
}

fn search_part(
    input: &Input<'_>,
    radius: f64,
    part: &Part<'_>,
    base: i128,
    outside: Outside<i128>,
) -> Found<i128, PartSearch> {
    let mut points = Vec::new();
    part.points
        .for_each(|block| points.extend(block.points().map(|(_, position, _)| position)));
    let radii = vec![radius; points.len()];
    let discs = BallList::with_radii(Norm::L2, &points, radii, Boundary::Closed);
    let (tested, cells) = mpsc::channel();
    let regions = WeightedRegions {
        regions: Box::new(Recorder {
            regions: PLANE.balls(discs),
            tested,
        }),
        weights: vec![1; points.len()],
    };
    let task = Task {
        cell: part.region.into(),
        base,
        outside,
    };
    let found = PLANE.deepest(input, &regions, &[], task);
    let mut cells: Vec<_> = cells.try_iter().collect();
    cells.dedup();
    Found {
        total: found.total,
        position: PartSearch {
            region: part.region,
            points,
            cells,
            center: found.position.rounded(),
        },
    }
}
