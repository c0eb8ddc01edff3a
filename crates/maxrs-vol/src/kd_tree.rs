//! Finds boxes by their rounded corners, while they come and go.
//!
//! A k-d tree on the boxes' middles, whose nodes know the hull and the common part of their boxes.
//! The second is what an R*-tree lacks: it skips the boxes that hold a whole cell, which for large
//! windows are most of those that meet it. A node that is out of balance is built again.

use maxrs_core::Bounds;
use maxrs_core::parallel::{self, SHARE_FROM};

const LEAF_BOXES: usize = 48;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub(crate) bounds: Bounds,
    pub(crate) slot: u32,
}

impl Entry {
    /// The slot breaks ties, so that equal boxes divide too.
    #[inline]
    fn key(&self, axis: usize) -> (f64, u32) {
        (self.bounds.min[axis] + self.bounds.max[axis] + 0.0, self.slot)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct KdTree {
    hull: Bounds,
    /// What all the boxes hold. It is mostly empty.
    core: Bounds,
    count: usize,
    kind: Kind,
}

#[derive(Clone, Debug)]
enum Kind {
    Leaf(Vec<Entry>),
    /// The second half has the keys from `cut` on.
    Inner {
        axis: usize,
        cut: (f64, u32),
        halves: Box<[KdTree; 2]>,
    },
}

impl KdTree {
    pub(crate) fn new(entries: &mut [Entry]) -> Self {
        if entries.len() <= LEAF_BOXES {
            return Self::of(Kind::Leaf(entries.to_vec()));
        }
        let ((axis, cut), half) = (halve(entries), entries.len() / 2);
        let (first, second) = entries.split_at_mut(half);
        let halves = parallel::join(half >= SHARE_FROM / 2, || Self::new(first), || Self::new(second));
        Self::of(Kind::Inner { axis, cut, halves: Box::new(halves.into()) })
    }

    fn of(kind: Kind) -> Self {
        let mut tree = Self { hull: Bounds::EMPTY, core: Bounds::EMPTY, count: 0, kind };
        tree.refresh();
        tree
    }

    fn refresh(&mut self) {
        let everything = Bounds { min: Bounds::EMPTY.max, max: Bounds::EMPTY.min };
        let (mut hull, mut core, mut count) = (Bounds::EMPTY, everything, 0);
        let mut take = |other_hull: Bounds, other_core: Bounds, other_count: usize| {
            (hull, core, count) = (hull.union(other_hull), core.intersection(other_core), count + other_count);
        };
        match &self.kind {
            Kind::Leaf(entries) => entries.iter().for_each(|entry| take(entry.bounds, entry.bounds, 1)),
            Kind::Inner { halves, .. } => halves.iter().for_each(|half| take(half.hull, half.core, half.count)),
        }
        (self.hull, self.core, self.count) = (hull, core, count);
    }

    /// Adds an entry, or removes one that was added.
    pub(crate) fn change(&mut self, entry: Entry, is_added: bool) {
        let is_unbalanced = match &mut self.kind {
            Kind::Leaf(entries) => {
                if is_added {
                    entries.push(entry);
                } else {
                    entries.retain(|other| other.slot != entry.slot);
                }
                entries.len() > LEAF_BOXES + LEAF_BOXES / 2
            }
            Kind::Inner { axis, cut, halves } => {
                halves[usize::from(entry.key(*axis) >= *cut)].change(entry, is_added);
                let [first, second] = halves.each_ref().map(|half| half.count);
                first.max(second) > 4 * first.min(second) + LEAF_BOXES || first + second < LEAF_BOXES / 2
            }
        };
        if is_unbalanced {
            let mut entries = Vec::with_capacity(self.count + 1);
            self.visit(&|_| true, &mut |found| entries.extend_from_slice(found));
            *self = Self::new(&mut entries);
        } else {
            self.refresh();
        }
    }

    /// The slots of the boxes that meet `bounds`, less some or all of those that hold `skipped` strictly.
    pub(crate) fn meeting(&self, bounds: &Bounds, skipped: Option<&Bounds>) -> Vec<u32> {
        let is_skipped = |outer: &Bounds| {
            skipped.is_some_and(|inner| {
                (0..2).fold(true, |holds, axis| {
                    holds & (outer.min[axis] < inner.min[axis]) & (inner.max[axis] < outer.max[axis])
                })
            })
        };
        let mut slots = Vec::new();
        self.visit(&|node| node.hull.meets(bounds) && !is_skipped(&node.core), &mut |entries| {
            let mut kept = slots.len();
            slots.resize(kept + entries.len(), 0);
            for entry in entries {
                slots[kept] = entry.slot;
                kept += usize::from(entry.bounds.meets(bounds) & !is_skipped(&entry.bounds));
            }
            slots.truncate(kept);
        });
        slots
    }

    fn visit(&self, is_wanted: &impl Fn(&Self) -> bool, take: &mut impl FnMut(&[Entry])) {
        match &self.kind {
            _ if !is_wanted(self) => {}
            Kind::Leaf(entries) => take(entries),
            Kind::Inner { halves, .. } => halves.iter().for_each(|half| half.visit(is_wanted, take)),
        }
    }

    /// Shows `take` every box within `reach` of a point on both axes. It returns a new reach each time.
    pub(crate) fn near(&self, point: [f64; 2], reach: &mut f64, take: &mut impl FnMut(u32) -> f64) {
        let distance = |bounds: &Bounds| {
            let [across, up] =
                [0, 1].map(|axis| greater(bounds.min[axis] - point[axis], point[axis] - bounds.max[axis]));
            greater(across, up)
        };
        match &self.kind {
            _ if distance(&self.hull) > *reach => {}
            Kind::Leaf(entries) => {
                for entry in entries {
                    if distance(&entry.bounds) <= *reach {
                        *reach = take(entry.slot);
                    }
                }
            }
            Kind::Inner { axis, cut, halves } => {
                let nearer = usize::from(2.0 * point[*axis] >= cut.0);
                [nearer, 1 - nearer].into_iter().for_each(|half| halves[half].near(point, reach, take));
            }
        }
    }
}

#[inline(always)]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// Moves the lower half along the longer axis to the front. Returns the axis and the upper half's first key.
fn halve(entries: &mut [Entry]) -> (usize, (f64, u32)) {
    let sample = entries.iter().step_by(entries.len() / 16).map(|entry| [0, 1].map(|axis| entry.key(axis).0));
    let spread = sample.fold(Bounds::EMPTY, |spread, middle| spread.union(Bounds { min: middle, max: middle }));
    let (axis, half) = (usize::from(spread.max[1] - spread.min[1] > spread.max[0] - spread.min[0]), entries.len() / 2);
    let by_key = |a: &Entry, b: &Entry| a.key(axis).0.total_cmp(&b.key(axis).0).then(a.slot.cmp(&b.slot));
    let cut = entries.select_nth_unstable_by(half, by_key).1.key(axis);
    (axis, cut)
}

/// Puts entries in the order of a tree's leaves, in which neighbours stand together.
pub(crate) fn sort_spatially(entries: &mut [Entry]) {
    if entries.len() > 4 * LEAF_BOXES {
        halve(entries);
        let (first, second) = entries.split_at_mut(entries.len() / 2);
        parallel::join(first.len() >= SHARE_FROM / 2, || sort_spatially(first), || sort_spatially(second));
    }
}
