//! The clients or the sites of an index, by id and by place.

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{Boundary, FixedPoint};
use rustc_hash::FxHashMap;

use crate::area::Area;
use crate::lattice::{Lattice, one};
use crate::kd_tree::{Entry, KdTree};

/// A client's buffer. A site has no radius and no weight.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Square<T> {
    pub(crate) center: [T; 2],
    pub(crate) radius: T,
    pub(crate) weight: T,
    pub(crate) id: usize,
}

/// How a square becomes a box.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outline<T> {
    pub(crate) lattice: Lattice,
    /// What all boxes reach beyond their radius.
    pub(crate) padding: [T; 2],
    pub(crate) boundary: Boundary,
}

impl<T: FixedPoint> Outline<T> {
    #[inline]
    fn closed(&self, square: &Square<T>) -> Area<T> {
        Area::point(square.center).grown(self.padding.map(|padding| padding + square.radius))
    }

    #[inline]
    pub(crate) fn area(&self, square: &Square<T>) -> Area<T> {
        self.closed(square).grown([if self.boundary == Boundary::Closed { T::ZERO } else { T::ZERO - one() }; 2])
    }

    /// The rough box is closed, so that a site's clients can be found from the site.
    pub(crate) fn entry(&self, square: &Square<T>, slot: u32) -> Entry {
        Entry { bounds: self.closed(square).rough(self.lattice), slot }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Squares<T> {
    pub(crate) outline: Outline<T>,
    by_slot: Vec<Square<T>>,
    free: Vec<u32>,
    slots: FxHashMap<usize, u32>,
    tree: KdTree,
}

impl<T: FixedPoint> Squares<T> {
    /// Slots follow the order of `by_slot`.
    pub(crate) fn new(outline: Outline<T>, by_slot: Vec<Square<T>>) -> Self {
        let numbered = || by_slot.iter().zip(0..);
        // One after the other, since the tree's scratch and the map together would be the peak of memory.
        let tree =
            KdTree::new(&mut numbered().map(|(square, slot)| outline.entry(square, slot)).collect::<Vec<_>>());
        let slots = numbered().map(|(square, slot)| (square.id, slot)).collect();
        Self { outline, by_slot, free: Vec::new(), slots, tree }
    }

    pub(crate) fn count(&self) -> usize {
        self.slots.len()
    }

    /// The slots that are in use, ascending.
    pub(crate) fn all(&self) -> Vec<u32> {
        let mut is_used = vec![true; self.by_slot.len()];
        self.free.iter().for_each(|&slot| is_used[slot as usize] = false);
        (0..).zip(is_used).filter_map(|(slot, is_used)| is_used.then_some(slot)).collect()
    }

    #[inline]
    pub(crate) fn get(&self, slot: u32) -> &Square<T> {
        &self.by_slot[slot as usize]
    }

    #[inline]
    pub(crate) fn area(&self, slot: u32) -> Area<T> {
        self.outline.area(self.get(slot))
    }

    pub(crate) fn slot_of(&self, id: usize) -> Option<u32> {
        self.slots.get(&id).copied()
    }

    pub(crate) fn insert(&mut self, square: Square<T>) -> u32 {
        let slot = self.free.pop().unwrap_or(self.by_slot.len() as u32);
        match self.by_slot.get_mut(slot as usize) {
            Some(vacant) => *vacant = square,
            None => self.by_slot.push(square),
        }
        self.slots.insert(square.id, slot);
        self.tree.change(self.outline.entry(&square, slot), true);
        slot
    }

    /// The slot keeps its square until the next insertion.
    pub(crate) fn remove(&mut self, slot: u32) {
        let square = *self.get(slot);
        self.slots.remove(&square.id);
        self.free.push(slot);
        self.tree.change(self.outline.entry(&square, slot), false);
    }

    /// At least the squares whose closed boxes meet `area`.
    pub(crate) fn around(&self, area: &Area<T>) -> Vec<u32> {
        self.tree.meeting(&area.rough(self.outline.lattice), None)
    }

    /// The squares that hold all of `area`.
    pub(crate) fn holding(&self, area: &Area<T>) -> Vec<u32> {
        let mut slots = self.around(&Area::point(area.min));
        slots.retain(|&slot| self.area(slot).contains(area));
        slots
    }

    /// The squares that cross `cell`, or at least those of them that meet `part`.
    pub(crate) fn crossing(&self, cell: &Area<T>, part: &Area<T>) -> Vec<u32> {
        let lattice = self.outline.lattice;
        let mut slots = self.tree.meeting(&part.rough(lattice), Some(&cell.rough(lattice)));
        slots.retain(|&slot| self.area(slot).crosses(cell));
        slots
    }

    /// The distance from a point to the nearest centre, or zero if there is none. `hint` is a slot to
    /// try first, and becomes the nearest one.
    pub(crate) fn nearest(&self, point: [T; 2], hint: &mut Option<u32>) -> T {
        let lattice = self.outline.lattice;
        let (rough, first, mut least) = (point.map(|at| lattice.rough(at)), *hint, None);
        let mut take = |slot: u32| {
            let distance = distance(self.get(slot).center, point);
            if least.is_none_or(|least| distance < least) {
                (least, *hint) = (Some(distance), Some(slot));
            }
            let reach = lattice.rough(least.unwrap_or(distance));
            reach + (reach + rough[0].abs() + rough[1].abs()) * (8.0 * f64::EPSILON) + 1e-321
        };
        let mut reach = first.map_or(f64::MAX, &mut take);
        self.tree.near(rough, &mut reach, &mut take);
        least.unwrap_or(T::ZERO)
    }

    /// Gives each of the squares the radius that reaches the nearest of these centres.
    pub(crate) fn set_radii(&self, squares: &mut [Square<T>]) {
        parallel::map(squares.len() >= SHARE_FROM, squares.chunks_mut(SHARE_FROM / 2).collect(), |squares| {
            let mut hint = None;
            squares.iter_mut().for_each(|square| square.radius = self.nearest(square.center, &mut hint));
        });
    }
}

#[inline]
pub(crate) fn distance<T: FixedPoint>(a: [T; 2], b: [T; 2]) -> T {
    (a[0] - b[0]).max(b[0] - a[0]).max((a[1] - b[1]).max(b[1] - a[1]))
}
