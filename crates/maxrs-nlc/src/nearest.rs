//! Each client's nearest sites, in any norm.
//!
//! One look-up per client would cost as much as the whole search. Instead the clients are halved
//! again and again, and each half keeps only the R*-tree nodes that may hold one of its nearest
//! sites. That also leaves the clients in spatial order, which the search reads faster. The tree is
//! walked by hand because rstar's own queries are Euclidean.

use std::array::from_fn;
use std::cmp::Ordering;

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{Bounds, Input, Norm};
use rstar::primitives::GeomWithData;
use rstar::{RStarInsertionStrategy, RTree, RTreeNode, RTreeObject, RTreeParams};

/// So few clients look through their candidates one by one.
const FEW_CLIENTS: usize = 12;
/// So do any number of clients with at most this many candidates to spare.
const SPARE_SITES: usize = 7;
/// The sites are cut into trees of at most this many, which are built in parallel.
const TREE_SITES: usize = 1 << 15;

/// What ranking a site for a client costs, and what a near-tie does, in the steps that [`Input`]
/// counts.
const RANK_STEPS: f64 = 2.0;
const TIE_STEPS: usize = 40;

#[derive(Clone, Copy)]
pub(crate) struct Client<const E: usize> {
    pub(crate) position: [f64; E],
    pub(crate) weight: f64,
    pub(crate) index: u32,
}

struct WideNodes;

impl RTreeParams for WideNodes {
    const MIN_SIZE: usize = 4;
    const MAX_SIZE: usize = 16;
    const REINSERTION_COUNT: usize = 3;
    type DefaultInsertionStrategy = RStarInsertionStrategy;
}

type SiteEntry<const E: usize> = GeomWithData<[f64; E], u32>;

/// A site, or a node full of them.
#[derive(Clone, Copy)]
struct Candidate<'a, const E: usize> {
    bounds: Bounds<E>,
    node: &'a RTreeNode<SiteEntry<E>>,
}

impl<'a, const E: usize> Candidate<'a, E> {
    fn new(node: &'a RTreeNode<SiteEntry<E>>) -> Self {
        let envelope = node.envelope();
        Self {
            bounds: Bounds {
                min: envelope.lower(),
                max: envelope.upper(),
            },
            node,
        }
    }

    fn site(&self) -> Option<u32> {
        if let RTreeNode::Leaf(site) = self.node {
            Some(site.data)
        } else {
            None
        }
    }
}

/// A search for the sites of some ranks.
pub(crate) struct Ranking<'a> {
    pub(crate) input: &'a Input<'a>,
    pub(crate) norm: Norm,
    /// Ascending, from 1, and at most the number of sites.
    pub(crate) ranks: &'a [usize],
    /// How far a position may be from the true one.
    pub(crate) doubt: f64,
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
        self.input.foresee(
            clients.len() as f64 * self.last_rank() as f64 * RANK_STEPS,
            "each client must rank many sites",
        );
        let extent = extent_of(
            sites
                .iter()
                .chain(clients.iter().map(|client| &client.position)),
        );
        let trees = plant(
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
        let candidates = self.narrow(
            candidates,
            &extent,
            if is_last { -1.0 } else { size / 2.0 },
            &mut reach,
        );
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

    /// The greatest measure, in units of `1 / scale`, that may truly be no more than `measure`.
    fn doubted(&self, measure: f64, scale: f64) -> f64 {
        let doubt = self.doubt * scale;
        measure * (1.0 + 1e-12)
            + 1e-300
            + if doubt > 0.0 {
                8.0 * doubt * (measure.sqrt() + 2.0 * doubt)
            } else {
                0.0
            }
    }

    /// Drops the candidates that no client in `extent` needs, and opens those larger than
    /// `largest`.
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
            let scale = 1.0 / reach.max(1e-290);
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
            let bound = self.doubted(kth.min(1.0), scale);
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
            if kept.len() > 256 + 4 * self.last_rank() {
                drop_repeats(&mut kept, self.last_rank());
            }
            if !has_opened {
                return kept;
            }
            current = kept.into();
        }
    }

    fn pick<const E: usize>(
        &self,
        clients: &[Client<E>],
        found: &mut [u32],
        mut sites: Vec<Candidate<'_, E>>,
        reach: f64,
    ) {
        let scale = 1.0 / reach.max(1e-290);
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
                if second > self.doubted(least, scale)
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
        ranked.retain(|&(measure, _)| measure <= self.doubted(last, scale));
        // The sites that are clearly nearer than that of the first rank need no order.
        let first = nth_measure(ranked, self.ranks[0] - 1);
        let within_last = ranked.len();
        ranked.retain(|&(measure, _)| first <= self.doubted(measure, scale));
        let nearer = within_last - ranked.len();
        let tied = within_last.saturating_sub(self.last_rank() + SPARE_SITES);
        if !may_repeat {
            self.input
                .spend_on_ties(TIE_STEPS * tied * ranked.len().ilog2() as usize);
        }
        ranked.sort_unstable_by(|a, b| {
            let is_clear = a.0.max(b.0) > self.doubted(a.0.min(b.0), scale);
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

fn plant<const E: usize>(mut sites: Vec<SiteEntry<E>>) -> Vec<RTree<SiteEntry<E>, WideNodes>> {
    if sites.len() <= TREE_SITES {
        return vec![RTree::bulk_load_with_params(sites)];
    }
    let (axis, _) = longest_side(&extent_of(sites.iter().map(SiteEntry::geom)));
    let middle = sites.len() / 2;
    sites.select_nth_unstable_by(middle, |a, b| a.geom()[axis].total_cmp(&b.geom()[axis]));
    let upper = sites.split_off(middle);
    let (lower, upper) = parallel::join(true, || plant(sites), || plant(upper));
    lower.into_iter().chain(upper).collect()
}

/// Keeps at most `copies` candidates at any one place, since more change no rank that matters.
fn drop_repeats<const E: usize>(candidates: &mut Vec<Candidate<'_, E>>, copies: usize) {
    let place = |candidate: &Candidate<'_, E>| {
        (candidate.bounds.min == candidate.bounds.max)
            .then(|| candidate.bounds.min.map(f64::to_bits))
    };
    candidates.sort_unstable_by_key(|candidate| (place(candidate), candidate.site()));
    *candidates = candidates
        .chunk_by(|a, b| place(a).is_some() && place(a) == place(b))
        .flat_map(|group| group.iter().take(copies))
        .copied()
        .collect();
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
    if cut.min(clients.len() - cut) <= clients.len() / 16 {
        // The median costs more, and keeps the depth logarithmic.
        cut = clients.len() / 2;
        clients.select_nth_unstable_by(cut, |a, b| a.position[axis].total_cmp(&b.position[axis]));
    }
    cut
}

fn extent_of<'a, const E: usize>(points: impl Iterator<Item = &'a [f64; E]>) -> Bounds<E> {
    points.fold(Bounds::EMPTY, |Bounds { min, max }, point| Bounds {
        min: from_fn(|axis| {
            if min[axis] < point[axis] {
                min[axis]
            } else {
                point[axis]
            }
        }),
        max: from_fn(|axis| {
            if max[axis] > point[axis] {
                max[axis]
            } else {
                point[axis]
            }
        }),
    })
}

fn longest_side<const E: usize>(bounds: &Bounds<E>) -> (usize, f64) {
    (0..E)
        .map(|axis| (axis, bounds.max[axis] - bounds.min[axis]))
        .fold(
            (0, 0.0),
            |longest, side| if side.1 > longest.1 { side } else { longest },
        )
}
