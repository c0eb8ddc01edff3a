//! From a float sum to a bound on the true one.

/// Makes up for one rounding in a sum of terms that are not negative, as a share of the sum.
///
/// A term that is rounded `n` times, and once more by the product below, keeps at least
/// `(1 - ε/2)^(n + 1)` of itself, and `(1 - ε/2)^(n + 1) (1 + (n + 1) ε) ≥ 1` while
/// `(n + 1) ε ≤ 1`.
const PER_ROUNDING: f64 = f64::EPSILON;

/// At least the true sum of magnitudes whose float sum is `sum`, if none was rounded more than
/// `roundings` times. In any order of adding that is at most their number, conversion included.
pub fn above_true_sum(sum: f64, roundings: u64) -> f64 {
    sum * (1.0 + (roundings + 1) as f64 * PER_ROUNDING)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bound_on_all_weight_includes_what_a_long_sum_drops() {
        // Each light weight is half of the last bit of the sum, and so leaves it unchanged.
        let light = f64::EPSILON / 2.0;
        let count = 20_000;
        let sum = (0..count).fold(1.0, |sum, _| sum + light);
        assert_eq!(sum, 1.0);
        assert!(above_true_sum(sum, count + 1) >= 1.0 + count as f64 * light);
    }
}
