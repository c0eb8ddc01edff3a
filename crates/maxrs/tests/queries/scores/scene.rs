//! A random query and its input, from a seed.

use std::ops::Range;

use maxrs::{Boundary, FootprintRule};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::brute_arrangement::{Outline, Spot};
use crate::sphere::{degrees, unit};

pub(super) const EARTH_RADIUS: f64 = 6_371_008.8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Window {
    Rectangle,
    /// With the order of its metric.
    Ball(f64),
    Ellipse,
    Triangle,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Ground {
    Plane,
    Sphere,
    Wgs84,
}

/// What the windows and the objects of a scene are drawn from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Family {
    Upright,
    Balls,
    Shapes,
    Turning,
    Globe,
    /// Footprints, or points with a reach.
    Extended,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Layout {
    Even,
    Clusters,
    Heaps,
    Lattice,
    Outliers,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Count,
    Distinct,
    Sum,
    WholeSum,
    /// With the cap of the first kind. Each later one has 1 more, up to 4 more.
    Capped(f64),
    Mean(usize),
    Ratio(f64),
    Champions,
    Variety,
    /// No aggregate: the values are weights.
    Weights,
    LeastWeight,
    Rings,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Limit {
    Anywhere,
    Within([Spot; 2]),
    /// The corners run anticlockwise.
    Inside([Spot; 3]),
    Outside([Spot; 3]),
    Near(Spot, f64),
    Candidates(Vec<Spot>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Ending {
    Proof,
    Gap(f64),
    NoTime,
}

/// What a score sees of an object.
#[derive(Clone, Copy, Debug)]
pub(super) struct Item {
    pub(super) value: f64,
    pub(super) size: f64,
    pub(super) kind: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Object {
    /// A point, a line or a convex ring. On the globe, each corner is a point of its own.
    pub(super) outline: Outline,
    pub(super) reach: f64,
    pub(super) item: Item,
}

impl Object {
    pub(super) fn corners(&self) -> &[Spot] {
        &self.outline.0[0]
    }
}

/// Lengths are in units, of which a window has a few.
#[derive(Clone, Debug)]
pub(super) struct Query {
    pub(super) window: Window,
    /// Half the width and half the height. The first is also the radius.
    pub(super) half: [f64; 2],
    pub(super) turns: bool,
    pub(super) boundary: Boundary,
    pub(super) ground: Ground,
    /// On the globe, a unit in degrees. Otherwise 1.
    pub(super) unit: f64,
    pub(super) rule: Option<FootprintRule>,
    pub(super) has_reach: bool,
    pub(super) layout: Layout,
    pub(super) kind: Kind,
    pub(super) limit: Limit,
    pub(super) existing: Vec<Spot>,
    pub(super) count: usize,
    pub(super) apart: bool,
    pub(super) ending: Ending,
}

#[derive(Clone)]
pub(super) struct Scene {
    pub(super) query: Query,
    pub(super) objects: Vec<Object>,
}

impl std::fmt::Debug for Scene {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (count, first) = (self.objects.len(), self.objects.chunks(12).next());
        write!(formatter, "{:?}, {count} objects: {first:?}", self.query)
    }
}

impl Query {
    /// A unit as the library takes it.
    pub(super) fn length(&self) -> f64 {
        match self.ground {
            Ground::Plane => 1.0,
            _ => self.unit.to_radians() * EARTH_RADIUS,
        }
    }

    /// Whether it is an upright rectangle among points, which is exact under any score.
    pub(super) fn is_swept(&self) -> bool {
        (self.window, self.ground, self.rule) == (Window::Rectangle, Ground::Plane, None)
            && !self.turns
            && matches!(self.limit, Limit::Anywhere | Limit::Within(_))
            && !self.apart
    }

    pub(super) fn takes_losses(&self) -> bool {
        match self.window {
            Window::Rectangle => !self.turns && self.ground == Ground::Plane,
            window => matches!(window, Window::Ball(_)),
        }
    }

    fn new(rng: &mut Pcg64, family: Family, are_weights: bool) -> Self {
        use {Layout::*, Window::*};
        let round = Ball(2.0);
        let (window, ground) = match family {
            Family::Upright => (Rectangle, Ground::Plane),
            Family::Balls => (
                Ball(any(rng, [1.0, 2.0, 2.0, f64::INFINITY])),
                Ground::Plane,
            ),
            Family::Shapes => (any(rng, [Ellipse, Triangle, Ball(3.0)]), Ground::Plane),
            Family::Turning => (any(rng, [Rectangle, Ellipse, Triangle]), Ground::Plane),
            Family::Globe => match rng.random_range(0..4) {
                0 => (Rectangle, Ground::Sphere),
                1 => (round, Ground::Wgs84),
                _ => (round, Ground::Sphere),
            },
            Family::Extended => match rng.random_range(0..8) {
                0 | 1 => (Rectangle, Ground::Plane),
                2 => (round, any(rng, [Ground::Sphere, Ground::Wgs84])),
                3 => (Ball(any(rng, [1.0, f64::INFINITY])), Ground::Plane),
                _ => (round, Ground::Plane),
            },
        };
        let turns = family == Family::Turning;
        let is_extended = family == Family::Extended;
        let has_reach =
            is_extended && window != Rectangle && (window == Ball(1.0) || rng.random_bool(0.4));
        // A shape that turns among points on a lattice is known to be slow.
        let layouts = [Even, Clusters, Heaps, Outliers, Lattice, Lattice];
        let layout = *layouts[..if turns { 4 } else { 6 }].choose(rng).unwrap();
        let half = [0, 1].map(|_| match (layout, ground) {
            (Lattice, Ground::Plane) => f64::from(rng.random_range(1..6)) / 2.0,
            _ => rng.random_range(0.7..2.0),
        });
        let rules = [FootprintRule::Partly, FootprintRule::Wholly];
        let mut query = Self {
            window,
            half,
            turns,
            boundary: any(rng, [Boundary::Closed, Boundary::Open]),
            ground,
            unit: match ground {
                Ground::Plane => 1.0,
                Ground::Sphere => any(rng, [0.002, 0.3, 6.0]),
                Ground::Wgs84 => any(rng, [0.002, 0.2]),
            },
            rule: (is_extended && !has_reach).then(|| any(rng, rules)),
            has_reach,
            layout,
            kind: Kind::Weights,
            limit: Limit::Anywhere,
            existing: Vec::new(),
            count: any(rng, [1, 1, 1, 2, 3, 6]),
            apart: false,
            ending: match rng.random_range(0..8) {
                0 => Ending::Gap(any(rng, [0.01, 0.2, 1.5])),
                1 => Ending::NoTime,
                _ => Ending::Proof,
            },
        };
        query.kind = match rng.random_range(0..12) {
            0..4 if are_weights && query.takes_losses() => Kind::LeastWeight,
            4..8 if are_weights && matches!(window, Ball(_)) => Kind::Rings,
            _ if are_weights => Kind::Weights,
            0 => Kind::Count,
            1 => Kind::Distinct,
            2 => Kind::Sum,
            3 => Kind::WholeSum,
            4 | 5 => Kind::Capped(any(rng, [0.0, 4.0, 12.5, 1e6])),
            6 | 7 => Kind::Mean(any(rng, [1, 2, 3, 5, 12, 30])),
            8 | 9 => Kind::Ratio(any(rng, [0.0, 0.5, 3.0, 8.0, 40.0])),
            10 => Kind::Champions,
            _ => Kind::Variety,
        };
        if query.kind == Kind::LeastWeight {
            query.count = 1;
        }
        query.apart =
            query.count > 1 && query.takes_losses() && window != Ball(3.0) && rng.random_bool(0.4);
        query
    }

    /// Leaves out the inputs whose regions tie along whole edges in ways that take seconds.
    fn avoid_slow_ties(&mut self, items: &[Item]) {
        let may_fall = !self.kind.only_rises(items.iter().copied());
        let is_large = items.len() > 40;
        let are_weights = matches!(self.kind, Kind::Weights | Kind::LeastWeight | Kind::Rings);
        let has_slow_losses = may_fall && (is_large || are_weights);
        let is_slow = match self.layout {
            Layout::Heaps => has_slow_losses && (self.rule.is_some() || self.turns),
            Layout::Lattice if self.rule.is_some() => {
                has_slow_losses
                    || self.window != Window::Ball(2.0) && self.boundary == Boundary::Open
            }
            Layout::Lattice => self.window == Window::Ball(1.0) && is_large,
            _ => false,
        };
        if is_slow {
            self.layout = Layout::Even;
        }
    }
}

fn any<T: Copy, const N: usize>(rng: &mut Pcg64, choices: [T; N]) -> T {
    choices[rng.random_range(0..N)]
}

fn around(rng: &mut Pcg64, center: Spot, spread: f64) -> Spot {
    center.map(|at| at + rng.random_range(-spread..spread))
}

/// The map from units to coordinates.
struct Chart {
    /// On the globe, where the plane of the units touches it.
    origin: Option<Spot>,
    unit: f64,
}

impl Chart {
    fn at(&self, [x, y]: Spot) -> Spot {
        let Some([east, north]) = self.origin else {
            return [x, y];
        };
        let [up, right, ahead] =
            [[east, north], [east + 90.0, 0.0], [east, north + 90.0]].map(unit);
        let step = self.unit.to_radians();
        degrees([0, 1, 2].map(|axis| up[axis] + step * (x * right[axis] + y * ahead[axis])))
    }

    fn limit(&self, rng: &mut Pcg64, query: &Query, spread: f64) -> Limit {
        let is_far = rng.random_bool(0.15);
        let mut middle = self.at(around(rng, [0.0; 2], spread));
        let size = rng.random_range(0.1..1.2) * spread;
        let mut side = size * self.unit;
        if is_far {
            middle = around(rng, [0.0; 2], 80.0 * self.origin.map_or(spread, |_| 1.0));
        }
        if self.origin.is_some() {
            side = side.min(40.0);
            middle[1] = middle[1].clamp(side - 89.999, 89.999 - side);
        }
        let corners = [[-1.0, -0.9], [1.0, -0.3], [-0.2, 1.0]];
        let corners = corners.map(|to| [0, 1].map(|axis| middle[axis] + side * to[axis]));
        let is_on_lattice = query.layout == Layout::Lattice && self.origin.is_none();
        let snapped = |at: f64| if is_on_lattice { at.round() } else { at };
        let first = if query.kind == Kind::LeastWeight {
            6
        } else {
            0
        };
        match rng.random_range(first..12) {
            0..5 => Limit::Anywhere,
            5 => Limit::Outside(corners),
            6 | 7 => Limit::Within([-side, side].map(|by| middle.map(|at| snapped(at + by)))),
            8 | 9 => Limit::Inside(corners),
            10 if !query.turns => {
                let places = (0..20).map(|_| self.at(around(rng, [0.0; 2], spread)));
                Limit::Candidates(places.collect())
            }
            _ => Limit::Near(middle, side / self.unit),
        }
    }

    fn outline(&self, rng: &mut Pcg64, query: &Query, [x, y]: Spot) -> Outline {
        let [width, height] = [0, 1].map(|_| match query.layout {
            Layout::Lattice | Layout::Heaps => any(rng, [0.5, 1.0]),
            _ => rng.random_range(0.05..1.5),
        });
        let steps: &[[u8; 2]] = match query.rule.map(|_| rng.random_range(0..4)) {
            None | Some(0) => &[[0, 0]],
            Some(1) => &[[0, 0], [1, 1]],
            Some(2) => &[[0, 0], [1, 0], [0, 1], [0, 0]],
            _ => &[[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]],
        };
        let corner = |step: &[u8; 2]| {
            let [east, north] = step.map(f64::from);
            self.at([x + east * width, y + north * height])
        };
        Outline(vec![steps.iter().map(corner).collect()])
    }
}

/// Every value is a multiple of 2^-60, and below 2^50.
pub(super) fn items(rng: &mut Pcg64, count: usize, may_lose: bool) -> Vec<Item> {
    let kinds = any(rng, [3, 12, 60, 1000]);
    let losing_share = any(rng, [0.0, 0.0, 0.1, 0.5, 0.5, 0.9, 1.0]) * f64::from(may_lose);
    let style = rng.random_range(0..5);
    let item = |_| {
        let magnitude = match style {
            0 => f64::from(rng.random_range(0..3)),
            1 => f64::from(rng.random_range(0..20)),
            2 => f64::from(rng.random_range(1..100)) / 10.0,
            3 => rng.random_range(1.0..9.0),
            _ => f64::from(rng.random_range(1..1000)) * 2_f64.powi(rng.random_range(-30..40)),
        };
        Item {
            value: magnitude
                * if rng.random_bool(losing_share) {
                    -1.0
                } else {
                    1.0
                },
            size: f64::from(rng.random_range(0..5)) * [1.0, 1.0, 0.1, 0.7, 1.0][style],
            kind: rng.random_range(0..kinds),
        }
    };
    (0..count).map(item).collect()
}

impl Scene {
    pub(super) fn new(seed: u64, family: Family, counts: Range<usize>, are_weights: bool) -> Self {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let mut query = Query::new(rng, family, are_weights);
        // Each power of two is about as likely.
        let count = rng.random_range((counts.start as f64).ln()..(counts.end as f64).ln());
        let count = count.exp().round() as usize;
        let density = any(rng, [0.3, 1.0, 3.0, 10.0]) / if query.turns { 5.0 } else { 1.0 };
        let spread = ((count as f64 / density).sqrt() / 2.0).max(1.5);
        let origins = [[10.0, 45.0], [180.0, -20.0], [30.0, 89.99], [-100.0, -78.0]];
        let chart = Chart {
            origin: (query.ground != Ground::Plane).then(|| any(rng, origins)),
            unit: query.unit,
        };
        query.limit = chart.limit(rng, &query, spread);
        let takes_existing = !query.turns
            && query.kind != Kind::Rings
            && matches!(query.window, Window::Rectangle | Window::Ball(_));
        for _ in 0..any(rng, [0, 0, 0, 0, 1, 3]) * usize::from(takes_existing) {
            query.existing.push(chart.at(around(rng, [0.0; 2], spread)));
        }
        let items = items(rng, count, !are_weights || query.takes_losses());
        query.avoid_slow_ties(&items);
        let hubs = 1 + count / if query.layout == Layout::Heaps { 4 } else { 60 };
        let hubs = Vec::from_iter((0..hubs).map(|_| around(rng, [0.0; 2], spread)));
        let object = |(number, item): (usize, Item)| {
            let hub = *hubs.choose(rng).unwrap();
            let at = match query.layout {
                Layout::Clusters if number % 3 > 0 => around(rng, hub, 1.5),
                Layout::Heaps => hub,
                Layout::Lattice => around(rng, [0.0; 2], spread).map(f64::round),
                Layout::Outliers if number < 3 => around(rng, hub, [1e3, 1e7, 1e5][number]),
                _ => around(rng, [0.0; 2], spread),
            };
            Object {
                outline: chart.outline(rng, &query, at),
                reach: any(rng, [0.0, 0.5, 0.5, 1.0, 2.0]) * f64::from(query.has_reach),
                item,
            }
        };
        let objects = items.into_iter().enumerate().map(object).collect();
        Self { query, objects }
    }
}
