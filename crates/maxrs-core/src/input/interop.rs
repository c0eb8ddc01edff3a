//! The points and boxes of `geo-types`.

use geo_types::{Coord, CoordNum};

use crate::{Coordinate, Point, Rect, Weight};

macro_rules! geo_points {
    ($($type:ty),*) => {$(
        impl<C: Coordinate + CoordNum> Point for $type {
            type Coordinate = C;
            type Weight = usize;

            #[inline]
            fn position(&self) -> [C; 2] {
                (*self).into()
            }

            #[inline]
            fn weight(&self) -> usize {
                1
            }
        }

        impl<C: Coordinate + CoordNum, W: Weight> Point for ($type, W) {
            type Coordinate = C;
            type Weight = W;

            #[inline]
            fn position(&self) -> [C; 2] {
                self.0.into()
            }

            #[inline]
            fn weight(&self) -> W {
                self.1
            }
        }
    )*};
}

geo_points!(Coord<C>, geo_types::Point<C>);

impl<C: Coordinate + CoordNum> From<geo_types::Rect<C>> for Rect {
    fn from(rect: geo_types::Rect<C>) -> Self {
        Self::new(rect.min().into(), rect.max().into())
    }
}
