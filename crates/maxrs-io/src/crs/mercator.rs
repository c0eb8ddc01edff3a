//! Web Mercator.

/// The radius of its sphere, in metres.
const RADIUS: f64 = 6_378_137.0;

/// The longitude and the latitude of a position.
pub fn from_web_mercator([x, y]: [f64; 2]) -> [f64; 2] {
    [x / RADIUS, (y / RADIUS).sinh().atan()].map(f64::to_degrees)
}
