//! Points in the narrowest types that lose nothing: integers until a fraction turns up.

use maxrs::{Coordinate, Point, Weight};

use super::Number;

/// Something to compute from points of any type.
pub(crate) trait Query {
    type Output;

    fn run<P: Point<Weight: Into<Number>>>(&self, points: &[P]) -> Self::Output;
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
            (Self::Integers(values), None) => {
                *self = Self::Floats(values.iter().map(widen).chain([float]).collect())
            }
            (Self::Floats(values), _) => values.push(float),
        }
    }
}

#[derive(Default)]
pub(crate) struct Points {
    positions: Values<[i64; 2], [f64; 2]>,
    weights: Values<i128, f64>,
}

impl Points {
    pub(super) fn push(&mut self, position: [Number; 2], weight: Number) {
        let whole = position[0].as_i64().zip(position[1].as_i64()).map(<[i64; 2]>::from);
        self.positions
            .push(whole, position.map(Number::as_f64), |position| position.map(|at| at as f64));
        let whole = if let Number::Integer(weight) = weight { Some(weight) } else { None };
        self.weights.push(whole, weight.as_f64(), |&weight| weight as f64);
    }

    pub(crate) fn count(&self) -> usize {
        match &self.weights {
            Values::Integers(weights) => weights.len(),
            Values::Floats(weights) => weights.len(),
        }
    }

    pub(crate) fn run<Q: Query>(&self, query: &Q) -> Q::Output {
        match &self.positions {
            Values::Integers(positions) => self.run_at(positions, query),
            Values::Floats(positions) => self.run_at(positions, query),
        }
    }

    fn run_at<C: Coordinate, Q: Query>(&self, positions: &[[C; 2]], query: &Q) -> Q::Output {
        fn zip<C: Copy, W: Weight>(positions: &[[C; 2]], weights: &[W]) -> Vec<([C; 2], W)> {
            positions.iter().copied().zip(weights.iter().copied()).collect()
        }
        match &self.weights {
            Values::Integers(weights) => query.run(&zip(positions, weights)),
            Values::Floats(weights) => query.run(&zip(positions, weights)),
        }
    }
}
