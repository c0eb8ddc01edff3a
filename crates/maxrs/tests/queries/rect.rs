//! Upright rectangles on small inputs full of ties.

use std::fmt::Debug;

use approx::assert_relative_eq;
use maxrs::{Algorithm, Boundary, Coordinate, MaxRs, Rect, Weight, exact_max_rs};
use num_bigint::BigInt;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::brute_rect::BruteRect;
use crate::support::{Fixed, boundaries, seeded};

#[derive(Clone, Debug)]
struct Case<C, L, W> {
    points: Vec<(C, C, W)>,
    size: [L; 2],
    boundary: Boundary,
    within: Option<[[C; 2]; 2]>,
}

fn cases<C: Copy + Debug + PartialOrd, L: Copy + Debug, W: Debug>(
    coordinate: impl Strategy<Value = C> + Clone,
    length: impl Strategy<Value = L> + Clone,
    weight: impl Strategy<Value = W>,
) -> impl Strategy<Value = Case<C, L, W>> {
    let range = (coordinate.clone(), coordinate.clone())
        .prop_map(|(a, b)| if a < b { [a, b] } else { [b, a] });
    let within = proptest::option::of(
        (range.clone(), range).prop_map(|(x, y)| [[x[0], y[0]], [x[1], y[1]]]),
    );
    (
        vec((coordinate.clone(), coordinate, weight), 1..16),
        [length.clone(), length],
        boundaries(),
        within,
    )
        .prop_map(|(points, size, boundary, within)| Case {
            points,
            size,
            boundary,
            within,
        })
}

/// `slack` is the share of the optimum, as a divisor, by which the weight may fall short. With
/// `recount`, the centre must be precise enough to cover the same points again.
fn check<C, L, W>(case: &Case<C, L, W>, slack: Option<u64>, recount: bool)
where
    C: Coordinate + Fixed,
    L: Coordinate + Fixed,
    W: Weight + Fixed + PartialEq + Debug,
{
    let brute = BruteRect {
        positions: case
            .points
            .iter()
            .map(|point| [point.0.fixed(), point.1.fixed()])
            .collect(),
        weights: case.points.iter().map(|point| point.2.fixed()).collect(),
        size: case.size.map(L::fixed),
        boundary: case.boundary,
        within: case
            .within
            .map(|corners| corners.map(|corner| corner.map(C::fixed))),
    };
    let optimum = brute.optimum();
    let allowed = slack.map_or(BigInt::ZERO, |slack| {
        BigInt::from(optimum.magnitude() / slack)
    });
    for algorithm in [Algorithm::Auto, Algorithm::PlaneSweep] {
        let query = MaxRs::new(case.size)
            .boundary(case.boundary)
            .algorithm(algorithm);
        let best = case
            .within
            .into_iter()
            .fold(query, |query, [min, max]| query.within(Rect::new(min, max)))
            .solve(&case.points)
            .unwrap();
        assert!(best.covered().is_sorted_by(|a, b| a < b) && best.is_optimal());
        assert_eq!(best.weight(), best.upper_bound());
        let set = best.covered().iter().map(|index| 1 << index).sum();
        assert!(brute.can_cover(set), "{best:?}");
        assert!(&optimum - brute.weight(set) <= allowed, "{best:?}");
        assert!(
            (best.weight().fixed() - brute.weight(set)).magnitude() <= allowed.magnitude(),
            "{best:?}"
        );
        if recount {
            let center = best.center().map(f64::fixed);
            assert_eq!(brute.covered_from(&center), set, "{best:?}");
            assert!(brute.within.iter().all(|[min, max]| {
                (0..2).all(|axis| min[axis] <= center[axis] && center[axis] <= max[axis])
            }));
        }
    }
}

const FLOAT_SLACK: Option<u64> = Some(1_000_000_000);

fn extreme_i64() -> impl Strategy<Value = i64> + Clone {
    (
        select(vec![
            i64::MIN,
            -(1 << 62),
            -2,
            1 << 53,
            1 << 62,
            i64::MAX - 3,
        ]),
        0..4_i64,
    )
        .prop_map(|(base, step)| base + step)
}

/// Floats within a few units in the last place of the given ones.
fn adjacent(bases: &[f64]) -> impl Strategy<Value = f64> + Clone + use<> {
    (select(bases.to_vec()), 0..3)
        .prop_map(|(base, steps)| (0..steps).fold(base, |value, _| value.next_up()))
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn small_grids(case in cases(-4..=4_i32, 1..6_i32, 0..4_u32)) {
        check(&case, None, true);
    }

    #[test]
    fn negative_weights(
        case in cases(
            -4..=4_i64,
            (1..12).prop_map(|halves| f64::from(halves) / 2.0),
            -5..=4_i64,
        ),
    ) {
        check(&case, None, true);
    }

    #[test]
    fn all_of_i32(
        case in cases(
            select(vec![i32::MIN, i32::MIN + 1, -1, 0, i32::MAX - 1, i32::MAX]),
            select(vec![1, i32::MAX - 1, i32::MAX]),
            1..9_u8,
        ),
    ) {
        check(&case, None, true);
    }

    #[test]
    fn all_of_i64(
        case in cases(
            extreme_i64(),
            extreme_i64().prop_map(|length| length.saturating_abs().max(1)),
            -2..9_i32,
        ),
    ) {
        check(&case, None, false);
    }

    #[test]
    fn all_of_i64_with_float_sizes(
        case in cases(
            extreme_i64(),
            select(vec![5e-324, 0.5, 2.0, 2f64.powi(63), 2f64.powi(64), 1e100]),
            -2..9_i32,
        ),
    ) {
        check(&case, None, false);
    }

    #[test]
    fn adjacent_floats(
        case in cases(
            adjacent(&[-0.3, -0.0, 0.1, 0.2, 0.4, 1e16]),
            adjacent(&[1e-17, 0.1, 0.3, 2.0, 1e16]),
            -1..5_i32,
        ),
    ) {
        check(&case, None, false);
    }

    #[test]
    fn extreme_floats(
        case in cases(
            adjacent(&[-9e149, -1e-323, 0.0, 1e-308, 9e149]),
            adjacent(&[5e-324, 1e-308, 9e149]),
            -1..5_i32,
        ),
    ) {
        check(&case, None, false);
    }

    /// A diamond is a square on the sums and differences of the coordinates.
    #[test]
    fn diamonds_among_adjacent_floats(
        points in vec(
            (
                adjacent(&[-0.3, 0.0, 0.1, 0.4]),
                adjacent(&[0.0, 0.1, 0.2]),
                1..5_u32,
            ),
            1..7,
        ),
        radius in adjacent(&[0.05, 0.15, 0.2, 0.3]),
        boundary in boundaries(),
    ) {
        let brute = BruteRect {
            positions: points
                .iter()
                .map(|point| {
                    [
                        point.0.fixed() + point.1.fixed(),
                        point.1.fixed() - point.0.fixed(),
                    ]
                })
                .collect(),
            weights: points.iter().map(|point| point.2.into()).collect(),
            size: [0; 2].map(|_| radius.fixed() * 2),
            boundary,
            within: None,
        };
        let best = maxrs::MaxCrs::new(radius)
            .metric(maxrs::Metric::L1)
            .boundary(boundary)
            .solve(&points)
            .unwrap();
        prop_assert_eq!(BigInt::from(best.weight()), brute.optimum());
    }

    #[test]
    fn single_precision(
        case in cases(
            (-9..9_i8).prop_map(|tenths| f32::from(tenths) / 10.0),
            (1..9_i8).prop_map(|tenths| f32::from(tenths) / 10.0),
            0..5_u64,
        ),
    ) {
        check(&case, None, true);
    }

    #[test]
    fn integer_weights_beyond_floats(
        case in cases(
            -3..=3_i32,
            1..5_i32,
            (-1..=1_i128, -2..3_i128).prop_map(|(high, low)| (high << 100) + low),
        ),
    ) {
        check(&case, None, true);
    }

    #[test]
    fn float_weights_far_apart(
        case in cases(
            -3..=3_i32,
            1..5_i32,
            select(vec![1e15, 1e-3, 2e-3, 0.1, 0.0]),
        ),
    ) {
        check(&case, FLOAT_SLACK, true);
    }

    #[test]
    fn float_weights_that_cancel(
        case in cases(
            -2..=2_i32,
            1..5_i32,
            select(vec![
                1e300, -1e300, -1e300, 1e15, -1e15, 1e-3, -1e-3, 3e-300, 5e-324,
            ]),
        ),
    ) {
        check(&case, FLOAT_SLACK, true);
    }
}

#[test]
fn the_centre_is_the_middle_of_the_optimal_region() {
    let best = exact_max_rs(&[[0.1, 7.0], [0.4, 7.2]], (1.0, 3.0)).unwrap();
    assert_relative_eq!(best.center()[..], [0.25, 7.1]);
    assert_relative_eq!(best.corners()[0][..], [-0.25, 5.6]);
    let between_losses = exact_max_rs(&[(0, 0, 5), (-3, 0, -9), (2, 0, -9)], (4, 4)).unwrap();
    assert_eq!(between_losses.center(), [-0.5, 0.0]);
}

#[test]
fn an_open_square_over_integers_sits_at_half_integers() {
    let best = MaxRs::new((2, 2))
        .boundary(Boundary::Open)
        .solve(&[(0, 0), (1, 1), (2, 2)])
        .unwrap();
    assert_eq!((best.weight(), best.center()), (2, [0.5, 0.5]));
}

#[test]
fn with_only_losses_the_best_covers_nothing() {
    let best = exact_max_rs(&[(0.0, 0.0, -1.0), (1.0, 0.0, -2.0)], (5, 5)).unwrap();
    assert_eq!((best.weight(), best.covered()), (0.0, &[][..]));
}

#[test]
fn a_point_too_light_to_search_for_is_still_reported() {
    let best = exact_max_rs(
        &[(0.0, 0.0, 1e15), (-0.95, 100.0, 1e-4), (0.3, 0.0, 1e-4)],
        (1, 1),
    )
    .unwrap();
    assert_eq!(best.covered(), [0, 2]);
}
