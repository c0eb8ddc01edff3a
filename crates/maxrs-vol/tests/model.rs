//! Random updates and queries against a count at every eighth of a step, with a self-check after
//! each.

use std::collections::BTreeMap;

use maxrs_core::{Boundary, DoubleDouble, Number, Points};
use maxrs_vol::{IndexAxes, IndexMethod, IndexRules, PartitionTuning, SquareIndex};
use rand::seq::IteratorRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

const SPREAD: i64 = 5;
/// Query boxes end at halves, so all corners of regions lie at quarters, and each region has a
/// point at an eighth.
const FINE: i64 = 8;

struct Model {
    rules: IndexRules,
    window: Option<[i64; 2]>,
    clients: BTreeMap<usize, ([i64; 2], i64)>,
    sites: BTreeMap<usize, [i64; 2]>,
}

impl Model {
    fn distance(&self, a: [f64; 2], b: [i64; 2]) -> f64 {
        let [across, up] = [0, 1].map(|axis| (a[axis] - b[axis] as f64).abs());
        match self.window {
            Some([width, height]) => (2.0 * across - width as f64).max(2.0 * up - height as f64),
            None if self.rules.axes == IndexAxes::Turned => across + up,
            None => across.max(up),
        }
    }

    /// A test of which clients a place wins.
    fn winners(&self) -> impl Fn([f64; 2]) -> Vec<usize> {
        let reach = |position: [i64; 2]| {
            self.sites
                .values()
                .map(|&site| self.distance(position.map(|at| at as f64), site))
                .reduce(f64::min)
        };
        let buffers: Vec<_> = self
            .clients
            .iter()
            .map(|(&id, &(position, _))| (id, position, reach(position).unwrap_or(0.0)))
            .collect();
        move |place| {
            let wins = |distance: f64, reach: f64| {
                distance < reach || distance == reach && self.rules.boundary == Boundary::Closed
            };
            buffers
                .iter()
                .filter(|&&(_, position, reach)| wins(self.distance(place, position), reach))
                .map(|&(id, ..)| id)
                .collect()
        }
    }

    fn weight(&self, ids: &[usize]) -> i64 {
        ids.iter().map(|id| self.clients[id].1).sum()
    }

    fn optimum(&self, [min, max]: [[f64; 2]; 2]) -> Option<i64> {
        let step = if self.rules.axes == IndexAxes::Turned {
            1
        } else {
            2
        };
        let [xs, ys] = [0, 1].map(|axis| {
            ((min[axis] * FINE as f64) as i64..=(max[axis] * FINE as f64) as i64).step_by(step)
        });
        let places = xs.flat_map(|x| {
            ys.clone()
                .map(move |y| [x, y].map(|at| at as f64 / FINE as f64))
        });
        let winners = self.winners();
        places.map(|place| self.weight(&winners(place))).max()
    }
}

fn somewhere(rng: &mut Pcg64) -> [i64; 2] {
    [0, 1].map(|_| rng.random_range(-SPREAD..=SPREAD))
}

/// Often a line or a point, and sometimes far from all data.
fn query_box(rng: &mut Pcg64) -> [[f64; 2]; 2] {
    let shift = if rng.random_ratio(1, 12) { 1e6 } else { 0.0 };
    let min = [0, 1].map(|_| shift + rng.random_range(-2 * SPREAD - 2..2 * SPREAD) as f64 / 2.0);
    [
        min,
        min.map(|end| end + f64::from(rng.random_range(-3..10).max(0)) / 2.0),
    ]
}

fn corners(bounds: [[f64; 2]; 2]) -> [[DoubleDouble; 2]; 2] {
    bounds.map(|corner| corner.map(DoubleDouble::from))
}

/// Returns the greatest depth that the tree had.
fn play(seed: u64, axes: IndexAxes, method: IndexMethod, is_window: bool) -> u32 {
    let rng = &mut Pcg64::seed_from_u64(seed);
    let window = is_window.then(|| [0, 1].map(|_| rng.random_range(1..8)));
    let own_box = (is_window && rng.random()).then(|| query_box(rng));
    let rules = IndexRules {
        axes,
        boundary: if rng.random() {
            Boundary::Open
        } else {
            Boundary::Closed
        },
        window: window.map(|sides| sides.map(DoubleDouble::from)),
        within: own_box.map(corners),
        method,
        tuning: PartitionTuning {
            leaf_load: rng.random_range(1..4),
            copies: rng.random_range(1.5..30.0),
            ..PartitionTuning::default()
        },
    };
    let lightest = if is_window && rng.random() { -4 } else { 0 };
    let clients: Vec<_> = (0..rng.random_range(0..25))
        .map(|_| (somewhere(rng), rng.random_range(lightest..6)))
        .collect();
    let sites: Vec<_> = (0..if is_window { 0 } else { rng.random_range(1..6) })
        .map(|_| somewhere(rng))
        .collect();
    let mut index = SquareIndex::new(rules, &Points(&clients), &Points(&sites)).unwrap();
    let mut model = Model {
        rules,
        window,
        clients: clients.into_iter().enumerate().collect(),
        sites: sites.into_iter().enumerate().collect(),
    };
    let mut deepest = 0;
    let growth = rng.random_range(2..7);
    for step in 0..60 {
        let position = somewhere(rng);
        let weight = rng.random_range(lightest..6);
        match rng.random_range(0..if is_window { 8 } else { 10 }) {
            8 => {
                _ = model.sites.insert(
                    index.insert_site(position.map(DoubleDouble::from)).unwrap(),
                    position,
                )
            }
            9 => {
                let id = *model.sites.keys().choose(rng).unwrap();
                assert_eq!(
                    index.remove_site(id).is_ok(),
                    model.sites.len() > 1 && model.sites.remove(&id).is_some()
                );
            }
            choice if choice < growth => {
                model.clients.insert(
                    index
                        .insert_client(
                            position.map(DoubleDouble::from),
                            Number::Integer(weight.into()),
                        )
                        .unwrap(),
                    (position, weight),
                );
            }
            _ => {
                let id = model.clients.keys().copied().choose(rng).unwrap_or(0);
                assert_eq!(
                    index.remove_client("client", id).is_ok(),
                    model.clients.remove(&id).is_some()
                );
            }
        }
        if step == 30 && seed.is_multiple_of(4) {
            // A passing visitor whose coordinate needs a finer lattice, or the widest integers.
            let visitor = [DoubleDouble::from(if seed.is_multiple_of(8) {
                1e-200
            } else {
                0.5_f64.powi(90)
            }); 2];
            let id = index.insert_client(visitor, Number::Integer(1)).unwrap();
            index.remove_client("client", id).unwrap();
        }
        deepest = deepest.max(
            index
                .check()
                .unwrap_or_else(|fault| panic!("seed {seed}, step {step}: {fault}")),
        );
        let bounds = if is_window {
            own_box.unwrap_or([[-9.5; 2], [9.5; 2]])
        } else {
            query_box(rng)
        };
        let answer = index.best_in(Some(corners(bounds))).unwrap();
        let context = format!("seed {seed}, step {step}, {bounds:?}, {:?}", answer.center);
        assert_eq!(
            Some(answer.weight),
            model
                .optimum(bounds)
                .map(|best| Number::Integer(best.into())),
            "{context}"
        );
        assert_eq!(*answer.covered, model.winners()(answer.center), "{context}");
        assert_eq!(
            answer.weight,
            Number::Integer(model.weight(&answer.covered).into()),
            "{context}"
        );
        let is_inside =
            (0..2).all(|axis| (bounds[0][axis]..=bounds[1][axis]).contains(&answer.center[axis]));
        assert!(is_inside || is_window && own_box.is_none(), "{context}");
    }
    deepest
}

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("PROPTEST_CASES").map_or(60, |cases| cases.parse().unwrap())
}

#[test]
fn all_three_methods_follow_clients_and_sites() {
    for axes in [IndexAxes::Turned, IndexAxes::Upright] {
        for method in [
            IndexMethod::VolTree,
            IndexMethod::OlTree,
            IndexMethod::RTree,
        ] {
            let deepest = seeds().map(|seed| play(seed, axes, method, false)).max();
            assert!(method == IndexMethod::RTree || deepest >= Some(5));
        }
    }
}

#[test]
fn a_window_follows_its_points() {
    assert!(
        seeds()
            .map(|seed| play(seed, IndexAxes::Upright, IndexMethod::VolTree, true))
            .max()
            >= Some(5)
    );
}

#[test]
fn an_overfull_ol_tree_refuses_to_grow() {
    let rng = &mut Pcg64::seed_from_u64(1);
    let clients: Vec<[i64; 2]> = (0..400)
        .map(|_| [0, 1].map(|_| rng.random_range(-999..999)))
        .collect();
    let tuning = PartitionTuning {
        leaf_load: 4,
        max_pieces: 1000,
        ..PartitionTuning::default()
    };
    let rules = IndexRules {
        axes: IndexAxes::Turned,
        boundary: Boundary::Open,
        window: None,
        within: None,
        method: IndexMethod::OlTree,
        tuning,
    };
    let build =
        |count: usize| SquareIndex::new(rules, &Points(&clients[..count]), &Points(&[[0, 0]]));
    assert!(
        build(400)
            .unwrap_err()
            .to_string()
            .contains("use the VOL-tree")
    );
    let mut index = build(5).unwrap();
    let taken = clients
        .iter()
        .take_while(|client| {
            index
                .insert_client(client.map(DoubleDouble::from), Number::Integer(1))
                .is_ok()
        })
        .count();
    assert!(taken < 400 && index.counts() == [5 + taken, 1] && index.check().is_ok());
}
