//! Shrinks a window where it stands, among only the points near its edge.

use maxrs_core::{Bounds, Error, Limits, Number, Subset};
use maxrs_grid::{Doubtful, for_each_bit};

use super::sizing::{Fit, Sizing};

/// A window first tries to shrink by this much, in the logarithm of its size, and its centre may
/// move as far. Below the second step, the points near its edge are few and are not chosen again.
const FIRST_STEP: f64 = 1.0 / 128.0;
pub(super) const LAST_STEP: f64 = 1.0 / 1024.0;

impl Sizing<'_> {
    /// The points that matter to windows between two sizes in a box, and the weight that they must
    /// add to the others.
    fn near_edge(&self, sizes: [f64; 2], centers: &Bounds) -> Result<(Vec<u32>, Number), Error> {
        let masks = |size: f64| {
            let problem = self.problem(size, None, Limits::default())?;
            let window = problem.window_among(self.input)?;
            Ok::<_, Error>(self.points.masks(window.extent(), centers))
        };
        let [inner, outer] = [masks(sizes[0])?, masks(sizes[1])?];
        let Doubtful {
            indices, weights, ..
        } = &self.points;
        let [mut sure, mut doubtful] = [Vec::new(), Vec::new()];
        for_each_bit(inner.iter().map(|[sure, _]| *sure), |at| {
            sure.push(at as u32)
        });
        for_each_bit(
            inner
                .iter()
                .zip(&outer)
                .map(|([sure, _], [some, more])| (some | more) & !sure),
            |at| doubtful.push(indices[at]),
        );
        let rest = match (
            self.need,
            self.input
                .sum(sure.into_iter().map(|at| (at, weights[at as usize]))),
        ) {
            (Number::Integer(need), Number::Integer(sure)) => Number::Integer(need - sure),
            (need, sure) => Number::Float(need.rounded() - sure.rounded()),
        };
        Ok((doubtful, rest))
    }

    /// A window near this one that is about as small as any there, and no smaller than `low`.
    pub(super) fn shrunk(&self, mut fit: Fit, low: f64, precision: f64) -> Result<Fit, Error> {
        let mut step = FIRST_STEP;
        while fit.size > low && !self.input.control.should_stop() {
            let mut least = (fit.size * (-step).exp()).max(low);
            let centers = self.around(fit, step.min(0.5))?;
            let (points, need) = self.near_edge([least, fit.size], &centers)?;
            let edge = (!points.is_empty()).then(|| Subset::new(self.input.source, &points));
            let fit_at = |size: f64, best: Fit, gap: f64| match &edge {
                _ if need.rounded() <= 0.0 => Ok(Some(Fit { size, ..best })),
                Some(edge) => self
                    .reaching(size, Some(centers), edge, need, self.limits(gap))
                    .map(|placed| {
                        placed.map(|placed| Fit {
                            center: placed.flat_center(),
                            size,
                        })
                    }),
                None => Ok(None),
            };
            // While the steps are long, a search need only be as good as they are.
            let gap = if step > LAST_STEP {
                step.min(0.5) / 8.0
            } else {
                0.0
            };
            if let Some(smaller) = fit_at(least, fit, gap)? {
                (fit, step) = (smaller, 2.0 * step);
                continue;
            }
            let next = if step > LAST_STEP {
                (step / 8.0).max(LAST_STEP)
            } else {
                0.0
            };
            while (fit.size / least).ln() > next.max(precision) && !self.input.control.should_stop()
            {
                let size = least.sqrt() * fit.size.sqrt();
                match fit_at(size, fit, gap)? {
                    Some(smaller) => fit = smaller,
                    None => least = size,
                }
            }
            if next <= precision {
                break;
            }
            step = next;
        }
        Ok(fit)
    }
}
