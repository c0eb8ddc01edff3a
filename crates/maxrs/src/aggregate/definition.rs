//! Scores that are not sums.

/// A score for the points of type `P` that a shape covers, such as the number of their kinds.
///
/// Pass one to [`solve_aggregate`](crate::MaxRs::solve_aggregate) on the builder of any shape. The
/// points' weights are then ignored. [`aggregates`](crate::aggregates) has ready-made ones.
///
/// ```
/// /// The height of the tallest tree.
/// struct Tallest;
///
/// impl maxrs::Aggregate<(i32, i32, u32)> for Tallest {
///     type State = u32;
///     type Score = u32;
///
///     fn empty(&self) -> u32 {
///         0
///     }
///
///     fn add(&self, tallest: &mut u32, tree: &(i32, i32, u32)) {
///         *tallest = tree.2.max(*tallest);
///     }
///
///     fn score(&self, tallest: &u32) -> u32 {
///         *tallest
///     }
///
///     fn is_monotone(&self, _: &[(i32, i32, u32)]) -> bool {
///         true
///     }
/// }
///
/// let trees = [(0, 0, 12), (1, 0, 15), (9, 9, 20)];
/// maxrs::laws::check_aggregate(&Tallest, &trees)?;
/// assert_eq!(maxrs::MaxCrs::new(2).solve_aggregate(&trees, &Tallest)?.covered(), [2]);
/// # Ok::<(), maxrs::Error>(())
/// ```
///
/// # Laws
///
/// 1. The order in which points are added does not change the score.
/// 2. A clone of a state is independent of it, and scores as it does.
/// 3. Any two scores can be compared, so none is NaN.
/// 4. If [`is_monotone`](Self::is_monotone) says so, adding a point never lowers the score.
/// 5. [`bound`](Self::bound) gives a score for all arguments or for none. No set of the points that
///    may join scores above it.
/// 6. A greater score has no smaller [number](Self::to_number).
/// 7. If there are [`gains`](Self::gains), a greater score has a greater number. That number is at
///    most `to_beat`, or at most the start plus the gains of the points that joined.
/// 8. If a monotone aggregate gives a point no gain, that point changes no score of a set that
///    includes the sure points.
///
/// An aggregate that breaks one may get a placement that is not the best.
/// [`check_aggregate`](crate::laws::check_aggregate) tests them on a sample.
pub trait Aggregate<P>: Sync {
    /// What must be remembered about the points so far. It is cloned often, so keep it small.
    type State: Clone + Send + Sync + 'static;
    /// What is maximised. A tuple ranks by its first part, and then by the next.
    type Score: Copy + PartialOrd + Send + Sync + 'static;

    /// The state of no points.
    fn empty(&self) -> Self::State;

    /// Takes one more point into account.
    fn add(&self, state: &mut Self::State, point: &P);

    /// The score of the points so far.
    fn score(&self, state: &Self::State) -> Self::Score;

    /// Whether, among these points, a set never scores less than a part of it.
    ///
    /// If so, the score of all the points in reach is a [bound](Self::bound), and enough.
    fn is_monotone(&self, _points: &[P]) -> bool {
        false
    }

    /// How high the score can get, if the points of `sure` are covered and any of `maybe` may be.
    ///
    /// With a bound, the search discards most of the plane, takes any shape and can stop early. The
    /// tighter it is, the faster the search. Without one, the search takes upright rectangles in
    /// the plane and tries every one that differs.
    fn bound(&self, _sure: &Self::State, _maybe: &[&P]) -> Option<Self::Score> {
        None
    }

    /// A start, and what each point adds to it at most, if the points of `sure` are covered.
    ///
    /// This bounds the [number](Self::to_number) of a score by a sum, which the search can work out
    /// for many places at once. For a count of kinds, the start is
    /// the count so far, and a point gains 1 if its kind is new.
    ///
    /// The sum need only bound the scores above `to_beat`, which is the best number so far or −∞.
    /// That is how a mean gets gains: a point gains if its value is above the mean to beat, and
    /// otherwise loses. Numbers that are not whole may be off by 1e-12 of themselves.
    ///
    /// The aggregate must also be monotone or have a bound. It may give `None` for any arguments.
    fn gains(&self, _sure: &Self::State, _to_beat: f64) -> Option<(f64, impl Fn(&P) -> f64)>
    where
        Self: Sized,
    {
        None::<(f64, fn(&P) -> f64)>
    }

    /// A score as a number. A gap and a progress callback need that, and have no effect without.
    fn to_number(&self, _score: Self::Score) -> Option<f64> {
        None
    }

    /// A value of this point that cannot be scored, such as NaN. A query then fails with
    /// [`Error::InvalidWeight`](crate::Error::InvalidWeight) and the point's index.
    fn invalid_value(&self, _point: &P) -> Option<f64> {
        None
    }
}

/// An aggregate and its points, whose sets are given by their indices.
pub(crate) struct Folding<'a, P, A>(pub(crate) &'a [P], pub(crate) &'a A);

impl<P, A: Aggregate<P>> Folding<'_, P, A> {
    pub(crate) fn state(
        &self,
        mut state: A::State,
        indices: impl Iterator<Item = usize>,
    ) -> A::State {
        indices.for_each(|index| self.1.add(&mut state, &self.0[index]));
        state
    }

    /// The aggregate's own bound.
    pub(crate) fn bound(
        &self,
        sure: &A::State,
        maybe: impl Iterator<Item = usize>,
    ) -> Option<A::Score> {
        self.1
            .bound(sure, &Vec::from_iter(maybe.map(|index| &self.0[index])))
    }

    pub(crate) fn score_of(&self, indices: impl Iterator<Item = usize>) -> A::Score {
        self.1.score(&self.state(self.1.empty(), indices))
    }
}
