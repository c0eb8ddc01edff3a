//! The constants and the defaults, with their types and values.

use maxrs::{Algorithm, Boundary, Globe, Metric};

#[test]
fn constants_keep_their_values() {
    let _: (f64, f64, usize) =
        const { (maxrs::MAX_COORDINATE, maxrs::MIN_LENGTH, maxrs::MAX_POINTS) };
    assert_eq!(maxrs::MAX_COORDINATE, 1e150);
    assert_eq!(maxrs::MIN_LENGTH, 1e-150);
    assert_eq!(maxrs::MAX_POINTS, 1_000_000_000);
    assert_eq!(const { Globe::EARTH }, Globe::with_radius(6_371_008.8));
}

#[test]
fn defaults_keep_their_values() {
    assert_eq!(Algorithm::default(), Algorithm::Auto);
    assert_eq!(Globe::default(), Globe::EARTH);
    assert_eq!(Metric::default(), Metric::L2);
}

#[test]
fn variants_cast_to_the_same_numbers() {
    use Algorithm::{
        Auto, DistributionSweep, MaxFirst, MaxOverlap, OlTree, PlaneSweep, RTree, VolTree,
    };
    let algorithms = [
        Auto,
        PlaneSweep,
        DistributionSweep,
        MaxFirst,
        MaxOverlap,
        RTree,
        OlTree,
        VolTree,
    ];
    assert_eq!(
        algorithms.map(|algorithm| algorithm as u8),
        [0, 1, 2, 3, 4, 5, 6, 7]
    );
    assert_eq!([Boundary::Closed as u8, Boundary::Open as u8], [0, 1]);
}

#[test]
fn footprints_count_partly_by_default() {
    use maxrs::FootprintRule::{self, Centroid, Partly, Wholly};
    assert_eq!(FootprintRule::default(), Partly);
    assert_eq!([Partly as u8, Wholly as u8, Centroid as u8], [0, 1, 2]);
}
