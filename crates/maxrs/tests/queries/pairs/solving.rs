//! Asks a case of the builders.

use maxrs::aggregates::Mean;
use maxrs::{
    Aggregate, Algorithm, Area, Circle, Ellipse, Error, FootprintRule, Globe, MaxBrnn, MaxCrs,
    MaxRs, MaxShape, Metric, Paths, PlacedShape, Placement, PointSet, Rect, Rectangle, Region,
    Shape, Storage, Target,
};
use maxrs_solve::Feature::*;

use super::case::{AREA, BOX, Case, Outcome};

type Weighted<const D: usize> = ([i64; D], i64);
type Results = Result<Vec<Outcome>, Error>;

/// The mean of at least two weights, with or without its bound.
struct MeanOfTwo<const D: usize>(Mean<fn(&Weighted<D>) -> f64>, bool);

impl<const D: usize> Aggregate<Weighted<D>> for MeanOfTwo<D> {
    type State = <Mean<fn(&Weighted<D>) -> f64> as Aggregate<Weighted<D>>>::State;
    type Score = f64;

    fn empty(&self) -> Self::State {
        self.0.empty()
    }

    fn add(&self, state: &mut Self::State, point: &Weighted<D>) {
        self.0.add(state, point);
    }

    fn score(&self, state: &Self::State) -> f64 {
        self.0.score(state).unwrap_or(f64::MIN)
    }

    fn bound(&self, sure: &Self::State, maybe: &[&Weighted<D>]) -> Option<f64> {
        self.0
            .bound(sure, maybe)
            .filter(|_| self.1)
            .map(|it| it.unwrap_or(f64::MIN))
    }
}

/// A shape's angle, and half its width if it has one.
trait Pose {
    fn pose(&self) -> (f64, Option<f64>) {
        (0.0, None)
    }
}

impl Pose for Rectangle {
    fn pose(&self) -> (f64, Option<f64>) {
        (self.angle(), Some(self.size().width() / 2.0))
    }
}

impl<const D: usize> Pose for Circle<D> {
    fn pose(&self) -> (f64, Option<f64>) {
        (0.0, Some(self.radius()))
    }
}

impl Pose for PlacedShape {}

impl<const D: usize> Pose for Region<D> {}

fn outcome<S: Shape<Position = [f64; D]> + Pose, const D: usize>(
    case: &Case,
    (weight, covered, shape): (f64, Vec<usize>, &S),
) -> Outcome {
    let (angle, half) = shape.pose();
    Outcome {
        weight,
        covered,
        center: std::array::from_fn(|axis| shape.center().get(axis).copied().unwrap_or(0.0)),
        angle,
        scale: half
            .filter(|_| case.has(Smallest))
            .map_or(1.0, |half| half / case.unit() / case.half[0]),
    }
}

fn outcomes<W: Copy + maxrs::num_traits::ToPrimitive, S, const D: usize>(
    case: &Case,
    places: &[Placement<W, S>],
) -> Vec<Outcome>
where
    S: Shape<Position = [f64; D]> + Pose,
{
    let one = |it: &Placement<W, S>| {
        assert!(it.is_optimal() || case.has(Approximate), "{case:?}");
        outcome(
            case,
            (
                it.weight().to_f64().unwrap(),
                it.covered().to_vec(),
                it.shape(),
            ),
        )
    };
    places.iter().map(one).collect()
}

fn on_axes<const D: usize>(places: &[[i64; 3]]) -> Vec<[i64; D]> {
    places
        .iter()
        .map(|at| std::array::from_fn(|axis| at[axis]))
        .collect()
}

fn weighted<const D: usize>(case: &Case) -> Vec<Weighted<D>> {
    case.objects
        .iter()
        .map(|it| (on_axes(&[it.at])[0], it.weight))
        .collect()
}

macro_rules! configured {
    ($case:ident, $builder:expr) => {{
        let mut query = $builder;
        let methods = [
            (PlaneSweep, Algorithm::PlaneSweep),
            (DistributionSweep, Algorithm::DistributionSweep),
            (MaxFirst, Algorithm::MaxFirst),
            (MaxOverlap, Algorithm::MaxOverlap),
            (RTree, Algorithm::RTree),
            (OlTree, Algorithm::OlTree),
            (VolTree, Algorithm::VolTree),
        ];
        if let Some((_, algorithm)) = methods.into_iter().find(|it| $case.has(it.0)) {
            query = query.algorithm(algorithm);
        }
        if $case.has(Within) {
            let [min, max] = BOX.map(|end| std::array::from_fn(|_| end));
            query = query.within(Rect::new(min, max));
        }
        if $case.has(InArea) {
            let mut square = Paths::default();
            square.polygon(
                [[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]].map(|it| it.map(|end| AREA[end])),
            );
            query = query.inside(&Area::new(&[square]).unwrap());
        }
        if $case.has(Candidates) {
            query = query.candidates(&on_axes(&$case.candidates));
        }
        if $case.has(OnGlobe) {
            let sphere = Globe::with_radius(1.0_f64.to_degrees());
            query = query.globe(if $case.has(Ellipsoid) {
                Globe::WGS84
            } else {
                sphere
            });
        }
        query
    }};
}

macro_rules! window {
    ($case:ident, $builder:expr) => {{
        let query = configured!(
            $case,
            $builder
                .minimize($case.has(Minimize))
                .apart($case.has(Apart))
        );
        if $case.has(Existing) {
            query.existing(&on_axes(&$case.sites[..1]))
        } else {
            query
        }
    }};
}

/// Answers the case if it asks one of the listed questions, and otherwise gives `None`. The
/// arguments are the points as a slice and as a set, and for a site the existing ones likewise.
macro_rules! ask {
    ($case:ident, $query:ident, $arguments:tt, $($question:ident),*) => {{
        $(if $case.has($question) {
            return Some((|| Ok(ask!(@$question $case, $query, $arguments)))());
        })*
        let others = [Bounded, Unbounded, Together, Smallest, Regions, Stream, Plan, Index];
        (!others.into_iter().any(|it| $case.has(it))).then(|| ask!(@top $case, $query, $arguments))
    }};
    (@top $case:ident, $query:ident, (($($slices:expr),*), ($($sets:expr),*))) => {
        $query.solve_top_on($($sets,)* $case.count()).map(|it| outcomes($case, &it))
    };
    (@Unbounded $case:ident, $query:ident, $arguments:tt) => {
        ask!(@Bounded $case, $query, $arguments)
    };
    (@Bounded $case:ident, $query:ident, (($points:expr), ($set:expr))) => {{
        let mean = MeanOfTwo(Mean::new(2, |point| point.1 as f64), $case.has(Bounded));
        outcomes($case, &$query.solve_aggregate_top_on($set, $points, &mean, $case.count())?)
    }};
    (@Together $case:ident, $query:ident, ($slices:tt, ($($sets:expr),*))) => {
        outcomes($case, $query.solve_together_on($($sets,)* 2)?.places())
    };
    (@Smallest $case:ident, $query:ident, ($slices:tt, ($set:expr))) => {
        outcomes($case, &[$query.solve_smallest_on($set, Target::share(0.5))?])
    };
    (@Regions $case:ident, $query:ident, ($slices:tt, ($($sets:expr),*))) => {
        outcomes($case, &$query.solve_regions_on($($sets,)* 2)?)
    };
    (@Stream $case:ident, $query:ident, (($points:expr), $sets:tt)) => {{
        let best = $query.solve_stream($points, &Storage::new(1 << 20))?;
        let covered = best.covered().map(|it| it.unwrap().0).collect();
        vec![outcome($case, (best.weight() as f64, covered, best.shape()))]
    }};
    (@Plan $case:ident, $query:ident, (($points:expr $(, $sites:expr)?), $sets:tt)) => {{
        let plan = $query.plan($points, $($sites,)? 3)?;
        let routes = plan.route($points)?;
        let mut pieces = Vec::new();
        for (piece, &region) in plan.regions().iter().enumerate() {
            let own = Vec::from_iter(routes.iter().filter(|it| it.1 == piece).map(|it| it.0));
            // A piece needs some point, and one that cannot reach it does no harm.
            let own = if own.is_empty() { vec![0] } else { own };
            let points = Vec::from_iter(own.iter().map(|&at| $points[at]));
            let best = $query.clone().within(region).solve(&points $(, $sites)?)?;
            let mut best = outcomes($case, &[best]).remove(0);
            best.covered.iter_mut().for_each(|at| *at = own[*at]);
            pieces.push(best);
        }
        let (best, _) = maxrs::Plan::merge(pieces.iter().map(|it| (it.weight, it.weight))).unwrap();
        vec![pieces.swap_remove(best)]
    }};
    (@Index $case:ident, $query:ident, (($points:expr), $sets:tt)) => {
        outcomes($case, &[$query.index($points)?.best()?])
    };
    (@Index $case:ident, $query:ident, (($points:expr, $sites:expr), $sets:tt)) => {
        outcomes($case, &[$query.index($points, $sites)?.best_in(Rect::new([-200; 2], [200; 2]))?])
    };
}

fn metric(case: &Case) -> Metric {
    let metrics = [
        (L1, Metric::L1),
        (LInf, Metric::LInf),
        (Lp, Metric::Lp(3.0)),
    ];
    metrics
        .into_iter()
        .find(|it| case.has(it.0))
        .map_or(Metric::L2, |it| it.1)
}

fn with_reach<'a, const D: usize>(
    case: &'a Case,
    set: PointSet<'a, i64, D>,
) -> Result<PointSet<'a, i64, D>, Error> {
    if case.has(Reach) {
        set.with_reach(|at| case.objects[at].reach * case.unit())
    } else {
        Ok(set)
    }
}

/// A circle or a site, for the questions that have no limit to two dimensions.
fn round<const D: usize>(case: &Case, set: &PointSet<'_, i64, D>) -> Option<Results> {
    let (points, sites) = (&weighted::<D>(case), &on_axes::<D>(&case.sites));
    let radius = case.half[0] * case.unit();
    if case.has(Site) {
        let query = configured!(case, MaxBrnn::<D>::new().metric(metric(case)));
        let query = if case.has(Ranks) {
            query.nearest(2)
        } else {
            query
        };
        let site_set = &PointSet::new(sites);
        if case.has(Shares) {
            let query = query.interest([1.0, 0.5]);
            return ask!(case, query, ((points, sites), (set, site_set)), Regions);
        }
        ask!(
            case,
            query,
            ((points, sites), (set, site_set)),
            Regions,
            Together
        )
    } else if case.has(Rings) {
        let query = MaxCrs::<D, _>::with_rings([(radius / 2.0, 1.0), (radius, 0.5)]);
        let query = window!(
            case,
            query
                .metric(metric(case))
                .approximate(case.has(Approximate))
        );
        ask!(case, query, ((points), (set)),)
    } else {
        let query = MaxCrs::<D>::new(radius).metric(metric(case));
        let query = window!(case, query.approximate(case.has(Approximate)));
        ask!(
            case,
            query,
            ((points), (set)),
            Bounded,
            Unbounded,
            Together,
            Smallest
        )
    }
}

fn flat(case: &Case, set: &PointSet<'_, i64>) -> Option<Results> {
    let (points, sites) = (&weighted::<2>(case), &on_axes::<2>(&case.sites));
    let [width, height] = case.half.map(|half| 2.0 * half * case.unit());
    if case.has(Upright) || case.has(Rotating) {
        let query = window!(case, MaxRs::new((width, height)).rotate(case.has(Rotating)));
        ask!(
            case,
            query,
            ((points), (set)),
            Bounded,
            Unbounded,
            Together,
            Smallest,
            Stream,
            Plan,
            Index
        )
    } else if case.has(Convex) {
        let query = configured!(
            case,
            MaxShape::new(Ellipse::new(width, height).unwrap()).unwrap()
        );
        ask!(case, query, ((points), (set)), Bounded, Unbounded)
    } else if case.has(Site) && (case.has(Plan) || case.has(Index)) && !case.has(Shares) {
        let query = configured!(case, MaxBrnn::new().metric(metric(case)));
        let query = if case.has(Ranks) {
            query.nearest(2)
        } else {
            query
        };
        ask!(
            case,
            query,
            ((points, sites), (set, &PointSet::new(sites))),
            Plan,
            Index
        )
    } else if case.has(Ball) && (case.has(Plan) || case.has(Stream)) && !case.has(Rings) {
        let query = MaxCrs::new(width / 2.0).metric(metric(case));
        let query = window!(case, query.approximate(case.has(Approximate)));
        ask!(case, query, ((points), (set)), Stream, Plan)
    } else {
        round(case, set)
    }
}

/// `None` if the builders have no way to ask the case, so that the compiler refuses it.
pub(super) fn solve(case: &Case) -> Option<Results> {
    let has_any = |list: &[_]| list.iter().any(|&it| case.has(it));
    let setters: [(&[_], bool); 6] = [
        (&[Rings, Approximate], case.has(Ball)),
        (&[Ranks, Shares], case.has(Site)),
        (&[L1, LInf, Lp, Space], has_any(&[Ball, Site])),
        (&[Minimize, Apart, Existing], !has_any(&[Convex, Site])),
        (&[Reach, Footprints], !has_any(&[Stream, Plan, Index])),
        // Paths are flat, and made of floats.
        (&[Footprints], !has_any(&[Space, AnyInteger])),
    ];
    if setters
        .into_iter()
        .any(|(options, is_offered)| has_any(options) && !is_offered)
    {
        return None;
    } else if case.has(Space) {
        let points = weighted::<3>(case);
        return with_reach(case, PointSet::new(&points))
            .map_or_else(|it| Some(Err(it)), |it| round(case, &it));
    }
    let footprint = |object: &super::case::Object| {
        let mut paths = Paths::default();
        on_axes::<2>(&[object.at, object.other])
            .into_iter()
            .for_each(|at| paths.point(at));
        (paths, object.weight)
    };
    let (points, footprints) = (
        weighted::<2>(case),
        Vec::from_iter(case.objects.iter().map(footprint)),
    );
    let set = match case.has(Footprints) {
        true => PointSet::from_footprints(&footprints, FootprintRule::Partly).unwrap(),
        false => PointSet::new(&points),
    };
    with_reach(case, set).map_or_else(|it| Some(Err(it)), |it| flat(case, &it))
}
