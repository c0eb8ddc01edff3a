//! Lays out pieces of even load, from a sample.
//!
//! A piece is a leaf of a k-d tree: a strip that is also cut across where that copies fewer points.

use std::collections::BinaryHeap;

use maxrs_core::{Bounds, Corners, DoubleDouble, sort};

/// A cut must leave at most this share of a piece's points on either side. A weaker one would gain
/// less than its copies cost.
const MAX_SIDE: f64 = 0.85;

/// A cut may send at most this share of a piece's points to both sides. More copies would allow
/// smaller pieces for a large window, at the price of handling each point more often.
pub(crate) const MAX_COPIED: f64 = 0.25;

/// How many points go down the tree side by side: enough to hide the latency of their loads.
const ROUTED_TOGETHER: usize = 32;

/// What a partition aims at.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PartitionTarget {
    /// The most pieces.
    pub(crate) pieces: usize,
    /// A piece that at most this share of the sample reaches is small enough.
    pub(crate) share: f64,
    /// A cut may send at most this share of a piece's points to both sides.
    pub(crate) copied: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct CutNode {
    region: Bounds,
    /// The lower half's node, which the upper half's follows; zero in a leaf.
    lower: u32,
    axis: u32,
    cut: f64,
    /// Whether the node is too large, and no cut helps.
    is_stuck: bool,
}

impl CutNode {
    fn leaf(region: Bounds) -> Self {
        Self {
            region,
            lower: 0,
            axis: 0,
            cut: 0.0,
            is_stuck: false,
        }
    }
}

/// A node as routing needs it. A leaf is its own lower half, with its cut at infinity and its
/// number as the axis.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Fork {
    cut: f64,
    lower: u32,
    axis: u32,
}

/// Whether a box lies wholly above a cut, and whether it reaches above.
#[inline(always)]
fn sides(bounds: &Bounds, axis: u32, cut: f64) -> (bool, bool) {
    (
        bounds.min[axis as usize % 2] > cut,
        bounds.max[axis as usize % 2] >= cut,
    )
}

/// Boxes of centres that tile the allowed ones, and share only edges.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PiecePartition {
    allowed: Corners,
    /// Whether x repeats after 360.
    wraps: bool,
    nodes: Vec<CutNode>,
    forks: Vec<Fork>,
    /// Each piece's node.
    leaves: Vec<u32>,
}

impl PiecePartition {
    /// Cuts the fullest piece again and again. `sample` has the catchments of some of the points.
    pub(crate) fn new(
        allowed: Corners,
        wraps: bool,
        sample: &mut dyn Iterator<Item = Bounds>,
        target: PartitionTarget,
    ) -> Self {
        let mut partition = Self {
            allowed,
            wraps,
            nodes: vec![CutNode::leaf(Bounds::around(allowed))],
            forks: Vec::new(),
            leaves: Vec::new(),
        };
        let mut boxes = Vec::new();
        let mut sampled = 0.0;
        for catchment in sample {
            boxes.extend(partition.turns(catchment));
            sampled += 1.0;
        }
        let mut members = vec![(0..boxes.len() as u32).collect::<Vec<_>>()];
        let mut fullest = BinaryHeap::from([(boxes.len(), 0)]);
        while let Some((_, node)) = fullest
            .pop()
            .filter(|&(load, _)| load as f64 > target.share * sampled)
            && partition.nodes.len() + 1 < target.pieces.saturating_mul(2)
        {
            let region = partition.nodes[node].region;
            let inside = std::mem::take(&mut members[node]);
            let Some((axis, cut)) = best_cut(
                &region,
                inside.iter().map(|&at| &boxes[at as usize]),
                target.copied,
            ) else {
                partition.nodes[node].is_stuck = true;
                continue;
            };
            for half in partition.cut(node, axis, cut) {
                members.push(
                    inside
                        .iter()
                        .copied()
                        .filter(|&at| boxes[at as usize].meets(&half))
                        .collect(),
                );
                fullest.push((members[members.len() - 1].len(), members.len() - 1));
            }
        }
        partition.join_stuck_halves();
        partition
    }

    /// Gives a leaf two halves, and returns their regions.
    fn cut(&mut self, node: usize, axis: usize, cut: f64) -> [Bounds; 2] {
        let region = self.nodes[node].region;
        let lower = self.nodes.len() as u32;
        self.nodes[node] = CutNode {
            lower,
            axis: axis as u32,
            cut,
            ..CutNode::leaf(region)
        };
        let mut halves = [region; 2];
        (halves[0].max[axis], halves[1].min[axis]) = (cut, cut);
        self.nodes.extend(halves.map(CutNode::leaf));
        halves
    }

    /// A partition of the same centres whose cuts separate these boxes in their order, if any.
    pub(crate) fn with_leaves(&self, leaves: &[Bounds]) -> Option<Self> {
        let nodes = vec![CutNode::leaf(Bounds::around(self.allowed))];
        let mut partition = Self {
            nodes,
            forks: Vec::new(),
            leaves: Vec::new(),
            ..*self
        };
        let mut open = vec![(0, leaves)];
        while let Some((node, leaves)) = open.pop() {
            if leaves.len() == 1 {
                continue;
            }
            // The last box of the lower half has the upper corner of that half, and the first of
            // the upper half its lower corner.
            let first = leaves.first()?;
            let last = leaves.last()?;
            let is_cut = |&(at, axis): &(usize, usize)| {
                let [below, above] = [leaves[at - 1], leaves[at]];
                below.max[axis] == above.min[axis]
                    && below.max[1 - axis] == last.max[1 - axis]
                    && above.min[1 - axis] == first.min[1 - axis]
            };
            let (at, axis) = (1..leaves.len())
                .flat_map(|at| [(at, 0), (at, 1)])
                .find(is_cut)?;
            let lower = partition.nodes.len();
            partition.cut(node, axis, leaves[at].min[axis]);
            open.extend([(lower, &leaves[..at]), (lower + 1, &leaves[at..])]);
        }
        partition.join_stuck_halves();
        Some(partition)
    }

    /// A cut between two pieces that stay too large only copies points. Also numbers the leaves.
    fn join_stuck_halves(&mut self) {
        for node in (0..self.nodes.len()).rev() {
            let lower = self.nodes[node].lower as usize;
            if lower > 0 && self.nodes[lower].is_stuck && self.nodes[lower + 1].is_stuck {
                (self.nodes[node].lower, self.nodes[node].is_stuck) = (0, true);
            }
        }
        self.forks = self
            .nodes
            .iter()
            .map(
                |&CutNode {
                     cut, lower, axis, ..
                 }| Fork { cut, lower, axis },
            )
            .collect();
        let mut unvisited = vec![0];
        while let Some(node) = unvisited.pop() {
            match self.nodes[node as usize].lower {
                0 => {
                    self.forks[node as usize] = Fork {
                        cut: f64::INFINITY,
                        lower: node,
                        axis: self.leaves.len() as u32,
                    };
                    self.leaves.push(node);
                }
                lower => unvisited.extend([lower + 1, lower]),
            }
        }
    }

    /// How many pieces there are.
    pub(crate) fn count(&self) -> usize {
        self.leaves.len()
    }

    /// A piece's centres.
    pub(crate) fn region(&self, piece: usize) -> Corners {
        let Bounds { min, max } = self.nodes[self.leaves[piece] as usize].region;
        let [low, high] = self.allowed;
        [min, max].map(|corner| {
            [0, 1].map(|axis| DoubleDouble::from(corner[axis]).clamp(low[axis], high[axis]))
        })
    }

    /// Adds a point's number and a piece for each piece that the point's catchment meets.
    pub(crate) fn route_all(&self, catchments: &[Bounds], routes: &mut Vec<[u32; 2]>) {
        self.route(
            catchments.len(),
            &|first, group| group.copy_from_slice(&catchments[first..][..group.len()]),
            routes,
        );
    }

    /// The same for `count` points, of which `fill` writes the catchments from some point on.
    pub(crate) fn route(
        &self,
        count: usize,
        fill: &dyn Fn(usize, &mut [Bounds]),
        routes: &mut Vec<[u32; 2]>,
    ) {
        let mut group = [Bounds::EMPTY; ROUTED_TOGETHER];
        for first in (0..count).step_by(ROUTED_TOGETHER) {
            let group = &mut group[..ROUTED_TOGETHER.min(count - first)];
            fill(first, group);
            if self.wraps {
                self.route_on_globe(first as u32, group, routes);
            } else {
                self.route_in_plane(first as u32, group, routes);
            }
        }
    }

    fn route_on_globe(&self, first: u32, catchments: &[Bounds], routes: &mut Vec<[u32; 2]>) {
        let mut pieces = Vec::new();
        for (&catchment, point) in catchments.iter().zip(first..) {
            for turn in self.turns(catchment) {
                self.collect(0, &turn, &mut |piece| pieces.push(piece));
            }
            sort::numbers(&mut pieces);
            pieces.dedup();
            routes.extend(pieces.drain(..).map(|piece| [point, piece]));
        }
    }

    fn route_in_plane(&self, first: u32, catchments: &[Bounds], routes: &mut Vec<[u32; 2]>) {
        let mut nodes = [0; ROUTED_TOGETHER];
        // A point's steps wait for each other, and those of different points do not.
        for _ in 0..self.leaves.len().ilog2() + 1 {
            for (catchment, node) in catchments.iter().zip(&mut nodes) {
                let Fork { cut, lower, axis } = self.forks[*node as usize];
                let (is_above, reaches_above) = sides(catchment, axis, cut);
                *node = std::hint::select_unpredictable(
                    is_above == reaches_above,
                    lower + u32::from(is_above),
                    *node,
                );
            }
        }
        for ((catchment, &node), point) in catchments.iter().zip(&nodes).zip(first..) {
            if catchment.meets(&self.nodes[0].region) {
                self.collect(node, catchment, &mut |piece| routes.push([point, piece]));
            }
        }
    }

    #[inline]
    fn collect(&self, node: u32, catchment: &Bounds, take: &mut impl FnMut(u32)) {
        let Fork { cut, lower, axis } = self.forks[node as usize];
        if lower == node {
            return take(axis);
        }
        let (is_above, reaches_above) = sides(catchment, axis, cut);
        (u32::from(is_above)..=u32::from(reaches_above))
            .for_each(|half| self.collect(lower + half, catchment, take));
    }

    /// The copies of a box, whole turns apart on the globe, that meet the allowed centres.
    fn turns(&self, bounds: Bounds) -> impl Iterator<Item = Bounds> + use<> {
        let turns = if self.wraps { -2..=2 } else { 0..=0 };
        let region = self.nodes[0].region;
        let turned = move |turn: i32| {
            let [min, max] =
                [bounds.min, bounds.max].map(|[x, y]| [x + 360.0 * f64::from(turn), y]);
            Bounds { min, max }
        };
        turns.map(turned).filter(move |turn| turn.meets(&region))
    }
}

/// The median cut on the axis that leaves less in the fuller half, if one is worth making.
fn best_cut<'a>(
    region: &Bounds,
    boxes: impl ExactSizeIterator<Item = &'a Bounds> + Clone,
    copied: f64,
) -> Option<(usize, f64)> {
    let count = boxes.len() as f64;
    let cut_on = |axis: usize| {
        let middle = |bounds: &Bounds| {
            bounds.min[axis]
                .max(region.min[axis])
                .midpoint(bounds.max[axis].min(region.max[axis]))
        };
        let cut = sort::median(boxes.clone().map(middle).collect());
        let below = boxes
            .clone()
            .filter(|bounds| bounds.min[axis] <= cut)
            .count() as f64;
        let above = boxes
            .clone()
            .filter(|bounds| bounds.max[axis] >= cut)
            .count() as f64;
        // Among cuts that look alike in a small sample, the one across the longer side copies less.
        let cost = (below.max(above), region.min[axis] - region.max[axis]);
        (cost.0 <= MAX_SIDE * count && below + above <= (1.0 + copied) * count + 1.0)
            .then_some((cost, axis, cut))
    };
    let cheapest = (0..2)
        .filter_map(cut_on)
        .reduce(|first, second| if second.0 < first.0 { second } else { first });
    cheapest.map(|(_, axis, cut)| (axis, cut))
}
