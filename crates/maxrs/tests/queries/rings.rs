//! Circles with rings, among discs, with negative weights, and on the ellipsoid.

use maxrs::{Boundary, Globe, MaxCrs, PointSet, Rect};
use proptest::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::brute_arrangement::{Limits, Outline, Term, best, limited, perhaps_limits};
use crate::support::{boundaries, clustered_points, nudge, on_threads, seeded};

/// Rising radii with shares that do not rise, and are often equal.
fn rings() -> impl Strategy<Value = Vec<(i32, f64)>> {
    prop::collection::vec((1..3, 0..3), 1..4).prop_map(|steps| {
        let ring = |(radius, quarters): &mut (i32, i32), (wider, less): (i32, i32)| {
            (*radius, *quarters) = (*radius + wider, (*quarters - less).max(0));
            Some((*radius, f64::from(*quarters) / 4.0))
        };
        steps.into_iter().scan((0, 4), ring).collect()
    })
}

/// The best sum if a ring is wider by one of `slack` for gains, and by the other for losses.
fn brute(
    points: &[([i32; 2], i32, i32)],
    rings: &[(i32, f64)],
    slack: [f64; 2],
    limits: &Limits,
) -> Option<f64> {
    let objects: Vec<_> = points.iter().map(|point| Outline::point(point.0)).collect();
    let mut terms = Vec::new();
    for (object, &(_, weight, reach)) in objects.iter().zip(points) {
        for (at, &(radius, share)) in rings.iter().enumerate() {
            let size = f64::from(radius + reach) + slack[usize::from(weight < 0)];
            let weight = f64::from(weight) * (share - rings.get(at + 1).map_or(0.0, |next| next.1));
            terms.push(Term {
                object,
                size,
                sides: None,
                wholly: false,
                weight,
            });
        }
    }
    best(&terms, limits)
}

fn solve(
    points: &[([i32; 2], i32, i32)],
    query: MaxCrs<2, maxrs::Shares>,
) -> Option<(f64, [f64; 2])> {
    let plain: Vec<_> = points.iter().map(|&(at, weight, _)| (at, weight)).collect();
    let set = PointSet::new(&plain)
        .with_reach(|at| points[at].2.into())
        .unwrap();
    query
        .solve_on(&set)
        .ok()
        .map(|it| (it.weight(), it.center()))
}

fn check_rings(
    points: Vec<([i32; 2], i32, i32)>,
    rings: Vec<(i32, f64)>,
    boundary: Boundary,
    limits: Limits,
) {
    let found = solve(
        &points,
        limited!(MaxCrs::with_rings(rings.clone()).boundary(boundary), limits),
    );
    assert_eq!(
        found.map(|it| it.0),
        brute(&points, &rings, [nudge(boundary); 2], &limits)
    );
    assert!(found.is_none_or(|(_, center)| limits.allow(center)));
}

/// The slack may work for or against each point.
fn check_losses(
    points: Vec<([i32; 2], i32, i32)>,
    rings: Vec<(i32, f64)>,
    boundary: Boundary,
    limits: Limits,
    minimize: bool,
) {
    let limits = if minimize {
        Limits {
            near: limits.near.or(Some(([0.0; 2], 3.0))),
            ..limits
        }
    } else {
        limits
    };
    let query = MaxCrs::with_rings(rings.clone())
        .boundary(boundary)
        .minimize(minimize);
    let sign = if minimize { -1 } else { 1 };
    let found = solve(&points, limited!(query, limits)).map(|it| it.0 * f64::from(sign));
    let signed: Vec<_> = points
        .iter()
        .map(|&(at, weight, reach)| (at, sign * weight, reach))
        .collect();
    let [least, most] = [-1e-6, 1e-6].map(|slack| brute(&signed, &rings, [slack, -slack], &limits));
    assert!(
        least <= found && found <= most,
        "{least:?} {found:?} {most:?}"
    );
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn rings_among_discs_match_the_brute_force(
        points in prop::collection::vec(([-5..6, -5..6], 0..9, 0..2), 1..7),
        rings in rings(),
        boundary in boundaries(),
        limits in perhaps_limits(),
    ) {
        check_rings(points, rings, boundary, limits);
    }

    #[test]
    fn losses_lie_between_the_two_slacks(
        points in prop::collection::vec(([-4..5, -4..5], -9..9, 0..2), 1..7),
        rings in rings(),
        boundary in boundaries(),
        limits in perhaps_limits(),
        minimize in any::<bool>(),
    ) {
        check_losses(points, rings, boundary, limits, minimize);
    }
}

#[test]
fn discs_that_only_touch_are_told_exactly() {
    let trees = [(0_i64, 0_i64, 1), (30_000_000_000, 40_000_000_000, 1)];
    let count = |reach: f64, boundary| {
        let set = PointSet::new(&trees)
            .with_reach(|at| [1e10, reach][at])
            .unwrap();
        MaxCrs::new(1e10)
            .boundary(boundary)
            .solve_on(&set)
            .unwrap()
            .weight()
    };
    assert_eq!(count(2e10, Boundary::Closed), 2);
    assert_eq!(count(2e10, Boundary::Open), 1);
    assert_eq!(count(2e10_f64.next_down(), Boundary::Closed), 1);
}

/// Enough points for the grid and the threads. Each part of a small box is searched without them.
#[test]
fn many_points_agree_with_the_parts_of_a_box() {
    let mut rng = Pcg64::seed_from_u64(5);
    let signed = |(x, y, weight): (f64, f64, u32)| {
        (
            x,
            y,
            if weight % 5 == 0 {
                -2 * weight as i32
            } else {
                weight as i32
            },
        )
    };
    let points: Vec<_> = clustered_points(&mut rng, 30_000)
        .into_iter()
        .map(signed)
        .collect();
    let reaches: Vec<_> = points.iter().map(|_| rng.random_range(0.0..0.5)).collect();
    let set = PointSet::new(&points).with_reach(|at| reaches[at]).unwrap();
    let query = MaxCrs::with_rings([(2.0, 1.0), (4.0, 0.5)]);
    let whole = query.solve_on(&set).unwrap();
    let recount = |[x, y]: [f64; 2]| {
        let share =
            |distance: f64| f64::from(u8::from(distance <= 2.0) + u8::from(distance <= 4.0)) / 2.0;
        points
            .iter()
            .zip(&reaches)
            .map(|(it, reach)| f64::from(it.2) * share((it.0 - x).hypot(it.1 - y) - reach))
            .sum::<f64>()
    };
    assert_eq!(whole.weight(), recount(whole.center()));
    assert_eq!(
        whole.weight(),
        on_threads(1, || query.solve_on(&set).unwrap().weight())
    );
    let strip = |at: i32| {
        query
            .clone()
            .within(Rect::new([at * 125, 0], [at * 125 + 125, 1000]))
            .solve_on(&set)
            .unwrap()
            .weight()
    };
    assert_eq!(whole.weight(), (0..8).map(strip).fold(0.0, f64::max));
    assert!(
        points
            .iter()
            .step_by(300)
            .all(|it| recount([it.0, it.1]) <= whole.weight())
    );
}

/// From the equator to 1° north is 110,574.389 m on WGS 84, and a degree of the equator 111,319.491
/// m.
#[test]
fn geodesics_decide_on_the_ellipsoid() {
    for (other, length) in [([0.0, 1.0], 110_574.389), ([1.0, 0.0], 111_319.491)] {
        let count = |radius: f64| {
            MaxCrs::new(radius)
                .globe(Globe::WGS84)
                .solve(&[[0.0; 2], other])
                .unwrap()
                .weight()
        };
        assert_eq!(
            [-0.001, 0.001].map(|more| count(length / 2.0 + more)),
            [1, 2]
        );
    }
}

#[test]
fn no_sample_beats_the_search_on_the_globe() {
    let mut rng = Pcg64::seed_from_u64(8);
    for round in 0..24 {
        let globe = [Globe::WGS84, Globe::EARTH][round % 2];
        let ([x, y], spread) = [
            ([179.9, 10.0], 0.3),
            ([20.0, 89.9], 0.1),
            ([-60.0, -50.0], 30.0),
        ][round % 3];
        let mut spot = || {
            [
                x + rng.random_range(-spread..spread) * if y > 89.0 { 900.0 } else { 1.0 },
                y + rng.random_range(-spread..spread),
            ]
        };
        let points: Vec<_> = (0..12)
            .map(|at| (spot(), at % 7 - i32::from(round % 4 > 1) * 2))
            .collect();
        let radius = spread * 6e4;
        let share = |distance: f64| {
            f64::from(u8::from(distance <= radius / 2.0) + u8::from(distance <= radius)) / 2.0
        };
        let recount = |center| {
            points
                .iter()
                .map(|&(at, weight)| f64::from(weight) * share(globe.distance(at, center)))
                .sum::<f64>()
        };
        let found = MaxCrs::with_rings([(radius / 2.0, 1.0), (radius, 0.5)])
            .globe(globe)
            .solve(&points)
            .unwrap();
        assert_eq!(found.weight(), recount(found.center()), "round {round}");
        assert!(
            (0..400).all(|_| recount(spot()) <= found.weight()),
            "round {round}"
        );
    }
}

#[test]
fn a_caster_whose_range_is_the_radius_is_always_hit() {
    let spell = MaxCrs::new(4).near([2, -3], 4);
    let found = spell.solve(&[(2, -3, -1), (9, -3, 5)]).unwrap();
    assert_eq!((found.weight(), found.is_optimal()), (4, true));
}
