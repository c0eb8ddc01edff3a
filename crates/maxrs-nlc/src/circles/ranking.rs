//! Each client's nearest sites, in any norm.
//!
//! One look-up per client would cost as much as the whole search. Instead the clients are halved
//! again and again, and each half keeps only the R*-tree nodes that may hold one of its nearest
//! sites. That also leaves the clients in spatial order, which the search reads faster. The tree is
//! walked by hand because rstar's own queries are Euclidean.

use std::array::from_fn;
use std::cmp::Ordering;

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{Bounds, Input, Norm, sort};
use rstar::RTreeNode;

use crate::circles::site_tree::{
    Candidate, SiteEntry, build_trees, drop_repeats, extent_of, longest_side,
};
use crate::scaling::MIN_DIVISOR;

/// Covers the relative error of two measures, and of a length that is taken from one.
///
/// A scaled difference errs by `ε`, and a measure raises it to a power of at most 64, so two
/// measures err by under `140ε` together. A root with a rounded exponent adds
/// `|ln measure| · ε / 2 < 350ε` and its own rounding under `100ε`. The sum is below 1.4e-13.
const MEASURE_ROUNDING: f64 = 1e-12;

/// Covers the terms of a measure that underflow. Each loses less than `2^-1074 < 1e-323`.
const MEASURE_UNDERFLOW: f64 = 1e-300;

/// This few clients look through their candidates one by one. More would save narrowing steps, and
/// leave each client more candidates.
const FEW_CLIENTS: usize = 12;

/// So do any number of clients with at most this many candidates to spare.
const SPARE_SITES: usize = 7;

/// Sites at one place are thinned out if the candidates exceed this, plus [`REPEATS_PER_RANK`] for
/// each rank. That takes a sort, which a short list would not repay.
const REPEATS_FROM: usize = 256;
const REPEATS_PER_RANK: usize = 4;

/// If a cut in the middle leaves at most one client in this many on a side, the median is used. It
/// costs more, and keeps the depth logarithmic.
const MAX_IMBALANCE: usize = 16;

/// What ranking a site for a client costs, in the steps that [`Input`] counts.
const RANK_STEPS: f64 = 2.0;

/// What one comparison in a near-tie costs, in the same steps.
const TIE_STEPS: usize = 40;

#[derive(Clone, Copy)]
pub(crate) struct Client<const E: usize> {
    pub(crate) position: [f64; E],
    pub(crate) weight: f64,
    pub(crate) index: u32,
}

/// A search for the sites of some ranks.
pub(crate) struct Ranking<'a> {
    pub(crate) input: &'a Input<'a>,
    pub(crate) norm: Norm,
    /// Ascending, from 1, and at most the number of sites.
    pub(crate) ranks: &'a [usize],
    /// How far a position may be from the true one. It must be zero unless the norm is L2.
    pub(crate) position_error: f64,
    /// Which of two sites is nearer to a client, asked only for near-ties.
    pub(crate) compare: &'a (dyn Fn(u32, [u32; 2]) -> Ordering + Sync),
}

impl Ranking<'_> {
    /// Reorders the clients, and returns for each in turn its site of each rank.
    pub(crate) fn run<const E: usize>(
        &self,
        clients: &mut [Client<E>],
        sites: &[[f64; E]],
    ) -> Vec<u32> {
        debug_assert!(self.ranks.is_sorted() && (1..=sites.len()).contains(&self.last_rank()));
        debug_assert!(self.position_error == 0.0 || self.norm == Norm::L2);
        self.input.foresee(
            clients.len() as f64 * self.last_rank() as f64 * RANK_STEPS,
            "each client must rank many sites",
        );
        let extent = extent_of(
            sites
                .iter()
                .chain(clients.iter().map(|client| &client.position)),
        );
        let trees = build_trees(
            sites
                .iter()
                .zip(0..)
                .map(|(&position, index)| SiteEntry::new(position, index))
                .collect(),
        );
        let candidates: Vec<_> = trees
            .iter()
            .flat_map(|tree| tree.root().children())
            .map(Candidate::new)
            .collect();
        let mut found = vec![0; clients.len() * self.ranks.len()];
        self.assign(
            clients,
            &mut found,
            &candidates,
            self.norm
                .length::<E>(from_fn(|axis| extent.max[axis] - extent.min[axis])),
        );
        found
    }

    fn last_rank(&self) -> usize {
        self.ranks.last().copied().unwrap_or(1)
    }

    /// No client is farther than `reach` from its site of the last rank.
    fn assign<const E: usize>(
        &self,
        clients: &mut [Client<E>],
        found: &mut [u32],
        candidates: &[Candidate<'_, E>],
        mut reach: f64,
    ) {
        if self.input.control.check().is_err() {
            return;
        }
        let extent = extent_of(clients.iter().map(|client| &client.position));
        let (axis, size) = longest_side(&extent);
        let is_last = clients.len() <= FEW_CLIENTS || size == 0.0;
        // The last step opens every node, even one of no size.
        let largest = if is_last { -1.0 } else { size / 2.0 };
        let candidates = self.narrow(candidates, &extent, largest, &mut reach);
        if is_last
            || candidates.len() <= self.last_rank() + SPARE_SITES
                && candidates
                    .iter()
                    .all(|candidate| candidate.site().is_some())
        {
            return self.pick(clients, found, candidates, reach);
        }
        let share = clients.len() >= SHARE_FROM / 2;
        let cut = halve(clients, &extent, axis);
        let (first, second) = clients.split_at_mut(cut);
        let (first_found, second_found) = found.split_at_mut(cut * self.ranks.len());
        let assign = |clients, found| self.assign(clients, found, &candidates, reach);
        parallel::join(
            share,
            || assign(first, first_found),
            || assign(second, second_found),
        );
    }

    /// The greatest computed measure of a distance that may truly be no longer than that of
    /// `measure`. Lengths are multiplied by `scale`.
    fn with_margin(&self, measure: f64, scale: f64) -> f64 {
        // Two distances have four ends, each off by up to `e`: `(√m + 4e)² = m + 8e (√m + 2e)`.
        let error = self.position_error * scale;
        let from_positions = if error > 0.0 {
            8.0 * error * (measure.sqrt() + 2.0 * error)
        } else {
            0.0
        };
        measure * (1.0 + MEASURE_ROUNDING) + MEASURE_UNDERFLOW + from_positions
    }

    /// Drops the candidates that no client in `extent` needs, and opens those over `largest`.
    ///
    /// Each candidate holds a site. With `k` the last rank, every client therefore has `k` sites
    /// within the `k`-th least of the candidates' greatest distances, and needs nothing farther.
    /// `reach` is lowered to that.
    fn narrow<'a, const E: usize>(
        &self,
        candidates: &[Candidate<'a, E>],
        extent: &Bounds<E>,
        largest: f64,
        reach: &mut f64,
    ) -> Vec<Candidate<'a, E>> {
        let mut current = std::borrow::Cow::Borrowed(candidates);
        let mut fars = Vec::new();
        let greater = |a: f64, b: f64| if a > b { a } else { b };
        loop {
            // Lengths are scaled so that their powers neither overflow nor vanish.
            let scale = 1.0 / reach.max(MIN_DIVISOR);
            let far = |bounds: &Bounds<E>| {
                self.norm.measure::<E>(from_fn(|axis| {
                    greater(
                        bounds.max[axis] - extent.min[axis],
                        extent.max[axis] - bounds.min[axis],
                    ) * scale
                }))
            };
            let near = |bounds: &Bounds<E>| {
                self.norm.measure::<E>(from_fn(|axis| {
                    greater(
                        greater(
                            bounds.min[axis] - extent.max[axis],
                            extent.min[axis] - bounds.max[axis],
                        ),
                        0.0,
                    ) * scale
                }))
            };
            let measures = current.iter().map(|candidate| far(&candidate.bounds));
            let kth = match self.last_rank() {
                1 => measures.fold(
                    f64::INFINITY,
                    |least, far| if far < least { far } else { least },
                ),
                rank if rank > current.len() => f64::INFINITY,
                rank => {
                    fars.clear();
                    fars.extend(measures.map(|far| (far, 0)));
                    nth_measure(&mut fars, rank - 1)
                }
            };
            // The reach so far measures 1.
            let bound = self.with_margin(kth.min(1.0), scale);
            *reach = self.norm.length_of(bound) / scale;
            let mut kept = Vec::with_capacity(current.len());
            let mut has_opened = false;
            for candidate in current
                .iter()
                .filter(|candidate| near(&candidate.bounds) <= bound)
            {
                match candidate.node {
                    RTreeNode::Parent(parent) if longest_side(&candidate.bounds).1 > largest => {
                        kept.extend(
                            parent
                                .children()
                                .iter()
                                .map(Candidate::new)
                                .filter(|child| near(&child.bounds) <= bound),
                        );
                        has_opened = true;
                    }
                    _ => kept.push(*candidate),
                }
            }
            if kept.len() > REPEATS_FROM + REPEATS_PER_RANK * self.last_rank() {
                drop_repeats(&mut kept, self.last_rank());
            }
            if !has_opened {
                return kept;
            }
            current = kept.into();
        }
    }

    /// Finds each client's sites among candidates that are all single sites.
    fn pick<const E: usize>(
        &self,
        clients: &[Client<E>],
        found: &mut [u32],
        mut sites: Vec<Candidate<'_, E>>,
        reach: f64,
    ) {
        let scale = 1.0 / reach.max(MIN_DIVISOR);
        debug_assert!(sites.iter().all(|site| site.site().is_some()));
        let mut ranked = Vec::new();
        let mut may_repeat = true;
        for (client, found) in clients.iter().zip(found.chunks_exact_mut(self.ranks.len())) {
            let measure = |site: &Candidate<'_, E>| {
                self.norm.measure::<E>(from_fn(|axis| {
                    (site.bounds.min[axis] - client.position[axis]).abs() * scale
                }))
            };
            if self.last_rank() == 1 {
                let mut nearest = 0;
                let mut least = f64::INFINITY;
                let mut second = f64::INFINITY;
                for (at, measure) in sites.iter().map(measure).enumerate() {
                    nearest = std::hint::select_unpredictable(measure < least, at, nearest);
                    let loser = if measure < least { least } else { measure };
                    (least, second) = (
                        if measure < least { measure } else { least },
                        if loser < second { loser } else { second },
                    );
                }
                if second > self.with_margin(least, scale)
                    && let Some(site) = sites[nearest].site()
                {
                    found[0] = site;
                    continue;
                }
            }
            if self.input.control.check().is_err() {
                return;
            }
            ranked.clear();
            ranked.extend(
                sites
                    .iter()
                    .filter_map(|site| Some((measure(site), site.site()?))),
            );
            if self.rank_measured(client.index, &mut ranked, scale, may_repeat, found)
                && std::mem::take(&mut may_repeat)
            {
                drop_repeats(&mut sites, self.last_rank());
            }
        }
    }

    /// Finds one client's sites among `ranked`, which has their measures. Returns whether many tie,
    /// which counts as work unless they `may_repeat` one place.
    fn rank_measured(
        &self,
        client: u32,
        ranked: &mut Vec<(f64, u32)>,
        scale: f64,
        may_repeat: bool,
        found: &mut [u32],
    ) -> bool {
        let last = nth_measure(ranked, self.last_rank() - 1);
        ranked.retain(|&(measure, _)| measure <= self.with_margin(last, scale));
        // The sites that are clearly nearer than that of the first rank need no order.
        let first = nth_measure(ranked, self.ranks[0] - 1);
        let within_last = ranked.len();
        ranked.retain(|&(measure, _)| first <= self.with_margin(measure, scale));
        let nearer = within_last - ranked.len();
        let tied = within_last.saturating_sub(self.last_rank() + SPARE_SITES);
        if !may_repeat {
            let steps_each = TIE_STEPS * ranked.len().ilog2() as usize;
            self.input.spend_on_ties(tied.saturating_mul(steps_each));
        }
        sort::by(ranked, |a, b| {
            let is_clear = a.0.max(b.0) > self.with_margin(a.0.min(b.0), scale);
            if is_clear {
                a.0.total_cmp(&b.0)
            } else {
                (self.compare)(client, [a.1, b.1]).then(a.1.cmp(&b.1))
            }
        });
        found
            .iter_mut()
            .zip(self.ranks)
            .for_each(|(site, rank)| *site = ranked[rank - 1 - nearer].1);
        tied > 0
    }
}

/// The measure that would stand at `place` if they were sorted.
fn nth_measure(measures: &mut [(f64, u32)], place: usize) -> f64 {
    measures
        .select_nth_unstable_by(place, |a, b| a.0.total_cmp(&b.0))
        .1
        .0
}

/// Moves the clients on one side of a cut to the front, and returns how many they are.
fn halve<const E: usize>(clients: &mut [Client<E>], extent: &Bounds<E>, axis: usize) -> usize {
    let middle = extent.min[axis].midpoint(extent.max[axis]);
    let mut cut = 0;
    for at in 0..clients.len() {
        let is_before = clients[at].position[axis] < middle;
        clients.swap(cut, at);
        cut += usize::from(is_before);
    }
    if cut.min(clients.len() - cut) <= clients.len() / MAX_IMBALANCE {
        cut = sort::halve(clients, |client| client.position[axis]);
    }
    cut
}
