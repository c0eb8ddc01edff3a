//! Bounds from pairs of disjoint regions, of which only one can count.
//!
//! Along two regions that touch, splitting alone would leave a line or a sheet of cells that all
//! cross both. Along evenly spaced points, it would visit every one of the places that tie.
//!
//! A pair takes the same amount from the weight that each of its regions has left. No position lies
//! in both, so every position misses that amount once, and the bound falls by it. That holds for
//! any choice of pairs: the constants here only steer.

use smallvec::SmallVec;

use crate::search::node::Node;

/// Among at most this many regions, looking for disjoint pairs is cheaper than another split.
pub const FEW: usize = 6;

/// How many regions are sampled to tell whether all stand in two opposed groups. More would avoid
/// some useless sorts, at a cost to every node.
const SAMPLE: usize = 6;

/// The least squared cosine between a sampled gradient and the first, or about 27°. At wider
/// angles, one order along the line finds few pairs.
const ALIGNED: f64 = 0.8;

/// How many pairs are tried among `count` regions: all among a few, and then linearly many, so that
/// a failure costs about as much as a split.
pub(crate) fn patience(count: usize) -> usize {
    (32 * count).min(1024 + 4 * count)
}

/// Pairs regions greedily, until the bound is down to `to_beat` or many tries have failed.
pub fn discount_any<C>(
    node: &mut Node<C>,
    weights: &[i128],
    to_beat: i128,
    are_disjoint: impl Fn(u32, u32) -> bool,
) {
    let left = pair_any(&node.crossing, weights, to_beat - node.base, &are_disjoint);
    node.bound = node.bound.min(node.base + left);
}

/// What is left of the regions' weight. Not generic, so that it is compiled once.
fn pair_any(
    regions: &[u32],
    weights: &[i128],
    to_beat: i128,
    are_disjoint: &dyn Fn(u32, u32) -> bool,
) -> i128 {
    let mut left: SmallVec<[_; FEW]> = regions
        .iter()
        .map(|&region| (region, weights[region as usize]))
        .collect();
    let mut bound = left.iter().map(|region| region.1).sum();
    let mut patience = patience(left.len());
    while let Some((region, mut weight)) = left.pop() {
        let mut at = left.len();
        while weight > 0 && at > 0 && patience > 0 && bound > to_beat {
            at -= 1;
            patience -= 1;
            if are_disjoint(region, left[at].0) {
                let lost = weight.min(left[at].1);
                weight -= lost;
                left[at].1 -= lost;
                bound -= lost;
                if left[at].1 == 0 {
                    left.swap_remove(at);
                }
                // Partners tend to stand together, so the next search starts with this one's.
                let last = left.len().saturating_sub(1);
                if at < last {
                    left.swap(at, last);
                }
            }
        }
    }
    debug_assert!(bound >= 0);
    bound
}

/// Pairs regions that stand in two opposed groups, which on a line leaves the bound exact.
/// `signed_distance` is from a region to the cell's middle, with its gradient. It only steers.
pub fn discount_opposed<C, const D: usize>(
    node: &mut Node<C>,
    weights: &[i128],
    signed_distance: impl Fn(u32) -> (f64, [f64; D]),
    are_disjoint: impl Fn(u32, u32) -> bool,
) {
    let Some(last) = node
        .crossing
        .len()
        .checked_sub(1)
        .filter(|&last| last >= FEW)
    else {
        return;
    };
    let dot = |a: [f64; D], b: [f64; D]| (0..D).map(|axis| a[axis] * b[axis]).sum::<f64>();
    let line = signed_distance(node.crossing[0]).1;
    let mut sample =
        (1..=SAMPLE).map(|pick| signed_distance(node.crossing[pick * last / SAMPLE]).1);
    if sample.any(|other| dot(line, other).powi(2) < ALIGNED * dot(line, line) * dot(other, other))
    {
        return;
    }
    let mut groups = [Vec::new(), Vec::new()];
    for &region in &node.crossing {
        let (outside, gradient) = signed_distance(region);
        groups[usize::from(dot(line, gradient) < 0.0)].push((
            outside,
            region,
            weights[region as usize],
        ));
    }
    // The farthest region of one group pairs with the nearest of the other that is disjoint from
    // it. On a line, a region that overlaps the farthest overlaps all the rest, and is dropped.
    let [mut takers, mut others] = groups;
    sort_by_distance(&mut takers);
    sort_by_distance(&mut others);
    others.reverse();
    let bound =
        node.base + node.crossing_weight(weights) - pair_off([takers, others], &are_disjoint);
    debug_assert!(bound >= node.base);
    node.bound = node.bound.min(bound);
}

/// Pairs the regions of two groups from their ends, and returns the weight that no position gets.
/// Each region comes with its distance and its weight.
pub(crate) fn pair_off(
    [mut takers, mut others]: [Vec<(f64, u32, i128)>; 2],
    are_disjoint: &dyn Fn(u32, u32) -> bool,
) -> i128 {
    let mut discount = 0;
    while let (Some((_, taker, wanted)), Some((_, other, offered))) =
        (takers.last_mut(), others.last_mut())
    {
        let lost = if are_disjoint(*taker, *other) {
            (*wanted).min(*offered)
        } else {
            0
        };
        *wanted -= lost;
        *offered -= lost;
        discount += lost;
        if *offered == 0 || *wanted > 0 {
            others.pop();
        }
        takers.pop_if(|taker| taker.2 == 0);
    }
    discount
}

/// Not generic, so that the sort is compiled once.
fn sort_by_distance(regions: &mut [(f64, u32, i128)]) {
    regions.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
}
