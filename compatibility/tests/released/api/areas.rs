//! Footprints, areas, and the limits on the centre.

use std::fmt::Debug;

use maxrs::{
    Area, Coordinate, Error, Footprint, FootprintRule, Interest, MaxBrnn, MaxCrs, MaxRs, MaxShape,
    Paths, Point, Weight,
};

use super::Auto;

// What a generic function may rely on.
implements!(for[F: Footprint] F: Sync);
implements!(for[F: Footprint] F::Weight: Weight);

implements!(Paths: Footprint<Weight = usize> + Clone + Debug + Default + Auto);
implements!(for[F: Footprint + ?Sized] &F: Footprint<Weight = F::Weight>);
implements!(for[F: Footprint, W: Weight] (F, W): Footprint<Weight = W>);

fn footprint<F: Footprint + ?Sized>() {
    let _: fn(&F, &mut Paths) = <F as Footprint>::trace;
    let _: fn(&F) -> F::Weight = <F as Footprint>::weight;
}

fn footprint_is_dyn_compatible(footprint: &dyn Footprint<Weight = u8>) -> u8 {
    footprint.weight()
}

/// It has only the required items, with the weakest types that they allow.
struct Own<T, W>(T, W);

impl<T: Sync, W: Weight> Footprint for Own<T, W> {
    type Weight = W;

    fn trace(&self, _: &mut Paths) {}

    fn weight(&self) -> W {
        self.1
    }
}

fn paths<C: Coordinate, Corners: IntoIterator<Item = [C; 2]>>() {
    let _: fn(&mut Paths, Corners) = Paths::polygon::<C>;
    let _: fn(&mut Paths, Corners) = Paths::hole::<C>;
    let _: fn(&mut Paths, Corners) = Paths::line::<C>;
    let _: fn(&mut Paths, [C; 2]) = Paths::point::<C>;
}

implements!(FootprintRule: Copy + Debug + Default + Eq + Auto);

const RULES: [FootprintRule; 3] = [
    FootprintRule::Partly,
    FootprintRule::Wholly,
    FootprintRule::Centroid,
];

implements!(Area: Clone + Debug + Auto);

fn area<F: Footprint>() {
    let _: fn(&F) -> Result<(), Error> = maxrs::check_footprint;
    let _: fn(&[F]) -> Result<Area, Error> = Area::new;
    let _: fn(&Area, [f64; 2]) -> bool = Area::covers;
}

/// The limits that all builders have, besides the box.
macro_rules! center_limits {
    ($builder:ty, $dimensions:tt) => {
        let _: fn($builder, &Area) -> $builder = <$builder>::inside;
        let _: fn($builder, &Area) -> $builder = <$builder>::outside;
        let _: fn($builder, [C; 2], Radius) -> $builder = <$builder>::near;
        let _: fn($builder, &[P]) -> $builder = <$builder>::candidates;
        let _: fn(&$builder, [f64; $dimensions]) -> Option<usize> = <$builder>::candidate_at;
    };
}

fn limits_in_the_plane<P: Point, C: Coordinate, Radius: Coordinate>() {
    center_limits!(MaxRs, 2);
    center_limits!(MaxShape, 2);
}

fn limits<I: Interest, P: Point<D>, C: Coordinate, Radius: Coordinate, const D: usize>() {
    center_limits!(MaxCrs<D, I>, D);
    center_limits!(MaxBrnn<D, I>, D);
}

/// Only a type that derives `PartialEq` can be a pattern.
fn rules_are_patterns(rule: FootprintRule) -> bool {
    const RULE: FootprintRule = FootprintRule::Wholly;
    matches!(rule, RULE)
}
