//! Lines and polygons as objects.

use maxrs::{Boundary, Error, FootprintRule, Globe, MaxCrs, MaxRs, PointSet};
use proptest::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::brute_arrangement::{Limits, Outline, Term, best, limited, outlines, perhaps_limits};
use crate::support::{boundaries, nudge, on_threads, seeded};

fn check_footprints(
    objects: Vec<(Outline, i32)>,
    radius: i32,
    sides: Option<[i32; 2]>,
    wholly: bool,
    boundary: Boundary,
    limits: Limits,
) {
    let half = sides.map(|sides| sides.map(|side| f64::from(side) / 2.0));
    let size = half.map_or(f64::from(radius), |_| 1.0) + nudge(boundary);
    let term = |at: usize| Term {
        object: &objects[at].0,
        size,
        sides: half,
        wholly,
        weight: objects[at].1.into(),
    };
    let terms: Vec<_> = (0..objects.len()).map(term).collect();
    let rule = if wholly {
        FootprintRule::Wholly
    } else {
        FootprintRule::Partly
    };
    let set = PointSet::from_footprints(&objects, rule).unwrap();
    let found = if let Some([width, height]) = sides {
        let query = limited!(MaxRs::new((width, height)).boundary(boundary), limits);
        query
            .solve_on(&set)
            .map(|it| (it.weight(), it.center(), it.covered().to_vec()))
    } else {
        let query = limited!(MaxCrs::new(radius).boundary(boundary), limits);
        query
            .solve_on(&set)
            .map(|it| (it.weight(), it.center(), it.covered().to_vec()))
    };
    assert_eq!(
        found.as_ref().ok().map(|it| f64::from(it.0)),
        best(&terms, &limits)
    );
    if let Ok((weight, center, covered)) = found {
        assert!(limits.allow(center), "{center:?}");
        assert_eq!(covered.iter().map(|&at| objects[at].1).sum::<i32>(), weight);
        assert!(covered.iter().all(|&at| terms[at].holds(center, 2e-6)));
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn footprints_match_the_brute_force(
        objects in prop::collection::vec((outlines(), 1..9), 1..5),
        radius in 1..5,
        sides in prop::option::of([1..5, 1..5]),
        wholly in any::<bool>(),
        boundary in boundaries(),
        limits in perhaps_limits(),
    ) {
        check_footprints(objects, radius, sides, wholly, boundary, limits);
    }
}

fn weight(objects: &[(Outline, u32)], query: &MaxCrs, rule: FootprintRule) -> u32 {
    query
        .solve_on(&PointSet::from_footprints(objects, rule).unwrap())
        .unwrap()
        .weight()
}

#[test]
fn three_buildings_that_the_centroids_miss() {
    let block = [([0, 390], 1000), ([0, 0], 500), ([410, 0], 500)]
        .map(|([x, y], value)| (Outline::block([x - 100, y - 100], [200; 2]), value));
    let rules = [
        FootprintRule::Partly,
        FootprintRule::Centroid,
        FootprintRule::Wholly,
    ];
    assert_eq!(
        rules.map(|rule| weight(&block, &MaxCrs::new(200), rule)),
        [2000, 1500, 1000]
    );
}

#[test]
fn a_window_in_a_courtyard_or_in_a_building() {
    let court = Outline(
        [
            Outline::block([-30, -30], [60; 2]).0,
            Outline::block([-5, -5], [10; 2]).0,
        ]
        .concat(),
    );
    let objects = [(court, 7)];
    let at = |center: [i32; 2], radius: i32, boundary| {
        weight(
            &objects,
            &MaxCrs::new(radius).near(center, 0).boundary(boundary),
            FootprintRule::Partly,
        )
    };
    assert_eq!(at([0, 0], 4, Boundary::Closed), 0);
    assert_eq!(at([0, 0], 5, Boundary::Closed), 7);
    assert_eq!(at([0, 0], 5, Boundary::Open), 0);
    assert_eq!(at([17, 17], 1, Boundary::Open), 7);
}

#[test]
fn invalid_geometry_is_named() {
    let bow = Outline(vec![vec![
        [0.0, 0.0],
        [2.0, 2.0],
        [2.0, 0.0],
        [0.0, 2.0],
        [0.0, 0.0],
    ]]);
    let objects = [Outline::point([0, 0]), bow];
    let error = PointSet::from_footprints(&objects, FootprintRule::Partly).err();
    assert!(matches!(
        error,
        Some(Error::InvalidGeometry { index: 1, .. })
    ));
}

/// Enough buildings for the grid and the threads. A degree at the equator is nearly a plane, so the
/// globe agrees with that.
#[test]
fn a_town_in_the_plane_and_on_the_globe() {
    let mut rng = Pcg64::seed_from_u64(3);
    let building = |_| {
        (
            Outline::block(
                [0, 1].map(|_| rng.random_range(0..9000)),
                [0, 1].map(|_| rng.random_range(3..40)),
            ),
            rng.random_range(1..99_u32),
        )
    };
    let town: Vec<_> = (0..20_000).map(building).collect();
    let degree = Globe::EARTH.radius().to_radians();
    let in_degrees = |(outline, value): &(Outline, u32)| {
        (
            Outline(vec![
                outline.0[0]
                    .iter()
                    .map(|at| at.map(|at| at / degree))
                    .collect(),
            ]),
            *value,
        )
    };
    let on_globe: Vec<_> = town.iter().map(in_degrees).collect();
    for (rule, wholly) in [
        (FootprintRule::Partly, false),
        (FootprintRule::Wholly, true),
    ] {
        let set = PointSet::from_footprints(&town, rule).unwrap();
        let top = MaxCrs::new(100.3).solve_top_on(&set, 3).unwrap();
        let holds = |&at: &usize| {
            Term {
                object: &town[at].0,
                size: 100.3,
                sides: None,
                wholly,
                weight: 0.0,
            }
            .holds(top[0].center(), 1e-6)
        };
        assert_eq!(
            top[0].covered(),
            Vec::from_iter((0..town.len()).filter(holds))
        );
        let left: Vec<_> = (0..town.len())
            .filter(|at| !holds(at))
            .map(|at| town[at].clone())
            .collect();
        assert_eq!(
            top[1].weight(),
            on_threads(1, || weight(&left, &MaxCrs::new(100.3), rule))
        );
        assert_eq!(
            top[0].weight(),
            weight(&on_globe, &MaxCrs::new(100.3).globe(Globe::EARTH), rule)
        );
    }
}
