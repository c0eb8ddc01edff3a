//! New sites on small inputs full of ties.

use maxrs::{Algorithm, Boundary, Edge, Error, MaxBrnn, MaxCrs, MaxRs, Metric, Rect, max_brnn};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::brute_balls::{BruteBalls, distance, heaviest};
use crate::support::{boundaries, boxes, nudge, seeded};

pub(crate) const ALGORITHMS: [Algorithm; 3] =
    [Algorithm::Auto, Algorithm::MaxFirst, Algorithm::MaxOverlap];

#[derive(Clone, Debug)]
struct Case<const D: usize> {
    clients: Vec<([i32; D], u32)>,
    sites: Vec<[i32; D]>,
    order: f64,
    boundary: Boundary,
    nearest: usize,
}

/// Some axes are flattened, so that repeats, lines and clients on sites are common.
fn cases<const D: usize>(
    clients: usize,
    orders: &[f64],
) -> impl Strategy<Value = Case<D>> + use<D> {
    let position = || proptest::array::uniform::<_, D>(-3..=3);
    (
        vec((position(), select(vec![1, 1, 2, 3, 40])), 1..=clients),
        vec(position(), 1..4),
        select(orders.to_vec()),
        boundaries(),
        0..3_usize,
        0..8_usize,
    )
        .prop_map(|(clients, sites, order, boundary, nearest, flat)| {
            let flatten = |position: [i32; D]| {
                std::array::from_fn(|axis| if axis == flat { 0 } else { position[axis] })
            };
            let clients = clients
                .into_iter()
                .map(|(position, weight)| (flatten(position), weight))
                .collect();
            Case {
                clients,
                nearest: nearest % sites.len() + 1,
                sites: sites.into_iter().map(flatten).collect(),
                order,
                boundary,
            }
        })
}

impl<const D: usize> Case<D> {
    fn query(&self, algorithm: Algorithm) -> MaxBrnn<D> {
        MaxBrnn::new()
            .metric(Metric::Lp(self.order))
            .boundary(self.boundary)
            .nearest(self.nearest)
            .algorithm(algorithm)
    }

    fn ball(&self, client: usize, rank: usize) -> ([f64; D], f64) {
        let center = self.clients[client].0.map(f64::from);
        let mut distances: Vec<_> = self
            .sites
            .iter()
            .map(|site| distance(center, site.map(f64::from), self.order))
            .collect();
        distances.sort_by(f64::total_cmp);
        (center, distances[rank - 1] + nudge(self.boundary))
    }

    fn brute(&self, balls: Vec<([f64; D], f64)>, within: Option<[[i32; D]; 2]>) -> BruteBalls<D> {
        BruteBalls {
            balls,
            order: self.order,
            within: within
                .unwrap_or([[-3; D], [3; D]])
                .map(|corner| corner.map(f64::from)),
        }
    }

    /// Checks every region against the sets that no other contains.
    fn check(&self, within: Option<[[i32; D]; 2]>) {
        let brute = self.brute(
            (0..self.clients.len())
                .map(|client| self.ball(client, self.nearest))
                .collect(),
            within,
        );
        let sets = brute.sets();
        let is_maximal = |set: &&Vec<usize>| {
            sets.iter().all(|other| {
                other.len() <= set.len() || !set.iter().all(|client| other.contains(client))
            })
        };
        let mut weights: Vec<u32> = sets
            .iter()
            .filter(is_maximal)
            .map(|set| set.iter().map(|&client| self.clients[client].1).sum())
            .collect();
        weights.sort_by(|a, b| b.cmp(a));
        for algorithm in ALGORITHMS
            .into_iter()
            .take(if within.is_some() { 2 } else { 3 })
        {
            let query = within
                .into_iter()
                .fold(self.query(algorithm), |query, [min, max]| {
                    query.within(Rect::new(min, max))
                });
            let regions = query.solve_regions(&self.clients, &self.sites, 20).unwrap();
            assert_eq!(
                regions
                    .iter()
                    .map(|region| region.weight())
                    .collect::<Vec<_>>(),
                weights,
                "{algorithm:?} {regions:?}"
            );
            for region in &regions {
                assert!(
                    sets.iter()
                        .filter(is_maximal)
                        .any(|set| set == region.covered()),
                    "{algorithm:?} {region:?}"
                );
                let is_won = |&client: &usize| {
                    distance(brute.balls[client].0, region.center(), self.order)
                        <= brute.balls[client].1 + 2e-6
                };
                assert!(
                    region.covered().iter().all(is_won),
                    "{algorithm:?} {region:?}"
                );
                if self.boundary == Boundary::Open {
                    assert_eq!(
                        query
                            .score(&self.clients, &self.sites, region.center())
                            .unwrap()
                            .covered(),
                        region.covered()
                    );
                    assert!(region.shape().contains(region.center()));
                }
            }
        }
    }
}

const ORDERS: [f64; 6] = [1.0, 1.5, 2.0, 2.0, 3.0, f64::INFINITY];

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn all_regions_in_the_plane(case in cases::<2>(7, &ORDERS), within in boxes()) {
        case.check(within);
    }

    #[test]
    fn falling_shares(case in cases::<2>(3, &ORDERS)) {
        let eighths = &[5, 2, 1][..case.nearest];
        let levels = (0..case.clients.len())
            .flat_map(|client| (1..=case.nearest).map(move |rank| (client, rank)));
        let (balls, weights): (Vec<_>, Vec<_>) = levels
            .map(|(client, rank)| {
                (
                    case.ball(client, rank),
                    case.clients[client].1 * (eighths[rank - 1] - eighths.get(rank).unwrap_or(&0)),
                )
            })
            .unzip();
        let optimum = f64::from(heaviest(&case.brute(balls, None).sets(), &weights)) / 8.0;
        for algorithm in ALGORITHMS {
            let query = case.query(algorithm).interest([0.625, 0.25, 0.125]);
            prop_assert_eq!(
                query.solve(&case.clients, &case.sites).unwrap().weight(),
                optimum
            );
        }
    }

    /// The polygon's corners lie on the boundary, and a position is inside exactly if it wins all
    /// the clients.
    #[test]
    fn the_region_is_the_whole_region(case in cases::<2>(9, &ORDERS), within in boxes()) {
        let case = Case {
            boundary: Boundary::Open,
            ..case
        };
        let query = within
            .into_iter()
            .fold(case.query(Algorithm::Auto), |query, [min, max]| {
                query.within(Rect::new(min, max))
            });
        let best = query.solve(&case.clients, &case.sites).unwrap();
        prop_assume!(!best.covered().is_empty());
        let excess = |clients: &[usize], point: [f64; 2]| {
            let balls = clients
                .iter()
                .map(|&client| case.ball(client, case.nearest))
                .map(|(center, radius)| distance(center, point, case.order) - radius);
            let sides = within.iter().flat_map(|[min, max]| {
                [0, 1].map(|axis| {
                    (f64::from(min[axis]) - point[axis]).max(point[axis] - f64::from(max[axis]))
                })
            });
            balls.chain(sides).fold(f64::MIN, f64::max)
        };
        let polygon = best.shape().to_polygon(2048);
        let bounding = best.shape().bounding_clients();
        prop_assert!(
            polygon
                .iter()
                .all(|&corner| excess(best.covered(), corner).abs() < 1e-5),
            "{polygon:?}"
        );
        for point in (0..900).map(|at| [at % 30, at / 30].map(|step| f64::from(step) * 0.31 - 4.4))
        {
            let is_left = |(a, b): (&[f64; 2], &[f64; 2])| {
                (b[0] - a[0]) * (point[1] - a[1]) >= (b[1] - a[1]) * (point[0] - a[0])
            };
            let is_in_polygon = polygon.len() > 2
                && polygon
                    .iter()
                    .zip(polygon.iter().cycle().skip(1))
                    .all(is_left);
            let whole = excess(best.covered(), point);
            prop_assert!(
                whole.abs() < 1e-5
                    || [best.shape().contains(point), excess(&bounding, point) < 0.0]
                        == [whole < 0.0; 2]
            );
            prop_assert!(whole > -0.05 || is_in_polygon, "{point:?} {polygon:?}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn all_regions_in_space(
        case in cases::<3>(5, &[1.0, 2.0, 3.0, f64::INFINITY]),
        within in boxes(),
    ) {
        case.check(within);
    }
}

#[test]
fn a_ring_around_a_site_is_won_only_by_half() {
    let ring = [
        [5, 0],
        [0, 5],
        [-5, 0],
        [0, -5],
        [3, 4],
        [-3, -4],
        [4, -3],
        [-4, 3],
    ];
    for algorithm in ALGORITHMS {
        let query = MaxBrnn::new().algorithm(algorithm);
        assert_eq!(query.solve(&ring, &[[0, 0]]).unwrap().weight(), 4);
        let on_the_site = query
            .boundary(Boundary::Closed)
            .solve(&ring, &[[0, 0]])
            .unwrap();
        assert_eq!(
            (on_the_site.weight(), on_the_site.center()),
            (8, [0.0, 0.0])
        );
    }
}

#[test]
fn near_ties_are_decided_exactly() {
    // In floats both sites are 1e8 from the client, and only the nearer one leaves it unwon.
    let sites = [[1e8, 0.5], [-1e8, 0.0]];
    assert_eq!(
        MaxBrnn::new()
            .score(&[[0, 0]], &sites, [1e8, 0.25])
            .unwrap()
            .weight(),
        0
    );
    // The two circles overlap in a lens that is 1e-16 of their size long.
    let clients = [[1.0, 1e-16], [-1.0, 1e-16]];
    for algorithm in ALGORITHMS {
        assert_eq!(
            MaxBrnn::new()
                .algorithm(algorithm)
                .solve(&clients, &[[0, 0]])
                .unwrap()
                .weight(),
            2
        );
    }
}

#[test]
fn a_lone_client_gives_a_whole_circle() {
    let best = max_brnn(&[(0, 0, 1), (1, 0, 1), (100, 3, 9)], &[[0, 1], [100, 0]]).unwrap();
    let edges = best.shape().edges().unwrap();
    assert!(
        matches!(
            edges[..],
            [Edge::Arc {
                client: 2,
                radius: 3.0,
                start_angle: 0.0,
                end_angle: std::f64::consts::TAU,
                ..
            }]
        ),
        "{edges:?}"
    );
    assert_eq!(best.center(), [100.0, 3.0]);
}

#[test]
fn rectangles_and_circles_score_a_given_place() {
    let points = [(0, 0, 1), (3, 4, 2), (4, 0, 4), (0, 4, -8)];
    assert_eq!(
        MaxRs::new((8, 2)).score(&points, [0, 0]).unwrap().covered(),
        [0, 2]
    );
    assert_eq!(
        MaxRs::new((8, 8))
            .score(&points, [0.0, 0.0])
            .unwrap()
            .weight(),
        -1
    );
    assert_eq!(
        MaxRs::new((10, 1))
            .score_rotated(&points[..3], [0, 0], 4_f64.atan2(3.0))
            .unwrap()
            .covered(),
        [0, 1]
    );
    assert_eq!(
        MaxCrs::new(5).score(&points[..3], [0, 0]).unwrap().weight(),
        7
    );
    assert_eq!(
        MaxCrs::new(5)
            .boundary(Boundary::Open)
            .score(&points[..3], [0, 0])
            .unwrap()
            .weight(),
        5
    );
}

#[test]
fn bad_input() {
    let clients = [[0, 0]];
    let sites = [[1.0, 1.0]];
    assert!(matches!(
        max_brnn(&clients, &sites[..0]),
        Err(Error::TooFewSites {
            count: 0,
            rank: 1,
            ..
        })
    ));
    assert!(matches!(
        max_brnn(&[(0, 0, -1)], &sites),
        Err(Error::NegativeWeight { .. })
    ));
    assert!(
        max_brnn(&clients, &[[0.0, 0.0], [f64::NAN, 0.0]])
            .unwrap_err()
            .to_string()
            .starts_with("among the sites, point 1")
    );
    for shares in [&[][..], &[0.2, 0.8], &[1.5], &[f64::NAN], &[0.5, -0.1]] {
        assert!(matches!(
            MaxBrnn::new().interest(shares).solve(&clients, &sites),
            Err(Error::InvalidOption { .. })
        ));
    }
    let in_a_box = MaxBrnn::new()
        .algorithm(Algorithm::MaxOverlap)
        .within(Rect::new([0, 0], [1, 1]));
    assert!(matches!(
        in_a_box.solve(&clients, &sites),
        Err(Error::Unsupported { .. })
    ));
}

#[test]
fn a_client_on_its_site_gives_a_single_point() {
    for order in ORDERS {
        let best = MaxBrnn::new()
            .metric(Metric::Lp(order))
            .boundary(Boundary::Closed)
            .solve(&[[0, 0]], &[[0, 0]])
            .unwrap();
        assert_eq!(best.shape().to_polygon(64), [[0.0, 0.0]]);
        assert!(best.shape().edges().is_none_or(|edges| edges.is_empty()));
    }
}

#[test]
fn distances_that_floats_cannot_work_with_are_refused() {
    assert!(matches!(
        max_brnn(&[[3e-295, 0.0]], &[[0, 0]]),
        Err(Error::InvalidOption { value: 3e-295, .. })
    ));
}

#[test]
fn a_circle_through_a_corner_of_the_box_leaves_no_sliver() {
    let best = MaxBrnn::new()
        .within(Rect::new([-1, 1], [0, 2]))
        .solve(&[[-2, 2]], &[[-1, 1]])
        .unwrap();
    assert_eq!(best.shape().edges().map(|edges| edges.len()), Some(3));
}
