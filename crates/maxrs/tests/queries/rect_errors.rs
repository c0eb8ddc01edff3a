//! Bad input for upright rectangles.

use maxrs::{Error, MaxRs, Rect, exact_max_rs};

#[test]
fn no_points() {
    assert_eq!(exact_max_rs::<[f64; 2]>(&[], (1, 1)), Err(Error::NoPoints));
}

#[test]
fn a_bad_value_is_found_wherever_it_stands() {
    for (count, at) in [
        (1, 0),
        (20, 0),
        (20, 7),
        (20, 19),
        (40_000, 511),
        (40_000, 39_999),
    ] {
        for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, -1e151] {
            let solve = |point| {
                let mut points = vec![(1.0, 2.0, 3.0); count];
                points[at] = point;
                exact_max_rs(&points, (1, 1))
            };
            let same = |value: f64| value.to_bits() == bad.to_bits();
            assert!(matches!(
                solve((bad, 0.0, 1.0)),
                Err(Error::InvalidCoordinate { index, axis: 'x', value, .. })
                    if index == at && same(value)
            ));
            assert!(matches!(
                solve((0.0, bad, 1.0)),
                Err(Error::InvalidCoordinate { index, axis: 'y', .. }) if index == at
            ));
            assert_eq!(
                matches!(
                    solve((0.0, 0.0, bad)),
                    Err(Error::InvalidWeight { index, .. }) if index == at
                ),
                !bad.is_finite()
            );
        }
    }
}

#[test]
fn bad_sizes_and_boxes() {
    for bad in [0.0, -0.0, -1.0, f64::NAN, f64::INFINITY, 1e151] {
        assert!(matches!(
            exact_max_rs(&[[0, 0]], (1, bad)),
            Err(Error::InvalidSize { name: "height", .. })
        ));
    }
    for rect in [
        Rect::new([0, 1], [0, 0]),
        Rect::new([0, i64::MAX], [0, i64::MAX - 1]),
        Rect::new([0.0, f64::NAN], [0.0, 0.0]),
    ] {
        assert!(matches!(
            MaxRs::new((1, 1)).within(rect).solve(&[[0, 0]]),
            Err(Error::InvalidBox { axis: 'y', .. })
        ));
    }
}

#[test]
fn only_a_best_total_that_does_not_fit_is_an_error() {
    let points = [(0, 0, u64::MAX), (5, 0, u64::MAX - 1)];
    assert_eq!(exact_max_rs(&points, (4, 1)).unwrap().weight(), u64::MAX);
    assert!(matches!(
        exact_max_rs(&points, (5, 1)),
        Err(Error::TotalOverflow {
            weight_type: "u64",
            ..
        })
    ));
    assert!(matches!(
        exact_max_rs(&[(0, 0, f32::MAX); 2], (1, 1)),
        Err(Error::TotalOverflow { .. })
    ));
    assert!(matches!(
        exact_max_rs(&[(0, 0, f64::MAX); 2], (1, 1)),
        Err(Error::TotalOverflow { .. })
    ));
    assert!(matches!(
        exact_max_rs(&[(0, 0, i128::MAX); 2], (1, 1)),
        Err(Error::TotalOverflow { .. })
    ));
    let forced = MaxRs::new((1, 1)).within(Rect::new([0, 0], [0, 0]));
    assert!(matches!(
        forced.solve(&[(0, 0, i8::MIN); 2]),
        Err(Error::TotalOverflow { total: -256.0, .. })
    ));
}
