//! Weighs many given centres together: a k-d tree over them, down which travel only the objects
//! that some of a node's centres capture and others do not.

use std::sync::Arc;

use maxrs_core::parallel;
use maxrs_core::{Bounds, DoubleDouble, sort};

/// The subtrees above this depth may run on other threads.
const SHARED_DEPTH: u32 = 4;

/// So many places each test all their node's objects, which is quicker than copying those again.
const LEAF_PLACES: usize = 8;

/// What is known for boxes of centres, and for one centre.
pub trait PlaceTest: Sync {
    /// What all the centres in a box capture, and the objects that are still in doubt.
    type State: Send + Sync;
    /// The result for one centre.
    type Outcome: Send;

    /// The state for a smaller box.
    fn narrowed(&self, state: &Self::State, centers: &Bounds<3>) -> Self::State;

    /// Roughly how much weight a box may capture, or `None` if it need not be visited.
    fn promise(&self, state: &Self::State) -> Option<f64>;

    /// Decides the doubts for the centre with this number.
    fn outcome(&self, state: Self::State, place: usize) -> Self::Outcome;
}

/// A place's rounded position, and its number.
type Numbered = ([f64; 3], usize);

/// The outcomes of the places that were visited, with their numbers and in that order.
pub fn visit_places<T: PlaceTest>(
    test: &T,
    all: T::State,
    places: &[[DoubleDouble; 3]],
    share: bool,
) -> Vec<(usize, T::Outcome)> {
    let mut places: Vec<_> = places
        .iter()
        .map(|place| place.map(|at| at.rounded))
        .zip(0..)
        .collect();
    if places.is_empty() {
        return Vec::new();
    }
    let mut outcomes = visit(test, all, &mut places, if share { SHARED_DEPTH } else { 0 });
    sort::by(&mut outcomes, |a, b| a.0.cmp(&b.0));
    outcomes
}

/// The tolerance covers the rounding of the places.
fn hull(places: &[Numbered]) -> Bounds<3> {
    let boxes = places.iter().map(|&(at, _)| Bounds { min: at, max: at });
    boxes.fold(Bounds::EMPTY, Bounds::union).grown([0.0; 3])
}

fn visit<T: PlaceTest>(
    test: &T,
    state: T::State,
    places: &mut [Numbered],
    shared: u32,
) -> Vec<(usize, T::Outcome)> {
    if test.promise(&state).is_none() {
        return Vec::new();
    } else if places.len() <= LEAF_PLACES {
        let alone = |one: &[Numbered]| {
            let state = test.narrowed(&state, &hull(one));
            test.promise(&state)
                .map(|_| (one[0].1, test.outcome(state, one[0].1)))
        };
        return places.chunks(1).filter_map(alone).collect();
    }
    // Testing an object costs far less than copying it, so a node has four children.
    let quarters = halves(places).into_iter().flat_map(halves).collect();
    let mut children = parallel::map(shared > 0, quarters, |places: &mut [Numbered]| {
        (test.narrowed(&state, &hull(places)), places)
    });
    drop(state);
    let promise = |child: &(T::State, _)| test.promise(&child.0).unwrap_or(f64::MIN);
    children.sort_by_cached_key(|child| std::cmp::Reverse(promise(child).max(0.0).to_bits()));
    let outcomes = parallel::map(shared > 0, children, |(state, places)| {
        visit(test, state, places, shared.saturating_sub(1))
    });
    outcomes.into_iter().flatten().collect()
}

/// Cuts some places at the median of their longest side.
fn halves(places: &mut [Numbered]) -> [&mut [Numbered]; 2] {
    let bounds = hull(places);
    let side = |axis: usize| bounds.max[axis] - bounds.min[axis];
    let axis = (0..3).fold(0, |longest, axis| {
        if side(axis) > side(longest) {
            axis
        } else {
            longest
        }
    });
    let middle = places.len() / 2;
    places.select_nth_unstable_by(middle, |a, b| a.0[axis].total_cmp(&b.0[axis]));
    places.split_at_mut(middle).into()
}

/// Numbers of objects, in lists that the boxes inside a box share with it.
#[derive(Clone, Default)]
pub struct Chain(Option<Arc<(Vec<u32>, Self)>>);

impl Chain {
    /// These and some more.
    pub fn with(&self, more: Vec<u32>) -> Self {
        if more.is_empty() {
            self.clone()
        } else {
            Self(Some(Arc::new((more, self.clone()))))
        }
    }

    /// All of them, ascending.
    pub fn sorted(&self) -> Vec<u32> {
        let links = std::iter::successors(self.0.as_ref(), |link| link.1.0.as_ref());
        let mut all: Vec<_> = links.flat_map(|link| &link.0).copied().collect();
        sort::numbers(&mut all);
        all
    }
}
