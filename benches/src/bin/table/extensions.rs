//! The rows for own weights, several results and aggregates.

use maxrs::aggregates::{Distinct, Mean};
use maxrs::{MaxCrs, MaxRs, Point, Weight};
use maxrs_benches::{Workload, with_random_weights};

use crate::measure::{cost, median, seconds};
use crate::report::{Options, verdict};

#[derive(Clone, Copy)]
struct Cents(i64);

impl Weight for Cents {
    type Amount = i128;

    fn to_amount(self) -> i128 {
        self.0.into()
    }

    fn from_amount(amount: i128) -> Option<Self> {
        amount.try_into().ok().map(Self)
    }
}

/// How many times as long the first job takes as the second.
fn ratio<A, B>(first: impl Fn() -> A, second: impl Fn() -> B) -> f64 {
    median(
        (0..11)
            .map(|_| seconds(&first).0 / seconds(&second).0)
            .collect(),
    )
}

pub(crate) fn on_towns(options: &Options) {
    let table = options.table("Extensions", "Measure, on 1M towns | Window | Figure | Bar");
    // Each point's weight, from 0 to 99, comes from a uniform share.
    let towns = |weight: fn(f64) -> f64| -> Vec<(f64, f64, i64)> {
        let points = with_random_weights(
            &Workload::Towns.points(1_000_000, options.seed),
            options.seed,
        );
        points
            .into_iter()
            .map(|(x, y, share)| (x, y, (100.0 * weight(share)) as i64))
            .collect()
    };
    let shown = |figure: f64, bar: Option<f64>| {
        format!(
            "{figure:.2} | {}",
            bar.map_or("-".into(), |bar| verdict(&[figure], bar))
        )
    };
    table.row("a newtype weight / `i64` | 1000", || {
        let plain = towns(|share| share);
        let cents: Vec<_> = plain
            .iter()
            .map(|&(x, y, weight)| (x, y, Cents(weight)))
            .collect();
        shown(
            ratio(
                || maxrs::exact_max_rs(&cents, (1000, 1000)).is_ok(),
                || maxrs::exact_max_rs(&plain, (1000, 1000)).is_ok(),
            ),
            Some(1.5),
        )
    });
    for window in [1000, 10_000, 100_000] {
        let square = MaxRs::new((window, window));
        let circle = MaxCrs::new(window / 2);
        table.row(&format!("top 10 / top 1, rectangles | {window}"), || {
            let points = towns(|share| share);
            shown(
                ratio(|| square.solve_top(&points, 10), || square.solve(&points)),
                Some(4.0),
            )
        });
        table.row(&format!("top 10 / top 1, circles | {window}"), || {
            let points = towns(|share| share);
            shown(
                ratio(|| circle.solve_top(&points, 10), || circle.solve(&points)),
                Some(4.0),
            )
        });
    }
    let square = MaxRs::new((1000, 1000));
    let kinds = Distinct::new(|point: &(f64, f64, i64)| point.2);
    let spreads: [(_, fn(f64) -> _); 2] = [
        ("equally common", |share| share),
        ("most of them rare", |share| {
            (1.0 / (1.0 - share)).sqrt().min(100.0) / 100.0 - 0.01
        }),
    ];
    for (name, spread) in spreads {
        table.row(
            &format!("sorts for 100 distinct kinds, {name} | 1000"),
            || {
                let points = towns(spread);
                shown(
                    cost(&points, || {
                        square.solve_aggregate(&points, &kinds).map(drop)
                    })
                    .sorts,
                    Some(30.0),
                )
            },
        );
    }
    table.row(
        "sorts for the best mean of at least 50 points, circle | 1000",
        || {
            let points = towns(|share| share);
            let mean = Mean::new(50, |point: &(f64, f64, i64)| point.2 as f64);
            let query = MaxCrs::new(500);
            let solve = || query.solve_aggregate(&points, &mean).expect("valid input");
            shown(cost(&points, solve).sorts, Some(50.0))
        },
    );
    table.row(
        "sorts for the best mean of at least 5 points, square | 10",
        || {
            let points = towns(|share| share);
            let mean = Mean::new(5, |point: &(f64, f64, i64)| point.weight() as f64);
            shown(
                cost(&points, || {
                    MaxRs::new((10, 10))
                        .solve_aggregate(&points, &mean)
                        .map(drop)
                })
                .sorts,
                None,
            )
        },
    );
}
