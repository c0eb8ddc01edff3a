//! Every query and option, reduced to the weight of its first result.

use maxrs::aggregates::{Count, Mean, Sum};
use maxrs::{
    Algorithm, Boundary, Error, MaxBrnn, MaxCrs, MaxRs, Metric, Placement, Rect, Shape, Storage,
};

use self::Family::{Closed, Open, Other, Rough, Site};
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

pub(crate) const QUERIES: [(&str, Family, Query); 42] = [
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
