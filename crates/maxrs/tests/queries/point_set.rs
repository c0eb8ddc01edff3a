//! Columns give the same answers as a slice of the same points.

use maxrs::{Error, MaxBrnn, MaxCrs, MaxRs, PointSet};
use rand::SeedableRng;
use rand_pcg::Pcg64;

use crate::support::clustered_points;

#[test]
fn weighted_columns_match_a_slice_in_every_query() {
    let points = clustered_points(&mut Pcg64::seed_from_u64(2), 5000);
    let (xs, ys, weights): (Vec<_>, Vec<_>, Vec<_>) = points.iter().copied().collect();
    let columns = PointSet::from_weighted_columns([&xs, &ys], &weights).unwrap();
    assert_eq!((columns.len(), columns.is_empty()), (5000, false));

    let rectangle = MaxRs::new((30.0, 20.0));
    assert_eq!(rectangle.solve_on(&columns), rectangle.solve(&points));
    assert_eq!(
        rectangle.solve_top_on(&columns, 3),
        rectangle.solve_top(&points, 3)
    );
    assert_eq!(
        rectangle.score_on(&columns, [xs[0], ys[0]]),
        rectangle.score(&points, [xs[0], ys[0]])
    );

    let circle = MaxCrs::new(15.0);
    assert_eq!(circle.solve_on(&columns), circle.solve(&points));
    assert_eq!(
        circle.solve_top_on(&columns, 3),
        circle.solve_top(&points, 3)
    );

    let sites = clustered_points(&mut Pcg64::seed_from_u64(3), 200);
    let site = MaxBrnn::new();
    assert_eq!(
        site.solve_on(&columns, &PointSet::new(&sites)),
        site.solve(&points, &sites)
    );
}

#[test]
fn columns_without_weights_count_points_in_three_dimensions() {
    let columns =
        PointSet::from_columns([&[0_u16, 0, 0, 9][..], &[0, 0, 0, 9], &[0, 50, 52, 9]]).unwrap();
    let best = MaxCrs::new(1).solve_on(&columns).unwrap();
    assert_eq!((best.weight(), best.center()), (2, [0.0, 0.0, 51.0]));
}

#[test]
fn columns_of_unequal_lengths_are_refused() {
    let (short, long) = (&[1, 2][..], &[1, 2, 3][..]);
    for refusal in [
        PointSet::from_columns([short, long]).unwrap_err(),
        PointSet::from_weighted_columns([long, long], short).unwrap_err(),
    ] {
        assert!(matches!(refusal, Error::InvalidOption { value: 3.0, .. }));
    }
}
