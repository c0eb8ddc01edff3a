//! The shape that a query places, and how far a placement may move.

use std::io;

use super::rivalry::Rivalry;
use super::ruler::{Place, Ruler, Weighed, beside};

pub(crate) enum Figure {
    /// Half its sides.
    Rectangle([f64; 2]),
    /// The rising radii beyond which a point counts less. A plain circle has one.
    Ball(Vec<f64>),
    Site(Rivalry),
    /// An ellipse or a polygon, which has no margin.
    Convex,
}

impl Figure {
    /// The least that the centre must move to lose one of the `kept` points, or to meet one of the
    /// `avoided` ones that lie outside. `None` if there are none. The angle is in degrees. Each
    /// point comes with its reach in place of its weight.
    pub(crate) fn margin(
        &self,
        ruler: Ruler,
        (center, angle): (Place, f64),
        kept: Weighed<'_>,
        avoided: Weighed<'_>,
    ) -> io::Result<Option<f64>> {
        if let Self::Convex = self {
            return Ok(None);
        }
        let (sine, cosine) = angle.to_radians().sin_cos();
        let ranks = if let Self::Site(rivalry) = self {
            Some(rivalry.seen_from(ruler, center))
        } else {
            None
        };
        // How deep inside a point is, and the size of the shape that it is in.
        let depth = |point: Place, reach: f64, is_kept: bool| match *self {
            Self::Rectangle(half) => {
                let [east, north] = [point[0] - center[0], point[1] - center[1]];
                let (offsets, leverage) = if ruler.globe().is_some() {
                    // A step north or south also changes the length of the centre's parallel.
                    let east = beside(east, 0.0);
                    (
                        [
                            east * center[1].to_radians().cos() * ruler.unit(),
                            north * ruler.unit(),
                        ],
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
            Self::Ball(ref radii) => {
                // The edge that matters is the next outwards, or for an avoided point inwards.
                let distance = ruler.distance(center, point) - reach;
                let noise = ruler.noise(center, distance.max(0.0) + reach);
                let ring = if is_kept {
                    radii
                        .partition_point(|&radius| radius < distance - noise)
                        .min(radii.len() - 1)
                } else {
                    radii
                        .partition_point(|&radius| radius <= distance + noise)
                        .saturating_sub(1)
                };
                (radii[ring] - distance, radii[ring] + reach)
            }
            Self::Site(_) | Self::Convex => {
                let reach = ranks.as_ref().map_or(0.0, |ranks| ranks.reach(point));
                (reach - ruler.distance(center, point), reach)
            }
        };
        let mut least = None;
        for (points, sign) in [(kept, 1.0), (avoided, -1.0)] {
            for point in points {
                let (point, reach) = point?;
                let (depth, size) = depth(point, reach, sign > 0.0);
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
