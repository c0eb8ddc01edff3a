//! Circles and spheres.

use maxrs::{Boundary, Error, Globe, MaxCrs, Metric, Rect, approx_max_crs, exact_max_crs};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use rand::{RngExt, SeedableRng};

use crate::brute_balls::{BruteBalls, count_at_crossings, coverable_sets, distance, heaviest};
use crate::support::{Fixed, boundaries, boxes, clustered_points, nudge, on_threads, seeded};

fn check_exactly(points: &[(f64, f64, u32)], radius: f64, boundary: Boundary) {
    let exact: Vec<_> = points
        .iter()
        .map(|point| [point.0.fixed(), point.1.fixed()])
        .collect();
    let sets = coverable_sets(&exact, &radius.fixed(), boundary == Boundary::Closed);
    let weights: Vec<_> = points.iter().map(|point| point.2).collect();
    let best = MaxCrs::new(radius)
        .boundary(boundary)
        .solve(points)
        .unwrap();
    assert_eq!(best.weight(), heaviest(&sets, &weights), "{best:?}");
    assert!(sets.iter().any(|set| set == best.covered()), "{best:?}");
    assert_eq!(
        best.weight(),
        best.covered().iter().map(|&index| weights[index]).sum()
    );
}

fn check_metric<const D: usize>(
    points: &[([i32; D], u32)],
    radius: i32,
    order: f64,
    boundary: Boundary,
    within: Option<[[i32; D]; 2]>,
) {
    let reach = f64::from(radius) + nudge(boundary);
    let brute = BruteBalls {
        balls: points
            .iter()
            .map(|point| (point.0.map(f64::from), reach))
            .collect(),
        order,
        within: within
            .unwrap_or([[-4; D], [4; D]])
            .map(|corner| corner.map(f64::from)),
    };
    let query = MaxCrs::new(radius)
        .metric(Metric::Lp(order))
        .boundary(boundary);
    let best = within
        .into_iter()
        .fold(query, |query, [min, max]| query.within(Rect::new(min, max)))
        .solve(points)
        .unwrap();
    assert_eq!(
        best.weight(),
        heaviest(
            &brute.sets(),
            &points.iter().map(|point| point.1).collect::<Vec<_>>()
        ),
        "{best:?}"
    );
    for (index, (center, _)) in brute.balls.iter().enumerate() {
        let excess = distance(*center, best.center(), order) - f64::from(radius);
        assert!(
            excess.abs() < 1e-8 || (excess < 0.0) == best.covered().contains(&index),
            "{best:?}"
        );
    }
    assert!(within.iter().all(|[min, max]| {
        (0..D).all(|axis| {
            (f64::from(min[axis])..=f64::from(max[axis])).contains(&best.center()[axis])
        })
    }));
}

/// The integer points at distance 5, 13 or 65 from the origin, with that radius.
fn rings() -> impl Strategy<Value = (Vec<[f64; 2]>, f64)> {
    select(vec![5_i32, 13, 65]).prop_map(|radius| {
        let square = (-radius..=radius).flat_map(|x| (-radius..=radius).map(move |y| [x, y]));
        (
            square
                .filter(|[x, y]| x * x + y * y == radius * radius)
                .map(|point| point.map(f64::from))
                .collect(),
            f64::from(radius),
        )
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn small_grids(
        points in vec((-6..=6, -6..=6, 0..5_u32), 1..11),
        halves in 1..12,
        boundary in boundaries(),
    ) {
        let points: Vec<_> = points
            .into_iter()
            .map(|(x, y, weight)| (f64::from(x), f64::from(y), weight))
            .collect();
        check_exactly(&points, f64::from(halves) / 2.0, boundary);
    }

    /// Scaling by a tenth rounds the points off their circle by a few bits, either way.
    #[test]
    fn many_circles_through_one_point(
        (ring, radius) in rings(),
        picks in vec((0..36_usize, 1..5_u32), 2..11),
        scale in select(vec![1.0, 0.1, 1e-140, 3e130]),
        shift in select(vec![0.0, 0.3, 1e9, 1e15]),
        boundary in boundaries(),
    ) {
        let points: Vec<_> = picks
            .iter()
            .map(|&(pick, weight)| (ring[pick % ring.len()], weight))
            .map(|([x, y], weight)| ((x + shift) * scale, y * scale, weight))
            .collect();
        check_exactly(&points, radius * scale, boundary);
    }

    #[test]
    fn radii_far_from_the_spacing(
        points in vec((0..3, 0..3, 1..5_u32), 1..8),
        radius in select(vec![1e-150, 1e-40, 1.2e-16, 1e150]),
        boundary in boundaries(),
    ) {
        let points: Vec<_> = points
            .into_iter()
            .map(|(x, y, weight)| {
                (
                    1.0 + f64::from(x) * f64::EPSILON,
                    f64::from(y) * 5e-324,
                    weight,
                )
            })
            .collect();
        check_exactly(&points, radius, boundary);
    }

    #[test]
    fn metrics_in_the_plane(
        points in vec(([-4..=4, -4..=4], 0..5_u32), 1..8),
        radius in 1..4,
        order in select(vec![1.0, 1.5, 2.0, 3.0, f64::INFINITY]),
        boundary in boundaries(),
        within in boxes(),
    ) {
        check_metric(&points, radius, order, boundary, within);
    }

    #[test]
    fn the_approximation_gets_a_quarter(
        points in vec((-6..=6, -6..=6, 0..50_u32), 1..30),
        radius in 1..5,
        boundary in boundaries(),
    ) {
        let query = MaxCrs::new(radius).boundary(boundary);
        let exact = query.solve(&points).unwrap();
        let rough = query.approximate(true).solve(&points).unwrap();
        let square = maxrs::MaxRs::new([2 * radius; 2])
            .boundary(boundary)
            .solve(&points)
            .unwrap();
        prop_assert!(rough.weight() <= exact.weight() && exact.weight() <= rough.upper_bound());
        prop_assert!(
            rough.upper_bound() == square.weight() && square.weight() <= 4 * rough.weight()
        );
        prop_assert_eq!(rough.is_optimal(), rough.weight() == square.weight());
    }

    #[test]
    fn shifting_and_mirroring_change_nothing(
        points in vec((-15..=15_i64, -15..=15_i64, 1..5_u32), 1..80),
        radius in select(vec![5, 13]),
        shift in -(1_i64 << 52)..1 << 52,
        boundary in boundaries(),
    ) {
        let query = MaxCrs::new(radius).boundary(boundary);
        let moved: Vec<_> = points
            .iter()
            .map(|&(x, y, weight)| (y + shift, -x, weight))
            .collect();
        prop_assert_eq!(
            query.solve(&points).unwrap().weight(),
            query.solve(&moved).unwrap().weight()
        );
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn metrics_in_space(
        points in vec(([-2..=2, -2..=2, -2..=2], 0..5_u32), 1..7),
        radius in 1..4,
        order in select(vec![1.0, 2.0, 3.0, f64::INFINITY]),
        boundary in boundaries(),
        within in boxes(),
    ) {
        check_metric(&points, radius, order, boundary, within);
    }
}

#[test]
fn full_lattices() {
    for (side, radius) in [(14, 5.0), (28, 13.0), (40, 0.5), (40, 2.5)] {
        let lattice: Vec<_> = (0..side * side)
            .map(|at| (f64::from(at % side), f64::from(at / side), 1))
            .collect();
        for boundary in [Boundary::Closed, Boundary::Open] {
            let best = MaxCrs::new(radius)
                .boundary(boundary)
                .solve(&lattice)
                .unwrap();
            assert_eq!(
                best.weight(),
                count_at_crossings(&lattice, radius + nudge(boundary)),
                "{radius} {boundary:?}"
            );
        }
    }
}

#[test]
fn large_inputs_match_a_count_at_crossings_on_one_thread_and_on_four() {
    for seed in 0..12 {
        let rng = &mut rand_pcg::Pcg64::seed_from_u64(seed);
        let (count, radius) = if seed < 2 {
            (20_000, 1.0)
        } else {
            (1500, rng.random_range(1.0..25.0))
        };
        let points = clustered_points(rng, count);
        let best = on_threads(1, || exact_max_crs(&points, radius).unwrap());
        assert_eq!(
            best.weight(),
            count_at_crossings(&points, radius),
            "seed {seed}"
        );
        assert_eq!(
            best,
            on_threads(4, || exact_max_crs(&points, radius).unwrap())
        );
    }
}

#[test]
fn the_centre_is_that_of_the_smallest_enclosing_circle() {
    let best = exact_max_crs(&[[3, 0], [-3, 0], [0, 9], [0, 1]], 7).unwrap();
    approx::assert_abs_diff_eq!(best.center()[..], [0.0, 4.0], epsilon = 1e-6);
}

#[test]
fn a_huge_weight_out_of_reach_hides_nothing() {
    let points = [(0.0, 0.0, 1e-300), (5.0, 0.0, 2e-300), (100.0, 0.0, 1e300)];
    assert_eq!(
        MaxCrs::new(1)
            .within(Rect::new([0, 0], [9, 0]))
            .solve(&points)
            .unwrap()
            .covered(),
        [1]
    );
}

#[test]
fn bad_input() {
    assert!(matches!(
        approx_max_crs(&[(0, 0, 1), (0, 0, -1)], 1),
        Err(Error::NegativeWeight { index: 1, .. })
    ));
    assert!(matches!(
        approx_max_crs(&[[0, 0]], 0),
        Err(Error::InvalidSize { name: "radius", .. })
    ));
    assert!(matches!(
        exact_max_crs(&[[0, i64::MAX]], 1),
        Err(Error::InexactCoordinate {
            value: i64::MAX,
            ..
        })
    ));
    assert!(matches!(
        exact_max_crs(&[[0.0, 0.0, f64::NAN]], 1),
        Err(Error::InvalidCoordinate { axis: 'z', .. })
    ));
    assert!(matches!(
        MaxCrs::new(1).metric(Metric::Lp(0.5)).solve(&[[0, 0]]),
        Err(Error::InvalidOption { .. })
    ));
    assert!(matches!(
        MaxCrs::new(1).globe(Globe::EARTH).solve(&[[0, 0, 0]]),
        Err(Error::Unsupported { .. })
    ));
    assert!(matches!(
        MaxCrs::new(1)
            .approximate(true)
            .metric(Metric::L1)
            .solve(&[[0, 0]]),
        Err(Error::Unsupported { .. })
    ));
}

#[test]
fn the_approximation_keeps_its_quarter_where_centres_round() {
    assert!(
        approx_max_crs(&[(1e16, 0.0, 1), (1e16 + 2.0, 0.0, 100)], 1)
            .unwrap()
            .weight()
            >= 26
    );
}

/// Enough points for the rasters and slabs, on integers few enough to try every vertex.
#[test]
fn crowds_of_polytopes_match_a_scan_of_quarter_steps() {
    fn check<const D: usize>(seed: u64, side: i32) {
        let rng = &mut rand_pcg::Pcg64::seed_from_u64(seed);
        let points: Vec<([i32; D], u32)> = (0..rng.random_range(30..200))
            .map(|_| {
                (
                    [0; D].map(|_| rng.random_range(0..side)),
                    rng.random_range(1..9),
                )
            })
            .collect();
        let radius = rng.random_range(1..side / 2 + 1);
        let steps = 4 * side;
        for order in [1.0, f64::INFINITY] {
            let center = |at: i32| {
                std::array::from_fn(|axis| f64::from(at / steps.pow(axis as u32) % steps) / 4.0)
            };
            let weight = |center| {
                points
                    .iter()
                    .filter(|point| {
                        distance(point.0.map(f64::from), center, order) <= f64::from(radius)
                    })
                    .map(|point| point.1)
                    .sum()
            };
            let best = MaxCrs::new(radius)
                .metric(Metric::Lp(order))
                .solve(&points)
                .unwrap();
            assert_eq!(
                Some(best.weight()),
                (0..steps.pow(D as u32)).map(center).map(weight).max(),
                "seed {seed}"
            );
        }
    }
    for seed in 0..10 {
        check::<2>(seed, 30);
        check::<3>(seed, 6);
    }
}

#[test]
fn a_placed_circle_knows_its_metric_and_what_it_holds() {
    for (metric, order) in [
        (Metric::L1, 1.0),
        (Metric::L2, 2.0),
        (Metric::Lp(3.0), 3.0),
        (Metric::LInf, f64::INFINITY),
    ] {
        let best = MaxCrs::new(5).metric(metric).solve(&[[1, 2]]).unwrap();
        let circle = best.shape();
        assert_eq!((circle.metric(), best.center()), (metric, [1.0, 2.0]));
        for point in (-6..9).flat_map(|x| (-5..10).map(move |y| [x, y])) {
            let expected = distance(point.map(f64::from), [1.0, 2.0], order) <= 5.0 + 1e-9;
            assert_eq!(circle.contains(point), expected, "{metric:?} {point:?}");
        }
        assert!(!circle.contains([f64::NAN, 2.0]));
    }
    // A degree of the equator is 111.2 km long.
    let best = MaxCrs::new(112_000)
        .globe(Globe::EARTH)
        .solve(&[[179.5, 0.0]])
        .unwrap();
    assert!(best.shape().contains([-179.5, 0.0]) && !best.shape().contains([-179.4, 0.0]));
}
