//! Asks a scene of the builders.

use std::time::Duration;

use maxrs::aggregates::{CappedSum, Count, Distinct, Mean, Ratio, Sum};
use maxrs::{
    Aggregate, Algorithm, Area, Circle, ConvexPolygon, Ellipse, Error, Footprint, Globe, MaxCrs,
    MaxRs, MaxShape, Metric, Paths, PlacedShape, Placement, PointSet, Rect, Rectangle, Shape,
};

use super::own::{Champions, Change, Changed, Variety};
use super::scene::{Ending, Ground, Item, Kind, Limit, Object, Query, Scene, Window};
use crate::brute_arrangement::{Outline, Spot};

/// Each ring's share of the radius and of the weight.
pub(super) const RINGS: [(f64, f64); 3] = [(0.5, 1.0), (0.75, 0.5), (1.0, 0.25)];

/// One result. A score of `None` is −∞, and a least weight is negated.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Found {
    pub(super) score: f64,
    pub(super) bound: f64,
    pub(super) is_optimal: bool,
    pub(super) covered: Vec<usize>,
    pub(super) center: Spot,
    pub(super) angle: f64,
}

pub(super) type Results = Result<Vec<Found>, Error>;

/// How an aggregate is searched for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Way {
    Usual,
    WithoutGains,
    Sweep,
}

/// Runs `$job` with `$aggregate` as that of a kind.
macro_rules! with_aggregate {
    ($kind:expr, |$aggregate:ident| $job:expr) => {{
        macro_rules! run {
            ($made:expr) => {{
                let $aggregate = &$made;
                $job
            }};
        }
        match $kind {
            Kind::Count => run!(Count),
            Kind::Distinct => run!(Distinct::new(|it: &Item| it.kind)),
            Kind::WholeSum => run!(Sum::new(|it: &Item| it.value as i64)),
            Kind::Capped(cap) => run!(CappedSum::new(
                |it: &Item| (it.kind, it.value),
                |kind| cap + (kind % 5) as f64
            )),
            Kind::Mean(least) => run!(Mean::new(least, |it: &Item| it.value)),
            Kind::Ratio(least) => run!(Ratio::new(least, |it: &Item| [it.value, it.size])),
            Kind::Champions => run!(Champions),
            Kind::Variety => run!(Variety),
            _ => run!(Sum::new(|it: &Item| it.value)),
        }
    }};
}

pub(super) fn check_laws(kind: Kind, items: &[Item]) -> Result<(), Error> {
    with_aggregate!(kind, |it| maxrs::laws::check_aggregate(it, items))
}

trait Turned: Shape<Position = Spot> {
    fn turn(&self) -> f64 {
        0.0
    }
}

impl Turned for Circle {}

impl Turned for Rectangle {
    fn turn(&self) -> f64 {
        self.angle()
    }
}

impl Turned for PlacedShape {
    fn turn(&self) -> f64 {
        self.angle()
    }
}

fn found<W: Copy, S: Turned>(
    places: Vec<Placement<W, S>>,
    number: impl Fn(W) -> Option<f64>,
) -> Vec<Found> {
    let one = |it: &Placement<W, S>| {
        let [score, bound] = [it.weight(), it.lower_bound().unwrap_or(it.upper_bound())]
            .map(|score| number(score).unwrap_or(f64::NEG_INFINITY));
        Found {
            score,
            bound,
            is_optimal: it.is_optimal(),
            covered: it.covered().to_vec(),
            center: it.center(),
            angle: it.shape().turn(),
        }
    };
    places.iter().map(one).collect()
}

macro_rules! limited {
    ($query:ident, $builder:expr) => {{
        let area = |[a, b, c]: [Spot; 3]| Area::new(&[Outline(vec![vec![a, b, c, a]])]).unwrap();
        let builder = $builder.boundary($query.boundary);
        let builder = match $query.limit {
            Limit::Anywhere => builder,
            Limit::Within([min, max]) => builder.within(Rect::new(min, max)),
            Limit::Inside(corners) => builder.inside(&area(corners)),
            Limit::Outside(corners) => builder.outside(&area(corners)),
            Limit::Near(at, radius) => builder.near(at, radius * $query.length()),
            Limit::Candidates(ref places) => builder.candidates(places),
        };
        let builder = match $query.ground {
            Ground::Plane => builder,
            Ground::Sphere => builder.globe(Globe::EARTH),
            Ground::Wgs84 => builder.globe(Globe::WGS84),
        };
        match $query.ending {
            Ending::Proof => builder,
            Ending::Gap(gap) => builder.gap(gap),
            Ending::NoTime => builder.time_limit(Duration::ZERO),
        }
    }};
}

macro_rules! among_others {
    ($query:ident, $builder:expr) => {{
        let builder = limited!($query, $builder).apart($query.apart);
        let builder = builder.minimize($query.kind == Kind::LeastWeight);
        match &$query.existing[..] {
            [] => builder,
            existing => builder.existing(existing),
        }
    }};
}

fn metric(order: f64) -> Metric {
    match order {
        1.0 => Metric::L1,
        2.0 => Metric::L2,
        f64::INFINITY => Metric::LInf,
        _ => Metric::Lp(order),
    }
}

enum Builder {
    Rectangle(MaxRs),
    Ball(MaxCrs),
    Shape(MaxShape),
}

macro_rules! on_builder {
    ($any:expr, |$builder:ident| $job:expr) => {
        match $any {
            Builder::Rectangle($builder) => $job,
            Builder::Ball($builder) => $job,
            Builder::Shape($builder) => $job,
        }
    };
}

impl Builder {
    fn new(query: &Query, way: Way) -> Self {
        let [x, y] = query.half.map(|half| half * query.length());
        let shape = match query.window {
            Window::Rectangle => {
                let mut builder = MaxRs::new((2.0 * x, 2.0 * y)).rotate(query.turns);
                if way == Way::Sweep {
                    builder = builder.algorithm(Algorithm::PlaneSweep);
                }
                return Self::Rectangle(among_others!(query, builder));
            }
            Window::Ball(order) => {
                return Self::Ball(among_others!(query, MaxCrs::new(x).metric(metric(order))));
            }
            Window::Ellipse => MaxShape::new(Ellipse::new(2.0 * x, 2.0 * y).unwrap()),
            Window::Triangle => {
                MaxShape::new(ConvexPolygon::new([[-x, -y], [2.0 * x, -y], [-x, 2.0 * y]]).unwrap())
            }
        };
        Self::Shape(limited!(query, shape.unwrap().rotate(query.turns)))
    }

    fn scored<A: Aggregate<Item>>(
        &self,
        (set, items): (&PointSet<'_, f64>, &[Item]),
        aggregate: &A,
        count: usize,
    ) -> Results {
        on_builder!(self, |it| {
            let places = match count {
                1 => vec![it.solve_aggregate_on(set, items, aggregate)?],
                _ => it.solve_aggregate_top_on(set, items, aggregate, count)?,
            };
            Ok(found(places, |score| aggregate.to_number(score)))
        })
    }
}

pub(super) fn solve(Scene { query, objects }: &Scene, way: Way) -> Results {
    let footprint = |object: &Object| {
        let mut paths = Paths::default();
        match query.ground {
            Ground::Plane => object.outline.trace(&mut paths),
            _ => object.corners().iter().for_each(|&at| paths.point(at)),
        }
        (paths, object.item.value)
    };
    let footprints = Vec::from_iter(objects.iter().map(footprint));
    let points = Vec::from_iter(objects.iter().map(|it| (it.corners()[0], it.item.value)));
    let mut set = match query.rule {
        Some(rule) => PointSet::from_footprints(&footprints, rule)?,
        None => PointSet::new(&points),
    };
    if query.has_reach {
        set = set.with_reach(|at| objects[at].reach * query.length())?;
    }
    let (builder, count) = (Builder::new(query, way), query.count);
    let items = Vec::from_iter(objects.iter().map(|it| it.item));
    match (query.kind, query.window) {
        (Kind::Rings, Window::Ball(order)) => {
            let rings = RINGS.map(|(size, share)| (size * query.half[0] * query.length(), share));
            let builder = among_others!(query, MaxCrs::with_rings(rings).metric(metric(order)));
            Ok(found(builder.solve_top_on(&set, count)?, Some))
        }
        (Kind::Weights, _) => on_builder!(builder, |it| {
            Ok(found(it.solve_top_on(&set, count)?, Some))
        }),
        (Kind::LeastWeight, _) => on_builder!(builder, |it| {
            let least = it.solve_on(&set)?;
            assert!(least.lower_bound().is_some() && least.upper_bound() == least.weight());
            Ok(found(vec![least], |weight| Some(-weight)))
        }),
        (kind, _) => with_aggregate!(kind, |it| match way {
            Way::WithoutGains =>
                builder.scored((&set, &items), &Changed(it, Change::Withheld), count),
            _ => builder.scored((&set, &items), it, count),
        }),
    }
}
