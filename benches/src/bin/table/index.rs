//! The rows for the live indexes.

use maxrs::{Algorithm, LocationIndex, MaxBrnn, Metric, Point, Rect, RectangleIndex};
use maxrs_benches::{Workload, uniform_stream, with_random_weights};

use crate::measure::{cost, median, seconds};
use crate::report::{Options, verdict};

const CLIENTS: usize = 1_000_000;
const SITES: usize = 10_000;

pub(crate) fn locations(options: &Options) {
    let table = options.table(
        "The location index",
        "Workload | Weights | Build (sorts) | Bytes a client | 100 queries (sorts) | \
         Times faster than the R*-tree | After updates / fresh | Update / rstar insert | \
         Update (µs)",
    );
    for workload in [Workload::Uniform, Workload::Towns] {
        let points = || workload.points((CLIENTS + SITES) * 3 / 2, options.seed);
        table.row(&format!("{} | unit", workload.name()), || {
            location_figures(&points(), options)
        });
        table.row(&format!("{} | float", workload.name()), || {
            location_figures(&with_random_weights(&points(), options.seed), options)
        });
    }
}

fn location_figures<P: Point<Coordinate = f64, Weight: PartialEq> + Copy>(
    points: &[P],
    options: &Options,
) -> String {
    let (sites, clients) = points.split_at(SITES * 3 / 2);
    let (sites, new_sites) = sites.split_at(SITES);
    let (clients, new_clients) = clients.split_at(CLIENTS);
    let side = 1e6 * 0.05_f64.sqrt();
    let corners = uniform_stream(!options.seed)
        .take(100)
        .map(|corner| corner.map(|at| at * (1.0 - side / 1e6)));
    let boxes: Vec<_> = corners
        .map(|min| Rect::new(min, min.map(|end| end + side)))
        .collect();
    let ask = |index: &LocationIndex<P::Weight>| {
        boxes
            .iter()
            .map(|&within| index.best_in(within).expect("valid box").weight())
            .collect::<Vec<_>>()
    };

    let build = cost(clients, || {
        LocationIndex::new(clients, sites).expect("valid input")
    });
    let fresh = cost(clients, || ask(&build.result));
    let mut index = build.result.clone();
    let speedup = if options.baselines {
        let r_tree = MaxBrnn::new()
            .metric(Metric::L1)
            .algorithm(Algorithm::RTree)
            .index(clients, sites)
            .expect("valid input");
        let (time, weights) = seconds(|| ask(&r_tree));
        assert!(weights == fresh.result);
        format!(
            "{:.0}{}",
            time / fresh.seconds,
            if time / fresh.seconds < 10.0 {
                " **missed**"
            } else {
                ""
            }
        )
    } else {
        "-".into()
    };

    let (updating, ()) = seconds(|| {
        for (id, client) in new_clients.iter().enumerate() {
            index
                .remove_client(id)
                .and_then(|()| index.insert_client(client))
                .expect("valid update");
        }
    });
    for (id, site) in new_sites.iter().take(SITES / 10).enumerate() {
        index
            .remove_site(id)
            .and_then(|()| index.insert_site(site))
            .expect("valid update");
    }
    let slowdown = median(
        (0..11)
            .map(|_| seconds(|| ask(&index)).0 / seconds(|| ask(&build.result)).0)
            .collect(),
    );
    let mut tree = rstar::RTree::bulk_load(clients.iter().map(Point::position).collect());
    let (inserting, ()) = seconds(|| {
        new_clients
            .iter()
            .for_each(|client| tree.insert(client.position()))
    });
    let shown = |figure: f64, bar: f64| format!("{figure:.2} (bar {})", verdict(&[figure], bar));
    format!(
        "{} | {} | {} | {speedup} | {} | {} | {:.1}",
        shown(build.sorts, 30.0),
        shown((build.bytes / CLIENTS) as f64, 200.0),
        shown(fresh.sorts, 3.0),
        shown(slowdown, 2.0),
        shown(updating / 2.0 / inserting, 10.0),
        updating * 1e6 / 2.0 / new_clients.len() as f64
    )
}

pub(crate) fn rectangles(options: &Options) {
    let table = options.table(
        "The rectangle index",
        "Workload | Window | Weights | Update and query (µs) | Times faster than afresh | Bar",
    );
    for (workload, window) in [Workload::Uniform, Workload::Towns]
        .into_iter()
        .flat_map(|it| [(it, 1000), (it, 10_000)])
    {
        let points = || workload.points(CLIENTS + CLIENTS / 5, options.seed);
        table.row(&format!("{} | {window} | unit", workload.name()), || {
            rectangle_figures(&points(), window)
        });
        table.row(&format!("{} | {window} | float", workload.name()), || {
            rectangle_figures(&with_random_weights(&points(), options.seed), window)
        });
    }
}

fn rectangle_figures<P: Point<Coordinate = f64, Weight: PartialEq> + Copy>(
    points: &[P],
    window: i32,
) -> String {
    let (first, new) = points.split_at(CLIENTS);
    let size = (window, window);
    let mut index = RectangleIndex::new(first, size).expect("valid input");
    let (time, ()) = seconds(|| {
        for (id, point) in new.iter().enumerate() {
            std::hint::black_box(
                index
                    .insert(point)
                    .and_then(|_| index.best())
                    .expect("valid update"),
            );
            std::hint::black_box(
                index
                    .remove(id)
                    .and_then(|()| index.best())
                    .expect("valid update"),
            );
        }
    });
    let last = &points[new.len()..];
    let afresh = cost(last, || {
        maxrs::exact_max_rs(last, size)
            .expect("valid input")
            .weight()
    });
    assert!(afresh.result == index.best().expect("the total fits").weight());
    let each = time / 2.0 / new.len() as f64;
    format!(
        "{:.1} | {:.0} | 500{}",
        each * 1e6,
        afresh.seconds / each,
        if afresh.seconds / each < 500.0 {
            " **missed**"
        } else {
            ""
        }
    )
}
