//! A whole partition.

use maxrs_core::Control;

use super::build::PartitionContext;
use super::node::{NodeCell, PartitionNode};
use super::update::{self, SquareUpdate};
use super::{check, query};
use crate::geometry::lattice_box::LatticeBox;
use crate::geometry::lattice_int::LatticeInt;
use crate::geometry::query_box::QueryBox;
use crate::rules::PartitionTuning;
use crate::scan::Peak;
use crate::squares::Squares;

/// An OL-tree or a VOL-tree. It does not own its squares, so every call must give it the same.
#[derive(Clone, Debug)]
pub(crate) struct Partition<T> {
    cell: LatticeBox<T>,
    root: PartitionNode<T>,
    tuning: PartitionTuning,
    /// Whether it is an OL-tree.
    stores_pieces: bool,
}

impl<T: LatticeInt> Partition<T> {
    pub(crate) fn new(
        squares: &Squares<T>,
        cell: LatticeBox<T>,
        tuning: PartitionTuning,
        stores_pieces: bool,
        control: &Control,
    ) -> Self {
        debug_assert!(!cell.is_empty());
        let root = PartitionContext {
            squares,
            tuning,
            stores_pieces,
            control: Some(control),
        }
        .build_root(cell);
        Self {
            cell,
            root,
            tuning,
            stores_pieces,
        }
    }

    /// Whether it stores more than it may.
    pub(crate) fn is_overfull(&self) -> bool {
        self.root.pieces > self.tuning.max_pieces
    }

    /// Follows a square that was just added to `squares`, or removed from them.
    pub(crate) fn change(&mut self, squares: &Squares<T>, slot: u32, is_added: bool) {
        let square = squares.box_of(slot);
        if square.is_empty() {
            return;
        }
        let weight = squares.get(slot).weight;
        let weight = if is_added { weight } else { T::ZERO - weight };
        let change = SquareUpdate {
            square,
            slot,
            weight,
            is_added,
        };
        let place = NodeCell::root(self.cell);
        update::apply(&self.context(squares), &mut self.root, &place, &change);
    }

    /// Makes the root's bounds meet, whatever that costs.
    pub(crate) fn close_gap(&mut self, squares: &Squares<T>) {
        while self.root.has_gap() {
            let place = NodeCell::root(self.cell);
            update::tighten(&self.context(squares), &mut self.root, &place, true);
        }
    }

    /// The deepest position of the whole tree, whose bounds must meet.
    pub(crate) fn best(&self) -> Peak<T> {
        debug_assert!(!self.root.has_gap());
        Peak {
            total: self.root.full_cover + self.root.lower.total,
            ..self.root.lower
        }
    }

    /// The deepest position that meets the query box, if any cell does.
    pub(crate) fn best_in(&self, squares: &Squares<T>, query: &QueryBox<T>) -> Option<Peak<T>> {
        query::best_in(&self.context(squares), &self.root, self.cell, query)
    }

    /// The tree's depth, or its first fault, in quadratic time.
    pub(crate) fn check(&self, squares: &Squares<T>) -> Result<u32, String> {
        check::check(
            &self.context(squares),
            &self.root,
            &self.cell,
            &squares.all(),
        )
    }

    fn context<'a>(&self, squares: &'a Squares<T>) -> PartitionContext<'a, T> {
        PartitionContext {
            squares,
            tuning: self.tuning,
            stores_pieces: self.stores_pieces,
            control: None,
        }
    }
}
