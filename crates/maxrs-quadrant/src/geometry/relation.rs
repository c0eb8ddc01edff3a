//! How regions lie to a cell.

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

/// How many regions are tested in one call. Their outcomes are unpredictable, so they go into the
/// bits of a mask and not into branches.
pub const GROUP: usize = 64;

/// Tests groups of at most [`GROUP`] numbered regions against one cell. Bit `i` stands for
/// `group[i]`.
pub(crate) trait CellTest {
    /// Which of them touch the cell.
    fn touching(&self, group: &[u32]) -> u64;

    /// Which of them cover the cell, and which hold its probe.
    fn covering(&self, group: &[u32]) -> [u64; 2];

    /// Visits each of any number of regions that touches the cell.
    fn for_each_touching(&self, regions: &[u32], mut visit: impl FnMut(u32, CellRelation)) {
        let mut touched = [0; GROUP];
        for group in regions.chunks(GROUP) {
            let mask = self.touching(group);
            let touched = &mut touched[..mask.count_ones() as usize];
            touched
                .iter_mut()
                .zip(set_bits(mask))
                .for_each(|(region, at)| *region = group[at]);
            let [covers, holds_probe] = self.covering(touched);
            for (at, &region) in touched.iter().enumerate() {
                visit(
                    region,
                    CellRelation {
                        touches: true,
                        covers: covers >> at & 1 == 1,
                        holds_probe: holds_probe >> at & 1 == 1,
                    },
                );
            }
        }
    }
}

impl<F: Fn(u32) -> CellRelation> CellTest for F {
    #[inline(always)]
    fn touching(&self, group: &[u32]) -> u64 {
        debug_assert!(group.len() <= GROUP);
        let mut mask = 0;
        for &region in group.iter().rev() {
            mask = mask << 1 | u64::from(self(region).touches);
        }
        mask
    }

    #[inline(always)]
    fn covering(&self, group: &[u32]) -> [u64; 2] {
        debug_assert!(group.len() <= GROUP);
        let [mut covered, mut held] = [0; 2];
        for &region in group.iter().rev() {
            let CellRelation {
                covers,
                holds_probe,
                ..
            } = self(region);
            covered = covered << 1 | u64::from(covers);
            held = held << 1 | u64::from(covers | holds_probe);
        }
        [covered, held]
    }
}

/// The places of a mask's set bits, ascending.
#[inline]
pub(crate) fn set_bits(mut mask: u64) -> impl Iterator<Item = usize> {
    (0..mask.count_ones()).map(move |_| {
        let at = mask.trailing_zeros() as usize;
        mask &= mask - 1;
        at
    })
}
