//! Ellipses, polygons, and shapes of the caller's own.

use std::fmt::Debug;

use maxrs::{
    Aggregate, ConvexPolygon, ConvexShape, Coordinate, Ellipse, Error, MaxShape, PlacedShape,
    Placement, Point, Rect, Score, Shape, laws,
};

use super::Auto;

// What a generic function may rely on.
implements!(for[S: ConvexShape] S: Send + Sync + 'static);

fn convex_shape<S: ConvexShape + ?Sized>() {
    let _: fn(&S, [f64; 2]) -> (f64, [f64; 2]) = <S as ConvexShape>::signed_distance;
    let _: fn(&S) -> Rect = <S as ConvexShape>::extent;
    let _: fn(&S) -> u32 = <S as ConvexShape>::symmetry;
}

fn convex_shape_is_dyn_compatible(shape: &dyn ConvexShape) -> Rect {
    shape.extent()
}

/// It has only the required items, and only the traits of `T`.
struct Own<T>(T, Rect);

impl<T: Send + Sync + 'static> ConvexShape for Own<T> {
    fn signed_distance(&self, point: [f64; 2]) -> (f64, [f64; 2]) {
        (0.0, point)
    }

    fn extent(&self) -> Rect {
        self.1
    }
}

implements!(Ellipse: ConvexShape + Copy + Debug + PartialEq + Auto);
implements!(ConvexPolygon: ConvexShape + Clone + Debug + PartialEq + Auto);

fn ready_made<A: Coordinate, B: Coordinate, Corners: IntoIterator<Item = [A; 2]>>() {
    let _: fn(A, B) -> Result<Ellipse, Error> = Ellipse::new;
    let _: fn(Corners) -> Result<ConvexPolygon, Error> = ConvexPolygon::new::<A>;
}

implements!(MaxShape: Clone + Debug + Send + Sync + Unpin);

fn max_shape_options<S: ConvexShape>() {
    let _: fn(&S) -> Result<(), Error> = laws::check_shape;
    let _: fn(S) -> Result<MaxShape, Error> = MaxShape::new;
    let _: fn(MaxShape, bool) -> MaxShape = MaxShape::rotate;
}

fn max_shape<P: Point, A: Aggregate<P>, C: Coordinate>() {
    type Best<W> = Placement<W, PlacedShape>;
    let _: fn(&MaxShape, &[P]) -> Result<Best<P::Weight>, Error> = MaxShape::solve::<P>;
    let _: fn(&MaxShape, &[P], usize) -> Result<Vec<Best<P::Weight>>, Error> =
        MaxShape::solve_top::<P>;
    let _: fn(&MaxShape, &[P], &A) -> Result<Best<A::Score>, Error> =
        MaxShape::solve_aggregate::<P, A>;
    let _: fn(&MaxShape, &[P], &A, usize) -> Result<Vec<Best<A::Score>>, Error> =
        MaxShape::solve_aggregate_top::<P, A>;
    let _: fn(&MaxShape, &[P], [C; 2], f64) -> Result<Score<P::Weight>, Error> =
        MaxShape::score::<P>;
}

implements!(PlacedShape: Shape<Position = [f64; 2]>);
implements!(PlacedShape: Clone + Debug + PartialEq + Send + Sync + Unpin);

fn placed_shape() {
    let _: fn(&PlacedShape) -> f64 = PlacedShape::angle;
    let _: fn(&PlacedShape, usize) -> Vec<[f64; 2]> = PlacedShape::to_polygon;
}
