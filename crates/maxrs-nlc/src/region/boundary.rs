//! The boundary of an intersection of discs or squares, in floats.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use maxrs_core::sort;

/// Arcs of less than this angle, in radians, are dropped as rounding errors where many circles
/// meet. A larger one would drop true edges. Edges are only drawn, so no weight depends on it.
const LEAST_ARC: f64 = 1e-9;

/// A piece of a region's boundary, which has the region on its left.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Edge {
    /// A piece of a client's circle, anticlockwise.
    #[non_exhaustive]
    Arc {
        /// The client's index.
        client: usize,
        /// The client's position.
        center: [f64; 2],
        /// The distance to the site that the new one must beat.
        radius: f64,
        /// The direction from the centre to the arc's start, in radians.
        start_angle: f64,
        /// The direction to its end, greater by at most a full turn.
        end_angle: f64,
    },
    /// A straight piece.
    #[non_exhaustive]
    Line {
        /// Its start.
        from: [f64; 2],
        /// Its end.
        to: [f64; 2],
    },
}

/// An [`Edge::Line`].
pub fn line(from: [f64; 2], to: [f64; 2]) -> Edge {
    Edge::Line { from, to }
}

#[derive(Clone, Copy)]
pub(crate) struct ClientDisc {
    pub(crate) center: [f64; 2],
    pub(crate) radius: f64,
    pub(crate) client: usize,
}

/// The arcs of each circle that are in all the others and in a box, and the box's sides that
/// are in all the circles. Around a convex region they follow in the order of their normals.
pub(crate) fn of_discs(mut discs: Vec<ClientDisc>, bounds: [[f64; 2]; 2]) -> Vec<Edge> {
    sort::by(&mut discs, |a, b| {
        a.radius
            .total_cmp(&b.radius)
            .then(a.center[0].total_cmp(&b.center[0]))
            .then(a.center[1].total_cmp(&b.center[1]))
            .then(a.client.cmp(&b.client))
    });
    discs.dedup_by(|a, b| a.center == b.center && a.radius == b.radius);
    // The axis, the corner and the outward direction of each side.
    let sides = [
        (0, 1, 0.0),
        (1, 1, FRAC_PI_2),
        (0, 0, PI),
        (1, 0, 3.0 * FRAC_PI_2),
    ];
    let mut edges = Vec::new();
    for (
        at,
        &ClientDisc {
            center,
            radius,
            client,
        },
    ) in discs.iter().enumerate()
    {
        let in_bounds = sides.map(|(axis, corner, outward)| {
            (
                outward + PI,
                (center[axis] - bounds[corner][axis]) * (2.0 * corner as f64 - 1.0) / radius,
            )
        });
        let in_disc = |other: &ClientDisc| {
            let east = other.center[0] - center[0];
            let north = other.center[1] - center[1];
            let apart = east.hypot(north);
            // The law of cosines, arranged so that no length is squared and overflows.
            let cosine = ((apart - other.radius) / radius * ((apart + other.radius) / apart)
                + radius / apart)
                / 2.0;
            (
                north.atan2(east),
                // A cosine beyond ±1 says that the smaller of concentric circles is inside.
                if apart > 0.0 {
                    cosine
                } else {
                    2.0_f64.copysign(radius - other.radius)
                },
            )
        };
        let limits = in_bounds
            .into_iter()
            .chain(discs[..at].iter().chain(&discs[at + 1..]).map(in_disc));
        edges.extend(
            arcs_inside(limits)
                .into_iter()
                .map(|[start_angle, end_angle]| {
                    (
                        start_angle.midpoint(end_angle) % TAU,
                        Edge::Arc {
                            client,
                            center,
                            radius,
                            start_angle,
                            end_angle,
                        },
                    )
                }),
        );
    }
    for (axis, corner, outward) in sides {
        let chord = |[low, high]: [f64; 2], disc: &ClientDisc| {
            let half = disc.radius
                * (1.0 - ((bounds[corner][axis] - disc.center[axis]) / disc.radius).powi(2))
                    .max(0.0)
                    .sqrt();
            [
                low.max(disc.center[1 - axis] - half),
                high.min(disc.center[1 - axis] + half),
            ]
        };
        let ends = discs
            .iter()
            .fold(bounds.map(|corner| corner[1 - axis]), chord);
        let [low, high] = ends.map(|end| {
            if axis == 0 {
                [bounds[corner][0], end]
            } else {
                [end, bounds[corner][1]]
            }
        });
        let (from, to) = if axis == corner {
            (high, low)
        } else {
            (low, high)
        };
        // A circle through a corner leaves a sliver of the side, which may point anywhere.
        let least = discs.first().map_or(0.0, |smallest| {
            (smallest.radius * LEAST_ARC).min((bounds[1][1 - axis] - bounds[0][1 - axis]) / 2.0)
        });
        edges.extend((ends[1] - ends[0] > least).then_some((outward, Edge::Line { from, to })));
    }
    sort::by(&mut edges, |a, b| a.0.total_cmp(&b.0));
    edges.into_iter().map(|(_, edge)| edge).collect()
}

/// The angles whose cosine to each limit's direction is at least that limit's.
fn arcs_inside(limits: impl Iterator<Item = (f64, f64)>) -> Vec<[f64; 2]> {
    let mut arcs = vec![[0.0, TAU]];
    for (toward, cosine) in limits.filter(|&(_, cosine)| cosine > -1.0) {
        let half = cosine.min(1.0).acos();
        let turns = [-TAU, 0.0, TAU].map(|turn| toward.rem_euclid(TAU) + turn);
        arcs = arcs
            .iter()
            .flat_map(|&[start, end]| {
                turns.map(|toward| [(toward - half).max(start), (toward + half).min(end)])
            })
            .filter(|[start, end]| end - start > LEAST_ARC)
            .collect();
        if arcs.is_empty() {
            break;
        }
    }
    if let [[0.0, end], .., [start, TAU]] = arcs[..] {
        arcs.pop();
        arcs[0] = [start, end + TAU];
    }
    arcs
}

/// A box, cut by the innermost face of the squares in each of their four directions.
pub(crate) fn of_squares(
    squares: &[ClientDisc],
    is_turned: bool,
    [[left, bottom], [right, top]]: [[f64; 2]; 2],
) -> Vec<Edge> {
    let mut corners = vec![[left, bottom], [right, bottom], [right, top], [left, top]];
    let normals = if is_turned {
        [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]]
    } else {
        [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]]
    };
    for [east, north] in normals {
        let limit = squares
            .iter()
            .map(|square| east * square.center[0] + north * square.center[1] + square.radius)
            .fold(f64::INFINITY, f64::min);
        let signed_distance = |[x, y]: [f64; 2]| east * x + north * y - limit;
        let cut = |(&from, &to): (&[f64; 2], &[f64; 2])| {
            let before = signed_distance(from);
            let after = signed_distance(to);
            let crossing = (before.min(after) < 0.0 && before.max(after) > 0.0).then(|| {
                [0, 1]
                    .map(|axis| from[axis] + (to[axis] - from[axis]) * (before / (before - after)))
            });
            (before <= 0.0).then_some(from).into_iter().chain(crossing)
        };
        corners = corners
            .iter()
            .zip(corners.iter().cycle().skip(1))
            .flat_map(cut)
            .collect();
    }
    corners
        .iter()
        .zip(corners.iter().cycle().skip(1))
        .filter(|(from, to)| from != to)
        .map(|(&from, &to)| Edge::Line { from, to })
        .collect()
}

/// The edges' starts, and points along the arcs at about `steps` to a full turn.
pub(crate) fn flatten(edges: &[Edge], steps: usize) -> Vec<[f64; 2]> {
    let mut points = Vec::new();
    for &edge in edges {
        match edge {
            Edge::Line { from, .. } => points.push(from),
            Edge::Arc {
                center: [x, y],
                radius,
                start_angle,
                end_angle,
                ..
            } => {
                // Two pieces at least, so that a thin lens keeps some area.
                let pieces = ((end_angle - start_angle) / TAU * steps as f64)
                    .ceil()
                    .max(2.0);
                let angles = (0..pieces as usize)
                    .map(|piece| start_angle + (end_angle - start_angle) * piece as f64 / pieces);
                points.extend(
                    angles.map(|angle| [x + radius * angle.cos(), y + radius * angle.sin()]),
                );
            }
        }
    }
    points
}
