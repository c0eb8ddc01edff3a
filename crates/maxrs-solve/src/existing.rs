//! Windows that already stand: what they capture is left out of a query.

use maxrs_core::{Capture, Error, Limits, Reweighed, Source, Subset};

use crate::answer::renumber;
use crate::problem::checked::Problem;

/// The indices of the points that are left, unless they are all.
pub(crate) struct Remainder(Option<Vec<u32>>);

impl Remainder {
    /// Whether the existing windows capture every point.
    pub(crate) fn is_empty(&self) -> bool {
        self.0.as_ref().is_some_and(Vec::is_empty)
    }

    /// Gives a result the indices of the whole input.
    pub(crate) fn restore(&self, capture: &mut Capture) {
        match self.0.as_deref() {
            Some([]) => capture.covered.clear(),
            Some(left) => renumber(capture, left),
            None => {}
        }
    }

    /// How many points a result really has.
    pub(crate) fn count(&self, count: usize) -> usize {
        self.0.as_ref().map_or(count, |left| count.min(left.len()))
    }
}

impl Problem {
    /// Runs `job` without the existing windows, on the points that those leave.
    pub(crate) fn on_remainder<R>(
        &self,
        points: &dyn Source,
        job: impl FnOnce(&Self, &dyn Source, &Remainder) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let Some(existing) = &self.existing else {
            return job(self, points, &Remainder(None));
        };
        self.check_places(existing)?;
        let mut is_left = vec![true; points.count()];
        for (capture, _) in self
            .piece(None, Limits::default())
            .captures_at_each(points, existing, true)?
        {
            capture
                .covered
                .iter()
                .for_each(|&point| is_left[point] = false);
        }
        let left: Vec<_> = (0..)
            .zip(is_left)
            .filter_map(|(point, is_left)| is_left.then_some(point))
            .collect();
        // A search needs some point. If none is left, one without weight stands in.
        let subset = Subset::new(points, if left.is_empty() { &[0] } else { &left });
        let source: &dyn Source = if left.is_empty() {
            &Reweighed::Zero(&subset)
        } else {
            &subset
        };
        job(
            &self.piece(None, self.limits.clone()),
            source,
            &Remainder(Some(left)),
        )
    }
}
