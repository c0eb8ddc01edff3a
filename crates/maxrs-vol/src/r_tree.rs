//! The paper's first method: retrieve the buffers that meet the query box from an R*-tree, and sweep them.

use maxrs_core::{Bounds, FixedPoint};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::area::Area;
use crate::axes::Zone;
use crate::scan::{Peak, deepest_in};
use crate::squares::Squares;

/// rstar multiplies lengths, which must not overflow. Cutting boxes off only makes more of them meet.
const FARTHEST: f64 = 1e70;

type Buffer = GeomWithData<Rectangle<[f64; 2]>, u32>;

#[derive(Clone, Debug)]
pub(crate) struct Retrieval(RTree<Buffer>);

fn envelope(bounds: Bounds) -> AABB<[f64; 2]> {
    let Bounds { min, max } = bounds.clamped(Bounds { min: [-FARTHEST; 2], max: [FARTHEST; 2] });
    AABB::from_corners(min, max)
}

fn buffer<T: FixedPoint>(squares: &Squares<T>, slot: u32) -> Buffer {
    Buffer::new(Rectangle::from_aabb(envelope(squares.outline.entry(squares.get(slot), slot).bounds)), slot)
}

impl Retrieval {
    pub(crate) fn new<T: FixedPoint>(squares: &Squares<T>) -> Self {
        Self(RTree::bulk_load(squares.all().into_iter().map(|slot| buffer(squares, slot)).collect()))
    }

    pub(crate) fn change<T: FixedPoint>(&mut self, squares: &Squares<T>, slot: u32, is_added: bool) {
        if is_added {
            self.0.insert(buffer(squares, slot));
        } else {
            self.0.remove(&buffer(squares, slot));
        }
    }

    pub(crate) fn best_in<T: FixedPoint>(&self, squares: &Squares<T>, zone: &Zone<T>) -> Option<Peak<T>> {
        let lattice = squares.outline.lattice;
        let cell = Some(zone.narrowed(&Area::reaching(lattice.horizon()))).filter(|cell| !cell.is_empty())?;
        let near = self.0.locate_in_envelope_intersecting(envelope(cell.rough(lattice))).map(|buffer| buffer.data);
        let meets = |area: Area<T>| !area.is_empty() && zone.meets(&area);
        deepest_in(squares, &near.filter(|&slot| meets(squares.area(slot))).collect::<Vec<_>>(), &cell, Some(zone))
    }
}
