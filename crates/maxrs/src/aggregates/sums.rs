//! Aggregates that add.

use std::hash::Hash;

use maxrs_core::{Number, amount_as_number, amount_from, number_of};

use super::groups::Groups;
use super::running_sum::{RunningSum, unless_summable};
use crate::{Aggregate, Weight};

/// The state of `sure` and those of `maybe` that gain.
fn with_gains<P, A: Aggregate<P>, W: Weight>(
    aggregate: &A,
    (sure, maybe): (&A::State, &[&P]),
    value: impl Fn(&P) -> W,
) -> A::State {
    let mut state = sure.clone();
    let gains = maybe
        .iter()
        .filter(|point| number_of(value(point)).rounded() > 0.0);
    gains.for_each(|point| aggregate.add(&mut state, point));
    state
}

/// The sum of a value of each point, as its [`Amount`](crate::Amount). It is monotone if no value
/// is negative.
///
/// Integers saturate, and floats are added in about 100 bits. To maximise nothing but a sum, make
/// the value the points' weight: that is faster.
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
        sum.add_number(number_of(self.0(point)));
    }

    fn score(&self, sum: &RunningSum) -> W::Amount {
        amount_from(sum.number::<W>())
    }

    fn is_monotone(&self, points: &[P]) -> bool {
        points
            .iter()
            .all(|point| number_of(self.0(point)).rounded() >= 0.0)
    }

    fn bound(&self, sure: &RunningSum, maybe: &[&P]) -> Option<W::Amount> {
        Some(self.score(&with_gains(self, (sure, maybe), &self.0)))
    }

    fn gains(&self, sure: &RunningSum, _: f64) -> Option<(f64, impl Fn(&P) -> f64)> {
        let value = |point: &P| number_of(self.0(point)).rounded();
        Some((sure.at_least::<W>(), value))
    }

    fn to_number(&self, sum: W::Amount) -> Option<f64> {
        Some(amount_as_number(sum).rounded())
    }

    fn invalid_value(&self, point: &P) -> Option<f64> {
        unless_summable(number_of(self.0(point)).rounded())
    }
}

/// A sum in which each group of points counts up to its cap, as the buildings of one insurance
/// policy do up to its limit.
///
/// ```
/// use maxrs::PointWithData;
/// use maxrs::aggregates::CappedSum;
///
/// type Building = PointWithData<[i32; 2], (usize, u32)>; // its policy and its value
/// let limits = [100, 500];
/// let buildings = [(0, 0, 90), (1, 0, 90), (8, 1, 120)];
/// let buildings = buildings.map(|(x, policy, value)| Building::new([x, 0], (policy, value)));
/// let loss = CappedSum::new(|it: &Building| it.data, |&policy| limits[policy]);
/// assert_eq!(maxrs::MaxCrs::new(1).solve_aggregate(&buildings, &loss)?.weight(), 120);
/// # Ok::<(), maxrs::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct CappedSum<F, C> {
    grouped_value: F,
    cap: C,
}

impl<F, C> CappedSum<F, C> {
    /// `grouped_value` gives a point's group and its value, and `cap` the most that a group counts.
    /// A float cap may be infinite.
    pub fn new<P, K: Hash + Eq, W: Weight>(grouped_value: F, cap: C) -> Self
    where
        F: Fn(&P) -> (K, W),
        C: Fn(&K) -> W,
    {
        Self { grouped_value, cap }
    }
}

/// A state that callers can hold and cannot name, so that it may change.
#[derive(Clone, Debug)]
pub struct GroupSums<K: Hash + Eq> {
    groups: Groups<K, RunningSum>,
    /// That of the capped sums.
    total: RunningSum,
}

impl<P, K, W, F, C> Aggregate<P> for CappedSum<F, C>
where
    K: Hash + Eq + Clone + Send + Sync + 'static,
    W: Weight,
    F: Fn(&P) -> (K, W) + Sync,
    C: Fn(&K) -> W + Sync,
{
    type State = GroupSums<K>;
    type Score = W::Amount;

    fn empty(&self) -> GroupSums<K> {
        GroupSums {
            groups: Groups::default(),
            total: RunningSum::default(),
        }
    }

    #[inline]
    fn add(&self, sums: &mut GroupSums<K>, point: &P) {
        let (group, value) = (self.grouped_value)(point);
        let cap = number_of((self.cap)(&group));
        let capped = |sum: &RunningSum| match sum.number::<W>() {
            sum if sum < cap => sum,
            _ => cap,
        };
        let sum = sums.groups.get_mut(group);
        let before = capped(sum);
        sum.add_number(number_of(value));
        sums.total.add_number(-before);
        sums.total.add_number(capped(sum));
    }

    fn score(&self, sums: &GroupSums<K>) -> W::Amount {
        amount_from(sums.total.number::<W>())
    }

    fn is_monotone(&self, points: &[P]) -> bool {
        points
            .iter()
            .all(|point| number_of((self.grouped_value)(point).1).rounded() >= 0.0)
    }

    fn bound(&self, sure: &GroupSums<K>, maybe: &[&P]) -> Option<W::Amount> {
        Some(self.score(&with_gains(self, (sure, maybe), |point| {
            (self.grouped_value)(point).1
        })))
    }

    /// A group's capped sum is concave, so no point adds more later than it would now.
    fn gains(&self, sure: &GroupSums<K>, _: f64) -> Option<(f64, impl Fn(&P) -> f64)> {
        let gain = |point: &P| {
            let (group, value) = (self.grouped_value)(point);
            let sum = sure.groups.get(&group).copied().unwrap_or_default();
            let cap = number_of((self.cap)(&group));
            let room = match [sum.number::<W>(), cap] {
                [Number::Integer(sum), Number::Integer(cap)] => {
                    Number::Integer(cap.saturating_sub(sum)).rounded()
                }
                [sum, cap] => cap.rounded() - sum.rounded(),
            };
            number_of(value).rounded().min(room).max(0.0)
        };
        Some((sure.total.at_least::<W>(), gain))
    }

    fn to_number(&self, sum: W::Amount) -> Option<f64> {
        Some(amount_as_number(sum).rounded())
    }

    fn invalid_value(&self, point: &P) -> Option<f64> {
        let (group, value) = (self.grouped_value)(point);
        let cap = number_of((self.cap)(&group)).rounded();
        unless_summable(number_of(value).rounded())
            .or(Some(cap).filter(|cap| cap.is_nan() || *cap < 0.0))
    }
}
