//! The deepest position among weighted, upright boxes of unequal sizes.

use maxrs_core::{
    Block, Boundary, Bounds, Control, Corners, DoubleDouble, Error, FixedPoint, Found, Input,
    Number, Solver, Source,
};

use crate::exact_box::{BoxEdge, ExactBox};
use crate::ranks::Key;
use crate::slots::EdgeRanks;
use crate::sweep::{RankedBox, deepest};

/// In the number of an edge's key, the bit that sorts it after the others at its coordinate. The
/// edges of [`maxrs_core::MAX_POINTS`] boxes need only the bits below.
const AFTER: usize = 1 << 31;

/// The deepest position among some boxes.
#[derive(Clone, Debug)]
pub struct DeepestPoint {
    /// The weight of the boxes that cover it. Floats are added exactly and rounded once.
    pub weight: Number,
    /// Those boxes, ascending.
    pub covered: Vec<usize>,
    /// The middle of the region, rounded.
    pub center: [f64; 2],
    /// Positions that are as deep: in the covering boxes of positive weight, and in no other box
    /// of negative weight.
    pub region: ExactBox,
    /// The boxes that give the region's sides, ascending.
    pub bounding: Vec<usize>,
}

/// Finds the deepest position in the plane, in O(n log n).
///
/// The corners must be valid, and the weights all integers or all floats.
///
/// # Errors
///
/// If there are no boxes or too many, if a weight is not finite, or if their sums could overflow.
pub fn deepest_point(
    boxes: &[(Corners, Number)],
    boundary: Boundary,
) -> Result<DeepestPoint, Error> {
    let boxes = WeightedBoxes { boxes, boundary };
    let control = Control::default();
    let input = Input::new(&boxes, &control)?;
    let domain = boxes.domain();
    let position = boxes.sweep(&input, &domain);
    let (region, bounding) = boxes.region_around(position, domain);
    let (x, column) = region.middle(0);
    let (y, row) = region.middle(1);
    // Boxes of no weight, or too light for the sweep, may begin or end on the way to the middle.
    // That loses nothing, by the choice of the region.
    let mut covered = Vec::new();
    for index in 0..boxes.count() {
        if boxes.get(index).holds([column, row]) {
            covered.push(index);
        }
    }
    let weight = input.sum(
        covered
            .iter()
            .map(|&index| (index as u32, boxes.rounded_weight(index))),
    );
    Ok(DeepestPoint {
        weight,
        covered,
        center: [x, y],
        region,
        bounding,
    })
}

struct WeightedBoxes<'a> {
    boxes: &'a [(Corners, Number)],
    boundary: Boundary,
}

impl WeightedBoxes<'_> {
    fn get(&self, index: usize) -> ExactBox {
        ExactBox::new(&self.boxes[index].0, self.boundary)
    }

    fn rounded_weight(&self, index: usize) -> f64 {
        self.boxes[index].1.rounded()
    }

    /// A box that reaches well beyond all the others, since the best may be to miss them all.
    fn domain(&self) -> ExactBox {
        let mut hull = Bounds::EMPTY;
        for (corners, _) in self.boxes {
            debug_assert!(corners[0][0] <= corners[1][0] && corners[0][1] <= corners[1][1]);
            hull = hull.union(Bounds::around(*corners));
        }
        let size = (hull.max[0] - hull.min[0]).max(hull.max[1] - hull.min[1]);
        let Bounds { min, max } = hull.grown([if size > 0.0 { size } else { 1.0 }; 2]);
        ExactBox::new(
            &[
                [min[0].into(), min[1].into()],
                [max[0].into(), max[1].into()],
            ],
            Boundary::Closed,
        )
    }

    /// The lowest corner of a deepest cell of the arrangement.
    fn sweep(&self, input: &Input<'_>, domain: &ExactBox) -> [BoxEdge; 2] {
        let peaks_only = input.statistics.lightest >= 0.0;
        let edges = [self.sorted_edges(0), self.sorted_edges(1)];
        let rank = |edges: &[Key]| {
            let numbered = edges
                .iter()
                .map(|key| (key.coordinate(), (key.number() % AFTER) as u32));
            EdgeRanks::new(self.count(), numbered, peaks_only)
        };
        let sweep = RankSpaceSweep {
            boxes: self,
            ranks: [rank(&edges[0]), rank(&edges[1])],
        };
        let slots = input.solve(&sweep);
        let start_of = |axis: usize| match sweep.ranks[axis].edges_before[slots[axis] as usize] {
            0 => domain.start[axis],
            before => {
                let key = edges[axis][before as usize - 1];
                BoxEdge {
                    at: key.coordinate(),
                    after: key.number() >= AFTER,
                }
            }
        };
        [start_of(0), start_of(1)]
    }

    /// A start never ties with an end, because exactly one of the two carries an infinitesimal.
    /// An open box without width therefore ends before it starts, and covers no slot.
    fn sorted_edges(&self, axis: usize) -> Vec<Key> {
        debug_assert!(2 * self.count() <= AFTER);
        let key = |edge: BoxEdge, number: usize| {
            Key::new(edge.at, number + AFTER * usize::from(edge.after))
        };
        let mut keys = Vec::with_capacity(2 * self.count());
        for index in 0..self.count() {
            let ExactBox { start, end } = self.get(index);
            keys.push(key(start[axis], 2 * index));
            keys.push(key(end[axis], 2 * index + 1));
        }
        keys.sort_unstable();
        keys
    }

    /// A box around a position in which no positive weight is lost and no negative one is met, and
    /// the boxes that give its sides.
    fn region_around(
        &self,
        position: [BoxEdge; 2],
        mut region: ExactBox,
    ) -> (ExactBox, Vec<usize>) {
        let mut sides = [None; 4];
        let mut shrink = |region: &mut ExactBox, smaller: ExactBox, index: usize| {
            debug_assert!(smaller.holds(position));
            for axis in 0..2 {
                if smaller.start[axis] != region.start[axis] {
                    sides[axis] = Some(index);
                }
                if smaller.end[axis] != region.end[axis] {
                    sides[2 + axis] = Some(index);
                }
            }
            *region = smaller;
        };
        let mut obstacles = Vec::new();
        for index in 0..self.count() {
            let other = self.get(index);
            let weight = self.rounded_weight(index);
            if weight > 0.0 && other.holds(position) {
                let smaller = region.intersection(&other);
                shrink(&mut region, smaller, index);
            } else if weight < 0.0 && !other.holds(position) {
                obstacles.push(Key::new(distance(&other, position).into(), index));
            }
        }
        // The nearest come first, since avoiding them often avoids the others too.
        obstacles.sort_unstable();
        for key in &obstacles {
            let overlap = region.intersection(&self.get(key.number()));
            if !overlap.is_empty() {
                let smaller = avoiding(&region, &overlap, position);
                shrink(&mut region, smaller, key.number());
            }
        }
        let mut bounding = Vec::new();
        for index in 0..self.count() {
            if sides.contains(&Some(index)) {
                bounding.push(index);
            }
        }
        (region, bounding)
    }
}

/// The L∞ distance from a position to a box that it is not in, rounded.
fn distance(other: &ExactBox, position: [BoxEdge; 2]) -> f64 {
    let along = |axis: usize| {
        let at = position[axis].at;
        other.start[axis]
            .at
            .minus(at)
            .max(at.minus(other.end[axis].at))
    };
    along(0).max(along(1))
}

/// Cuts `overlap` off a region and keeps the position, on the axis that leaves the wider box.
fn avoiding(region: &ExactBox, overlap: &ExactBox, position: [BoxEdge; 2]) -> ExactBox {
    debug_assert!(region.holds(position) && !overlap.holds(position));
    let mut best = *region;
    let mut best_width = f64::NEG_INFINITY;
    for (axis, &place) in position.iter().enumerate() {
        let mut rest = *region;
        if place < overlap.start[axis] {
            rest.end[axis] = overlap.start[axis];
        } else if place >= overlap.end[axis] {
            rest.start[axis] = overlap.end[axis];
        } else {
            continue;
        }
        let width = rest.length(0).min(rest.length(1));
        if width > best_width {
            best = rest;
            best_width = width;
        }
    }
    best
}

/// Each box is a point at its lowest corner, so that [`Input`] checks and adds the weights.
impl Source for WeightedBoxes<'_> {
    fn count(&self) -> usize {
        self.boxes.len()
    }

    fn has_integer_weights(&self) -> bool {
        matches!(self.boxes.first(), Some((_, Number::Integer(_))))
    }

    fn read_run(&self, first: usize, block: &mut Block) {
        for at in 0..block.indices.len() {
            self.read(first + at, block, at);
        }
    }

    fn read_indexed(&self, block: &mut Block) {
        for at in 0..block.indices.len() {
            self.read(block.indices[at] as usize, block, at);
        }
    }

    fn coordinate(&self, index: u32, axis: usize) -> DoubleDouble {
        self.boxes[index as usize].0[0][axis]
    }

    fn weight(&self, index: u32) -> Number {
        self.boxes[index as usize].1
    }
}

impl WeightedBoxes<'_> {
    fn read(&self, index: usize, block: &mut Block, at: usize) {
        let ([[x, y], _], weight) = &self.boxes[index];
        block.xs[at] = x.rounded;
        block.ys[at] = y.rounded;
        block.weights[at] = weight.rounded();
    }
}

/// The boxes with their edges ranked, which a second sweep with more bits need not do again.
struct RankSpaceSweep<'a> {
    boxes: &'a WeightedBoxes<'a>,
    ranks: [EdgeRanks; 2],
}

impl Solver for RankSpaceSweep<'_> {
    type Position = [u32; 2];

    fn solve<T: FixedPoint>(&self, input: &Input<'_>) -> Found<T, [u32; 2]> {
        let [columns, rows] = &self.ranks;
        let mut ranked = Vec::with_capacity(self.boxes.count());
        for index in 0..self.boxes.count() {
            ranked.push(RankedBox {
                columns: columns.slots_of(index),
                rows: rows.slots_of(index),
                weight: input.total::<T>(index as u32, self.boxes.rounded_weight(index)),
            });
        }
        deepest(&ranked, [columns.slot_count(), rows.slot_count()], |_| true)
    }
}
