//! Ellipses, polygons and own shapes, against the brute force of the shapes that they can be turned
//! into.

use maxrs::aggregates::Count;
use maxrs::laws::check_shape;
use maxrs::{Boundary, ConvexPolygon, ConvexShape, Ellipse, Error, MaxCrs, MaxRs, MaxShape, Rect};
use proptest::prelude::*;
use rand::SeedableRng;
use rand_pcg::Pcg64;

use crate::brute_arrangement::{Limits, Outline, Term, best, limited, perhaps_limits};
use crate::support::{boundaries, clustered_points, nudge, on_threads, seeded};

type Points = Vec<([i32; 2], i32)>;

fn points() -> impl Strategy<Value = Points> {
    prop::collection::vec(([-5..6, -4..5], 0..9), 1..9)
}

/// A closed triangle captures a point from the centres in the same triangle, mirrored and moved
/// there.
fn check_triangle(points: Points, corners: [[i32; 2]; 3], limits: Limits) {
    let Ok(triangle) = ConvexPolygon::new(corners) else {
        let [a, b, c] = corners;
        return assert_eq!((b[0] - a[0]) * (c[1] - a[1]), (b[1] - a[1]) * (c[0] - a[0]));
    };
    let mirrored = |[x, y]: [i32; 2]| {
        Outline(vec![
            [0, 1, 2, 0]
                .map(|at| [x - corners[at][0], y - corners[at][1]].map(f64::from))
                .into(),
        ])
    };
    let regions: Vec<_> = points.iter().map(|point| mirrored(point.0)).collect();
    let terms: Vec<_> = regions
        .iter()
        .zip(&points)
        .map(|(object, point)| Term {
            object,
            size: 1e-6,
            sides: None,
            wholly: false,
            weight: point.1.into(),
        })
        .collect();
    let query = limited!(MaxShape::new(triangle).unwrap(), limits);
    let found = query.solve(&points).ok();
    assert_eq!(
        found.as_ref().map(|it| f64::from(it.weight())),
        best(&terms, &limits)
    );
    assert!(found.iter().all(|it| {
        limits.allow(it.center())
            && it
                .covered()
                .iter()
                .all(|&at| terms[at].holds(it.center(), 0.0))
    }));
}

/// An ellipse is a circle once y is stretched.
fn check_ellipse(points: Points, radius: i32, stretch: i32, boundary: Boundary) {
    let objects: Vec<_> = points
        .iter()
        .map(|&([x, y], _)| Outline::point([x, y * stretch]))
        .collect();
    let size = f64::from(radius * stretch) + nudge(boundary);
    let terms: Vec<_> = objects
        .iter()
        .zip(&points)
        .map(|(object, point)| Term {
            object,
            size,
            sides: None,
            wholly: false,
            weight: point.1.into(),
        })
        .collect();
    let query = MaxShape::new(Ellipse::new(2 * radius * stretch, 2 * radius).unwrap())
        .unwrap()
        .boundary(boundary);
    assert_eq!(
        Some(f64::from(query.solve(&points).unwrap().weight())),
        best(&terms, &Limits::default())
    );
}

/// The rectangle's own search shares no geometry with this one, and has a brute force of its own.
fn check_turning(points: Points, [width, height]: [i32; 2], [x, y]: [i32; 2]) {
    let polygon = ConvexPolygon::new([
        [x, y],
        [x + width, y],
        [x + width, y + height],
        [x, y + height],
    ])
    .unwrap();
    let query = MaxShape::new(polygon).unwrap().rotate(true);
    let found = query.solve(&points).unwrap();
    assert_eq!(
        found.weight(),
        MaxRs::new((width, height))
            .rotate(true)
            .solve(&points)
            .unwrap()
            .weight()
    );
    assert_eq!(
        query
            .score(&points, found.center(), found.shape().angle())
            .unwrap()
            .weight(),
        found.weight()
    );
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn triangles_match_the_brute_force(
        points in points(),
        corners in prop::array::uniform([-4..5, -4..5]),
        limits in perhaps_limits(),
    ) {
        check_triangle(points, corners, limits);
    }

    #[test]
    fn ellipses_match_the_brute_force(
        points in points(),
        radius in 1..3,
        stretch in 1..4,
        boundary in boundaries(),
    ) {
        check_ellipse(points, radius, stretch, boundary);
    }

    #[test]
    fn a_turning_polygon_matches_the_rectangle(
        points in points(),
        sides in [1..7, 1..4],
        corner in [-3..2, -2..2],
    ) {
        check_turning(points, sides, corner);
    }
}

/// Enough points for the grid and the threads.
#[test]
fn many_points_agree_with_the_circle_and_the_rectangle() {
    let points = clustered_points(&mut Pcg64::seed_from_u64(7), 20_000);
    let stretched: Vec<_> = points
        .iter()
        .map(|&(x, y, weight)| (x, 2.0 * y, weight))
        .collect();
    let ellipse = MaxShape::new(Ellipse::new(16, 8).unwrap()).unwrap();
    let top = ellipse.solve_top(&points, 3).unwrap();
    assert_eq!(
        top[0].weight(),
        MaxCrs::new(8).solve(&stretched).unwrap().weight()
    );
    assert_eq!(
        top,
        on_threads(1, || ellipse.solve_top(&points, 3).unwrap())
    );
    let bar =
        MaxShape::new(ConvexPolygon::new([[1, -1], [10, -1], [10, 2], [1, 2]]).unwrap()).unwrap();
    for rotate in [false, true] {
        let weight = bar.clone().rotate(rotate).solve(&points).unwrap().weight();
        assert_eq!(
            weight,
            MaxRs::new((9, 3))
                .rotate(rotate)
                .solve(&points)
                .unwrap()
                .weight()
        );
    }
}

#[test]
fn a_turning_shape_keeps_to_the_limits_and_takes_aggregates() {
    let wedge = MaxShape::new(ConvexPolygon::new([[0, 0], [9, -2], [9, 2]]).unwrap())
        .unwrap()
        .rotate(true);
    let targets = [[-5, 0], [-8, 1], [0, 6], [30, 30], [31, 30], [32, 30]];
    assert_eq!(
        wedge.solve_aggregate(&targets, &Count).unwrap().covered(),
        [3, 4, 5]
    );
    for query in [
        wedge.clone().near([0, 0], 0.5),
        wedge.candidates(&[[0, 0], [0, 20]]),
    ] {
        let found = query.solve(&targets).unwrap();
        assert_eq!(found.covered(), [0, 1]);
        assert!(
            (found.shape().angle() - 3.1).abs() < 0.4
                && found.center()[0].hypot(found.center()[1]) <= 0.5
        );
    }
}

#[test]
fn a_polygon_knows_its_symmetry() {
    let symmetry = |corners: &[[f64; 2]]| {
        let polygon = ConvexPolygon::new(corners.iter().copied()).unwrap();
        maxrs::laws::check_shape(&polygon).unwrap();
        polygon.symmetry()
    };
    let hexagon = [5, 4, 3, 2, 1, 0].map(|at| (f64::from(at) * 60.0).to_radians().sin_cos().into());
    assert_eq!(symmetry(&hexagon), 6);
    assert_eq!(
        symmetry(&[[-2.0, -1.0], [2.0, -1.0], [2.0, 1.0], [-2.0, 1.0]]),
        2
    );
    assert_eq!(
        symmetry(&[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]),
        1
    );
}

#[test]
fn a_bad_corner_is_named() {
    let dart = ConvexPolygon::new([[0, 0], [4, 0], [1, 1], [0, 4]]);
    assert!(matches!(dart, Err(Error::InvalidCorner { index: 2, .. })));
    let star = ConvexPolygon::new([[0, 10], [6, -8], [-10, 3], [10, 3], [-6, -8]]);
    assert!(matches!(star, Err(Error::InvalidCorner { .. })));
    assert!(ConvexPolygon::new([[0, 0], [1, 1], [0, 0]]).is_err() && Ellipse::new(0, 1).is_err());
    assert!(MaxShape::new(Ellipse::new(1e6, 1).unwrap()).is_err());
}

/// A disc with a choice of faults.
struct Disc(&'static str);

impl ConvexShape for Disc {
    fn signed_distance(&self, [x, y]: [f64; 2]) -> (f64, [f64; 2]) {
        let x = if self.0 == "symmetry" { x - 0.01 } else { x };
        let length = x.hypot(y);
        match self.0 {
            "gradient" => (2.0 * (length - 1.0), [2.0 * x / length, 2.0 * y / length]),
            "tangent" => ((length - 0.7).abs() - 0.3, [x / length, y / length]),
            _ => (length - 1.0, [x / length, y / length]),
        }
    }

    fn extent(&self) -> Rect {
        let half = if self.0 == "extent" { 0.9 } else { 1.1 };
        Rect::new([-half; 2], [half; 2])
    }

    fn symmetry(&self) -> u32 {
        5
    }
}

#[test]
fn the_checker_finds_each_broken_law() {
    assert_eq!(check_shape(&Disc("")), Ok(()));
    assert_eq!(check_shape(&Ellipse::new(3, 1).unwrap()), Ok(()));
    assert_eq!(
        check_shape(&ConvexPolygon::new([[1, 1], [9, -2], [9, 2]]).unwrap()),
        Ok(())
    );
    for law in ["gradient", "tangent", "extent", "symmetry"] {
        assert!(
            check_shape(&Disc(law))
                .unwrap_err()
                .to_string()
                .contains(law),
            "{law}"
        );
    }
}

/// A cell far larger than the shape must drop distant points before its angles are split.
#[test]
fn a_turning_shape_finds_a_pair_among_points_far_apart() {
    let mut points =
        Vec::from_iter((0..100).map(|at| [at * 37 % 100, at].map(|at| at * 1_000_000_000_i64)));
    points.push([37_000_000_002, 1_000_000_003]);
    let turning = |width| {
        MaxShape::new(Ellipse::new(width, 1.0).unwrap())
            .unwrap()
            .rotate(true)
    };
    assert_eq!(turning(3.7).solve(&points).unwrap().covered(), [1, 100]);
    assert_eq!(turning(3.6).solve(&points).unwrap().weight(), 1);
}
