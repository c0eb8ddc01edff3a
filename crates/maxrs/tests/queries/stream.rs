//! Queries on streams, with budgets so small that every level of recursion is used.

use std::fmt::Debug;
use std::time::Duration;

use maxrs::{
    Algorithm, Boundary, Globe, MaxCrs, MaxRs, Metric, Point, Rect, Shape, Storage, StreamPlacement,
};
use proptest::collection::vec;
use proptest::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::brute_rect::BruteRect;
use crate::support::{Fixed, boundaries, boxes, clustered_points, on_threads, seeded};

const BOTH: [Algorithm; 2] = [Algorithm::Auto, Algorithm::DistributionSweep];

/// Three points in memory, two tapes open at once, and at most 32 columns in a slab.
fn tiny() -> Storage {
    Storage::new(1024).block_size(64)
}

fn indices<C: maxrs::Coordinate, W: maxrs::Weight, S: Shape>(
    best: &StreamPlacement<C, W, S>,
) -> Vec<usize> {
    let indices: Vec<_> = best.covered().map(|covered| covered.unwrap().0).collect();
    assert_eq!(indices.len(), best.count());
    indices
}

/// Both algorithms find the in-memory weight, and a centre from which a recount gives their points.
#[track_caller]
fn agrees<P: Point<Weight: PartialEq + Debug>>(query: &MaxRs, points: &[P], storage: &Storage) {
    agrees_with(query, points, storage, &BOTH);
}

#[track_caller]
fn agrees_with<P: Point<Weight: PartialEq + Debug>>(
    query: &MaxRs,
    points: &[P],
    storage: &Storage,
    algorithms: &[Algorithm],
) {
    agrees_by(query, points, storage, algorithms, |weight| weight);
}

/// A total with the optimum's `key` is as good as it. The bound and the recount must be that total.
#[track_caller]
fn agrees_by<P: Point<Weight: PartialEq + Debug>, K: PartialEq + Debug + Copy>(
    query: &MaxRs,
    points: &[P],
    storage: &Storage,
    algorithms: &[Algorithm],
    key: impl Fn(P::Weight) -> K,
) {
    let optimum = key(query.solve(points).unwrap().weight());
    for &algorithm in algorithms {
        let best = query
            .clone()
            .algorithm(algorithm)
            .solve_stream(points, storage)
            .unwrap();
        assert_eq!(
            (key(best.weight()), best.upper_bound(), best.is_optimal()),
            (optimum, best.weight(), true),
            "{algorithm:?}"
        );
        let recount = query.score(points, best.center()).unwrap();
        assert_eq!(
            (recount.weight(), recount.covered()),
            (best.weight(), &indices(&best)[..]),
            "{algorithm:?}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn rectangles_match_brute_force(
        points in vec((-9..9_i64, -9..9_i64, -4..9_i64), 1..50),
        offset in proptest::sample::select(vec![0, i64::MAX - 40]),
        size in [1..9_i64, 1..9_i64],
        boundary in boundaries(),
        within in boxes::<2>(),
    ) {
        let points: Vec<_> = points
            .iter()
            .map(|&(x, y, weight)| (x + offset, y, weight))
            .collect();
        let within = within.map(|corners| corners.map(|[x, y]| [i64::from(x) + offset, y.into()]));
        let brute = BruteRect {
            positions: points
                .iter()
                .map(|point| [point.0.fixed(), point.1.fixed()])
                .collect(),
            weights: points.iter().map(|point| point.2.into()).collect(),
            size: size.map(Fixed::fixed),
            boundary,
            within: within.map(|corners| corners.map(|corner| corner.map(Fixed::fixed))),
        };
        let query = within
            .into_iter()
            .fold(MaxRs::new(size).boundary(boundary), |query, [min, max]| {
                query.within(Rect::new(min, max))
            });
        for algorithm in BOTH {
            let best = query
                .clone()
                .algorithm(algorithm)
                .solve_stream(&points, &tiny())
                .unwrap();
            let set = indices(&best).iter().map(|index| 1 << index).sum();
            prop_assert_eq!(
                (best.weight().into(), best.weight().into()),
                (brute.optimum(), brute.weight(set))
            );
            prop_assert!(brute.can_cover(set));
        }
    }

    #[test]
    fn deep_recursion_matches_memory(
        seed: u64,
        spread in [
            proptest::sample::select(vec![1, 30, 3000]),
            proptest::sample::select(vec![1, 30, 3000]),
        ],
        size in [
            proptest::sample::select(vec![1, 7, 200, 9000]),
            proptest::sample::select(vec![2, 7, 200, 9000]),
        ],
        lightest in proptest::sample::select(vec![-6, 0, 1]),
        boundary in boundaries(),
    ) {
        // 600 edges in slabs of 32 columns, halved at each level, make five levels.
        let mut rng = Pcg64::seed_from_u64(seed);
        let point = |_| {
            (
                rng.random_range(0..spread[0]),
                rng.random_range(0..spread[1]),
                rng.random_range(lightest..7),
            )
        };
        let points: Vec<(i32, i32, i32)> = (0..300).map(point).collect();
        agrees(&MaxRs::new(size).boundary(boundary), &points, &tiny());
    }

    #[test]
    fn round_shapes_are_exact_or_say_that_they_are_not(
        points in vec((-30..30, -30..30, 0..9), 1..120),
        radius in 1..12,
        metric in proptest::sample::select(vec![Metric::L1, Metric::L2, Metric::LInf]),
        boundary in boundaries(),
        within in boxes::<2>(),
    ) {
        let query = MaxCrs::new(radius).metric(metric).boundary(boundary);
        let query = within
            .into_iter()
            .fold(query, |query, [min, max]| query.within(Rect::new(min, max)));
        let optimum = query.solve(&points).unwrap().weight();
        let best = query
            .solve_stream(&points, &Storage::new(4096).block_size(64))
            .unwrap();
        prop_assert!((best.weight()..=best.upper_bound()).contains(&optimum));
        prop_assert_eq!(
            indices(&best)
                .iter()
                .map(|&index| points[index].2)
                .sum::<i32>(),
            best.weight()
        );
        let near_best = MaxCrs::new(radius).boundary(boundary).approximate(true);
        let streamed = near_best.solve_stream(&points, &tiny()).unwrap();
        let square = near_best.solve(&points).unwrap().upper_bound();
        prop_assert!(streamed.upper_bound() == square && 4 * streamed.weight() >= square);
        prop_assert_eq!(
            near_best
                .score(&points, streamed.center())
                .unwrap()
                .weight(),
            streamed.weight()
        );
    }
}

#[test]
fn every_type_of_number_survives_the_disk() {
    let mut rng = Pcg64::seed_from_u64(1);
    let places: Vec<[f32; 2]> = (0..500)
        .map(|_| [0, 1].map(|_| rng.random_range(-50.0..50.0)))
        .collect();
    let query = MaxRs::new((9.5, 7));
    agrees(&query, &places, &tiny());
    let weighted = |weights: &[f64]| {
        places
            .iter()
            .map(|place| place.map(f64::from))
            .zip(weights.iter().copied().cycle())
            .collect::<Vec<_>>()
    };
    agrees(&query, &weighted(&[0.25, 1e15, -3.5, 1e-3, 7.0]), &tiny());
    let huge: Vec<_> = places
        .iter()
        .map(|&place| (place, rng.random_range(-1_i128 << 110..1 << 110)))
        .collect();
    agrees(&query, &huge, &tiny());
    // The huge weights cancel, and the tiny ones decide.
    let mut cancelling = weighted(&[1e-200, 3e-200]);
    cancelling.extend(
        places
            .iter()
            .flat_map(|place| [1e200, -1e200].map(|weight| (place.map(f64::from), weight))),
    );
    let best = BOTH.map(|algorithm| {
        query
            .clone()
            .algorithm(algorithm)
            .solve_stream(&cancelling, &tiny())
            .unwrap()
            .weight()
    });
    assert_eq!(best, [query.solve(&cancelling).unwrap().weight(); 2]);
    let (index, point) = MaxRs::new((1, 1))
        .solve_stream([(0.5_f32, -2.25, 7_u8)], &tiny())
        .unwrap()
        .covered()
        .next()
        .unwrap()
        .unwrap();
    assert_eq!(
        (index, point.position(), point.weight()),
        (0, [0.5, -2.25], 7)
    );
}

#[test]
fn pieces_are_exact_for_every_shape_where_they_fit() {
    let mut rng = Pcg64::seed_from_u64(2);
    let storage = Storage::new(256 << 10);
    let points = clustered_points(&mut rng, 30_000);
    agrees(&MaxRs::new((6, 4)), &points, &storage);
    let sorted_by_x = |mut points: Vec<(f64, f64, u32)>| {
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        points
    };
    agrees(&MaxRs::new((6, 4)), &sorted_by_x(points.clone()), &storage);
    // Around the whole globe, over both poles, and with longitudes beyond 180.
    let places: Vec<_> = points
        .iter()
        .map(|&(x, y, weight)| (x * 0.36, y * 0.18 - 90.0, weight))
        .collect();
    let km = Globe::with_radius(6371.0);
    let dateline = Rect::new([170, -90], [190, 90]);
    for (query, points) in [
        (MaxCrs::new(3), &points),
        (MaxCrs::new(50).globe(km), &places),
        (MaxCrs::new(50).globe(km).within(dateline), &places),
    ] {
        let best = query.solve_stream(points, &storage).unwrap();
        let expected = query.solve(points).unwrap();
        assert_eq!(
            (best.weight(), best.is_optimal()),
            (expected.weight(), true)
        );
        assert_eq!(
            query.score(points, best.center()).unwrap().covered(),
            indices(&best)
        );
    }
    for (query, points) in [
        (MaxRs::new((4, 2)).rotate(true), &points),
        (MaxRs::new((80, 60)).globe(km), &places),
    ] {
        let best = query.solve_stream(points, &storage).unwrap();
        let expected = query.solve(points).unwrap();
        assert_eq!(
            (best.weight(), best.is_optimal(), indices(&best).len()),
            (expected.weight(), true, best.count())
        );
    }
}

#[test]
fn the_centre_is_in_the_middle_wherever_the_cuts_fall() {
    for x in 0..60 {
        let mut points: Vec<_> = (0..60).map(|step| (10 * step, 100, 1)).collect();
        points.push((10 * x + 3, 0, 50));
        let best = MaxRs::new((8, 8))
            .boundary(Boundary::Open)
            .solve_stream(&points, &Storage::new(4096).block_size(64));
        assert_eq!(best.unwrap().center(), [f64::from(10 * x + 3), 0.0]);
    }
}

#[test]
fn limits_leave_a_true_bound_and_threads_change_nothing() {
    let points = clustered_points(&mut Pcg64::seed_from_u64(3), 60_000);
    let storage = Storage::new(1 << 20);
    for algorithm in BOTH {
        let query = MaxRs::new((20, 20)).algorithm(algorithm);
        let [one, three] = [1, 3]
            .map(|threads| on_threads(threads, || query.solve_stream(&points, &storage).unwrap()));
        assert_eq!(
            (one.center(), one.blocks_read()),
            (three.center(), three.blocks_read())
        );
        for limited in [0, 3, 10]
            .map(|millis| query.clone().time_limit(Duration::from_millis(millis)))
            .into_iter()
            .chain([query.clone().gap(0.5)])
        {
            let best = limited.solve_stream(&points, &storage).unwrap();
            assert!((best.weight()..=best.upper_bound()).contains(&one.weight()));
            assert_eq!(
                query.score(&points, best.center()).unwrap().weight(),
                best.weight()
            );
        }
    }
}

#[test]
fn no_slab_is_wider_than_the_centres_where_every_place_loses() {
    for seed in 0..20 {
        let mut rng = Pcg64::seed_from_u64(seed);
        let points: Vec<_> = (0..300)
            .map(|_| {
                (
                    rng.random_range(0..900),
                    rng.random_range(0..90),
                    rng.random_range(-9..0),
                )
            })
            .collect();
        agrees(
            &MaxRs::new((200, 40)).within(Rect::new([100, 20], [800, 70])),
            &points,
            &tiny(),
        );
    }
}

/// Points on a raster of 600 × 600: even, around three centres, or with far outliers.
fn crowd(rng: &mut Pcg64, count: usize) -> Vec<[i32; 2]> {
    let spread = [600, 60, 7][rng.random_range(0..3)];
    let centers = [0; 3].map(|_| [0, 1].map(|_| rng.random_range(0..=600 - spread)));
    let mut points: Vec<_> = (0..count)
        .map(|at| centers[at % 3].map(|start| start + rng.random_range(0..spread)))
        .collect();
    if rng.random() {
        points[count / 2] = [-900_000_000, 17];
    }
    points
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn windows_that_hold_many_points_match_memory(
        seed: u64,
        size in [
            proptest::sample::select(vec![5, 50, 200, 550, 90_000]),
            proptest::sample::select(vec![6, 50, 200, 550, 90_000]),
        ],
        weights in proptest::sample::select(vec![1..2, 0..9, -3..9, -9..9, -9..0]),
        boundary in boundaries(),
        is_confined: bool,
    ) {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let places = crowd(rng, 5000);
        let mut query = MaxRs::new(size).boundary(boundary);
        if is_confined {
            let min = [0, 1].map(|_| rng.random_range(0..500));
            let max = min.map(|at| at + [0, 9, 300][rng.random_range(0..3)]);
            query = query.within(Rect::new(min, max));
        }
        let storage = Storage::new(64 << 10).block_size(256);
        let mut weighed = |&at| (at, rng.random_range(weights.clone()));
        let points: Vec<([i32; 2], i32)> = places.iter().map(&mut weighed).collect();
        let as_tenths = |&(at, weight): &(_, i32)| (at, f64::from(weight) * 0.1);
        let as_huge = |&(at, weight): &(_, i32)| (at, (i128::from(weight) << 90) + 1);
        let tenths: Vec<_> = points.iter().map(as_tenths).collect();
        let huge: Vec<_> = points.iter().map(as_huge).collect();
        // Two sets with as many tenths may differ in the last bit.
        let rounded = |sum: f64| (sum * 1e9).round();
        match seed % 3 {
            0 => agrees_with(&query, &points, &storage, &[Algorithm::Auto]),
            1 => agrees_by(&query, &tenths, &storage, &[Algorithm::Auto], rounded),
            _ => agrees_with(&query, &huge, &storage, &[Algorithm::Auto]),
        }
    }
}

#[test]
fn a_large_window_takes_few_passes_and_the_centre_of_memory() {
    let rng = &mut Pcg64::seed_from_u64(4);
    let even: Vec<[f64; 2]> = (0..100_000).map(|_| [rng.random(), rng.random()]).collect();
    let peaked: Vec<_> = even
        .iter()
        .map(|point| point.map(|at| at.powi(3)))
        .collect();
    // The distribution sweep moves these points more than 20 times.
    let with_outliers = [&peaked[..], &[[1e20, 0.5], [0.5, -3.4e38]]].concat();
    for (points, side, passes) in [
        (&with_outliers, 0.1, 6),
        (&even, 0.15, 12),
        (&peaked, 0.1, 6),
        (&peaked, 9.0, 6),
    ] {
        let query = MaxRs::new((side, side));
        let best = query.solve_stream(points, &Storage::new(1 << 20)).unwrap();
        let expected = query.solve(points).unwrap();
        assert_eq!(indices(&best).len(), expected.weight());
        if side > 1.0 {
            assert_eq!(best.center(), expected.center());
        }
        let moved = (best.blocks_read() + best.blocks_written()) as usize * best.block_size();
        assert!(
            moved < passes * size_of_val(&points[..]),
            "{moved} for {side}"
        );
    }
}
