//! The bounds on the distance to points and footprints, in every gauge.

use std::f64::consts::TAU;

use maxrs_core::{Boundary, Bounds, Globe, Norm, Segment, Spheroid};
use maxrs_quadrant::laws::check_first_region;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::distance::NearObjects;
use crate::frame::Gauge;
use crate::regions::{DistanceRegion, DistanceRegions};

/// Nothing, a bent line or a star. A line may lie far from the position that stands for it.
fn edges(rng: &mut Pcg64, position: [f64; 2], size: f64) -> Vec<Segment> {
    let bounds_area = rng.random_bool(0.5);
    let count = [0, 3, 7][rng.random_range(0..3)];
    let corner = |at: u32| {
        let (north, east) = (f64::from(at) * TAU / f64::from(count)).sin_cos();
        let length = size * rng.random_range(0.2..1.0);
        [position[0] + east * length, position[1] + north * length]
    };
    let corners = Vec::from_iter((0..count).map(corner));
    let pairs = corners.iter().zip(corners.iter().cycle().skip(1));
    let kept = if bounds_area {
        corners.len()
    } else {
        corners.len() / 2
    };
    pairs
        .take(kept)
        .map(|(&from, &to)| Segment {
            from,
            to,
            bounds_area,
        })
        .collect()
}

/// Checks objects whose radius is about `size` in their coordinates, and `unit` times that long.
fn check(gauge: Gauge, latitudes: [f64; 2], size: f64, unit: f64) {
    let rng = &mut Pcg64::seed_from_u64(1);
    let mut tried = 0;
    for _ in 0..400 {
        let position = [0.0, rng.random_range(latitudes[0]..latitudes[1])];
        let mut objects = NearObjects::none(gauge, rng.random_bool(0.3));
        let spread = size * [0.03, 0.5, 5.0][rng.random_range(0..3)];
        let mut edges = edges(rng, position, spread);
        // Footprints are refused in L1.
        edges.retain(|_| !matches!(gauge, Gauge::Flat(Norm::L1, _)));
        objects.add(position, &edges);
        let region = DistanceRegion {
            object: 0,
            radius: size * unit,
            is_beyond: rng.random_bool(0.5),
        };
        let set = DistanceRegions::new(objects, vec![region], Boundary::Closed);
        let frame = Bounds {
            min: position,
            max: position,
        }
        .grown([1.5 * size + spread; 2]);
        tried += check_first_region(rng, &set, &frame);
    }
    assert!(tried > 1000, "{tried}");
}

#[test]
fn bounds_hold_in_the_plane() {
    for (norm, scales) in [
        (Norm::L2, [1.0; 2]),
        (Norm::L1, [1.0; 2]),
        (Norm::L_INF, [2.0, 1.0]),
    ] {
        check(Gauge::Flat(norm, scales), [-1.0, 1.0], 1.0, 1.0);
    }
}

#[test]
fn bounds_hold_on_the_globe() {
    for globe in [Globe::EARTH, Globe::WGS84] {
        for size in [0.01, 1.0] {
            check(
                Gauge::Curved(Spheroid::from(globe)),
                [0.0, 75.0],
                size,
                80e3,
            );
        }
    }
}
