//! The smallest window that holds some weight.

use maxrs::{Boundary, Error, Globe, MaxCrs, MaxRs, Target};
use proptest::prelude::*;
use rand::SeedableRng;
use rand_pcg::Pcg64;

use crate::brute_arrangement::{Limits, Outline, Term, best, limited, perhaps_limits};
use crate::support::{boundaries, clustered_points, seeded};

fn check_size(
    points: Vec<([i32; 2], i32)>,
    sides: Option<[i32; 2]>,
    share: f64,
    boundary: Boundary,
    limits: Limits,
) {
    let need = (f64::from(points.iter().map(|point| point.1).sum::<i32>()) * share).ceil();
    let target = Target::weight(need);
    let found = if let Some([width, height]) = sides {
        let found = limited!(MaxRs::new((width, height)).boundary(boundary), limits)
            .solve_smallest(&points, target);
        found.map(|it| {
            (
                it.shape().size().width() / f64::from(width),
                it.center(),
                it.weight(),
                it.is_optimal(),
            )
        })
    } else {
        let found =
            limited!(MaxCrs::new(1).boundary(boundary), limits).solve_smallest(&points, target);
        found.map(|it| {
            (
                it.shape().radius(),
                it.center(),
                it.weight(),
                it.is_optimal(),
            )
        })
    };
    let objects: Vec<_> = points.iter().map(|point| Outline::point(point.0)).collect();
    let sides = sides.map(|sides| sides.map(|side| f64::from(side) / 2.0));
    let terms = |size: f64| {
        Vec::from_iter(objects.iter().zip(&points).map(|(object, point)| Term {
            object,
            size,
            sides,
            wholly: false,
            weight: point.1.into(),
        }))
    };
    if let Err(Error::NoAllowedCenter) = found {
        return assert_eq!(best(&terms(1.0), &limits), None);
    }
    let (size, center, weight, is_optimal) = found.unwrap();
    let held = terms(size)
        .into_iter()
        .filter(|term| term.holds(center, 1e-7))
        .map(|term| term.weight);
    assert!(
        is_optimal
            && limits.allow(center)
            && f64::from(weight) >= need
            && held.sum::<f64>() >= need
    );
    // Where a disc only touches an area, the brute force allows the square root of its rounding.
    let smaller = if limits.near.is_some() { 1e-4 } else { 1e-7 };
    assert!(
        size == 0.0 || best(&terms(size * (1.0 - smaller)), &limits) < Some(need),
        "{size}"
    );
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn nothing_smaller_holds_enough(
        points in prop::collection::vec(([-5..6, -4..5], 1..9), 1..10),
        sides in prop::option::of([1..4, 1..4]),
        share in 0.1..1.0,
        boundary in boundaries(),
        limits in perhaps_limits(),
    ) {
        check_size(points, sides, share, boundary, limits);
    }
}

#[test]
fn round_sizes_come_out_round() {
    let points = [[0, 0], [3, 4], [90, 0]];
    let radius = |count: i32| {
        MaxCrs::new(1)
            .solve_smallest(&points, Target::weight(count))
            .unwrap()
            .shape()
            .radius()
    };
    assert_eq!([1, 2, 3].map(radius), [0.0, 2.5, 45.0]);
    let ball =
        MaxCrs::new(1).solve_smallest(&[[0, 0, 0], [2, 4, 4], [50, 0, 0]], Target::share(0.5));
    assert!(
        (ball
            .map(|it: maxrs::Placement<usize, maxrs::Circle<3>>| it.shape().radius())
            .unwrap()
            - 3.0)
            .abs()
            < 3e-9
    );
}

/// Enough points for the sample.
#[test]
fn many_points_agree_with_the_plain_search() {
    let in_degrees = |(x, y, weight): (f64, f64, u32)| (170.0 + x / 50.0, y / 50.0, weight);
    let points: Vec<_> = clustered_points(&mut Pcg64::seed_from_u64(9), 34_000)
        .into_iter()
        .map(in_degrees)
        .collect();
    for (globe, need) in [(None, 90_000), (Some(Globe::EARTH), 20_000), (None, 100)] {
        let query = |radius: f64| globe.into_iter().fold(MaxCrs::new(radius), MaxCrs::globe);
        let found = query(1.0)
            .solve_smallest(&points, Target::weight(need))
            .unwrap();
        let best = |factor: f64| {
            query(found.shape().radius() * factor)
                .solve(&points)
                .unwrap()
                .weight()
        };
        assert!(
            found.is_optimal()
                && found.weight() >= need
                && best(1.0 + 1e-9) >= need
                && best(1.0 - 2e-9) < need
        );
    }
}

#[test]
fn a_circle_without_size_contains_its_centre() {
    let best = MaxCrs::new(1)
        .solve_smallest(&[(0, 0, 5), (9, 9, 1)], Target::weight(5))
        .unwrap();
    assert_eq!(
        [[0, 0], [0, 1]].map(|point| best.shape().contains(point)),
        [true, false]
    );
}
