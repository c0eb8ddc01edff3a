//! The main benchmark: every query at every size of shape, on the kinds of data that users bring.

use std::time::Duration;

use maxrs::{Error, Globe, MaxBrnn, MaxCrs, MaxRs, Placement, Shape};
use maxrs_benches::{Workload, field_raster, sites_near, sparse_raster};

use crate::landscape_plot::{Measured, plot};
use crate::measure::{brief_cost, median};
use crate::real_data;
use crate::report::Options;

/// The sizes of the shapes, in percent of the data's side.
const SIZES: [f64; 4] = [0.1, 1.0, 5.0, 25.0];
const SITE_COUNTS: [usize; 3] = [3, 30, 1000];
const GENERATED_POINTS: usize = 300_000;
const RASTER_SIDE: usize = 700;

/// A query that takes longer counts as unfinished.
const PATIENCE: Duration = Duration::from_secs(4);

pub(crate) type Points = Vec<(f64, f64, f64)>;

/// The weight found, and whether the search ended in time.
pub(crate) type Outcome = (f64, bool);

/// What a data set's coordinates are.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Unit {
    Length,
    Degree,
    Pixel,
}

impl Unit {
    /// A share of the data's side. On a raster it is a whole number of cells.
    pub(crate) fn size(self, side: f64, percent: f64) -> f64 {
        let size = side * percent / 100.0;
        if self == Self::Pixel {
            size.round().max(1.0)
        } else {
            size
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Query {
    Rectangle,
    Circle,
    GlobeCircle,
    TopCircles,
    Site,
    Rotating,
}

const QUERIES: [(Query, &str); 6] = [
    (Query::Rectangle, "square"),
    (Query::Circle, "circle in the plane"),
    (Query::GlobeCircle, "circle on the globe"),
    (Query::TopCircles, "top 20 circles"),
    (Query::Site, "new site"),
    (Query::Rotating, "rotating rectangle"),
];

pub(crate) fn all(options: &Options) -> std::io::Result<()> {
    let table = options.table(
        "Landscape",
        "Query | Data | Size | Sorts | Time (ms) | Weight",
    );
    let data = data_sets(options);
    let mut summaries = Vec::new();
    for (query, query_name) in QUERIES {
        let mut costs = Vec::new();
        for (name, unit, points) in &data {
            let side = side_of(points);
            let mut row = |(step, size): (usize, String), run: &dyn Fn() -> Outcome| {
                table.row(&format!("{query_name} | {name} | {size}"), || {
                    measure(points, run, step, &mut costs)
                });
            };
            if query == Query::Site {
                for (at, count) in SITE_COUNTS.into_iter().enumerate() {
                    let sites = sites_near(points, count, side / 1000.0, options.seed);
                    let query = MaxBrnn::new().time_limit(PATIENCE);
                    // Fewer sites make larger regions.
                    row((SITE_COUNTS.len() - at, format!("{count} sites")), &|| {
                        outcome(query.solve(points, &sites), 0.0)
                    });
                }
            } else if query != Query::GlobeCircle || *unit == Unit::Degree {
                for (step, percent) in SIZES.into_iter().enumerate() {
                    let size = unit.size(side, percent);
                    row((step, format!("{percent}%")), &|| {
                        place(query, points, size, percent)
                    });
                }
            }
        }
        summaries.extend((!costs.is_empty()).then_some((query_name, costs)));
    }
    summarise(&summaries);
    options
        .plot
        .iter()
        .try_for_each(|file| std::fs::write(file, plot(&summaries)))
}

/// Adds a query's cost to `costs`, and gives the figures of its row.
pub(crate) fn measure(
    points: &Points,
    run: &dyn Fn() -> Outcome,
    step: usize,
    costs: &mut Vec<Measured>,
) -> String {
    let cost = brief_cost(points, run);
    let (weight, is_finished) = cost.result;
    costs.push(Measured {
        sorts: cost.sorts,
        step,
        is_finished,
    });
    let over = if is_finished { "" } else { "over " };
    format!(
        "{over}{:.2} | {:.1} | {weight:.6e}",
        cost.sorts,
        cost.seconds * 1e3
    )
}

pub(crate) fn summarise(summaries: &[(&str, Vec<Measured>)]) {
    if !summaries.is_empty() {
        println!("\n| Query | Cases | Median | Worst | Unfinished |\n|---|---|---|---|---|");
    }
    for (name, costs) in summaries {
        let (sorts, finished): (Vec<_>, Vec<_>) =
            costs.iter().map(|it| (it.sorts, it.is_finished)).unzip();
        let worst = sorts.iter().copied().fold(0.0, f64::max);
        let unfinished = finished.iter().filter(|&&is_finished| !is_finished).count();
        println!(
            "| {name} | {} | {:.2} | {worst:.1} | {unfinished} |",
            finished.len(),
            median(sorts)
        );
    }
}

pub(crate) fn data_sets(options: &Options) -> Vec<(&'static str, Unit, Points)> {
    let mut sets = Vec::new();
    for (name, unit) in [
        ("north-east", Unit::Length),
        ("california", Unit::Length),
        ("groningen", Unit::Degree),
        ("houston-crime", Unit::Degree),
        ("world-towns", Unit::Degree),
    ] {
        let points = real_data::read(options, &format!("{name}.csv"));
        sets.extend(points.map(|points| (name, unit, points)));
    }
    for workload in [Workload::Uniform, Workload::Towns] {
        let points = workload.points(GENERATED_POINTS, options.seed);
        let points = points.iter().map(|&[x, y]| (x, y, 1.0)).collect();
        sets.push((workload.name(), Unit::Length, points));
    }
    sets.push((
        "field raster",
        Unit::Pixel,
        field_raster(RASTER_SIDE, options.seed),
    ));
    sets.push((
        "sparse raster",
        Unit::Pixel,
        sparse_raster(RASTER_SIDE, options.seed),
    ));
    sets
}

/// The longer side of the box around the middle 98% of the points.
pub(crate) fn side_of(points: &Points) -> f64 {
    let [width, height] = percentiles(points, 1).map(|[low, high]| high - low);
    width.max(height)
}

/// On each axis, the coordinates that so many percent of the points lie below, and above.
pub(crate) fn percentiles(points: &Points, percent: usize) -> [[f64; 2]; 2] {
    let (xs, ys): (Vec<_>, Vec<_>) = points.iter().map(|&(x, y, _)| (x, y)).unzip();
    [xs, ys].map(|mut values| {
        values.sort_by(f64::total_cmp);
        [percent, 100 - percent].map(|percent| values[values.len() * percent / 100])
    })
}

fn place(query: Query, points: &Points, size: f64, percent: f64) -> Outcome {
    let circle = |radius: f64| MaxCrs::new(radius).time_limit(PATIENCE);
    match query {
        Query::Rectangle => outcome(MaxRs::new((size, size)).solve(points), 0.0),
        Query::Circle => outcome(circle(size / 2.0).solve(points), 0.0),
        Query::GlobeCircle => {
            let metres = (size / 2.0).to_radians() * Globe::EARTH.radius();
            outcome(circle(metres).globe(Globe::EARTH).solve(points), 0.0)
        }
        Query::TopCircles => {
            let places = circle(size / 2.0)
                .solve_top(points, 20)
                .expect("valid input");
            let weight = places.iter().map(Placement::weight).sum();
            (weight, places.iter().all(Placement::is_optimal))
        }
        Query::Rotating => {
            let gap = if percent >= 5.0 { 0.01 } else { 0.0 };
            let rectangle = MaxRs::new((size, size / 2.0)).rotate(true).gap(gap);
            outcome(rectangle.time_limit(PATIENCE).solve(points), gap)
        }
        Query::Site => unreachable!("a site has no size"),
    }
}

pub(crate) fn outcome<S: Shape>(best: Result<Placement<f64, S>, Error>, gap: f64) -> Outcome {
    let best = best.expect("valid input");
    let is_finished = best.upper_bound() <= best.weight() * (1.0 + gap + 1e-9);
    (best.weight(), is_finished)
}
