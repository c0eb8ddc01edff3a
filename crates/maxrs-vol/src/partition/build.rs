//! Bulk loading: halve each cell at the median edge inside it, and sweep the leaves.

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{Found, FixedPoint};

use super::{Context, Kind, Node, Partition, Place, Tuning};
use crate::area::Area;
use crate::lattice::one;
use crate::scan::deepest_in;
use crate::squares::Squares;

const MAX_DEPTH: u32 = 96;
/// A cut is chosen from about this many squares.
const SAMPLE: usize = 32;

impl<T: FixedPoint> Partition<T> {
    pub(crate) fn new(squares: &Squares<T>, cell: Area<T>, tuning: Tuning, stores_pieces: bool) -> Self {
        let (context, mut slots) = (Context { squares, tuning, stores_pieces }, squares.all());
        slots.retain(|&slot| !squares.area(slot).is_empty());
        let [(full_cover, crossing)] = context.sort_out(&std::mem::take(&mut slots), [cell]);
        let root = Node { full_cover, ..context.build(Place { cell, depth: 0 }, crossing, 1.0, tuning.max_pieces) };
        Self { cell, root, tuning, stores_pieces }
    }
}

impl<T: FixedPoint> Context<'_, T> {
    /// Builds a node anew, as if its squares crossed `copies` leaves so far.
    pub(super) fn rebuild(&self, node: &mut Node<T>, place: Place<T>, copies: f32) {
        let crossing = self.crossing(node, &place.cell, &place.cell);
        *node = Node { full_cover: node.full_cover, ..self.build(place, crossing, copies, self.tuning.max_pieces) };
    }

    /// A node with exact bounds. An OL-tree stops dividing once it has more than `room` pieces.
    fn build(&self, place: Place<T>, crossing: Vec<u32>, copies: f32, room: usize) -> Node<T> {
        let load = crossing.len();
        let may_divide =
            load > self.tuning.leaf_load && place.depth < MAX_DEPTH && (load <= room || !self.stores_pieces);
        let division = may_divide.then(|| self.cut(&place.cell, &crossing)).flatten().and_then(|(axis, cut)| {
            let parts = self.sort_out(&crossing, place.cell.halves(axis, cut));
            let copies = copies * (parts[0].1.len() + parts[1].1.len()) as f32 / load as f32;
            (self.stores_pieces || copies <= self.tuning.copies).then_some((axis, cut, parts, copies))
        });
        let mut lower = Found { total: T::ZERO, position: place.cell };
        let kind = if let Some((axis, cut, [first, second], copies)) = division {
            drop(crossing);
            let places = place.halves(axis, cut);
            let half = |at: usize, (full_cover, crossing), room| Node {
                full_cover,
                ..self.build(places[at], crossing, copies, room)
            };
            let halves = if self.stores_pieces {
                let first = half(0, first, room);
                let room = room.saturating_sub(first.pieces);
                (first, half(1, second, room))
            } else {
                parallel::join(load >= SHARE_FROM / 4, || half(0, first, room), || half(1, second, room))
            };
            Kind::Inner { axis, cut, halves: Box::new(halves.into()) }
        } else {
            lower = deepest_in(self.squares, &crossing, &place.cell, None).unwrap_or(lower);
            Kind::Leaf(if self.stores_pieces { crossing } else { Vec::new() })
        };
        let (full_cover, upper) = (T::ZERO, lower.total);
        let mut node = Node {
            full_cover,
            lower,
            upper,
            load,
            first_load: load,
            updates: 0,
            credit: 0,
            price: 0,
            pieces: 0,
            copies,
            kind,
        };
        node.refresh();
        node
    }

    /// For each cell, the weight of the squares that hold it, and the squares that cross it.
    fn sort_out<const N: usize>(&self, slots: &[u32], cells: [Area<T>; N]) -> [(T, Vec<u32>); N] {
        let (mut parts, mut kept) = (cells.map(|_| (T::ZERO, vec![0; slots.len()])), [0; N]);
        for &slot in slots {
            let area = self.squares.area(slot);
            for (((full_cover, crossing), cell), kept) in parts.iter_mut().zip(&cells).zip(&mut kept) {
                let is_held = area.contains(cell);
                if is_held {
                    *full_cover = *full_cover + self.squares.get(slot).weight;
                }
                crossing[*kept] = slot;
                *kept += usize::from(area.meets(cell) & !is_held);
            }
        }
        for ((_, crossing), kept) in parts.iter_mut().zip(kept) {
            crossing.truncate(kept);
            crossing.shrink_to_fit();
        }
        parts
    }

    /// The median edge on the axis where it leaves less to do.
    fn cut(&self, cell: &Area<T>, crossing: &[u32]) -> Option<(usize, T)> {
        let step = crossing.len().div_ceil(SAMPLE.max(crossing.len().isqrt()));
        let sample: Vec<_> = crossing.iter().step_by(step).map(|&slot| self.squares.area(slot)).collect();
        let cut_on = |axis: usize| {
            let edges = sample.iter().flat_map(|area| [area.min[axis], area.max[axis] + one()]);
            let mut edges: Vec<_> = edges.filter(|&edge| cell.min[axis] < edge && edge <= cell.max[axis]).collect();
            let middle = edges.len().checked_sub(1)? / 2;
            let cut = *edges.select_nth_unstable(middle).1;
            let [first, second] =
                cell.halves(axis, cut).map(|half| sample.iter().filter(|area| area.crosses(&half)).count());
            Some((first * first + second * second, axis, cut))
        };
        (0..2).filter_map(cut_on).min_by_key(|&(cost, ..)| cost).map(|(_, axis, cut)| (axis, cut))
    }
}
