//! R*-trees of the sites, and their nodes as candidates for a client's nearest.

use std::array::from_fn;

use maxrs_core::{Bounds, parallel, sort};
use rstar::primitives::GeomWithData;
use rstar::{RStarInsertionStrategy, RTree, RTreeNode, RTreeObject, RTreeParams};

/// The sites are cut into trees of at most this many, which are built in parallel. Smaller trees
/// would occupy more threads, and give the search more roots to start from.
const TREE_SITES: usize = 1 << 15;

/// Wider nodes than rstar's default: fewer levels to open, and more children to test in each.
pub(super) struct WideNodes;

impl RTreeParams for WideNodes {
    const MIN_SIZE: usize = 4;
    const MAX_SIZE: usize = 16;
    const REINSERTION_COUNT: usize = 3;
    type DefaultInsertionStrategy = RStarInsertionStrategy;
}

/// A site's position and index.
pub(super) type SiteEntry<const E: usize> = GeomWithData<[f64; E], u32>;

/// A site, or a node full of them.
#[derive(Clone, Copy)]
pub(super) struct Candidate<'a, const E: usize> {
    pub(super) bounds: Bounds<E>,
    pub(super) node: &'a RTreeNode<SiteEntry<E>>,
}

impl<'a, const E: usize> Candidate<'a, E> {
    pub(super) fn new(node: &'a RTreeNode<SiteEntry<E>>) -> Self {
        let envelope = node.envelope();
        Self {
            bounds: Bounds {
                min: envelope.lower(),
                max: envelope.upper(),
            },
            node,
        }
    }

    /// The site's index, if this is a single site.
    pub(super) fn site(&self) -> Option<u32> {
        if let RTreeNode::Leaf(site) = self.node {
            Some(site.data)
        } else {
            None
        }
    }
}

/// Trees that hold all the sites between them.
pub(super) fn build_trees<const E: usize>(
    mut sites: Vec<SiteEntry<E>>,
) -> Vec<RTree<SiteEntry<E>, WideNodes>> {
    if sites.len() <= TREE_SITES {
        return vec![RTree::bulk_load_with_params(sites)];
    }
    let (axis, _) = longest_side(&extent_of(sites.iter().map(SiteEntry::geom)));
    let middle = sort::halve(&mut sites, |site| site.geom()[axis]);
    let upper = sites.split_off(middle);
    let (lower, upper) = parallel::join(true, || build_trees(sites), || build_trees(upper));
    lower.into_iter().chain(upper).collect()
}

/// Keeps at most `copies` candidates at any one place, since more change no rank that matters.
pub(super) fn drop_repeats<const E: usize>(candidates: &mut Vec<Candidate<'_, E>>, copies: usize) {
    let place = |candidate: &Candidate<'_, E>| {
        (candidate.bounds.min == candidate.bounds.max)
            .then(|| candidate.bounds.min.map(f64::to_bits))
    };
    sort::by(candidates, |a, b| place(a).cmp(&place(b)));
    *candidates = candidates
        .chunk_by(|a, b| place(a).is_some() && place(a) == place(b))
        .flat_map(|group| group.iter().take(copies))
        .copied()
        .collect();
}

/// The box around some points. Bare comparisons are quicker than `min` and `max`.
pub(super) fn extent_of<'a, const E: usize>(
    points: impl Iterator<Item = &'a [f64; E]>,
) -> Bounds<E> {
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

/// The axis and the length of a box's longest side.
pub(super) fn longest_side<const E: usize>(bounds: &Bounds<E>) -> (usize, f64) {
    (0..E)
        .map(|axis| (axis, bounds.max[axis] - bounds.min[axis]))
        .fold(
            (0, 0.0),
            |longest, side| if side.1 > longest.1 { side } else { longest },
        )
}
