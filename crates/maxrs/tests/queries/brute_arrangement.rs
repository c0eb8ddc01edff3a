//! The best centre among discs, lines and polygons, by trying every crossing of the curves on which
//! a count can change. It works in floats, and is meant for small integer input.

use maxrs::{Area, Footprint, Paths};
use proptest::prelude::*;

pub(crate) type Spot = [f64; 2];

/// Far more than the rounding of a crossing, and far less than a nudge.
const ROUNDING: f64 = 1e-9;

/// Rings, of which all but the first are holes; or one line; or one point.
#[derive(Clone, Debug)]
pub(crate) struct Outline(pub(crate) Vec<Vec<Spot>>);

#[derive(Clone, Copy)]
enum Curve {
    Circle(Spot, f64),
    Line(Spot, Spot),
}

/// The centres near an object, or with a negative weight those that it costs.
pub(crate) struct Term<'a> {
    pub(crate) object: &'a Outline,
    /// A circle's radius, or with `sides` the factor for a rectangle's half sides.
    pub(crate) size: f64,
    pub(crate) sides: Option<Spot>,
    pub(crate) wholly: bool,
    pub(crate) weight: f64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Limits {
    pub(crate) inside: Vec<Outline>,
    pub(crate) outside: Vec<Outline>,
    pub(crate) near: Option<(Spot, f64)>,
}

fn apart(a: Spot, b: Spot) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

fn along(a: Spot, b: Spot, share: f64) -> Spot {
    [0, 1].map(|axis| a[axis] + (b[axis] - a[axis]) * share)
}

fn foot(a: Spot, b: Spot, to: Spot) -> f64 {
    ((to[0] - a[0]) * (b[0] - a[0]) + (to[1] - a[1]) * (b[1] - a[1]))
        / apart(a, b).powi(2).max(1e-300)
}

impl Outline {
    pub(crate) fn point([x, y]: [i32; 2]) -> Self {
        Self(vec![vec![[x, y].map(f64::from)]])
    }

    pub(crate) fn block([x, y]: [i32; 2], [width, height]: [i32; 2]) -> Self {
        let corners = [[0, 0], [width, 0], [width, height], [0, height], [0, 0]];
        Self(vec![
            corners
                .map(|[east, north]| [x + east, y + north].map(f64::from))
                .into(),
        ])
    }

    fn corners(&self) -> impl Iterator<Item = Spot> {
        self.0.iter().flatten().copied()
    }

    fn edges(&self) -> impl Iterator<Item = (Spot, Spot)> {
        self.0
            .iter()
            .flat_map(|path| path.windows(2).map(|pair| (pair[0], pair[1])))
    }

    fn surrounds(&self, [x, y]: Spot) -> bool {
        let crosses = |&(a, b): &(Spot, Spot)| {
            (a[1] > y) != (b[1] > y) && x < along(a, b, (y - a[1]) / (b[1] - a[1]))[0]
        };
        self.0[0].len() > 3 && self.edges().filter(crosses).count() % 2 == 1
    }

    pub(crate) fn distance(&self, to: Spot) -> f64 {
        let nearest = self
            .edges()
            .map(|(a, b)| along(a, b, foot(a, b, to).clamp(0.0, 1.0)));
        let least = nearest
            .chain(self.corners())
            .map(|at| apart(at, to))
            .fold(f64::MAX, f64::min);
        if self.surrounds(to) { 0.0 } else { least }
    }
}

impl Footprint for Outline {
    type Weight = usize;

    fn trace(&self, paths: &mut Paths) {
        match &self.0[0][..] {
            &[point] => paths.point(point),
            line @ ([_, _] | [_, _, _]) => paths.line(line.iter().copied()),
            ring => paths.polygon(ring.iter().copied()),
        }
        self.0[1..]
            .iter()
            .for_each(|hole| paths.hole(hole.iter().copied()));
    }

    fn weight(&self) -> usize {
        1
    }
}

/// Points, lines, triangles, blocks and courtyards on a small grid, where they share walls and
/// corners.
pub(crate) fn outlines() -> impl Strategy<Value = Outline> {
    let corner = || [-5..6, -5..6];
    let path =
        |corners: &[[i32; 2]]| Outline(vec![corners.iter().map(|at| at.map(f64::from)).collect()]);
    let triangle = [corner(), corner(), corner()].prop_filter("flat", |[a, b, c]| {
        (b[0] - a[0]) * (c[1] - a[1]) != (b[1] - a[1]) * (c[0] - a[0])
    });
    let courtyard = |([x, y], side): ([i32; 2], i32)| {
        Outline(
            [
                Outline::block([x - 4, y - 4], [side + 2; 2]).0,
                Outline::block([x - 3, y - 3], [side; 2]).0,
            ]
            .concat(),
        )
    };
    prop_oneof![
        1 => corner().prop_map(Outline::point),
        2 => prop::collection::vec(corner(), 2..4).prop_map(move |line| path(&line)),
        2 => triangle.prop_map(move |[a, b, c]| path(&[a, b, c, a])),
        4 => (corner(), [1..4, 1..4]).prop_map(|(at, size)| Outline::block(at, size)),
        1 => (corner(), 1..7).prop_map(courtyard),
    ]
}

pub(crate) fn limits() -> impl Strategy<Value = Limits> {
    let some = || prop::collection::vec(outlines(), 0..3);
    let near = prop::option::weighted(0.3, ([-4..5, -4..5], 0..6));
    let near = near.prop_map(|disc| {
        disc.map(|(at, radius): ([i32; 2], i32)| (at.map(f64::from), f64::from(radius)))
    });
    (some(), some(), near).prop_map(|(inside, outside, near)| Limits {
        inside,
        outside,
        near,
    })
}

/// No limits half of the time.
pub(crate) fn perhaps_limits() -> impl Strategy<Value = Limits> {
    prop_oneof![Just(Limits::default()), limits()]
}

impl Limits {
    pub(crate) fn areas(&self) -> [Option<Area>; 2] {
        [&self.inside, &self.outside]
            .map(|shapes| (!shapes.is_empty()).then(|| Area::new(shapes).unwrap()))
    }

    pub(crate) fn allow(&self, at: Spot) -> bool {
        let is_free = |step: i32| {
            let (north, east) = (f64::from(step) * 0.01).sin_cos();
            !self
                .outside
                .iter()
                .any(|shape| shape.surrounds([at[0] + east * 1e-8, at[1] + north * 1e-8]))
        };
        (self.inside.is_empty()
            || self
                .inside
                .iter()
                .any(|shape| shape.distance(at) <= ROUNDING))
            && self
                .near
                .is_none_or(|(center, radius)| apart(center, at) <= radius + ROUNDING)
            && (1..630).any(is_free)
    }

    fn curves(&self) -> Vec<Curve> {
        let shapes = || self.inside.iter().chain(&self.outside);
        let corners = shapes().flat_map(Outline::corners).map(|at| (at, 0.0));
        let edges = shapes()
            .flat_map(Outline::edges)
            .map(|(a, b)| Curve::Line(a, b));
        corners
            .chain(self.near)
            .map(|(at, radius)| Curve::Circle(at, radius))
            .chain(edges)
            .collect()
    }
}

/// Applies some limits to any builder.
macro_rules! limited {
    ($query:expr, $limits:expr) => {{
        let [inside, outside] = $limits.areas();
        let query = inside.iter().fold($query, |it, area| it.inside(area));
        let query = outside.iter().fold(query, |it, area| it.outside(area));
        $limits
            .near
            .iter()
            .fold(query, |it, &(at, radius)| it.near(at, radius))
    }};
}

pub(crate) use limited;

impl Term<'_> {
    /// Whether the object counts for a window at `center` that is larger by `slack`.
    pub(crate) fn holds(&self, center: Spot, slack: f64) -> bool {
        let size = self.size + slack;
        let Some(sides) = self.sides else {
            let is_near = |at| apart(at, center) <= size;
            return if self.wholly {
                self.object.corners().all(is_near)
            } else {
                self.object.distance(center) <= size
            };
        };
        let meets = |(a, b): (Spot, Spot)| {
            let [mut first, mut last] = [0.0_f64, 1.0];
            for axis in 0..2 {
                let step = if a[axis] == b[axis] {
                    1e-300
                } else {
                    b[axis] - a[axis]
                };
                let [one, other] =
                    [-size, size].map(|side| (center[axis] + side * sides[axis] - a[axis]) / step);
                (first, last) = (first.max(one.min(other)), last.min(one.max(other)));
            }
            first <= last
        };
        let mut corners = self.object.corners().map(|at| (at, at));
        if self.wholly {
            corners.all(meets)
        } else {
            corners.chain(self.object.edges()).any(meets) || self.object.surrounds(center)
        }
    }

    fn curves(&self, curves: &mut Vec<Curve>) {
        let moved = |(a, b): (Spot, Spot), by: Spot| {
            Curve::Line([a[0] + by[0], a[1] + by[1]], [b[0] + by[0], b[1] + by[1]])
        };
        let Some([x, y]) = self.sides.map(|sides| sides.map(|side| side * self.size)) else {
            curves.extend(self.object.corners().map(|at| Curve::Circle(at, self.size)));
            for ((a, b), side) in self
                .object
                .edges()
                .flat_map(|edge| [(edge, -self.size), (edge, self.size)])
            {
                curves.push(moved(
                    (a, b),
                    [a[1] - b[1], b[0] - a[0]].map(|part| part * side / apart(a, b)),
                ));
            }
            return;
        };
        let axes = self
            .object
            .corners()
            .flat_map(|at| [(at, [at[0] + 1.0, at[1]]), (at, [at[0], at[1] + 1.0])]);
        curves.extend(axes.flat_map(|axis| [[x, y], [-x, -y]].map(|by| moved(axis, by))));
        let slanted = self
            .object
            .edges()
            .filter(|(a, b)| a[0] != b[0] && a[1] != b[1]);
        curves.extend(
            slanted.flat_map(|edge| [[x, y], [x, -y], [-x, y], [-x, -y]].map(|by| moved(edge, by))),
        );
    }
}

/// Where two curves cross, or else come near.
fn crossings(one: Curve, other: Curve) -> [Spot; 2] {
    let on_line = |a: Spot, b: Spot, center: Spot, radius: f64| {
        let share = foot(a, b, center);
        let half = (radius.powi(2) - apart(along(a, b, share), center).powi(2))
            .max(0.0)
            .sqrt()
            / apart(a, b);
        [share - half, share + half].map(|share| along(a, b, share))
    };
    match (one, other) {
        (Curve::Line(a, b), Curve::Line(c, d)) => {
            let side = |at: Spot| (d[0] - c[0]) * (at[1] - c[1]) - (d[1] - c[1]) * (at[0] - c[0]);
            [along(a, b, side(a) / (side(a) - side(b))); 2]
        }
        (Curve::Line(a, b), Curve::Circle(center, radius))
        | (Curve::Circle(center, radius), Curve::Line(a, b)) => on_line(a, b, center, radius),
        (Curve::Circle(a, radius), Curve::Circle(b, _)) if a == b => [[a[0] + radius, a[1]]; 2],
        (Curve::Circle(a, radius), Curve::Circle(b, other)) => {
            let middle = along(
                a,
                b,
                0.5 + (radius.powi(2) - other.powi(2)) / (2.0 * apart(a, b).powi(2)),
            );
            on_line(
                middle,
                [middle[0] + a[1] - b[1], middle[1] + b[0] - a[0]],
                a,
                radius,
            )
        }
    }
}

/// Centres among which is a best one for any weights.
fn spots(terms: &[Term<'_>], limits: &Limits) -> Vec<Spot> {
    let mut curves = limits.curves();
    terms.iter().for_each(|term| term.curves(&mut curves));
    let pairs = (0..curves.len()).flat_map(|one| (0..=one).map(move |other| (one, other)));
    let mut spots: Vec<_> = pairs
        .flat_map(|(one, other)| crossings(curves[one], curves[other]))
        .filter(|at| at[0].abs() + at[1].abs() < 99.0)
        .collect();
    spots.push([99.0; 2]);
    spots.sort_by(|a, b| a.partial_cmp(b).unwrap());
    spots.dedup();
    spots
}

/// The sets of terms that allowed centres capture, as masks. Every other is a part of one.
pub(crate) fn captured_sets(terms: &[Term<'_>], limits: &Limits) -> Vec<usize> {
    let mask = |at: Spot| {
        (0..terms.len())
            .filter(|&term| terms[term].holds(at, ROUNDING))
            .map(|term| 1 << term)
            .sum()
    };
    spots(terms, limits)
        .into_iter()
        .filter(|&at| limits.allow(at))
        .map(mask)
        .collect()
}

/// The greatest sum at an allowed centre, if there is one.
pub(crate) fn best(terms: &[Term<'_>], limits: &Limits) -> Option<f64> {
    let mut best = None;
    for at in spots(terms, limits) {
        let held = terms
            .iter()
            .filter(|term| term.holds(at, ROUNDING.copysign(term.weight)));
        let sum = Some(held.map(|term| term.weight).sum::<f64>());
        if sum > best && limits.allow(at) {
            best = sum;
        }
    }
    best
}
