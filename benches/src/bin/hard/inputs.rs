//! The hard inputs, with their optima where geometry alone tells them.

use std::f64::consts::TAU;

use maxrs::Globe;
use maxrs_benches::Workload;

use crate::queries::Family::{self, Closed, Open, Other, Site};

pub(crate) type Weighted<const D: usize = 2> = ([f64; D], u64);
type Optimum = fn(Family, u64) -> Option<u64>;

pub(crate) struct Input {
    pub(crate) points: Vec<Weighted>,
    pub(crate) sites: Vec<[f64; 2]>,
    /// A circle's diameter and a square's side.
    pub(crate) size: f64,
    /// The k of top-k, of the k nearest and of the k best regions.
    pub(crate) k: usize,
    /// What the coordinates are multiplied by on the globe.
    degrees: f64,
    /// The best weight among this many points, if it is known.
    pub(crate) optimum: Optimum,
}

impl Input {
    fn new(positions: impl Iterator<Item = [f64; 2]>, size: f64, optimum: Optimum) -> Self {
        let points: Vec<_> = positions.map(|position| (position, 1)).collect();
        let sites = points
            .iter()
            .step_by(points.len().div_ceil(1000))
            .map(|point| point.0)
            .collect();
        Self {
            points,
            sites,
            size,
            k: 3,
            degrees: 1e-5,
            optimum,
        }
    }

    fn uniform(count: usize, scale: f64, size: f64, optimum: Optimum) -> Self {
        Self::new(
            Workload::Uniform
                .points(count, 1)
                .into_iter()
                .map(|at| at.map(|at| at * scale)),
            size,
            optimum,
        )
    }

    fn ring(count: usize, size: f64) -> Self {
        let point = |at: usize| {
            <[f64; 2]>::from((at as f64 * TAU / count as f64).sin_cos()).map(|at| at * 500.0)
        };
        Self::new((0..count).map(point), size, |_, _| None)
    }

    pub(crate) fn in_space(&self) -> (Vec<Weighted<3>>, Vec<[f64; 3]>) {
        let lifted = |[x, y]: [f64; 2]| [x, 0.0, y];
        let points = self
            .points
            .iter()
            .map(|&(position, weight)| (lifted(position), weight))
            .collect();
        (points, self.sites.iter().copied().map(lifted).collect())
    }

    /// The points and sites on a globe on which lengths stay as they are.
    pub(crate) fn on_globe(&self) -> (Self, Globe) {
        let placed = |position: [f64; 2]| position.map(|at| at * self.degrees);
        let points = self
            .points
            .iter()
            .map(|&(position, weight)| (placed(position), weight))
            .collect();
        let sites = self.sites.iter().copied().map(placed).collect();
        (
            Self {
                points,
                sites,
                ..*self
            },
            Globe::with_radius(1.0 / self.degrees.to_radians()),
        )
    }
}

/// For inputs that any shape covers whole.
fn everything(family: Family, count: u64) -> Option<u64> {
    (family != Site).then_some(count)
}

/// Makes an input of so many points.
type Maker = fn(usize) -> Input;

pub(crate) const INPUTS: [(&str, Maker); 11] = [
    ("identical", |count| Input {
        sites: vec![[0.0, 0.0], [9.0, 9.0], [-7.0, 0.0]],
        ..Input::new(
            std::iter::repeat_n([0.1, 0.3], count),
            1000.0,
            |_, count| Some(count),
        )
    }),
    ("even line", |count| {
        Input::new(
            (0..count).map(|at| [at as f64, 0.0]),
            1000.0,
            |family, count| match family {
                Closed => Some(count.min(1001)),
                Open => Some(count.min(1000)),
                _ => None,
            },
        )
    }),
    ("slanted line", |count| {
        Input::new(
            Workload::Uniform
                .points(count, 1)
                .into_iter()
                .map(|[x, _]| [x, 0.3 * x]),
            1000.0,
            |_, _| None,
        )
    }),
    ("wider ring", |count| Input::ring(count, 100.0)),
    ("equal ring", |count| Input {
        sites: vec![[0.0; 2]; 3],
        ..Input::ring(count, 1000.0)
    }),
    ("no weight", |count| {
        let mut input = Input::uniform(count, 1.0, 1000.0, |_, _| Some(0));
        input.points.iter_mut().for_each(|point| point.1 = 0);
        input
    }),
    ("near 1e150", |count| Input {
        degrees: 1e-149,
        ..Input::uniform(count, 1e144, 1e147, |_, _| None)
    }),
    ("subnormal", |count| Input {
        degrees: 1.0,
        ..Input::uniform(count, 1e-316, 1e-9, everything)
    }),
    ("tiny size", |count| {
        Input::uniform(count, 1.0, 1e-10, |family, _| {
            [Closed, Open, Other].contains(&family).then_some(1)
        })
    }),
    ("huge size", |count| {
        Input::uniform(count, 1.0, 1e149, everything)
    }),
    ("huge k", |count| Input {
        k: usize::MAX,
        ..Input::uniform(count, 1.0, 1000.0, |_, _| None)
    }),
];
