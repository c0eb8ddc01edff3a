//! Rings on the globe as plain polygons in longitude and latitude.

type Ring = Vec<[f64; 2]>;

/// The same longitude, within 180° of another.
pub(super) fn beside(longitude: f64, other: f64) -> f64 {
    longitude - 360.0 * ((longitude - other) / 360.0).round()
}

/// Makes the longitudes run on without jumps. An anticlockwise ring around a pole gets that pole's
/// edge of the map.
pub(super) fn closed_over_pole(mut ring: Ring) -> Ring {
    for at in 1..ring.len() {
        ring[at][0] = beside(ring[at][0], ring[at - 1][0]);
    }
    if let [[start, latitude], .., [last, _]] = ring[..]
        && beside(start, last) != start
    {
        let end = beside(start, last);
        let pole = 90.0_f64.copysign(end - start);
        ring.extend([[end, latitude], [end, pole], [start, pole]]);
    }
    ring
}

/// The parts of a ring between the copies of the antimeridian, each moved to within ±180°.
pub(super) fn cut(ring: &[[f64; 2]]) -> Vec<Ring> {
    let part = |turns: i32| {
        let moved: Ring = ring
            .iter()
            .map(|&[x, y]| [x - 360.0 * f64::from(turns), y])
            .collect();
        clipped(&clipped(&moved, 180.0), -180.0)
    };
    (-2..=2).map(part).collect()
}

/// The part on the side of the meridian `edge` that holds longitude zero.
fn clipped(ring: &[[f64; 2]], edge: f64) -> Ring {
    let is_kept = |point: [f64; 2]| point[0] / edge <= 1.0;
    let mut kept = Vec::new();
    for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        kept.extend(is_kept(from).then_some(from));
        if is_kept(from) != is_kept(to) {
            kept.push([
                edge,
                from[1] + (to[1] - from[1]) * (edge - from[0]) / (to[0] - from[0]),
            ]);
        }
    }
    kept.dedup();
    kept
}
