//! Aggregates that count.

use std::hash::Hash;

use super::groups::Groups;
use crate::Aggregate;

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

    fn gains(&self, &count: &usize, _: f64) -> Option<(f64, impl Fn(&P) -> f64)> {
        Some((count as f64, |_: &P| 1.0))
    }

    fn to_number(&self, count: usize) -> Option<f64> {
        Some(count as f64)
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
        Kinds {
            seen: Groups::default(),
            count: 0,
        }
    }

    fn add(&self, kinds: &mut Kinds<K>, point: &P) {
        kinds.count += usize::from(kinds.seen.insert(self.0(point)));
    }

    fn score(&self, kinds: &Kinds<K>) -> usize {
        kinds.count
    }

    fn is_monotone(&self, _: &[P]) -> bool {
        true
    }

    fn gains(&self, kinds: &Kinds<K>, _: f64) -> Option<(f64, impl Fn(&P) -> f64)> {
        let is_new = |point: &P| kinds.seen.get(&self.0(point)).is_none();
        Some((kinds.count as f64, move |point: &P| is_new(point).into()))
    }

    fn to_number(&self, count: usize) -> Option<f64> {
        Some(count as f64)
    }
}

/// A state that callers can hold and cannot name, so that it may change.
#[derive(Clone, Debug)]
pub struct Kinds<K: Hash + Eq> {
    seen: Groups<K, ()>,
    count: usize,
}
