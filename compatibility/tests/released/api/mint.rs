//! The feature `mint`.

use maxrs::mint::{Point2, Point3, Vector2, Vector3};
use maxrs::{Coordinate, Point, Weight};

implements!(for[C: Coordinate] Point2<C>: Point<2, Coordinate = C, Weight = usize>);
implements!(for[C: Coordinate, W: Weight] (Point2<C>, W): Point<2, Coordinate = C, Weight = W>);
implements!(for[C: Coordinate] Point3<C>: Point<3, Coordinate = C, Weight = usize>);
implements!(for[C: Coordinate, W: Weight] (Point3<C>, W): Point<3, Coordinate = C, Weight = W>);
implements!(for[C: Coordinate] Vector2<C>: Point<2, Coordinate = C, Weight = usize>);
implements!(for[C: Coordinate, W: Weight] (Vector2<C>, W): Point<2, Coordinate = C, Weight = W>);
implements!(for[C: Coordinate] Vector3<C>: Point<3, Coordinate = C, Weight = usize>);
implements!(for[C: Coordinate, W: Weight] (Vector3<C>, W): Point<3, Coordinate = C, Weight = W>);
