//! Objects that are not one slice of points, or that are prepared for several queries.

use std::marker::PhantomData;

use maxrs_core::{
    ColumnSource, Coordinate, Error, Footprint, FootprintRule, FootprintSource, Point, Points,
    PreparedSource, ReachSource, Source, Weight, invalid_option,
};

/// Points with weights of type `W`, searched where they lie.
///
/// Each builder takes one in the methods whose names end in `_on`, and in `solve_at_least`,
/// `score_each` and `weigh_each`. Results list the points by their places in the columns.
///
/// ```
/// use maxrs::{MaxCrs, PointSet};
///
/// let (xs, ys, people) = ([0.0, 6.0, 30.0], [0.0, 8.0, 0.0], [250_u32, 400, 600]);
/// let towns = PointSet::from_weighted_columns([&xs, &ys], &people)?;
/// assert_eq!(MaxCrs::new(5).solve_on(&towns)?.covered(), [0, 1]);
/// # Ok::<(), maxrs::Error>(())
/// ```
pub struct PointSet<'a, W, const D: usize = 2> {
    source: Box<dyn Source + Send + 'a>,
    weights: PhantomData<W>,
}

impl<'a, W: Weight + 'a, const D: usize> PointSet<'a, W, D> {
    /// A slice of points, in constant time.
    pub fn new<P: Point<D, Weight = W>>(points: &'a [P]) -> Self {
        Self {
            source: Box::new(Points(points)),
            weights: PhantomData,
        }
    }

    /// One slice for each axis and one for the weights, in constant time and without a copy.
    ///
    /// # Errors
    ///
    /// If the slices differ in length.
    pub fn from_weighted_columns<C: Coordinate>(
        coordinates: [&'a [C]; D],
        weights: &'a [W],
    ) -> Result<Self, Error> {
        Self::of_columns(coordinates, weights.len(), |index| weights[index])
    }

    /// Makes each point a disc, whose radius `reach` gives for its index. A circle covers a disc
    /// that it touches. On the globe the radii are in the unit of the globe's.
    ///
    /// ```
    /// let trees = [(0, 0, 1), (13, 0, 1)];
    /// let crowns = maxrs::PointSet::new(&trees).with_reach(|index| [1.0, 2.0][index])?;
    /// assert_eq!(maxrs::MaxCrs::new(5).solve_on(&crowns)?.center(), [6.0, 0.0]);
    /// # Ok::<(), maxrs::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a reach is negative or not finite.
    pub fn with_reach(
        self,
        reach: impl Fn(usize) -> f64 + Send + Sync + 'a,
    ) -> Result<Self, Error> {
        Ok(Self {
            source: Box::new(ReachSource::new(self.source, Box::new(reach))?),
            weights: PhantomData,
        })
    }

    /// Checks and indexes the points once, for several queries.
    ///
    /// That takes a few sorts of the points, and about 30 bytes for each. A rectangle or a circle
    /// that covers few of them is then placed up to three times faster, at any size and in any box.
    /// The weight is the same as without, and the place may be another that ties with it.
    ///
    /// ```
    /// use maxrs::{MaxCrs, MaxRs, PointSet};
    ///
    /// let homes = [(0, 0, 3), (1, 1, 4), (9, 9, 5)];
    /// let homes = PointSet::new(&homes).prepare()?;
    /// assert_eq!(MaxRs::new((1, 1)).solve_on(&homes)?.weight(), 7);
    /// assert_eq!(MaxCrs::new(6).solve_on(&homes)?.weight(), 9);
    /// # Ok::<(), maxrs::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there are no points, or if a coordinate on the first two axes or a weight is not valid.
    pub fn prepare(self) -> Result<Self, Error> {
        if self.source.prepared().is_some() {
            return Ok(self);
        }
        Ok(Self {
            source: Box::new(PreparedSource::new(self.source)?),
            weights: PhantomData,
        })
    }

    fn of_columns<C: Coordinate>(
        coordinates: [&'a [C]; D],
        count: usize,
        weight: impl Fn(usize) -> W + Send + Sync + 'a,
    ) -> Result<Self, Error> {
        if let Some(column) = coordinates.iter().find(|column| column.len() != count) {
            return Err(invalid_option(
                "length of a column",
                column.len() as f64,
                "the same for all columns",
            ));
        }
        Ok(Self {
            source: Box::new(ColumnSource {
                coordinates,
                weight,
            }),
            weights: PhantomData,
        })
    }
}

impl<'a, W: Weight> PointSet<'a, W> {
    /// Lines and polygons that each count once, by this rule. They are checked, and only a position
    /// for each is kept.
    ///
    /// ```
    /// use maxrs::{FootprintRule, MaxCrs, Paths, PointSet};
    ///
    /// let building = |[x, y]: [i32; 2], value: u32| {
    ///     let mut paths = Paths::default();
    ///     let corners = [[-100, -100], [100, -100], [100, 100], [-100, 100], [-100, -100]];
    ///     paths.polygon(corners.map(|[east, north]| [x + east, y + north]));
    ///     (paths, value)
    /// };
    /// let block = [building([0, 390], 1000), building([0, 0], 500), building([410, 0], 500)];
    /// let worst = |rule| MaxCrs::new(200).solve_on(&PointSet::from_footprints(&block, rule)?);
    /// assert_eq!(worst(FootprintRule::Partly)?.weight(), 2000);
    /// assert_eq!(worst(FootprintRule::Centroid)?.weight(), 1500);
    /// # Ok::<(), maxrs::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the geometry of one [is not valid](crate::check_footprint).
    pub fn from_footprints<F: Footprint<Weight = W>>(
        footprints: &'a [F],
        rule: FootprintRule,
    ) -> Result<Self, Error> {
        Ok(Self {
            source: Box::new(FootprintSource::new(footprints, rule)?),
            weights: PhantomData,
        })
    }
}

impl<'a, const D: usize> PointSet<'a, usize, D> {
    /// One slice for each axis, in constant time and without a copy. Every point weighs 1.
    ///
    /// # Errors
    ///
    /// If the slices differ in length.
    pub fn from_columns<C: Coordinate>(coordinates: [&'a [C]; D]) -> Result<Self, Error> {
        Self::of_columns(
            coordinates,
            coordinates.first().map_or(0, |column| column.len()),
            |_| 1,
        )
    }
}

impl<W, const D: usize> PointSet<'_, W, D> {
    /// How many points there are.
    pub fn len(&self) -> usize {
        self.source.count()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(crate) fn source(&self) -> &dyn Source {
        &*self.source
    }
}

impl<W, const D: usize> std::fmt::Debug for PointSet<'_, W, D> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("PointSet")
            .field("len", &self.len())
            .finish_non_exhaustive()
    }
}
