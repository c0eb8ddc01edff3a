//! MaxFirst (Zhou, 2010): the quadrant search on nearest-location circles.
//!
//! Departures from the thesis:
//!
//! - It splits a quadrant at a point that its circles share, which does not end the search: a
//!   quadrant with a site at its corner meets circles from more directions than any position is in.
//!   Here the circles through one site are bounded by their heaviest half-plane.
//! - Circles are open by default, so the answer is never an existing site.
//! - Shares that rise with rank would give circles of negative weight, and are refused.
//! - The second phase, the whole region, is done on demand by [`crate::OptimalRegion`].

use maxrs_grid::Outside;
use maxrs_quadrant::balls::{Balls, Norm};
use maxrs_quadrant::{RegionSet, Select, Task, next_maximal_region};

use crate::problem::{Best, RegionSearch};
use crate::grid_filter::grid_filtered;

pub(crate) fn on_all<F: RegionSet<D> + Select, const D: usize>(search: &RegionSearch<'_, F, D>) -> Best<D> {
    next_maximal_region(
        search.input,
        search.shapes,
        search.earlier,
        Task { cell: search.cell, base: 0, outside: Outside::NOTHING },
    )
}

pub(crate) fn on_filtered<N: Norm<D>, const D: usize>(search: &RegionSearch<'_, Balls<N, D>, D>) -> Best<D> {
    grid_filtered(search, |circles, cell, outside| search.search_among(circles, cell, outside))
}
