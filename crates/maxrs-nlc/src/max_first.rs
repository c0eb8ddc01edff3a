//! MaxFirst (Zhou, 2010): the quadrant search on nearest-location circles.
//!
//! Departures from the thesis:
//!
//! - It splits a quadrant at a point that its circles share, which does not end the search: a
//!   quadrant with a site at its corner meets circles from more directions than any position is in.
//!   Here the circles through one site are bounded by their heaviest half-plane.
//! - Circles are open by default, so the answer is never an existing site.
//! - Shares that rise with rank would give circles of negative weight, and are refused.
//! - The second phase, the whole region, is done on demand by [`crate::Territory`].

use maxrs_core::grid::Outside;
use maxrs_quadrant::balls::{Balls, Norm};
use maxrs_quadrant::{Field, Select, Task, search_others};

use crate::contest::{Best, Round};
use crate::sieve::sieved;

pub(crate) fn on_all<F: Field<D> + Select, const D: usize>(round: &Round<'_, F, D>) -> Best<D> {
    search_others(
        round.input,
        round.shapes,
        round.earlier,
        Task { cell: round.cell, base: 0, outside: Outside::NOTHING },
    )
}

pub(crate) fn on_sieved<N: Norm<D>, const D: usize>(round: &Round<'_, Balls<N, D>, D>) -> Best<D> {
    sieved(round, |circles, cell, outside| round.search_among(circles, cell, outside))
}
