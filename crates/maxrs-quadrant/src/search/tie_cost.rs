//! What expanding a node takes from the budget for ties.

use maxrs_core::Input;

use crate::search::node::Node;
use crate::search::search_space::SearchSpace;

/// A cell below this share of a region's size counts as a tie. Among points in general position,
/// next to no region crosses one so small. A larger share would charge honest work to the budget.
const TIE_SHARE: f64 = 1e-6;

/// A larger cell counts as half a tie if this many regions cross it, or most of the query's, and
/// also [`CROWDING`] times as many as its size explains.
const MIN_CROWD: usize = 4096;

/// See [`MIN_CROWD`]. A cell's size explains its share of a region's size, times all the points.
const CROWDING: f64 = 64.0;

/// What expanding a tied cell takes from the budget for ties, whose steps are about 10 ns.
pub const NODE_STEPS: usize = 200;

/// What each region that crosses the cell takes.
const REGION_STEPS: usize = 60;

/// A search inside another starts only at a tie, and most of its cells need exact arithmetic.
const NESTED_PRICE: usize = 2;

/// Whether far more regions cross a cell than its `share` of a region's size explains.
pub fn is_crowded(input: &Input<'_>, crossing: usize, share: f64) -> bool {
    let is_many = crossing >= MIN_CROWD || 2 * crossing as u64 > input.control.query_points();
    is_many && crossing as f64 > CROWDING * share * input.source.count() as f64
}

/// The steps of a node in the search for sums.
pub(super) fn tie_steps<S: SearchSpace<D>, const D: usize>(
    input: &Input<'_>,
    space: &S,
    node: &Node<S::Cell>,
) -> usize {
    let crossing = node.crossing.len();
    let share = node
        .crossing
        .first()
        .map_or(1.0, |&region| space.share(&node.cell, region));
    let steps = NODE_STEPS.saturating_add(REGION_STEPS.saturating_mul(crossing));
    if input.control.is_nested() {
        NESTED_PRICE.saturating_mul(steps)
    } else if share < TIE_SHARE {
        steps
    } else if is_crowded(input, crossing, share) {
        steps / 2
    } else {
        0
    }
}
