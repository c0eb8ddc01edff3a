//! An exact bound for open L1 and L∞ balls, however many of their faces coincide.
//!
//! Such a ball is the intersection of one slab for each pair of faces. The faces of one direction
//! cut the cell into layers, and a position inside no face lies in one layer of each direction. Its
//! balls are those whose slabs hold all these layers. An open ball has room to move such a position
//! off any face, so the heaviest choice of layers that share a point bounds the cell.
//!
//! The directions are independent, except for the four of L1 in space. Those add up to zero, so
//! layers share a point only if zero lies between the sums of their ends.

use std::array::from_fn;
use std::ops::Range;

use maxrs_core::{Dyadic, Norm};
use maxrs_quadrant::{Cell, Node, exact_corners};

use crate::list::BallList;
use crate::polytope::step::{Normal, exact_distance, product};

/// Steers: with more faces in one direction the balls do not tie, and splitting separates them.
const MAX_FACES: usize = 24;

/// Steers: the most balls that are tested against layers before the bound is given up.
const MAX_TESTS: usize = 200_000;

/// Lowers the node's bound, but not below `to_beat`, unless its faces are too many.
pub(super) fn bound_by_slabs<const D: usize>(
    balls: &BallList<D>,
    weights: &[i128],
    node: &mut Node<Cell<D>>,
    to_beat: i128,
) {
    let directions: &[[i8; 3]] = match (balls.norm == Norm::L1, D) {
        (true, 2) => &[[1, 1, 0], [1, -1, 0]],
        (true, _) => &[[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]],
        (false, _) => &[[1, 0, 0], [0, 1, 0], [0, 0, 1]][..D],
    };
    let corners = exact_corners(&node.cell);
    let mut layers = Vec::new();
    for direction in directions {
        let normal: Normal<D> = from_fn(|axis| direction[axis]);
        let [low, high] = [0, 1].map(|end| {
            product(
                normal,
                &from_fn(|axis| corners[end ^ usize::from(normal[axis] < 0)][axis].clone()),
            )
        });
        let mut slabs = node.crossing.iter().map(|&ball| {
            let middle = product(normal, &balls.center(ball).map(Dyadic::from));
            let radius = exact_distance(balls.norm, balls.radius_ends(ball));
            [&middle - &radius, middle + radius]
        });
        let Some(direction) = Layers::new(low, high, &mut slabs) else {
            return;
        };
        layers.push(direction);
    }
    let mut choice = LayerChoice {
        layers: &layers,
        weights: node
            .crossing
            .iter()
            .map(|&ball| weights[ball as usize])
            .collect(),
        is_dependent: directions.len() > D,
        chosen: Vec::new(),
        heaviest: (to_beat - node.base).max(0),
        tests: 0,
    };
    choice.extend(&Vec::from_iter(0..node.crossing.len()));
    if choice.tests <= MAX_TESTS {
        node.bound = node.bound.min(node.base + choice.heaviest);
    }
}

/// The layers of one direction.
struct Layers {
    /// Where they start and end, ascending. The first and the last may have no thickness.
    cuts: Vec<Dyadic>,
    /// For each ball, the layers in its slab.
    held: Vec<Range<usize>>,
}

impl Layers {
    /// The layers from `low` to `high`; `None` if there are too many.
    fn new(
        low: Dyadic,
        high: Dyadic,
        slabs: &mut dyn Iterator<Item = [Dyadic; 2]>,
    ) -> Option<Self> {
        let mut faces = Vec::new();
        let mut all = Vec::new();
        for slab in slabs {
            for face in slab.iter().filter(|&face| low <= *face && *face <= high) {
                if let Err(at) = faces.binary_search(face) {
                    faces.insert(at, face.clone());
                }
            }
            if faces.len() > MAX_FACES {
                return None;
            }
            all.push(slab);
        }
        let layers_of = |[start, end]: &[Dyadic; 2]| {
            if *end <= low || *start >= high {
                return 0..0;
            }
            let first = faces.partition_point(|face| face <= start);
            first..faces.partition_point(|face| face < end) + 1
        };
        let held = all.iter().map(layers_of).collect();
        faces.insert(0, low);
        faces.push(high);
        Some(Self { cuts: faces, held })
    }
}

/// A depth-first search for the heaviest choice of one layer in each direction.
struct LayerChoice<'a> {
    layers: &'a [Layers],
    weights: Vec<i128>,
    is_dependent: bool,
    chosen: Vec<usize>,
    heaviest: i128,
    tests: usize,
}

impl LayerChoice<'_> {
    /// Tries the layers of the next direction, among the balls that hold the chosen ones.
    fn extend(&mut self, balls: &[usize]) {
        let layers = &self.layers[self.chosen.len()];
        for layer in 0..layers.cuts.len() - 1 {
            self.tests = self.tests.saturating_add(balls.len());
            let mut held = balls.to_vec();
            held.retain(|&ball| layers.held[ball].contains(&layer));
            let weight = held.iter().map(|&ball| self.weights[ball]).sum();
            if weight <= self.heaviest || self.tests > MAX_TESTS {
                continue;
            }
            self.chosen.push(layer);
            if self.chosen.len() < self.layers.len() {
                self.extend(&held);
            } else if !self.is_dependent || self.may_pass_zero(0) && self.may_pass_zero(1) {
                self.heaviest = weight;
            }
            self.chosen.pop();
        }
    }

    /// Whether the sum of the chosen layers' starts (`side` 0) or ends (1) leaves room for zero.
    ///
    /// If four faces add up to zero, the layers that they all start, or all end, share only a
    /// point on those faces. Any mixed choice of the layers beside it passes, and has its balls.
    fn may_pass_zero(&self, side: usize) -> bool {
        let mut sum = Dyadic::ZERO;
        let mut are_faces = true;
        for (layers, layer) in self.layers.iter().zip(&self.chosen) {
            sum = sum + &layers.cuts[layer + side];
            are_faces &= (1..layers.cuts.len() - 1).contains(&(layer + side));
        }
        let room = if side == 0 {
            sum.sign().reverse()
        } else {
            sum.sign()
        };
        room.is_gt() || room.is_eq() && !are_faces
    }
}
