//! The rows for upright rectangles.

use std::cell::LazyCell;

use maxrs::{Algorithm, MaxRs, exact_max_rs};
use maxrs_benches::{Workload, textbook_sweep, with_random_weights};

use crate::measure::{Cost, cost, median, seconds};
use crate::real_data;
use crate::report::{Options, short, verdict};

pub(crate) fn synthetic(options: &Options) {
    let table = options.table(
        "Rectangles",
        "Workload | Points | Window | Unit weights | Float weights | Bar | Time (ms) | \
         Memory / input | Plane sweep | Textbook",
    );
    let groups = [
        (
            &Workload::PLAIN[..],
            1_000_000,
            &[(1e3, 0.6), (1e4, 0.6), (1e5, 1.0)][..],
        ),
        (&Workload::PLAIN, 10_000_000, &[(1e3, 0.6), (1e4, 0.6)]),
        (&Workload::AWKWARD, 1_000_000, &[(1e3, 6.0), (1e4, 6.0)]),
    ];
    for (workloads, count, windows) in groups {
        for workload in workloads {
            let plain = LazyCell::new(|| workload.points(count, options.seed));
            let weighted = LazyCell::new(|| with_random_weights(&plain, options.seed));
            for &(side, bar) in windows {
                table.row(
                    &format!("{} | {} | {side}", workload.name(), short(count)),
                    || {
                        let unit = cost(&plain, || {
                            exact_max_rs(&plain, [side; 2])
                                .expect("valid input")
                                .weight()
                        });
                        let float = solve(&weighted, [side; 2]);
                        let memory = (unit.bytes as f64 / size_of_val(&plain[..]) as f64)
                            .max(float.bytes as f64 / size_of_val(&weighted[..]) as f64);
                        format!(
                            "{:.2} | {:.2} | {} | {:.0} | {memory:.2} | {}",
                            unit.sorts,
                            float.sorts,
                            verdict(&[unit.sorts, float.sorts], bar),
                            float.seconds * 1e3,
                            baselines(options, &weighted, [side; 2], &float)
                        )
                    },
                );
            }
        }
    }
}

pub(crate) fn small(options: &Options) {
    let table = options.table(
        "Small rectangle queries",
        "Points | Window | Unit weights (µs) | Float weights (µs) | Bar",
    );
    // Many different inputs, so that the branch predictor cannot learn one.
    let plain: Vec<_> = (0..2000)
        .map(|number| Workload::Uniform.points(100, options.seed + number))
        .collect();
    let weighted: Vec<_> = plain
        .iter()
        .map(|points| with_random_weights(points, options.seed))
        .collect();
    for side in [1e4, 1e5, 5e5] {
        table.row(&format!("100 | {side}"), || {
            let unit = 1e6
                * median(
                    plain
                        .iter()
                        .map(|points| seconds(|| exact_max_rs(points, [side; 2])).0)
                        .collect(),
                );
            let float = 1e6
                * median(
                    weighted
                        .iter()
                        .map(|points| seconds(|| exact_max_rs(points, [side; 2])).0)
                        .collect(),
                );
            format!("{unit:.1} | {float:.1} | {}", verdict(&[unit, float], 20.0))
        });
    }
}

pub(crate) fn real(options: &Options) {
    let table = options.table(
        "Rectangles on real data",
        "File | Points | Window | Sorts | Time (ms) | Plane sweep | Textbook",
    );
    for (name, size) in [
        ("world-cities.csv", [1.000005; 2]),
        ("world-towns.csv", [1.000005; 2]),
        ("north-east.csv", [0.0010005; 2]),
        ("california.csv", [20_000.5, 10_000.5]),
        ("groningen-metres.csv", [400.0, 250.0]),
        ("houston-crime.csv", [0.005; 2]),
    ] {
        let Some(points) = real_data::read(options, name) else {
            continue;
        };
        table.row(
            &format!("{name} | {} | {} × {}", points.len(), size[0], size[1]),
            || {
                let auto = solve(&points, size);
                format!(
                    "{:.2} | {:.2} | {}",
                    auto.sorts,
                    auto.seconds * 1e3,
                    baselines(options, &points, size, &auto)
                )
            },
        );
    }
}

fn solve(points: &[(f64, f64, f64)], size: [f64; 2]) -> Cost<f64> {
    cost(points, || {
        exact_max_rs(points, size).expect("valid input").weight()
    })
}

/// One run each of the plain sweep and the textbook's, in sorts. Both must agree with the default.
fn baselines(
    options: &Options,
    points: &[(f64, f64, f64)],
    size: [f64; 2],
    auto: &Cost<f64>,
) -> String {
    // On 10M points the baselines would take as long as all other rows together.
    if !options.baselines || points.len() > 1_000_000 {
        return "- | -".into();
    }
    let sweep = MaxRs::new(size).algorithm(Algorithm::PlaneSweep);
    let runs = [
        seconds(|| sweep.solve(points).expect("valid input").weight()),
        seconds(|| textbook_sweep(points, size)),
    ];
    let in_sorts = |(time, weight): (f64, f64)| {
        assert!(
            (weight - auto.result).abs() <= 1e-9 * weight,
            "{weight} against {}",
            auto.result
        );
        format!("{:.1}", time / auto.seconds * auto.sorts)
    };
    runs.map(in_sorts).join(" | ")
}
