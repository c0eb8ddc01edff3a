//! Nearest-location circles: one for each client and each rank at which its share drops.

use std::array::from_fn;
use std::sync::Arc;

use maxrs_balls::{BallList, Engine};
use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{Boundary, Error, Input, Norm, Source, invalid_option};
use maxrs_globe::Caps;
use maxrs_quadrant::RegionSet;

use crate::circles::owners::{Owner, Owners};
use crate::circles::ranking::{Client, Ranking};
use crate::problem::{MaxBrnnProblem, NearestLocation};

/// The least radius in a norm, apart from zero.
///
/// The float tests take every radius below 1e-290 to be that large. From this radius on, that is
/// 1e-20 of a ball or less, far below the certified slack of 1e-10.
const LEAST_BALL: f64 = 1e-270;

/// The least radius on the globe, in degrees. A smaller closed circle is enlarged to it, since the
/// search could not hit it otherwise, and a smaller open one is dropped.
///
/// The search must resolve 1e-10 of a radius, here 1e-26°. A double-double longitude resolves
/// `360 · 2^-106 < 5e-30` degrees.
const LEAST_CAP: f64 = 1e-16;

/// How far a computed [`unit_vector`] may be from the true one.
///
/// An angle in radians errs by `ε` of itself: at most `2πε` in longitude and `πε / 2` in latitude.
/// A sine, a cosine and their product add `2.5ε`. The sum is below `11ε < 2.5e-15`.
const UNIT_VECTOR_ERROR: f64 = 4e-15;

/// Circles, and whose they are.
pub(crate) type Circles<const D: usize> = (Box<dyn RegionSet<D>>, Owners);

/// The ranks after which the share drops, and the share at each.
fn levels(rules: &NearestLocation) -> (Vec<usize>, Option<Vec<f64>>) {
    let Some(shares) = &rules.shares else {
        return (vec![rules.rank], None);
    };
    debug_assert!(shares.len() >= rules.rank && shares.is_sorted_by(|a, b| a >= b));
    let drops =
        (1..=rules.rank).filter(|&rank| rank == rules.rank || shares[rank - 1] > shares[rank]);
    let (ranks, shares) = drops.map(|rank| (rank, shares[rank - 1])).unzip();
    (ranks, Some(shares))
}

fn position<const D: usize>(source: &dyn Source, index: u32) -> [f64; D] {
    from_fn(|axis| source.coordinate(index, axis).rounded)
}

fn positions<const D: usize>(source: &dyn Source) -> Arc<[[f64; D]]> {
    (0..source.count() as u32)
        .map(|index| position(source, index))
        .collect()
}

/// The circles in a norm.
pub(crate) fn nearest_location_balls<const D: usize>(
    problem: &MaxBrnnProblem<'_>,
    engine: &dyn Engine<D>,
) -> Result<Circles<D>, Error> {
    let MaxBrnnProblem {
        clients: input,
        rules,
        ..
    } = *problem;
    let NearestLocation { norm, boundary, .. } = *rules;
    let (ranks, shares) = levels(rules);
    let sites: Arc<[[f64; D]]> = positions(problem.sites);
    let mut clients = read(input, |index, flat| input.position(index, flat));
    let predicates = engine.predicates(norm);
    let compare = &|client, pair: [u32; 2]| {
        predicates.compare(
            norm,
            position(input.source, client),
            pair.map(|site| sites[site as usize]),
        )
    };
    let ranked = Ranking {
        input,
        norm,
        ranks: &ranks,
        position_error: 0.0,
        compare,
    }
    .run(&mut clients, &sites);
    // An open ball of no size holds nothing.
    let is_sized =
        |(client, _, site): &(&Client<D>, Owner, u32)| client.position != sites[*site as usize];
    let circles = || {
        pairs(&clients, &ranked).filter(|circle| boundary == Boundary::Closed || is_sized(circle))
    };
    let balls = || {
        let circles = circles().map(|(client, _, site)| (client.position, site));
        BallList::through_points(norm, sites.clone(), circles, ranked.len(), boundary)
    };
    let owners = || {
        let mut owners = Vec::with_capacity(ranked.len());
        circles().for_each(|(_, owner, _)| owners.push(owner));
        owners
    };
    let (balls, owners) = parallel::join(ranked.len() >= SHARE_FROM, balls, owners);
    let is_too_small = |&ball: &u32| balls.radius(ball) < LEAST_BALL && !balls.is_point(ball);
    if let Some([from, to]) = (0..owners.len() as u32)
        .find(is_too_small)
        .map(|ball| balls.radius_ends(ball))
    {
        let distance = norm.length::<D>(from_fn(|axis| from[axis] - to[axis]));
        return Err(invalid_option(
            "distance from a client to its site",
            distance,
            "zero or at least 1e-270",
        ));
    }
    Ok((
        engine.balls(balls),
        Owners {
            circles: owners,
            shares,
        },
    ))
}

/// The circles on the globe. Sites are ranked by chord, and near-ties by the haversine.
pub(crate) fn nearest_location_caps(problem: &MaxBrnnProblem<'_>) -> Circles<2> {
    let MaxBrnnProblem {
        clients: input,
        sites,
        rules,
        ..
    } = *problem;
    let (ranks, shares) = levels(rules);
    let mut clients = read(input, |_, degrees| unit_vector(degrees));
    let distance = |client: u32, site: u32| {
        Caps::distance(position(input.source, client), position(sites, site))
    };
    let compare = &|client, [a, b]: [u32; 2]| distance(client, a).total_cmp(&distance(client, b));
    let vectors: Vec<_> = (0..sites.count() as u32)
        .map(|site| unit_vector(position(sites, site)))
        .collect();
    let ranked = Ranking {
        input,
        norm: Norm::L2,
        ranks: &ranks,
        position_error: UNIT_VECTOR_ERROR,
        compare,
    }
    .run(&mut clients, &vectors);
    let (owners, circles): (Vec<_>, Vec<_>) = pairs(&clients, &ranked)
        .map(|(client, owner, site)| (owner, distance(client.index, site), site))
        .filter(|&(_, radius, _)| rules.boundary == Boundary::Closed || radius >= LEAST_CAP)
        .map(|(owner, radius, site)| {
            (
                owner,
                (
                    position(input.source, owner.client),
                    radius.max(LEAST_CAP),
                    site,
                ),
            )
        })
        .unzip();
    (
        Caps::through_sites(positions(sites), &mut circles.into_iter(), rules.boundary),
        Owners {
            circles: owners,
            shares,
        },
    )
}

fn read<const E: usize>(
    input: &Input<'_>,
    position: impl Fn(u32, [f64; 2]) -> [f64; E],
) -> Vec<Client<E>> {
    let mut clients = Vec::with_capacity(input.source.count());
    input.batch().for_each(|block| {
        clients.extend(block.points().map(|(index, flat, weight)| Client {
            position: position(index, flat),
            weight,
            index,
        }))
    });
    clients
}

/// Each client with its site at each level.
fn pairs<'a, const E: usize>(
    clients: &'a [Client<E>],
    sites: &'a [u32],
) -> impl Iterator<Item = (&'a Client<E>, Owner, u32)> {
    clients
        .iter()
        .zip(sites.chunks_exact(sites.len() / clients.len()))
        .flat_map(|(client, sites)| {
            sites.iter().zip(0..).map(move |(&site, level)| {
                (
                    client,
                    Owner {
                        weight: client.weight,
                        client: client.index,
                        level,
                    },
                    site,
                )
            })
        })
}

/// The point of the unit sphere at a longitude and a latitude.
fn unit_vector(degrees: [f64; 2]) -> [f64; 3] {
    let [(east, front), (north, parallel)] = degrees.map(|angle| angle.to_radians().sin_cos());
    [front * parallel, east * parallel, north]
}
