//! From a best position to the result: a centre well inside its region, and what that captures.

use maxrs_core::{Bounds, Capture, Input, resized};
use maxrs_grid::Locator;
use maxrs_quadrant::{Cell, ExactPosition, TOLERANCE, WindowSpace};

use crate::nearby::Nearby;
use crate::window::Window;
use crate::zones::allowed_near;

/// Steers: recentring seldom moves a window by more than this share of its reach. If it does, the
/// points around it are gathered a second time.
const USUAL_MOVE: f64 = 0.03;

/// A centre this near an area's corner, as a share of the reach, is there but for the slack.
const CORNER_SHARE: f64 = 4.0 * TOLERANCE;

/// A window among the objects of an input.
pub(crate) struct Counter<'a, S, const D: usize> {
    pub(crate) input: &'a Input<'a>,
    pub(crate) window: &'a dyn Window<D, Space = S>,
    pub(crate) locator: Locator,
}

impl<S: WindowSpace<D>, const D: usize> Counter<'_, S, D> {
    /// What it captures at a float centre deep in the position's region, or else at the position.
    pub(crate) fn centered(&self, position: ExactPosition<D>, within: &Cell<D>) -> Capture {
        let Self { input, window, .. } = *self;
        let mut within = if window.is_on_globe() {
            allowed_near(within, position.center)
        } else {
            *within
        };
        let here = position.flat_bounds();
        let reach = window.reach(&here);
        let has_losses = input.statistics.lightest < 0.0;
        if has_losses {
            // The centres that miss a loss have no end.
            within = within
                .with_shadow(here.grown(reach).into())
                .clamped(&within);
        }
        let mut near = here.grown(reach.map(|reach| reach * USUAL_MOVE));
        loop {
            let (nearby, space) = self.around(&near);
            let area = input.confinement.map(|it| it.area);
            let deep = space.recentered(position.clone(), &within, area);
            let (moved, held) = self.at_corner(&space, &within, &deep).unwrap_or(deep);
            let there = moved.flat_bounds();
            if near.contains(there.min) && near.contains(there.max) {
                return nearby.capture(input, window.shares(), &held, &moved);
            } else if !has_losses {
                // The new centre may reach objects that the old one did not.
                return self.captures_at(&[moved]).swap_remove(0);
            }
            near = near.union(there).union(within.flat_bounds());
        }
    }

    /// An optimum on an area's corner is reported there, and not a slack away from it.
    fn at_corner(
        &self,
        space: &S,
        within: &Cell<D>,
        (position, held): &(ExactPosition<D>, Vec<u32>),
    ) -> Option<(ExactPosition<D>, Vec<u32>)> {
        let area = self.input.confinement?.area;
        let here = position.flat_bounds();
        let around = here.grown(self.window.reach(&here).map(|it| it * CORNER_SHARE));
        let corner = area.corner_in(&around);
        let corner = corner.filter(|&at| within.flat_bounds().contains(at))?;
        let mut center = position.center;
        center[..2].copy_from_slice(&corner.map(Into::into));
        let corner = position.with_position(center);
        let there = space.holding(&corner);
        space.keeps_all(held, &there).then_some((corner, there))
    }

    /// What a position captures. Its centre is the first float on the way back from the centred one
    /// that captures just the same, since any other object may lower a score.
    pub(crate) fn centered_alike(&self, position: ExactPosition<D>, within: &Cell<D>) -> Capture {
        let deep = self.centered(position.clone(), within);
        let from = position.rounded();
        let retreat = |share: f64| {
            let moved = |axis: usize| from[axis] + (deep.center[axis] - from[axis]) * share;
            position.with_position(within.clamp(std::array::from_fn(|axis| moved(axis).into())))
        };
        let is_allowed = |pose: &ExactPosition<D>| is_allowed(self.input, pose);
        let retreats = [0.25, 1.0 / 32.0, 1.0 / 1024.0, 0.0].map(retreat);
        let retreats = retreats.into_iter().filter(is_allowed);
        let tried = Vec::from_iter([position.clone()].into_iter().chain(retreats));
        let mut captures = self.captures_at(&tried);
        let found = captures.remove(0);
        let nearest_allowed = (!is_allowed(&position)).then_some(deep.center);
        let mut others = [deep].into_iter().chain(captures);
        let same = others.find(|other| other.covered == found.covered);
        same.unwrap_or(Capture {
            center: nearest_allowed.unwrap_or(found.center),
            ..found
        })
    }

    /// What it captures at each position.
    pub(crate) fn captures_at(&self, positions: &[ExactPosition<D>]) -> Vec<Capture> {
        let centers = positions.iter().map(ExactPosition::flat_bounds);
        let (nearby, space) = self.around(&centers.fold(Bounds::EMPTY, Bounds::union));
        let shares = self.window.shares();
        let capture = |at| nearby.capture(self.input, shares, &space.holding(at), at);
        positions.iter().map(capture).collect()
    }

    /// The objects near some centres, and their regions with the signs of their weights.
    fn around(&self, centers: &Bounds) -> (Nearby, S) {
        let Self { input, window, .. } = *self;
        let nearby = Nearby::new(input, window, &self.locator, centers);
        let space = window.space(input, nearby.signed(input, window.shares()));
        (nearby, space)
    }
}

/// Whether the area, if there is one, allows the float that is nearest to a position.
pub(crate) fn is_allowed<const D: usize>(input: &Input<'_>, position: &ExactPosition<D>) -> bool {
    let center = resized(position.rounded(), 0.0);
    input.confinement.is_none_or(|it| it.area.allows(center))
}
