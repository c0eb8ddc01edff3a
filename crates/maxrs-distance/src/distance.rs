//! The distance from a cell's middle to a point or a footprint.

use std::ops::Range;

use maxrs_core::{Input, Norm, Paths, Segment, Spheroid, SurfacePoint, dot, winding};

use crate::frame::{CellFrame, ESTIMATE_SHARE, Gauge, MAX_SQUARED, MIN_SQUARED, Sample};

/// On the globe, edges are cut to at most this many degrees, so that each has one nearest point.
const MAX_EDGE_DEGREES: f64 = 0.5;
/// That point is found in at most so many steps. Each gains at least two digits.
const NEAREST_STEPS: usize = 8;

/// A distance from a few squares errs by far less than this share of the longest of them.
const ROUGH_SHARE: f64 = 1e-13;

/// Some objects, copied for one search.
pub(crate) struct NearObjects {
    pub(crate) gauge: Gauge,
    /// Whether the distance to a footprint is that to its farthest point, and not its nearest.
    pub(crate) is_farthest: bool,
    pub(crate) objects: Vec<NearObject>,
    pub(crate) edges: Vec<Segment>,
    /// On the globe, the ends of each edge.
    ends: Vec<[SurfacePoint; 2]>,
}

pub(crate) struct NearObject {
    /// In the plane only the degrees are used, for its coordinates.
    pub(crate) position: SurfacePoint,
    /// None of it is farther from there.
    pub(crate) spread: f64,
    /// The distance to it exceeds that to its position by at least and at most so much, unless it
    /// is zero.
    pub(crate) excess: [f64; 2],
    /// It has none if it is a point.
    edges: Range<usize>,
}

impl NearObject {
    pub(crate) fn is_point(&self) -> bool {
        self.edges.is_empty()
    }

    /// Its position alone.
    #[inline]
    pub(crate) fn as_point(&self) -> Self {
        Self {
            position: self.position,
            spread: 0.0,
            excess: [0.0; 2],
            edges: 0..0,
        }
    }
}

/// The squared distance from a point to an edge.
#[inline(always)]
pub(crate) fn squared_distance(edge: &Segment, point: [f64; 2]) -> f64 {
    let [to_start, along] = [point, edge.to].map(|at| [at[0] - edge.from[0], at[1] - edge.from[1]]);
    let share = (dot(to_start, along) / (dot(along, along) + f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    let rest = [0, 1].map(|axis| to_start[axis] - share * along[axis]);
    dot(rest, rest)
}

/// In L2, at least the distance from a point to the farthest corner, and at least its distance to
/// the edges, which is negative if they surround it.
fn measure(edges: &[Segment], point: [f64; 2]) -> (f64, f64) {
    let [mut farthest, mut nearest, mut around] = [0.0, f64::MAX, 0.0];
    for edge in edges {
        let [from, to] = [edge.from, edge.to].map(|end| [end[0] - point[0], end[1] - point[1]]);
        farthest = dot(from, from).max(dot(to, to)).max(farthest);
        nearest = squared_distance(edge, point).min(nearest);
        around += f64::from(winding(edge, point));
    }
    let rounding = farthest.sqrt() * ROUGH_SHARE;
    (
        farthest.sqrt() + rounding,
        nearest.sqrt().copysign(0.5 - around) + rounding,
    )
}

impl NearObjects {
    /// The objects of the input with these indices and positions.
    pub(crate) fn new(
        input: &Input<'_>,
        gauge: Gauge,
        objects: impl Iterator<Item = (u32, [f64; 2])>,
    ) -> Self {
        let wholly = input.source.spread().wholly;
        let mut near = Self::none(gauge, wholly == Some(true));
        let mut paths = Paths::default();
        let mut own = Vec::new();
        for (index, degrees) in objects {
            own.clear();
            if wholly.is_some() {
                input.source.edges(index, &mut paths, &mut own);
            }
            near.add(degrees, &own);
        }
        near
    }

    pub(crate) fn none(gauge: Gauge, is_farthest: bool) -> Self {
        Self {
            gauge,
            is_farthest,
            objects: Vec::new(),
            edges: Vec::new(),
            ends: Vec::new(),
        }
    }

    /// Adds an object at a position. A point has no edges.
    pub(crate) fn add(&mut self, degrees: [f64; 2], edges: &[Segment]) {
        let start = self.edges.len();
        let mut position = SurfacePoint {
            degrees,
            ..SurfacePoint::default()
        };
        match self.gauge {
            Gauge::Flat(..) => self.edges.extend(edges),
            Gauge::Curved(spheroid) => {
                position = spheroid.locate(degrees);
                for edge in edges {
                    let longer = (edge.to[0] - edge.from[0])
                        .abs()
                        .max((edge.to[1] - edge.from[1]).abs());
                    let pieces = (longer / MAX_EDGE_DEGREES).ceil().max(1.0);
                    for piece in 0..pieces as usize {
                        let [from, to] = [piece, piece + 1].map(|end| edge.at(end as f64 / pieces));
                        self.edges.push(Segment { from, to, ..*edge });
                        self.ends.push([from, to].map(|end| spheroid.locate(end)));
                    }
                }
            }
        }
        let ends = edges.iter().flat_map(|edge| [edge.from, edge.to]);
        let half = ends.fold([0.0_f64; 2], |half, end| {
            [0, 1].map(|axis| half[axis].max((end[axis] - degrees[axis]).abs()))
        });
        // How far the position lies outside it, or if negative inside.
        let (spread, gap) = match self.gauge {
            _ if edges.is_empty() => (0.0, 0.0),
            Gauge::Flat(Norm::L2, _) if (MIN_SQUARED..MAX_SQUARED).contains(&dot(half, half)) => {
                measure(edges, degrees)
            }
            gauge => (gauge.reach(degrees, half), gauge.reach(degrees, half)),
        };
        self.objects.push(NearObject {
            position,
            spread,
            excess: if self.is_farthest {
                [-gap, spread]
            } else {
                [-spread, gap]
            },
            edges: start..self.edges.len(),
        });
    }

    /// The distance from a cell's middle to an object's position.
    #[inline]
    pub(crate) fn to_position(
        &self,
        frame: &CellFrame,
        object: &NearObject,
        allowed: impl Fn(f64) -> f64,
    ) -> Sample {
        match &self.gauge {
            &Gauge::Flat(norm, scales) => frame.to_point((norm, scales), object.position.degrees),
            Gauge::Curved(spheroid) => frame.to_place(spheroid, &object.position, allowed),
        }
    }

    pub(crate) fn edges_of(&self, object: &NearObject) -> &[Segment] {
        &self.edges[object.edges.clone()]
    }

    /// The distance from a cell's middle to any point.
    pub(crate) fn to_corner(&self, frame: &CellFrame, corner: [f64; 2]) -> Sample {
        match &self.gauge {
            &Gauge::Flat(norm, scales) => frame.to_point((norm, scales), corner),
            Gauge::Curved(spheroid) => {
                let allowed = |_| frame.reach * ESTIMATE_SHARE;
                frame.to_place(spheroid, &spheroid.locate(corner), allowed)
            }
        }
    }

    /// The distance to an edge or its farther end. In the plane, `step` moves the middle first.
    pub(crate) fn to_edge(&self, frame: &CellFrame, edge: usize, step: [f64; 2]) -> Sample {
        let Segment { from, to, .. } = self.edges[edge];
        let farther = |[a, b]: [Sample; 2]| Sample {
            error: a.error.max(b.error),
            ..if a.value > b.value { a } else { b }
        };
        let allowed = |_| frame.reach * ESTIMATE_SHARE;
        match (&self.gauge, self.is_farthest) {
            (&Gauge::Flat(norm, scales), false) => {
                frame.to_segment((norm, scales), [from, to], step)
            }
            (&Gauge::Flat(norm, scales), true) => {
                farther([from, to].map(|end| frame.to_segment((norm, scales), [end; 2], step)))
            }
            (Gauge::Curved(spheroid), false) => {
                frame.to_place(spheroid, &self.nearest_on(spheroid, frame, edge), allowed)
            }
            (Gauge::Curved(spheroid), true) => {
                farther(self.ends[edge].map(|end| frame.to_place(spheroid, &end, allowed)))
            }
        }
    }

    /// The point of an edge on the globe that is nearest to a cell's middle, by the rule of false
    /// position on the slope of the chord's length.
    pub(crate) fn nearest_on(
        &self,
        spheroid: &Spheroid,
        frame: &CellFrame,
        edge: usize,
    ) -> SurfacePoint {
        let segment = &self.edges[edge];
        let [from, to] = self.ends[edge];
        // An edge is so short that where its chord leads clearly away, it does too.
        let chord = from.chord_to(&to);
        let [before, after] = [from, to].map(|end| frame.middle.chord_to(&end));
        let is_clear = |way: [f64; 3], sign: f64| {
            sign * dot(way, chord) > 0.02 * (dot(way, way) * dot(chord, chord)).sqrt()
        };
        if is_clear(before, 1.0) || is_clear(after, -1.0) {
            return if is_clear(before, 1.0) { from } else { to };
        }
        let slope = |place: &SurfacePoint| {
            let way = frame.middle.chord_to(place);
            let compass = spheroid.compass(place.degrees);
            (0..2)
                .map(|axis| {
                    dot(way, compass[axis].0)
                        * compass[axis].1
                        * (segment.to[axis] - segment.from[axis])
                })
                .sum::<f64>()
        };
        let mut bracket = [(0.0, slope(&from)), (1.0, slope(&to))];
        if bracket[0].1 >= 0.0 || bracket[1].1 <= 0.0 {
            return if dot(before, before) <= dot(after, after) {
                from
            } else {
                to
            };
        }
        let mut nearest = from;
        let mut last = f64::MAX;
        for _ in 0..NEAREST_STEPS {
            let [(low, falling), (high, rising)] = bracket;
            let share: f64 = low + (high - low) * falling / (falling - rising);
            if (share - last).abs() * dot(chord, chord).sqrt() <= spheroid.rounding() {
                break;
            }
            (nearest, last) = (spheroid.locate(segment.at(share)), share);
            let slope = slope(&nearest);
            bracket[usize::from(slope > 0.0)] = (share, slope);
        }
        nearest
    }

    /// The distance to a footprint, and the edge that gives it unless the middle lies inside.
    pub(crate) fn to_footprint(
        &self,
        frame: &CellFrame,
        object: &NearObject,
        step: [f64; 2],
    ) -> (Sample, Option<usize>) {
        let samples = self
            .edges_near(frame, object, None)
            .map(|edge| (self.to_edge(frame, edge, step), Some(edge)));
        let decisive = samples.reduce(|a, b| {
            let error = a.0.error.max(b.0.error);
            let (sample, edge) = if (b.0.value > a.0.value) == self.is_farthest {
                b
            } else {
                a
            };
            (Sample { error, ..sample }, edge)
        });
        let zero = (
            Sample {
                value: 0.0,
                gradient: [0.0; 2],
                error: 0.0,
            },
            None,
        );
        let may_be_inside = |(sample, _): &(Sample, _)| {
            !self.is_farthest && sample.value - sample.error <= object.spread
        };
        match decisive {
            Some(decisive) if !(may_be_inside(&decisive) && self.surrounds(object, frame)) => {
                decisive
            }
            _ => zero,
        }
    }

    /// An object's edges, perhaps without those that are clearly farther from the middle than
    /// `limit`, or else than the nearest.
    #[inline]
    pub(crate) fn edges_near(
        &self,
        frame: &CellFrame,
        object: &NearObject,
        limit: Option<f64>,
    ) -> impl Iterator<Item = usize> {
        let middle = frame.view.middle.map(|at| at.rounded);
        let is_round = matches!(self.gauge, Gauge::Flat(Norm::L2, _)) && !self.is_farthest;
        let limit =
            (is_round && (MIN_SQUARED..MAX_SQUARED).contains(&object.spread.powi(2))).then(|| {
                let squares = self
                    .edges_of(object)
                    .iter()
                    .map(|edge| squared_distance(edge, middle));
                let limit = limit.unwrap_or_else(|| {
                    squares
                        .fold(f64::MAX, |least, it| if it < least { it } else { least })
                        .sqrt()
                });
                (limit + ROUGH_SHARE * (limit + object.spread + middle[0].abs() + middle[1].abs()))
                    .powi(2)
            });
        let limit = limit.filter(|&limit| limit < MAX_SQUARED);
        object.edges.clone().filter(move |&edge| {
            limit.is_none_or(|limit| squared_distance(&self.edges[edge], middle) <= limit)
        })
    }

    fn surrounds(&self, object: &NearObject, frame: &CellFrame) -> bool {
        let [mut x, y] = frame.view.middle.map(|at| at.rounded);
        if let Gauge::Curved(_) = self.gauge {
            x -= 360.0 * ((x - object.position.degrees[0]) / 360.0).round();
        }
        self.edges_of(object)
            .iter()
            .map(|edge| winding(edge, [x, y]))
            .sum::<i32>()
            > 0
    }

    /// The distance from a cell's middle to an object, given that to its position.
    #[inline]
    pub(crate) fn to_object(
        &self,
        frame: &CellFrame,
        object: &NearObject,
        to_position: Sample,
    ) -> (Sample, Option<usize>) {
        if object.is_point() {
            (to_position, None)
        } else {
            self.to_footprint(frame, object, [0.0; 2])
        }
    }
}
