//! The rows for prepared points, and for inputs that are hard on a grid.

use maxrs::{Globe, MaxCrs, MaxRs, PointSet, exact_max_rs};
use maxrs_benches::Workload;

use crate::measure::cost;
use crate::report::Options;

const COUNT: usize = 1_000_000;

pub(crate) fn prepared(options: &Options) {
    let table = options.table(
        "Prepared points",
        "Workload | Size | Preparing (sorts) | Square, prepared / fresh | Circle, prepared / fresh",
    );
    for workload in [Workload::Uniform, Workload::Towns] {
        for size in [1000, 10_000] {
            table.row(&format!("{} | {size}", workload.name()), || {
                let points = workload.points(COUNT, options.seed);
                let fresh = PointSet::new(&points);
                let prepared = cost(&points, || {
                    PointSet::new(&points).prepare().expect("valid input")
                });
                let ratio = |query: &dyn Fn(&PointSet<'_, usize>) -> Option<usize>| {
                    let [again, fresh] =
                        [&prepared.result, &fresh].map(|set| cost(&points, || query(set)));
                    assert_eq!(again.result, fresh.result);
                    again.seconds / fresh.seconds
                };
                let square =
                    ratio(&|set| Some(MaxRs::new((size, size)).solve_on(set).ok()?.weight()));
                let circle = ratio(&|set| Some(MaxCrs::new(size / 2).solve_on(set).ok()?.weight()));
                format!("{:.1} | {square:.2} | {circle:.2}", prepared.sorts)
            });
        }
    }
}

pub(crate) fn inputs(options: &Options) {
    let table = options.table("Demanding inputs", "Input | Query | Sorts | Time (ms)");
    let row =
        |labels: &str, points: &dyn Fn() -> Vec<[f64; 2]>, query: &dyn Fn(&[[f64; 2]]) -> bool| {
            table.row(labels, || {
                let points = points();
                let cost = cost(&points, || assert!(query(&points)));
                format!("{:.2} | {:.0}", cost.sorts, cost.seconds * 1e3)
            });
        };
    let uniform = || Workload::Uniform.points(COUNT, options.seed);
    let radius = (5e9 / std::f64::consts::PI).sqrt();
    for count in [1, 10, 100] {
        row(
            &format!("1M uniform | top {count} circles of 5,000 points"),
            &uniform,
            &|points| MaxCrs::new(radius).solve_top(points, count).is_ok(),
        );
    }
    row(
        "10M uniform | square of 100,000",
        &|| Workload::Uniform.points(10 * COUNT, options.seed),
        &|points| exact_max_rs(points, (1e5, 1e5)).is_ok(),
    );
    table.row("1M uniform, one of weight -1e15 | square of 10,000", || {
        let mut points: Vec<_> = uniform().into_iter().map(|[x, y]| (x, y, 1.0)).collect();
        points[COUNT / 2].2 = -1e15;
        let cost = cost(&points, || {
            exact_max_rs(&points, (1e4, 1e4)).expect("valid input")
        });
        format!("{:.2} | {:.0}", cost.sorts, cost.seconds * 1e3)
    });
    let cloud = |place: fn([f64; 2]) -> [f64; 2]| {
        let points = Workload::Gaussian.points(COUNT, options.seed).into_iter();
        points
            .map(|point| place(point.map(|at| at / 1e5 - 5.0)))
            .collect()
    };
    let on_globe =
        |points: &[[f64; 2]]| MaxCrs::new(2000).globe(Globe::EARTH).solve(points).is_ok();
    row(
        "1M in a cloud at the equator | circle of 2 km",
        &|| cloud(|degrees| degrees),
        &on_globe,
    );
    row(
        "The same cloud around a pole | circle of 2 km",
        &|| cloud(|[x, y]| [y.atan2(x).to_degrees(), 90.0 - x.hypot(y)]),
        &on_globe,
    );
}
