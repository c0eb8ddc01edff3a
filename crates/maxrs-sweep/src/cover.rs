//! From one optimal position to the answer: the covered points, and a centre well inside the
//! optimal region.

use maxrs_core::{Bounds, Capture, DoubleDouble, Input, resized, sort};
use maxrs_grid::{Extent, Locator};

use crate::cut::Cut;
use crate::optimal_rectangle::OptimalRectangle;
use crate::window::UprightWindow;

/// Steers: losses are first sought for the centres within this share of the reach.
const CLOSE_SHARE: f64 = 1.0 / 8.0;

/// Moves from `center` to the middle of the rectangle in which no gain is lost and no loss is met.
pub(crate) fn settle(
    input: &Input<'_>,
    locator: &Locator,
    window: &UprightWindow,
    center: [Cut; 2],
) -> Capture {
    let near = Neighbourhood {
        input,
        locator,
        window,
    };
    let mut stretches = near.covered(center);
    let mut optimal = OptimalRectangle::new(window, center);
    stretches
        .iter()
        .filter_map(|stretch| stretch.gains)
        .flatten()
        .for_each(|corner| optimal.keep(corner));
    if input.statistics.lightest < 0.0 {
        // The nearest losses mostly leave so small a rectangle that few others are left.
        let at = window.rounded(center);
        let here = Bounds { min: at, max: at };
        let close = here.grown(window.reach(&here).map(|reach| reach * CLOSE_SHARE));
        for limit in [Some(close), None] {
            let centers = limit.map_or(optimal.rounded(), |it| it.clamped(optimal.rounded()));
            (near.losses_near(centers, center)).for_each(|position| optimal.avoid(position));
        }
    }
    let (center, inside) = optimal.middle();
    if input.statistics.lightest <= input.statistics.magnitude * f64::EPSILON
        || input.control.may_fall_short()
    {
        // Points too light for the search may have come or gone on the way, and others too if it
        // was cut short.
        stretches = near.covered(inside);
    }
    let points = || {
        stretches.iter().flat_map(|stretch| {
            stretch
                .indices
                .iter()
                .copied()
                .zip(stretch.weights.iter().copied())
        })
    };
    let mut covered =
        Vec::with_capacity(stretches.iter().map(|stretch| stretch.indices.len()).sum());
    covered.extend(points().map(|(index, _)| index as usize));
    Capture {
        angle: 0.0,
        weight: input.sum(points()),
        covered,
        center: resized(center, 0.0),
    }
}

/// The covered points in one stretch of the input.
#[derive(Default)]
struct Covered {
    indices: Vec<u32>,
    weights: Vec<f64>,
    /// The corners of the box around those of positive weight.
    gains: Option<[[DoubleDouble; 2]; 2]>,
}

impl Covered {
    #[inline]
    fn add(&mut self, index: u32, position: [DoubleDouble; 2], weight: f64) {
        if self.indices.is_empty() {
            // Skips the first few doublings, which a small query would feel.
            self.indices.reserve(64);
            self.weights.reserve(64);
        }
        self.indices.push(index);
        self.weights.push(weight);
        if weight > 0.0 {
            let [min, max] = self.gains.get_or_insert([position; 2]);
            for axis in 0..2 {
                if position[axis] < min[axis] {
                    min[axis] = position[axis];
                } else if position[axis] > max[axis] {
                    max[axis] = position[axis];
                }
            }
        }
    }
}

struct Neighbourhood<'a> {
    input: &'a Input<'a>,
    locator: &'a Locator,
    window: &'a UprightWindow,
}

impl Neighbourhood<'_> {
    fn covered(&self, center: [Cut; 2]) -> Vec<Covered> {
        let around = Bounds {
            min: self.window.rounded(center),
            max: self.window.rounded(center),
        };
        let sure = self.window.always_covered(&around).unwrap_or(Bounds::EMPTY);
        self.fold_near(around, |stretch: &mut Covered, index, position, weight| {
            if sure.contains(position.map(|at| at.rounded)) || self.window.covers(center, position)
            {
                stretch.add(index, position, weight);
            }
        })
    }

    /// The negative points that `center` misses and some `centers` may not, nearest first.
    fn losses_near(
        &self,
        centers: Bounds,
        center: [Cut; 2],
    ) -> impl Iterator<Item = [DoubleDouble; 2]> + use<> {
        let at = self.window.rounded(center);
        let sure = self.window.always_covered(&Bounds { min: at, max: at });
        let pieces = self.fold_near(centers, |obstacles: &mut Vec<_>, _, position, weight| {
            let [x, y] = position.map(|it| it.rounded);
            let is_sure = sure.is_some_and(|sure| sure.contains([x, y]));
            if weight < 0.0 && !is_sure && !self.window.covers(center, position) {
                obstacles.push(((x - at[0]).abs().max((y - at[1]).abs()), position));
            }
        });
        let mut obstacles = pieces.concat();
        sort::by(&mut obstacles, |a, b| a.0.total_cmp(&b.0));
        obstacles.into_iter().map(|(_, position)| position)
    }

    /// Visits at least the points that some centre in `centers` covers.
    fn fold_near<S: Default + Send>(
        &self,
        centers: Bounds,
        visit: impl Fn(&mut S, u32, [DoubleDouble; 2], f64) + Sync,
    ) -> Vec<S> {
        let near = centers.grown(self.window.reach(&centers));
        let points = self.locator.points_in(self.input, &near);
        points.fold(points.threads(), S::default, |state, block| {
            block.for_each_in(&near, |index, position, weight| {
                visit(
                    state,
                    index,
                    [0, 1].map(|axis| self.input.coordinate(index, axis, position[axis])),
                    weight,
                );
            });
        })
    }
}
