//! The rows for new sites.

use maxrs::{Algorithm, MaxBrnn, Metric};
use maxrs_benches::{Workload, with_random_weights};

use crate::measure::cost;
use crate::report::{Options, short, verdict};

pub(crate) fn planar(options: &Options) {
    let table = options.table(
        "New sites",
        "Workload | Clients | Sites | Unit weights | Float weights | Bar | Time (ms) | \
         Bytes a client",
    );
    let plain = [(50_000, 500), (1_000_000, 10_000)]
        .into_iter()
        .flat_map(|counts| Workload::PLAIN.map(|workload| (workload, counts, 10.0)));
    let lopsided =
        [(250_000, 500_000), (1_000_000, 100)].map(|counts| (Workload::Uniform, counts, 30.0));
    for (workload, (clients, sites), bar) in plain.chain(lopsided) {
        table.row(
            &format!(
                "{} | {} | {}",
                workload.name(),
                short(clients),
                short(sites)
            ),
            || {
                let points = workload.points(clients + sites, options.seed);
                let (plain, sites) = points.split_at(clients);
                let weighted = with_random_weights(plain, options.seed);
                let unit = cost(plain, || {
                    maxrs::max_brnn(plain, sites).expect("valid input").weight()
                });
                let float = cost(&weighted, || {
                    maxrs::max_brnn(&weighted, sites)
                        .expect("valid input")
                        .weight()
                });
                let bar = verdict(&[unit.sorts, float.sorts], bar);
                format!(
                    "{:.1} | {:.1} | {bar} | {:.0} | {}",
                    unit.sorts,
                    float.sorts,
                    float.seconds * 1e3,
                    unit.bytes.max(float.bytes) / clients
                )
            },
        );
    }
}

pub(crate) fn variants(options: &Options) {
    let table = options.table(
        "Variants of the new site",
        "Variant | Clients | Sites | Sorts | Time (ms) | Clients won",
    );
    let by = |algorithm| MaxBrnn::new().algorithm(algorithm);
    let large = (1_000_000, 10_000);
    let flat = [
        ("L1", MaxBrnn::new().metric(Metric::L1), large),
        ("L3", MaxBrnn::new().metric(Metric::Lp(3.0)), large),
        ("k = 4", MaxBrnn::new().nearest(4), large),
        ("MaxOverlap", by(Algorithm::MaxOverlap), (250, 500)),
        ("MaxFirst", by(Algorithm::MaxFirst), (50_000, 500)),
        ("MaxOverlap", by(Algorithm::MaxOverlap), (50_000, 500)),
        ("MaxFirst", by(Algorithm::MaxFirst), (50_000, 100_000)),
        ("MaxOverlap", by(Algorithm::MaxOverlap), (50_000, 100_000)),
    ];
    for (name, query, (clients, sites)) in flat {
        table.row(
            &format!("{name} | {} | {}", short(clients), short(sites)),
            || {
                figures(
                    &query,
                    &Workload::Uniform.points(clients + sites, options.seed),
                    clients,
                )
            },
        );
    }
    table.row("3-D | 1M | 10k", || {
        figures(
            &MaxBrnn::new(),
            &Workload::Uniform.points_in_space(large.0 + large.1, options.seed),
            large.0,
        )
    });
}

fn figures<const D: usize>(query: &MaxBrnn<D>, points: &[[f64; D]], clients: usize) -> String {
    let (clients, sites) = points.split_at(clients);
    let cost = cost(clients, || {
        query.solve(clients, sites).expect("valid input").weight()
    });
    format!(
        "{:.1} | {:.1} | {}",
        cost.sorts,
        cost.seconds * 1e3,
        cost.result
    )
}
