//! The shapes that queries place.

use maxrs_core::{Boundary, Coordinate, Globe, Metric, Norm, Points, Size, exact_length};
use maxrs_solve::{Options, Problem, Request, Subject};

use crate::queries::options::pinned;

/// A shape that a query has placed. The trait is sealed.
pub trait Shape: sealed::Sealed {
    /// `[f64; 2]` in the plane and on the globe, `[f64; 3]` in space.
    type Position;

    /// Where the shape is.
    fn center(&self) -> Self::Position;
}

pub(crate) mod sealed {
    pub trait Sealed {}
}

/// A placed rectangle.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Rectangle {
    pub(crate) center: [f64; 2],
    pub(crate) size: Size,
    pub(crate) angle: f64,
    pub(crate) globe: Option<Globe>,
}

impl Rectangle {
    /// The size that the query asked for, or the smallest that it found.
    pub fn size(&self) -> Size {
        self.size
    }

    /// The angle from the x axis to the `width` side, anticlockwise in radians: from 0 up to π, or
    /// up to π/2 for a square.
    pub fn angle(&self) -> f64 {
        self.angle
    }

    /// The four corners, anticlockwise from the one that is lower left before turning.
    ///
    /// On the globe they are in degrees. Longitudes then run on beyond ±180°, and latitudes stop at
    /// the poles.
    pub fn corners(&self) -> [[f64; 2]; 4] {
        let [x, y] = self.center;
        let (sine, cosine) = self.angle.sin_cos();
        [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]].map(|[right, up]| {
            let along = right * self.size.width();
            let across = up * self.size.height();
            let Some(globe) = self.globe else {
                return [
                    x + (along * cosine - across * sine),
                    y + (along * sine + across * cosine),
                ];
            };
            let [east, north] = [along / y.to_radians().cos(), across]
                .map(|length| (length / globe.radius()).to_degrees());
            [
                x + east.clamp(-180.0, 180.0),
                (y + north).clamp(-90.0, 90.0),
            ]
        })
    }
}

impl sealed::Sealed for Rectangle {}

impl Shape for Rectangle {
    type Position = [f64; 2];

    fn center(&self) -> [f64; 2] {
        self.center
    }
}

/// A placed circle, or for `D = 3` a sphere, in the query's metric.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Circle<const D: usize = 2> {
    #[cfg_attr(feature = "serde", serde(with = "crate::stored::array"))]
    pub(crate) center: [f64; D],
    pub(crate) radius: f64,
    pub(crate) metric: Metric,
    pub(crate) globe: Option<Globe>,
}

impl<const D: usize> Circle<D> {
    /// The radius that the query asked for, or the smallest that it found. With rings, it is that
    /// of the largest with a positive share.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// The metric that the query asked for.
    pub fn metric(&self) -> Metric {
        self.metric
    }

    /// Whether the circle holds a point, its edge included, as exactly as a query counts.
    ///
    /// This is the circle around the rounded [centre](Shape::center), whatever boundary the query
    /// had. A point that a query would refuse, such as NaN, is not in it.
    ///
    /// ```
    /// let best = maxrs::exact_max_crs(&[[0, 0], [6, 8]], 5)?;
    /// assert!(best.shape().contains([6, 0]) && !best.shape().contains([6.0, -1e-9]));
    /// # Ok::<(), maxrs::Error>(())
    /// ```
    pub fn contains(&self, point: [impl Coordinate; D]) -> bool {
        // The smallest circle for a target may be a point, which is no valid size for a query.
        if self.radius == 0.0 {
            return point.map(exact_length) == self.center.map(Into::into);
        }
        let ball = Subject::ball(self.radius.into(), self.metric);
        let options = Options {
            globe: self.globe,
            ..Options::new(D, Boundary::Closed)
        };
        let capture = Problem::new(ball, &pinned(&options, self.center), Request::Best)
            .and_then(|problem| problem.score(&Points(&[point]), 0.0));
        capture.is_ok_and(|capture| !capture.covered.is_empty())
    }
}

impl Circle {
    /// About `steps` points on the boundary, from 8 to 65,536, anticlockwise and without the first
    /// repeated at the end. The corners of a diamond or a square are among them.
    ///
    /// On the globe, longitudes lie within 180° of the centre's, and so may be beyond ±180°. A
    /// circle that holds a pole runs along that pole's edge of the map.
    pub fn to_polygon(&self, steps: usize) -> Vec<[f64; 2]> {
        let [x, y] = self.center;
        let half_turn = steps.clamp(8, 1 << 16).next_multiple_of(8) / 2;
        let toward = |step: usize| {
            let (east, south) = (step as f64 / half_turn as f64 * std::f64::consts::PI).sin_cos();
            self.edge_toward(if step == half_turn { 0.0 } else { east }, -south)
        };
        // The eastern half from south to north, as offsets in x, and then its mirror image.
        let mut half: Vec<_> = (0..=half_turn).map(toward).collect();
        if self.globe.is_some() {
            half.extend((half[half_turn][0] > 90.0).then_some([180.0, 90.0]));
            half.splice(..0, (half[0][0] > 90.0).then_some([180.0, -90.0]));
        }
        let mirrored = half
            .iter()
            .rev()
            .filter(|[east, _]| *east > 0.0)
            .map(|&[east, north]| [-east, north]);
        let north = |north: f64| {
            if self.globe.is_some() {
                north
            } else {
                y + north
            }
        };
        half.iter()
            .copied()
            .chain(mirrored)
            .map(|[east, up]| [x + east, north(up)])
            .collect()
    }

    /// The boundary's offset in one direction; on the globe, its offset in longitude and its
    /// latitude.
    fn edge_toward(&self, east: f64, north: f64) -> [f64; 2] {
        let Some(globe) = self.globe else {
            let length = Norm::from(self.metric).length([east, north]);
            return [east, north].map(|share| self.radius * share / length);
        };
        let (sine, cosine) = self.center[1].to_radians().sin_cos();
        let edge = |arc: f64| {
            let (away, along) = arc.min(std::f64::consts::PI).sin_cos();
            let forward = along * cosine - away * north * sine;
            let up = along * sine + away * north * cosine;
            [
                (away * east).atan2(forward),
                up.atan2(forward.hypot(away * east)),
            ]
            .map(f64::to_degrees)
        };
        // On the ellipsoid, each step gains two digits.
        let steps = if globe == Globe::WGS84 { 6 } else { 0 };
        let corrected = |arc: f64, _| {
            arc * self.radius
                / globe
                    .distance([0.0, self.center[1]], edge(arc))
                    .max(f64::MIN_POSITIVE)
        };
        edge((0..steps).fold(self.radius / globe.radius(), corrected))
    }
}

impl<const D: usize> sealed::Sealed for Circle<D> {}

impl<const D: usize> Shape for Circle<D> {
    type Position = [f64; D];

    fn center(&self) -> [f64; D] {
        self.center
    }
}
