//! Several places at once, against a search of all the sets that places capture.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use maxrs::{
    Boundary, Cover, Error, FootprintRule, Globe, MaxBrnn, MaxCrs, MaxRs, PointSet, Shape, Target,
};
use proptest::prelude::*;
use rand::SeedableRng;
use rand_pcg::Pcg64;

use crate::brute_arrangement::{
    Limits, Outline, Term, captured_sets, limited, outlines, perhaps_limits,
};
use crate::support::{boundaries, clustered_points, nudge, on_threads, seeded};

type Points = Vec<([i32; 2], i32)>;

/// They often repeat.
fn points() -> impl Strategy<Value = Points> {
    prop::collection::vec(([-5..6, -3..4], 0..9), 1..12)
}

/// The best total for each number of places, from none to one for each term.
fn optima(terms: &[Term<'_>], sets: &[usize]) -> Vec<i32> {
    let weight = |mask: &usize| {
        (0..terms.len())
            .filter(|term| mask >> term & 1 == 1)
            .map(|term| terms[term].weight as i32)
            .sum()
    };
    let mut sets = sets.to_vec();
    sets.sort_unstable();
    sets.dedup();
    let mut unions = std::collections::BTreeSet::from([0]);
    let best = |_| {
        let best = unions.iter().map(weight).max().unwrap();
        unions = unions
            .iter()
            .flat_map(|union| sets.iter().map(move |set| union | set))
            .collect();
        best
    };
    (0..=terms.len()).map(best).collect()
}

/// Checks that each point is credited to the first place that captures it, and returns the total.
fn recount<S: Shape<Position = [f64; 2]>>(
    cover: &Cover<i32, S>,
    terms: &[Term<'_>],
    limits: &Limits,
) -> i32 {
    let mut is_taken = vec![false; terms.len()];
    let mut total = 0;
    for place in cover.places() {
        assert!(limits.allow(place.center()));
        for (at, term) in terms.iter().enumerate() {
            let is_credited = place.covered().contains(&at);
            assert!(!is_credited || !is_taken[at] && term.holds(place.center(), 2e-6));
            assert!(
                is_credited
                    || is_taken[at]
                    || term.weight == 0.0
                    || !term.holds(place.center(), -2e-6)
            );
            is_taken[at] |= is_credited;
        }
        assert_eq!(
            place.weight(),
            place
                .covered()
                .iter()
                .map(|&at| terms[at].weight as i32)
                .sum::<i32>()
        );
        total += place.weight();
    }
    assert_eq!(total, cover.total());
    total
}

/// Compares both questions with the optima. `count` and `share` may be beyond what is needed or can
/// be had.
fn compare<S: Shape<Position = [f64; 2]>>(
    (terms, limits, sets): (&[Term<'_>], &Limits, Vec<usize>),
    (count, share): (usize, f64),
    together: impl Fn(usize) -> Result<Cover<i32, S>, Error>,
    fewest: impl Fn(Target) -> Result<Cover<i32, S>, Error>,
) {
    if sets.is_empty() {
        return assert!(matches!(together(count), Err(Error::NoAllowedCenter)));
    }
    let optima = optima(terms, &sets);
    let cover = together(count).unwrap();
    let optimum = optima[count.min(terms.len())];
    assert_eq!(
        (
            recount(&cover, terms, limits),
            cover.upper_bound(),
            cover.is_optimal()
        ),
        (optimum, optimum, true)
    );
    assert!(
        cover.places().len() <= count && cover.places().iter().skip(1).all(|it| it.weight() > 0)
    );
    let target = (terms.iter().map(|term| term.weight).sum::<f64>() * share) as i32 + 1;
    let needed = optima.iter().position(|&best| best >= target);
    let cover = fewest(Target::weight(target)).ok();
    assert!(
        cover
            .as_ref()
            .is_none_or(|cover| recount(cover, terms, limits) >= target && cover.is_optimal())
    );
    assert_eq!(
        cover.map(|it| [it.places().len(), it.lower_bound()]),
        needed.map(|needed| [needed; 2])
    );
}

fn check_windows(
    objects: Vec<(Outline, i32)>,
    sides: Option<[i32; 2]>,
    radius: i32,
    boundary: Boundary,
    limits: Limits,
    wish: (usize, f64),
) {
    let half = sides.map(|sides| sides.map(|side| f64::from(side) / 2.0));
    let size = half.map_or(f64::from(radius), |_| 1.0) + nudge(boundary);
    let terms: Vec<_> = objects
        .iter()
        .map(|(object, weight)| Term {
            object,
            size,
            sides: half,
            wholly: false,
            weight: f64::from(*weight),
        })
        .collect();
    let points: Vec<_> = objects
        .iter()
        .map(|(object, weight)| (object.0[0][0], *weight))
        .collect();
    let are_points = objects.iter().all(|(object, _)| object.0[0].len() == 1);
    let set = if are_points {
        PointSet::new(&points)
    } else {
        PointSet::from_footprints(&objects, FootprintRule::Partly).unwrap()
    };
    let problem = (&terms[..], &limits, captured_sets(&terms, &limits));
    if let Some([width, height]) = sides {
        let query = limited!(MaxRs::new((width, height)).boundary(boundary), limits);
        compare(
            problem,
            wish,
            |count| query.solve_together_on(&set, count),
            |target| query.solve_fewest_on(&set, target),
        );
    } else {
        let query = limited!(MaxCrs::new(radius).boundary(boundary), limits);
        compare(
            problem,
            wish,
            |count| query.solve_together_on(&set, count),
            |target| query.solve_fewest_on(&set, target),
        );
    }
}

fn check_sites(
    clients: Points,
    sites: Vec<[i32; 2]>,
    candidates: Option<Vec<[i32; 2]>>,
    boundary: Boundary,
    wish: (usize, f64),
) {
    let nearest = |[x, y]: [i32; 2]| {
        sites
            .iter()
            .map(|site| f64::from(site[0] - x).hypot(f64::from(site[1] - y)))
            .fold(f64::MAX, f64::min)
    };
    let objects: Vec<_> = clients
        .iter()
        .map(|client| Outline::point(client.0))
        .collect();
    let term = |at: usize| Term {
        object: &objects[at],
        size: nearest(clients[at].0) + nudge(boundary),
        sides: None,
        wholly: false,
        weight: clients[at].1.into(),
    };
    let terms: Vec<_> = (0..clients.len()).map(term).collect();
    let limits = Limits {
        inside: candidates
            .iter()
            .flatten()
            .copied()
            .map(Outline::point)
            .collect(),
        ..Limits::default()
    };
    let query = candidates
        .iter()
        .fold(MaxBrnn::new().boundary(boundary), |query, places| {
            query.candidates(places)
        });
    let problem = (&terms[..], &limits, captured_sets(&terms, &limits));
    compare(
        problem,
        wish,
        |count| query.solve_together(&clients, &sites, count),
        |target| query.solve_fewest(&clients, &sites, target),
    );
}

fn objects() -> impl Strategy<Value = Vec<(Outline, i32)>> {
    let as_outlines = |points: Points| {
        points
            .into_iter()
            .map(|(at, weight)| (Outline::point(at), weight))
            .collect()
    };
    let shapes = prop::collection::vec((outlines(), 1..9), 1..6);
    prop_oneof![4 => points().prop_map(as_outlines), 1 => shapes]
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn windows_match_the_exhaustive_search(
        objects in objects(),
        sides in prop::option::of([1..6, 1..6]),
        radius in 1..4,
        boundary in boundaries(),
        limits in perhaps_limits(),
        wish in (1..6_usize, 0.4..1.1),
    ) {
        check_windows(objects, sides, radius, boundary, limits, wish);
    }

    #[test]
    fn sites_match_the_exhaustive_search(
        clients in points(),
        sites in prop::collection::vec([-5..6, -3..4], 2..7),
        candidates in prop::option::of(prop::collection::vec([-5..6, -3..4], 1..20)),
        boundary in boundaries(),
        wish in (1..6_usize, 0.4..1.1),
    ) {
        check_sites(clients, sites, candidates, boundary, wish);
    }
}

/// Each place captures two neighbours on one of two pentagons. The relaxation takes half of every
/// place and captures all ten with five, so only branching shows that nine is the most.
#[test]
fn a_gap_of_the_relaxation_is_closed() {
    let corner = |at: i32| {
        let (north, east) = (f64::from(at) * std::f64::consts::TAU / 5.0).sin_cos();
        [east + f64::from(at / 5 * 9), north]
    };
    let query = MaxCrs::new(0.6);
    let cover = query
        .solve_together(&Vec::from_iter((0..10).map(corner)), 5)
        .unwrap();
    assert_eq!(
        (cover.total(), cover.upper_bound(), cover.is_optimal()),
        (9, 9, true)
    );
    let floats: Vec<_> = (0..10).map(|at| (corner(at), 0.1)).collect();
    let cover = query.solve_fewest(&floats, Target::share(1.0)).unwrap();
    assert_eq!((cover.places().len(), cover.is_optimal()), (6, true));
}

#[test]
fn existing_windows_take_their_points_away() {
    let homes = [(0, 0, 9), (2, 0, 3), (4, 0, 3), (6, 0, 2)];
    let query = MaxCrs::new(1).existing(&[[-1, 0]]);
    assert_eq!(query.solve(&homes).unwrap().covered(), [1, 2]);
    assert_eq!(query.score(&homes, [1, 0]).unwrap().covered(), [1]);
    assert_eq!(query.solve_together(&homes, 9).unwrap().total(), 8);
    let nothing = MaxRs::new((99, 1))
        .existing(&[[0, 0]])
        .solve_together(&homes, 2)
        .unwrap();
    assert_eq!(
        (
            nothing.total(),
            nothing.places()[0].count(),
            nothing.is_optimal()
        ),
        (0, 0, true)
    );
}

#[test]
fn a_larger_instance_beats_greedy_on_any_threads_and_can_be_stopped() {
    let in_degrees = |(x, y, weight): (f64, f64, u32)| (179.5 + x / 1e3, y / 1e3, weight);
    let points: Vec<_> = clustered_points(&mut Pcg64::seed_from_u64(1), 400)
        .into_iter()
        .map(in_degrees)
        .collect();
    let query = MaxCrs::new(5e3).globe(Globe::EARTH);
    let greedy: u32 = query
        .solve_top(&points, 12)
        .unwrap()
        .iter()
        .map(|it| it.weight())
        .sum();
    let heard = Arc::new(Mutex::new(Vec::new()));
    let listener = heard.clone();
    let quick = query
        .clone()
        .gap(0.005)
        .on_progress(move |it| listener.lock().unwrap().push(it));
    let cover = quick.solve_together(&points, 12).unwrap();
    assert!(
        cover.total() > greedy
            && f64::from(cover.upper_bound()) <= f64::from(cover.total()) * 1.005
    );
    assert_eq!(
        cover,
        on_threads(1, || quick.solve_together(&points, 12).unwrap())
    );
    assert!(
        heard
            .lock()
            .unwrap()
            .iter()
            .all(|it| it.upper_bound() >= f64::from(cover.total()))
    );
    for stopped in [
        query.clone().time_limit(Duration::ZERO),
        query.cancel_flag(Arc::new(AtomicBool::new(true))),
    ] {
        let stopped = stopped.solve_together(&points, 12).unwrap();
        assert!(!stopped.is_optimal() && stopped.upper_bound() >= cover.total());
    }
}

#[test]
fn bad_requests_are_named() {
    let query = MaxCrs::new(1);
    assert!(matches!(
        query.solve_together(&[(0, 0, 1), (1, 1, -1)], 2),
        Err(Error::NegativeWeight { index: 1, .. })
    ));
    assert!(query.solve_together(&[[0, 0]], 0).is_err());
    for target in [
        Target::share(0.0),
        Target::share(1.5),
        Target::weight(2),
        Target::weight(f64::NAN),
    ] {
        assert!(
            query.solve_fewest(&[[0, 0]], target).is_err()
                && query.solve_smallest(&[[0, 0]], target).is_err()
        );
    }
}

#[test]
fn a_share_of_nothing_is_reached_at_once() {
    let (query, points) = (MaxCrs::new(1), [(0, 0, 0), (9, 0, 0), (18, 0, 0)]);
    let cover = query.solve_fewest(&points, Target::share(0.5)).unwrap();
    assert_eq!((cover.lower_bound(), cover.is_optimal()), (1, true));
    let reaching = query.solve_at_least(&PointSet::new(&points), Target::share(0.5), 9);
    assert!(reaching.unwrap().is_empty());
}

#[test]
fn targets_among_huge_integers_are_exact() {
    let huge = (1_i64 << 60) + 1;
    let (query, points) = (MaxCrs::new(1), [(0, 0, huge), (10, 0, huge), (20, 0, 5)]);
    for target in [Target::share(0.5), Target::weight(huge + 3)] {
        assert_eq!(
            query.solve_fewest(&points, target).unwrap().places().len(),
            2
        );
        assert_eq!(
            query
                .solve_smallest(&points, target)
                .unwrap()
                .shape()
                .radius(),
            5.0
        );
    }
}
