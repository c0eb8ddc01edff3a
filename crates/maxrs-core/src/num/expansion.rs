//! Exact sums of floats, kept as expansions (Shewchuk, 1997): lists of floats of rising
//! magnitude whose bits do not overlap.

use std::cmp::Ordering;

/// The rounded sum and its rounding error.
#[inline]
pub fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let b_share = sum - a;
    (sum, (a - (sum - b_share)) + (b - b_share))
}

/// A float that is not below `a + b`, and is the sum itself if that is a float.
#[inline]
pub(crate) fn sum_at_least(a: f64, b: f64) -> f64 {
    let (sum, error) = two_sum(a, b);
    if error > 0.0 { sum.next_up() } else { sum }
}

/// The exact sign of a sum. It is that of the largest part, which exceeds all others together.
pub fn sign<const N: usize>(terms: [f64; N]) -> Ordering {
    let (parts, len) = expand(terms);
    parts[..len]
        .last()
        .map_or(Ordering::Equal, |largest| largest.total_cmp(&0.0))
}

/// The `f64` nearest to the exact sum of a few terms.
pub fn nearest<const N: usize>(terms: [f64; N]) -> f64 {
    let (parts, len) = expand(terms);
    round(&parts[..len])
}

/// The `f64` nearest to the exact sum of any number of terms whose magnitudes have a finite sum.
pub fn sum(terms: impl IntoIterator<Item = f64>) -> f64 {
    let mut parts = Vec::new();
    let mut add = |term: f64| {
        parts.push(term);
        let len = absorb_last(&mut parts);
        parts.truncate(len);
    };
    // Two floats hold most sums exactly, and only what they drop goes into the expansion.
    let [mut high, mut low] = [0.0; 2];
    terms.into_iter().for_each(|term| {
        let mut error;
        (high, error) = two_sum(high, term);
        (low, error) = two_sum(low, error);
        if error != 0.0 {
            add(error);
        }
    });
    add(low);
    add(high);
    round(&parts)
}

fn expand<const N: usize>(terms: [f64; N]) -> ([f64; N], usize) {
    let mut parts = [0.0; N];
    let mut len = 0;
    for term in terms.into_iter().filter(|&term| term != 0.0) {
        parts[len] = term;
        len = absorb_last(&mut parts[..=len]);
    }
    (parts, len)
}

/// Adds the last float to the expansion before it. Returns the new length, zeros left out.
#[inline]
fn absorb_last(parts: &mut [f64]) -> usize {
    let last = parts.len() - 1;
    let mut carried = parts[last];
    let mut len = 0;
    for at in 0..last {
        let error;
        (carried, error) = two_sum(carried, parts[at]);
        parts[len] = error;
        len += usize::from(error != 0.0);
    }
    parts[len] = carried;
    len + usize::from(carried != 0.0)
}

fn round(parts: &[f64]) -> f64 {
    debug_assert!(
        !parts.windows(2).any(|pair| pair[0].abs() >= pair[1].abs()),
        "the parts of an expansion rise in magnitude"
    );
    let mut falling = parts.iter().rev();
    let mut value = 0.0;
    while let Some(&part) = falling.next() {
        let error;
        (value, error) = two_sum(value, part);
        if error != 0.0 {
            // An error of exactly half a unit was rounded to even; smaller parts break that tie.
            let across = value + 2.0 * error;
            let pushed = falling
                .next()
                .is_some_and(|&rest| (rest > 0.0) == (error > 0.0));
            return if pushed && across - value == 2.0 * error {
                across
            } else {
                value
            };
        }
    }
    value
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn sums_match_integer_arithmetic() {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(1);
        for _ in 0..50_000 {
            let terms: [i128; 6] = std::array::from_fn(|_| {
                rng.random_range(-3..=3) << [0, 1, 52, 53, 54, 106, 107][rng.random_range(0..7)]
            });
            let exact = terms.iter().sum::<i128>();
            let floats = terms.map(|term| term as f64);
            assert_eq!(sign(floats), exact.cmp(&0), "{terms:?}");
            assert_eq!(nearest(floats), exact as f64, "{terms:?}");
            assert_eq!(sum(floats), exact as f64, "{terms:?}");
        }
    }
}
