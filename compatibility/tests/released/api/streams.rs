//! The feature `external`.

use std::fmt::Debug;
use std::path::PathBuf;

use maxrs::{
    Circle, Coordinate, Error, MaxCrs, MaxRs, Point, Rectangle, Shape, Storage, StreamPlacement,
    Weight, WeightedPoint,
};

use super::Auto;

implements!(Storage: Clone + Debug + Eq + Auto);

fn storage<Folder: Into<PathBuf>>() {
    let _: fn(usize) -> Storage = Storage::new;
    let _: fn(Storage, usize) -> Storage = Storage::block_size;
    let _: fn(Storage, Folder) -> Storage = Storage::folder;
}

fn solve<P, E, Points, Results>()
where
    P: Point,
    E: Into<Box<dyn std::error::Error + Send + Sync>>,
    Points: IntoIterator<Item = P>,
    Results: IntoIterator<Item = Result<P, E>>,
{
    type Best<P, S> = StreamPlacement<<P as Point>::Coordinate, <P as Point>::Weight, S>;
    let _: fn(&MaxRs, Points, &Storage) -> Result<Best<P, Rectangle>, Error> =
        MaxRs::solve_stream::<P>;
    let _: fn(&MaxRs, Results, &Storage) -> Result<Best<P, Rectangle>, Error> =
        MaxRs::try_solve_stream::<P>;
    let _: fn(&MaxCrs, Points, &Storage) -> Result<Best<P, Circle>, Error> =
        MaxCrs::solve_stream::<P>;
    let _: fn(&MaxCrs, Results, &Storage) -> Result<Best<P, Circle>, Error> =
        MaxCrs::try_solve_stream::<P>;
}

implements!(for[C, W: Debug, S: Debug] StreamPlacement<C, W, S>: Debug);
inherits!(for[C, W, S] StreamPlacement<C, W, S>: Send, Sync, Unpin);

fn placement<C: Coordinate, W: Weight, S: Shape>() {
    let _: fn(&StreamPlacement<C, W, S>) -> W = StreamPlacement::weight;
    let _: fn(&StreamPlacement<C, W, S>) -> usize = StreamPlacement::count;
    let _: fn(&StreamPlacement<C, W, S>) -> S::Position = StreamPlacement::center;
    let _: fn(&StreamPlacement<C, W, S>) -> &S = StreamPlacement::shape;
    let _: fn(&StreamPlacement<C, W, S>) -> W = StreamPlacement::upper_bound;
    let _: fn(&StreamPlacement<C, W, S>) -> bool = StreamPlacement::is_optimal;
    let _: fn(&StreamPlacement<C, W, S>) -> u64 = StreamPlacement::blocks_read;
    let _: fn(&StreamPlacement<C, W, S>) -> u64 = StreamPlacement::blocks_written;
    let _: fn(&StreamPlacement<C, W, S>) -> usize = StreamPlacement::block_size;
}

fn placed_rectangle<C, W>() {
    let _: fn(&StreamPlacement<C, W, Rectangle>) -> f64 = StreamPlacement::angle;
    let _: fn(&StreamPlacement<C, W, Rectangle>) -> [[f64; 2]; 4] = StreamPlacement::corners;
}

fn covered<C: Coordinate, W: Weight, S: Shape>(
    best: &StreamPlacement<C, W, S>,
) -> impl Iterator<Item = Result<(usize, WeightedPoint<C, W>), Error>> {
    best.covered()
}

/// Callers see the auto traits of a type behind `impl`.
fn covered_auto_traits<C: Coordinate, W: Weight, S: Shape + Sync>(
    best: &StreamPlacement<C, W, S>,
) -> impl Send + Sync + Unpin {
    best.covered()
}
