//! A whole optimal region: MaxFirst's second phase.

use std::array::from_fn;
use std::f64::consts::TAU;

use maxrs_core::DoubleDouble;
use maxrs_quadrant::balls::{Balls, Norm};
use maxrs_quadrant::{Caps, Cell, RegionSet, Select, ExactPosition, View, allowed_near};

use crate::boundary::{self, Disc, Edge};

/// The bounding balls are told from the others with about this many cells along the boundary.
const BOUNDARY_CELLS: usize = 2048;

/// The positions that win some clients.
pub trait OptimalRegion<const D: usize>: std::fmt::Debug + Send + Sync {
    /// Whether a valid position is one of them.
    fn contains(&self, position: [DoubleDouble; D]) -> bool;

    /// Clients whose balls alone give the region, ascending.
    fn bounding_clients(&self) -> Vec<usize>;

    /// The boundary in the plane, anticlockwise, if the metric has a closed form for it.
    fn edges(&self) -> Option<Vec<Edge>>;

    /// Points of the boundary in two dimensions, anticlockwise, about `steps` to a full turn. On the
    /// globe their longitudes lie around `center_x`.
    fn polygon(&self, steps: usize, center_x: f64) -> Vec<[f64; 2]>;
}

/// What a region needs of its balls beyond the search.
pub(crate) trait Balled<const D: usize>: RegionSet<D> + Select + Send + 'static {
    /// A ball's centre and radius, unless it is on the globe.
    fn flat_ball(&self, ball: u32) -> Option<([f64; 2], f64)>;

    /// The order of the norm, unless it is on the globe.
    fn order(&self) -> Option<f64>;

    fn is_allowed(within: &Cell<D>, position: [DoubleDouble; D]) -> bool {
        within.clamp(position) == position
    }

    /// Whether a ball's radius is zero.
    fn is_point(&self, _ball: u32) -> bool {
        false
    }

    /// Goes straight from `origin`. Three times `direction` leaves a box of this `half` extent.
    fn walk(origin: [DoubleDouble; D], direction: [f64; 2], half: [f64; D]) -> [DoubleDouble; D] {
        from_fn(|axis| origin[axis].plus(direction[axis % 2] * half[axis]))
    }
}

impl<N: Norm<D> + 'static, const D: usize> Balled<D> for Balls<N, D> {
    fn flat_ball(&self, ball: u32) -> Option<([f64; 2], f64)> {
        Some(([self.center(ball)[0], self.center(ball)[1]], self.radius(ball)))
    }

    fn order(&self) -> Option<f64> {
        Some(self.norm().order())
    }

    fn is_point(&self, ball: u32) -> bool {
        Balls::is_point(self, ball)
    }
}

impl Balled<2> for Caps {
    fn flat_ball(&self, _: u32) -> Option<([f64; 2], f64)> {
        None
    }

    fn order(&self) -> Option<f64> {
        None
    }

    fn is_allowed(within: &Cell<2>, position: [DoubleDouble; 2]) -> bool {
        allowed_near(within, position).clamp(position) == position
    }

    fn walk(origin: [DoubleDouble; 2], [east, north]: [f64; 2], half: [f64; 2]) -> [DoubleDouble; 2] {
        let (sine, cosine) = (east.hypot(north) * half[0].hypot(half[1]).min(60.0)).to_radians().sin_cos();
        let ((east, north), (up, out)) = (east.atan2(north).sin_cos(), origin[1].rounded.to_radians().sin_cos());
        let [x, y, z] = [out * cosine - up * sine * north, sine * east, up * cosine + out * sine * north];
        [origin[0].plus(y.atan2(x).to_degrees()), z.atan2(x.hypot(y)).to_degrees().into()]
    }
}

/// The part of `within` that is in all the balls.
pub(crate) struct Intersection<F, const D: usize> {
    pub(crate) regions: F,
    /// Each ball's client.
    pub(crate) clients: Vec<u32>,
    pub(crate) center: [DoubleDouble; D],
    pub(crate) within: Option<Cell<D>>,
}

impl<F, const D: usize> std::fmt::Debug for Intersection<F, D> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Intersection").field("balls", &self.clients.len()).finish_non_exhaustive()
    }
}

impl<F: Balled<D>, const D: usize> Intersection<F, D> {
    /// A box around the region, unless it is everything.
    fn frame(&self) -> Option<Cell<D>> {
        let view = View { middle: self.center, half: [0.0; D] };
        let hulls = (0..self.clients.len() as u32).filter_map(|ball| self.regions.hull(&[ball], &view));
        hulls.chain(self.within).reduce(|frame, hull| frame.clamped(&hull))
    }

    /// A ball of no size, which makes the region a single point.
    fn point_ball(&self) -> Option<u32> {
        (0..self.clients.len() as u32).find(|&ball| self.regions.is_point(ball))
    }

    /// The balls that cross a small cell which all the others touch. They include every ball that
    /// has a piece of the boundary.
    fn bounding_balls(&self) -> Vec<u32> {
        if let Some(ball) = self.point_ball() {
            return vec![ball];
        }
        let mut cells: Vec<_> =
            self.frame().into_iter().map(|frame| (frame, (0..self.clients.len() as u32).collect::<Vec<_>>())).collect();
        // Finer cells could slip into the certified slack, where no ball crosses them.
        for _ in 0..24 {
            let mut finer = Vec::new();
            for (cell, balls) in &cells {
                let (view, mut parts) = (cell.view(), Vec::new());
                if !cell.split(&view, self.regions.extent(&view), &mut parts) {
                    parts.push(*cell);
                }
                let (kept, mut has_inside) = (finer.len(), false);
                for part in parts {
                    let relate = self.regions.relation(part.view());
                    let crossing = balls.iter().map(|&ball| (ball, relate(ball))).filter(|(_, relation)| !relation.covers);
                    let crossing: Option<Vec<_>> =
                        crossing.map(|(ball, relation)| relation.touches.then_some(ball)).collect();
                    has_inside |= crossing.as_ref().is_some_and(Vec::is_empty);
                    finer.extend(crossing.filter(|crossing| !crossing.is_empty()).map(|crossing| (part, crossing)));
                }
                if has_inside && finer.len() == kept {
                    // The boundary runs between the parts.
                    finer.push((*cell, balls.clone()));
                }
            }
            cells = finer;
            if cells.len() >= BOUNDARY_CELLS {
                break;
            }
        }
        let mut balls: Vec<_> = cells.into_iter().flat_map(|(_, balls)| balls).collect();
        balls.sort_unstable();
        balls.dedup();
        balls
    }

    /// Where rays from inside leave the region.
    fn cast_rays(&self, frame: Cell<D>, steps: usize) -> Vec<[f64; 2]> {
        const TRIAL_STEPS: usize = 32;
        let (balls, half) = (self.bounding_balls(), frame.view().half);
        let is_inside = |position: [DoubleDouble; D]| {
            self.within.is_none_or(|within| F::is_allowed(&within, position))
                && balls.iter().copied().all(self.regions.holds(&position.into()))
        };
        let exits = |origin: [DoubleDouble; D], steps: usize| {
            (0..steps).map(move |step| {
                let (sine, cosine) = (TAU * step as f64 / steps as f64).sin_cos();
                let at = |share: f64| F::walk(origin, [share * cosine, share * sine], half);
                let halve = |[inside, outside]: [f64; 2], _| {
                    let middle = inside.midpoint(outside);
                    if is_inside(at(middle)) { [middle, outside] } else { [inside, middle] }
                };
                at((0..40).fold([0.0, 3.0], halve)[0])
            })
        };
        // The centre may lie on a side of the allowed box, from where half of the rays go nowhere.
        let mean = |mean: [DoubleDouble; D], exit: [DoubleDouble; D]| {
            from_fn(|axis| mean[axis].plus(exit[axis].minus(self.center[axis]) / TRIAL_STEPS as f64))
        };
        let origin = Some(exits(self.center, TRIAL_STEPS).fold(self.center, mean)).filter(|&origin| is_inside(origin));
        exits(origin.unwrap_or(self.center), steps).map(|exit| [exit[0].rounded, exit[1].rounded]).collect()
    }
}

impl<F: Balled<D>, const D: usize> OptimalRegion<D> for Intersection<F, D> {
    fn contains(&self, position: [DoubleDouble; D]) -> bool {
        self.within.is_none_or(|within| F::is_allowed(&within, position))
            && (0..self.clients.len() as u32).all(self.regions.holds(&ExactPosition::from(position)))
    }

    fn bounding_clients(&self) -> Vec<usize> {
        let mut clients: Vec<_> =
            self.bounding_balls().into_iter().map(|ball| self.clients[ball as usize] as usize).collect();
        clients.sort_unstable();
        clients.dedup();
        clients
    }

    fn edges(&self) -> Option<Vec<Edge>> {
        let order = self.regions.order().filter(|order| D == 2 && [1.0, 2.0, f64::INFINITY].contains(order))?;
        let Some(frame) = self.frame().filter(|_| self.point_ball().is_none()) else { return Some(Vec::new()) };
        let disc = |ball: u32| {
            self.regions.flat_ball(ball).map(|(center, radius)| Disc {
                center,
                radius,
                client: self.clients[ball as usize] as usize,
            })
        };
        let discs = self.bounding_balls().into_iter().map(disc).collect::<Option<_>>()?;
        let frame = [frame.min, frame.max].map(|corner| [corner[0].rounded, corner[1].rounded]);
        Some(if order == 2.0 {
            boundary::of_discs(discs, frame)
        } else {
            boundary::of_squares(&discs, order == 1.0, frame)
        })
    }

    fn polygon(&self, steps: usize, center_x: f64) -> Vec<[f64; 2]> {
        let Some(frame) = self.frame() else { return Vec::new() };
        let mut points = match self.edges() {
            Some(edges) => boundary::flatten(&edges, steps),
            None if self.point_ball().is_some() => Vec::new(),
            None => self.cast_rays(frame, steps),
        };
        points.extend(points.is_empty().then_some([self.center[0].rounded, self.center[1].rounded]));
        points.iter_mut().for_each(|[x, _]| *x += center_x - self.center[0].rounded);
        points.dedup();
        points
    }
}
