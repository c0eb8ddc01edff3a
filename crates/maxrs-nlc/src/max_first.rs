//! MaxFirst (Zhou, 2010): the quadrant search on nearest-location circles.
//!
//! Departures from the thesis:
//!
//! - It splits a quadrant at a point that its circles share, which does not end the search: a
//!   quadrant with a site at its corner meets circles from more directions than any position is in.
//!   Here the circles through one site are bounded by their deepest direction.
//! - Circles are open by default, so the answer is never an existing site.
//! - Shares that rise with rank would give circles of negative weight, and are refused.
//! - The second phase, the whole region, is done on demand by [`crate::OptimalRegion`].

use maxrs_balls::BallList;
use maxrs_grid::Outside;
use maxrs_quadrant::Task;

use crate::filter::grid_filter::grid_filtered;
use crate::search::{Best, RegionSearch};

pub(crate) fn on_all<const D: usize>(search: &RegionSearch<'_, D>) -> Best<D> {
    let task = Task {
        cell: search.cell,
        base: 0,
        outside: Outside::NOTHING,
    };
    search
        .engine
        .deepest(search.input, search.circles, search.earlier, task)
}

pub(crate) fn on_filtered(search: &RegionSearch<'_, 2>, balls: &BallList<2>) -> Best<2> {
    grid_filtered(search, balls, &|circles, cell, outside| {
        search.search_among(circles, cell, outside)
    })
}
