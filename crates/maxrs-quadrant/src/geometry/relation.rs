//! How regions lie to a cell.

use maxrs_core::set_bits;
use smallvec::SmallVec;

/// How a region lies to a cell. Where rounding leaves doubt, it touches and does not cover.
#[derive(Clone, Copy, Debug)]
pub struct CellRelation {
    /// Whether it may hold some position in the cell.
    pub touches: bool,
    /// Whether it surely holds all of them.
    pub covers: bool,
    /// Whether it surely holds the cell's probe.
    pub holds_probe: bool,
}

/// What two regions are to each other in one cell, but for the certified slack.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum EdgePair {
    /// Each position in the first is in the second.
    Implies,
    /// Each position is in one of them.
    Complements,
    /// One straight edge of the window decides both, so no point between is covered alone.
    OneEdge,
    /// None of that is known.
    Unknown,
}

/// How many regions are tested in one call. Their outcomes are unpredictable, so they go into the
/// bits of a mask and not into branches.
pub const GROUP: usize = 64;

/// A vectorised test is padded to a multiple of this many regions, so that it has no scalar tail.
pub const LANES: usize = 4;

/// How a group of at most [`GROUP`] regions lies to a cell. Bit `i` stands for its region `i`.
#[derive(Clone, Copy, Debug, Default)]
pub struct GroupRelation {
    /// Those that may hold some position in the cell.
    pub touching: u64,
    /// Those that surely hold all of them. They also touch.
    pub covering: u64,
    /// Those that surely hold the cell's probe. They touch too, and include the covering ones.
    pub probed: u64,
}

impl GroupRelation {
    /// From the relation of each of `count` regions. This loop vectorises if `relation` does.
    #[inline(always)]
    pub fn of(count: usize, relation: impl Fn(usize) -> CellRelation) -> Self {
        debug_assert!(count <= GROUP);
        let [mut touching, mut covering, mut probed] = [0; 3];
        for at in 0..count.min(GROUP) {
            let CellRelation {
                touches,
                covers,
                holds_probe,
            } = relation(at);
            touching |= u64::from(touches) << at;
            covering |= u64::from(covers) << at;
            probed |= u64::from(holds_probe) << at;
        }
        Self {
            touching,
            covering: covering & touching,
            probed: (probed | covering) & touching,
        }
    }

    /// Replaces the relation of one region.
    pub fn set(&mut self, at: usize, relation: CellRelation) {
        let one = Self::of(1, |_| relation);
        self.touching = self.touching & !(1 << at) | one.touching << at;
        self.covering = self.covering & !(1 << at) | one.covering << at;
        self.probed = self.probed & !(1 << at) | one.probed << at;
    }

    /// Those that touch and do not cover.
    pub fn crossing(&self) -> u64 {
        self.touching & !self.covering
    }

    /// The same for only the first `count` regions, of which there is at least one.
    pub fn truncated(self, count: usize) -> Self {
        let kept = u64::MAX >> (GROUP - count);
        Self {
            touching: self.touching & kept,
            covering: self.covering & kept,
            probed: self.probed & kept,
        }
    }
}

/// Tests numbered regions against one cell.
pub trait CellTest {
    /// How a group lies to the cell.
    fn relate(&self, group: &[u32]) -> GroupRelation;
}

impl<F: Fn(u32) -> CellRelation> CellTest for F {
    #[inline(always)]
    fn relate(&self, group: &[u32]) -> GroupRelation {
        GroupRelation::of(
            group.len(),
            #[inline(always)]
            |at| self(group[at]),
        )
    }
}

/// How any number of regions lie to one cell. Its methods take the mask that chooses among them.
pub struct Related<'r> {
    regions: &'r [u32],
    groups: SmallVec<[GroupRelation; 8]>,
}

impl<'r> Related<'r> {
    /// Tests the regions.
    #[inline(always)]
    pub fn new(regions: &'r [u32], test: impl CellTest) -> Self {
        let groups = regions.chunks(GROUP).map(|it| test.relate(it)).collect();
        Self { regions, groups }
    }

    /// How many are chosen.
    pub fn count(&self, mask: impl Fn(&GroupRelation) -> u64) -> usize {
        let counts = self.groups.iter().map(|it| mask(it).count_ones() as usize);
        counts.sum()
    }

    /// Visits each one's place in the list, its number, and whether it holds the probe.
    #[inline(always)]
    pub fn for_each(
        &self,
        mask: impl Fn(&GroupRelation) -> u64,
        mut visit: impl FnMut(usize, u32, bool),
    ) {
        for (number, (group, regions)) in (self.groups.iter())
            .zip(self.regions.chunks(GROUP))
            .enumerate()
        {
            for at in set_bits(mask(group)) {
                visit(
                    number * GROUP + at,
                    regions[at],
                    group.probed >> at & 1 == 1,
                );
            }
        }
    }

    /// What `name` gives for each one's number, in their order.
    #[inline(always)]
    pub fn list(
        &self,
        mask: impl Fn(&GroupRelation) -> u64 + Copy,
        name: impl Fn(u32) -> u32,
    ) -> Vec<u32> {
        let mut list = Vec::with_capacity(self.count(mask));
        self.append(mask, name, &mut list);
        list
    }

    /// Adds that to a list.
    #[inline(always)]
    pub fn append(
        &self,
        mask: impl Fn(&GroupRelation) -> u64,
        name: impl Fn(u32) -> u32,
        list: &mut Vec<u32>,
    ) {
        for (group, regions) in self.groups.iter().zip(self.regions.chunks(GROUP)) {
            let mut bits = mask(group);
            // A known length spares a test of the capacity for each.
            list.extend((0..bits.count_ones()).map(|_| {
                let at = bits.trailing_zeros() as usize;
                bits &= bits - 1;
                name(regions[at])
            }));
        }
    }
}
