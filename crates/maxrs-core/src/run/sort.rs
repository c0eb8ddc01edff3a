//! Sorts that are compiled once.
//!
//! The standard library compiles about 10 kB of code for each closure that a slice is sorted by.
//! That is right for the few sorts that take real time. All the others come here.

use std::cmp::Ordering;

/// Up to this length, insertion needs no more comparisons than a merge, and no allocation.
const SHORT: usize = 8;

/// Sorts the numbers of points or regions.
pub fn numbers(numbers: &mut [u32]) {
    numbers.sort_unstable();
}

/// Sorts indices into the input.
pub fn indices(indices: &mut [usize]) {
    indices.sort_unstable();
}

/// A stable sort in O(n log n), which calls `compare` through a trait object.
pub fn by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    sort_erased(&mut Slice { items, compare });
}

/// Moves the half of the items with the lesser keys to the front, and returns how many they are.
pub fn halve<T>(items: &mut [T], key: impl Fn(&T) -> f64) -> usize {
    let median = median(items.iter().map(&key).collect());
    let [mut below, mut at, mut above] = [0, 0, items.len()];
    while at < above {
        let key = key(&items[at]);
        if key > median {
            above -= 1;
            items.swap(at, above);
        } else {
            if key < median {
                items.swap(at, below);
                below += 1;
            }
            at += 1;
        }
    }
    items.len() / 2
}

/// The value that would stand in the middle if they were sorted. There must be one.
pub fn median(mut values: Vec<f64>) -> f64 {
    let middle = values.len() / 2;
    *values.select_nth_unstable_by(middle, f64::total_cmp).1
}

/// What a sort needs of its items.
trait Sortable {
    fn count(&self) -> usize;
    fn compare(&self, a: usize, b: usize) -> Ordering;
    fn swap(&mut self, a: usize, b: usize);
}

struct Slice<'a, T, F> {
    items: &'a mut [T],
    compare: F,
}

impl<T, F: Fn(&T, &T) -> Ordering> Sortable for Slice<'_, T, F> {
    fn count(&self) -> usize {
        self.items.len()
    }

    fn compare(&self, a: usize, b: usize) -> Ordering {
        (self.compare)(&self.items[a], &self.items[b])
    }

    fn swap(&mut self, a: usize, b: usize) {
        self.items.swap(a, b);
    }
}

fn sort_erased(items: &mut dyn Sortable) {
    let count = items.count();
    if count <= SHORT {
        for mut at in 1..count {
            while at > 0 && items.compare(at - 1, at).is_gt() {
                items.swap(at - 1, at);
                at -= 1;
            }
        }
        return;
    }
    let mut sources = Vec::from_iter(0..count);
    sources.sort_by(|&a, &b| items.compare(a, b));
    // Each place takes its item from its source, along the cycles of the permutation.
    for start in 0..count {
        let mut at = start;
        loop {
            let source = std::mem::replace(&mut sources[at], at);
            if source == start || source == at {
                break;
            }
            items.swap(at, source);
            at = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    #[test]
    fn sorting_and_halving_match_the_standard_stable_sort() {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(7);
        for count in (0..60).cycle().take(600) {
            let mut items: Vec<_> = (0..count).map(|at| (rng.random_range(0..9), at)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            super::by(&mut items, |a, b| a.0.cmp(&b.0));
            assert_eq!(items, expected);
            if count > 0 {
                items.sort_by_key(|item| item.1);
                let half = super::halve(&mut items, |item| item.0.into());
                items[..half].sort_by_key(|item| item.0);
                items[half..].sort_by_key(|item| item.0);
                assert!(items.is_sorted_by_key(|item| item.0));
            }
        }
    }
}
