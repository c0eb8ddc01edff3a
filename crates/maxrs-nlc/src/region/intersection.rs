//! A whole optimal region: MaxFirst's second phase.
//!
//! The numbers here set how finely a region is described. No weight depends on them.

use std::array::from_fn;
use std::f64::consts::TAU;
use std::sync::Arc;

use maxrs_balls::as_balls;
use maxrs_core::{AllowedArea, Bounds, DoubleDouble, Norm, Overlap, resized, sort};
use maxrs_place::allowed_near;
use maxrs_quadrant::{Cell, GROUP, RegionSet, View};

use crate::region::boundary::{ClientDisc, Edge, flatten, of_discs, of_squares};
use crate::region::optimal_region::OptimalRegion;

/// The bounding balls are told from the others with about this many cells along the boundary. More
/// would leave out more of the balls that only pass close by, and take longer.
const BOUNDARY_CELLS: usize = 2048;

/// The box around the region is halved at most this often. Finer cells could slip into the
/// certified slack, where no ball crosses them, and `2^-24` is 60 times its 1e-9.
const MAX_HALVINGS: usize = 24;

/// A ray ends after this many half-sides of the region's box, and so outside it: `3 > 2√2`.
const RAY_LENGTH: f64 = 3.0;

/// On the globe a ray's unit is at most this many degrees, so that it ends by the antipode.
const MAX_RAY_DEGREES: f64 = 180.0 / RAY_LENGTH;

/// How often a ray is halved to find its exit. That places it within 3e-12 of the box's half-side.
const RAY_BISECTIONS: usize = 40;

/// The exits of this many rays are averaged to find a point well inside. More centre it better.
const TRIAL_RAYS: usize = 32;

/// The part of `within` and of the area that is in all the balls.
pub(crate) struct Intersection<const D: usize> {
    pub(crate) regions: Box<dyn RegionSet<D>>,
    /// Each ball's client.
    pub(crate) clients: Vec<u32>,
    pub(crate) center: [DoubleDouble; D],
    pub(crate) within: Option<Cell<D>>,
    pub(crate) area: Option<Arc<AllowedArea>>,
    pub(crate) is_on_globe: bool,
}

impl<const D: usize> std::fmt::Debug for Intersection<D> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Intersection")
            .field("balls", &self.clients.len())
            .finish_non_exhaustive()
    }
}

impl<const D: usize> Intersection<D> {
    /// Whether a position is allowed, and lies in all of `balls`.
    fn holds(&self, position: [DoubleDouble; D], balls: &[u32]) -> bool {
        let is_allowed = |within: Cell<D>| {
            let within = if self.is_on_globe {
                allowed_near(&within, position)
            } else {
                within
            };
            within.clamp(position) == position
        };
        // Most positions outside fail within a few balls.
        let all_hold = |group: &[u32]| {
            let mut held = group.to_vec();
            self.regions.retain_holding(&position.into(), &mut held);
            held.len() == group.len()
        };
        let flat = [position[0].rounded, position[1].rounded];
        self.within.is_none_or(is_allowed)
            && balls.chunks(GROUP).all(all_hold)
            && self
                .area
                .as_ref()
                .is_none_or(|area| area.nearly_allows(flat))
    }

    /// Goes straight from `origin`, on the globe along a great circle. `direction` is in units of
    /// the `half` extent of the region's box.
    fn walk(
        &self,
        mut origin: [DoubleDouble; D],
        direction: [f64; 2],
        half: [f64; D],
    ) -> [DoubleDouble; D] {
        if !self.is_on_globe {
            return from_fn(|axis| origin[axis].plus(direction[axis % 2] * half[axis]));
        }
        let [east, north] = direction;
        let (sine, cosine) = (east.hypot(north) * half[0].hypot(half[1]).min(MAX_RAY_DEGREES))
            .to_radians()
            .sin_cos();
        let (east, north) = east.atan2(north).sin_cos();
        let (up, out) = origin[1].rounded.to_radians().sin_cos();
        let [x, y, z] = [
            out * cosine - up * sine * north,
            sine * east,
            up * cosine + out * sine * north,
        ];
        origin[0] = origin[0].plus(y.atan2(x).to_degrees());
        origin[1] = z.atan2(x.hypot(y)).to_degrees().into();
        origin
    }

    /// The balls among `balls` that cross a cell, or `None` if one of them misses it.
    fn crossing(&self, cell: &Cell<D>, balls: &[u32]) -> Option<Vec<u32>> {
        let view = cell.view();
        let mut crossing = Vec::new();
        for group in balls.chunks(GROUP) {
            let relation = self.regions.relate(&view, group);
            if relation.touching.count_ones() as usize != group.len() {
                return None;
            }
            crossing.extend(
                (0..group.len())
                    .filter(|at| relation.covering >> at & 1 == 0)
                    .map(|at| group[at]),
            );
        }
        Some(crossing)
    }

    /// A box around the region, unless it is everything.
    fn bounding_box(&self) -> Option<Cell<D>> {
        let view = View::at(self.center);
        let hulls =
            (0..self.clients.len() as u32).filter_map(|ball| self.regions.hull(&[ball], &view));
        hulls
            .chain(self.within)
            .reduce(|bounds, hull| bounds.clamped(&hull))
    }

    /// A ball of no size, which makes the region a single point.
    fn point_ball(&self) -> Option<u32> {
        let balls = as_balls(&*self.regions)?;
        (0..self.clients.len() as u32).find(|&ball| balls.is_point(ball))
    }

    /// The balls that cross a small cell which all the others touch. They include every ball that
    /// has a piece of the boundary.
    fn bounding_balls(&self) -> Vec<u32> {
        if let Some(ball) = self.point_ball() {
            return vec![ball];
        }
        let mut cells: Vec<_> = self
            .bounding_box()
            .into_iter()
            .map(|bounds| (bounds, (0..self.clients.len() as u32).collect::<Vec<_>>()))
            .collect();
        for _ in 0..MAX_HALVINGS {
            let mut finer = Vec::new();
            for (cell, balls) in &cells {
                let view = cell.view();
                let mut parts = Vec::new();
                if !cell.split(&view, self.regions.extent(&view), &mut parts) {
                    parts.push(*cell);
                }
                let kept = finer.len();
                let mut has_inside = false;
                for part in parts {
                    let crossing = self.crossing(&part, balls);
                    has_inside |= crossing.as_ref().is_some_and(Vec::is_empty);
                    finer.extend(
                        crossing
                            .filter(|crossing| !crossing.is_empty())
                            .map(|crossing| (part, crossing)),
                    );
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
        sort::numbers(&mut balls);
        balls.dedup();
        balls
    }

    /// Where rays from inside leave the region.
    fn cast_rays(&self, bounds: Cell<D>, steps: usize) -> Vec<[f64; 2]> {
        let balls = self.bounding_balls();
        let half = bounds.view().half;
        let is_inside = |position: [DoubleDouble; D]| self.holds(position, &balls);
        let exits = |origin: [DoubleDouble; D], steps: usize| {
            (0..steps).map(move |step| {
                let (sine, cosine) = (TAU * step as f64 / steps as f64).sin_cos();
                let at = |share: f64| self.walk(origin, [share * cosine, share * sine], half);
                let halve = |[inside, outside]: [f64; 2], _| {
                    let middle = inside.midpoint(outside);
                    if is_inside(at(middle)) {
                        [middle, outside]
                    } else {
                        [inside, middle]
                    }
                };
                at((0..RAY_BISECTIONS).fold([0.0, RAY_LENGTH], halve)[0])
            })
        };
        // The centre may lie on a side of the allowed box, from where half of the rays go nowhere.
        let mean = |mean: [DoubleDouble; D], exit: [DoubleDouble; D]| {
            from_fn(|axis| mean[axis].plus(exit[axis].minus(self.center[axis]) / TRIAL_RAYS as f64))
        };
        let origin = Some(exits(self.center, TRIAL_RAYS).fold(self.center, mean))
            .filter(|&origin| is_inside(origin));
        exits(origin.unwrap_or(self.center), steps)
            .map(|exit| [exit[0].rounded, exit[1].rounded])
            .collect()
    }
}

impl<const D: usize> OptimalRegion for Intersection<D> {
    fn uncut(&self) -> Option<Arc<dyn OptimalRegion>> {
        self.area.as_ref()?;
        let regions = self
            .regions
            .select(&Vec::from_iter(0..self.clients.len() as u32));
        Some(Arc::new(Self {
            regions,
            clients: self.clients.clone(),
            area: None,
            ..*self
        }))
    }

    fn contains(&self, position: [DoubleDouble; 3]) -> bool {
        self.holds(
            resized(position, 0.0.into()),
            &Vec::from_iter(0..self.clients.len() as u32),
        )
    }

    fn bounding_clients(&self) -> Vec<usize> {
        let mut clients: Vec<_> = self
            .bounding_balls()
            .into_iter()
            .map(|ball| self.clients[ball as usize] as usize)
            .collect();
        sort::indices(&mut clients);
        clients.dedup();
        clients
    }

    fn edges(&self) -> Option<Vec<Edge>> {
        if const { D != 2 } {
            return None;
        }
        let balls = as_balls(&*self.regions)
            .filter(|balls| balls.norm() == Norm::L2 || balls.norm().is_polytope())?;
        let Some(bounds) = self.bounding_box().filter(|_| self.point_ball().is_none()) else {
            return Some(Vec::new());
        };
        let flat = Bounds::around([bounds.min, bounds.max].map(|corner| [corner[0], corner[1]]));
        if self
            .area
            .as_ref()
            .is_some_and(|area| area.overlap(&flat) != Overlap::Inside)
        {
            return None;
        }
        let disc = |ball: u32| ClientDisc {
            center: resized(balls.center(ball), 0.0),
            radius: balls.radius(ball),
            client: self.clients[ball as usize] as usize,
        };
        let discs = self.bounding_balls().into_iter().map(disc).collect();
        let bounds = [bounds.min, bounds.max].map(|corner| [corner[0].rounded, corner[1].rounded]);
        Some(if balls.norm() == Norm::L2 {
            of_discs(discs, bounds)
        } else {
            of_squares(&discs, balls.norm() == Norm::L1, bounds)
        })
    }

    fn polygon(&self, steps: usize, center_x: f64) -> Vec<[f64; 2]> {
        // Only flat regions offer a polygon, and the constant saves compiling one for the others.
        if const { D != 2 } {
            return Vec::new();
        }
        let Some(bounds) = self.bounding_box() else {
            return Vec::new();
        };
        let mut points = match self.edges() {
            Some(edges) => flatten(&edges, steps),
            None if self.point_ball().is_some() => Vec::new(),
            None => self.cast_rays(bounds, steps),
        };
        points.extend(
            points
                .is_empty()
                .then_some([self.center[0].rounded, self.center[1].rounded]),
        );
        points
            .iter_mut()
            .for_each(|[x, _]| *x += center_x - self.center[0].rounded);
        points.dedup();
        points
    }
}
