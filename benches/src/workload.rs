//! Seeded point sets in a square of side 1,000,000.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_distr::{StandardNormal, Zipf};
use rand_pcg::Pcg64;

const SIDE: f64 = 1e6;

/// A way to spread points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Workload {
    /// Evenly at random.
    Uniform,
    /// One normal cloud with σ = 125,000.
    Gaussian,
    /// 2,000 normal clusters with Zipf sizes and σ from 300 to 9,000.
    Towns,
    /// A square lattice, row by row, on which all windows tie.
    Lattice,
    /// The lattice in random order.
    ShuffledLattice,
    /// 1,000 distinct places.
    Heaps,
    /// 200 straight roads, half of them along an axis.
    Lines,
    /// Towns, and four points at ±1e12.
    Outlier,
}

impl Workload {
    /// The ordinary workloads.
    pub const PLAIN: [Self; 3] = [Self::Uniform, Self::Gaussian, Self::Towns];
    /// The workloads that are hard on a grid.
    pub const AWKWARD: [Self; 5] = [
        Self::Lattice,
        Self::ShuffledLattice,
        Self::Heaps,
        Self::Lines,
        Self::Outlier,
    ];

    /// The name in tables.
    pub fn name(self) -> &'static str {
        match self {
            Self::Uniform => "uniform",
            Self::Gaussian => "gaussian",
            Self::Towns => "towns",
            Self::Lattice => "lattice",
            Self::ShuffledLattice => "shuffled lattice",
            Self::Heaps => "heaps",
            Self::Lines => "lines",
            Self::Outlier => "outlier",
        }
    }

    /// The same `count` points for the same `seed`.
    pub fn points(self, count: usize, seed: u64) -> Vec<[f64; 2]> {
        let rng = &mut Pcg64::seed_from_u64(seed);
        match self {
            Self::Uniform => uniform_stream(seed).take(count).collect(),
            Self::Gaussian => (0..count)
                .map(|_| around([SIDE / 2.0; 2], SIDE / 8.0, rng))
                .collect(),
            Self::Towns => towns_stream(seed).take(count).collect(),
            Self::Lattice => {
                let per_row = (count as f64).sqrt().ceil() as usize;
                let step = (SIDE / per_row as f64).round();
                (0..count)
                    .map(|at| [(at % per_row) as f64 * step, (at / per_row) as f64 * step])
                    .collect()
            }
            Self::ShuffledLattice => {
                let mut points = Self::Lattice.points(count, seed);
                points.shuffle(rng);
                points
            }
            Self::Heaps => {
                let places = Self::Uniform.points(1000, !seed);
                (0..count)
                    .map(|_| places[rng.random_range(0..places.len())])
                    .collect()
            }
            Self::Lines => {
                let road = |number: usize| {
                    let from = anywhere(rng);
                    let mut to = anywhere(rng);
                    if number % 4 < 2 {
                        to[number % 4] = from[number % 4];
                    }
                    (from, to)
                };
                let roads: Vec<_> = (0..200).map(road).collect();
                let house = |_| {
                    let (from, to) = roads[rng.random_range(0..roads.len())];
                    let along = rng.random::<f64>();
                    [0, 1].map(|axis| from[axis] + along * (to[axis] - from[axis]))
                };
                (0..count).map(house).collect()
            }
            Self::Outlier => {
                let mut points = Self::Towns.points(count, seed);
                for far in [[1e12, 1e12], [-1e12, 0.0], [0.0, 1e12], [1e12, -1e12]] {
                    points[rng.random_range(0..count)] = far;
                }
                points
            }
        }
    }
}

impl Workload {
    /// The same points with a third coordinate: even for `Uniform`, and otherwise a normal layer
    /// with σ = 5,000.
    pub fn points_in_space(self, count: usize, seed: u64) -> Vec<[f64; 3]> {
        let rng = &mut Pcg64::seed_from_u64(seed.wrapping_add(2 << 32));
        let mut height = || {
            if self == Self::Uniform {
                anywhere(rng)[0]
            } else {
                around([0.0; 2], 5000.0, rng)[0]
            }
        };
        self.points(count, seed)
            .into_iter()
            .map(|[x, y]| [x, y, height()])
            .collect()
    }
}

/// The points of [`Workload::Uniform`], without end.
pub fn uniform_stream(seed: u64) -> impl Iterator<Item = [f64; 2]> {
    let mut rng = Pcg64::seed_from_u64(seed);
    std::iter::repeat_with(move || anywhere(&mut rng))
}

/// The points of [`Workload::Towns`], without end.
pub fn towns_stream(seed: u64) -> impl Iterator<Item = [f64; 2]> {
    let mut rng = Pcg64::seed_from_u64(seed);
    let towns: Vec<_> = (0..2000)
        .map(|_| (anywhere(&mut rng), rng.random_range(300.0..9000.0)))
        .collect();
    let ranks = Zipf::new(towns.len() as f64, 1.0).expect("the parameters are positive");
    std::iter::repeat_with(move || {
        let (center, spread) = towns[rng.sample::<f64, _>(ranks) as usize - 1];
        around(center, spread, &mut rng)
    })
}

/// Gives each point a weight drawn evenly from 0 to 1.
pub fn with_random_weights(points: &[[f64; 2]], seed: u64) -> Vec<(f64, f64, f64)> {
    let mut rng = Pcg64::seed_from_u64(seed.wrapping_add(1 << 32));
    points.iter().map(|&[x, y]| (x, y, rng.random())).collect()
}

/// The pixels of a square raster, row by row. Their weights are a smooth field times noise.
pub fn field_raster(side: usize, seed: u64) -> Vec<(f64, f64, f64)> {
    let mut rng = Pcg64::seed_from_u64(seed);
    let weigh = |[x, y]: [f64; 2]| {
        let [east, north] = [x, y].map(|at| at / side as f64);
        let field =
            2.0 + (9.0 * east).sin() * (7.0 * north).cos() + (4.0 * (east + north)).sin() / 2.0;
        (x, y, field * rng.random::<f64>())
    };
    pixels(side).map(weigh).collect()
}

/// One in ten of a square raster's pixels, at random, with a weight of 1.
pub fn sparse_raster(side: usize, seed: u64) -> Vec<(f64, f64, f64)> {
    let mut rng = Pcg64::seed_from_u64(seed);
    let chosen = pixels(side).filter(|_| rng.random_ratio(1, 10));
    chosen.map(|[x, y]| (x, y, 1.0)).collect()
}

fn pixels(side: usize) -> impl Iterator<Item = [f64; 2]> {
    (0..side * side).map(move |at| [(at % side) as f64, (at / side) as f64])
}

/// Sites that each lie about `spread` from a random client.
pub fn sites_near(
    clients: &[(f64, f64, f64)],
    count: usize,
    spread: f64,
    seed: u64,
) -> Vec<[f64; 2]> {
    let rng = &mut Pcg64::seed_from_u64(seed.wrapping_add(3 << 32));
    let site = |_| {
        let (x, y, _) = clients[rng.random_range(0..clients.len())];
        around([x, y], spread, rng)
    };
    (0..count).map(site).collect()
}

fn anywhere(rng: &mut Pcg64) -> [f64; 2] {
    [0, 1].map(|_| rng.random_range(0.0..SIDE))
}

fn around(center: [f64; 2], spread: f64, rng: &mut Pcg64) -> [f64; 2] {
    center.map(|mean| mean + spread * rng.sample::<f64, _>(StandardNormal))
}
