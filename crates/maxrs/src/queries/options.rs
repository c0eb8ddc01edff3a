//! The options that all queries share, under one name each.

use maxrs_core::{Coordinate, DoubleDouble, Point, Rect, exact_length, resized, resized_rect};
use maxrs_solve::Options;

/// The setters for the field `options` of a builder in `$dimensions` dimensions.
macro_rules! shared_options {
    ($dimensions:tt) => {
        /// Sets whether a point exactly on the edge counts.
        pub fn boundary(mut self, boundary: $crate::Boundary) -> Self {
            self.options.boundary = boundary;
            self
        }

        /// Confines the centre to a closed box. The shape itself may reach beyond it.
        ///
        /// On the globe, a box across the antimeridian runs from 170 to 190, say.
        pub fn within(mut self, centers: impl Into<$crate::Rect<$dimensions>>) -> Self {
            self.options.within = Some(maxrs_core::resized_rect::<$dimensions, 3>(centers.into()));
            self
        }

        /// Keeps the centre in an area, or on its edge. All limits on the centre apply together,
        /// and it is an [error](crate::Error::NoAllowedCenter) if they leave no place.
        pub fn inside(mut self, area: &$crate::Area) -> Self {
            self.options.centers.inside.push(area.clone());
            self
        }

        /// Keeps the centre out of the interior of an area. A wall that two of its polygons share
        /// is interior.
        pub fn outside(mut self, area: &$crate::Area) -> Self {
            self.options.centers.outside.push(area.clone());
            self
        }

        /// Keeps the centre within a straight distance of a point; on the globe, along its surface.
        pub fn near(
            mut self,
            point: [impl $crate::Coordinate; 2],
            radius: impl $crate::Coordinate,
        ) -> Self {
            let center = point.map(|at| maxrs_core::exact_length(at).rounded);
            let radius = maxrs_core::exact_length(radius).rounded;
            self.options
                .centers
                .near
                .push(maxrs_core::NearDisc { center, radius });
            self
        }

        /// Lets the centre be only one of these points, whose weights are ignored.
        /// [`candidate_at`](Self::candidate_at) tells which one a result has.
        pub fn candidates(mut self, places: &[impl $crate::Point<$dimensions>]) -> Self {
            self.options.centers.candidates =
                Some($crate::queries::options::exact_places(places).into());
            self
        }

        /// The index of the first [candidate](Self::candidates) at a result's centre.
        pub fn candidate_at(&self, center: [f64; $dimensions]) -> Option<usize> {
            let mut all = self.options.centers.candidates.as_ref()?.iter();
            all.position(|place| place.iter().zip(center).all(|(own, at)| own.rounded == at))
        }

        /// Chooses the method. One that the query does not have is an error.
        pub fn algorithm(mut self, algorithm: $crate::Algorithm) -> Self {
            self.options.algorithm = algorithm;
            self
        }

        /// Takes x and y as longitude and latitude in degrees, and lengths along the surface.
        pub fn globe(mut self, globe: $crate::Globe) -> Self {
            self.options.globe = Some(globe);
            self
        }

        /// Ends the search after this time, with the best so far and a true upper bound.
        ///
        /// The passes over the points before and after the search are not cut short. Under any
        /// limit the upper bound, too, must fit the weight type. A search with a time limit, even
        /// `Duration::MAX`, is never refused as [too much work](crate::Error::TooMuchWork).
        pub fn time_limit(mut self, limit: std::time::Duration) -> Self {
            self.options.limits.time = Some(limit);
            self
        }

        /// Ends the search, as a time limit would, once the flag is set.
        pub fn cancel_flag(mut self, flag: std::sync::Arc<std::sync::atomic::AtomicBool>) -> Self {
            self.options.limits.cancel = Some(flag);
            self
        }

        /// Stops once the optimum is proven to exceed the answer by at most this share: 0.01 is 1%.
        pub fn gap(mut self, share: f64) -> Self {
            self.options.limits.gap = share;
            self
        }

        /// Calls `callback` while the search runs, from any of its threads and at most every 20 ms.
        /// Without the feature `parallel` and without a time limit no clock is read, and it hears
        /// every 16th step.
        pub fn on_progress(
            mut self,
            callback: impl Fn($crate::Progress) + Send + Sync + 'static,
        ) -> Self {
            self.options.limits.progress = Some(std::sync::Arc::new(callback));
            self
        }
    };
}

pub(crate) use shared_options;

/// The same rules for one given centre.
pub(crate) fn pinned<const D: usize>(options: &Options, center: [impl Coordinate; D]) -> Options {
    options.pinned(resized_rect(Rect::new(center, center)))
}

/// The positions of some points, on three axes.
pub(crate) fn exact_places<const D: usize>(places: &[impl Point<D>]) -> Vec<[DoubleDouble; 3]> {
    places
        .iter()
        .map(|place| resized(place.position().map(exact_length), 0.0.into()))
        .collect()
}

/// The options that only the builders of a window have.
macro_rules! window_options {
    ($dimensions:tt) => {
        /// Takes windows to stand at these centres already. What they capture does not count, in
        /// any search or score.
        pub fn existing(mut self, centers: &[impl $crate::Point<$dimensions>]) -> Self {
            self.options.existing = Some($crate::queries::options::exact_places(centers).into());
            self
        }

        /// Sets whether the windows of `solve_top` must not overlap, so that each weight is all
        /// that its window holds. Open windows may touch.
        pub fn apart(mut self, apart: bool) -> Self {
            self.options.apart = apart;
            self
        }
    };
}

pub(crate) use window_options;
