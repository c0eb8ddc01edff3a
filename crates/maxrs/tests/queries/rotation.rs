//! Rotating rectangles.

use maxrs::{Boundary, Error, Globe, MaxRs, Placement, Rect, Rectangle, rotating_max_rs};
use proptest::collection::vec;
use proptest::prelude::*;
use rand::{RngExt, SeedableRng};

use crate::brute_balls::{feasible_sets, heaviest};
use crate::brute_rotation::BruteRotation;
use crate::support::{boundaries, boxes, clustered_points, nudge, on_threads, seeded};

type Points = [(f64, f64, u32)];

fn turned(points: &Points, angle: f64) -> Vec<(f64, f64, u32)> {
    let (sine, cosine) = angle.sin_cos();
    points
        .iter()
        .map(|&(x, y, weight)| (x * cosine + y * sine, y * cosine - x * sine, weight))
        .collect()
}

/// A best rectangle can turn until two points lie on opposite sides, so those angles and any other
/// suffice.
pub(crate) fn brute_force(points: &Points, size: [f64; 2]) -> u32 {
    let mut angles = vec![0.0];
    for (at, a) in points.iter().enumerate() {
        for b in &points[..at] {
            let length = (a.0 - b.0).hypot(a.1 - b.1);
            let direction = (a.1 - b.1).atan2(a.0 - b.0);
            let [to_width, to_height] = [(size[0] / length).acos(), (size[1] / length).asin()];
            angles
                .extend([to_width, -to_width, to_height, -to_height].map(|turn| direction + turn));
        }
    }
    let upright = |points: Vec<(f64, f64, u32)>| {
        let fits = |offset: f64, side: f64| (0.0..=side + 1e-11).contains(&offset);
        let in_column = |left: f64| {
            points
                .iter()
                .filter(|point| fits(point.0 - left, size[0]))
                .collect::<Vec<_>>()
        };
        let best_in = |column: Vec<&(f64, f64, u32)>| {
            column
                .iter()
                .map(|bottom| {
                    column
                        .iter()
                        .filter(|point| fits(point.1 - bottom.1, size[1]))
                        .map(|point| point.2)
                        .sum()
                })
                .max()
        };
        points
            .iter()
            .filter_map(|left| best_in(in_column(left.0)))
            .max()
    };
    angles
        .into_iter()
        .filter(|angle| !angle.is_nan())
        .filter_map(|angle| upright(turned(points, angle)))
        .max()
        .unwrap()
}

/// The corners enclose the covered points and no others, but for those on the edge.
fn recount(points: &Points, best: &Placement<u32, Rectangle>) {
    let corners = best.corners();
    for (index, &(x, y, _)) in points.iter().enumerate() {
        let inside_edge = |at: usize| {
            let [ax, ay] = corners[at];
            let [bx, by] = corners[(at + 1) % 4];
            ((bx - ax) * (y - ay) - (by - ay) * (x - ax)) / (bx - ax).hypot(by - ay)
        };
        let depth = (0..4).map(inside_edge).fold(f64::MAX, f64::min);
        assert!(
            depth.abs() < 1e-7 || (depth > 0.0) == best.covered().contains(&index),
            "{best:?}"
        );
    }
    assert!((0.0..std::f64::consts::PI).contains(&best.angle()));
}

fn grid_points() -> impl Strategy<Value = Vec<(f64, f64, u32)>> {
    vec(
        (
            (-6..=6).prop_map(f64::from),
            (-6..=6).prop_map(f64::from),
            0..5_u32,
        ),
        1..14,
    )
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn small_grids(points in grid_points(), size in [1..9, 1..9], boundary in boundaries()) {
        let best = MaxRs::new(size)
            .rotate(true)
            .boundary(boundary)
            .solve(&points)
            .unwrap();
        prop_assert_eq!(
            best.weight(),
            brute_force(&points, size.map(|side| f64::from(side) + nudge(boundary)))
        );
        recount(&points, &best);
    }

    #[test]
    fn shifting_and_mirroring_change_nothing(
        points in grid_points(),
        size in [1..9, 1..9],
        boundary in boundaries(),
    ) {
        let query = MaxRs::new(size).rotate(true).boundary(boundary);
        let moved: Vec<_> = points
            .iter()
            .map(|&(x, y, weight)| (y + 1e15, x - 3e9, weight))
            .collect();
        prop_assert_eq!(
            query.solve(&points).unwrap().weight(),
            query.solve(&moved).unwrap().weight()
        );
    }

    #[test]
    fn no_sampled_placement_within_a_box_is_better(
        points in grid_points(),
        size in [1..9, 1..9],
        boundary in boundaries(),
        within in boxes(),
    ) {
        let [min, max] = within.unwrap_or([[1, 0]; 2]);
        let best = MaxRs::new(size)
            .rotate(true)
            .boundary(boundary)
            .within(Rect::new(min, max))
            .solve(&points)
            .unwrap();
        recount(&points, &best);
        let allowed = |axis: usize| f64::from(min[axis])..=f64::from(max[axis]);
        prop_assert!((0..2).all(|axis| allowed(axis).contains(&best.center()[axis])));
        let half = size.map(|side| {
            f64::from(side) / 2.0 + nudge(boundary) / 1e6
                - if boundary == Boundary::Open {
                    1e-6
                } else {
                    0.0
                }
        });
        for (x, y) in (2 * min[0]..=2 * max[0]).flat_map(|x| {
            (2 * min[1]..=2 * max[1]).map(move |y| (f64::from(x) / 2.0, f64::from(y) / 2.0))
        }) {
            let offsets: Vec<_> = points
                .iter()
                .map(|point| (point.0 - x, point.1 - y, point.2))
                .collect();
            for degrees in (0..180).step_by(5) {
                let covered = turned(&offsets, f64::from(degrees).to_radians())
                    .into_iter()
                    .filter(|point| point.0.abs() <= half[0] && point.1.abs() <= half[1]);
                prop_assert!(covered.map(|point| point.2).sum::<u32>() <= best.weight());
            }
        }
    }
}

#[test]
fn an_optimum_at_one_position_and_angle_is_found() {
    let corners = [[0, 0], [8, 6], [5, 10], [-3, 4], [40, 40]];
    let best = rotating_max_rs(&corners, (10, 5)).unwrap();
    assert_eq!(best.covered(), [0, 1, 2, 3]);
    approx::assert_abs_diff_eq!(
        [best.center()[0], best.center()[1], best.angle()][..],
        [2.5, 5.0, 0.75_f64.atan()],
        epsilon = 1e-8
    );
    assert_eq!(
        MaxRs::new((10, 5))
            .rotate(true)
            .boundary(Boundary::Open)
            .solve(&corners)
            .unwrap()
            .weight(),
        2
    );
}

#[test]
fn large_inputs_match_brute_force_around_every_point_on_one_thread_and_on_four() {
    for seed in 0..6 {
        let rng = &mut rand_pcg::Pcg64::seed_from_u64(seed);
        let (count, longest) = if seed == 0 {
            (17_000, 1.2)
        } else {
            (1000, 9.0)
        };
        let points = clustered_points(rng, count);
        let size = [0, 1].map(|_| rng.random_range(longest / 8.0..longest));
        let best = on_threads(1, || rotating_max_rs(&points, size).unwrap());
        assert_eq!(
            best,
            on_threads(4, || rotating_max_rs(&points, size).unwrap())
        );
        recount(&points, &best);
        for leftmost in &points {
            let is_near = |point: &(f64, f64, u32)| {
                (0.0..2.0 * longest).contains(&(point.0 - leftmost.0))
                    && (point.0 - leftmost.0).hypot(point.1 - leftmost.1) <= size[0].hypot(size[1])
            };
            let near: Vec<_> = points.iter().copied().filter(is_near).collect();
            assert!(
                near.iter().map(|point| point.2).sum::<u32>() <= best.weight()
                    || brute_force(&near, size) <= best.weight(),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn what_is_not_offered_says_what_to_do() {
    let on_globe = MaxRs::new((1, 1))
        .rotate(true)
        .globe(Globe::EARTH)
        .solve(&[[0, 0]])
        .unwrap_err();
    assert!(on_globe.to_string().contains("project the points"));
    assert!(matches!(
        rotating_max_rs(&[[0, 0]], (1e5, 1)),
        Err(Error::InvalidOption { .. })
    ));
}

#[test]
fn a_tie_along_the_edge_of_a_quadrant_ends() {
    let lattice: Vec<_> = (0..16)
        .map(|at| (f64::from(at % 4), f64::from(at / 4), 1))
        .collect();
    let best = MaxRs::new((3, 4))
        .rotate(true)
        .boundary(Boundary::Open)
        .solve(&lattice)
        .unwrap();
    assert_eq!(
        best.weight(),
        brute_force(&lattice, [3.0 - 1e-6, 4.0 - 1e-6])
    );
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_centre_in_a_box_matches_a_search_of_every_set(
        points in vec((-5..=5, -5..=5, 0..5_u32), 1..8),
        size in [1..8, 1..8],
        boundary in boundaries(),
        within in boxes(),
    ) {
        check_within(&points, size, boundary, within.unwrap_or([[1, 0]; 2]));
    }
}

fn check_within(
    points: &[(i32, i32, u32)],
    size: [i32; 2],
    boundary: Boundary,
    within: [[i32; 2]; 2],
) {
    let brute = BruteRotation {
        size: size.map(|side| f64::from(side) + nudge(boundary)),
        within: within.map(|corner| corner.map(f64::from)),
    };
    let position = |&at: &usize| [points[at].0, points[at].1].map(f64::from);
    let sets = feasible_sets(points.len(), |set| {
        brute.fits(&Vec::from_iter(set.iter().map(position)))
    });
    let query = MaxRs::new(size)
        .rotate(true)
        .boundary(boundary)
        .within(Rect::new(within[0], within[1]));
    let best = query.solve(points).unwrap();
    assert_eq!(
        best.weight(),
        heaviest(&sets, &Vec::from_iter(points.iter().map(|point| point.2)))
    );
    assert!(sets.iter().any(|set| set == best.covered()));
}
