//! One query with some features, and a small random input for it.

use maxrs_solve::Feature::{self, *};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

/// The limits on the centre, on every axis. No coordinate or size ties with them.
pub(super) const BOX: [f64; 2] = [12.31, 47.77];
pub(super) const AREA: [f64; 2] = [20.13, 55.59];

/// A query has at most one feature of each of these lists, and otherwise the first.
const CHOICES: [&[Feature]; 2] = [&[InMemory, Stream, Plan, Index], &[Exact, Approximate]];
const METRICS: &[Feature] = &[L2, L1, LInf, Lp];
const QUESTIONS: &[Feature] = &[Top, Together, Smallest, Regions, Stream, Plan, Index];
const AGGREGATES: &[Feature] = &[Bounded, Unbounded];
const METHODS: &[Feature] = &[
    PlaneSweep,
    DistributionSweep,
    MaxFirst,
    MaxOverlap,
    RTree,
    OlTree,
    VolTree,
];

#[derive(Clone, Debug)]
pub(super) struct Object {
    pub(super) at: [i64; 3],
    /// A footprint has this second point.
    pub(super) other: [i64; 3],
    pub(super) weight: i64,
    pub(super) reach: f64,
}

pub(super) struct Case {
    pub(super) features: Vec<Feature>,
    pub(super) seed: u64,
    pub(super) objects: Vec<Object>,
    /// Half the width and half the height. The first is also the radius.
    pub(super) half: [f64; 2],
    /// The existing sites; the first is also the existing window.
    pub(super) sites: Vec<[i64; 3]>,
    pub(super) candidates: Vec<[i64; 3]>,
}

/// The features and the seed give all the rest.
impl std::fmt::Debug for Case {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{:?} with the seed {}", self.features, self.seed)
    }
}

impl Case {
    /// `None` if two of the features are cases of one choice.
    pub(super) fn new(given: &[Feature], seed: u64) -> Option<Self> {
        let count = |list: &[Feature]| list.iter().filter(|it| given.contains(it)).count();
        let has = |feature| given.contains(&feature);
        let is_scored = count(AGGREGATES) > 0;
        // An aggregate sees no weights, and only the top results are another question for it.
        if [METRICS, QUESTIONS, AGGREGATES, METHODS]
            .into_iter()
            .any(|list| count(list) > 1)
            || is_scored && (has(NegativeWeights) || count(&QUESTIONS[1..]) > 0)
        {
            return None;
        }
        let mut features = given.to_vec();
        features.extend(
            CHOICES
                .iter()
                .filter(|list| count(list) == 0)
                .map(|list| list[0]),
        );
        let defaults = [
            (L2, count(METRICS) == 0 && (has(Ball) || has(Site))),
            (OnGlobe, has(Ellipsoid)),
            (Plane, count(&[Space, OnGlobe, Ellipsoid]) == 0),
            (Anywhere, count(&[Within, InArea, Candidates]) == 0),
        ];
        features.extend(
            defaults
                .into_iter()
                .filter_map(|(feature, applies)| applies.then_some(feature)),
        );
        // A plan is made before a method matters.
        features.retain(|it| !has(Plan) || !METHODS.contains(it));

        let rng = &mut Pcg64::seed_from_u64(seed);
        let position = |rng: &mut Pcg64| {
            [true, true, has(Space)]
                .map(|is_used| if is_used { rng.random_range(0..70) } else { 0 })
        };
        let object = |number: usize| {
            let at = position(rng);
            let is_loss = has(NegativeWeights) && number.is_multiple_of(3);
            Object {
                at,
                other: if has(Footprints) {
                    [at[0] + 5, at[1] - 3, at[2]]
                } else {
                    at
                },
                weight: rng.random_range(1..20) * if is_loss { -1 } else { 1 },
                reach: if has(Reach) {
                    rng.random_range(0.1..6.0)
                } else {
                    0.0
                },
            }
        };
        let mut objects: Vec<_> = (0..9).map(object).collect();
        let far = [(1 << 60) + 1, 0, 0];
        objects.extend(has(AnyInteger).then_some(Object {
            at: far,
            other: far,
            weight: 0,
            reach: 0.0,
        }));
        Some(Self {
            features,
            seed,
            objects,
            half: [rng.random_range(9.0..20.0), rng.random_range(5.0..9.0)],
            sites: (0..3).map(|_| position(rng)).collect(),
            candidates: (0..12).map(|_| position(rng)).collect(),
        })
    }

    pub(super) fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    /// How many greedy results it asks for.
    pub(super) fn count(&self) -> usize {
        1 + usize::from(self.has(Top))
    }

    pub(super) fn is_scored(&self) -> bool {
        self.has(Bounded) || self.has(Unbounded)
    }

    /// What the query's lengths are multiplied by. Otherwise a length on the globe is in degrees.
    pub(super) fn unit(&self) -> f64 {
        if self.has(Ellipsoid) { 111_000.0 } else { 1.0 }
    }
}

/// One result in the terms that all queries share.
#[derive(Clone, Debug)]
pub(super) struct Outcome {
    /// A mean of too few points is below all others.
    pub(super) weight: f64,
    pub(super) covered: Vec<usize>,
    pub(super) center: [f64; 3],
    pub(super) angle: f64,
    /// The window's size as a multiple of the case's.
    pub(super) scale: f64,
}
