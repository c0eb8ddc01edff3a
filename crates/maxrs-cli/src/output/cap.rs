//! A circle on the globe as a ring in longitude and latitude.

use std::f64::consts::PI;

use maxrs::Globe;

use super::polygons::{Ring, rectangle};
use crate::inspect::Ruler;

/// Half a circle on the globe starts with so many chords, and each may be halved so often.
const FIRST_CHORDS: usize = 32;
const MAX_HALVINGS: u32 = 24;

/// A circle with a radius in metres, within half a turn of its centre. It runs along the edge of
/// the map where it holds a pole. `error` is how far a chord of this middle and length may stray.
pub(super) fn cap(
    ruler: Ruler,
    center: [f64; 2],
    radius: f64,
    error: &dyn Fn([f64; 2], f64) -> f64,
) -> Ring {
    if radius >= 180.0 * ruler.unit() {
        return rectangle([center[0] - 180.0, -90.0, center[0] + 180.0, 90.0]);
    }
    let distance =
        |from: [f64; 2], to: [f64; 2]| ruler.distance([from[0], from[1], 0.0], [to[0], to[1], 0.0]);
    // On the ellipsoid, each correction of the arc gains two digits.
    let corrections = if ruler == Ruler::Globe(Globe::WGS84) {
        5
    } else {
        0
    };
    let (up, out) = center[1].to_radians().sin_cos();
    let mut ring = Vec::new();
    // The eastern half from south to north, and the western one back.
    for side in [1.0, -1.0] {
        let along_arc = |share: f64, degrees: f64| {
            let (away, along) = degrees.min(180.0).to_radians().sin_cos();
            let (east, south) = (share * PI).sin_cos();
            let east = if share == 1.0 { 0.0 } else { east * away };
            let forward = along * out + side * away * south * up;
            let height = along * up - side * away * south * out;
            [
                center[0] + side * east.atan2(forward).to_degrees(),
                height.atan2(forward.hypot(east)).to_degrees(),
            ]
        };
        let at = |share: f64| {
            let corrected = |arc: f64, _| {
                arc * radius / distance(center, along_arc(share, arc)).max(f64::MIN_POSITIVE)
            };
            along_arc(
                share,
                (0..corrections).fold(radius / ruler.unit(), corrected),
            )
        };
        let over_pole = |end: [f64; 2], pole: f64| {
            ((end[0] - center[0]).abs() > 90.0).then_some([end[0], pole])
        };
        ring.extend(over_pole(at(0.0), -90.0 * side));
        ring.push(at(0.0));
        let chord = |step: usize| {
            (
                [step, step + 1].map(|end| end as f64 / FIRST_CHORDS as f64),
                0,
            )
        };
        let mut chords: Vec<_> = (0..FIRST_CHORDS).rev().map(chord).collect();
        while let Some(([first, last], halvings)) = chords.pop() {
            let [from, to] = [first, last].map(at);
            let middle = [0, 1].map(|axis| from[axis].midpoint(to[axis]));
            let strays = (distance(center, middle) - radius).abs();
            let allowed = error(middle, distance(from, to)).max(ruler.noise([0.0; 3], 0.0));
            if halvings < MAX_HALVINGS && strays > allowed {
                let half = first.midpoint(last);
                chords.extend([([half, last], halvings + 1), ([first, half], halvings + 1)]);
            } else {
                ring.push(to);
            }
        }
        ring.extend(over_pole(at(1.0), 90.0 * side));
    }
    ring.dedup();
    ring.truncate(ring.len() - usize::from(ring.first() == ring.last()));
    ring
}
