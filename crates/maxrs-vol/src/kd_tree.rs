//! Finds boxes by their rounded corners, while they come and go.
//!
//! A k-d tree on the boxes' middles, whose nodes know the hull and the common part of their boxes.
//! The second is what an R*-tree lacks: it skips the boxes that hold a whole cell, which for large
//! windows are most of those that meet it. A node that is out of balance is built again.

use maxrs_core::Bounds;
use maxrs_core::parallel::{self, SHARE_FROM};

/// The most boxes in a new leaf. Larger leaves mean fewer nodes, and more boxes to test in each.
/// A leaf may grow by half, and two may shrink to half, so that no update undoes a rebuild at once.
const LEAF_BOXES: usize = 48;

/// A node is built again once one half has this many times the boxes of the other. A higher ratio
/// trades fewer rebuilds for a deeper tree.
const IMBALANCE: usize = 4;

/// The axis to cut is chosen from about this many boxes. More would seldom choose another.
const AXIS_SAMPLE: usize = 16;

/// Spatial sorting stops at this many boxes. Finer order would cost more than the cache repays.
const UNSORTED_BOXES: usize = 4 * LEAF_BOXES;

#[derive(Clone, Copy, Debug)]
pub(crate) struct KdEntry {
    pub(crate) bounds: Bounds,
    pub(crate) slot: u32,
}

impl KdEntry {
    /// Twice the middle. The slot breaks ties, so that equal boxes divide too.
    #[inline]
    fn key(&self, axis: usize) -> (f64, u32) {
        (
            self.bounds.min[axis] + self.bounds.max[axis] + 0.0,
            self.slot,
        )
    }
}

#[derive(Clone, Debug)]
pub(crate) struct KdTree {
    hull: Bounds,
    /// What all the boxes hold. It is mostly empty.
    core: Bounds,
    count: usize,
    content: KdContent,
}

#[derive(Clone, Debug)]
enum KdContent {
    Leaf(Vec<KdEntry>),
    /// The second half has the keys from `cut` on.
    Inner {
        axis: usize,
        cut: (f64, u32),
        halves: Box<[KdTree; 2]>,
    },
}

impl KdTree {
    pub(crate) fn new(entries: &mut [KdEntry]) -> Self {
        let content = if entries.len() <= LEAF_BOXES {
            KdContent::Leaf(entries.to_vec())
        } else {
            let (axis, cut) = halve(entries);
            let share = entries.len() >= SHARE_FROM;
            let (first, second) = entries.split_at_mut(entries.len() / 2);
            let (first, second) = parallel::join(share, || Self::new(first), || Self::new(second));
            KdContent::Inner {
                axis,
                cut,
                halves: Box::new([first, second]),
            }
        };
        let mut tree = Self {
            hull: Bounds::EMPTY,
            core: Bounds::EMPTY,
            count: 0,
            content,
        };
        tree.refresh();
        tree
    }

    fn refresh(&mut self) {
        match &self.content {
            KdContent::Leaf(entries) => {
                let mut hull = Bounds::EMPTY;
                let mut core = Bounds {
                    min: Bounds::EMPTY.max,
                    max: Bounds::EMPTY.min,
                };
                for entry in entries {
                    hull = hull.union(entry.bounds);
                    core = core.intersection(entry.bounds);
                }
                self.hull = hull;
                self.core = core;
                self.count = entries.len();
            }
            KdContent::Inner { halves, .. } => {
                self.hull = halves[0].hull.union(halves[1].hull);
                self.core = halves[0].core.intersection(halves[1].core);
                self.count = halves[0].count + halves[1].count;
            }
        }
    }

    /// Adds an entry, or removes one that was added.
    pub(crate) fn change(&mut self, entry: KdEntry, is_added: bool) {
        let is_unbalanced = match &mut self.content {
            KdContent::Leaf(entries) => {
                if is_added {
                    entries.push(entry);
                } else {
                    entries.retain(|other| other.slot != entry.slot);
                    debug_assert_eq!(entries.len() + 1, self.count);
                }
                entries.len() > LEAF_BOXES + LEAF_BOXES / 2
            }
            KdContent::Inner { axis, cut, halves } => {
                halves[usize::from(entry.key(*axis) >= *cut)].change(entry, is_added);
                let fewer = halves[0].count.min(halves[1].count);
                let more = halves[0].count.max(halves[1].count);
                more > IMBALANCE * fewer + LEAF_BOXES || more + fewer < LEAF_BOXES / 2
            }
        };
        if is_unbalanced {
            let mut entries = Vec::with_capacity(self.count + 1);
            self.append_entries(&mut entries);
            *self = Self::new(&mut entries);
        } else {
            self.refresh();
        }
    }

    fn append_entries(&self, all: &mut Vec<KdEntry>) {
        match &self.content {
            KdContent::Leaf(entries) => all.extend_from_slice(entries),
            KdContent::Inner { halves, .. } => {
                halves[0].append_entries(all);
                halves[1].append_entries(all);
            }
        }
    }

    /// The slots of the boxes that meet `bounds`, less those that hold `skipped` strictly.
    pub(crate) fn meeting(&self, bounds: &Bounds, skipped: Option<&Bounds>) -> Vec<u32> {
        let mut slots = Vec::new();
        self.append_meeting(bounds, skipped, &mut slots);
        slots
    }

    fn append_meeting(&self, bounds: &Bounds, skipped: Option<&Bounds>, slots: &mut Vec<u32>) {
        let is_skipped = |outer: &Bounds| skipped.is_some_and(|inner| holds_strictly(outer, inner));
        // Every box lies in the hull and holds the core.
        if !self.hull.meets(bounds) || is_skipped(&self.core) {
            return;
        }
        match &self.content {
            KdContent::Leaf(entries) => {
                let mut kept = slots.len();
                slots.resize(kept + entries.len(), 0);
                for entry in entries {
                    slots[kept] = entry.slot;
                    kept += usize::from(entry.bounds.meets(bounds) & !is_skipped(&entry.bounds));
                }
                slots.truncate(kept);
            }
            KdContent::Inner { halves, .. } => {
                halves[0].append_meeting(bounds, skipped, slots);
                halves[1].append_meeting(bounds, skipped, slots);
            }
        }
    }

    /// Shows `take` every box within `reach` of a point on both axes. It returns the new reach.
    pub(crate) fn near(&self, point: [f64; 2], reach: &mut f64, take: &mut impl FnMut(u32) -> f64) {
        // Subtraction rounds monotonically, so no box comes out nearer than the hull.
        if distance(&self.hull, point) > *reach {
            return;
        }
        match &self.content {
            KdContent::Leaf(entries) => {
                for entry in entries {
                    if distance(&entry.bounds, point) <= *reach {
                        *reach = take(entry.slot);
                    }
                }
            }
            KdContent::Inner { axis, cut, halves } => {
                let nearer = usize::from(2.0 * point[*axis] >= cut.0);
                halves[nearer].near(point, reach, take);
                halves[1 - nearer].near(point, reach, take);
            }
        }
    }
}

#[inline]
fn holds_strictly(outer: &Bounds, inner: &Bounds) -> bool {
    (outer.min[0] < inner.min[0])
        & (inner.max[0] < outer.max[0])
        & (outer.min[1] < inner.min[1])
        & (inner.max[1] < outer.max[1])
}

/// The signed L∞ distance from a box to a point.
#[inline]
fn distance(bounds: &Bounds, [x, y]: [f64; 2]) -> f64 {
    // Unlike `f64::max`, this need not look out for NaN.
    let greater = |a: f64, b: f64| if a > b { a } else { b };
    let across = greater(bounds.min[0] - x, x - bounds.max[0]);
    greater(across, greater(bounds.min[1] - y, y - bounds.max[1]))
}

/// Moves the lower half along the longer axis to the front. Returns the axis and the upper half's
/// first key.
fn halve(entries: &mut [KdEntry]) -> (usize, (f64, u32)) {
    debug_assert!(entries.len() >= AXIS_SAMPLE);
    let mut spread = Bounds::EMPTY;
    let mut at = 0;
    while at < entries.len() {
        let middle = [entries[at].key(0).0, entries[at].key(1).0];
        spread = spread.union(Bounds {
            min: middle,
            max: middle,
        });
        at += entries.len() / AXIS_SAMPLE;
    }
    let axis = usize::from(spread.max[1] - spread.min[1] > spread.max[0] - spread.min[0]);
    let by_key = |a: &KdEntry, b: &KdEntry| {
        a.key(axis)
            .0
            .total_cmp(&b.key(axis).0)
            .then(a.slot.cmp(&b.slot))
    };
    let (_, median, _) = entries.select_nth_unstable_by(entries.len() / 2, by_key);
    (axis, median.key(axis))
}

/// Puts entries in the order of a tree's leaves, in which neighbours stand together.
pub(crate) fn sort_spatially(entries: &mut [KdEntry]) {
    if entries.len() > UNSORTED_BOXES {
        halve(entries);
        let share = entries.len() >= SHARE_FROM;
        let (first, second) = entries.split_at_mut(entries.len() / 2);
        parallel::join(share, || sort_spatially(first), || sort_spatially(second));
    }
}
