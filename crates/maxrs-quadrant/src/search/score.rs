//! What the search maximises.
//!
//! To the search, a score is three things. It takes in the regions that cover a cell. It gives each
//! crossing region a *gain*, such that no set of them adds more than the sum of its gains. And it
//! scores a set. A sum is the simplest: its gains are the weights, and they are exact.

use std::cmp::{Ordering, Reverse};

use maxrs_core::{Input, order_from_cmp};

use crate::geometry::position::ExactPosition;
use crate::geometry::relation::Related;
use crate::search::node::{Node, STUCK};
use crate::search::search_space::SearchSpace;

/// A score. The `base` and the `bound` of its nodes are totals of its gains.
pub trait Scorer<const D: usize>: Sync {
    /// The regions and the positions.
    type Space: SearchSpace<D>;
    /// What a node keeps beside those totals.
    type Memo: Memo;
    /// The best that was found. Each job works on a clone.
    type Best: Clone + Send + Sync;

    /// Whether a gain may be negative.
    const HAS_LOSSES: bool;

    /// The points and the limits.
    fn input(&self) -> &Input<'_>;

    /// The space that a node's regions are numbered in.
    fn space<'n>(&'n self, memo: &'n Self::Memo) -> &'n Self::Space;

    /// A crossing region's gain in a tight node, from its place in the list and its number.
    fn gains<'n>(&'n self, memo: &'n Self::Memo) -> Option<impl Fn(usize, u32) -> i128>;

    /// The total that a position in a node must exceed to be better than the best.
    fn to_beat(&self, memo: &Self::Memo, best: &Self::Best) -> i128;

    /// Whether a node or any of a lower rank may win.
    fn may_win(&self, open: &OpenOf<Self, D>, best: &Self::Best) -> bool;

    /// Scores a part's probe, and takes in the regions that cover the part. Gives its memo and its
    /// stalls, unless it cannot win.
    fn take_in(
        &self,
        parent: &OpenOf<Self, D>,
        part: PartTally<'_, CellOf<Self, D>, D>,
        best: &mut Self::Best,
    ) -> Option<(Self::Memo, u32)>;

    /// Works harder on a node that may win. It may lower the bound, shrink or divide the cell, and
    /// offer positions.
    fn tighten(&self, open: &mut OpenOf<Self, D>, best: &mut Self::Best);

    /// What expanding a node takes from the budget for ties.
    fn tie_steps(&self, open: &OpenOf<Self, D>) -> usize;

    /// Takes what some jobs have found.
    fn merge(&self, best: &mut Self::Best, jobs: Vec<Self::Best>);

    /// Tells the caller the best so far and the highest bound. Returns whether to stop there.
    fn pause(&self, highest: &OpenOf<Self, D>, best: &mut Self::Best) -> bool;
}

/// What a score keeps in a node.
pub trait Memo: Send + Sync {
    /// What it is taken to need on any platform, in bytes.
    const BYTES: usize;

    /// Which of two nodes promises more. Each comes with the bound of its gains.
    fn compare(first: (&Self, i128), second: (&Self, i128)) -> Ordering;
}

/// A part of a node's cell, once the node's crossing regions have been tested against it.
pub struct PartTally<'r, C, const D: usize> {
    /// The positions.
    pub cell: &'r C,
    /// How the regions lie to it.
    pub related: &'r Related<'r>,
    /// A total that none of its positions exceeds.
    pub bound: i128,
    /// What it must exceed.
    pub to_beat: i128,
    /// One of them, and the total of the regions that surely hold it.
    pub probe: Option<(ExactPosition<D>, i128)>,
}

/// A node that waits for its turn.
pub struct Open<C, M> {
    /// The cell and its regions.
    pub node: Node<C>,
    /// What the score knows of it.
    pub memo: M,
}

/// The cells of a score's space.
pub type CellOf<S, const D: usize> = <<S as Scorer<D>>::Space as SearchSpace<D>>::Cell;

/// The nodes of a score.
pub type OpenOf<S, const D: usize> = Open<CellOf<S, D>, <S as Scorer<D>>::Memo>;

impl<C, M: Memo> Open<C, M> {
    pub(crate) fn compare_bounds(&self, other: &Self) -> Ordering {
        M::compare(
            (&self.memo, self.node.bound),
            (&other.memo, other.node.bound),
        )
    }
}

/// The highest bound comes first. Among ties the deepest does, which gets to an answer soonest,
/// unless it is stuck: an edge that runs just beside a cell keeps all the cells along it alive.
impl<C, M: Memo> Ord for Open<C, M> {
    fn cmp(&self, other: &Self) -> Ordering {
        let rank = |Self { node, .. }: &Self| (Reverse(node.stalls.max(STUCK)), node.depth);
        self.compare_bounds(other)
            .then_with(|| rank(self).cmp(&rank(other)))
    }
}

order_from_cmp!([C, M: Memo] Open<C, M>);
