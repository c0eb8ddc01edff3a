//! The clients or the sites of an index, by id and by place.

use maxrs_core::Boundary;
use maxrs_core::parallel::{self, SHARE_FROM};
use rustc_hash::FxHashMap;

use crate::geometry::lattice::Lattice;
use crate::geometry::lattice_box::LatticeBox;
use crate::geometry::lattice_int::LatticeInt;
use crate::kd_tree::{KdEntry, KdTree};

/// Widens the reach of a nearest-neighbour search, relative to `d + |p|`.
///
/// Rounding moves a value `v` by less than `ε |v| + η`, with `ε = EPSILON` and `η = 2^-1074`. On
/// each axis, a centre within `d` of the point `p` is at most `|p| + d`. So the two rounded values
/// are at most `d + ε (d + 2 |p|) + 2η` apart, and subtracting them adds `ε d / 2`. Rounding `d`
/// itself loses `ε d + η`, and adding the margins `ε d`. In all, the error is below
/// `ε (3.5 d + 2 |p|) + 3η` to first order, and both margins are over twice that.
const REACH_RELATIVE_MARGIN: f64 = 8.0 * f64::EPSILON;
/// `8η`, for the same inequality.
const REACH_ABSOLUTE_MARGIN: f64 = f64::from_bits(8);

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
pub(crate) struct SquareGeometry<T> {
    pub(crate) lattice: Lattice,
    /// What all boxes reach beyond their radius.
    pub(crate) padding: [T; 2],
    pub(crate) boundary: Boundary,
}

impl<T: LatticeInt> SquareGeometry<T> {
    #[inline]
    fn box_reaching(&self, square: &Square<T>, radius: T) -> LatticeBox<T> {
        LatticeBox::point(square.center).grown(self.padding[0] + radius, self.padding[1] + radius)
    }

    #[inline]
    fn box_of(&self, square: &Square<T>) -> LatticeBox<T> {
        let inset = if self.boundary == Boundary::Closed {
            T::ZERO
        } else {
            T::one()
        };
        self.box_reaching(square, square.radius - inset)
    }

    /// The rounded box is closed, so that a site's clients can be found from the site.
    fn entry(&self, square: &Square<T>, slot: u32) -> KdEntry {
        KdEntry {
            bounds: self
                .box_reaching(square, square.radius)
                .rounded(self.lattice),
            slot,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Squares<T> {
    pub(crate) geometry: SquareGeometry<T>,
    by_slot: Vec<Square<T>>,
    free: Vec<u32>,
    slots: FxHashMap<usize, u32>,
    tree: KdTree,
}

impl<T: LatticeInt> Squares<T> {
    /// Slots follow the order of `by_slot`.
    pub(crate) fn new(geometry: SquareGeometry<T>, by_slot: Vec<Square<T>>) -> Self {
        let mut entries = Vec::with_capacity(by_slot.len());
        for square in &by_slot {
            entries.push(geometry.entry(square, entries.len() as u32));
        }
        let tree = KdTree::new(&mut entries);
        // The entries and the map together would be the peak of memory.
        drop(entries);
        let mut slots = FxHashMap::default();
        slots.reserve(by_slot.len());
        for (slot, square) in by_slot.iter().enumerate() {
            slots.insert(square.id, slot as u32);
        }
        debug_assert_eq!(slots.len(), by_slot.len(), "ids are distinct");
        Self {
            geometry,
            by_slot,
            free: Vec::new(),
            slots,
            tree,
        }
    }

    pub(crate) fn count(&self) -> usize {
        self.slots.len()
    }

    pub(crate) fn lattice(&self) -> Lattice {
        self.geometry.lattice
    }

    /// The slots that are in use, ascending.
    pub(crate) fn all(&self) -> Vec<u32> {
        used_slots(self.by_slot.len(), &self.free)
    }

    #[inline]
    pub(crate) fn get(&self, slot: u32) -> &Square<T> {
        &self.by_slot[slot as usize]
    }

    /// The positions that win a square. There are none if it is open and has no size.
    #[inline]
    pub(crate) fn box_of(&self, slot: u32) -> LatticeBox<T> {
        self.geometry.box_of(self.get(slot))
    }

    pub(crate) fn entry(&self, slot: u32) -> KdEntry {
        self.geometry.entry(self.get(slot), slot)
    }

    pub(crate) fn slot_of(&self, id: usize) -> Option<u32> {
        self.slots.get(&id).copied()
    }

    pub(crate) fn insert(&mut self, square: Square<T>) -> u32 {
        debug_assert_eq!(self.slot_of(square.id), None);
        let slot = self.free.pop().unwrap_or(self.by_slot.len() as u32);
        match self.by_slot.get_mut(slot as usize) {
            Some(vacant) => *vacant = square,
            None => self.by_slot.push(square),
        }
        self.slots.insert(square.id, slot);
        self.tree.change(self.entry(slot), true);
        slot
    }

    /// The slot keeps its square until the next insertion.
    pub(crate) fn remove(&mut self, slot: u32) {
        let id = self.get(slot).id;
        debug_assert_eq!(self.slot_of(id), Some(slot));
        self.slots.remove(&id);
        self.free.push(slot);
        self.tree.change(self.entry(slot), false);
    }

    /// At least the squares whose closed boxes hold a point.
    pub(crate) fn around(&self, point: [T; 2]) -> Vec<u32> {
        self.tree
            .meeting(&LatticeBox::point(point).rounded(self.lattice()), None)
    }

    /// The squares that hold all of `cell`.
    pub(crate) fn holding(&self, cell: &LatticeBox<T>) -> Vec<u32> {
        filtered(self.around(cell.min), |slot| {
            self.box_of(slot).contains(cell)
        })
    }

    /// The squares that cross `cell`, or at least those of them that meet `part`.
    pub(crate) fn crossing(&self, cell: &LatticeBox<T>, part: &LatticeBox<T>) -> Vec<u32> {
        let lattice = self.lattice();
        let near = self
            .tree
            .meeting(&part.rounded(lattice), Some(&cell.rounded(lattice)));
        filtered(near, |slot| self.box_of(slot).crosses(cell))
    }

    /// The distance from a point to the nearest centre, or zero if there is none. `hint` is a slot
    /// to try first, and becomes the nearest one.
    pub(crate) fn nearest(&self, point: [T; 2], hint: &mut Option<u32>) -> T {
        let lattice = self.lattice();
        let rounded = [lattice.rounded(point[0]), lattice.rounded(point[1])];
        let magnitude = rounded[0].abs() + rounded[1].abs();
        let first = hint.take();
        let mut least = T::ZERO;
        let mut take = |slot: u32| {
            let distance = distance(self.get(slot).center, point);
            if hint.is_none() || distance < least {
                least = distance;
                *hint = Some(slot);
            }
            let reach = lattice.rounded(least);
            reach + (reach + magnitude) * REACH_RELATIVE_MARGIN + REACH_ABSOLUTE_MARGIN
        };
        let mut reach = match first {
            Some(slot) => take(slot),
            None => f64::MAX,
        };
        self.tree.near(rounded, &mut reach, &mut take);
        least
    }

    /// Gives each of the squares the radius that reaches the nearest of these centres.
    pub(crate) fn set_radii(&self, squares: &mut [Square<T>]) {
        for_each_run(squares, 0, &|_, run| {
            let mut hint = None;
            for square in run {
                square.radius = self.nearest(square.center, &mut hint);
            }
        });
    }
}

fn used_slots(count: usize, free: &[u32]) -> Vec<u32> {
    let mut is_used = vec![true; count];
    for &slot in free {
        is_used[slot as usize] = false;
    }
    let mut slots = Vec::with_capacity(count - free.len());
    for slot in 0..count as u32 {
        if is_used[slot as usize] {
            slots.push(slot);
        }
    }
    slots
}

/// `Vec::retain` in a fifth of the code, and without a branch.
#[inline]
pub(crate) fn filtered(mut slots: Vec<u32>, mut keep: impl FnMut(u32) -> bool) -> Vec<u32> {
    let all = slots.as_mut_slice();
    let mut kept = 0;
    for at in 0..all.len() {
        let slot = all[at];
        all[kept] = slot;
        kept += usize::from(keep(slot));
    }
    slots.truncate(kept);
    slots
}

/// Gives `job` runs of the items, each with the number of its first, on several threads if they
/// are many. The items are numbered from `first`.
pub(crate) fn for_each_run<I: Send>(
    items: &mut [I],
    first: usize,
    job: &(dyn Fn(usize, &mut [I]) + Sync),
) {
    if items.len() < SHARE_FROM {
        return job(first, items);
    }
    let half = items.len() / 2;
    let (lower, upper) = items.split_at_mut(half);
    parallel::join(
        true,
        || for_each_run(lower, first, job),
        || for_each_run(upper, first + half, job),
    );
}

/// The L∞ distance.
#[inline]
pub(crate) fn distance<T: LatticeInt>(a: [T; 2], b: [T; 2]) -> T {
    (a[0] - b[0])
        .max(b[0] - a[0])
        .max((a[1] - b[1]).max(b[1] - a[1]))
}
