//! The deepest position whose set of regions lies inside none of some earlier sets.
//!
//! A cell is free of an earlier set once a region outside that set covers it, and from then on the
//! plain search applies. Until then its covering regions stay in its list, only its bounds are
//! trusted, and a tie is broken by searching again with one outside region after another forced in.

use maxrs_core::{Bounds, Found, Input};
use maxrs_grid::Outside;
use smallvec::SmallVec;

use crate::geometry::cell::Cell;
use crate::geometry::position::ExactPosition;
use crate::geometry::relation::{CellTest, GroupRelation, Related};
use crate::regions::region_set::RegionTest;
use crate::regions::weighted::WeightedRegions;
use crate::search::incumbent::Incumbent;
use crate::search::node::{Node, next_stalls};
use crate::search::search_space::SearchSpace;
use crate::search::sum::{Task, search};

/// Weights are cut to this many bits in all, to leave room for the bonuses of forced regions.
///
/// None is cut below 1, so `n` of them add up to less than `2^100 + n < 2^101`, which is one bonus.
/// An `i128` then holds the bonuses of `2^25` forced regions.
pub const FORCED_BITS: u32 = 100;

/// The deepest among the positions that hold, for each of `earlier`, a region that it does not
/// mark. If there is none, the total is the task's base.
pub fn next_maximal_region<const D: usize>(
    input: &Input<'_>,
    space: &WeightedRegions<D>,
    earlier: &[Vec<bool>],
    task: Task<D>,
) -> Found<i128, ExactPosition<D>> {
    if earlier.is_empty() {
        search(input, space, task)
    } else {
        search(
            input,
            &NextMaximalRegion {
                input,
                space,
                earlier,
            },
            task,
        )
    }
}

/// Steers: forcing costs a search for each region, and waiting multiplies the cells along a tie. In
/// space a tie is a sheet, whose cells multiply so fast that it does not wait at all among fewer
/// than 32.
fn stalls_before_forcing<const D: usize>(crossers: usize) -> u32 {
    let doublings = crossers.max(1).ilog2();
    if D == 2 {
        1 + doublings * 3 / 2
    } else {
        doublings.saturating_sub(4)
    }
}

/// The search space without the positions whose regions all belong to one earlier set.
struct NextMaximalRegion<'a, const D: usize> {
    input: &'a Input<'a>,
    space: &'a WeightedRegions<D>,
    earlier: &'a [Vec<bool>],
}

#[derive(Clone)]
struct ExcludingCell<const D: usize> {
    cell: Cell<D>,
    /// The earlier sets that the cell is not free of; at the root, all.
    unfree: Option<SmallVec<[usize; 2]>>,
    /// How many regions truly crossed the parent, and for how long that number has hardly fallen.
    crossers: usize,
    stalls: u32,
}

impl<const D: usize> From<Cell<D>> for ExcludingCell<D> {
    fn from(cell: Cell<D>) -> Self {
        Self {
            cell,
            unfree: None,
            // So many that the root never stalls, and few enough for `next_stalls` to multiply.
            crossers: usize::MAX / 4,
            stalls: 0,
        }
    }
}

impl<const D: usize> ExcludingCell<D> {
    fn is_free(&self) -> bool {
        self.unfree.as_ref().is_some_and(SmallVec::is_empty)
    }
}

/// Until a cell is free, no region counts as covering it, so all stay in its list.
struct ExcludingTest<T> {
    test: T,
    is_free: bool,
}

impl<T: CellTest> CellTest for ExcludingTest<T> {
    fn relate(&self, group: &[u32]) -> GroupRelation {
        let relation = self.test.relate(group);
        if self.is_free {
            relation
        } else {
            GroupRelation {
                touching: relation.touching,
                ..GroupRelation::default()
            }
        }
    }
}

impl<const D: usize> NextMaximalRegion<'_, D> {
    /// The first of the earlier `sets` that contains all of `regions`.
    fn containing(&self, sets: &[usize], regions: &[u32]) -> Option<usize> {
        sets.iter().copied().find(|&set| {
            regions
                .iter()
                .all(|&region| self.earlier[set][region as usize])
        })
    }

    /// Solves a cell that is not free, given every region that touches it.
    fn force(
        &self,
        cell: Cell<D>,
        unfree: &[usize],
        touching: &[u32],
        best: &mut Incumbent<'_, D>,
    ) {
        // The bonuses would mislead the caller's gap and progress.
        let control = self.input.control.nested(None);
        let mut quiet = *self.input;
        quiet.control = &control;
        let shift =
            (128 - self.space.weight_of(touching).leading_zeros()).saturating_sub(FORCED_BITS);
        let bonus = 2_i128 << FORCED_BITS;
        // A branch lists the regions that must hold the position, and pairs of an earlier set and
        // a region. That set's outsiders below that region belong to other branches.
        let mut branches = vec![(Vec::new(), Vec::<(usize, u32)>::new())];
        while let Some((forced, tried)) = branches.pop().filter(|_| !best.should_stop()) {
            let is_left = |&region: &u32| {
                tried
                    .iter()
                    .all(|&(set, below)| region >= below || self.earlier[set][region as usize])
            };
            let left: Vec<_> = touching.iter().copied().filter(is_left).collect();
            self.input
                .spend_on_ties(touching.len().saturating_mul(1 + tried.len()));
            let mut part = self.space.select(&left);
            for (weight, region) in part.weights.iter_mut().zip(&left) {
                let extra = if forced.contains(region) { bonus } else { 0 };
                *weight = (*weight >> shift).max(1) + extra;
            }
            let to_beat = (best.to_beat() >> shift).min(bonus - 1) + bonus * forced.len() as i128;
            let outside = Outside {
                best: Some(to_beat),
                ..Outside::NOTHING
            };
            let found = search(
                &quiet,
                &part,
                Task {
                    cell,
                    base: 0,
                    outside,
                },
            );
            if found.total <= to_beat {
                continue;
            }
            let held: Vec<_> = part
                .holding(&found.position)
                .into_iter()
                .map(|at| left[at as usize])
                .collect();
            match self.containing(unfree, &held) {
                None => best.offer(self.space.weight_of(&held), || found.position),
                Some(set) => branches.extend(
                    left.iter()
                        .rev()
                        .filter(|&&region| !self.earlier[set][region as usize])
                        .map(|&region| {
                            (
                                [&forced[..], &[region]].concat(),
                                [&tried[..], &[(set, region)]].concat(),
                            )
                        }),
                ),
            }
        }
    }
}

impl<const D: usize> SearchSpace<D> for NextMaximalRegion<'_, D> {
    type Cell = ExcludingCell<D>;

    fn weights(&self) -> &[i128] {
        &self.space.weights
    }

    fn relation(&self, excluding: &ExcludingCell<D>) -> (Option<ExactPosition<D>>, impl CellTest) {
        let is_free = excluding.is_free();
        let (probe, test) = self.space.relation(&excluding.cell);
        (probe.filter(|_| is_free), ExcludingTest { test, is_free })
    }

    fn tighten(&self, node: &mut Node<ExcludingCell<D>>, best: &mut Incumbent<'_, D>) {
        let mut plain = node.with_cell(node.cell.cell);
        if !node.cell.is_free() {
            let excluding = &mut node.cell;
            let view = plain.cell.view();
            self.input
                .spend_on_ties(2 * node.crossing.len() + self.earlier.len());
            let related = Related::new(&node.crossing, RegionTest(&*self.space.regions, view));
            let covering = related.list(|it| it.covering, |region| region);
            let crossers = related.list(|it| it.crossing(), |region| region);
            let held = related.list(|it| it.probed, |region| region);
            let unfree = excluding
                .unfree
                .get_or_insert_with(|| (0..self.earlier.len()).collect());
            unfree.retain(|&mut set| self.containing(&[set], &covering).is_some());
            excluding.stalls = next_stalls(excluding.stalls, excluding.crossers, crossers.len());
            excluding.crossers = crossers.len();
            if self.containing(unfree, &held).is_none() {
                best.offer(self.space.weight_of(&held), || view.middle.into());
            }
            let is_tied = excluding.stalls >= stalls_before_forcing::<D>(crossers.len())
                || plain.cell.is_indivisible();
            if self.containing(unfree, &crossers).is_some() {
                // That set has the covering regions too, and so all that any position here holds.
                node.bound = 0;
            } else if is_tied && !unfree.is_empty() {
                self.force(plain.cell, unfree, &node.crossing, best);
                node.bound = 0;
            }
            // Without stalls the plain step only bounds, and offers no position of its own.
            (plain.base, plain.crossing, plain.stalls) =
                (self.space.weight_of(&covering), crossers, 0);
            node.stalls = excluding.stalls;
        }
        if best.may_lose_to(node.bound) {
            self.space.tighten(&mut plain, best);
            (node.cell.cell, node.bound) = (plain.cell, node.bound.min(plain.bound));
        }
    }

    fn split(&self, node: &Node<ExcludingCell<D>>, parts: &mut Vec<ExcludingCell<D>>) {
        let mut cells = Vec::new();
        self.space
            .split(&node.with_cell(node.cell.cell), &mut cells);
        parts.extend(cells.into_iter().map(|cell| ExcludingCell {
            cell,
            ..node.cell.clone()
        }));
    }

    fn share(&self, excluding: &ExcludingCell<D>, region: u32) -> f64 {
        self.space.share(&excluding.cell, region)
    }

    fn centers(&self, excluding: &ExcludingCell<D>) -> Bounds {
        self.space.centers(&excluding.cell)
    }

    fn at(&self, excluding: &ExcludingCell<D>, center: [f64; 2]) -> ExcludingCell<D> {
        ExcludingCell {
            cell: self.space.at(&excluding.cell, center),
            ..excluding.clone()
        }
    }

    fn holding(&self, position: &ExactPosition<D>) -> Vec<u32> {
        self.space.holding(position)
    }
}
