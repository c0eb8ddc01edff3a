//! Points in the narrowest types that lose nothing: integers until a fraction turns up.

use maxrs::{Coordinate, Point, Weight};

use super::Number;

/// Something to compute from points of any type.
pub(crate) trait Query<const D: usize> {
    type Output;

    fn run<P: Point<D, Weight: Into<Number>>>(&self, points: &[P]) -> Self::Output;
}

enum Values<I, F> {
    Integers(Vec<I>),
    Floats(Vec<F>),
}

impl<I, F> Default for Values<I, F> {
    fn default() -> Self {
        Self::Integers(Vec::new())
    }
}

impl<I, F> Values<I, F> {
    fn push(&mut self, integer: Option<I>, float: F, widen: impl Fn(&I) -> F) {
        match (&mut *self, integer) {
            (Self::Integers(values), Some(value)) => values.push(value),
            (Self::Integers(values), None) => *self = Self::Floats(values.iter().map(widen).chain([float]).collect()),
            (Self::Floats(values), _) => values.push(float),
        }
    }
}

#[derive(Default)]
pub(crate) struct Points<const D: usize> {
    positions: Values<[i64; D], [f64; D]>,
    weights: Values<i128, f64>,
}

impl<const D: usize> Points<D> {
    pub(super) fn push(&mut self, position: [Number; D], weight: Number) {
        let whole = position.map(Number::as_i64);
        let whole = whole.iter().all(Option::is_some).then(|| whole.map(Option::unwrap_or_default));
        self.positions.push(whole, position.map(Number::as_f64), |position| position.map(|at| at as f64));
        let whole = if let Number::Integer(weight) = weight { Some(weight) } else { None };
        self.weights.push(whole, weight.as_f64(), |&weight| weight as f64);
    }

    pub(crate) fn count(&self) -> usize {
        match &self.weights {
            Values::Integers(weights) => weights.len(),
            Values::Floats(weights) => weights.len(),
        }
    }

    /// The positions, unless a float would change one.
    pub(crate) fn float_positions(self) -> Option<Vec<[f64; D]>> {
        match self.positions {
            Values::Floats(positions) => Some(positions),
            Values::Integers(positions) => {
                let is_exact = positions.as_flattened().iter().all(|&at| at as f64 as i128 == i128::from(at));
                is_exact.then(|| positions.iter().map(|position| position.map(|at| at as f64)).collect())
            }
        }
    }

    pub(crate) fn run<Q: Query<D>>(&self, query: &Q) -> Q::Output {
        match &self.positions {
            Values::Integers(positions) => self.run_at(positions, query),
            Values::Floats(positions) => self.run_at(positions, query),
        }
    }

    fn run_at<C: Coordinate, Q: Query<D>>(&self, positions: &[[C; D]], query: &Q) -> Q::Output {
        fn zip<P: Copy, W: Weight>(positions: &[P], weights: &[W]) -> Vec<(P, W)> {
            positions.iter().copied().zip(weights.iter().copied()).collect()
        }
        match &self.weights {
            Values::Integers(weights) => query.run(&zip(positions, weights)),
            Values::Floats(weights) => query.run(&zip(positions, weights)),
        }
    }
}
