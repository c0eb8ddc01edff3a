//! The inputs that are known to be slow.

use std::f64::consts::TAU;
use std::time::Duration;

use maxrs::{Boundary, Error, Globe, MaxCrs, MaxRs, Placement, Rect, Shape};

use crate::measure::seconds;
use crate::report::Options;

const LIMIT: Duration = Duration::from_secs(5);

pub(crate) fn known(options: &Options) {
    let table = options.table(
        "Slow inputs",
        "Input | Query | Time (s) | Weight | Upper bound",
    );
    let ring: Vec<[f64; 2]> = (0..1000)
        .map(|at| (f64::from(at) * TAU / 1000.0).sin_cos().into())
        .collect();
    table.row("1,000 points on a circle | that circle", || {
        figures(|| MaxCrs::new(1).time_limit(LIMIT).solve(&ring))
    });
    let parallel: Vec<_> = (0..1000).map(|at| [f64::from(at) * 0.36, 80.0]).collect();
    let cap = MaxCrs::new(10)
        .globe(Globe::with_radius(360.0 / TAU))
        .boundary(Boundary::Open)
        .time_limit(LIMIT);
    table.row(
        "1,000 points on a parallel | that circle on the globe, open",
        || figures(|| cap.solve(&parallel)),
    );
    let square = MaxRs::new((2, 2))
        .rotate(true)
        .boundary(Boundary::Open)
        .within(Rect::new([0, 0], [1, 0]))
        .time_limit(LIMIT);
    table.row(
        "the corners of a unit square | rotating 2 × 2, open, centre on one side",
        || figures(|| square.solve(&[[0, 0], [1, 0], [0, 1], [1, 1]])),
    );
}

fn figures<S: Shape>(query: impl FnOnce() -> Result<Placement<usize, S>, Error>) -> String {
    let (time, best) = seconds(|| query().expect("valid input"));
    format!(
        "{}{time:.1} | {} | {}",
        if best.is_optimal() { "" } else { "stopped at " },
        best.weight(),
        best.upper_bound()
    )
}
