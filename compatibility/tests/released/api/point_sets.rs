//! Point sets, and the methods that take them for one place or the top ones.

use std::fmt::Debug;
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

use maxrs::{
    Circle, Coordinate, Error, Footprint, FootprintRule, Interest, MaxBrnn, MaxCrs, MaxRs,
    MaxShape, PlacedShape, Placement, Point, PointSet, PointWithData, Rectangle, Region, Score,
    Target, Weight,
};

inherits!(for[P, T] PointWithData<P, T>: Clone, Copy, Debug, PartialEq, Eq, Hash);
inherits!(for[P, T] PointWithData<P, T>: Send, Sync, Unpin, UnwindSafe, RefUnwindSafe);
implements!(for[P: Point<D>, T: Sync, const D: usize]
    PointWithData<P, T>: Point<D, Coordinate = P::Coordinate, Weight = P::Weight>);

const fn point_with_data<P, T>(point: P, data: T) -> PointWithData<P, T> {
    let _: fn(P, T) -> PointWithData<P, T> = PointWithData::<P, T>::new;
    PointWithData::new(point, data)
}

/// Callers may build it from its fields, so it can gain none.
fn point_with_data_fields<P, T>(point: P, data: T) -> PointWithData<P, T> {
    PointWithData { point, data }
}

implements!(for['a, W, const D: usize] PointSet<'a, W, D>: Debug);
implements!(for['a, W: Send, const D: usize] PointSet<'a, W, D>: Send);
implements!(for['a, W: Sync, const D: usize] PointSet<'a, W, D>: Sync);
implements!(for['a, W: Unpin, const D: usize] PointSet<'a, W, D>: Unpin);

fn default_parameters<W>(points: PointSet<'_, W>) -> PointSet<'_, W, 2> {
    points
}

fn point_set<'a, W, P, C, Reach, const D: usize>()
where
    W: Weight + 'a,
    P: Point<D, Weight = W> + 'a,
    C: Coordinate,
    Reach: Fn(usize) -> f64 + Send + Sync + 'a,
{
    let _: fn(&'a [P]) -> PointSet<'a, W, D> = PointSet::<W, D>::new::<P>;
    let _: fn([&'a [C]; D]) -> Result<PointSet<'a, usize, D>, Error> =
        PointSet::<usize, D>::from_columns::<C>;
    let _: fn([&'a [C]; D], &'a [W]) -> Result<PointSet<'a, W, D>, Error> =
        PointSet::<W, D>::from_weighted_columns::<C>;
    let _: fn(PointSet<'a, W, D>, Reach) -> Result<PointSet<'a, W, D>, Error> =
        PointSet::<W, D>::with_reach;
    let _: fn(PointSet<'a, W, D>) -> Result<PointSet<'a, W, D>, Error> = PointSet::<W, D>::prepare;
}

fn footprints<'a, W: Weight, F: Footprint<Weight = W> + 'a>() {
    let _: fn(&'a [F], FootprintRule) -> Result<PointSet<'a, W>, Error> =
        PointSet::<W>::from_footprints::<F>;
}

fn length<'a, W, const D: usize>(_: &PointSet<'a, W, D>) {
    let _: fn(&PointSet<'a, W, D>) -> usize = PointSet::<W, D>::len;
    let _: fn(&PointSet<'a, W, D>) -> bool = PointSet::<W, D>::is_empty;
}

/// The methods that all builders have. Those for a new site also take the existing ones.
macro_rules! searches {
    ($builder:ty, ($($set:ty),+), $total:ty, $shape:ty) => {
        let _: fn(&$builder, $(&$set),+) -> Result<Placement<$total, $shape>, Error> =
            <$builder>::solve_on::<W>;
        let _: fn(&$builder, $(&$set,)+ usize) -> Result<Vec<Placement<$total, $shape>>, Error> =
            <$builder>::solve_top_on::<W>;
        let _: fn(
            &$builder,
            $(&$set,)+
            Target,
            usize,
        ) -> Result<Vec<Placement<$total, $shape>>, Error> = <$builder>::solve_at_least::<W>;
        let _: fn(&$builder, $(&$set,)+ &[P]) -> Result<Vec<Placement<$total, $shape>>, Error> =
            <$builder>::score_each::<W>;
        let _: fn(&$builder, $(&$set,)+ &[P]) -> Result<Vec<($total, usize)>, Error> =
            <$builder>::weigh_each::<W>;
    };
}

fn in_the_plane<W: Weight, P: Point, C: Coordinate>() {
    searches!(MaxRs, (PointSet<'_, W>), W, Rectangle);
    searches!(MaxShape, (PointSet<'_, W>), W, PlacedShape);
    let _: fn(&MaxRs, &PointSet<'_, W>, [C; 2]) -> Result<Score<W>, Error> = MaxRs::score_on::<W>;
    let _: fn(&MaxRs, &PointSet<'_, W>, [C; 2], f64) -> Result<Score<W>, Error> =
        MaxRs::score_rotated_on::<W>;
    let _: fn(&MaxShape, &PointSet<'_, W>, [C; 2], f64) -> Result<Score<W>, Error> =
        MaxShape::score_on::<W>;
}

fn max_crs<I: Interest, W: Weight, P: Point<D>, C: Coordinate, const D: usize>() {
    searches!(MaxCrs<D, I>, (PointSet<'_, W, D>), I::Total<W>, Circle<D>);
    let _: fn(&MaxCrs<D, I>, &PointSet<'_, W, D>, [C; D]) -> Result<Score<I::Total<W>>, Error> =
        MaxCrs::<D, I>::score_on::<W>;
}

fn max_brnn<I: Interest, W: Weight, V: Weight, P: Point<D>, C: Coordinate, const D: usize>() {
    searches!(MaxBrnn<D, I>, (PointSet<'_, W, D>, PointSet<'_, V, D>), I::Total<W>, Region<D>);
    let _: fn(
        &MaxBrnn<D, I>,
        &PointSet<'_, W, D>,
        &PointSet<'_, V, D>,
        usize,
    ) -> Result<Vec<Placement<I::Total<W>, Region<D>>>, Error> =
        MaxBrnn::<D, I>::solve_regions_on::<W>;
    let _: fn(
        &MaxBrnn<D, I>,
        &PointSet<'_, W, D>,
        &PointSet<'_, V, D>,
        [C; D],
    ) -> Result<Score<I::Total<W>>, Error> = MaxBrnn::<D, I>::score_on::<W>;
}

/// A set can stand in for one that borrows for a shorter time.
fn covariant<'short, 'long: 'short, W>(points: PointSet<'long, W>) -> PointSet<'short, W> {
    points
}
