//! Placements, scores and shapes.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use maxrs::{Circle, Coordinate, Edge, Placement, Rectangle, Region, Score, Shape, Size};

use super::Auto;

inherits!(for[W, S] Placement<W, S>: Clone, Debug, PartialEq);
inherits!(for[W, S] Placement<W, S>: Send, Sync, Unpin, UnwindSafe, RefUnwindSafe);

fn placement<W: Copy, S: Shape>() {
    let _: fn(&Placement<W, S>) -> W = Placement::<W, S>::weight;
    let _: fn(&Placement<W, S>) -> &[usize] = Placement::<W, S>::covered;
    let _: fn(&Placement<W, S>) -> usize = Placement::<W, S>::count;
    let _: fn(&Placement<W, S>) -> S::Position = Placement::<W, S>::center;
    let _: fn(&Placement<W, S>) -> &S = Placement::<W, S>::shape;
    let _: fn(&Placement<W, S>) -> W = Placement::<W, S>::upper_bound;
    let _: fn(&Placement<W, S>) -> bool = Placement::<W, S>::is_optimal;
}

fn placed_rectangle<W>() {
    let _: fn(&Placement<W, Rectangle>) -> f64 = Placement::<W, Rectangle>::angle;
    let _: fn(&Placement<W, Rectangle>) -> [[f64; 2]; 4] = Placement::<W, Rectangle>::corners;
}

inherits!(for[W] Score<W>: Clone, Debug, PartialEq, Send, Sync, Unpin, UnwindSafe, RefUnwindSafe);

fn score<W: Copy>() {
    let _: fn(&Score<W>) -> W = Score::<W>::weight;
    let _: fn(&Score<W>) -> usize = Score::<W>::count;
    let _: fn(&Score<W>) -> &[usize] = Score::<W>::covered;
}

fn shape<S: Shape + ?Sized>() {
    let _: fn(&S) -> S::Position = <S as Shape>::center;
}

fn shape_is_dyn_compatible(shape: &dyn Shape<Position = [f64; 2]>) -> [f64; 2] {
    shape.center()
}

implements!(Rectangle: Shape<Position = [f64; 2]> + Copy + Debug + PartialEq + Auto);

fn rectangle() {
    let _: fn(&Rectangle) -> Size = Rectangle::size;
    let _: fn(&Rectangle) -> f64 = Rectangle::angle;
    let _: fn(&Rectangle) -> [[f64; 2]; 4] = Rectangle::corners;
}

implements!(for[const D: usize] Circle<D>: Shape<Position = [f64; D]>);
implements!(for[const D: usize] Circle<D>: Copy + Debug + PartialEq + Auto);

fn circle<const D: usize>() {
    let _: fn(&Circle<D>) -> f64 = Circle::<D>::radius;
    let _: fn(&Circle, usize) -> Vec<[f64; 2]> = Circle::to_polygon;
}

implements!(for[const D: usize] Region<D>: Shape<Position = [f64; D]>);
implements!(for[const D: usize] Region<D>: Clone + Debug + PartialEq + Send + Sync + Unpin);

fn region<C: Coordinate, const D: usize>() {
    let _: fn(&Region<D>, [C; D]) -> bool = Region::<D>::contains;
    let _: fn(&Region<D>) -> Vec<usize> = Region::<D>::bounding_clients;
    let _: fn(&Region) -> Option<Vec<Edge>> = Region::edges;
    let _: fn(&Region, usize) -> Vec<[f64; 2]> = Region::to_polygon;
}

fn default_parameters(circle: Circle, region: Region) -> (Circle<2>, Region<2>) {
    (circle, region)
}

implements!(Edge: Copy + Debug + PartialEq + Auto);

fn edge(edge: Edge) {
    fields!(
        edge,
        Edge::Arc {
            client: usize,
            center: [f64; 2],
            radius: f64
        }
    );
    fields!(
        edge,
        Edge::Arc {
            start_angle: f64,
            end_angle: f64
        }
    );
    fields!(
        edge,
        Edge::Line {
            from: [f64; 2],
            to: [f64; 2]
        }
    );
}

fn circle_contains<C: Coordinate, const D: usize>() {
    let _: fn(&Circle<D>) -> maxrs::Metric = Circle::<D>::metric;
    let _: fn(&Circle<D>, [C; D]) -> bool = Circle::<D>::contains;
}

fn uncut_region<const D: usize>() {
    let _: fn(&Region<D>) -> Region<D> = Region::<D>::uncut;
}
