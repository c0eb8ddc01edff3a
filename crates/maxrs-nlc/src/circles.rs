//! Nearest-location circles: one for each client and each rank at which its share drops.

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{Boundary, Error, Input, Number, expansion, invalid_option};
use maxrs_quadrant::balls::{Balls, Norm, Smooth};
use maxrs_quadrant::{Caps, RegionSet};

use crate::MaxBrnnProblem;
use crate::nearest::{Client, Ranking};

/// The least radius in a norm, apart from zero. The float tests can tell nothing of smaller balls.
const LEAST_BALL: f64 = 1e-270;
/// The least radius on the globe, in degrees. A closed circle of no size could not be hit otherwise.
const LEAST_CAP: f64 = 1e-16;

/// Whose each circle is. A client's circles stand together, smallest first.
pub(crate) struct Owners {
    circles: Vec<Owner>,
    /// For each level, the share that a position in its circle gets, if there are shares.
    shares: Option<Vec<f64>>,
}

#[derive(Clone, Copy)]
struct Owner {
    weight: f64,
    client: u32,
    level: u32,
}

impl Owners {
    /// Each circle's weight: the part of its client's that is lost on leaving it, unless that is taken.
    pub(crate) fn weights(&self, input: &Input<'_>, is_taken: &[bool]) -> Vec<i128> {
        let drop = |level: usize| {
            self.shares.as_ref().map_or(1.0, |shares| shares[level] - shares.get(level + 1).unwrap_or(&0.0))
        };
        let weight = |owner: &Owner| match is_taken.get(owner.client as usize) {
            Some(true) => 0,
            _ => input.total(owner.client, owner.weight * drop(owner.level as usize)),
        };
        self.circles.iter().map(weight).collect()
    }

    pub(crate) fn client(&self, circle: u32) -> u32 {
        self.circles[circle as usize].client
    }

    /// The radius of each client's largest circle, or zero if it has none.
    pub(crate) fn radii(&self, clients: usize, radius: impl Fn(u32) -> f64) -> Vec<f64> {
        let mut radii = vec![0.0; clients];
        self.circles.iter().zip(0..).for_each(|(owner, circle)| radii[owner.client as usize] = radius(circle));
        radii
    }

    /// The weight won inside these circles, and the clients, ascending.
    pub(crate) fn winnings(&self, input: &Input<'_>, circles: &[u32]) -> (Number, Vec<usize>) {
        let mut won: Vec<_> = circles.iter().map(|&circle| self.circles[circle as usize]).collect();
        won.dedup_by_key(|owner| owner.client);
        let weight = match &self.shares {
            Some(shares) => {
                Number::Float(expansion::sum(won.iter().map(|owner| owner.weight * shares[owner.level as usize])))
            }
            None => input.sum(won.iter().map(|owner| (owner.client, owner.weight))),
        };
        let mut clients: Vec<_> = won.iter().map(|owner| owner.client as usize).collect();
        clients.sort_unstable();
        (weight, clients)
    }
}

impl<const D: usize> MaxBrnnProblem<D> {
    /// The ranks after which the share drops, and the share at each.
    fn levels(&self) -> (Vec<usize>, Option<Vec<f64>>) {
        let Some(shares) = &self.shares else { return (vec![self.rank], None) };
        let drops = (1..=self.rank).filter(|&rank| rank == self.rank || shares[rank - 1] > shares[rank]);
        let (ranks, shares) = drops.map(|rank| (rank, shares[rank - 1])).unzip();
        (ranks, Some(shares))
    }

    /// The circles in a norm.
    pub(crate) fn balls<N: Norm<D>>(&self, input: &Input<'_>, norm: N) -> Result<(Balls<N, D>, Owners), Error> {
        let ((ranks, shares), mut clients) = (self.levels(), read(input, |index, flat| input.position(index, flat)));
        let position = |index: u32| std::array::from_fn(|axis| input.source.coordinate(index, axis).rounded);
        let compare =
            |client, sites: [u32; 2]| norm.compare(position(client), sites.map(|site| self.sites[site as usize]));
        let sites = Ranking { input, norm, ranks: &ranks, doubt: 0.0, compare }.run(&mut clients, &self.sites);
        // An open ball of no size holds nothing.
        let is_sized = |(client, _, site): &(&Client<D>, Owner, u32)| client.position != self.sites[*site as usize];
        let circles = || pairs(&clients, &sites).filter(|circle| self.boundary == Boundary::Closed || is_sized(circle));
        let balls = || {
            let circles = circles().map(|(client, _, site)| (client.position, site));
            Balls::through_points(norm, self.sites.clone(), circles, sites.len(), self.boundary)
        };
        let owners = || {
            let mut owners = Vec::with_capacity(sites.len());
            circles().for_each(|(_, owner, _)| owners.push(owner));
            owners
        };
        let (balls, owners) = parallel::join(sites.len() >= SHARE_FROM, balls, owners);
        let is_too_small = |&ball: &u32| balls.radius(ball) < LEAST_BALL && !balls.is_point(ball);
        if let Some([from, to]) = (0..owners.len() as u32).find(is_too_small).map(|ball| balls.radius_ends(ball)) {
            let distance = norm.length(std::array::from_fn(|axis| from[axis] - to[axis]));
            return Err(invalid_option("distance from a client to its site", distance, "zero or at least 1e-270"));
        }
        Ok((balls, Owners { circles: owners, shares }))
    }
}

impl MaxBrnnProblem<2> {
    /// The circles on the globe. Sites are ranked by chord, and near-ties by the haversine.
    pub(crate) fn caps(&self, input: &Input<'_>) -> (Caps, Owners) {
        let ((ranks, shares), mut clients) = (self.levels(), read(input, |_, degrees| unit_vector(degrees)));
        let position = |index: u32| [0, 1].map(|axis| input.source.coordinate(index, axis).rounded);
        let distance = |client: u32, site: u32| Caps::distance(position(client), self.sites[site as usize]);
        let compare = |client, [a, b]: [u32; 2]| distance(client, a).total_cmp(&distance(client, b));
        let vectors: Vec<_> = self.sites.iter().copied().map(unit_vector).collect();
        let sites =
            Ranking { input, norm: Smooth(2.0), ranks: &ranks, doubt: 4e-15, compare }.run(&mut clients, &vectors);
        let (owners, circles): (Vec<_>, Vec<_>) = pairs(&clients, &sites)
            .map(|(client, owner, site)| (owner, distance(client.index, site)))
            .filter(|&(_, radius)| self.boundary == Boundary::Closed || radius >= LEAST_CAP)
            .map(|(owner, radius)| (owner, (position(owner.client), radius.max(LEAST_CAP))))
            .unzip();
        (Caps::new(circles.into_iter(), self.boundary), Owners { circles: owners, shares })
    }
}

fn read<const E: usize>(input: &Input<'_>, position: impl Fn(u32, [f64; 2]) -> [f64; E]) -> Vec<Client<E>> {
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
    clients.iter().zip(sites.chunks_exact(sites.len() / clients.len())).flat_map(|(client, sites)| {
        sites
            .iter()
            .zip(0..)
            .map(move |(&site, level)| (client, Owner { weight: client.weight, client: client.index, level }, site))
    })
}

fn unit_vector(degrees: [f64; 2]) -> [f64; 3] {
    let [(east, front), (north, parallel)] = degrees.map(|angle| angle.to_radians().sin_cos());
    [front * parallel, east * parallel, north]
}
