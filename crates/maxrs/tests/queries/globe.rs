//! Circles and rectangles on the sphere.

use maxrs::{Boundary, Error, Globe, MaxCrs, MaxRs, Rect, exact_max_crs};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use rand::{RngExt, SeedableRng};

use crate::sphere::{angle_between, count_at_cap_crossings, degrees, scattered, unit};
use crate::support::{boundaries, clustered_points, nudge, seeded};

const EARTH: f64 = Globe::EARTH.radius();
/// On this sphere a length is a number of degrees.
pub(crate) const IN_DEGREES: Globe = Globe::with_radius(180.0 / std::f64::consts::PI);

fn hard_places() -> impl Strategy<Value = [f64; 2]> {
    select(vec![
        [6.5, 53.2],
        [180.0, -16.8],
        [-179.999, 0.0],
        [0.0, 90.0],
        [77.0, -89.999],
        [-120.0, 88.5],
    ])
}

/// A best rectangle can move until a point is on its top or bottom edge, or two are on its sides,
/// or it is at a pole.
pub(crate) fn brute_rectangle(points: &[(f64, f64, u32)], [width, height]: [f64; 2]) -> u32 {
    let mut latitudes = vec![-90.0, 90.0];
    for a in points {
        latitudes.extend([a.1 - height / 2.0, a.1 + height / 2.0]);
        let widest = points
            .iter()
            .map(|b| (width / (b.0 - a.0).rem_euclid(360.0)).acos().to_degrees());
        latitudes.extend(widest.flat_map(|latitude| [latitude, -latitude]));
    }
    let count = |latitude: f64, west: f64| {
        let span = width / latitude.to_radians().cos();
        let is_across = |point: &(f64, f64, u32)| {
            point.1.abs() == 90.0 || (point.0 - west).rem_euclid(360.0) <= span * (1.0 + 1e-9)
        };
        points
            .iter()
            .filter(|point| (point.1 - latitude).abs() <= height / 2.0 + 1e-12 && is_across(point))
            .map(|point| point.2)
            .sum()
    };
    latitudes
        .into_iter()
        .filter(|latitude| latitude.abs() <= 90.0)
        .flat_map(|latitude| points.iter().map(move |west| count(latitude, west.0)))
        .max()
        .unwrap()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn circles_of_all_sizes_anywhere(
        place in hard_places(),
        radius in select(vec![1.0, 200.0, 5e4, 3e6, 1.2e7]),
        seed in any::<u64>(),
    ) {
        let rng = &mut rand_pcg::Pcg64::seed_from_u64(seed);
        let angle = radius / EARTH;
        let points = scattered(rng, place, 3.0 * angle, 14);
        let best = MaxCrs::new(radius)
            .globe(Globe::EARTH)
            .solve(&points)
            .unwrap();
        let [least, most] = [1.0 - 1e-6, 1.0 + 1e-6].map(|size| {
            count_at_cap_crossings(
                &points
                    .iter()
                    .map(|point| ([point.0, point.1], angle * size, point.2))
                    .collect::<Vec<_>>(),
            )
        });
        prop_assert!(
            (least..=most).contains(&best.weight()),
            "{least} {most} {best:?}"
        );
        prop_assert!(best.center()[0].abs() <= 180.0 && best.center()[1].abs() <= 90.0);
        for (index, point) in points.iter().enumerate() {
            let excess = angle_between(unit([point.0, point.1]), unit(best.center())) / angle - 1.0;
            prop_assert!(excess.abs() < 1e-6 || (excess < 0.0) == best.covered().contains(&index));
        }
    }

    #[test]
    fn circles_that_tie(
        points in vec((-6..=6, -3..=3, 1..4_u32), 1..9),
        steps in 1..8,
        boundary in boundaries(),
    ) {
        let points: Vec<_> = points
            .into_iter()
            .map(|(east, north, weight)| (f64::from(30 * east), f64::from(30 * north), weight))
            .collect();
        let radius = f64::from(15 * steps);
        let caps: Vec<_> = points
            .iter()
            .map(|point| {
                (
                    [point.0, point.1],
                    radius.to_radians() + nudge(boundary),
                    point.2,
                )
            })
            .collect();
        prop_assert_eq!(
            MaxCrs::new(radius)
                .globe(IN_DEGREES)
                .boundary(boundary)
                .solve(&points)
                .unwrap()
                .weight(),
            count_at_cap_crossings(&caps)
        );
    }

    #[test]
    fn rectangles_anywhere(
        place in hard_places(),
        size in select(vec![1e-3, 0.5, 40.0]),
        aspect in 0.3..3.0,
        seed in any::<u64>(),
    ) {
        let points = scattered(
            &mut rand_pcg::Pcg64::seed_from_u64(seed),
            place,
            1.5 * f64::to_radians(size),
            12,
        );
        let size = [size * aspect, size];
        let [least, most] = [1.0 - 1e-6, 1.0 + 1e-6]
            .map(|share| brute_rectangle(&points, size.map(|side| side * share)));
        let best = MaxRs::new(size).globe(IN_DEGREES).solve(&points).unwrap();
        prop_assert!(
            (least..=most).contains(&best.weight()),
            "{least} {most} {best:?}"
        );
    }

    #[test]
    fn rectangles_that_tie(
        points in vec((-6..=6, -3..=3, 1..4_u32), 1..9),
        steps in [1..5, 1..5],
        boundary in boundaries(),
    ) {
        let points: Vec<_> = points
            .into_iter()
            .map(|(east, north, weight)| (f64::from(30 * east), f64::from(30 * north), weight))
            .collect();
        let size = steps.map(|steps| f64::from(30 * steps));
        let best = MaxRs::new(size)
            .globe(IN_DEGREES)
            .boundary(boundary)
            .solve(&points)
            .unwrap();
        prop_assert_eq!(
            best.weight(),
            brute_rectangle(&points, size.map(|side| side + 10.0 * nudge(boundary)))
        );
    }
}

#[test]
fn turning_the_globe_changes_nothing() {
    for seed in 0..10 {
        let rng = &mut rand_pcg::Pcg64::seed_from_u64(seed);
        let radius = rng.random_range(3.0..30.0);
        let scale = [1e-3, 1.0, 100.0_f64][seed as usize % 3];
        let flat = clustered_points(rng, 3000);
        let weights = [
            [0.0, 0.0],
            [180.0, 40.0],
            [10.0, 90.0],
            [-60.0, -89.0],
            [30.0, 70.0],
        ]
        .map(|[longitude, latitude]: [f64; 2]| {
            let turn = |[a, b]: [f64; 2], by: f64| {
                [
                    a * by.to_radians().cos() - b * by.to_radians().sin(),
                    a * by.to_radians().sin() + b * by.to_radians().cos(),
                ]
            };
            let moved = flat.iter().map(|&(east, north, weight)| {
                let [x, y, z] = unit(
                    [east, north]
                        .map(|length| ((length - 500.0) * 100.0 * scale / EARTH).to_degrees()),
                );
                let [x, z] = turn([x, z], latitude);
                let [x, y] = turn([x, y], longitude);
                (degrees([x, y, z]), weight)
            });
            MaxCrs::new(radius * 100.0 * scale)
                .globe(Globe::EARTH)
                .solve(&moved.collect::<Vec<_>>())
                .unwrap()
                .weight()
        });
        assert_eq!(weights, [weights[0]; 5], "seed {seed}");
        assert!(scale > 1e-3 || weights[0] == exact_max_crs(&flat, radius).unwrap().weight());
    }
}

#[test]
fn the_grid_agrees_with_brute_force_on_rectangles() {
    for seed in 0..4 {
        let points = scattered(
            &mut rand_pcg::Pcg64::seed_from_u64(seed),
            [179.0, 20.0 * seed as f64 + 25.0],
            0.1,
            150,
        );
        assert_eq!(
            MaxRs::new((2, 1))
                .globe(IN_DEGREES)
                .solve(&points)
                .unwrap()
                .weight(),
            brute_rectangle(&points, [2.0, 1.0])
        );
    }
}

#[test]
fn a_box_may_cross_the_antimeridian() {
    let points = [(-175.0, 0.0, 2), (175.0, 0.0, 1), (0.0, 0.0, 9)];
    let best = MaxCrs::new(1)
        .globe(IN_DEGREES)
        .boundary(Boundary::Open)
        .within(Rect::new([170, -5], [190, 5]))
        .solve(&points)
        .unwrap();
    assert_eq!(best.covered(), [0]);
    approx::assert_abs_diff_eq!(best.center()[..], [185.0, 0.0], epsilon = 1e-6);
}

#[test]
fn a_latitude_beyond_the_pole_suggests_swapped_columns() {
    let error = MaxCrs::new(1)
        .globe(Globe::EARTH)
        .solve(&[[0.0, 0.0], [29.7, -95.4]])
        .unwrap_err();
    assert!(
        matches!(error, Error::OffTheGlobe { index: 1, .. })
            && error.to_string().contains("swapped")
    );
}

#[test]
fn an_edge_along_a_meridian_does_not_trap_the_search() {
    let points = [(0, -30, 3), (60, 90, 2), (120, -60, 1), (-150, 0, 3)];
    assert_eq!(
        MaxCrs::new(90)
            .globe(IN_DEGREES)
            .boundary(Boundary::Open)
            .solve(&points)
            .unwrap()
            .weight(),
        8
    );
}
