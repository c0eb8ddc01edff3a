//! Several results, and the least weight.

use std::time::Duration;

use maxrs::{Algorithm, Globe, MaxBrnn, MaxCrs, MaxRs, Placement, Rect, Shape, Storage};
use proptest::collection::vec;
use proptest::prelude::*;
use rand::SeedableRng;
use rand_pcg::Pcg64;

use crate::brute_balls::{BruteBalls, distance, heaviest};
use crate::brute_rect::BruteRect;
use crate::support::{Fixed, boundaries, boxes, clustered_points, on_threads, seeded};

type Weighted = (f64, f64, i32);

/// Each round is the best for what the earlier ones left, and its centre gives its points.
#[track_caller]
fn is_greedy<S: Shape>(
    points: &[Weighted],
    rounds: &[Placement<i32, S>],
    count: usize,
    mut optimum: impl FnMut(&[Weighted], &[Placement<i32, S>]) -> i32,
    recount: impl Fn(&[Weighted], &Placement<i32, S>) -> Option<i32>,
) {
    let mut left: Vec<_> = points.iter().copied().map(Some).collect();
    let rest = |left: &[Option<Weighted>]| left.iter().flatten().copied().collect::<Vec<_>>();
    for (number, round) in rounds.iter().enumerate() {
        assert_eq!(
            round.weight(),
            optimum(&rest(&left), &rounds[..number]),
            "round {number}"
        );
        assert!(
            recount(&rest(&left), round).is_none_or(|weight| weight == round.weight()),
            "round {number}"
        );
        assert_eq!(
            round
                .covered()
                .iter()
                .map(|&index| left[index].take().unwrap().2)
                .sum::<i32>(),
            round.weight()
        );
        assert!(
            round.is_optimal()
                && round.covered().is_sorted()
                && (number == 0 || round.weight() > 0)
        );
    }
    assert!((1..=count).contains(&rounds.len()));
    assert!(
        rounds.len() == count
            || rest(&left).is_empty()
            || rounds[0].weight() <= 0
            || optimum(&rest(&left), rounds) <= 0
    );
}

fn floats(points: &[(i32, i32, i32)]) -> Vec<Weighted> {
    points
        .iter()
        .map(|&(x, y, weight)| (x.into(), y.into(), weight))
        .collect()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn rectangles_match_brute_force(
        points in vec((-7..7, -7..7, -3..9), 1..30),
        size in [1..6, 1..6],
        boundary in boundaries(),
        within in boxes::<2>(),
        count in 1..9_usize,
    ) {
        let points = floats(&points);
        let query = MaxRs::new(size).boundary(boundary);
        let query = within
            .into_iter()
            .fold(query, |query, [min, max]| query.within(Rect::new(min, max)));
        let optimum = |points: &[Weighted], sign: i32| {
            let brute = BruteRect {
                positions: points
                    .iter()
                    .map(|point| [point.0.fixed(), point.1.fixed()])
                    .collect(),
                weights: points.iter().map(|point| (sign * point.2).into()).collect(),
                size: size.map(Fixed::fixed),
                boundary,
                within: within.map(|corners| corners.map(|corner| corner.map(Fixed::fixed))),
            };
            sign * i32::try_from(brute.optimum()).unwrap()
        };
        let recount =
            |points: &[Weighted], center| Some(query.score(points, center).unwrap().weight());
        is_greedy(
            &points,
            &query.solve_top(&points, count).unwrap(),
            count,
            |points, _| optimum(points, 1),
            |points, round| recount(points, round.center()),
        );

        let least = query.clone().minimize(true);
        prop_assert_eq!(least.solve(&points).is_ok(), within.is_some());
        if let Ok(best) = least.solve(&points) {
            prop_assert_eq!(
                (best.weight(), recount(&points, best.center())),
                (optimum(&points, -1), Some(best.weight()))
            );
            let streamed = least
                .algorithm(Algorithm::DistributionSweep)
                .solve_stream(&points, &Storage::new(64 << 10))
                .unwrap();
            let covered = streamed
                .covered()
                .map(|point| maxrs::Point::weight(&point.unwrap().1))
                .sum();
            prop_assert_eq!((streamed.weight(), covered), (best.weight(), best.weight()));
        }
    }

    #[test]
    fn each_site_joins_the_existing_ones(
        clients in vec((-9..9, -9..9, 0..9), 1..9),
        sites in vec([-9..9, -9..9], 2..7),
        nearest in 1..3_usize,
    ) {
        let clients = floats(&clients);
        let query = MaxBrnn::new().nearest(nearest);
        let optimum = |clients: &[Weighted], earlier: &[Placement<i32, maxrs::Region>]| {
            let sites: Vec<_> = sites
                .iter()
                .map(|site| site.map(f64::from))
                .chain(earlier.iter().map(Placement::center))
                .collect();
            let ball = |&(x, y, _): &Weighted| {
                let mut distances: Vec<_> = sites
                    .iter()
                    .map(|&site| distance([x, y], site, 2.0))
                    .collect();
                distances.sort_by(f64::total_cmp);
                ([x, y], distances[nearest - 1] - 1e-6)
            };
            let brute = BruteBalls {
                balls: clients.iter().map(ball).collect(),
                order: 2.0,
                within: [[-9.0; 2], [9.0; 2]],
            };
            heaviest(
                &brute.sets(),
                &clients
                    .iter()
                    .map(|client| client.2 as u32)
                    .collect::<Vec<_>>(),
            ) as i32
        };
        is_greedy(
            &clients,
            &query.solve_top(&clients, &sites, 6).unwrap(),
            6,
            optimum,
            |_, _| None,
        );
    }
}

#[test]
fn many_pieces_match_a_fresh_search_in_each_round() {
    let points = clustered_points(&mut Pcg64::seed_from_u64(1), 20_000);
    let [gains, mixed] = [0, 6].map(|less| {
        points
            .iter()
            .map(|&(x, y, weight)| (x, y, weight as i32 - less))
            .collect::<Vec<_>>()
    });
    let places: Vec<_> = gains
        .iter()
        .map(|&(x, y, weight)| (x * 0.36, y * 0.17 - 85.0, weight))
        .collect();
    let km = Globe::with_radius(6371.0);
    let upright = MaxRs::new((14, 9));
    let rectangles = [
        (upright.clone(), &gains, 60),
        (upright.clone(), &mixed, 30),
        (MaxRs::new((5, 3)).rotate(true), &gains, 5),
        (MaxRs::new((300, 200)).globe(km), &places, 8),
    ];
    for (query, points, count) in rectangles {
        let recount = |points: &[Weighted], round: &Placement<_, maxrs::Rectangle>| {
            (round.angle() == 0.0).then(|| query.score(points, round.center()).unwrap().weight())
        };
        is_greedy(
            points,
            &query.solve_top(points, count).unwrap(),
            count,
            |points, _| query.solve(points).unwrap().weight(),
            recount,
        );
    }
    for (query, points) in [
        (MaxCrs::new(6), &gains),
        (MaxCrs::new(150).globe(km), &places),
    ] {
        let recount = |points: &[Weighted], round: &Placement<_, maxrs::Circle>| {
            Some(query.score(points, round.center()).unwrap().weight())
        };
        is_greedy(
            points,
            &query.solve_top(points, 20).unwrap(),
            20,
            |points, _| query.solve(points).unwrap().weight(),
            recount,
        );
    }
    assert_eq!(
        on_threads(1, || upright.solve_top(&gains, 9)),
        on_threads(3, || upright.solve_top(&gains, 9))
    );
    let everything = upright.solve_top(&gains, usize::MAX).unwrap();
    assert_eq!(
        everything
            .iter()
            .map(|round| round.covered().len())
            .sum::<usize>(),
        gains.len()
    );
    for limited in [
        upright.clone().time_limit(Duration::ZERO),
        upright.clone().gap(0.3),
    ] {
        let first = limited.solve_top(&gains, 5).unwrap().remove(0);
        assert!((first.weight()..=first.upper_bound()).contains(&everything[0].weight()));
    }
    let in_space: Vec<_> = gains[..4000]
        .iter()
        .map(|&(x, y, weight)| (x, y, f64::from(weight), 1))
        .collect();
    let sphere = MaxCrs::new(8);
    assert_eq!(
        sphere.solve_top(&in_space, 3).unwrap()[0].weight(),
        sphere.solve(&in_space).unwrap().weight()
    );
    assert_eq!(
        MaxCrs::new(6)
            .approximate(true)
            .solve_top(&gains, 3)
            .unwrap()
            .len(),
        3
    );
    assert!(upright.solve_top(&gains, 0).is_err());
}
