//! Areas and discs for the centre.

use maxrs::{Area, Boundary, Error, Globe, MaxBrnn, MaxCrs, MaxRs, Rect, Storage};
use proptest::prelude::*;
use rand::SeedableRng;
use rand_pcg::Pcg64;

use crate::brute_arrangement::{Limits, Outline, Term, best, limited, limits};
use crate::support::{boundaries, clustered_points, nudge, seeded};

fn points() -> impl Strategy<Value = Vec<([i32; 2], i32)>> {
    prop::collection::vec(([-6..7, -6..7], 0..9), 1..8)
}

fn brute(
    points: &[([i32; 2], i32)],
    size: impl Fn([i32; 2]) -> f64,
    sides: Option<[f64; 2]>,
    limits: &Limits,
) -> Option<f64> {
    let objects: Vec<_> = points.iter().map(|point| Outline::point(point.0)).collect();
    let terms = objects
        .iter()
        .zip(points)
        .map(|(object, &(at, weight))| Term {
            object,
            size: size(at),
            sides,
            wholly: false,
            weight: weight.into(),
        });
    best(&Vec::from_iter(terms), limits)
}

/// The weight of a result with an allowed centre, or none if there is no such centre.
macro_rules! checked {
    ($outcome:expr, $limits:expr) => {
        match $outcome {
            Ok(found) => {
                assert!($limits.allow(found.center()), "{:?}", found.center());
                Some(f64::from(found.weight()))
            }
            Err(Error::NoAllowedCenter) => None,
            Err(other) => panic!("{other}"),
        }
    };
}

fn check_circles(points: Vec<([i32; 2], i32)>, radius: i32, boundary: Boundary, limits: Limits) {
    let query = limited!(MaxCrs::new(radius).boundary(boundary), limits);
    let expected = brute(
        &points,
        |_| f64::from(radius) + nudge(boundary),
        None,
        &limits,
    );
    assert_eq!(checked!(query.solve(&points), limits), expected);
    assert_eq!(
        checked!(query.solve_stream(points, &Storage::new(1 << 16)), limits),
        expected
    );
}

fn check_rectangles(
    points: Vec<([i32; 2], i32)>,
    sides: [i32; 2],
    boundary: Boundary,
    limits: Limits,
) {
    let query = limited!(MaxRs::new((sides[0], sides[1])).boundary(boundary), limits);
    let expected = brute(
        &points,
        |_| 1.0 + nudge(boundary),
        Some(sides.map(|side| f64::from(side) / 2.0)),
        &limits,
    );
    assert_eq!(checked!(query.solve(&points), limits), expected);
    assert_eq!(
        checked!(query.solve_stream(points, &Storage::new(1 << 16)), limits),
        expected
    );
}

fn check_sites(
    clients: Vec<([i32; 2], i32)>,
    sites: Vec<[i32; 2]>,
    boundary: Boundary,
    limits: Limits,
) {
    let nearest = |[x, y]: [i32; 2]| {
        sites
            .iter()
            .map(|site| f64::from(site[0] - x).hypot(f64::from(site[1] - y)))
            .fold(f64::MAX, f64::min)
    };
    let found = limited!(MaxBrnn::new().boundary(boundary), limits).solve(&clients, &sites);
    if let Ok(found) = &found {
        let mut spots = (0..169).map(|at| [at % 13 - 6, at / 13 - 6].map(f64::from));
        assert!(spots.all(|at| found.shape().contains(at)
            == (found.shape().uncut().contains(at) && limits.allow(at))));
    }
    assert_eq!(
        checked!(found, limits),
        brute(&clients, |at| nearest(at) + nudge(boundary), None, &limits)
    );
}

fn check_turning(points: Vec<([i32; 2], i32)>, blocks: [([i32; 2], [i32; 2]); 2]) {
    let query = MaxRs::new((4.3, 1.1)).rotate(true);
    let in_box = |([x, y], [width, height]): ([i32; 2], [i32; 2])| {
        query
            .clone()
            .within(Rect::new([x, y], [x + width, y + height]))
            .solve(&points)
            .unwrap()
            .weight()
    };
    let limits = Limits {
        inside: blocks.map(|(at, size)| Outline::block(at, size)).into(),
        ..Limits::default()
    };
    let expected = blocks.map(in_box).into_iter().max().map(f64::from);
    assert_eq!(
        checked!(limited!(query, limits).solve(&points), limits),
        expected
    );
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn circles_match_the_brute_force(
        points in points(),
        radius in 1..6,
        boundary in boundaries(),
        limits in limits(),
    ) {
        check_circles(points, radius, boundary, limits);
    }

    #[test]
    fn rectangles_match_the_brute_force(
        points in points(),
        sides in [1..7, 1..7],
        boundary in boundaries(),
        limits in limits(),
    ) {
        check_rectangles(points, sides, boundary, limits);
    }

    #[test]
    fn sites_match_the_brute_force(
        clients in points(),
        sites in prop::collection::vec([-6..7, -6..7], 1..4),
        boundary in boundaries(),
        limits in limits(),
    ) {
        check_sites(clients, sites, boundary, limits);
    }

    #[test]
    fn a_turning_rectangle_takes_the_best_of_two_blocks(
        points in points(),
        blocks in prop::array::uniform(([-4..4, -4..4], [1..3, 1..3])),
    ) {
        check_turning(points, blocks);
    }
}

#[test]
fn an_optimum_on_a_corner_and_an_area_without_interior() {
    let triangle = Outline(vec![vec![[3.0, 4.0], [9.0, 5.0], [4.0, 9.0], [3.0, 4.0]]]);
    let found = MaxCrs::new(5)
        .inside(&Area::new(&[triangle]).unwrap())
        .solve(&[[0, 0]])
        .unwrap();
    assert_eq!((found.weight(), found.center()), (1, [3.0, 4.0]));
    let [west, east] = [0, 2].map(|x| Area::new(&[Outline::block([x, 0], [2; 2])]).unwrap());
    let found = MaxCrs::new(1)
        .inside(&west)
        .inside(&east)
        .solve(&[[1, 1], [3, 1], [0, 0]])
        .unwrap();
    assert_eq!((found.weight(), found.center()), (2, [2.0, 1.0]));
}

#[test]
fn a_shared_wall_is_no_way_out() {
    let both = Area::new(&[-9, 0].map(|x| Outline::block([x, -9], [9, 18]))).unwrap();
    assert_eq!(
        MaxCrs::new(1)
            .outside(&both)
            .solve(&[[0, 0]])
            .unwrap()
            .weight(),
        0
    );
    let nowhere = MaxCrs::new(1)
        .outside(&both)
        .near([0, 0], 3)
        .solve(&[[0, 0]]);
    assert!(matches!(nowhere, Err(Error::NoAllowedCenter)));
}

/// Enough points for the grid, the threads and a stream's pieces.
#[test]
fn a_block_gives_what_its_box_gives() {
    let points = clustered_points(&mut Pcg64::seed_from_u64(2), 30_000);
    let area = Area::new(&[Outline::block([300, 100], [350, 300])]).unwrap();
    let within = Rect::new([300, 100], [650, 400]);
    macro_rules! compare {
        ($query:expr, $($input:expr),*) => {{
            let queries = [$query.inside(&area), $query.within(within)];
            let [ours, boxed] = queries.map(|query| query.solve($($input),*).unwrap().weight());
            assert_eq!(ours, boxed);
            ours
        }};
    }
    let storage = Storage::new(1 << 17);
    let circle = MaxCrs::new(6).inside(&area);
    let streamed = circle
        .solve_stream(points.iter().copied(), &storage)
        .unwrap();
    assert_eq!(streamed.weight(), compare!(MaxCrs::new(6), &points));
    let top = circle.solve_top(&points, 4).unwrap();
    assert!(top[0].weight() == streamed.weight() && top.iter().all(|it| area.covers(it.center())));
    let streamed = MaxRs::new((9, 4))
        .inside(&area)
        .solve_stream(points.iter().copied(), &storage);
    assert_eq!(
        streamed.unwrap().weight(),
        compare!(MaxRs::new((9, 4)), &points)
    );
    compare!(MaxRs::new((9, 2)).rotate(true), &points);
    compare!(
        MaxBrnn::new(),
        &points,
        &points[..200]
            .iter()
            .map(|it| [it.1, it.0])
            .collect::<Vec<_>>()
    );
}

#[test]
fn an_area_across_the_antimeridian() {
    let area = Area::new(&[Outline::block([179, -1], [2, 2])]).unwrap();
    let towns = [(-179.5, 0.5, 2), (179.5, 0.0, 1), (-170.0, 0.0, 9)];
    let query = MaxCrs::new(1e4).globe(Globe::EARTH);
    assert_eq!(
        query.clone().inside(&area).solve(&towns).unwrap().weight(),
        2
    );
    assert_eq!(
        query
            .clone()
            .outside(&area)
            .near([180, 0], 2e5)
            .solve(&towns)
            .unwrap()
            .weight(),
        0
    );
    let square = MaxRs::new((2e4, 2e4)).globe(Globe::EARTH).inside(&area);
    assert_eq!(square.solve(&towns).unwrap().weight(), 2);
}

#[test]
fn a_turning_side_that_ties_with_an_edge() {
    let block = Area::new(&[Outline::block([0, -1], [4, 1])]).unwrap();
    let query = MaxRs::new((4, 2)).rotate(true).boundary(Boundary::Open);
    let points = [[3, 1], [0, 1]];
    let boxed = query
        .clone()
        .within(Rect::new([0, -1], [4, 0]))
        .solve(&points)
        .unwrap();
    assert_eq!(
        query.inside(&block).solve(&points).unwrap().weight(),
        boxed.weight()
    );
}

#[test]
fn an_open_window_stays_open_in_an_area_far_from_the_origin() {
    for far in [0.0, 1e6, 5e8] {
        let mut lot = maxrs::Paths::default();
        lot.polygon(
            [[2.0, 2.0], [4.0, 2.0], [4.0, 4.0], [2.0, 4.0], [2.0, 2.0]]
                .map(|it| it.map(|at| at + far)),
        );
        let lot = maxrs::Area::new(&[lot]).unwrap();
        let points = [(far + 5.0, far + 3.0, 5), (far + 1.001, far + 3.0, 1)];
        let open = maxrs::Boundary::Open;
        let ellipse = maxrs::MaxShape::new(maxrs::Ellipse::new(2, 1).unwrap()).unwrap();
        let weights = [
            maxrs::MaxRs::new((2, 2))
                .boundary(open)
                .inside(&lot)
                .solve(&points)
                .unwrap()
                .weight(),
            maxrs::MaxCrs::new(1)
                .boundary(open)
                .inside(&lot)
                .solve(&points)
                .unwrap()
                .weight(),
            ellipse
                .boundary(open)
                .inside(&lot)
                .solve(&points)
                .unwrap()
                .weight(),
        ];
        assert_eq!(weights, [1; 3], "{far}");
    }
}
