//! A cone of vision as a shape of one's own: where should a guard stand, and which way look?
#![allow(clippy::print_stdout, reason = "an example shows its result")]

use maxrs::{ConvexShape, MaxShape, Rect};

/// It opens along the x axis from the guard at the origin, by less than a right angle to either
/// side.
struct Cone {
    range: f64,
    half_angle: f64,
}

impl ConvexShape for Cone {
    /// A disc and two half-planes overlap in it, so the greatest of their distances describes it.
    fn signed_distance(&self, [x, y]: [f64; 2]) -> (f64, [f64; 2]) {
        let length = x.hypot(y).max(f64::MIN_POSITIVE);
        let arc = (length - self.range, [x / length, y / length]);
        let (sine, cosine) = self.half_angle.sin_cos();
        let side = (y.abs() * cosine - x * sine, [-sine, cosine.copysign(y)]);
        if arc.0 > side.0 { arc } else { side }
    }

    fn extent(&self) -> Rect {
        let side = self.range * self.half_angle.sin();
        Rect::new([0.0, -side], [self.range, side])
    }
}

fn main() -> Result<(), maxrs::Error> {
    let cone = Cone {
        range: 12.0,
        half_angle: 25_f64.to_radians(),
    };
    maxrs::laws::check_shape(&cone)?;
    // Each door with how much it matters.
    let doors = [
        (2, 9, 3),
        (5, 11, 2),
        (7, 8, 4),
        (14, 1, 5),
        (15, 3, 1),
        (-6, -4, 2),
    ];
    let guard = MaxShape::new(cone)?.rotate(true);
    for (label, query) in [
        ("Anywhere", guard.clone()),
        ("Within 2 of the post", guard.near([6, 0], 2)),
    ] {
        let best = query.solve(&doors)?;
        println!(
            "{label}: stand at {:.1?} and face {:.0}°, to watch {} with the doors {:?}",
            best.center(),
            best.shape().angle().to_degrees(),
            best.weight(),
            best.covered()
        );
    }
    Ok(())
}
