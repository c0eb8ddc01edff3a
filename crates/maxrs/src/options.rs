//! The options that all queries share, under one name each.

use maxrs_core::{Coordinate, Rect, resized_rect};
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

        /// Chooses the method. One that the query does not have is an error.
        pub fn algorithm(mut self, algorithm: $crate::Algorithm) -> Self {
            self.options.algorithm = algorithm;
            self
        }

        /// Takes x and y as longitude and latitude in degrees, and lengths along the globe's
        /// surface.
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

        /// Accepts an answer once the optimum is proven to exceed it by at most this share: 0.01 is
        /// 1%.
        pub fn gap(mut self, share: f64) -> Self {
            self.options.limits.gap = share;
            self
        }

        /// Calls `callback` while the search runs, from any of its threads and at most every 20 ms.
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
