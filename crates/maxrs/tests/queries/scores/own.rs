//! Aggregates as a caller would write them.

use std::collections::{BTreeMap, BTreeSet};

use maxrs::Aggregate;

use super::scene::Item;

/// The sum of each kind's greatest value, as a whole number from 0 up. It is monotone.
pub(super) struct Champions;

impl Aggregate<Item> for Champions {
    type State = (BTreeMap<usize, u64>, u64);
    type Score = u64;

    fn empty(&self) -> Self::State {
        Default::default()
    }

    fn add(&self, (greatest, total): &mut Self::State, item: &Item) {
        let old = greatest.entry(item.kind).or_default();
        let rise = u64::from(item.value as u32).saturating_sub(*old);
        (*old, *total) = (*old + rise, *total + rise);
    }

    fn score(&self, state: &Self::State) -> u64 {
        state.1
    }

    fn is_monotone(&self, _: &[Item]) -> bool {
        true
    }

    fn gains(&self, sure: &Self::State, _: f64) -> Option<(f64, impl Fn(&Item) -> f64)> {
        let old = |item: &Item| sure.0.get(&item.kind).copied().unwrap_or(0);
        let rise = move |item: &Item| u64::from(item.value as u32).saturating_sub(old(item)) as f64;
        Some((sure.1 as f64, rise))
    }

    fn to_number(&self, total: u64) -> Option<f64> {
        Some(total as f64)
    }
}

/// 3 for each kind, less 1 for each item.
pub(super) struct Variety;

impl Aggregate<Item> for Variety {
    type State = (BTreeSet<usize>, i32);
    type Score = i32;

    fn empty(&self) -> Self::State {
        Default::default()
    }

    fn add(&self, (kinds, total): &mut Self::State, item: &Item) {
        *total += if kinds.insert(item.kind) { 2 } else { -1 };
    }

    fn score(&self, state: &Self::State) -> i32 {
        state.1
    }

    fn bound(&self, (kinds, total): &Self::State, maybe: &[&Item]) -> Option<i32> {
        let all = BTreeSet::from_iter(maybe.iter().map(|item| item.kind));
        Some(total + 2 * all.difference(kinds).count() as i32)
    }

    fn gains(&self, sure: &Self::State, _: f64) -> Option<(f64, impl Fn(&Item) -> f64)> {
        let gain = |item: &Item| [2.0, -1.0][usize::from(sure.0.contains(&item.kind))];
        Some((sure.1.into(), gain))
    }

    fn to_number(&self, total: i32) -> Option<f64> {
        Some(total.into())
    }
}

/// What is done to an aggregate's gains.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Change {
    Withheld,
    /// These break law 7.
    Halved,
    LowStart,
    FlatNumber,
    /// The start takes in 100 that the points then lack, which breaks only law 8.
    Prepaid,
}

pub(super) struct Changed<'a, A>(pub(super) &'a A, pub(super) Change);

impl<A: Aggregate<Item>> Aggregate<Item> for Changed<'_, A> {
    type State = A::State;
    type Score = A::Score;

    fn empty(&self) -> A::State {
        self.0.empty()
    }

    fn add(&self, state: &mut A::State, item: &Item) {
        self.0.add(state, item);
    }

    fn score(&self, state: &A::State) -> A::Score {
        self.0.score(state)
    }

    fn is_monotone(&self, items: &[Item]) -> bool {
        self.0.is_monotone(items)
    }

    fn bound(&self, sure: &A::State, maybe: &[&Item]) -> Option<A::Score> {
        self.0.bound(sure, maybe)
    }

    fn gains(&self, sure: &A::State, to_beat: f64) -> Option<(f64, impl Fn(&Item) -> f64)> {
        let (shift, factor) = match self.1 {
            Change::Withheld => return None,
            Change::Halved => (0.0, 0.5),
            Change::LowStart => (-0.5, 1.0),
            Change::FlatNumber => (0.0, 1.0),
            Change::Prepaid => (100.0, 0.0),
        };
        let (start, gain) = self.0.gains(sure, to_beat)?;
        Some((start + shift, move |item: &Item| gain(item) * factor))
    }

    fn to_number(&self, score: A::Score) -> Option<f64> {
        let number = self.0.to_number(score)?;
        Some(number * f64::from(self.1 != Change::FlatNumber))
    }
}
