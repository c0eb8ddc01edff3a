//! A search in pieces against one search.

use maxrs::{Boundary, Globe, MaxBrnn, MaxCrs, MaxRs, Metric, Plan, Rect};
use rand::SeedableRng;
use rand_pcg::Pcg64;

use crate::support::clustered_points;

type Weighted = (f64, f64, u32);

/// Each piece has all the points that matter in it, and the pieces together have the optimum.
#[track_caller]
fn agrees(points: &[Weighted], plan: Plan, solve: impl Fn(&[Weighted], Option<Rect>) -> u32) {
    let mut pieces = vec![Vec::new(); plan.regions().len()];
    plan.route(points)
        .unwrap()
        .into_iter()
        .for_each(|(point, piece)| pieces[piece].push(points[point]));
    let weights: Vec<_> = pieces
        .iter()
        .zip(plan.regions())
        .map(|(points, &region)| solve(points, Some(region)))
        .collect();
    assert!(
        weights.len() > 4
            && plan
                .regions()
                .iter()
                .map(|&region| solve(points, Some(region)))
                .eq(weights.iter().copied())
    );
    assert_eq!(
        Plan::merge(weights.iter().map(|&weight| (weight, weight)))
            .unwrap()
            .1,
        solve(points, None)
    );
}

macro_rules! solver {
    ($query:expr $(, $sites:expr)?) => {
        |points, region| {
            region
                .into_iter()
                .fold($query.clone(), |query, it| query.within(it))
                .solve(points $(, $sites)?)
                .unwrap()
                .weight()
        }
    };
}

#[test]
fn every_query_can_be_solved_in_pieces() {
    let points = clustered_points(&mut Pcg64::seed_from_u64(1), 3300);
    let places: Vec<_> = points
        .iter()
        .map(|&(x, y, weight)| (x * 0.36, y * 0.18 - 90.0, weight))
        .collect();
    let globe = Globe::with_radius(6371.0);
    let (sites, clients) = points.split_at(300);
    let (ports, towns) = places.split_at(300);
    let upright = MaxRs::new((9, 6));
    for (query, points) in [
        (upright.clone(), &points),
        (upright.rotate(true), &points),
        (MaxRs::new((300, 200)).globe(globe), &places),
    ] {
        agrees(
            points,
            query.plan(&points[..500], 12).unwrap(),
            solver!(query),
        );
    }
    for (query, points) in [
        (MaxCrs::new(7), &points),
        (MaxCrs::new(200).globe(globe), &places),
    ] {
        agrees(
            points,
            query.plan(&points[..500], 12).unwrap(),
            solver!(query),
        );
    }
    let second = MaxBrnn::new().metric(Metric::L1).nearest(2);
    let closed = MaxBrnn::new().boundary(Boundary::Closed);
    for (query, clients, sites) in [
        (second, clients, sites),
        (closed, clients, sites),
        (MaxBrnn::new().globe(globe), towns, ports),
    ] {
        agrees(
            clients,
            query.plan(&clients[..500], sites, 12).unwrap(),
            solver!(query, sites),
        );
    }
}

#[test]
fn a_plan_is_rebuilt_from_its_regions() {
    use rand::SeedableRng;
    let points = crate::support::clustered_points(&mut rand_pcg::Pcg64::seed_from_u64(3), 4000);
    let degrees = Vec::from_iter(
        points
            .iter()
            .map(|it| (it.0 * 0.36 - 180.0, it.1 * 0.18 - 90.0, it.2)),
    );
    let lattice = Vec::from_iter(
        points
            .iter()
            .map(|it| ((it.0 / 9.0).round(), (it.1 / 9.0).round(), 1)),
    );
    let boxed = maxrs::MaxCrs::new(9).within(maxrs::Rect::new([0, 300], [1000, 300]));
    for (query, points) in [
        (maxrs::MaxCrs::new(2), &points),
        (
            maxrs::MaxCrs::new(9000).globe(maxrs::Globe::EARTH),
            &degrees,
        ),
        (maxrs::MaxCrs::new(0.1), &lattice),
        (boxed, &points),
    ] {
        let [plan, blank] =
            [&points[..], &points[..1]].map(|sample| query.plan(sample, 50).unwrap());
        let rebuilt = blank.with_regions(plan.regions()).unwrap();
        assert!(plan.regions().len() > 1, "{query:?}");
        assert_eq!(rebuilt.regions(), plan.regions());
        assert_eq!(rebuilt.route(points).unwrap(), plan.route(points).unwrap());
        assert!(
            blank.with_regions(&plan.regions()[1..]).is_err() && blank.with_regions(&[]).is_err()
        );
    }
}
