//! The feature `geo-types`.

use geo_types::{Coord, CoordNum, Polygon};
use maxrs::{Circle, Coordinate, Point, Rect, Rectangle, Region, Weight};

implements!(for[C: Coordinate + CoordNum] Coord<C>: Point<2, Coordinate = C, Weight = usize>);
implements!(for[C: Coordinate + CoordNum]
    geo_types::Point<C>: Point<2, Coordinate = C, Weight = usize>);
implements!(for[C: Coordinate + CoordNum, W: Weight]
    (Coord<C>, W): Point<2, Coordinate = C, Weight = W>);
implements!(for[C: Coordinate + CoordNum, W: Weight]
    (geo_types::Point<C>, W): Point<2, Coordinate = C, Weight = W>);

implements!(for[C: Coordinate + CoordNum] Rect<2>: From<geo_types::Rect<C>>);

implements!(geo_types::Rect<f64>: for<'a> From<&'a Rectangle>);
implements!(Polygon<f64>: for<'a> From<&'a Rectangle>);
implements!(Polygon<f64>: for<'a> From<&'a Circle<2>>);
implements!(Polygon<f64>: for<'a> From<&'a Region<2>>);

implements!(for[C: Coordinate + CoordNum]
    geo_types::Line<C>: maxrs::Footprint<Weight = usize>);
implements!(for[C: Coordinate + CoordNum]
    geo_types::LineString<C>: maxrs::Footprint<Weight = usize>);
implements!(for[C: Coordinate + CoordNum]
    Polygon<C>: maxrs::Footprint<Weight = usize>);
implements!(for[C: Coordinate + CoordNum]
    geo_types::Rect<C>: maxrs::Footprint<Weight = usize>);
implements!(for[C: Coordinate + CoordNum]
    geo_types::Triangle<C>: maxrs::Footprint<Weight = usize>);
implements!(for[C: Coordinate + CoordNum]
    geo_types::MultiPoint<C>: maxrs::Footprint<Weight = usize>);
implements!(for[C: Coordinate + CoordNum]
    geo_types::MultiLineString<C>: maxrs::Footprint<Weight = usize>);
implements!(for[C: Coordinate + CoordNum]
    geo_types::MultiPolygon<C>: maxrs::Footprint<Weight = usize>);
implements!(for[C: Coordinate + CoordNum]
    geo_types::GeometryCollection<C>: maxrs::Footprint<Weight = usize>);
implements!(for[C: Coordinate + CoordNum]
    geo_types::Geometry<C>: maxrs::Footprint<Weight = usize>);
