//! Moves an answer that the edge of its piece has pushed aside.

use maxrs_core::{Control, Error, Limits, Source};

use crate::answer::Placed;
use crate::problem::checked::Problem;

/// The edge of a piece may cut through the optimal region. This places the window again, among all
/// the problem's centres, on the covered points of positive weight, `gains`. That centre is kept if
/// what `count_at` finds there among all the points `is_as_good`.
pub(crate) fn recentered<P: Placed>(
    problem: &Problem,
    control: &Control,
    best: P,
    gains: &dyn Source,
    count_at: &dyn Fn([f64; 3], f64) -> Result<P, Error>,
    is_as_good: &dyn Fn(&P, &P) -> bool,
) -> Result<P, Error> {
    let is_candidate = problem.domain.has_candidates();
    if gains.count() == 0 || is_candidate {
        return Ok(best);
    }
    let limits = Limits {
        gap: 0.0,
        ..control.for_part(0.0)
    };
    let (center, angle) = problem.piece(None, limits).answer(gains)?.placed.pose();
    if (center, angle) == best.pose() {
        return Ok(best);
    }
    let moved = count_at(center, angle)?;
    Ok(if is_as_good(&moved, &best) {
        moved
    } else {
        best
    })
}

impl Problem {
    /// The same problem for the one allowed centre that is nearest to this one.
    pub(crate) fn pinned(&self, center: [f64; 3]) -> Self {
        Self {
            domain: self.domain.nearest(center),
            ..self.piece(None, Limits::default())
        }
    }
}
