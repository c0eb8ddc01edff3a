//! Integers of any size, with the few operations that exact predicates need.
//!
//! A general crate for them would add a tenth to the library's build time. Predicates multiply
//! numbers of a few words, for which the schoolbook methods are the fastest anyway.

use std::cmp::Ordering;

/// A sign and a magnitude.
#[derive(Clone, Debug)]
pub(crate) struct BigInt {
    is_negative: bool,
    /// The least significant word comes first, and the last is not zero.
    words: Vec<u64>,
}

impl BigInt {
    fn new(is_negative: bool, mut words: Vec<u64>) -> Self {
        while words.last() == Some(&0) {
            words.pop();
        }
        Self { is_negative, words }
    }

    pub(crate) fn sign(&self) -> Ordering {
        match (self.words.is_empty(), self.is_negative) {
            (true, _) => Ordering::Equal,
            (false, true) => Ordering::Less,
            (false, false) => Ordering::Greater,
        }
    }

    pub(crate) fn negated(mut self) -> Self {
        self.is_negative = !self.is_negative;
        self
    }

    /// The number times `2^shift`.
    pub(crate) fn shifted(mut self, shift: u32) -> Self {
        let bits = shift % 64;
        if bits > 0 {
            let mut carry = 0;
            for word in &mut self.words {
                (*word, carry) = (*word << bits | carry, *word >> (64 - bits));
            }
            self.words.push(carry);
        }
        let zeros = shift as usize / 64;
        self.words.resize(self.words.len() + zeros, 0);
        self.words.rotate_right(zeros);
        Self::new(self.is_negative, self.words)
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        let order = (self.words.len().cmp(&other.words.len()))
            .then_with(|| self.words.iter().rev().cmp(other.words.iter().rev()));
        let (mut larger, smaller) = if order.is_lt() {
            (other, self)
        } else {
            (self, other)
        };
        let direction = if larger.is_negative == smaller.is_negative {
            1
        } else {
            -1
        };
        let mut carry = 0;
        for (at, word) in larger.words.iter_mut().enumerate() {
            let term = smaller.words.get(at).copied().unwrap_or(0);
            let sum = i128::from(*word) + direction * i128::from(term) + carry;
            (*word, carry) = (sum as u64, sum >> 64);
        }
        debug_assert!(
            carry >= 0,
            "the larger magnitude was taken from the smaller"
        );
        if carry > 0 {
            larger.words.push(1);
        }
        Self::new(larger.is_negative, larger.words)
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let mut words = vec![0; self.words.len() + other.words.len()];
        for (row, &factor) in self.words.iter().enumerate() {
            // (2^64 - 1)² + 2 (2^64 - 1) = 2^128 - 1, so the sum cannot overflow.
            let mut carry = 0;
            for (word, &other) in words[row..].iter_mut().zip(&other.words) {
                let sum = u128::from(factor) * u128::from(other) + u128::from(*word) + carry;
                (*word, carry) = (sum as u64, sum >> 64);
            }
            words[row + other.words.len()] = carry as u64;
        }
        Self::new(self.is_negative != other.is_negative, words)
    }

    /// A float and an exponent of two, whose product is the number but for rounding. Only the two
    /// leading words count, and the rest are below 2^-64 of them.
    pub(crate) fn leading(&self) -> (f64, i32) {
        let (rest, leading) = self.words.split_at(self.words.len().saturating_sub(2));
        let joined = |high: u128, &word: &u64| high << 64 | u128::from(word);
        let magnitude = leading.iter().rev().fold(0, joined) as f64;
        let sign = if self.sign().is_lt() { -1.0 } else { 1.0 };
        (sign * magnitude, 64 * rest.len() as i32)
    }
}

impl From<i128> for BigInt {
    fn from(value: i128) -> Self {
        let magnitude = value.unsigned_abs();
        // Room for the shift that usually follows.
        let mut words = Vec::with_capacity(6);
        words.extend([magnitude as u64, (magnitude >> 64) as u64]);
        Self::new(value < 0, words)
    }
}

#[cfg(test)]
mod tests {
    use num_traits::ToPrimitive;
    use rand::{RngExt, SeedableRng};

    use super::BigInt;

    impl BigInt {
        pub(crate) fn as_reference(&self) -> num_bigint::BigInt {
            let joined = |high: num_bigint::BigInt, &word: &u64| (high << 64) + word;
            self.words.iter().rev().fold(0.into(), joined) * self.sign() as i8
        }
    }

    #[test]
    fn every_operation_matches_num_bigint() {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(5);
        for _ in 0..20_000 {
            // Words of all zeros or all ones make carries and borrows run far.
            let [a, b] = [0; 2].map(|_| {
                let words = (0..rng.random_range(0..6))
                    .map(|_| [0, 1, u64::MAX, rng.random()][rng.random_range(0..4)])
                    .collect();
                BigInt::new(rng.random(), words)
            });
            let [big_a, big_b] = [&a, &b].map(BigInt::as_reference);
            let shift = rng.random_range(0..200);
            for (found, expected) in [
                (a.times(&b), &big_a * &big_b),
                (a.clone().plus(b.clone()), &big_a + &big_b),
                (a.clone().plus(b.negated()), &big_a - &big_b),
                (a.shifted(shift), &big_a << shift),
            ] {
                assert_eq!(found.as_reference(), expected);
                assert_ne!(found.words.last(), Some(&0));
                let (digits, exponent) = found.leading();
                let rounded = expected.to_f64().unwrap();
                let error = digits * f64::from(exponent).exp2() - rounded;
                assert!(error.abs() <= rounded.abs() * f64::EPSILON);
            }
        }
        assert_eq!(BigInt::from(i128::MIN).as_reference(), i128::MIN.into());
    }
}
