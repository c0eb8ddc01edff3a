//! The second landscape: the questions beyond a plain sum over points, on the same data.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::Duration;

use maxrs::aggregates::{CappedSum, Distinct, Mean};
use maxrs::{
    Aggregate, Area, FootprintRule, MaxCrs, MaxRs, Paths, Placement, PointSet, PointWithData, Rect,
    Target,
};
use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64;

use crate::convex::{ellipse, hexagon};
use crate::landscape::{
    Outcome, Points, data_sets, measure, outcome, percentiles, side_of, summarise,
};
use crate::report::Options;

/// The diameters of the circles, in percent of the data's side.
const SIZES: [f64; 3] = [1.0, 5.0, 25.0];
/// In their place, the percent of the weight that the smallest circle must hold.
const TARGETS: [f64; 3] = [1.0, 10.0, 50.0];

const REAL_DATA: [&str; 4] = ["north-east", "groningen", "houston-crime", "world-towns"];
const GENERATED_DATA: [&str; 2] = ["uniform", "field raster"];

/// A query that takes longer counts as unfinished.
const PATIENCE: Duration = Duration::from_secs(3);

/// A point's kind, and its weight or value.
type Valued = PointWithData<[f64; 2], (u32, f64)>;
type Query<'a> = Box<dyn Fn() -> Outcome + 'a>;

/// One data set and one size.
struct Case<'a> {
    points: &'a Points,
    /// For each point, a random number from 0 to 1 that depends only on its position.
    draws: &'a [f64],
    side: f64,
    /// The width of the shape, and its number among the sizes.
    width: f64,
    step: usize,
    seed: u64,
}

type Question = for<'a> fn(&'a Case<'a>) -> Query<'a>;

const QUESTIONS: [(&str, Question); 19] = [
    ("plain circle", |case| {
        Box::new(|| outcome(case.circle().solve(case.points), 0.0))
    }),
    ("mean", |case| {
        let mean = Mean::new(30, |point: &Valued| point.data.1);
        case.scored(|weight, draw| weight * (0.5 + draw), mean)
    }),
    ("distinct", |case| {
        let kinds = Distinct::new(|point: &Valued| point.data.0);
        case.scored(|weight, _| weight, kinds)
    }),
    ("capped", |case| {
        let cap = 3.0 * case.points.iter().map(|it| it.2).fold(0.0, f64::max);
        let capped = CappedSum::new(|point: &Valued| point.data, move |_| cap);
        case.scored(|weight, _| weight, capped)
    }),
    ("own score", |case| {
        case.scored(|weight, _| weight, KindBits)
    }),
    ("reach", |case| {
        Box::new(|| {
            let reach = |at: usize| case.draws[at] * case.width / 20.0;
            let discs = PointSet::new(case.points).with_reach(reach);
            outcome(discs.and_then(|it| case.circle().solve_on(&it)), 0.0)
        })
    }),
    ("rings", |case| {
        let rings = [(0.25, 1.0), (0.5, 0.5), (1.0, 0.25)];
        let query = MaxCrs::with_rings(rings.map(|(at, share)| (at * case.width / 2.0, share)));
        Box::new(move || outcome(query.clone().time_limit(PATIENCE).solve(case.points), 0.0))
    }),
    ("negative", |case| {
        let signed = case.each(|[x, y], weight, draw| (x, y, weight.copysign(draw - 0.2)));
        Box::new(move || proven(case.circle().solve(&signed)))
    }),
    ("footprints", |case| {
        let side = |draw: f64| case.side * (2.0 + 4.0 * draw) * 1e-4;
        let buildings = case.each(|at, weight, draw| (square(at, side(draw)), weight));
        Box::new(move || {
            let set = PointSet::from_footprints(&buildings, FootprintRule::Partly);
            outcome(set.and_then(|it| case.circle().solve_on(&it)), 0.0)
        })
    }),
    ("outside", |case| {
        let squares = case.sample(200).into_iter();
        let squares = Vec::from_iter(squares.map(|at| square(at, case.side / 50.0)));
        Box::new(move || {
            let query = Area::new(&squares).map(|area| case.circle().outside(&area));
            outcome(query.and_then(|query| query.solve(case.points)), 0.0)
        })
    }),
    ("candidates", |case| {
        let places = case.sample(1000);
        Box::new(move || outcome(case.circle().candidates(&places).solve(case.points), 0.0))
    }),
    ("least square", |case| {
        let query = MaxRs::new((case.width, case.width)).time_limit(PATIENCE);
        let query = query.minimize(true).within(case.middle_half());
        Box::new(move || proven(query.solve(case.points)))
    }),
    ("least circle", |case| {
        let query = case.circle().minimize(true).within(case.middle_half());
        Box::new(move || proven(query.solve(case.points)))
    }),
    ("upright ellipse", |case| {
        let query = ellipse(case.width).expect("a valid shape");
        Box::new(move || outcome(query.clone().time_limit(PATIENCE).solve(case.points), 0.0))
    }),
    ("hexagon", |case| {
        let query = hexagon(case.width).expect("a valid shape");
        Box::new(move || outcome(query.clone().time_limit(PATIENCE).solve(case.points), 0.0))
    }),
    ("turning ellipse", |case| {
        let query = ellipse(case.width).expect("a valid shape");
        let query = query.rotate(true).gap(0.01).time_limit(PATIENCE);
        Box::new(move || outcome(query.solve(case.points), 0.01))
    }),
    ("10 apart", |case| {
        Box::new(|| {
            let places = case.circle().apart(true).solve_top(case.points, 10);
            let places = places.expect("valid input");
            let weight = places.iter().map(Placement::weight).sum();
            (weight, places.iter().all(Placement::is_optimal))
        })
    }),
    ("10 together", |case| {
        Box::new(|| {
            let cover = case.circle().gap(0.02).solve_together(case.points, 10);
            let cover = cover.expect("valid input");
            (cover.total(), cover.upper_bound() <= cover.total() * 1.02)
        })
    }),
    ("smallest", |case| {
        let target = Target::share(TARGETS[case.step] / 100.0);
        Box::new(move || proven(case.circle().solve_smallest(case.points, target)))
    }),
];

pub(crate) fn all(options: &Options) {
    let table = options.table(
        "Questions",
        "Question | Data | Size | Sorts | Time (ms) | Weight",
    );
    let mut data = data_sets(options);
    data.retain(|(name, ..)| REAL_DATA.contains(name) || GENERATED_DATA.contains(name));
    let mut summaries = Vec::new();
    for (question, prepare) in QUESTIONS {
        let mut costs = Vec::new();
        for (name, unit, points) in &data {
            if question == "turning ellipse" && !REAL_DATA.contains(name) {
                continue;
            }
            let percents = if question == "smallest" {
                TARGETS
            } else {
                SIZES
            };
            for (step, percent) in percents.into_iter().enumerate() {
                table.row(&format!("{question} | {name} | {percent}%"), || {
                    let side = side_of(points);
                    let case = Case {
                        points,
                        draws: &draws(points, options.seed),
                        side,
                        width: unit.size(side, percent),
                        step,
                        seed: options.seed,
                    };
                    measure(points, &prepare(&case), step, &mut costs)
                });
            }
        }
        summaries.extend((!costs.is_empty()).then_some((question, costs)));
    }
    summarise(&summaries);
}

fn draws(points: &Points, seed: u64) -> Vec<f64> {
    let draw = |&(x, y, _): &(f64, f64, f64)| {
        let mut hasher = DefaultHasher::new();
        (seed, x.to_bits(), y.to_bits()).hash(&mut hasher);
        hasher.finish() as f64 / u64::MAX as f64
    };
    points.iter().map(draw).collect()
}

fn square([x, y]: [f64; 2], side: f64) -> Paths {
    let corners = [[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]];
    let steps = corners.map(|corner| corner.map(|sign| f64::from(sign) * side / 2.0));
    let mut paths = Paths::default();
    paths.polygon(steps.map(|[east, north]| [x + east, y + north]));
    paths
}

fn proven<S: maxrs::Shape>(best: Result<Placement<f64, S>, maxrs::Error>) -> Outcome {
    let best = best.expect("valid input");
    (best.weight(), best.is_optimal())
}

impl<'a> Case<'a> {
    fn circle(&self) -> MaxCrs {
        MaxCrs::new(self.width / 2.0).time_limit(PATIENCE)
    }

    /// Something for each point, from its position, its weight and its random number.
    fn each<T>(&self, make: impl Fn([f64; 2], f64, f64) -> T) -> Vec<T> {
        let drawn = self.points.iter().zip(self.draws);
        Vec::from_iter(drawn.map(|(&(x, y, weight), &draw)| make([x, y], weight, draw)))
    }

    /// The positions of some random points.
    fn sample(&self, count: usize) -> Vec<[f64; 2]> {
        let rng = &mut Pcg64::seed_from_u64(self.seed);
        let chosen = self.points.sample(rng, count);
        chosen.map(|&(x, y, _)| [x, y]).collect()
    }

    fn middle_half(&self) -> Rect {
        let [xs, ys] = percentiles(self.points, 25);
        Rect::new([xs[0], ys[0]], [xs[1], ys[1]])
    }

    /// A few kinds are common and many are rare. `value` takes the weight and the random number.
    fn scored(
        &'a self,
        value: fn(f64, f64) -> f64,
        aggregate: impl Aggregate<Valued> + 'a,
    ) -> Query<'a> {
        let kind = |draw: f64| (5000.0 * draw.powi(4)) as u32;
        let points = self.each(|at, weight, it| Valued::new(at, (kind(it), value(weight, it))));
        Box::new(move || {
            let best = self.circle().solve_aggregate(&points, &aggregate);
            let best = best.expect("valid input");
            let score = aggregate.to_number(best.weight());
            (score.unwrap_or(f64::NAN), best.is_optimal())
        })
    }
}

/// A user's count of kinds, which tells the search only that it is monotone.
struct KindBits;

impl Aggregate<Valued> for KindBits {
    type State = [u64; 16];
    type Score = u32;

    fn empty(&self) -> [u64; 16] {
        [0; 16]
    }

    fn add(&self, bits: &mut [u64; 16], point: &Valued) {
        let kind = point.data.0 as usize % 1024;
        bits[kind / 64] |= 1 << (kind % 64);
    }

    fn score(&self, bits: &[u64; 16]) -> u32 {
        bits.iter().map(|word| word.count_ones()).sum()
    }

    fn is_monotone(&self, _: &[Valued]) -> bool {
        true
    }

    fn to_number(&self, count: u32) -> Option<f64> {
        Some(count.into())
    }
}
