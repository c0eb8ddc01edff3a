//! Whether a rectangle that may turn can cover some points from a centre in a box, by halving the
//! range of angles.

use std::f64::consts::PI;

/// A rectangle, and the box of its centre. Adding 1e-6 to the sides of small integer input makes it
/// closed, and taking it away makes it open.
pub(crate) struct BruteRotation {
    pub(crate) size: [f64; 2],
    pub(crate) within: [[f64; 2]; 2],
}

impl BruteRotation {
    pub(crate) fn fits(&self, points: &[[f64; 2]]) -> bool {
        let radius = self.size[0].hypot(self.size[1]) / 2.0;
        let mut ranges = std::collections::VecDeque::from([(PI / 2.0, PI / 2.0)]);
        while let Some((angle, spread)) = ranges.pop_front() {
            if self.fits_at(points, angle, 0.0) {
                return true;
            }
            // Turning by `spread` moves no part of the rectangle farther than this.
            if self.fits_at(points, angle, radius * spread) {
                assert!(spread > 1e-12, "the input ties within the nudge");
                ranges.extend([-0.5, 0.5].map(|side| (angle + side * spread, spread / 2.0)));
            }
        }
        false
    }

    /// Clips the box to the centres from which each side, moved out by `margin`, holds all the
    /// points.
    fn fits_at(&self, points: &[[f64; 2]], angle: f64, margin: f64) -> bool {
        let [min, max] = self.within;
        let mut centers = vec![min, [max[0], min[1]], max, [min[0], max[1]]];
        for side in 0..4 {
            let (sine, cosine) = (angle + side as f64 * PI / 2.0).sin_cos();
            let along = |[x, y]: [f64; 2]| x * cosine + y * sine;
            let farthest = points.iter().copied().map(along).fold(f64::MIN, f64::max);
            let room = |center| along(center) + self.size[side % 2] / 2.0 + margin - farthest;
            let mut kept = Vec::new();
            for (at, &from) in centers.iter().enumerate() {
                let to = centers[(at + 1) % centers.len()];
                kept.extend((room(from) >= 0.0).then_some(from));
                if (room(from) >= 0.0) != (room(to) >= 0.0) {
                    let share = room(from) / (room(from) - room(to));
                    kept.push([0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis])));
                }
            }
            centers = kept;
        }
        !centers.is_empty()
    }
}
