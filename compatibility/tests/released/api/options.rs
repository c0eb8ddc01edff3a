//! The values that queries are built from.

use std::fmt::Debug;
use std::hash::Hash;
use std::time::Duration;

use maxrs::{
    Algorithm, AllOrNothing, Boundary, Coordinate, Globe, Interest, Metric, Progress, Rect, Shares,
    Size, Weight,
};

use super::Auto;

implements!(Algorithm: Copy + Debug + Default + Eq + Hash + Auto);
implements!(Boundary: Copy + Debug + Eq + Hash + Auto);
implements!(Metric: Copy + Debug + Default + PartialEq + Auto);

const ALGORITHMS: [Algorithm; 8] = [
    Algorithm::Auto,
    Algorithm::PlaneSweep,
    Algorithm::DistributionSweep,
    Algorithm::MaxFirst,
    Algorithm::MaxOverlap,
    Algorithm::RTree,
    Algorithm::OlTree,
    Algorithm::VolTree,
];
const BOUNDARIES: [Boundary; 2] = [Boundary::Closed, Boundary::Open];
const METRICS: [Metric; 4] = [Metric::L1, Metric::L2, Metric::LInf, Metric::Lp(3_f64)];

implements!(Globe: Copy + Debug + Default + PartialEq + Auto);

const fn globe() -> f64 {
    let _: fn(f64) -> Globe = Globe::with_radius;
    let _: fn(&Globe) -> f64 = Globe::radius;
    Globe::with_radius(1.0).radius()
}

/// Only a type that derives `PartialEq` can be a pattern.
fn constants_are_patterns(
    globe: Globe,
    metric: Metric,
    boundary: Boundary,
    algorithm: Algorithm,
) -> bool {
    const OPTIONS: (Metric, Boundary, Algorithm) = (Metric::L1, Boundary::Open, Algorithm::Auto);
    matches!(
        (globe, (metric, boundary, algorithm)),
        (Globe::EARTH, OPTIONS)
    )
}

implements!(Size: Copy + Debug + PartialEq + Auto);
implements!(for[A: Coordinate, B: Coordinate] Size: From<(A, B)>);
implements!(for[C: Coordinate] Size: From<[C; 2]>);

fn size<A: Coordinate, B: Coordinate>() {
    let _: fn(A, B) -> Size = Size::new;
    let _: fn(&Size) -> f64 = Size::width;
    let _: fn(&Size) -> f64 = Size::height;
}

implements!(for[const D: usize] Rect<D>: Copy + Debug + PartialEq + Auto);

fn rect<C: Coordinate, const D: usize>() {
    let _: fn([C; D], [C; D]) -> Rect<D> = Rect::<D>::new::<C>;
    let _: fn(&Rect<D>) -> [f64; D] = Rect::<D>::min;
    let _: fn(&Rect<D>) -> [f64; D] = Rect::<D>::max;
}

fn default_parameters(rect: Rect) -> Rect<2> {
    rect
}

implements!(Progress: Copy + Debug + PartialEq + Auto);

fn progress() {
    let _: fn(&Progress) -> f64 = Progress::weight;
    let _: fn(&Progress) -> f64 = Progress::upper_bound;
    let _: fn(&Progress) -> Duration = Progress::elapsed;
}

implements!(AllOrNothing: Interest + Copy + Debug + Auto);
implements!(Shares: Interest + Clone + Debug + Auto);
implements!(for[I: Interest, W: Weight] I::Total<W>: Weight);

fn totals<W: Weight>(
    whole: <AllOrNothing as Interest>::Total<W>,
    shared: <Shares as Interest>::Total<W>,
) -> (W, f64) {
    (whole, shared)
}

fn ellipsoid(globe: Globe) -> bool {
    let _: fn(&Globe, [f64; 2], [f64; 2]) -> f64 = Globe::distance;
    matches!(globe, Globe::WGS84)
}
