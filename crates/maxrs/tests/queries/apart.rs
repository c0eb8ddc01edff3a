//! Greedy results that do not overlap, and those that reach a weight.

use maxrs::{Boundary, Globe, MaxBrnn, MaxCrs, MaxRs, PointSet, Target};
use proptest::prelude::*;
use rand::SeedableRng;
use rand_pcg::Pcg64;

use crate::brute_arrangement::{Limits, Outline, Term, best};
use crate::support::{boundaries, clustered_points, nudge, seeded};

/// Each round is the best that keeps clear of those before it, which a huge loss around each
/// enforces.
fn check_rounds(
    points: Vec<([i32; 2], i32)>,
    sides: Option<[i32; 2]>,
    radius: i32,
    boundary: Boundary,
) {
    let half = sides.map(|sides| sides.map(|side| f64::from(side) / 2.0));
    let size = half.map_or(f64::from(radius), |_| 1.0);
    let found: Vec<_> = if let Some([width, height]) = sides {
        let top = MaxRs::new((width, height))
            .boundary(boundary)
            .apart(true)
            .solve_top(&points, 4)
            .unwrap();
        top.iter().map(|it| (it.weight(), it.center())).collect()
    } else {
        let top = MaxCrs::new(radius)
            .boundary(boundary)
            .apart(true)
            .solve_top(&points, 4)
            .unwrap();
        top.iter().map(|it| (it.weight(), it.center())).collect()
    };
    let objects: Vec<_> = points.iter().map(|point| Outline::point(point.0)).collect();
    let centers: Vec<_> = found
        .iter()
        .map(|&(_, center)| Outline(vec![vec![center]]))
        .collect();
    let term = |object, size: f64, weight: i32| Term {
        object,
        size,
        sides: half,
        wholly: false,
        weight: weight.into(),
    };
    let mut terms: Vec<_> = objects
        .iter()
        .zip(&points)
        .map(|(object, point)| term(object, size + nudge(boundary), point.1))
        .collect();
    for (&(weight, center), object) in found.iter().zip(&centers) {
        // The brute force keeps a little farther away than it must.
        assert!(Some(f64::from(weight)) >= best(&terms, &Limits::default()));
        let held = |slack: f64| {
            terms[..points.len()]
                .iter()
                .filter(|term| term.holds(center, size - term.size + slack))
                .map(|term| term.weight)
                .sum::<f64>()
        };
        assert!((held(-1e-8)..=held(1e-8)).contains(&f64::from(weight)));
        assert!(
            terms[points.len()..]
                .iter()
                .all(|earlier| !earlier.holds(center, 2.0 * size - earlier.size - 1e-12))
        );
        terms.push(term(
            object,
            2.0 * size + 10.0 * nudge(boundary).max(0.0),
            -1000,
        ));
    }
    assert!(found.len() == 4 || best(&terms, &Limits::default()) == Some(0.0));
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn rounds_match_the_brute_force(
        points in prop::collection::vec(([-5..6, -4..5], 1..9), 1..12),
        sides in prop::option::of([1..6, 1..6]),
        radius in 1..4,
        boundary in boundaries(),
    ) {
        check_rounds(points, sides, radius, boundary);
    }
}

/// Enough points for many pieces.
#[test]
fn each_weight_is_all_of_its_window() {
    let in_degrees = |(x, y, weight): (f64, f64, u32)| (179.5 + x / 1e3, 60.0 + y / 1e3, weight);
    let points: Vec<_> = clustered_points(&mut Pcg64::seed_from_u64(6), 20_000)
        .into_iter()
        .map(in_degrees)
        .collect();
    let query = MaxCrs::new(1500).globe(Globe::EARTH).apart(true);
    let top = query.solve_top(&points, 30).unwrap();
    for (at, place) in top.iter().enumerate() {
        assert_eq!(
            place.covered(),
            query.score(&points, place.center()).unwrap().covered()
        );
        assert!(
            top[..at]
                .iter()
                .all(|earlier| earlier.weight() >= place.weight()
                    && Globe::EARTH.distance(earlier.center(), place.center()) > 3000.0)
        );
    }
    let least = top[19].weight();
    let reaching = query
        .solve_at_least(&PointSet::new(&points), Target::weight(least), usize::MAX)
        .unwrap();
    assert!(reaching.len() >= 15 && reaching.iter().all(|it| it.weight() >= least));
}

#[test]
fn results_end_below_the_least_weight() {
    let towns = [(0, 0, 5), (10, 0, 3), (20, 0, 2)];
    let set = PointSet::new(&towns);
    let sites = [[0, 1], [10, 1], [20, 1]];
    for (target, count, expected) in [
        (Target::weight(3), 9, 2),
        (Target::weight(2.5), 1, 1),
        (Target::share(0.2), 9, 3),
        (Target::weight(6), 9, 0),
    ] {
        assert_eq!(
            MaxRs::new((1, 1))
                .solve_at_least(&set, target, count)
                .unwrap()
                .len(),
            expected
        );
        assert_eq!(
            MaxBrnn::new()
                .solve_at_least(&set, &PointSet::new(&sites), target, count)
                .unwrap()
                .len(),
            expected
        );
    }
}

/// Each point that the first circle leaves can be reached only where the second one touches it.
#[test]
fn circles_touch_at_points_on_the_first_edge() {
    let angles = (0..100).map(|at| f64::from(at) * std::f64::consts::TAU / 100.0);
    let ring = Vec::from_iter(angles.map(|angle| [500.0 * angle.sin(), 500.0 * angle.cos()]));
    let top = MaxCrs::new(500).apart(true).solve_top(&ring, 3).unwrap();
    assert!(top[0].weight() >= 50 && top.iter().all(|place| place.is_optimal()));
    assert!(top[1..].iter().all(|place| place.weight() == 1));
}
