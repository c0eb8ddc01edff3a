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
pub fn sum_at_least(a: f64, b: f64) -> f64 {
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
    let mut sum = ExpansionSum::default();
    terms.into_iter().for_each(|term| sum.add(term));
    sum.rounded()
}

/// A running sum of floats that loses nothing.
#[derive(Clone, Debug, Default)]
pub struct ExpansionSum {
    /// Two floats hold most sums exactly, and only what they drop goes into the expansion.
    high: f64,
    low: f64,
    parts: Vec<f64>,
}

impl ExpansionSum {
    /// Adds a term.
    #[inline]
    pub fn add(&mut self, term: f64) {
        let mut error;
        (self.high, error) = two_sum(self.high, term);
        (self.low, error) = two_sum(self.low, error);
        if error != 0.0 {
            self.absorb(error);
        }
    }

    /// Floats of the sum's own sign that add up to it exactly.
    pub fn into_terms(mut self) -> Vec<f64> {
        let sign = self.rounded().signum();
        let mut terms = Vec::new();
        while self.rounded() != 0.0 {
            let mut term = self.rounded();
            self.absorb(-term);
            if self.rounded() * sign < 0.0 {
                let nearer_zero = sign * term.abs().next_down();
                self.absorb(term - nearer_zero);
                term = nearer_zero;
            }
            terms.push(term);
        }
        terms
    }

    /// The `f64` nearest to the sum.
    pub fn rounded(&mut self) -> f64 {
        for term in [
            std::mem::take(&mut self.low),
            std::mem::take(&mut self.high),
        ] {
            self.absorb(term);
        }
        round(&self.parts)
    }

    fn absorb(&mut self, term: f64) {
        self.parts.push(term);
        let len = absorb_last(&mut self.parts);
        self.parts.truncate(len);
    }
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
            let mut running = ExpansionSum::default();
            floats.into_iter().for_each(|term| running.add(term));
            let split = running.into_terms().into_iter().map(|term| term as i128);
            let sums = (split.clone().sum(), split.map(i128::abs).sum());
            assert_eq!(sums, (exact, exact.abs()), "{terms:?}");
        }
    }
}
