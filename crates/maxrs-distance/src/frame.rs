//! How distance is measured, and a cell as that sees it.

use maxrs_core::{Bounds, Norm, Spheroid, SurfacePoint, dot};
use maxrs_quadrant::View;

/// Makes a cell's reach an upper bound. The norm and the scales round fewer than ten times.
const WIDENING: f64 = 1.0 + 1e-14;

/// A geodesic is worked out if its estimate errs by more than this share of the cell's reach, and
/// of the tolerance, and could lie on either side of the radius.
pub(crate) const ESTIMATE_SHARE: f64 = 0.02;

/// Between these, squares of lengths neither overflow nor lose digits.
pub(crate) const MIN_SQUARED: f64 = 1e-200;
pub(crate) const MAX_SQUARED: f64 = 1e200;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Gauge {
    /// A norm, once each axis is multiplied by its scale.
    Flat(Norm, [f64; 2]),
    /// Along geodesics.
    Curved(Spheroid),
}

/// A distance from some position, and how it changes there.
#[derive(Clone, Copy)]
pub(crate) struct Sample {
    pub(crate) value: f64,
    /// For each unit of the coordinates.
    pub(crate) gradient: [f64; 2],
    /// A bound on the value's error beyond rounding.
    pub(crate) error: f64,
}

/// What all the distances from one cell have in common.
pub(crate) struct CellFrame {
    pub(crate) view: View<2>,
    /// No position in the cell is farther from its middle.
    pub(crate) reach: f64,
    /// On the globe, the middle and its directions.
    pub(crate) middle: SurfacePoint,
    compass: [([f64; 3], f64); 2],
}

impl Gauge {
    /// At least the lengths of half a box's sides.
    pub(crate) fn half_sides(self, middle: [f64; 2], half: [f64; 2]) -> [f64; 2] {
        let scales = match self {
            Self::Flat(_, scales) => scales,
            Self::Curved(spheroid) => {
                let corner = |sign: f64| [0, 1].map(|axis| middle[axis] + sign * half[axis]);
                spheroid.degree_lengths(&Bounds {
                    min: corner(-1.0),
                    max: corner(1.0),
                })
            }
        };
        [0, 1].map(|axis| half[axis] * scales[axis])
    }

    /// At least the distance from a box's middle to any of its points. On the globe, that is the
    /// length of the way that is straight in degrees.
    pub(crate) fn reach(self, middle: [f64; 2], half: [f64; 2]) -> f64 {
        let norm = if let Self::Flat(norm, _) = self {
            norm
        } else {
            Norm::L2
        };
        norm.length(self.half_sides(middle, half)) * WIDENING
    }
}

impl CellFrame {
    pub(crate) fn new(gauge: Gauge, view: &View<2>) -> Self {
        let degrees = view.middle.map(|at| at.rounded);
        let (middle, compass) = match gauge {
            Gauge::Flat(..) => Default::default(),
            Gauge::Curved(spheroid) => (spheroid.locate(degrees), spheroid.compass(degrees)),
        };
        Self {
            view: *view,
            reach: gauge.reach(degrees, view.half),
            middle,
            compass,
        }
    }

    /// The most that a function with this gradient changes from the middle, if it is linear.
    #[inline]
    pub(crate) fn swing(&self, gradient: [f64; 2]) -> f64 {
        dot(gradient.map(f64::abs), self.view.half)
    }

    /// The offsets of the corners from the middle.
    pub(crate) fn corners(&self) -> [[f64; 2]; 4] {
        let [x, y] = self.view.half;
        [[x, y], [-x, y], [x, -y], [-x, -y]]
    }

    /// In the plane: the distance to the segment between two points, from the middle moved by
    /// `step`. Only L2 and L∞ take two different points.
    #[inline]
    pub(crate) fn to_segment(
        &self,
        (norm, scales): (Norm, [f64; 2]),
        ends: [[f64; 2]; 2],
        step: [f64; 2],
    ) -> Sample {
        let [a, b] = ends.map(|end| {
            let offset = self.view.offset(&end);
            [0, 1].map(|axis| (offset[axis] - step[axis]) * scales[axis])
        });
        let along = [b[0] - a[0], b[1] - a[1]];
        let (value, towards) = if norm == Norm::L_INF {
            in_maximum_norm(a, b)
        } else {
            let squared = dot(along, along);
            let share = if squared > 0.0 {
                (-dot(a, along) / squared).clamp(0.0, 1.0)
            } else {
                0.0
            };
            let nearest = if share < 1.0 {
                [0, 1].map(|axis| a[axis] + share * along[axis])
            } else {
                b
            };
            let value = norm.length(nearest);
            let slope = |part: f64| {
                if value > 0.0 {
                    norm.slope(part.abs() / value).copysign(part)
                } else {
                    0.0
                }
            };
            (value, nearest.map(slope))
        };
        Sample {
            value,
            gradient: [0, 1].map(|axis| -towards[axis] * scales[axis]),
            error: 0.0,
        }
    }

    /// On the globe: a range that holds the distance to a place, if that is quick to find.
    #[inline(always)]
    pub(crate) fn arc_to(&self, gauge: Gauge, place: &SurfacePoint) -> Option<[f64; 2]> {
        let Gauge::Curved(spheroid) = gauge else {
            return None;
        };
        // An arc over a chord of `c` radii is at most `1 + c² / 20` times as long, for `c` up to 1.
        let [least, _] = spheroid.radii();
        let chord = self.middle.chord_to(place).map(|part| part / least);
        let squared = dot(chord, chord);
        (squared <= 1.0).then(|| [1.0, 1.0 + squared / 20.0].map(|it| squared.sqrt() * least * it))
    }

    /// In the plane: the distance to a point.
    #[inline(always)]
    pub(crate) fn to_point(&self, (norm, scales): (Norm, [f64; 2]), point: [f64; 2]) -> Sample {
        let offset = self.view.offset(&point);
        let squared = dot(offset, offset);
        if norm != Norm::L2 || !(MIN_SQUARED..MAX_SQUARED).contains(&squared) {
            return self.to_segment((norm, scales), [point; 2], [0.0; 2]);
        }
        let value = squared.sqrt();
        Sample {
            value,
            gradient: offset.map(|part| -part / value),
            error: 0.0,
        }
    }

    /// On the globe: the distance to a place. `allowed` says how much error an estimate may have.
    #[inline]
    pub(crate) fn to_place(
        &self,
        spheroid: &Spheroid,
        place: &SurfacePoint,
        allowed: impl Fn(f64) -> f64,
    ) -> Sample {
        let (value, error) = spheroid.distance(&self.middle, place, allowed);
        let chord = self
            .middle
            .chord_to(place)
            .map(|part| part / spheroid.radii()[0]);
        let parts = self.compass.map(|(direction, _)| dot(direction, chord));
        let length = dot(parts, parts).sqrt().max(f64::MIN_POSITIVE);
        Sample {
            value,
            gradient: [0, 1].map(|axis| -parts[axis] / length * self.compass[axis].1),
            error,
        }
    }
}

/// The least `d` for which the square of that half side meets a segment, and the direction to it.
/// They are apart exactly if an axis or the segment's normal separates them.
#[inline]
fn in_maximum_norm(a: [f64; 2], b: [f64; 2]) -> (f64, [f64; 2]) {
    let normal = [a[1] - b[1], b[0] - a[0]];
    let size = (normal[0].abs() + normal[1].abs()).max(f64::MIN_POSITIVE);
    let normal = normal.map(|part| part / size);
    let across = dot(normal, a);
    let gaps = [
        (a[0].min(b[0]), [1.0, 0.0]),
        (-a[0].max(b[0]), [-1.0, 0.0]),
        (a[1].min(b[1]), [0.0, 1.0]),
        (-a[1].max(b[1]), [0.0, -1.0]),
    ];
    let slanted = (across.abs(), normal.map(|part| part * across.signum()));
    gaps.into_iter().fold(
        slanted,
        |widest, gap| if gap.0 > widest.0 { gap } else { widest },
    )
}
