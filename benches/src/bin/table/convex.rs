//! The rows for ellipses and polygons, which use the trait that is open to all.

use maxrs::{ConvexPolygon, Ellipse, Error, MaxCrs, MaxRs, MaxShape};
use maxrs_benches::Workload;

use crate::measure::cost;
use crate::report::Options;

/// An ellipse that is twice as wide as it is high.
pub(crate) fn ellipse(width: f64) -> Result<MaxShape, Error> {
    MaxShape::new(Ellipse::new(width, width / 2.0)?)
}

pub(crate) fn hexagon(width: f64) -> Result<MaxShape, Error> {
    let corner = |at: i32| (f64::from(at) * std::f64::consts::FRAC_PI_3).sin_cos();
    MaxShape::new(ConvexPolygon::new(
        (0..6)
            .map(corner)
            .map(|(y, x)| [x, y].map(|at| at * width / 2.0)),
    )?)
}

pub(crate) fn on_towns(options: &Options) {
    let table = options.table(
        "Convex shapes",
        "Shape | Turns | Sorts | Times the circle, or the rotating rectangle",
    );
    for (name, query) in [
        ("ellipse of 1,000 × 500", ellipse(1000.0)),
        ("hexagon 1,000 across", hexagon(1000.0)),
    ] {
        for rotate in [false, true] {
            table.row(
                &format!("{name} | {}", if rotate { "yes" } else { "no" }),
                || {
                    let points = Workload::Towns.points(1_000_000, options.seed);
                    let query = query.clone().expect("a valid shape").rotate(rotate);
                    let own = cost(&points, || query.solve(&points).expect("valid input")).sorts;
                    let usual = cost(&points, || {
                        if rotate {
                            MaxRs::new((1000, 500)).rotate(true).solve(&points).is_ok()
                        } else {
                            MaxCrs::new(500).solve(&points).is_ok()
                        }
                    });
                    format!("{own:.1} | {:.1}", own / usual.sorts)
                },
            );
        }
    }
}
