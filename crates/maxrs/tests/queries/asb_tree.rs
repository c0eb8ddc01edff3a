//! The public aSB-tree against a plain row of exact values.

use std::ops::{Bound, Range};
use std::time::Duration;

use maxrs::{AsbTree, Error, Weight};
use num_bigint::BigInt;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{Fixed, seeded};

/// A range to change, the weight, whether to subtract it, and a range to ask about.
type Step<W> = (Range<usize>, W, bool, Range<usize>);

fn scripts<W: Weight + std::fmt::Debug + 'static>(
    weights: Vec<W>,
) -> impl Strategy<Value = (usize, Vec<Step<W>>)> {
    // Few weights to a script, so that some stay in 128 bits and many sums cancel.
    (0..40_usize, prop::collection::vec(select(weights), 1..5)).prop_flat_map(|(len, weights)| {
        let range = || (0..=len, 0..=len).prop_map(|(a, b)| a.min(b)..a.max(b));
        (
            Just(len),
            prop::collection::vec((range(), select(weights), any::<bool>(), range()), 0..25),
        )
    })
}

/// `rounded` gives the weight that an exact value is read as, if it fits.
fn follows_a_plain_row<W: Weight + Fixed + PartialEq + std::fmt::Debug>(
    (len, steps): (usize, Vec<Step<W>>),
    rounded: impl Fn(&BigInt) -> Option<W>,
) {
    let mut tree = AsbTree::<W>::new(len).unwrap();
    let mut row = vec![BigInt::ZERO; len];
    for (range, weight, subtracts, query) in steps {
        let change = if subtracts {
            -weight.fixed()
        } else {
            weight.fixed()
        };
        let fits = row[range.clone()]
            .iter()
            .all(|value| rounded(&(value + &change)).is_some());
        let outcome = if subtracts {
            tree.subtract(range.clone(), weight)
        } else {
            tree.add(range.clone(), weight)
        };
        if fits {
            assert_eq!(outcome, Ok(()));
            row[range].iter_mut().for_each(|value| *value += &change);
        } else {
            assert!(
                matches!(outcome, Err(Error::TotalOverflow { .. })),
                "{outcome:?}"
            );
        }
        let first_max = |range: Range<usize>| {
            let place = range.rev().max_by_key(|&place| &row[place])?;
            Some((rounded(&row[place]).unwrap(), place))
        };
        assert_eq!(tree.max(), first_max(0..len));
        assert_eq!(tree.max_in(query.clone()), Ok(first_max(query)));
        for (place, value) in row.iter().enumerate() {
            assert_eq!(tree.get(place).ok(), rounded(value));
        }
    }
}

fn whole<W: TryFrom<BigInt>>(value: &BigInt) -> Option<W> {
    W::try_from(value >> 1080).ok()
}

/// Rounds to 53 bits, or to the last bit of a subnormal, with ties to even.
fn nearest_float(value: &BigInt) -> Option<f64> {
    let dropped = value.bits().saturating_sub(53).max(6);
    let floor = value >> dropped;
    let twice_rest = (value - (&floor << dropped)) << 1;
    let digits = i64::try_from(floor).unwrap();
    let unit = BigInt::from(1) << dropped;
    let rounds_up = unit < twice_rest || unit == twice_rest && digits % 2 != 0;
    let exponent = dropped as i32 - 1080;
    let float = (digits + i64::from(rounds_up)) as f64
        * 2_f64.powi(exponent / 2)
        * 2_f64.powi(exponent - exponent / 2);
    float.is_finite().then_some(float)
}

fn floats() -> Vec<f64> {
    let half_ulp = f64::EPSILON / 2.0;
    vec![
        0.0,
        1.0,
        -1.0,
        0.1,
        -3.5,
        half_ulp,
        1e20,
        1e-20,
        1e37,
        1e-60,
        5e-324,
        1e-310,
        1e292,
        1e300,
        f64::MAX,
    ]
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn small_integers_follow_a_plain_row(script in scripts(vec![0_u8, 1, 2, 100, 255])) {
        follows_a_plain_row(script, whole);
    }

    #[test]
    fn wide_integers_follow_a_plain_row(
        script in scripts(vec![1, -1, 3, 1 << 64, 1 << 122, -1 << 126, i128::MAX, i128::MIN]),
    ) {
        follows_a_plain_row(script, whole);
    }

    #[test]
    fn floats_follow_a_plain_row(script in scripts(floats())) {
        follows_a_plain_row(script, nearest_float);
    }
}

#[test]
fn floats_do_not_drift() {
    for huge in [1e20, 1e300] {
        let mut tree = AsbTree::new(3).unwrap();
        tree.add(.., huge).unwrap();
        tree.add(1..=1, 1.0).unwrap();
        assert_eq!(tree.max(), Some((huge, 1)));
        tree.add(.., -huge).unwrap();
        assert_eq!(tree.max(), Some((1.0, 1)));
    }
}

#[test]
fn covers_that_cancel_do_not_overflow() {
    // The values stay small while the entries above them grow in opposite directions.
    let mut tree = AsbTree::<i128>::new(64).unwrap();
    for _ in 0..40 {
        tree.add(.., 1 << 123).unwrap();
        (0..64).for_each(|place| tree.subtract(place..=place, 1 << 123).unwrap());
    }
    assert_eq!(tree.max(), Some((0, 0)));
}

#[test]
fn other_weight_types_keep_their_range() {
    let mut times = AsbTree::new(2).unwrap();
    times.add(1.., Duration::MAX).unwrap();
    assert!(times.add(.., Duration::from_nanos(1)).is_err());
    assert!(times.subtract(.., Duration::from_nanos(1)).is_err());
    assert_eq!(times.max(), Some((Duration::MAX, 1)));

    let mut singles = AsbTree::new(2).unwrap();
    singles.add(..1, f32::MIN).unwrap();
    assert!(matches!(
        singles.add(.., f32::MIN),
        Err(Error::TotalOverflow { .. })
    ));
    assert_eq!(singles.max(), Some((0.0, 1)));
}

#[test]
fn an_empty_tree_is_answered() {
    let mut tree = AsbTree::<i32>::new(0).unwrap();
    assert!(tree.is_empty() && tree.add(.., 1).is_ok());
    assert_eq!(
        (tree.len(), tree.max(), tree.max_in(0..0)),
        (0, None, Ok(None))
    );
    assert!(tree.get(0).is_err() && tree.add(0..1, 1).is_err());
}

#[test]
fn bad_calls_change_nothing() {
    let mut tree = AsbTree::new(5).unwrap();
    tree.add(2..4, 1.5).unwrap();
    let bad_ranges = [
        (Bound::Included(0), Bound::Excluded(6)),
        (Bound::Included(6), Bound::Unbounded),
        (Bound::Included(3), Bound::Excluded(2)),
        (Bound::Unbounded, Bound::Included(usize::MAX)),
        (Bound::Excluded(usize::MAX), Bound::Unbounded),
    ];
    for range in bad_ranges {
        assert!(matches!(
            tree.add(range, 1.0),
            Err(Error::InvalidOption { .. })
        ));
        assert!(matches!(
            tree.max_in(range),
            Err(Error::InvalidOption { .. })
        ));
    }
    for weight in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        assert!(matches!(
            tree.add(1..3, weight),
            Err(Error::InvalidWeight { index: 1, .. })
        ));
    }
    assert!(tree.get(5).is_err() && tree.get(usize::MAX).is_err());
    let values: Vec<_> = (0..5).map(|place| tree.get(place).unwrap()).collect();
    assert_eq!(values, [0.0, 0.0, 1.5, 1.5, 0.0]);
    assert!(AsbTree::<f64>::new(usize::MAX).is_err());
}
