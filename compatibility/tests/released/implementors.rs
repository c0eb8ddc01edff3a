//! Implementations with only the released methods get the right answers.
//!
//! A method that a trait gains needs a default that is correct for all of these.

use maxrs::aggregates::Count;
use maxrs::{Aggregate, ConvexShape, Ellipse, Error, MaxCrs, MaxRs, MaxShape, Rect, laws};

type Valued = (i32, i32, i64);

/// The best sum is 9, of the second and third. Either of their neighbours would lower it.
const POINTS: [Valued; 8] = [
    (0, 0, -6),
    (2, 0, 4),
    (4, 0, 5),
    (6, 0, -7),
    (50, 50, 8),
    (90, 0, 1),
    (91, 0, 1),
    (91, 1, 1),
];

/// Defines a sum of each point's value, with the required methods and the given ones.
macro_rules! sum {
    ($name:ident, $value:expr, { $($optional:item)* }) => {
        struct $name;

        impl Aggregate<Valued> for $name {
            type State = i64;
            type Score = i64;

            fn empty(&self) -> i64 {
                0
            }

            fn add(&self, sum: &mut i64, point: &Valued) {
                *sum += $value(point.2);
            }

            fn score(&self, sum: &i64) -> i64 {
                *sum
            }

            $($optional)*
        }
    };
}

sum!(Bare, i64::from, {});

sum!(Monotone, i64::abs, {
    fn is_monotone(&self, _: &[Valued]) -> bool {
        true
    }
});

sum!(Bounded, i64::from, {
    fn bound(&self, sure: &i64, maybe: &[&Valued]) -> Option<i64> {
        Some(sure + maybe.iter().map(|point| point.2.max(0)).sum::<i64>())
    }

    fn to_number(&self, sum: i64) -> Option<f64> {
        Some(sum as f64)
    }

    fn invalid_value(&self, point: &Valued) -> Option<f64> {
        (point.2 == i64::MIN).then_some(f64::NAN)
    }
});

/// Checks the two best places, which must be proven. The second is always the lone point.
macro_rules! finds {
    ($query:expr, $aggregate:expr, $score:expr, $covered:expr) => {
        let best = $query.solve_aggregate(&POINTS, &$aggregate).unwrap();
        assert_eq!((best.weight(), best.covered()), ($score, &$covered[..]));
        assert_eq!((best.upper_bound(), best.is_optimal()), ($score, true));
        let top = $query.solve_aggregate_top(&POINTS, &$aggregate, 2).unwrap();
        assert_eq!(
            Vec::from_iter(top.iter().map(|it| it.weight())),
            [$score, 8]
        );
    };
}

/// The same for every kind of window, each of which holds up to three points of the row.
macro_rules! all_windows_find {
    ($($expected:expr),+) => {
        finds!(MaxRs::new((5, 2)), $($expected),+);
        finds!(MaxRs::new((2, 5)).rotate(true), $($expected),+);
        finds!(MaxCrs::new(2.5), $($expected),+);
        finds!(MaxShape::new(Ellipse::new(5, 3).unwrap()).unwrap(), $($expected),+);
    };
}

#[test]
fn an_aggregate_with_only_the_required_methods() {
    assert!(!Bare.is_monotone(&POINTS));
    assert_eq!(Bare.bound(&0, &[&POINTS[1]]), None);
    assert_eq!(Bare.to_number(1), None);
    assert_eq!(Bare.invalid_value(&POINTS[0]), None);
    laws::check_aggregate(&Bare, &POINTS).unwrap();
    finds!(MaxRs::new((5, 2)), Bare, 9, [1, 2]);
}

#[test]
fn an_aggregate_that_is_monotone() {
    laws::check_aggregate(&Monotone, &POINTS).unwrap();
    all_windows_find!(Monotone, 16, [1, 2, 3]);
}

#[test]
fn an_aggregate_with_a_bound() {
    laws::check_aggregate(&Bounded, &POINTS).unwrap();
    all_windows_find!(Bounded, 9, [1, 2]);
    let invalid = MaxCrs::new(1).solve_aggregate(&[(0, 0, 1), (0, 0, i64::MIN)], &Bounded);
    assert!(matches!(
        invalid,
        Err(Error::InvalidWeight { index: 1, .. })
    ));
}

/// A disc of radius 1.5 that is off its origin, so it has no symmetry.
struct Offset;

impl ConvexShape for Offset {
    fn signed_distance(&self, [x, y]: [f64; 2]) -> (f64, [f64; 2]) {
        let (sin, cos) = y.atan2(x - 3.0).sin_cos();
        (y.hypot(x - 3.0) - 1.5, [cos, sin])
    }

    fn extent(&self) -> Rect {
        Rect::new([1.5, -1.5], [4.5, 1.5])
    }
}

#[test]
fn a_shape_with_only_the_required_methods() {
    assert_eq!(Offset.symmetry(), 1);
    laws::check_shape(&Offset).unwrap();
    // From here, only more than half a turn reaches the three points.
    let query = MaxShape::new(Offset)
        .unwrap()
        .within(Rect::new([91, 3], [92, 4]));
    let best = query.rotate(true).solve_aggregate(&POINTS, &Count).unwrap();
    assert_eq!(best.covered(), [5, 6, 7]);
}
