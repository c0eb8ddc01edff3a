//! The rows for circles.

use std::time::{Duration, Instant};

use maxrs::{Globe, MaxCrs, Metric, approx_max_crs, exact_max_crs};
use maxrs_benches::{Workload, angular_sweep, with_random_weights};

use crate::measure::{Cost, cost, seconds};
use crate::real_data;
use crate::report::{Options, verdict};

const COUNT: usize = 1_000_000;
const BASELINE_PATIENCE: Duration = Duration::from_secs(10);

pub(crate) fn synthetic(options: &Options) {
    let table = options.table(
        "Circles",
        "Workload | Diameter | Unit weights | Float weights | Bar | Time (ms) | Angular sweep | \
         Approximation / optimum",
    );
    let plain = Workload::PLAIN
        .into_iter()
        .flat_map(|workload| [(workload, 1e3, 2.0), (workload, 1e4, 2.0)]);
    let awkward = Workload::AWKWARD.map(|workload| (workload, 1e3, 30.0));
    for (workload, diameter, bar) in plain.chain([(Workload::Uniform, 1e5, 30.0)]).chain(awkward) {
        table.row(&format!("{} | {diameter}", workload.name()), || {
            let plain = workload.points(COUNT, options.seed);
            let radius = diameter / 2.0;
            let weighted = with_random_weights(&plain, options.seed);
            let unit = cost(&plain, || {
                exact_max_crs(&plain, radius).expect("valid input").weight()
            });
            let float = cost(&weighted, || {
                exact_max_crs(&weighted, radius)
                    .expect("valid input")
                    .weight()
            });
            format!(
                "{:.2} | {:.2} | {} | {:.0} | {} | {:.3}",
                unit.sorts,
                float.sorts,
                verdict(&[unit.sorts, float.sorts], bar),
                float.seconds * 1e3,
                baseline(options, &weighted, radius, &float),
                approx_max_crs(&weighted, radius)
                    .expect("valid input")
                    .weight()
                    / float.result,
            )
        });
    }
}

pub(crate) fn metrics(options: &Options) {
    let table = options.table(
        "Other balls",
        "Workload | Dimensions | Metric | Diameter | Sorts | Time (ms)",
    );
    for workload in [Workload::Uniform, Workload::Towns] {
        for (dimensions, metric) in [(2, Metric::L1), (2, Metric::Lp(3.0)), (3, Metric::L2)] {
            table.row(
                &format!("{} | {dimensions} | {metric:?} | 10000", workload.name()),
                || {
                    let flat = workload.points(COUNT, options.seed);
                    let deep = workload.points_in_space(COUNT, options.seed);
                    let Cost { sorts, seconds, .. } = match dimensions {
                        2 => cost(&flat, || {
                            MaxCrs::new(5000)
                                .metric(metric)
                                .solve(&flat)
                                .expect("valid input")
                                .weight()
                        }),
                        _ => cost(&deep, || {
                            MaxCrs::new(5000)
                                .metric(metric)
                                .solve(&deep)
                                .expect("valid input")
                                .weight()
                        }),
                    };
                    format!("{sorts:.1} | {:.0}", seconds * 1e3)
                },
            );
        }
    }
}

pub(crate) fn globe(options: &Options) {
    let table = options.table(
        "Circles on the globe",
        "File | Radius (m) | Globe (ms) | Bar | Projected to a plane (ms) | Ratio | Bar",
    );
    for (name, radius, has_bars) in [
        ("groningen.csv", 200.0, true),
        ("insurance.csv", 200.0, true),
        ("houston-crime.csv", 300.0, false),
        ("world-cities.csv", 5e4, false),
        ("world-towns.csv", 5e4, false),
    ] {
        let Some(points) = real_data::read(options, name) else {
            continue;
        };
        table.row(&format!("{name} | {radius}"), || {
            let metres = Globe::EARTH.radius().to_radians();
            let parallel = points[0].1.to_radians().cos();
            let projected: Vec<_> = points
                .iter()
                .map(|&(x, y, weight)| (x * metres * parallel, y * metres, weight))
                .collect();
            let round = 1e3
                * cost(&points, || {
                    MaxCrs::new(radius)
                        .globe(Globe::EARTH)
                        .solve(&points)
                        .expect("valid input")
                })
                .seconds;
            let flat = 1e3
                * cost(&projected, || {
                    exact_max_crs(&projected, radius).expect("valid input")
                })
                .seconds;
            let [time_bar, ratio_bar] =
                [(round, 20.0), (round / flat, 2.0)].map(|(figure, bar)| {
                    if has_bars {
                        verdict(&[figure], bar)
                    } else {
                        "-".into()
                    }
                });
            format!(
                "{round:.2} | {time_bar} | {flat:.2} | {:.2} | {ratio_bar}",
                round / flat
            )
        });
    }
}

/// One run of the angular sweep, in sorts. It must agree with ours.
fn baseline(
    options: &Options,
    points: &[(f64, f64, f64)],
    radius: f64,
    ours: &Cost<f64>,
) -> String {
    if !options.baselines {
        return "-".into();
    }
    let (time, weight) =
        seconds(|| angular_sweep(points, radius, Instant::now() + BASELINE_PATIENCE));
    assert!(
        weight.is_none_or(|weight| (weight - ours.result).abs() <= 1e-9 * weight),
        "{weight:?} against {}",
        ours.result
    );
    format!(
        "{}{:.0}",
        if weight.is_some() { "" } else { "over " },
        time / ours.seconds * ours.sorts
    )
}
