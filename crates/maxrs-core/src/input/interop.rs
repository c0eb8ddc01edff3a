//! The points and boxes of other crates.

/// Makes a type that converts into an array a point, alone and paired with a weight.
macro_rules! foreign_points {
    ($type:ty, $dimensions:literal $(, $bound:path)?) => {
        impl<C: Coordinate $(+ $bound)?> Point<$dimensions> for $type {
            type Coordinate = C;
            type Weight = usize;

            #[inline]
            fn position(&self) -> [C; $dimensions] {
                (*self).into()
            }

            #[inline]
            fn weight(&self) -> usize {
                1
            }
        }

        impl<C: Coordinate $(+ $bound)?, W: Weight> Point<$dimensions> for ($type, W) {
            type Coordinate = C;
            type Weight = W;

            #[inline]
            fn position(&self) -> [C; $dimensions] {
                self.0.into()
            }

            #[inline]
            fn weight(&self) -> W {
                self.1
            }
        }
    };
}

#[cfg(feature = "geo-types")]
mod with_geo_types {
    use geo_types::CoordNum;

    use crate::{Coordinate, Point, Rect, Weight};

    foreign_points!(geo_types::Coord<C>, 2, CoordNum);
    foreign_points!(geo_types::Point<C>, 2, CoordNum);

    impl<C: Coordinate + CoordNum> From<geo_types::Rect<C>> for Rect {
        fn from(rect: geo_types::Rect<C>) -> Self {
            Self::new(rect.min().into(), rect.max().into())
        }
    }
}

#[cfg(feature = "mint")]
mod with_mint {
    use crate::{Coordinate, Point, Weight};

    foreign_points!(mint::Point2<C>, 2);
    foreign_points!(mint::Point3<C>, 3);
    foreign_points!(mint::Vector2<C>, 2);
    foreign_points!(mint::Vector3<C>, 3);
}

#[cfg(feature = "geo-types")]
mod footprints {
    use geo_types::{
        CoordNum, Geometry, GeometryCollection, Line, LineString, MultiLineString, MultiPoint,
        MultiPolygon, Polygon, Rect, Triangle,
    };

    use crate::{Coordinate, Footprint, Paths};

    fn corners<C: CoordNum>(line: &LineString<C>) -> impl Iterator<Item = [C; 2]> {
        line.coords().map(|&corner| corner.into())
    }

    /// Makes each type a footprint that weighs 1.
    macro_rules! footprints {
        ($($type:ident: |$own:ident, $paths:ident| $trace:expr;)*) => {$(
            impl<C: Coordinate + CoordNum> Footprint for $type<C> {
                type Weight = usize;

                fn trace(&self, $paths: &mut Paths) {
                    let $own = self;
                    $trace;
                }

                fn weight(&self) -> usize {
                    1
                }
            }
        )*};
    }

    footprints! {
        Line: |line, paths| paths.line([line.start, line.end].map(<[C; 2]>::from));
        LineString: |line, paths| paths.line(corners(line));
        Polygon: |polygon, paths| {
            paths.polygon(corners(polygon.exterior()));
            polygon.interiors().iter().for_each(|hole| paths.hole(corners(hole)))
        };
        Rect: |rect, paths| rect.to_polygon().trace(paths);
        Triangle: |triangle, paths| triangle.to_polygon().trace(paths);
        MultiPoint: |all, paths| all.iter().for_each(|&point| paths.point::<C>(point.into()));
        MultiLineString: |all, paths| all.iter().for_each(|line| line.trace(paths));
        MultiPolygon: |all, paths| all.iter().for_each(|polygon| polygon.trace(paths));
        GeometryCollection: |all, paths| all.iter().for_each(|member| member.trace(paths));
        Geometry: |geometry, paths| match geometry {
            Geometry::Point(point) => paths.point::<C>((*point).into()),
            Geometry::Line(it) => it.trace(paths),
            Geometry::LineString(it) => it.trace(paths),
            Geometry::Polygon(it) => it.trace(paths),
            Geometry::MultiPoint(it) => it.trace(paths),
            Geometry::MultiLineString(it) => it.trace(paths),
            Geometry::MultiPolygon(it) => it.trace(paths),
            Geometry::GeometryCollection(it) => it.trace(paths),
            Geometry::Rect(it) => it.trace(paths),
            Geometry::Triangle(it) => it.trace(paths),
        };
    }
}
