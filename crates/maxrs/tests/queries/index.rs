//! The live indexes against fresh queries, on floats and at full node sizes.

use maxrs::{
    Algorithm, Boundary, Error, LocationIndex, MaxBrnn, MaxRs, Metric, Rect, RectangleIndex,
};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::support::{clustered_points, on_threads};

#[test]
fn an_updated_index_matches_a_fresh_search() {
    let rng = &mut Pcg64::seed_from_u64(1);
    let variants = [
        (Metric::L1, Boundary::Open),
        (Metric::L1, Boundary::Closed),
        (Metric::LInf, Boundary::Open),
    ];
    for ((metric, boundary), algorithm) in
        variants
            .into_iter()
            .zip([Algorithm::Auto, Algorithm::OlTree, Algorithm::RTree])
    {
        let points = clustered_points(rng, 9100);
        let clients = &points[..9000];
        let sites = &points[9000..];
        let query = MaxBrnn::new().metric(metric).boundary(boundary);
        let mut index = query
            .clone()
            .algorithm(algorithm)
            .index(&clients[..3000], &sites[..50])
            .unwrap();
        for step in 0..6000 {
            assert_eq!(index.insert_client(clients[3000 + step]), Ok(3000 + step));
            index.remove_client(step).unwrap();
            if step % 120 != 119 {
                continue;
            }
            index.remove_site(step / 120).unwrap();
            index.insert_site(sites[50 + step / 120]).unwrap();
            let min = [0, 1].map(|_| rng.random_range(0.0..800.0));
            let within = Rect::new(
                min,
                min.map(|end| end + rng.random_range(-50.0..400.0_f64).max(0.0)),
            );
            let clients = &clients[step + 1..][..3000];
            let sites = &sites[step / 120 + 1..][..50];
            let best = index.best_in(within).unwrap();
            let fresh = query.clone().within(within);
            assert_eq!(best.weight(), fresh.solve(clients, sites).unwrap().weight());
            assert_eq!(
                best.weight(),
                fresh
                    .algorithm(Algorithm::VolTree)
                    .solve(clients, sites)
                    .unwrap()
                    .weight()
            );
            if boundary == Boundary::Open {
                let recount = query.score(clients, sites, best.center()).unwrap();
                assert!(
                    recount
                        .covered()
                        .iter()
                        .map(|index| index + step + 1)
                        .eq(best.covered().iter().copied())
                );
                assert!(
                    best.shape().contains(best.center()) && !best.shape().to_polygon(8).is_empty()
                );
            }
        }
    }
}

#[test]
fn a_window_that_slides_across_the_plane_matches_a_fresh_search() {
    let rng = &mut Pcg64::seed_from_u64(2);
    for (side, lightest) in [(20.0, 0.0), (300.0, 0.0), (12.0, -0.7)] {
        let point = |step: i32| {
            (
                f64::from(step) / 10.0 + rng.random_range(0.0..99.0),
                rng.random_range(0.0..200.0),
                rng.random_range(lightest..1.0),
            )
        };
        let points: Vec<_> = (0..12_000).map(point).collect();
        let mut index = RectangleIndex::new(&points[..0], (side, side)).unwrap();
        for (step, point) in points.iter().enumerate() {
            index.insert(point).unwrap();
            let first = step
                .checked_sub(4000)
                .map_or(0, |old| index.remove(old).map(|()| old + 1).unwrap());
            let best = index.best().unwrap();
            if step % 97 == 0 {
                let query = MaxRs::new((side, side));
                let points = &points[first..=step];
                assert_eq!(best.weight(), query.solve(points).unwrap().weight());
                let recount = query.score(points, best.center()).unwrap();
                assert!(
                    recount
                        .covered()
                        .iter()
                        .map(|index| index + first)
                        .eq(best.covered().iter().copied())
                );
            }
        }
    }
}

#[test]
fn query_boxes_finer_or_farther_than_the_data_are_exact() {
    // The open diamond has its left tip at the origin.
    let index = LocationIndex::new(&[[4, 0]], &[[0, 0]]).unwrap();
    let weight =
        |min: [f64; 2], max: [f64; 2]| index.best_in(Rect::new(min, max)).unwrap().weight();
    assert_eq!(
        [
            weight([-1e150, -1e150], [0.0, 1e150]),
            weight([-1e150, -1e150], [5e-324, 1e150])
        ],
        [0, 1]
    );
    assert_eq!(
        [2e-200, 1e-200, 0.5e-200].map(|y| weight([1e-200, y], [1e-200, y])),
        [0, 0, 1]
    );
    let far = index
        .best_in(Rect::new([1e149, 0.0], [1e150, 0.0]))
        .unwrap();
    assert!(far.weight() == 0 && far.center()[0] >= 1e149);
    let huge =
        LocationIndex::new(&[[i64::MAX - 1, 0], [i64::MAX - 4, 0]], &[[i64::MAX, 0]]).unwrap();
    assert_eq!(
        [1, 2].map(|back| huge
            .best_in(Rect::new([i64::MAX - back, 0], [i64::MAX - back, 9]))
            .unwrap()
            .weight()),
        [2, 1]
    );
    let mut mixed = RectangleIndex::new(&[(0, 0, 1e-300), (9, 9, 2e-300)], (1, 1)).unwrap();
    [1e300, -1e300]
        .into_iter()
        .for_each(|weight| _ = mixed.insert((0, 0, weight)).unwrap());
    assert_eq!(mixed.best().unwrap().weight(), 2e-300);
}

#[test]
fn failed_updates_change_nothing() {
    fn shared(_: &(impl Send + Sync)) {}
    let mut index = LocationIndex::new(&[(1.0, 0.0, 2)], &[[0, 0]]).unwrap();
    let all = Rect::new([-9, -9], [9, 9]);
    let before = index.best_in(all).unwrap();
    shared(&index);
    assert_eq!(
        index.remove_client(7).unwrap_err().to_string(),
        "no client has the id 7"
    );
    assert!(matches!(
        index.remove_site(1),
        Err(Error::UnknownId { id: 1, .. })
    ));
    assert!(matches!(
        index.remove_site(0),
        Err(Error::TooFewSites { .. })
    ));
    assert!(matches!(
        index.insert_client((0.0, f64::NAN, 1)),
        Err(Error::InvalidCoordinate { .. })
    ));
    assert!(matches!(
        index.insert_client((0.0, 0.0, -1)),
        Err(Error::NegativeWeight { .. })
    ));
    assert!(matches!(
        index.insert_site([f64::INFINITY, 0.0]),
        Err(Error::InvalidSite { .. })
    ));
    assert!(matches!(
        index.best_in(Rect::new([1, 0], [0, 0])),
        Err(Error::InvalidBox { .. })
    ));
    assert_eq!(
        (index.best_in(all).unwrap(), index.insert_client((5, 5, 1))),
        (before, Ok(1))
    );
    assert!(
        MaxBrnn::new()
            .index(&[[0, 0]], &[[1, 1]])
            .unwrap_err()
            .to_string()
            .contains("choose L1")
    );
}

#[test]
fn threads_do_not_change_the_index() {
    let points = clustered_points(&mut Pcg64::seed_from_u64(3), 40_400);
    let best = || {
        LocationIndex::new(&points[400..], &points[..400])
            .unwrap()
            .best_in(Rect::new([100, 100], [700, 500]))
            .unwrap()
    };
    assert_eq!(on_threads(1, best), on_threads(3, best));
}
