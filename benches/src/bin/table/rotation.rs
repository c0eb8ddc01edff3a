//! The rows for rotating rectangles.

use maxrs::{MaxRs, exact_max_rs, rotating_max_rs};
use maxrs_benches::{Workload, with_random_weights};

use crate::measure::cost;
use crate::real_data;
use crate::report::{Options, short, verdict};

pub(crate) fn synthetic(options: &Options) {
    let table = options.table(
        "Rotating rectangles",
        "Workload | Points | Size | Gap | Unit weights | Float weights | Bar | Time (ms)",
    );
    for (workload, count, size, gap, bar) in [
        (Workload::Uniform, 1_500_000, [2000, 2000], 0.0, 10.0),
        (Workload::Gaussian, 1_500_000, [2000, 2000], 0.0, 50.0),
        (Workload::Uniform, 1_500_000, [4000, 1000], 0.0, 50.0),
        (Workload::Towns, 150_000, [2000, 1000], 0.0, 200.0),
        (Workload::Towns, 1_500_000, [2000, 1000], 0.01, 50.0),
    ] {
        table.row(
            &format!(
                "{} | {} | {} × {} | {gap}",
                workload.name(),
                short(count),
                size[0],
                size[1]
            ),
            || {
                let plain = workload.points(count, options.seed);
                let query = MaxRs::new(size).rotate(true).gap(gap);
                let weighted = with_random_weights(&plain, options.seed);
                let unit = cost(&plain, || query.solve(&plain).expect("valid input")).sorts;
                let float = cost(&weighted, || query.solve(&weighted).expect("valid input"));
                format!(
                    "{unit:.1} | {:.1} | {} | {:.0}",
                    float.sorts,
                    verdict(&[unit, float.sorts], bar),
                    float.seconds * 1e3
                )
            },
        );
    }
}

pub(crate) fn gain(options: &Options) {
    let table = options.table(
        "The gain from rotating",
        "Points | Size | Upright | Rotating | Gain | Time (ms)",
    );
    let row = |name: &str, size: [f64; 2], points: &dyn Fn() -> Vec<(f64, f64, f64)>| {
        table.row(&format!("{name} | {} × {}", size[0], size[1]), || {
            let points = points();
            let upright = exact_max_rs(&points, size).expect("valid input").weight();
            let turned = cost(&points, || {
                rotating_max_rs(&points, size)
                    .expect("valid input")
                    .weight()
            });
            format!(
                "{upright} | {} | {:.1}% | {:.0}",
                turned.result,
                100.0 * (turned.result / upright - 1.0),
                turned.seconds * 1e3
            )
        });
    };
    for workload in [Workload::Uniform, Workload::Gaussian] {
        let points = || {
            workload
                .points(2_500_000, options.seed)
                .into_iter()
                .map(|[x, y]| (x, y, 1.0))
                .collect()
        };
        row(&format!("2.5M {}", workload.name()), [2000.0; 2], &points);
    }
    let Some(points) = real_data::read(options, "north-east.csv") else {
        return;
    };
    for size in [[0.002, 0.002], [0.004, 0.001], [0.01, 0.01], [0.02, 0.005]] {
        row("north-east.csv", size, &|| points.clone());
    }
}
