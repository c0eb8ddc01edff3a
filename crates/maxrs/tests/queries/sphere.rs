//! Brute force on the sphere, with unit vectors.

use rand::RngExt;
use rand_pcg::Pcg64;

type Vector = [f64; 3];

pub(crate) fn unit(position: [f64; 2]) -> Vector {
    let [longitude, latitude] = position.map(f64::to_radians);
    [
        latitude.cos() * longitude.cos(),
        latitude.cos() * longitude.sin(),
        latitude.sin(),
    ]
}

pub(crate) fn degrees([x, y, z]: Vector) -> [f64; 2] {
    [y.atan2(x), z.atan2(x.hypot(y))].map(f64::to_degrees)
}

fn cross(a: Vector, b: Vector) -> Vector {
    [0, 1, 2]
        .map(|axis| a[(axis + 1) % 3] * b[(axis + 2) % 3] - a[(axis + 2) % 3] * b[(axis + 1) % 3])
}

fn dot(a: Vector, b: Vector) -> f64 {
    (0..3).map(|axis| a[axis] * b[axis]).sum()
}

pub(crate) fn angle_between(a: Vector, b: Vector) -> f64 {
    dot(cross(a, b), cross(a, b)).sqrt().atan2(dot(a, b))
}

/// Goes `distance` from `from`, at an angle of `bearing` to the way towards `towards`.
fn walk(from: Vector, towards: Vector, bearing: f64, distance: f64) -> Vector {
    let left = cross(from, [0, 1, 2].map(|axis| towards[axis] - from[axis]));
    let left = left.map(|part| part / dot(left, left).sqrt());
    let ahead = cross(left, from);
    [0, 1, 2].map(|axis| {
        from[axis] * distance.cos()
            + (ahead[axis] * bearing.cos() + left[axis] * bearing.sin()) * distance.sin()
    })
}

/// Weighted points at most `spread` radians from a place.
pub(crate) fn scattered(
    rng: &mut Pcg64,
    place: [f64; 2],
    spread: f64,
    count: usize,
) -> Vec<(f64, f64, u32)> {
    let point = |_| {
        let [longitude, latitude] = degrees(walk(
            unit(place),
            [0.6, 0.8, 0.0],
            rng.random_range(0.0..6.3),
            spread * rng.random::<f64>().sqrt(),
        ));
        (longitude, latitude, rng.random_range(1..9))
    };
    (0..count).map(point).collect()
}

/// The most weight among caps, given by centre, radius in radians and weight, that share a point.
pub(crate) fn count_at_cap_crossings(caps: &[([f64; 2], f64, u32)]) -> u32 {
    let count = |point: Vector| {
        caps.iter()
            .filter(|cap| angle_between(unit(cap.0), point) <= cap.1 * (1.0 + 1e-8))
            .map(|cap| cap.2)
            .sum()
    };
    let mut candidates = Vec::new();
    for &(a, own, _) in caps {
        candidates.extend([unit(a), walk(unit(a), [0.6, 0.8, 0.0], 1.0, own)]);
        for &(b, other, _) in caps {
            let apart = angle_between(unit(a), unit(b));
            let half = (own + other + apart) / 2.0;
            let bearing = 2.0
                * ((half - own).sin() * (half - apart).sin() / (own.sin() * apart.sin()))
                    .sqrt()
                    .asin();
            candidates.push(walk(unit(a), unit(b), bearing, own));
        }
    }
    candidates.into_iter().map(count).max().unwrap()
}
