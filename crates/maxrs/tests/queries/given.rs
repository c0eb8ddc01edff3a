//! Candidates, and the weight at each of many places.

use maxrs::{Boundary, Globe, MaxBrnn, MaxCrs, MaxRs, PointSet, Rect, Storage};
use proptest::prelude::*;
use rand::SeedableRng;
use rand_pcg::Pcg64;

use crate::support::{boundaries, clustered_points, seeded};

fn squared(a: [i32; 2], b: [i32; 2]) -> i32 {
    (a[0] - b[0]).pow(2) + (a[1] - b[1]).pow(2)
}

/// Compares a builder with the weights that integers give at each place.
macro_rules! check {
    ($query:expr, $points:expr, $places:expr, $holds:expr $(, $sites:expr)?) => {{
        let all = || 0..$points.len();
        let held = |place| Vec::from_iter(all().filter(|&at| $holds($points[at].0, place)));
        let lists: Vec<_> = $places.iter().copied().map(held).collect();
        let sum = |list: &[usize]| list.iter().map(|&at| $points[at].1).sum::<i32>();
        let weights: Vec<_> = lists.iter().map(|list| (sum(list), list.len())).collect();
        let set = PointSet::new(&$points);
        let weighed = $query.weigh_each(&set, $(&PointSet::new(&$sites),)? &$places);
        assert_eq!(weighed.unwrap(), weights);
        let scores = $query.score_each(&set, $(&PointSet::new(&$sites),)? &$places).unwrap();
        assert!(scores.iter().zip(&lists).all(|(score, list)| score.covered() == list));
        let query = $query.candidates(&$places);
        let found = query.solve(&$points $(, &$sites)?).unwrap();
        assert_eq!(Some(found.weight()), weights.iter().map(|it| it.0).max());
        assert_eq!(found.covered(), lists[query.candidate_at(found.center()).unwrap()]);
        (query, found.weight())
    }};
}

fn check_place(
    points: Vec<([i32; 2], i32)>,
    places: Vec<[i32; 2]>,
    sites: Vec<[i32; 2]>,
    size: i32,
    boundary: Boundary,
) {
    let fits =
        |value: i32, limit: i32| value < limit || value == limit && boundary == Boundary::Closed;
    let storage = Storage::new(1 << 16);
    let in_circle = |at, center| fits(squared(at, center), size * size);
    let (query, weight) = check!(
        MaxCrs::new(size).boundary(boundary),
        points,
        places,
        in_circle
    );
    assert_eq!(
        query
            .solve_stream(points.clone(), &storage)
            .unwrap()
            .weight(),
        weight
    );
    let in_rectangle = |at: [i32; 2], center: [i32; 2]| {
        fits((at[0] - center[0]).abs(), size) && fits((at[1] - center[1]).abs(), 2)
    };
    let (query, weight) = check!(
        MaxRs::new((2 * size, 4)).boundary(boundary),
        points,
        places,
        in_rectangle
    );
    assert_eq!(
        query
            .solve_stream(points.clone(), &storage)
            .unwrap()
            .weight(),
        weight
    );
    let clients: Vec<_> = points
        .iter()
        .map(|&(at, weight)| (at, i32::abs(weight)))
        .collect();
    let is_won = |at, place| {
        sites
            .iter()
            .all(|&site| fits(squared(at, place), squared(at, site)))
    };
    let _ = check!(
        MaxBrnn::new().boundary(boundary),
        clients,
        places,
        is_won,
        sites
    );
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_place_gets_its_exact_weight(
        points in prop::collection::vec(([-6..7, -6..7], -3..9), 1..30),
        places in prop::collection::vec([-8..9, -8..9], 1..20),
        sites in prop::collection::vec([-6..7, -6..7], 1..4),
        size in 1..6,
        boundary in boundaries(),
    ) {
        check_place(points, places, sites, size, boundary);
    }
}

#[test]
fn many_places_agree_with_single_scores() {
    let mut rng = Pcg64::seed_from_u64(4);
    let in_degrees =
        |(x, y, weight): (f64, f64, u32)| (179.0 + x / 500.0, 60.0 + y / 500.0, weight);
    let [points, places] = [20_000, 150].map(|count| {
        Vec::from_iter(
            clustered_points(&mut rng, count)
                .into_iter()
                .map(in_degrees),
        )
    });
    let set = PointSet::new(&points);
    for query in [
        MaxCrs::new(0.1),
        MaxCrs::new(9e3).globe(Globe::EARTH),
        MaxCrs::new(9e3).globe(Globe::WGS84),
    ] {
        let weights: Vec<_> = places
            .iter()
            .map(|it| query.score(&points, [it.0, it.1]).unwrap().weight())
            .collect();
        assert!(
            query
                .weigh_each(&set, &places)
                .unwrap()
                .into_iter()
                .map(|it| it.0)
                .eq(weights.clone())
        );
        let query = query.candidates(&places);
        let top = query.solve_top(&points, 3).unwrap();
        assert_eq!(Some(top[0].weight()), weights.into_iter().max());
        assert!(
            top.iter()
                .all(|it| query.candidate_at(it.center()).is_some())
        );
        assert_eq!(
            query
                .solve_stream(points.clone(), &Storage::new(1 << 17))
                .unwrap()
                .weight(),
            top[0].weight()
        );
    }
}

#[test]
fn candidates_keep_to_the_other_limits_and_take_any_angle() {
    let points = [[-1, -1], [1, 1], [0, 0], [9, 0], [9, 1]];
    let bar = MaxRs::new((3.0, 0.1))
        .rotate(true)
        .candidates(&[[9, 0], [0, 0], [50, 50]]);
    assert_eq!(bar.solve(&points).unwrap().weight(), 3);
    assert_eq!(
        bar.clone()
            .within(Rect::new([5, -5], [60, 60]))
            .solve(&points)
            .unwrap()
            .center(),
        [9.0, 0.0]
    );
    assert_eq!(
        bar.clone()
            .near([48, 48], 3)
            .solve(&points)
            .unwrap()
            .center(),
        [50.0; 2]
    );
    assert!(bar.near([20, 20], 3).solve(&points).is_err());
}
