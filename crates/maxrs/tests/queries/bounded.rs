//! Aggregates with a bound, against the scores at many sampled placements.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use maxrs::aggregates::{CappedSum, Mean, Ratio, Sum};
use maxrs::{
    Algorithm, Area, Boundary, ConvexPolygon, Ellipse, Error, Globe, MaxCrs, MaxRs, MaxShape,
    Metric, Paths, Rect,
};
use proptest::collection::vec;
use proptest::prelude::*;
use rand::SeedableRng;
use rand_pcg::Pcg64;

use crate::support::{boundaries, clustered_points, on_threads, seeded};

pub(crate) type Cell = (i32, i32, i32);

/// A score of each kind, as a fraction that needs no rounding to compare.
#[derive(Clone, Copy, Debug)]
enum Kind {
    Mean(usize),
    Ratio(i32),
    Capped,
    /// The same of values that are not negative, which is monotone.
    Gains,
}

pub(crate) fn denominator(cell: &Cell) -> i32 {
    (cell.0 + 2 * cell.1).rem_euclid(4)
}

impl Kind {
    fn of(self, cells: &[&Cell]) -> Option<f64> {
        let sum = |part: &dyn Fn(&Cell) -> i32| cells.iter().map(|cell| part(cell)).sum::<i32>();
        let over = |below: i32, least: i32| {
            (below >= least.max(1)).then(|| f64::from(sum(&|cell| cell.2)) / f64::from(below))
        };
        match self {
            Self::Mean(least) => over(cells.len() as i32, least as i32),
            Self::Ratio(least) => over(sum(&denominator), least),
            Self::Gains => {
                let gains = Vec::from_iter(cells.iter().map(|it| (it.0, it.1, it.2.abs())));
                Self::Capped.of(&Vec::from_iter(&gains))
            }
            Self::Capped => {
                let group =
                    |group| sum(&|it| it.2 * i32::from(denominator(it) == group)).min(4 + group);
                Some((0..4).map(group).sum::<i32>().into())
            }
        }
    }
}

/// The score, the covered points, the centre and the angle of a query's answer.
macro_rules! answer {
    ($query:expr, $cells:expr, $kind:expr, $angle:expr) => {{
        macro_rules! solved {
            ($aggregate:expr, $score:expr) => {{
                let best = $query.solve_aggregate($cells, &$aggregate).unwrap();
                assert!(best.is_optimal());
                (
                    $score(best.weight()),
                    best.covered().to_vec(),
                    best.center(),
                    $angle(best.shape()),
                )
            }};
        }
        match $kind {
            Kind::Mean(least) => solved!(Mean::new(least, |it: &Cell| it.2.into()), |it| it),
            Kind::Ratio(least) => solved!(
                Ratio::new(least.into(), |it: &Cell| [it.2, denominator(it)]
                    .map(f64::from)),
                |it| it
            ),
            Kind::Capped | Kind::Gains => {
                let value = |it: &Cell| {
                    if let Kind::Gains = $kind {
                        it.2.abs()
                    } else {
                        it.2
                    }
                };
                let capped = CappedSum::new(|it| (denominator(it), value(it)), |group| 4 + group);
                solved!(capped, |it| Some(it as f64))
            }
        }
    }};
}

/// By how much a window must grow to hold a point, which is given as seen from it.
fn gauge(shape: u8, [width, height]: [f64; 2], [x, y]: [f64; 2]) -> f64 {
    match shape {
        0 => x.hypot(y) / width,
        1 => (x.abs() + y.abs()) / width,
        2 | 3 => (x.abs() / width).max(y.abs() / height),
        4 | 5 => (x / width).hypot(y / height),
        _ => (-x / width).max(-y / height).max(x / width + y / height),
    }
}

/// On the globe the points are 10° apart, from the equator to near a pole and across the seam.
fn on_globe([x, y]: [f64; 2]) -> [f64; 2] {
    [180.0 + 10.0 * x, 40.0 + 10.0 * y]
}

fn check(cells: &[Cell], kind: Kind, (shape, half): (u8, [i32; 2]), boundary: Boundary, limit: u8) {
    let [width, height] = half.map(f64::from);
    let turns = matches!(shape, 3 | 5 | 7);
    // A limit on the centre that ties with the edge of a turning window is slow, or even refused.
    let shift = if turns { 0.0123 } else { 0.0 };
    let (near, [low, high]) = (
        2.0 + shift,
        [[-1.0, 0.0], [2.0, 1.0]].map(|it| it.map(|at| at + shift)),
    );
    let corners = [[-1.0, -2.0], [3.0, -2.0], [3.0, 2.0]].map(|it| it.map(|at| at + shift));
    let mut triangle = Paths::default();
    triangle.polygon(corners.into_iter().cycle().take(4));
    let triangle = Area::new(&[triangle]).unwrap();
    let is_allowed = |[x, y]: [f64; 2]| match limit {
        3 => x <= corners[1][0] && y >= corners[1][1] && x - y >= 1.0 - 1e-9,
        1 => (low[0]..=high[0]).contains(&x) && (low[1]..=high[1]).contains(&y),
        2 => (x - 1.0).hypot(y) <= near + 1e-9,
        _ => true,
    };
    macro_rules! limited {
        ($query:expr) => {
            match limit {
                1 => $query.within(Rect::new(low, high)),
                2 => $query.near([1, 0], near),
                3 => $query.inside(&triangle),
                _ => $query,
            }
            .boundary(boundary)
        };
    }
    let (score, covered, center, angle) = match shape {
        0 | 1 => {
            let metric = [Metric::L2, Metric::L1][usize::from(shape)];
            answer!(
                limited!(MaxCrs::new(width).metric(metric)),
                cells,
                kind,
                |_| 0.0
            )
        }
        2 | 3 => {
            let query = MaxRs::new((2.0 * width, 2.0 * height)).rotate(turns);
            answer!(
                limited!(query.clone()),
                cells,
                kind,
                maxrs::Rectangle::angle
            )
        }
        _ => {
            let corners = [
                [-width, -height],
                [2.0 * width, -height],
                [-width, 2.0 * height],
            ];
            let query = match shape {
                4 | 5 => MaxShape::new(Ellipse::new(2.0 * width, 2.0 * height).unwrap()),
                _ => MaxShape::new(ConvexPolygon::new(corners).unwrap()),
            };
            let query = limited!(query.unwrap().rotate(turns));
            answer!(query, cells, kind, maxrs::PlacedShape::angle)
        }
    };
    let size = |center: [f64; 2], angle: f64, cell: &Cell| {
        let [x, y] = [f64::from(cell.0) - center[0], f64::from(cell.1) - center[1]];
        let (sine, cosine) = angle.sin_cos();
        gauge(
            shape,
            [width, height],
            [x * cosine + y * sine, y * cosine - x * sine],
        )
    };
    assert!(is_allowed(center));
    check_answer(cells, kind, (score, &covered), &|cell| {
        size(center, angle, cell)
    });
    let (steps, angles) = if turns { (3, 14) } else { (12, 1) };
    for (x, y, turn) in (-8 * steps..8 * steps).flat_map(|x| {
        (-8 * steps..8 * steps).flat_map(move |y| (0..angles).map(move |it| (x, y, it)))
    }) {
        let center = [
            (f64::from(x) + 0.37) / f64::from(steps),
            (f64::from(y) + 0.71) / f64::from(steps),
        ];
        if is_allowed(center) {
            check_sample(cells, kind, score, &|cell| {
                size(center, f64::from(turn) * 0.449, cell)
            });
        }
    }
}

/// The listed points are those in the window, but for the slack, and have the score.
fn check_answer(
    cells: &[Cell],
    kind: Kind,
    (score, covered): (Option<f64>, &[usize]),
    size: &dyn Fn(&Cell) -> f64,
) {
    for (index, cell) in cells.iter().enumerate() {
        let beyond = (size(cell) - 1.0) * if covered.contains(&index) { 1.0 } else { -1.0 };
        assert!(
            beyond < 1e-8,
            "point {index} is on the wrong side by {beyond}"
        );
    }
    assert_eq!(
        score,
        kind.of(&Vec::from_iter(covered.iter().map(|&at| &cells[at])))
    );
}

/// A window with no point near its edge scores no more.
fn check_sample(cells: &[Cell], kind: Kind, score: Option<f64>, size: &dyn Fn(&Cell) -> f64) {
    let held = Vec::from_iter(cells.iter().filter(|cell| size(cell) < 1.0));
    let is_clear = || cells.iter().all(|cell| (size(cell) - 1.0).abs() > 1e-8);
    assert!(
        kind.of(&held) <= score || !is_clear(),
        "{held:?} beats {score:?}"
    );
}

fn check_globe(cells: &[Cell], least: usize, radius: i32, is_rectangle: bool) {
    let position = |cell: &Cell| on_globe([cell.0, cell.1].map(f64::from));
    let points = Vec::from_iter(cells.iter().map(|cell| (position(cell), f64::from(cell.2))));
    let mean = Mean::new(least, |point: &([f64; 2], f64)| point.1);
    let (globe, radius) = (
        Globe::with_radius(1.0_f64.to_degrees()),
        10.0 * f64::from(radius),
    );
    let (score, covered, center) = if is_rectangle {
        let best = MaxRs::new((2.0 * radius, 2.0 * radius))
            .globe(globe)
            .solve_aggregate(&points, &mean);
        best.map(|it| (it.weight(), it.covered().to_vec(), it.center()))
            .unwrap()
    } else {
        let best = MaxCrs::new(radius)
            .globe(globe)
            .solve_aggregate(&points, &mean);
        best.map(|it| (it.weight(), it.covered().to_vec(), it.center()))
            .unwrap()
    };
    let size = |center: [f64; 2], cell: &Cell| {
        let [east, north] = position(cell);
        let east = ((east - center[0] + 540.0).rem_euclid(360.0) - 180.0).to_radians();
        let [north, own] = [north, center[1]].map(f64::to_radians);
        let angle = if is_rectangle {
            (east * own.cos()).abs().max((north - own).abs())
        } else {
            (north.sin() * own.sin() + north.cos() * own.cos() * east.cos())
                .min(1.0)
                .acos()
        };
        angle.to_degrees() / radius
    };
    check_answer(cells, Kind::Mean(least), (score, &covered), &|cell| {
        size(center, cell)
    });
    for (x, y) in (0..180).flat_map(|x| (0..60).map(move |y| (x, y))) {
        let center = [0.37 + 2.0 * f64::from(x), -29.3 + 2.0 * f64::from(y)];
        check_sample(cells, Kind::Mean(least), score, &|cell| size(center, cell));
    }
}

fn kinds() -> impl Strategy<Value = Kind> {
    prop_oneof![
        (1..5_usize).prop_map(Kind::Mean),
        (0..7).prop_map(Kind::Ratio),
        Just(Kind::Capped),
        Just(Kind::Gains)
    ]
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn every_window_on_a_lattice(
        cells in vec((-4..5, -4..5, -5..10), 1..16),
        kind in kinds(),
        shape in (0..8_u8, [1..4, 1..4]),
        boundary in boundaries(),
        limit in 0..5_u8,
    ) {
        check(&cells, kind, shape, boundary, limit);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn windows_on_the_globe(
        cells in vec((-4..5, -4..5, -5..10), 1..12),
        least in 1..4_usize,
        radius in 1..3,
        is_rectangle: bool,
    ) {
        check_globe(&cells, least, radius, is_rectangle);
    }
}

#[test]
fn a_best_set_that_only_one_centre_covers_is_found() {
    let cells = [(0, 0, 9), (10, 0, 7), (5, 7, 0), (30, 0, 1), (31, 0, 1)];
    let mean = Mean::new(2, |cell: &Cell| cell.2.into());
    let best = |boundary| {
        MaxCrs::new(5)
            .boundary(boundary)
            .solve_aggregate(&cells, &mean)
            .unwrap()
    };
    let closed = best(Boundary::Closed);
    assert_eq!((closed.weight(), closed.center()), (Some(8.0), [5.0, 0.0]));
    assert_eq!(best(Boundary::Open).weight(), Some(4.5));
}

#[test]
fn a_circle_reaches_points_from_an_area_beside_them() {
    let query = MaxCrs::new(1).near([3, 3], 1);
    assert_eq!(
        query
            .solve_aggregate(&[[4.9, 3.0]], &maxrs::aggregates::Count)
            .unwrap()
            .weight(),
        1
    );
}

type Sample = (f64, f64, u32);

#[test]
fn many_points_agree_with_the_sweep_and_keep_to_the_limits() {
    let points = clustered_points(&mut Pcg64::seed_from_u64(2), 17_000);
    let mean = Mean::new(10, |point: &Sample| point.2.into());
    let rect = MaxRs::new((6, 4));
    let best = rect.solve_aggregate(&points, &mean).unwrap();
    let swept = rect
        .algorithm(Algorithm::PlaneSweep)
        .solve_aggregate(&points, &mean)
        .unwrap();
    assert_eq!(best.weight(), swept.weight());

    let circle = MaxCrs::new(3);
    let solve = |query: MaxCrs| query.solve_aggregate(&points, &mean).unwrap();
    let [best, again] = [1, 3].map(|threads| on_threads(threads, || solve(circle.clone())));
    assert_eq!(best, again);
    let heard = Arc::new(Mutex::new(Vec::new()));
    let listener = heard.clone();
    let near = solve(
        circle
            .clone()
            .gap(0.2)
            .on_progress(move |it| listener.lock().unwrap().push(it)),
    );
    let stopped = solve(circle.time_limit(Duration::ZERO));
    for short in [&near, &stopped] {
        assert!(
            !short.is_optimal() && (short.weight()..=short.upper_bound()).contains(&best.weight())
        );
    }
    assert!(near.upper_bound() <= near.weight().map(|weight| weight * 1.2));
    let heard = heard.lock().unwrap();
    let optimum = best.weight().unwrap();
    assert!(
        !heard.is_empty()
            && heard
                .iter()
                .all(|it| (it.weight()..=it.upper_bound()).contains(&optimum))
    );
}

#[test]
fn later_results_and_existing_windows_leave_points_out() {
    let cells = [(0, 0, 9), (1, 0, 7), (2, 0, 6), (3, 0, 2), (9, 0, 1)];
    let mean = Mean::new(2, |cell: &Cell| cell.2.into());
    let top = MaxCrs::new(0.5)
        .solve_aggregate_top(&cells, &mean, 5)
        .unwrap();
    let top = Vec::from_iter(top.iter().map(|it| (it.weight(), it.covered())));
    assert_eq!(top, [(Some(8.0), &[0, 1][..]), (Some(4.0), &[2, 3])]);
    let beside = |center: [i32; 2], radius| {
        let best = MaxCrs::new(radius)
            .existing(&[center])
            .solve_aggregate(&cells, &mean)
            .unwrap();
        (best.weight(), best.covered().to_vec())
    };
    assert_eq!(beside([0, 0], 0.5), (Some(6.5), vec![1, 2]));
    assert_eq!(beside([0, 0], 20.0), (None, vec![]));
}

#[test]
fn a_value_that_cannot_be_scored_is_named() {
    let points = [(0, 0, 1.0), (1, 0, f64::NAN), (2, 0, -1.0)];
    let value = |point: &(i32, i32, f64)| point.2;
    let index = |error| {
        if let Error::InvalidWeight { index, .. } = error {
            index
        } else {
            0
        }
    };
    let query = MaxRs::new((1, 1));
    let ratio = Ratio::new(1.0, |point: &(i32, i32, f64)| [1.0, point.2.max(-1.0)]);
    let errors = [
        query
            .solve_aggregate(&points, &Sum::new(value))
            .unwrap_err(),
        query
            .solve_aggregate(&points, &Mean::new(1, value))
            .unwrap_err(),
        query.solve_aggregate(&points, &ratio).unwrap_err(),
        query
            .solve_aggregate(&points, &CappedSum::new(|it| (0, value(it)), |_| 1.0))
            .unwrap_err(),
    ];
    assert_eq!(errors.map(index), [1; 4]);
}

/// Two open diamonds touch along an edge, and one is there twice.
#[test]
fn a_tie_along_an_edge_among_heaps_is_settled() {
    let cells = [
        (-1, 0, 3),
        (1, 1, 2),
        (1, 1, 6),
        (2, 1, 1),
        (0, -2, 9),
        (1, -1, 1),
        (1, -3, -1),
        (1, 4, 4),
        (2, 0, 8),
        (1, -3, -3),
    ];
    check(&cells, Kind::Gains, (1, [2, 1]), Boundary::Open, 0);
}

/// Points in a row, of which a window can hold the middle or one end alone.
#[test]
fn convexity_rules_out_no_set_that_a_window_holds() {
    let cells = [(0, 0, 0), (-2, -1, 5), (-1, 0, 0), (4, -1, 2), (-4, -3, 0)];
    check(&cells, Kind::Ratio(0), (7, [1, 3]), Boundary::Open, 0);
    let cells = [
        (3, -3, 0),
        (-1, -2, 0),
        (0, -1, 0),
        (1, 0, 2),
        (-1, -3, 0),
        (0, -4, 0),
        (4, 0, -5),
        (2, 0, 9),
    ];
    check(&cells, Kind::Ratio(6), (1, [3, 2]), Boundary::Closed, 2);
}

/// The better point is covered alone only from a thin strip, or at a narrow range of angles.
#[test]
fn a_point_is_parted_from_its_close_neighbour() {
    let mean = Mean::new(1, |point: &([f64; 2], f64)| point.1);
    let turning = MaxShape::new(Ellipse::new(2, 1).unwrap())
        .unwrap()
        .rotate(true)
        .near([0, 0], 1e-7);
    for step in 0..12 {
        let at = |angle: f64| [0.8 * angle.cos(), 0.8 * angle.sin()];
        let angle = f64::from(step) * 0.53;
        let points = [(at(angle), 0.0), (at(angle + 1e-4), 9.0)];
        let diamond = MaxCrs::new(1)
            .metric(Metric::L1)
            .solve_aggregate(&points, &mean);
        assert_eq!(diamond.unwrap().weight(), Some(9.0), "{angle}");
        assert_eq!(
            turning.solve_aggregate(&points, &mean).unwrap().weight(),
            Some(9.0),
            "{angle}"
        );
    }
}

/// A large circle cuts just the arcs out of a small ring, whose sets are too many to try.
#[test]
fn the_best_mean_on_a_small_ring_is_that_of_an_arc() {
    let value = |at: u32| f64::from(at % 40 * 23 % 37);
    let ring = Vec::from_iter((0..40).map(|at| {
        let (sine, cosine) = (f64::from(at) * std::f64::consts::TAU / 40.0).sin_cos();
        ([cosine, sine], value(at))
    }));
    let mean_of = |(first, count): (u32, u32)| {
        (first..first + count).map(value).sum::<f64>() / f64::from(count)
    };
    let arcs = (0..40).flat_map(|first| (12..=40).map(move |count| (first, count)));
    let best =
        MaxCrs::new(30).solve_aggregate(&ring, &Mean::new(12, |point: &([f64; 2], f64)| point.1));
    assert_eq!(best.unwrap().weight(), arcs.map(mean_of).reduce(f64::max));
}
