//! The shape that a query places, and how far a placement may move.

use std::io;

use super::rivalry::Rivalry;
use super::ruler::{DEGREE, Place, Ruler, Weighed, beside};

pub(crate) enum Figure {
    /// Half its sides.
    Rectangle([f64; 2]),
    /// Its radius.
    Ball(f64),
    Site(Rivalry),
}

impl Figure {
    /// The least that the centre must move to lose one of the `kept` points, or to meet one of the
    /// `avoided` ones that lie outside. `None` if there are none. The angle is in degrees.
    pub(crate) fn margin(
        &self,
        ruler: Ruler,
        (center, angle): (Place, f64),
        kept: Weighed<'_>,
        avoided: Weighed<'_>,
    ) -> io::Result<Option<f64>> {
        let (sine, cosine) = angle.to_radians().sin_cos();
        let ranks = if let Self::Site(rivalry) = self {
            Some(rivalry.seen_from(ruler, center))
        } else {
            None
        };
        // How deep inside a point is, and the size of the shape that it is in.
        let depth = |point: Place| match *self {
            Self::Rectangle(half) => {
                let [east, north] = [point[0] - center[0], point[1] - center[1]];
                let (offsets, leverage) = if ruler == Ruler::Globe {
                    // A step north or south also changes the length of the centre's parallel.
                    let east = beside(east, 0.0);
                    (
                        [east * center[1].to_radians().cos() * DEGREE, north * DEGREE],
                        east.to_radians().hypot(1.0),
                    )
                } else {
                    (
                        [east * cosine + north * sine, north * cosine - east * sine],
                        1.0,
                    )
                };
                (
                    ((half[0] - offsets[0].abs()) / leverage).min(half[1] - offsets[1].abs()),
                    half[0].max(half[1]),
                )
            }
            Self::Ball(radius) => (radius - ruler.distance(center, point), radius),
            Self::Site(_) => {
                let reach = ranks.as_ref().map_or(0.0, |ranks| ranks.reach(point));
                (reach - ruler.distance(center, point), reach)
            }
        };
        let mut least = None;
        for (points, sign) in [(kept, 1.0), (avoided, -1.0)] {
            for point in points {
                let (depth, size) = depth(point?.0);
                let room = if depth.abs() > ruler.noise(center, size) {
                    sign * depth
                } else {
                    0.0
                };
                if sign > 0.0 || room >= 0.0 {
                    least = Some(room.max(0.0).min(least.unwrap_or(f64::MAX)));
                }
            }
        }
        // Later digits are rounding.
        Ok(least.map(|least| format!("{least:.5e}").parse().unwrap_or(least)))
    }
}
