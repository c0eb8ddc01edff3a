//! Several places that were chosen together, and the methods that find them.

use maxrs_core::{Capture, Error, Weight, weight_from};
use maxrs_solve::{CoverSolution, Solution};

use crate::placement::Placement;
use crate::shapes::Shape;

/// Places that were chosen together, with what is proven about them.
///
/// ```
/// let homes = [(0, 0, 2), (2, 0, 3), (4, 0, 3), (6, 0, 2)];
/// let stations = maxrs::MaxCrs::new(1).solve_together(&homes, 2)?;
/// assert_eq!((stations.total(), stations.is_optimal()), (10, true));
/// # Ok::<(), maxrs::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Cover<W, S> {
    places: Vec<Placement<W, S>>,
    total: W,
    upper_bound: W,
    lower_bound: usize,
    optimal: bool,
}

impl<W: Weight, S: Shape> Cover<W, S> {
    pub(crate) fn new(
        solution: CoverSolution,
        mut shape: impl FnMut(&Capture) -> Option<S>,
    ) -> Result<Self, Error> {
        let optimal = solution.is_optimal;
        let place = |capture: Capture| {
            let bound = (!optimal).then_some(capture.weight);
            Some(Placement::new(
                shape(&capture)?,
                Solution { capture, bound },
            ))
        };
        Ok(Self {
            places: solution
                .places
                .into_iter()
                .filter_map(place)
                .collect::<Result<_, _>>()?,
            total: weight_from(solution.total)?,
            upper_bound: weight_from(solution.upper_bound)?,
            lower_bound: solution.lower_bound,
            optimal,
        })
    }

    /// The places, the one that adds the most first. Each covers only the points that none before
    /// it does, and is optimal if the whole is. There is at least one.
    pub fn places(&self) -> &[Placement<W, S>] {
        &self.places
    }

    /// The weight of all the points that they cover.
    pub fn total(&self) -> W {
        self.total
    }

    /// A total that no choice of the number of places that was asked for exceeds. For the fewest
    /// places, it is about as many as were found.
    pub fn upper_bound(&self) -> W {
        self.upper_bound
    }

    /// No fewer places reach the target that was asked for, or else this total.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// Whether the total meets its upper bound; for the fewest places, whether their number meets
    /// the lower one.
    pub fn is_optimal(&self) -> bool {
        self.optimal
    }
}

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
        /// A gap is a share of the size. After a stop, the window holds enough and may not be the
        /// smallest.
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
