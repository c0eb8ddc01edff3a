//! Places that are chosen together, kept apart or already there, and the smallest window.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use maxrs::{
    Circle, Cover, Error, Interest, MaxBrnn, MaxCrs, MaxRs, Placement, Point, PointSet, Rectangle,
    Region, Shape, Target, Weight,
};

use super::Auto;

implements!(Target: Copy + Debug + PartialEq + Auto);

fn target<W: Weight>() {
    let _: fn(W) -> Target = Target::weight;
    let _: fn(f64) -> Target = Target::share;
}

inherits!(for[W, S] Cover<W, S>: Clone, Debug, PartialEq);
inherits!(for[W, S] Cover<W, S>: Send, Sync, Unpin, UnwindSafe, RefUnwindSafe);

fn cover<W: Weight, S: Shape>() {
    let _: fn(&Cover<W, S>) -> &[Placement<W, S>] = Cover::<W, S>::places;
    let _: fn(&Cover<W, S>) -> W = Cover::<W, S>::total;
    let _: fn(&Cover<W, S>) -> W = Cover::<W, S>::upper_bound;
    let _: fn(&Cover<W, S>) -> usize = Cover::<W, S>::lower_bound;
    let _: fn(&Cover<W, S>) -> bool = Cover::<W, S>::is_optimal;
}

/// The methods for several places. Those for a new site also take the existing ones.
macro_rules! together {
    ($builder:ty, ($($slice:ty),+), ($($set:ty),+), $shape:ty) => {
        let _: fn(&$builder, $(&$slice,)+ usize) -> Result<Cover<P::Weight, $shape>, Error> =
            <$builder>::solve_together::<P>;
        let _: fn(&$builder, $(&$set,)+ usize) -> Result<Cover<W, $shape>, Error> =
            <$builder>::solve_together_on::<W>;
        let _: fn(&$builder, $(&$slice,)+ Target) -> Result<Cover<P::Weight, $shape>, Error> =
            <$builder>::solve_fewest::<P>;
        let _: fn(&$builder, $(&$set,)+ Target) -> Result<Cover<W, $shape>, Error> =
            <$builder>::solve_fewest_on::<W>;
    };
}

fn max_rs<P: Point, W: Weight>() {
    together!(MaxRs, ([P]), (PointSet<'_, W>), Rectangle);
    let _: fn(&MaxRs, &[P], Target) -> Result<Placement<P::Weight, Rectangle>, Error> =
        MaxRs::solve_smallest::<P>;
    let _: fn(&MaxRs, &PointSet<'_, W>, Target) -> Result<Placement<W, Rectangle>, Error> =
        MaxRs::solve_smallest_on::<W>;
    let _: fn(MaxRs, &[P]) -> MaxRs = MaxRs::existing;
    let _: fn(MaxRs, bool) -> MaxRs = MaxRs::apart;
}

fn max_crs<I: Interest, P: Point<D>, W: Weight, const D: usize>() {
    together!(MaxCrs<D>, ([P]), (PointSet<'_, W, D>), Circle<D>);
    let _: fn(&MaxCrs<D>, &[P], Target) -> Result<Placement<P::Weight, Circle<D>>, Error> =
        MaxCrs::<D>::solve_smallest::<P>;
    let _: fn(&MaxCrs<D>, &PointSet<'_, W, D>, Target) -> Result<Placement<W, Circle<D>>, Error> =
        MaxCrs::<D>::solve_smallest_on::<W>;
    let _: fn(MaxCrs<D, I>, &[P]) -> MaxCrs<D, I> = MaxCrs::<D, I>::existing;
    let _: fn(MaxCrs<D, I>, bool) -> MaxCrs<D, I> = MaxCrs::<D, I>::apart;
}

fn max_brnn<P: Point<D>, Site: Point<D>, W: Weight, V: Weight, const D: usize>() {
    together!(
        MaxBrnn<D>,
        ([P], [Site]),
        (PointSet<'_, W, D>, PointSet<'_, V, D>),
        Region<D>
    );
}
