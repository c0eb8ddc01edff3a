//! Aggregates against a score of every set that a shape can cover.

use std::collections::BTreeSet;
use std::time::Duration;

use maxrs::aggregates::{Count, Distinct, Mean, Sum};
use maxrs::{Algorithm, Boundary, Globe, MaxCrs, MaxRs, Metric, Rect, laws};
use proptest::collection::vec;
use proptest::prelude::*;
use rand::SeedableRng;
use rand_pcg::Pcg64;

use crate::brute_balls::BruteBalls;
use crate::brute_rotation::BruteRotation;
use crate::globe::{IN_DEGREES, brute_rectangle};
use crate::sphere::count_at_cap_crossings;
use crate::support::{boundaries, boxes, clustered_points, nudge, on_threads, seeded};

type Shop = (i32, i32, i32);
type Fits<'a> = dyn Fn(&[[i32; 2]]) -> bool + 'a;

fn kinds(points: &[Shop], set: &[usize]) -> usize {
    set.iter()
        .map(|&index| points[index].2)
        .collect::<BTreeSet<_>>()
        .len()
}

/// The sets at all centres on a lattice of quarter steps, which holds every distinct upright
/// rectangle.
fn upright_sets(
    points: &[Shop],
    size: [i32; 2],
    boundary: Boundary,
    within: Option<[[i32; 2]; 2]>,
) -> BTreeSet<Vec<usize>> {
    let [min, max] = within.unwrap_or([[-12; 2], [12; 2]]);
    let covers = |center: i32, at: i32, side: i32| {
        (center - 4 * at).abs() < 2 * side + i32::from(boundary == Boundary::Closed)
    };
    let centers =
        (4 * min[0]..=4 * max[0]).flat_map(|x| (4 * min[1]..=4 * max[1]).map(move |y| [x, y]));
    centers
        .map(|[x, y]| {
            (0..points.len())
                .filter(|&at| covers(x, points[at].0, size[0]) && covers(y, points[at].1, size[1]))
                .collect()
        })
        .collect()
}

/// The most kinds in any subset that `fits`, by trying one point of each kind or none.
fn most_kinds(points: &[Shop], fits: &Fits, chosen: &mut Vec<[i32; 2]>, kind: i32) -> usize {
    if kind == 5 {
        return chosen.len();
    }
    let mut most = most_kinds(points, fits, chosen, kind + 1);
    for point in points.iter().filter(|point| point.2 == kind) {
        chosen.push([point.0, point.1]);
        if fits(chosen) {
            most = most.max(most_kinds(points, fits, chosen, kind + 1));
        }
        chosen.pop();
    }
    most
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn upright_rectangles(
        points in vec((-7..7, -7..7, -3..12), 1..70),
        size in [1..8, 1..8],
        boundary in boundaries(),
        within in boxes::<2>(),
    ) {
        let sets = upright_sets(&points, size, boundary, within);
        let query = within
            .into_iter()
            .fold(MaxRs::new(size).boundary(boundary), |query, [min, max]| {
                query.within(Rect::new(min, max))
            });
        let total = |set: &[usize]| set.iter().map(|&index| points[index].2).sum::<i32>();
        for algorithm in [Algorithm::Auto, Algorithm::PlaneSweep] {
            let best = query
                .clone()
                .algorithm(algorithm)
                .solve_aggregate(&points, &Distinct::new(|shop: &Shop| shop.2))
                .unwrap();
            prop_assert_eq!(
                Some(best.weight()),
                sets.iter().map(|set| kinds(&points, set)).max()
            );
            let recount = query.score(&points, best.center()).unwrap();
            prop_assert_eq!(recount.covered(), best.covered());
        }
        let mean =
            |set: &Vec<usize>| (set.len() >= 3).then(|| f64::from(total(set)) / set.len() as f64);
        let best = query
            .solve_aggregate(&points, &Mean::new(3, |shop: &Shop| shop.2.into()))
            .unwrap();
        prop_assert_eq!(best.weight(), sets.iter().filter_map(mean).reduce(f64::max));
        let best = query
            .solve_aggregate(&points, &Sum::new(|shop: &Shop| shop.2))
            .unwrap();
        prop_assert_eq!(
            Some(best.weight()),
            sets.iter().map(|set| total(set).into()).max()
        );
        prop_assert!(sets.contains(best.covered()));
    }

    #[test]
    fn circles(
        points in vec((-5..5, -5..5, 0..5), 1..9),
        radius in 1..5,
        order in proptest::sample::select(vec![1.0, 1.5, 2.0]),
        boundary in boundaries(),
        within in boxes::<2>(),
    ) {
        let balls = points
            .iter()
            .map(|shop| {
                (
                    [shop.0, shop.1].map(f64::from),
                    f64::from(radius) + nudge(boundary),
                )
            })
            .collect();
        let brute = BruteBalls {
            balls,
            order,
            within: within
                .unwrap_or([[-5; 2], [5; 2]])
                .map(|corner| corner.map(f64::from)),
        };
        let query = within.into_iter().fold(
            MaxCrs::new(radius)
                .metric(Metric::Lp(order))
                .boundary(boundary),
            |query, [min, max]| query.within(Rect::new(min, max)),
        );
        let best = query
            .solve_aggregate(&points, &Distinct::new(|shop: &Shop| shop.2))
            .unwrap();
        prop_assert_eq!(
            Some(best.weight()),
            brute.sets().iter().map(|set| kinds(&points, set)).max()
        );
    }

    /// Whether a few points fit is asked of the search for sums, which has its own brute force.
    #[test]
    fn other_shapes(
        points in vec((-5..5, -5..5, 0..5), 1..14),
        size in [1..5, 1..5],
        boundary in boundaries(),
        within in boxes::<2>(),
        shape in 0..5,
    ) {
        let distinct = Distinct::new(|shop: &Shop| shop.2);
        let rect = within.into_iter().fold(
            MaxRs::new(size).boundary(boundary).rotate(true),
            |query, [min, max]| query.within(Rect::new(min, max)),
        );
        let circle = within.into_iter().fold(
            MaxCrs::new(size[0]).boundary(boundary),
            |query, [min, max]| query.within(Rect::new(min, max)),
        );
        let circle = match shape {
            1 => circle.metric(Metric::L1),
            2 => circle.metric(Metric::Lp(3.0)),
            3 => circle.globe(Globe::with_radius(61.3)),
            _ => circle,
        };
        let (weight, covered, fits): (_, _, &Fits) = if shape == 4 && within.is_none() {
            let best = rect.solve_aggregate(&points, &distinct).unwrap();
            (best.weight(), best.covered().to_vec(), &|set| {
                rect.solve(set).unwrap().weight() == set.len()
            })
        } else {
            let best = circle.solve_aggregate(&points, &distinct).unwrap();
            (best.weight(), best.covered().to_vec(), &|set| {
                circle.solve(set).unwrap().weight() == set.len()
            })
        };
        prop_assert_eq!(
            (weight, weight),
            (
                most_kinds(&points, fits, &mut Vec::new(), 0),
                kinds(&points, &covered)
            )
        );
    }
}

#[test]
fn large_inputs_match_the_search_for_sums() {
    let mut points = clustered_points(&mut Pcg64::seed_from_u64(1), 20_000);
    points.push((1e12, -1e12, 1));
    let sum = Sum::new(|point: &(f64, f64, u32)| point.2);
    let plain: Vec<_> = points.iter().map(|point| [point.0, point.1]).collect();
    let rect = MaxRs::new((9, 5));
    let circle = MaxCrs::new(4);
    let [one, three] = [1, 3]
        .map(|threads| on_threads(threads, || circle.solve_aggregate(&points, &sum).unwrap()));
    assert_eq!(
        (one.weight(), &one),
        (circle.solve(&points).unwrap().weight().into(), &three)
    );
    assert_eq!(
        rect.solve_aggregate(&plain, &Count).unwrap().weight(),
        rect.solve(&plain).unwrap().weight()
    );
    let turning = rect.clone().rotate(true);
    let few = &plain[..1500];
    assert_eq!(
        turning.solve_aggregate(few, &Count).unwrap().weight(),
        turning.solve(few).unwrap().weight()
    );
    let stopped = circle
        .clone()
        .time_limit(Duration::ZERO)
        .solve_aggregate(&points, &sum)
        .unwrap();
    assert!(
        !stopped.is_optimal() && (stopped.weight()..=stopped.upper_bound()).contains(&one.weight())
    );
    let mean = Mean::new(2, |point: &(f64, f64, u32)| point.0);
    laws::check_aggregate(&mean, &points)
        .and(laws::check_aggregate(&sum, &points))
        .unwrap();
}

#[test]
fn open_diamonds_that_touch_along_the_probes_end() {
    let shops = [(-4, -3, 3), (2, 0, 1), (-4, 0, 4), (0, 2, 4), (0, 2, 2)];
    let query = MaxCrs::new(3)
        .metric(Metric::L1)
        .boundary(Boundary::Open)
        .within(Rect::new([-2, 0], [-1, 1]));
    assert_eq!(
        query
            .solve_aggregate(&shops, &Distinct::new(|shop: &Shop| shop.2))
            .unwrap()
            .weight(),
        2
    );
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn rotating_rectangles_and_the_globe_match_their_brute_forces(
        shops in vec((-5..5, -5..5, 0..5), 1..10),
        size in [1..6, 1..6],
        boundary in boundaries(),
        within in boxes::<2>(),
    ) {
        check_rotating(&shops, size, boundary, within.unwrap_or([[-9; 2], [9; 2]]));
        check_globe(&shops, size, boundary);
    }
}

fn check_rotating(shops: &[Shop], size: [i32; 2], boundary: Boundary, within: [[i32; 2]; 2]) {
    let brute = BruteRotation {
        size: size.map(|side| f64::from(side) + nudge(boundary)),
        within: within.map(|corner| corner.map(f64::from)),
    };
    let fits = |set: &[[i32; 2]]| {
        brute.fits(&Vec::from_iter(
            set.iter().map(|point| point.map(f64::from)),
        ))
    };
    let query = MaxRs::new(size)
        .rotate(true)
        .boundary(boundary)
        .within(Rect::new(within[0], within[1]));
    let best = query
        .solve_aggregate(shops, &Distinct::new(|shop: &Shop| shop.2))
        .unwrap();
    let most = most_kinds(shops, &fits, &mut Vec::new(), 0);
    assert_eq!((best.weight(), kinds(shops, best.covered())), (most, most));
}

/// The shops stand 15° apart, across the antimeridian and up to a pole.
fn check_globe(shops: &[Shop], size: [i32; 2], boundary: Boundary) {
    let place = |[x, y]: [i32; 2]| [180.0 + 15.0 * f64::from(x), 30.0 + 15.0 * f64::from(y)];
    let points: Vec<_> = shops
        .iter()
        .map(|&(x, y, kind)| (place([x, y]), kind))
        .collect();
    let distinct = Distinct::new(|shop: &([f64; 2], i32)| shop.1);
    let size = size.map(|side| 15.0 * f64::from(side));

    let radius = (size[0] / 2.0).to_radians() + nudge(boundary);
    let fits = |set: &[[i32; 2]]| {
        let caps: Vec<_> = set.iter().map(|&shop| (place(shop), radius, 1)).collect();
        count_at_cap_crossings(&caps) as usize == set.len()
    };
    let circle = MaxCrs::new(size[0] / 2.0)
        .globe(IN_DEGREES)
        .boundary(boundary);
    assert_eq!(
        circle.solve_aggregate(&points, &distinct).unwrap().weight(),
        most_kinds(shops, &fits, &mut Vec::new(), 0)
    );

    let fits = |set: &[[i32; 2]]| {
        let points: Vec<_> = set
            .iter()
            .map(|&shop| (place(shop)[0], place(shop)[1], 1))
            .collect();
        brute_rectangle(&points, size.map(|side| side + nudge(boundary))) as usize == set.len()
    };
    let rectangle = MaxRs::new(size).globe(IN_DEGREES).boundary(boundary);
    assert_eq!(
        rectangle
            .solve_aggregate(&points, &distinct)
            .unwrap()
            .weight(),
        most_kinds(shops, &fits, &mut Vec::new(), 0)
    );
}
