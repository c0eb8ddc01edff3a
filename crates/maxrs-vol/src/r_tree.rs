//! The paper's first method: retrieve the buffers that meet the query box from an R*-tree, and
//! sweep them.

use maxrs_core::{Bounds, Control};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::geometry::lattice_box::LatticeBox;
use crate::geometry::lattice_int::LatticeInt;
use crate::geometry::query_box::QueryBox;
use crate::kd_tree::KdEntry;
use crate::scan::{Peak, deepest_in};
use crate::squares::{Squares, filtered};

/// rstar adds up areas and squared lengths, which must not overflow: `(2 * FARTHEST)^2` leaves over
/// 500 bits for that. Clamping is monotone, so it only makes more boxes meet.
const FARTHEST: f64 = 1e70;

type RoundedBuffer = GeomWithData<Rectangle<[f64; 2]>, u32>;

#[derive(Clone, Debug)]
pub(crate) struct BufferRTree(RTree<RoundedBuffer>);

fn envelope(Bounds { min, max }: Bounds) -> AABB<[f64; 2]> {
    let clamped = |[x, y]: [f64; 2]| [x.clamp(-FARTHEST, FARTHEST), y.clamp(-FARTHEST, FARTHEST)];
    AABB::from_corners(clamped(min), clamped(max))
}

fn buffer(entry: KdEntry) -> RoundedBuffer {
    RoundedBuffer::new(Rectangle::from_aabb(envelope(entry.bounds)), entry.slot)
}

impl BufferRTree {
    pub(crate) fn new<T: LatticeInt>(squares: &Squares<T>, control: &Control) -> Self {
        let mut buffers = Vec::with_capacity(squares.count());
        for &slot in &squares.all() {
            buffers.push(buffer(squares.entry(slot)));
        }
        if control.should_stop() {
            buffers.clear();
        }
        Self(RTree::bulk_load(buffers))
    }

    /// Adds an entry, or removes one that was added.
    pub(crate) fn change(&mut self, entry: KdEntry, is_added: bool) {
        if is_added {
            self.0.insert(buffer(entry));
        } else {
            let removed = self.0.remove(&buffer(entry));
            debug_assert!(removed.is_some());
        }
    }

    /// The deepest position in the query box, unless that lies far from all squares.
    pub(crate) fn best_in<T: LatticeInt>(
        &self,
        squares: &Squares<T>,
        query: &QueryBox<T>,
        control: &Control,
    ) -> Option<Peak<T>> {
        let cell = query.narrowed(&LatticeBox::reaching(squares.lattice().horizon()));
        if cell.is_empty() {
            return None;
        }
        let slots = filtered(self.meeting(cell.rounded(squares.lattice())), |slot| {
            let square = squares.box_of(slot);
            !square.is_empty() && query.meets(&square)
        });
        deepest_in(squares, &slots, &cell, Some(query), Some(control))
    }

    fn meeting(&self, bounds: Bounds) -> Vec<u32> {
        let mut slots = Vec::new();
        for buffer in self.0.locate_in_envelope_intersecting(envelope(bounds)) {
            slots.push(buffer.data);
        }
        slots
    }
}
