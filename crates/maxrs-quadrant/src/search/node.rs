//! What the search knows about one cell.

/// Steers: beyond this many stalls, a node lets its equals go first. A lower limit would give up
/// on dives that are about to reach an exact step.
pub(crate) const STUCK: u32 = 10;

/// A node's stalls, from its parent's and the numbers of regions that cross the two.
///
/// This only steers. In general position a split leaves about half of the regions, so keeping over
/// three quarters is a stall. A good split takes back two, so that one does not hide a long tie.
pub(crate) fn next_stalls(stalls: u32, parent_crossing: usize, crossing: usize) -> u32 {
    if 4 * crossing > 3 * parent_crossing {
        stalls + 1
    } else {
        stalls.saturating_sub(2)
    }
}

/// A cell and the regions that matter in it.
#[derive(Debug)]
pub struct Node<C> {
    /// The positions.
    pub cell: C,
    /// The weight of the regions that cover the cell.
    pub base: i128,
    /// A weight that no position in the cell exceeds.
    pub bound: i128,
    /// The regions that cross the cell, ascending.
    pub crossing: Vec<u32>,
    /// At least the sum of their positive gains, once they have been tested against it.
    pub(crate) weight: i128,
    /// How many recent splits removed hardly any of them: a sign of a tie.
    pub stalls: u32,
    /// The share of the cell that is left after tightening.
    pub kept: f64,
    /// How many ancestors it has.
    pub depth: u32,
    /// Whether the cell may hold centres that are not allowed.
    pub is_on_border: bool,
    /// Whether it has been tightened, which is done at most once.
    pub is_tight: bool,
    /// If tightening has divided it, the cells that hold all that may win, each with a bound.
    pub parts: Vec<(C, i128)>,
    /// If tightening has found one, a small part whose probe is likely to beat the incumbent.
    pub hint: Option<Box<C>>,
}

impl<C> Node<C> {
    /// A node about which nothing is known yet.
    pub fn whole(cell: C, base: i128, crossing: Vec<u32>) -> Self {
        debug_assert!(crossing.is_sorted());
        Self {
            cell,
            base,
            bound: i128::MAX,
            crossing,
            weight: 0,
            stalls: 0,
            kept: 1.0,
            depth: 0,
            is_on_border: false,
            is_tight: false,
            parts: Vec::new(),
            hint: None,
        }
    }

    /// The weight of the regions that cross the cell.
    pub(crate) fn crossing_weight(&self, weights: &[i128]) -> i128 {
        self.crossing
            .iter()
            .map(|&region| weights[region as usize])
            .sum()
    }

    /// A copy with another kind of cell, and without parts.
    pub(crate) fn with_cell<O>(&self, cell: O) -> Node<O> {
        let Self {
            base,
            bound,
            weight,
            stalls,
            kept,
            depth,
            is_on_border,
            is_tight,
            ..
        } = *self;
        Node {
            cell,
            base,
            bound,
            crossing: self.crossing.clone(),
            weight,
            stalls,
            kept,
            depth,
            is_on_border,
            is_tight,
            parts: Vec::new(),
            hint: None,
        }
    }
}
