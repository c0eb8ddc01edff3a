//! The rows for discs, footprints, rings, areas and candidates.

use std::f64::consts::TAU;

use maxrs::{Area, FootprintRule, Globe, MaxCrs, Paths, PointSet};
use maxrs_benches::Workload;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::measure::cost;
use crate::real_data;
use crate::report::Options;

const COUNT: usize = 1_000_000;
const PLACES: usize = 100_000;
const RADIUS: f64 = 500.0;

/// A polygon whose corners lie at these distances from a point, all around it.
fn star([x, y]: [f64; 2], distances: &[f64]) -> Paths {
    let corner = |at: usize| {
        let (north, east) = (TAU * at as f64 / distances.len() as f64).sin_cos();
        [x + east * distances[at], y + north * distances[at]]
    };
    let mut paths = Paths::default();
    paths.polygon((0..distances.len()).chain([0]).map(corner));
    paths
}

pub(crate) fn on_towns(options: &Options) {
    let table = options.table(
        "Objects and areas",
        "Query | Sorts | Plain circles | Bytes a point",
    );
    type Query<'a> = Box<dyn Fn() -> bool + 'a>;
    let row = |labels: &str, prepare: &dyn for<'a> Fn(&'a [[f64; 2]], &mut Pcg64) -> Query<'a>| {
        table.row(labels, || {
            let points = Workload::Towns.points(COUNT, options.seed);
            let query = prepare(&points, &mut Pcg64::seed_from_u64(options.seed));
            let plain = cost(&points, || MaxCrs::new(RADIUS).solve(&points).is_ok());
            let own = cost(&points, || assert!(query()));
            format!(
                "{:.2} | {:.1} | {}",
                own.sorts,
                own.sorts / plain.sorts,
                own.bytes / COUNT
            )
        });
    };
    row("a reach of up to 50", &|points, rng| {
        let reaches: Vec<_> = points
            .iter()
            .map(|_| rng.random_range(0.0..RADIUS / 10.0))
            .collect();
        Box::new(move || {
            PointSet::new(points)
                .with_reach(|at| reaches[at])
                .and_then(|set| MaxCrs::new(RADIUS).solve_on(&set))
                .is_ok()
        })
    });
    row("three rings", &|points, _| {
        Box::new(|| {
            MaxCrs::with_rings([(125.0, 1.0), (250.0, 0.5), (RADIUS, 0.2)])
                .solve(points)
                .is_ok()
        })
    });
    row("a fifth of the weights negative", &|points, rng| {
        let signed: Vec<_> = points
            .iter()
            .map(|&at| (at, if rng.random_bool(0.2) { -1 } else { 1 }))
            .collect();
        Box::new(move || MaxCrs::new(RADIUS).solve(&signed).is_ok())
    });
    row("footprints of 4 to 12 corners, 50 wide", &|points, rng| {
        let building = |&at| {
            star(
                at,
                &Vec::from_iter(
                    (0..rng.random_range(4..=12)).map(|_| rng.random_range(20.0..25.0)),
                ),
            )
        };
        let buildings: Vec<_> = points.iter().map(building).collect();
        Box::new(move || {
            PointSet::from_footprints(&buildings, FootprintRule::Partly)
                .and_then(|set| MaxCrs::new(RADIUS).solve_on(&set))
                .is_ok()
        })
    });
    row("inside a polygon of 100,000 corners", &|points, _| {
        // A wavy coast around the middle of the points, which ends short of their best place.
        let [x, y] = MaxCrs::new(RADIUS)
            .solve(points)
            .expect("valid input")
            .center();
        let reach = (x - 5e5).hypot(y - 5e5).max(2e5);
        let middle = [x + reach.copysign(5e5 - x), y];
        let wave = |at: usize| {
            reach * (0.95 + 0.03 * (at as f64 / 700.0).sin() + 0.001 * (at as f64 / 3.0).sin())
        };
        let coast = [star(middle, &Vec::from_iter((0..PLACES).map(wave)))];
        Box::new(move || {
            Area::new(&coast)
                .and_then(|area| MaxCrs::new(RADIUS).inside(&area).solve(points))
                .is_ok()
        })
    });
    let places = |points: &[[f64; 2]], rng: &mut Pcg64| {
        Vec::from_iter((0..PLACES).map(|_| {
            points[rng.random_range(0..COUNT)].map(|at| at + rng.random_range(-RADIUS..RADIUS))
        }))
    };
    row("the best of 100,000 candidates", &|points, rng| {
        let places = places(points, rng);
        Box::new(move || {
            MaxCrs::new(RADIUS)
                .candidates(&places)
                .solve(points)
                .is_ok()
        })
    });
    row("the weight at 100,000 places", &|points, rng| {
        let places = places(points, rng);
        Box::new(move || {
            MaxCrs::new(RADIUS)
                .weigh_each(&PointSet::new(points), &places)
                .is_ok()
        })
    });
    let table = options.table("The ellipsoid", "Input | Sphere (ms) | WGS 84 (ms)");
    table.row("groningen.csv, 200 m", || {
        real_data::read(options, "groningen.csv").map_or("not at hand | ".into(), |points| {
            let [sphere, ellipsoid] = [Globe::EARTH, Globe::WGS84].map(|globe| {
                cost(&points, || {
                    MaxCrs::new(200)
                        .globe(globe)
                        .solve(&points)
                        .expect("valid input")
                })
                .seconds
                    * 1e3
            });
            format!("{sphere:.1} | {ellipsoid:.1}")
        })
    });
}
