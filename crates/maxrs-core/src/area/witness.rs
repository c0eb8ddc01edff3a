//! The search for an allowed centre in a box.

use std::collections::VecDeque;
use std::f64::consts::TAU;

use super::allowed::{AllowedArea, Overlap};
use super::area_limits::MAX_EDGES_AT_ONE_POINT;
use super::edges::Segment;
use crate::geom::bounds::Bounds;

/// With more edges in a box, it is split before its corners are worked out.
const MAX_EDGES: usize = 8;

/// The allowed centres in a box that may hold some.
pub struct AllowedPart {
    /// One of them, if one was found.
    pub witness: Option<[f64; 2]>,
    /// Points whose convex hull holds all of them, to within `blur`. There are none if unknown.
    pub corners: Vec<[f64; 2]>,
    /// The rounding of those points.
    pub blur: f64,
}

impl AllowedArea {
    /// An allowed corner of an area in a box, if there is one.
    pub fn corner_in(&self, bounds: &Bounds) -> Option<[f64; 2]> {
        let mut found = None;
        self.areas.all().any(|area| {
            self.areas.any_edge_in(area, bounds, &mut |edge, _| {
                found = [edge.from, edge.to]
                    .into_iter()
                    .find(|&end| bounds.contains(end) && self.allows(end));
                found.is_some()
            })
        });
        found
    }

    /// The allowed centres in a box, or `None` if there surely are none.
    ///
    /// What the areas allow in it is bounded by their edges and its sides, so its extreme points
    /// are among the ends and the crossings of those.
    pub fn part_in(&self, bounds: &Bounds) -> Option<AllowedPart> {
        let is_last = (0..2).all(|axis| bounds.max[axis] - bounds.min[axis] <= 2.0 * self.blur());
        let limit = if is_last {
            MAX_EDGES_AT_ONE_POINT
        } else {
            MAX_EDGES
        };
        let blurred = bounds.grown([self.blur(); 2]);
        let mut edges: Vec<(Segment, [f64; 2])> = Vec::new();
        let has_many = self.areas.all().any(|area| {
            self.areas.any_edge_in(area, &blurred, &mut |edge, shares| {
                edges.push((edge, edge.clipped(bounds).unwrap_or(shares)));
                edges.len() > limit
            })
        });
        let mut part = AllowedPart {
            witness: None,
            corners: Vec::new(),
            blur: 2.0 * self.blur(),
        };
        if has_many && !is_last {
            return Some(part);
        }
        let Bounds { min, max } = *bounds;
        let mut corners = vec![min, max, [min[0], max[1]], [max[0], min[1]]];
        for (at, (edge, shares)) in edges.iter().enumerate() {
            let crossings = edges[..at]
                .iter()
                .filter_map(|(other, _)| edge.crossing(other));
            corners.extend(
                crossings
                    .filter(|&point| blurred.contains(point))
                    .chain(shares.map(|share| edge.at(share))),
            );
        }
        for corner in corners.into_iter().map(|corner| bounds.nearest(corner)) {
            if !part.corners.contains(&corner) && self.areas.allow(corner, part.blur) {
                part.corners.push(corner);
            }
        }
        let first = *part.corners.first()?;
        let count = part.corners.len() as f64;
        let mean = [0, 1].map(|axis| {
            first[axis]
                + part
                    .corners
                    .iter()
                    .map(|it| (it[axis] - first[axis]) / count)
                    .sum::<f64>()
        });
        let nearest = self
            .discs
            .inside
            .iter()
            .map(|disc| disc.center)
            .chain([mean])
            .map(|point| bounds.nearest(point));
        let inner = nearest.rev().find(|&point| self.nearly_allows(point));
        part.witness = inner.or_else(|| {
            part.corners
                .iter()
                .copied()
                .find(|&point| self.discs_nearly_allow(point))
        });
        self.discs
            .cut_hull(&mut part.corners, bounds, self.overshoot());
        (part.witness.is_some() || !is_last && !part.corners.is_empty()).then_some(part)
    }

    /// An allowed centre in a box, if there is one.
    pub fn any_in(&self, bounds: &Bounds) -> Option<[f64; 2]> {
        let mut open = VecDeque::from([*bounds]);
        while let Some(bounds) = open.pop_front() {
            let middle = bounds.middle();
            match self.overlap(&bounds) {
                Overlap::Inside => return Some(middle),
                Overlap::Outside => continue,
                Overlap::Border => {}
            }
            match self.part_in(&bounds).map(|part| part.witness) {
                Some(Some(witness)) => {
                    return Some(
                        self.floats_near(witness)
                            .find(|&it| bounds.contains(it))
                            .unwrap_or(witness),
                    );
                }
                Some(None) => {}
                None => continue,
            }
            // Near a pole a degree of longitude is short. A side of two blurs is not cut again.
            let lengths = self.degree_lengths(&bounds);
            let [width, height] = [0, 1].map(|axis| bounds.max[axis] - bounds.min[axis]);
            let is_higher = height * lengths[1] > width * lengths[0] && height > 2.0 * self.blur();
            let axis = usize::from(is_higher || width <= 2.0 * self.blur());
            let [mut low, mut high] = [bounds; 2];
            (low.max[axis], high.min[axis]) = (middle[axis], middle[axis]);
            open.extend([low, high].into_iter().filter(|half| *half != bounds));
        }
        None
    }

    /// Floats that are allowed exactly, from a point outwards to a few dozen blurs.
    pub fn floats_near(&self, point: [f64; 2]) -> impl Iterator<Item = [f64; 2]> {
        const DIRECTIONS: u32 = 24;
        let step = move |(doublings, direction): (i32, u32)| {
            let (north, east) = (TAU * f64::from(direction) / f64::from(DIRECTIONS)).sin_cos();
            let distance = self.blur() * 2_f64.powi(doublings);
            [point[0] + east * distance, point[1] + north * distance]
        };
        let steps = (-4..=5)
            .flat_map(|doublings| (0..DIRECTIONS).map(move |direction| (doublings, direction)));
        [point]
            .into_iter()
            .chain(steps.map(step))
            .filter(|&point| self.allows(point))
    }
}
