//! Ready-made [`Aggregate`]s.
//!
//! ```
//! use maxrs::aggregates::{Distinct, Mean};
//! use maxrs::{MaxRs, PointWithData};
//!
//! type Home = PointWithData<[i32; 2], (&'static str, f64)>; // its kind and its price
//! let homes = [
//!     Home::new([0, 0], ("flat", 300.0)),
//!     Home::new([1, 0], ("flat", 300.0)),
//!     Home::new([2, 0], ("flat", 300.0)),
//!     Home::new([8, 0], ("flat", 200.0)),
//!     Home::new([9, 0], ("house", 500.0)),
//!     Home::new([20, 0], ("farm", 900.0)),
//! ];
//! let block = MaxRs::new((2, 2));
//! let most_varied = block.solve_aggregate(&homes, &Distinct::new(|home: &Home| home.data.0))?;
//! assert_eq!((most_varied.weight(), most_varied.covered()), (2, &[3, 4][..]));
//! let dearest = block.solve_aggregate(&homes, &Mean::new(2, |home: &Home| home.data.1))?;
//! assert_eq!(dearest.weight(), Some(350.0));
//! # Ok::<(), maxrs::Error>(())
//! ```

use std::hash::Hash;

use maxrs_core::expansion::two_sum;
use maxrs_core::{Number, amount_from, number_of};

use self::state::{Kinds, RunningSum};
use crate::{Aggregate, Weight};

/// How many points there are.
#[derive(Clone, Copy, Debug, Default)]
pub struct Count;

impl<P> Aggregate<P> for Count {
    type State = usize;
    type Score = usize;

    fn empty(&self) -> usize {
        0
    }

    fn add(&self, count: &mut usize, _: &P) {
        *count += 1;
    }

    fn score(&self, count: &usize) -> usize {
        *count
    }

    fn is_monotone(&self, _: &[P]) -> bool {
        true
    }
}

/// The sum of a value of each point, as its [`Amount`](crate::Amount). It is monotone if no value
/// is negative.
///
/// Integers saturate, and floats are added in about 100 bits. To maximise nothing but a sum, make
/// the value the points' weight: that is much faster.
#[derive(Clone, Copy, Debug)]
pub struct Sum<F>(F);

impl<F> Sum<F> {
    /// Sums what `value` gives.
    pub fn new<P, W: Weight>(value: F) -> Self
    where
        F: Fn(&P) -> W,
    {
        Self(value)
    }
}

impl<P, W: Weight, F: Fn(&P) -> W + Sync> Aggregate<P> for Sum<F> {
    type State = RunningSum;
    type Score = W::Amount;

    fn empty(&self) -> RunningSum {
        RunningSum::default()
    }

    fn add(&self, sum: &mut RunningSum, point: &P) {
        match number_of(self.0(point)) {
            Number::Integer(value) => sum.whole = sum.whole.saturating_add(value),
            Number::Float(value) => sum.add(value),
        }
    }

    fn score(&self, sum: &RunningSum) -> W::Amount {
        amount_from(if sum.whole == 0 {
            Number::Float(sum.rounded + sum.error)
        } else {
            Number::Integer(sum.whole)
        })
    }

    fn is_monotone(&self, points: &[P]) -> bool {
        points
            .iter()
            .all(|point| number_of(self.0(point)).rounded() >= 0.0)
    }
}

/// How many different categories there are.
#[derive(Clone, Copy, Debug)]
pub struct Distinct<F>(F);

impl<F> Distinct<F> {
    /// Tells points apart by what `category` gives. That is called often, so keep it cheap.
    pub fn new<P, K: Hash + Eq>(category: F) -> Self
    where
        F: Fn(&P) -> K,
    {
        Self(category)
    }
}

impl<P, K: Hash + Eq + Clone + Send + Sync + 'static, F: Fn(&P) -> K + Sync> Aggregate<P>
    for Distinct<F>
{
    type State = Kinds<K>;
    type Score = usize;

    fn empty(&self) -> Kinds<K> {
        Kinds(Default::default())
    }

    fn add(&self, kinds: &mut Kinds<K>, point: &P) {
        kinds.0.insert(self.0(point));
    }

    fn score(&self, kinds: &Kinds<K>) -> usize {
        kinds.0.len()
    }

    fn is_monotone(&self, _: &[P]) -> bool {
        true
    }
}

/// The mean of a value of each point, or `None` for too few points. It is not monotone.
#[derive(Clone, Copy, Debug)]
pub struct Mean<F> {
    min_count: usize,
    value: F,
}

impl<F> Mean<F> {
    /// The mean of what `value` gives, among at least `min_count` points and at least one.
    pub fn new<P>(min_count: usize, value: F) -> Self
    where
        F: Fn(&P) -> f64,
    {
        Self {
            min_count: min_count.max(1),
            value,
        }
    }
}

impl<P, F: Fn(&P) -> f64 + Sync> Aggregate<P> for Mean<F> {
    type State = (usize, RunningSum);
    type Score = Option<f64>;

    fn empty(&self) -> Self::State {
        Default::default()
    }

    fn add(&self, (count, sum): &mut Self::State, point: &P) {
        *count += 1;
        sum.add((self.value)(point));
    }

    fn score(&self, (count, sum): &Self::State) -> Option<f64> {
        (*count >= self.min_count).then(|| (sum.rounded + sum.error) / *count as f64)
    }
}

impl RunningSum {
    fn add(&mut self, value: f64) {
        let (rounded, error) = two_sum(self.rounded, value);
        self.rounded = rounded;
        self.error += error;
    }
}

/// States that callers can hold and cannot name, so that they may change.
mod state {
    #[derive(Clone, Copy, Debug, Default)]
    pub struct RunningSum {
        pub(super) whole: i128,
        pub(super) rounded: f64,
        pub(super) error: f64,
    }

    #[derive(Clone, Debug)]
    pub struct Kinds<K>(pub(super) rustc_hash::FxHashSet<K>);
}
