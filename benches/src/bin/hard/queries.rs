//! Every query and option, reduced to the weight of its first result.

use maxrs::aggregates::{Count, Mean, Sum};
use maxrs::{
    Algorithm, Area, Boundary, ConvexPolygon, Ellipse, Error, Footprint, FootprintRule, Globe,
    MaxBrnn, MaxCrs, MaxRs, MaxShape, Metric, Paths, Placement, PointSet, Rect, Shape, Storage,
    Target,
};

use self::Family::{Closed, Open, Other, Rough, SelfChecked, Site};
use crate::inputs::{Input, Weighted};

/// Queries whose optima agree on simple inputs.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Family {
    /// A shape as wide as the size, with its edge.
    Closed,
    /// The same without its edge.
    Open,
    /// Another shape.
    Other,
    /// A search that is confined, or need not be exact.
    Rough,
    /// A query for something else than the most weight, which checks its answer by another way.
    SelfChecked,
    Site,
}

type Query = fn(&Input) -> Result<u64, Error>;

fn square(input: &Input) -> MaxRs {
    MaxRs::new([input.size; 2])
}

fn ball<const D: usize>(input: &Input) -> MaxCrs<D> {
    MaxCrs::new(input.size / 2.0)
}

fn storage() -> Storage {
    Storage::new(16 << 20)
}

/// A box around the first point.
fn near_first(input: &Input) -> Rect {
    let around = |side: f64| input.points[0].0.map(|at| at + side * input.size / 4.0);
    Rect::new(around(-1.0), around(1.0))
}

fn ellipse(input: &Input) -> Result<MaxShape, Error> {
    MaxShape::new(Ellipse::new(input.size, input.size / 2.0)?)
}

/// A triangle as large as the shape, with a corner at the first point.
fn triangle(input: &Input) -> Result<Area, Error> {
    let [x, y] = input.points[0].0;
    // It must not vanish in the rounding of its corners.
    let side = input.size.max(x.abs().max(y.abs()) * 1e-9);
    let mut paths = Paths::default();
    paths.polygon([[x, y], [x - side, y], [x, y - side], [x, y]]);
    Area::new(&[paths])
}

/// A footprint of one point, whose optimum is that of the points.
struct Dot(Weighted);

impl Footprint for Dot {
    type Weight = u64;

    fn trace(&self, paths: &mut Paths) {
        paths.point(self.0.0);
    }

    fn weight(&self) -> u64 {
        self.0.1
    }
}

fn optimal(best: Result<Placement<u64, impl Shape>, Error>) -> Result<u64, Error> {
    best.inspect(|best| assert!(best.is_optimal()))
        .map(|best| best.weight())
}

fn first(places: Result<Vec<Placement<u64, impl Shape>>, Error>) -> Result<u64, Error> {
    optimal(places.map(|mut places| places.swap_remove(0)))
}

fn site(query: MaxBrnn, input: &Input) -> Result<u64, Error> {
    optimal(query.solve(&input.points, &input.sites))
}

fn in_l1(algorithm: Algorithm, input: &Input) -> Result<u64, Error> {
    let index = MaxBrnn::new()
        .metric(Metric::L1)
        .algorithm(algorithm)
        .index(&input.points, &input.sites)?;
    optimal(index.best_in(Rect::new([-1e150; 2], [1e150; 2])))
}

/// Every fifth weight is negative. No circle around a site may do better.
fn with_losses(input: &Input) -> Result<u64, Error> {
    let sign = |at: usize| if at.is_multiple_of(5) { -1 } else { 1 };
    let signed = input.points.iter().enumerate();
    let signed = Vec::from_iter(signed.map(|(at, it)| (it.0, it.1 as i64 * sign(at))));
    let best = ball(input).solve(&signed)?;
    let held = best.covered().iter().map(|&index| signed[index].1);
    assert_eq!(held.sum::<i64>(), best.weight());
    for &site in input.sites.iter().take(10) {
        assert!(ball(input).score(&signed, site)?.weight() <= best.weight());
    }
    Ok(best.weight() as u64)
}

/// The answer must be that of a plain search among the points that three circles leave.
fn beside_existing(input: &Input) -> Result<u64, Error> {
    let existing = &input.sites[..3];
    let best = optimal(ball(input).existing(existing).solve(&input.points))?;
    let mut left = input.points.clone();
    for &center in existing {
        for &index in ball(input).score(&input.points, center)?.covered() {
            left[index].1 = 0;
        }
    }
    assert_eq!(best, optimal(ball(input).solve(&left))?);
    Ok(best)
}

/// The circle must hold a thousandth of the weight, and one that is a hundredth smaller must not.
fn smallest(input: &Input) -> Result<u64, Error> {
    let total: u64 = input.points.iter().map(|point| point.1).sum();
    let best = ball(input).solve_smallest(&input.points, Target::share(0.001))?;
    assert!(1000 * best.weight() >= total);
    let radius = best.shape().radius() * 0.99;
    if radius > 1e-100 {
        assert!(1000 * optimal(MaxCrs::new(radius).solve(&input.points))? < total);
    }
    Ok(best.weight())
}

/// The mean of at least five values from 0 to 99 must be that of the listed points.
fn mean(input: &Input) -> Result<u64, Error> {
    let varied = input.points.iter().zip(0_u64..);
    let varied = Vec::from_iter(varied.map(|(it, at)| (it.0, at * 7919 % 100)));
    let mean = Mean::new(5, |point: &Weighted| point.1 as f64);
    let best = ball(input).solve_aggregate(&varied, &mean)?;
    let total: u64 = best.covered().iter().map(|&index| varied[index].1).sum();
    if best.count() >= 5 {
        assert_eq!(best.weight(), Some(total as f64 / best.count() as f64));
    }
    Ok(total)
}

pub(crate) const QUERIES: &[(&str, Family, Query)] = &[
    ("rectangle", Closed, |it| {
        optimal(square(it).solve(&it.points))
    }),
    ("rectangle open", Open, |it| {
        optimal(square(it).boundary(Boundary::Open).solve(&it.points))
    }),
    ("rectangle by sweep", Closed, |it| {
        optimal(
            square(it)
                .algorithm(Algorithm::PlaneSweep)
                .solve(&it.points),
        )
    }),
    ("rectangle least", Rough, |it| {
        optimal(
            square(it)
                .minimize(true)
                .within(near_first(it))
                .solve(&it.points),
        )
    }),
    ("rectangle top k", Closed, |it| {
        first(square(it).solve_top(&it.points, it.k))
    }),
    ("rectangle on globe", Closed, |it| {
        let (on_globe, globe) = it.on_globe();
        optimal(square(it).globe(globe).solve(&on_globe.points))
    }),
    ("rectangle aggregate", Closed, |it| {
        Ok(square(it)
            .solve_aggregate(&it.points, &Sum::new(|point: &Weighted| point.1))?
            .weight() as u64)
    }),
    ("rectangle mean", Rough, |it| {
        let best = square(it)
            .solve_aggregate(&it.points, &Mean::new(1, |point: &Weighted| point.1 as f64))?;
        Ok(best.covered().iter().map(|&index| it.points[index].1).sum())
    }),
    ("rectangle stream", Closed, |it| {
        Ok(square(it).solve_stream(&it.points, &storage())?.weight())
    }),
    ("rectangle stream by sweep", Closed, |it| {
        Ok(square(it)
            .algorithm(Algorithm::DistributionSweep)
            .solve_stream(&it.points, &storage())?
            .weight())
    }),
    ("rectangle index", Closed, |it| {
        optimal(square(it).index(&it.points)?.best())
    }),
    ("rectangle plan", Closed, |it| {
        square(it).plan(&it.points, it.k)?.route(&it.points)?;
        optimal(square(it).solve(&it.points))
    }),
    ("rotating", Other, |it| {
        optimal(square(it).rotate(true).solve(&it.points))
    }),
    ("rotating open", Other, |it| {
        optimal(
            square(it)
                .rotate(true)
                .boundary(Boundary::Open)
                .solve(&it.points),
        )
    }),
    ("circle", Closed, |it| optimal(ball(it).solve(&it.points))),
    ("circle open", Open, |it| {
        optimal(ball(it).boundary(Boundary::Open).solve(&it.points))
    }),
    ("circle within", Rough, |it| {
        optimal(ball(it).within(near_first(it)).solve(&it.points))
    }),
    ("circle approximate", Rough, |it| {
        Ok(ball(it).approximate(true).solve(&it.points)?.weight())
    }),
    ("circle with gap", Rough, |it| {
        Ok(ball(it).gap(0.01).solve(&it.points)?.weight())
    }),
    ("circle L1", Closed, |it| {
        optimal(ball(it).metric(Metric::L1).solve(&it.points))
    }),
    ("circle L3", Closed, |it| {
        optimal(ball(it).metric(Metric::Lp(3.0)).solve(&it.points))
    }),
    ("circle top k", Closed, |it| {
        first(ball(it).solve_top(&it.points, it.k))
    }),
    ("circle on globe", Closed, |it| {
        let (on_globe, globe) = it.on_globe();
        optimal(ball(it).globe(globe).solve(&on_globe.points))
    }),
    ("circle aggregate", Closed, |it| {
        Ok(ball(it).solve_aggregate(&it.points, &Count)?.weight() as u64 * it.points[0].1)
    }),
    ("circle stream", Rough, |it| {
        Ok(ball(it).solve_stream(&it.points, &storage())?.weight())
    }),
    ("circle with a reach", Closed, |it| {
        let discs = PointSet::new(&it.points).with_reach(|_| it.size / 4.0)?;
        optimal(MaxCrs::new(it.size / 4.0).solve_on(&discs))
    }),
    ("circle with rings", Rough, |it| {
        let query = MaxCrs::with_rings([(it.size / 4.0, 1.0), (it.size / 2.0, 0.5)]);
        Ok(query.solve(&it.points)?.weight() as u64)
    }),
    ("circle with losses", SelfChecked, with_losses),
    ("circle least", Rough, |it| {
        optimal(
            ball(it)
                .minimize(true)
                .within(near_first(it))
                .solve(&it.points),
        )
    }),
    ("circle on footprints", Closed, |it| {
        let footprints = Vec::from_iter(it.points.iter().map(|&point| Dot(point)));
        optimal(ball(it).solve_on(&PointSet::from_footprints(
            &footprints,
            FootprintRule::Partly,
        )?))
    }),
    ("circle in an area", Rough, |it| {
        optimal(ball(it).inside(&triangle(it)?).solve(&it.points))
    }),
    ("circle at candidates", Rough, |it| {
        optimal(ball(it).candidates(&it.sites).solve(&it.points))
    }),
    ("circle beside existing", SelfChecked, beside_existing),
    ("circle on WGS 84", Rough, |it| {
        let (on_globe, globe) = it.on_globe();
        let query = MaxCrs::new(it.size / 2.0 * Globe::EARTH.radius() / globe.radius());
        optimal(query.globe(Globe::WGS84).solve(&on_globe.points))
    }),
    ("circle top 3 apart", Closed, |it| {
        first(ball(it).apart(true).solve_top(&it.points, 3))
    }),
    ("circle 3 together, gap 5%", Rough, |it| {
        Ok(ball(it).gap(0.05).solve_together(&it.points, 3)?.total())
    }),
    ("circle smallest", SelfChecked, smallest),
    ("circle mean", SelfChecked, mean),
    ("ellipse", Closed, |it| {
        optimal(ellipse(it)?.solve(&it.points))
    }),
    ("ellipse rotating", Closed, |it| {
        optimal(ellipse(it)?.rotate(true).solve(&it.points))
    }),
    ("polygon", Closed, |it| {
        let corners =
            [[-1.0, 0.0], [1.0, 0.0], [0.0, 1.0]].map(|corner| corner.map(|at| at * it.size / 2.0));
        optimal(MaxShape::new(ConvexPolygon::new(corners)?)?.solve(&it.points))
    }),
    ("sphere", Closed, |it| {
        optimal(ball(it).solve(&it.in_space().0))
    }),
    ("sphere L1", Closed, |it| {
        optimal(ball(it).metric(Metric::L1).solve(&it.in_space().0))
    }),
    ("site", Site, |it| site(MaxBrnn::new(), it)),
    ("site closed", Site, |it| {
        site(MaxBrnn::new().boundary(Boundary::Closed), it)
    }),
    ("site L1", Site, |it| {
        site(MaxBrnn::new().metric(Metric::L1), it)
    }),
    ("site L3", Site, |it| {
        site(MaxBrnn::new().metric(Metric::Lp(3.0)), it)
    }),
    ("site k nearest", Site, |it| {
        site(MaxBrnn::new().nearest(it.k.min(it.sites.len())), it)
    }),
    ("site shares", Site, |it| {
        Ok(MaxBrnn::new()
            .interest([1.0, 0.5])
            .solve(&it.points, &it.sites)?
            .weight() as u64)
    }),
    ("site by MaxFirst", Site, |it| {
        site(MaxBrnn::new().algorithm(Algorithm::MaxFirst), it)
    }),
    ("site by MaxOverlap", Site, |it| {
        site(MaxBrnn::new().algorithm(Algorithm::MaxOverlap), it)
    }),
    ("site k regions", Site, |it| {
        first(MaxBrnn::new().solve_regions(&it.points, &it.sites, it.k))
    }),
    ("site top k", Site, |it| {
        first(MaxBrnn::new().solve_top(&it.points, &it.sites, it.k))
    }),
    ("site on globe", Site, |it| {
        let (on_globe, globe) = it.on_globe();
        site(MaxBrnn::new().globe(globe), &on_globe)
    }),
    ("site in space", Site, |it| {
        let (clients, sites) = it.in_space();
        optimal(MaxBrnn::new().solve(&clients, &sites))
    }),
    ("site index", Site, |it| in_l1(Algorithm::Auto, it)),
    ("site R*-tree", Site, |it| in_l1(Algorithm::RTree, it)),
    ("site OL-tree", Site, |it| in_l1(Algorithm::OlTree, it)),
];
