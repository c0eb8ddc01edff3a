//! The rows for several places at once, for results apart, and for the smallest window.

use maxrs::{MaxCrs, Target};
use maxrs_benches::Workload;

use crate::measure::{Cost, brief_cost, cost};
use crate::report::Options;

const COUNT: usize = 1_000_000;

pub(crate) fn on_towns(options: &Options) {
    let table = options.table("Several places", "Query | Sorts | Bytes a point | Outcome");
    let points = || Workload::Towns.points(COUNT, options.seed);
    let figures = |cost: Cost<String>| {
        format!(
            "{:.1} | {} | {}",
            cost.sorts,
            cost.bytes / COUNT,
            cost.result
        )
    };
    let query = MaxCrs::new(5000);
    for (label, apart) in [("top 100", false), ("top 100 apart", true)] {
        table.row(label, || {
            let points = points();
            figures(cost(&points, || {
                let top = query
                    .clone()
                    .apart(apart)
                    .solve_top(&points, 100)
                    .expect("valid input");
                format!("total {}", top.iter().map(|it| it.weight()).sum::<usize>())
            }))
        });
    }
    table.row("100 together, to a gap of 2%", || {
        let points = points();
        figures(brief_cost(&points, || {
            let cover = query
                .clone()
                .gap(0.02)
                .solve_together(&points, 100)
                .expect("valid input");
            let gap = cover.upper_bound() as f64 / cover.total() as f64 - 1.0;
            format!("total {}, gap {:.1}%", cover.total(), 100.0 * gap)
        }))
    });
    table.row("the smallest circle with half", || {
        let points = points();
        figures(cost(&points, || {
            let best = query
                .solve_smallest(&points, Target::share(0.5))
                .expect("valid input");
            format!("radius {:.0}", best.shape().radius())
        }))
    });
}
