//! A convex polygon as a window.

use std::f64::consts::{PI, TAU};

use maxrs_core::{
    Bounds, ConvexShape, Coordinate, Error, MAX_COORDINATE, Rect, dot, exact_length,
    invalid_corner, invalid_option,
};

/// A corner that turns the wrong way by less than this angle is straight but for the rounding of
/// its decimals.
const STRAIGHT: f64 = 1e-14;

/// Two edges that differ by less than this share are the same but for rounding. Over a thousand
/// turns that adds up to less than the certified slack.
const ALIKE: f64 = 1e-14;

/// A convex polygon, for [`MaxShape`](crate::MaxShape). Its origin need not lie inside.
#[derive(Clone, Debug, PartialEq)]
pub struct ConvexPolygon {
    /// Each edge's outward normal, and its distance from the origin along that.
    edges: Vec<([f64; 2], f64)>,
    extent: Rect,
}

impl ConvexPolygon {
    /// The polygon through some corners, either way round. The first may be repeated at the end.
    ///
    /// # Errors
    ///
    /// If there are fewer than three, and for the first corner that is not valid, is concave or
    /// turns back.
    pub fn new<C: Coordinate>(corners: impl IntoIterator<Item = [C; 2]>) -> Result<Self, Error> {
        let mut corners: Vec<_> = corners
            .into_iter()
            .map(|corner| corner.map(|at| exact_length(at).rounded))
            .enumerate()
            .collect();
        corners.dedup_by_key(|(_, corner)| *corner);
        corners.truncate(
            corners.len()
                - usize::from(corners.len() > 1 && corners[0].1 == corners[corners.len() - 1].1),
        );
        let count = corners.len();
        let fault = |at: usize, problem| Err(invalid_corner(corners[at].0, corners[at].1, problem));
        if let Some(at) = corners
            .iter()
            .position(|(_, corner)| !corner.iter().all(|at| at.abs() <= MAX_COORDINATE))
        {
            return fault(at, "is not finite, or is beyond ±1e150");
        } else if count < 3 {
            return Err(invalid_option(
                "number of the window's corners",
                count as f64,
                "at least 3",
            ));
        }
        let direction = |at: usize| {
            let [x, y] = [0, 1].map(|axis| corners[(at + 1) % count].1[axis] - corners[at].1[axis]);
            [x / x.hypot(y), y / x.hypot(y)]
        };
        let turn = |at: usize| {
            let [before, after] = [(at + count - 1) % count, at].map(direction);
            (before[0] * after[1] - before[1] * after[0]).atan2(dot(before, after))
        };
        let way = (0..count).map(turn).sum::<f64>().signum();
        let mut turned = 0.0;
        for at in 0..count {
            turned += way * turn(at);
            if turn(at).abs() > PI - STRAIGHT {
                return fault(at, "turns straight back");
            } else if way * turn(at) < -STRAIGHT {
                return fault(at, "is concave");
            } else if turned > 3.0 * PI {
                return fault(at, "is on a second way round");
            }
        }
        let edge = |at: usize| {
            let [x, y] = direction(at);
            let normal = [way * y, -way * x];
            (normal, dot(normal, corners[at].1))
        };
        let Bounds { min, max } = corners
            .iter()
            .map(|&(_, at)| Bounds { min: at, max: at })
            .fold(Bounds::EMPTY, Bounds::union);
        Ok(Self {
            edges: (0..count).map(edge).collect(),
            extent: Rect::new(min, max),
        })
    }
}

impl ConvexShape for ConvexPolygon {
    /// The distance beyond the edge that the point is farthest beyond.
    #[inline]
    fn signed_distance(&self, point: [f64; 2]) -> (f64, [f64; 2]) {
        let mut greatest = f64::MIN;
        let mut edge = 0;
        for (at, &(normal, distance)) in self.edges.iter().enumerate() {
            let beyond = dot(normal, point) - distance;
            edge = std::hint::select_unpredictable(beyond > greatest, at, edge);
            greatest = if beyond > greatest { beyond } else { greatest };
        }
        (greatest, self.edges[edge].0)
    }

    fn extent(&self) -> Rect {
        self.extent
    }

    fn symmetry(&self) -> u32 {
        let count = self.edges.len();
        let size = self
            .edges
            .iter()
            .map(|edge| edge.1.abs())
            .fold(0.0, f64::max);
        // The edges may run either way round.
        let repeats = |order: usize, way: f64| {
            let (sine, cosine) = (way * TAU / order as f64).sin_cos();
            let later = self.edges.iter().cycle().skip(count / order);
            self.edges
                .iter()
                .zip(later)
                .all(|(&([x, y], distance), &(normal, other))| {
                    let turned = [x * cosine - y * sine, x * sine + y * cosine];
                    (turned[0] - normal[0]).hypot(turned[1] - normal[1]) <= ALIKE
                        && (distance - other).abs() <= ALIKE * size
                })
        };
        let mut orders = (2..=count)
            .rev()
            .filter(|&order| count.is_multiple_of(order));
        orders
            .find(|&order| repeats(order, 1.0) || repeats(order, -1.0))
            .map_or(1, |it| it as u32)
    }
}
