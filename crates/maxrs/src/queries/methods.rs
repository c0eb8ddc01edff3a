//! The searches and scores that several builders share.

/// The method for all greedy results that reach a weight. The builder must have `solve_several`.
macro_rules! results_at_least {
    ($dimensions:tt, $total:ty, $shape:ty $(, $sites:ident)?) => {
        /// Up to `count` results of `solve_top` that each reach a target. There may be none.
        ///
        /// # Errors
        ///
        /// As [`solve_top`](Self::solve_top), and if the target is not positive.
        pub fn solve_at_least<W: Weight>(
            &self,
            points: &PointSet<'_, W, $dimensions>,
            $($sites: &PointSet<'_, impl Weight, $dimensions>,)?
            target: Target,
            count: usize,
        ) -> Result<Vec<Placement<$total, $shape>>, Error> {
            let request = Request::AtLeast(count, target);
            self.solve_several(points.source(), $($sites.source(),)? request)
        }
    };
}

pub(crate) use results_at_least;

/// The methods of a shape's builder for many given centres. `$total` is the type of their weights.
macro_rules! scores_of_places {
    ($dimensions:tt, $total:ty, $shape:ty) => {
        /// What the shape covers at each of some places, in their order. It is much faster than a
        /// [`score`](Self::score) for each. The limits on the centre and on the search are ignored,
        /// and a rectangle that may turn takes its best angle at each place.
        ///
        /// # Errors
        ///
        /// As [`solve`](Self::solve), and if a place is not valid.
        pub fn score_each<W: Weight>(
            &self,
            points: &PointSet<'_, W, $dimensions>,
            places: &[impl Point<$dimensions>],
        ) -> Result<Vec<Placement<$total, $shape>>, Error> {
            let places = $crate::queries::options::exact_places(places);
            let scores =
                self.at(self.options.unlimited())?
                    .score_each(points.source(), &places, true)?;
            let placed = |(capture, _)| self.placement(Solution::optimal(capture));
            scores.into_iter().map(placed).collect()
        }

        /// The weight and the count of points of [`score_each`](Self::score_each), without the
        /// memory for their lists.
        ///
        /// # Errors
        ///
        /// As [`score_each`](Self::score_each).
        pub fn weigh_each<W: Weight>(
            &self,
            points: &PointSet<'_, W, $dimensions>,
            places: &[impl Point<$dimensions>],
        ) -> Result<Vec<($total, usize)>, Error> {
            let places = $crate::queries::options::exact_places(places);
            let scores =
                self.at(self.options.unlimited())?
                    .score_each(points.source(), &places, false)?;
            scores
                .into_iter()
                .map(|(it, count)| Ok((maxrs_core::weight_from(it.weight)?, count)))
                .collect()
        }
    };
}

pub(crate) use scores_of_places;

/// The methods for several places, for a builder with a method `cover`. A new site's also take
/// `$sites`.
macro_rules! several_places {
    ($dimensions:tt, $shape:ty $(, $sites:ident)?) => {
        /// Chooses up to `count` places that together capture the most. Each point counts once.
        ///
        /// The problem is NP-hard. The result is never worse than that of `solve_top`, has a true
        /// bound, and is optimal only if the two meet. Without a time limit the effort is counted,
        /// so the result is the same on every run; with one, the search goes on until then.
        ///
        /// # Errors
        ///
        /// As [`solve`](Self::solve), and if `count` is zero or a weight is negative.
        pub fn solve_together<P: Point<$dimensions>>(
            &self,
            points: &[P],
            $($sites: &[impl Point<$dimensions>],)?
            count: usize,
        ) -> Result<Cover<P::Weight, $shape>, Error> {
            self.solve_together_on(&PointSet::new(points), $(&PointSet::new($sites),)? count)
        }

        /// The same for a [`PointSet`].
        ///
        /// # Errors
        ///
        /// As [`solve_together`](Self::solve_together).
        pub fn solve_together_on<W: Weight>(
            &self,
            points: &PointSet<'_, W, $dimensions>,
            $($sites: &PointSet<'_, impl Weight, $dimensions>,)?
            count: usize,
        ) -> Result<Cover<W, $shape>, Error> {
            self.cover(points.source(), $($sites.source(),)? maxrs_solve::Quota::Places(count))
        }

        /// Chooses as few places as reach a target together, with the promise of
        /// [`solve_together`](Self::solve_together). If a limit stops the search before any do,
        /// their total is below it.
        ///
        /// # Errors
        ///
        /// As [`solve`](Self::solve), if a weight is negative, and if the target is not positive or
        /// is out of reach.
        pub fn solve_fewest<P: Point<$dimensions>>(
            &self,
            points: &[P],
            $($sites: &[impl Point<$dimensions>],)?
            target: Target,
        ) -> Result<Cover<P::Weight, $shape>, Error> {
            self.solve_fewest_on(&PointSet::new(points), $(&PointSet::new($sites),)? target)
        }

        /// The same for a [`PointSet`].
        ///
        /// # Errors
        ///
        /// As [`solve_fewest`](Self::solve_fewest).
        pub fn solve_fewest_on<W: Weight>(
            &self,
            points: &PointSet<'_, W, $dimensions>,
            $($sites: &PointSet<'_, impl Weight, $dimensions>,)?
            target: Target,
        ) -> Result<Cover<W, $shape>, Error> {
            self.cover(points.source(), $($sites.source(),)? maxrs_solve::Quota::Weight(target))
        }
    };
}

pub(crate) use several_places;

/// The method for the smallest window, for a builder with a method `smallest`.
macro_rules! smallest_window {
    ($dimensions:tt, $shape:ty) => {
        /// Finds the smallest window that reaches a target, to 1e-9 of its size. A circle's own
        /// radius is ignored, and a rectangle keeps its proportions. The result's shape has the
        /// size, which is zero if one position has enough weight.
        ///
        /// A gap is a share of the size. After a stop, a smaller window may hold enough too.
        ///
        /// # Errors
        ///
        /// As [`solve`](Self::solve), if a weight is negative, and if the target is not positive or
        /// is above all the weight.
        pub fn solve_smallest<P: Point<$dimensions>>(
            &self,
            points: &[P],
            target: Target,
        ) -> Result<Placement<P::Weight, $shape>, Error> {
            self.solve_smallest_on(&PointSet::new(points), target)
        }

        /// The same for a [`PointSet`].
        ///
        /// # Errors
        ///
        /// As [`solve_smallest`](Self::solve_smallest).
        pub fn solve_smallest_on<W: Weight>(
            &self,
            points: &PointSet<'_, W, $dimensions>,
            target: Target,
        ) -> Result<Placement<W, $shape>, Error> {
            let (shape, solution) = self.smallest(points.source(), target)?;
            Placement::new(shape, solution)
        }
    };
}

pub(crate) use smallest_window;
