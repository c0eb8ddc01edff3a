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
