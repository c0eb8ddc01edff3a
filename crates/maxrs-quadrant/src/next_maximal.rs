//! The deepest position whose set of shapes lies inside none of some earlier sets.
//!
//! A cell is free of an earlier set once a shape outside that set covers it, and from then on the
//! plain search applies. Until then its covering shapes stay in its list, only its bounds are
//! trusted, and a tie is broken by searching again with one outside shape after another forced in.

use maxrs_grid::Outside;
use maxrs_core::{Found, Input};
use smallvec::SmallVec;

use crate::{Cell, RegionSet, Incumbent, CellRelation, Node, Select, WeightedRegions, SearchSpace, ExactPosition, Task, search};

/// Weights are cut to this many bits in all, to leave room for the bonuses of forced shapes.
pub const FORCED_BITS: u32 = 100;

/// The deepest among the positions that hold, for each of `earlier`, a shape that it does not
/// mark. If there is none, the total is the task's base.
pub fn next_maximal_region<F: RegionSet<D> + Select, const D: usize>(
    input: &Input<'_>,
    shapes: &WeightedRegions<F>,
    earlier: &[Vec<bool>],
    task: Task<D>,
) -> Found<i128, ExactPosition<D>> {
    if earlier.is_empty() {
        search(input, shapes, task)
    } else {
        search(input, &NextMaximalRegion { input, shapes, earlier }, task)
    }
}

/// Forcing costs a search for each shape, and waiting multiplies the cells along a tie.
fn stalls_before_forcing(crossers: usize) -> u32 {
    1 + crossers.max(1).ilog2() * 3 / 2
}

struct NextMaximalRegion<'a, F> {
    input: &'a Input<'a>,
    shapes: &'a WeightedRegions<F>,
    earlier: &'a [Vec<bool>],
}

#[derive(Clone)]
struct ExcludingCell<const D: usize> {
    cell: Cell<D>,
    /// The earlier sets that the cell is not free of; at the root, all.
    unfree: Option<SmallVec<[usize; 2]>>,
    /// How many shapes truly crossed the parent, and for how long that number has hardly fallen.
    crossers: usize,
    stalls: u32,
}

impl<const D: usize> From<Cell<D>> for ExcludingCell<D> {
    fn from(cell: Cell<D>) -> Self {
        Self { cell, unfree: None, crossers: usize::MAX / 4, stalls: 0 }
    }
}

impl<const D: usize> ExcludingCell<D> {
    fn is_free(&self) -> bool {
        self.unfree.as_ref().is_some_and(SmallVec::is_empty)
    }
}

impl<F> NextMaximalRegion<'_, F> {
    fn weight(&self, shapes: &[u32]) -> i128 {
        shapes.iter().map(|&shape| self.shapes.weights[shape as usize]).sum()
    }

    /// The first of the earlier `sets` that contains all of `shapes`.
    fn containing(&self, sets: &[usize], shapes: &[u32]) -> Option<usize> {
        sets.iter().copied().find(|&set| shapes.iter().all(|&shape| self.earlier[set][shape as usize]))
    }

    /// Solves a cell that is not free, given every shape that touches it.
    fn force<const D: usize>(&self, cell: Cell<D>, unfree: &[usize], touching: &[u32], best: &mut Incumbent<'_, D>)
    where
        F: RegionSet<D> + Select,
    {
        // The bonuses would mislead the caller's gap and progress.
        let (control, mut quiet) = (self.input.control.nested(), *self.input);
        quiet.control = &control;
        let shift = (128 - self.weight(touching).leading_zeros()).saturating_sub(FORCED_BITS);
        let bonus = 2_i128 << FORCED_BITS;
        // Each branch is the shapes that must hold, and a set whose outsiders below a number must not.
        let mut branches = vec![(Vec::new(), Vec::<(usize, u32)>::new())];
        while let Some((forced, tried)) = branches.pop().filter(|_| !best.should_stop()) {
            let is_left =
                |&shape: &u32| tried.iter().all(|&(set, below)| shape >= below || self.earlier[set][shape as usize]);
            let left: Vec<_> = touching.iter().copied().filter(is_left).collect();
            self.input.spend_on_ties(touching.len() * (1 + tried.len()));
            let mut part = self.shapes.select(&left);
            for (weight, shape) in part.weights.iter_mut().zip(&left) {
                *weight = (*weight >> shift).max(1) + if forced.contains(shape) { bonus } else { 0 };
            }
            let to_beat = (best.to_beat() >> shift).min(bonus - 1) + bonus * forced.len() as i128;
            let found = search(
                &quiet,
                &part,
                Task { cell, base: 0, outside: Outside { best: Some(to_beat), ..Outside::NOTHING } },
            );
            if found.total <= to_beat {
                continue;
            }
            let held: Vec<_> = part.holding(&found.position).into_iter().map(|at| left[at as usize]).collect();
            match self.containing(unfree, &held) {
                None => best.offer(self.weight(&held), || found.position),
                Some(set) => branches.extend(
                    left.iter()
                        .rev()
                        .filter(|&&shape| !self.earlier[set][shape as usize])
                        .map(|&shape| ([&forced[..], &[shape]].concat(), [&tried[..], &[(set, shape)]].concat())),
                ),
            }
        }
    }
}

impl<F: RegionSet<D> + Select, const D: usize> SearchSpace<D> for NextMaximalRegion<'_, F> {
    type Cell = ExcludingCell<D>;

    fn weights(&self) -> &[i128] {
        &self.shapes.weights
    }

    fn relation(&self, other: &ExcludingCell<D>) -> (Option<ExactPosition<D>>, impl Fn(u32) -> CellRelation) {
        let (is_free, (probe, relate)) = (other.is_free(), self.shapes.relation(&other.cell));
        (probe.filter(|_| is_free), move |shape| {
            let relation = relate(shape);
            CellRelation { covers: relation.covers & is_free, ..relation }
        })
    }

    fn tighten(&self, node: &mut Node<ExcludingCell<D>>, best: &mut Incumbent<'_, D>) {
        let mut plain = node.with_cell(node.cell.cell);
        if !node.cell.is_free() {
            let (other, view) = (&mut node.cell, plain.cell.view());
            let relate = self.shapes.regions.relation(view);
            self.input.spend_on_ties(2 * node.crossing.len() + self.earlier.len());
            let (covering, crossers): (Vec<u32>, Vec<u32>) =
                node.crossing.iter().partition(|&&shape| relate(shape).covers);
            let unfree = other.unfree.get_or_insert_with(|| (0..self.earlier.len()).collect());
            unfree.retain(|&mut set| self.containing(&[set], &covering).is_some());
            other.stalls =
                if 4 * crossers.len() > 3 * other.crossers { other.stalls + 1 } else { other.stalls.saturating_sub(2) };
            other.crossers = crossers.len();
            let held: Vec<_> = node.crossing.iter().copied().filter(|&shape| relate(shape).holds_probe).collect();
            if self.containing(unfree, &held).is_none() {
                best.offer(self.weight(&held), || view.middle.into());
            }
            let is_tied = other.stalls >= stalls_before_forcing(crossers.len()) || plain.cell.is_indivisible();
            if self.containing(unfree, &crossers).is_some() {
                node.bound = 0;
            } else if is_tied && !unfree.is_empty() {
                self.force(plain.cell, unfree, &node.crossing, best);
                node.bound = 0;
            }
            // Without stalls the plain step only bounds, and offers no position of its own.
            (plain.base, plain.crossing, plain.stalls) = (self.weight(&covering), crossers, 0);
            node.stalls = other.stalls;
        }
        if best.may_lose_to(node.bound) {
            self.shapes.tighten(&mut plain, best);
            (node.cell.cell, node.bound) = (plain.cell, node.bound.min(plain.bound));
        }
    }

    fn split(&self, node: &Node<ExcludingCell<D>>, parts: &mut Vec<ExcludingCell<D>>) {
        let mut cells = Vec::new();
        self.shapes.split(&node.with_cell(node.cell.cell), &mut cells);
        parts.extend(cells.into_iter().map(|cell| ExcludingCell { cell, ..node.cell.clone() }));
    }

    fn share(&self, other: &ExcludingCell<D>, shape: u32) -> f64 {
        self.shapes.share(&other.cell, shape)
    }

    fn holding(&self, position: &ExactPosition<D>) -> Vec<u32> {
        self.shapes.holding(position)
    }

    fn recenter(&self, shapes: &[u32], position: &ExactPosition<D>, within: &Cell<D>) -> ExactPosition<D> {
        self.shapes.recenter(shapes, position, within)
    }
}
