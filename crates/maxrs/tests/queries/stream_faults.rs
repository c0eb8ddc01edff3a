//! What goes wrong with streams and real files.

use maxrs::{Algorithm, Error, MaxCrs, MaxRs, Storage};

fn row(count: i32) -> impl Iterator<Item = (f64, f64, f64)> {
    (0..count).map(|x| (x.into(), 0.0, 1.0))
}

#[test]
fn bad_points_are_named_by_their_place_in_the_stream() {
    let query = MaxRs::new((1, 1));
    let storage = Storage::new(64 << 10);
    let error = query
        .solve_stream(row(5000).chain([(0.0, f64::NAN, 1.0)]), &storage)
        .unwrap_err();
    assert!(
        matches!(
            error,
            Error::InvalidCoordinate {
                index: 5000,
                axis: 'y',
                ..
            }
        ),
        "{error}"
    );
    let error = MaxCrs::new(1)
        .approximate(true)
        .solve_stream(row(700).chain([(0.0, 0.0, -1.0)]), &storage)
        .unwrap_err();
    assert!(
        matches!(error, Error::NegativeWeight { index: 700, .. }),
        "{error}"
    );
    assert_eq!(
        query.solve_stream(row(0), &storage).unwrap_err(),
        Error::NoPoints
    );
    let heavy = row(3000).map(|(x, y, _)| (x, y, 1e305));
    assert!(matches!(
        query.solve_stream(heavy, &storage),
        Err(Error::TotalOverflow { .. })
    ));
}

#[test]
fn the_streams_own_error_is_kept() {
    let points = row(900)
        .map(Ok)
        .chain(["x".parse::<i32>().map(|_| (0.0, 0.0, 1.0))]);
    let error = MaxRs::new((1, 1))
        .try_solve_stream(points, &Storage::new(64 << 10))
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "point 900 cannot be read: invalid digit found in string"
    );
    assert!(matches!(
        error,
        Error::Stream { cause, .. } if cause.get_ref().is::<std::num::ParseIntError>()
    ));
}

#[test]
fn bad_storage_and_algorithms_are_refused() {
    let message = |query: MaxRs, storage: Storage| {
        query
            .solve_stream(row(9), &storage)
            .unwrap_err()
            .to_string()
    };
    let query = MaxRs::new((1, 1));
    let file = tempfile::NamedTempFile::new().unwrap();
    assert!(message(query.clone(), Storage::new(100)).contains("memory budget is 100"));
    assert!(
        message(query.clone(), Storage::new(1 << 20).block_size(0)).contains("block size is 0")
    );
    let not_a_folder = message(query.clone(), Storage::new(1 << 20).folder(file.path()));
    assert!(not_a_folder.starts_with(&format!(
        "cannot create a temporary file in {}: ",
        file.path().display()
    )));
    assert!(
        message(
            query.clone().algorithm(Algorithm::PlaneSweep),
            Storage::new(1 << 20)
        )
        .contains("not offered")
    );
    assert!(
        query
            .clone()
            .algorithm(Algorithm::DistributionSweep)
            .solve(&[[0, 0]])
            .is_err()
    );
    assert_eq!(
        query
            .solve_stream(row(9), &Storage::new(usize::MAX))
            .unwrap()
            .weight(),
        2.0
    );
}

#[test]
fn no_file_outlives_an_answer_an_error_or_a_panic() {
    let folder = tempfile::tempdir().unwrap();
    let query = MaxRs::new((1, 1));
    let storage = Storage::new(64 << 10).folder(folder.path());
    drop(query.solve_stream(row(5000), &storage).unwrap());
    assert!(
        query
            .solve_stream(row(5000).chain([(f64::NAN, 0.0, 1.0)]), &storage)
            .is_err()
    );
    let exploding = row(5000).inspect(|point| assert!(point.0 < 4000.0));
    assert!(
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(
            || query.solve_stream(exploding, &storage)
        ))
        .is_err()
    );
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}
