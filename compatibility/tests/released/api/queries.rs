//! The functions, the builders, and plans.

use std::fmt::Debug;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use maxrs::{
    Aggregate, Algorithm, AllOrNothing, Boundary, Circle, Coordinate, Error, Globe, Interest,
    MaxBrnn, MaxCrs, MaxRs, Metric, Placement, Plan, Point, Progress, Rect, Rectangle, Region,
    Score, Shares, Size, Weight,
};

implements!(MaxRs: Clone + Debug + Send + Sync + Unpin);
implements!(for[const D: usize] MaxCrs<D>: Clone + Debug + Send + Sync + Unpin);
implements!(for[const D: usize] MaxBrnn<D>: Default);
inherits!(for[I; const D] MaxBrnn<D, I>: Clone, Debug, Send, Sync, Unpin);
implements!(Plan: Clone + Debug + Send + Sync + Unpin);

fn default_parameters(circle: MaxCrs, site: MaxBrnn) -> (MaxCrs<2>, MaxBrnn<2, AllOrNothing>) {
    (circle, site)
}

fn functions_in_the_plane<P: Point, S: Into<Size>, C: Coordinate>() {
    let _: fn(&[P], S) -> Result<Placement<P::Weight, Rectangle>, Error> = maxrs::exact_max_rs::<P>;
    let _: fn(&[P], S) -> Result<Placement<P::Weight, Rectangle>, Error> =
        maxrs::rotating_max_rs::<P>;
    let _: fn(&[P], C) -> Result<Placement<P::Weight, Circle>, Error> = maxrs::approx_max_crs::<P>;
}

fn functions<P: Point<D>, Site: Point<D>, C: Coordinate, const D: usize>() {
    let _: fn(&[P], C) -> Result<Placement<P::Weight, Circle<D>>, Error> =
        maxrs::exact_max_crs::<P, D>;
    let _: fn(&[P], &[Site]) -> Result<Placement<P::Weight, Region<D>>, Error> =
        maxrs::max_brnn::<P, D>;
}

/// The options that all builders have.
macro_rules! shared_options {
    ($builder:ty, $within:ty, $callback:ty) => {
        let _: fn($builder, Boundary) -> $builder = <$builder>::boundary;
        let _: fn($builder, $within) -> $builder = <$builder>::within;
        let _: fn($builder, Algorithm) -> $builder = <$builder>::algorithm;
        let _: fn($builder, Globe) -> $builder = <$builder>::globe;
        let _: fn($builder, Duration) -> $builder = <$builder>::time_limit;
        let _: fn($builder, Arc<AtomicBool>) -> $builder = <$builder>::cancel_flag;
        let _: fn($builder, f64) -> $builder = <$builder>::gap;
        let _: fn($builder, $callback) -> $builder = <$builder>::on_progress;
    };
}

fn max_rs_options<S: Into<Size>, R: Into<Rect>, F: Fn(Progress) + Send + Sync + 'static>() {
    let _: fn(S) -> MaxRs = MaxRs::new;
    let _: fn(MaxRs, bool) -> MaxRs = MaxRs::rotate;
    let _: fn(MaxRs, bool) -> MaxRs = MaxRs::minimize;
    shared_options!(MaxRs, R, F);
}

fn max_rs<P: Point, A: Aggregate<P>, C: Coordinate>() {
    type Best<W> = Placement<W, Rectangle>;
    let _: fn(&MaxRs, &[P]) -> Result<Best<P::Weight>, Error> = MaxRs::solve::<P>;
    let _: fn(&MaxRs, &[P], usize) -> Result<Vec<Best<P::Weight>>, Error> = MaxRs::solve_top::<P>;
    let _: fn(&MaxRs, &[P], &A) -> Result<Best<A::Score>, Error> = MaxRs::solve_aggregate::<P, A>;
    let _: fn(&MaxRs, &[P], [C; 2]) -> Result<Score<P::Weight>, Error> = MaxRs::score::<P>;
    let _: fn(&MaxRs, &[P], [C; 2], f64) -> Result<Score<P::Weight>, Error> =
        MaxRs::score_rotated::<P>;
}

fn max_crs_options<
    C: Coordinate,
    R: Into<Rect<D>>,
    F: Fn(Progress) + Send + Sync + 'static,
    const D: usize,
>() {
    let _: fn(C) -> MaxCrs<D> = MaxCrs::<D>::new;
    let _: fn(MaxCrs<D>, Metric) -> MaxCrs<D> = MaxCrs::<D>::metric;
    let _: fn(MaxCrs<D>, bool) -> MaxCrs<D> = MaxCrs::<D>::approximate;
    shared_options!(MaxCrs<D>, R, F);
}

fn max_crs<P: Point<D>, A: Aggregate<P>, C: Coordinate, const D: usize>() {
    type Best<W, const D: usize> = Placement<W, Circle<D>>;
    let _: fn(&MaxCrs<D>, &[P]) -> Result<Best<P::Weight, D>, Error> = MaxCrs::<D>::solve::<P>;
    let _: fn(&MaxCrs<D>, &[P], usize) -> Result<Vec<Best<P::Weight, D>>, Error> =
        MaxCrs::<D>::solve_top::<P>;
    let _: fn(&MaxCrs<D>, &[P], &A) -> Result<Best<A::Score, D>, Error> =
        MaxCrs::<D>::solve_aggregate::<P, A>;
    let _: fn(&MaxCrs<D>, &[P], [C; D]) -> Result<Score<P::Weight>, Error> =
        MaxCrs::<D>::score::<P>;
}

fn max_brnn_options<I, V, R, F, const D: usize>()
where
    I: Interest,
    V: Into<Vec<f64>>,
    R: Into<Rect<D>>,
    F: Fn(Progress) + Send + Sync + 'static,
{
    let _: fn() -> MaxBrnn<D, AllOrNothing> = MaxBrnn::<D>::new;
    let _: fn(MaxBrnn<D, I>, Metric) -> MaxBrnn<D, I> = MaxBrnn::<D, I>::metric;
    let _: fn(MaxBrnn<D, I>, usize) -> MaxBrnn<D, I> = MaxBrnn::<D, I>::nearest;
    let _: fn(MaxBrnn<D, I>, V) -> MaxBrnn<D, Shares> = MaxBrnn::<D, I>::interest;
    shared_options!(MaxBrnn<D, I>, R, F);
}

fn max_brnn<I: Interest, P: Point<D>, Site: Point<D>, C: Coordinate, const D: usize>() {
    type Best<W, const D: usize> = Placement<W, Region<D>>;
    let _: fn(&MaxBrnn<D, I>, &[P], &[Site]) -> Result<Best<I::Total<P::Weight>, D>, Error> =
        MaxBrnn::<D, I>::solve::<P>;
    let _: fn(
        &MaxBrnn<D, I>,
        &[P],
        &[Site],
        usize,
    ) -> Result<Vec<Best<I::Total<P::Weight>, D>>, Error> = MaxBrnn::<D, I>::solve_regions::<P>;
    let _: fn(
        &MaxBrnn<D, I>,
        &[P],
        &[Site],
        usize,
    ) -> Result<Vec<Best<I::Total<P::Weight>, D>>, Error> = MaxBrnn::<D, I>::solve_top::<P>;
    let _: fn(&MaxBrnn<D, I>, &[P], &[Site], [C; D]) -> Result<Score<I::Total<P::Weight>>, Error> =
        MaxBrnn::<D, I>::score::<P>;
}

/// Callers leave the number of dimensions to inference.
fn dimensions_are_inferred<P: Point>(points: &[P]) {
    let _ = MaxCrs::new(1).plan(points, 1);
    let _ = MaxBrnn::new().plan(points, points, 1);
    let _ = MaxBrnn::new().index(points, points);
    let _ = MaxBrnn::default().solve(&[(0, 0)], &[(1, 1)]);
    let _ = maxrs::exact_max_crs(&[(0, 0, 1)], 1);
    let _ = maxrs::exact_max_crs(&[(0, 0, 0, 1)], 1);
}

fn plan<I: Interest, P: Point, Site: Point, W: Weight, Answers: IntoIterator<Item = (W, W)>>() {
    let _: fn(&MaxRs, &[P], usize) -> Result<Plan, Error> = MaxRs::plan;
    let _: fn(&MaxCrs, &[P], usize) -> Result<Plan, Error> = MaxCrs::plan;
    let _: fn(&MaxBrnn<2, I>, &[P], &[Site], usize) -> Result<Plan, Error> = MaxBrnn::<2, I>::plan;
    let _: fn(&Plan) -> &[Rect] = Plan::regions;
    let _: fn(&Plan, &[P]) -> Result<Vec<(usize, usize)>, Error> = Plan::route;
    let _: fn(Answers) -> Option<(usize, W)> = Plan::merge::<W>;
}

fn plan_with_regions() {
    let _: fn(&Plan, &[Rect]) -> Result<Plan, Error> = Plan::with_regions;
}

inherits!(for[I; const D] MaxCrs<D, I>: Clone, Debug, Send, Sync, Unpin);

fn circles_have_no_rings_by_default<const D: usize>(circle: MaxCrs<D>) -> MaxCrs<D, AllOrNothing> {
    circle
}

fn rings_options<I, C, Rings, R, F, const D: usize>()
where
    I: Interest,
    C: Coordinate,
    Rings: IntoIterator<Item = (C, f64)>,
    R: Into<Rect<D>>,
    F: Fn(Progress) + Send + Sync + 'static,
{
    let _: fn(Rings) -> MaxCrs<D, Shares> = MaxCrs::<D, Shares>::with_rings::<C>;
    let _: fn(MaxCrs<D, I>, bool) -> MaxCrs<D, I> = MaxCrs::<D, I>::minimize;
    let _: fn(MaxCrs<D, I>, Metric) -> MaxCrs<D, I> = MaxCrs::<D, I>::metric;
    let _: fn(MaxCrs<D, I>, bool) -> MaxCrs<D, I> = MaxCrs::<D, I>::approximate;
    shared_options!(MaxCrs<D, I>, R, F);
}

fn rings<I: Interest, P: Point<D>, C: Coordinate, const D: usize>() {
    type Best<W, const D: usize> = Placement<W, Circle<D>>;
    let _: fn(&MaxCrs<D, I>, &[P]) -> Result<Best<I::Total<P::Weight>, D>, Error> =
        MaxCrs::<D, I>::solve::<P>;
    let _: fn(&MaxCrs<D, I>, &[P], usize) -> Result<Vec<Best<I::Total<P::Weight>, D>>, Error> =
        MaxCrs::<D, I>::solve_top::<P>;
    let _: fn(&MaxCrs<D, I>, &[P], [C; D]) -> Result<Score<I::Total<P::Weight>>, Error> =
        MaxCrs::<D, I>::score::<P>;
}

fn max_shape_options<R: Into<Rect>, F: Fn(Progress) + Send + Sync + 'static>() {
    shared_options!(maxrs::MaxShape, R, F);
}

fn top_rectangles_by_score<P: Point, A: Aggregate<P>>() {
    let _: fn(&MaxRs, &[P], &A, usize) -> Result<Vec<Placement<A::Score, Rectangle>>, Error> =
        MaxRs::solve_aggregate_top::<P, A>;
}

fn top_circles_by_score<P: Point<D>, A: Aggregate<P>, const D: usize>() {
    let _: fn(&MaxCrs<D>, &[P], &A, usize) -> Result<Vec<Placement<A::Score, Circle<D>>>, Error> =
        MaxCrs::<D>::solve_aggregate_top::<P, A>;
}

fn deepest<C: Coordinate, Radius: Coordinate, W: Weight>() {
    let _: fn(&[(Rect, W)], Boundary) -> Result<Placement<W, Region>, Error> =
        maxrs::deepest_in_boxes::<W>;
    let _: fn(&[([C; 2], Radius, W)], Boundary) -> Result<Placement<W, Region>, Error> =
        maxrs::deepest_in_discs::<C, W>;
}
