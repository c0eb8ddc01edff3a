//! Which client each circle belongs to, and what it is worth.

use maxrs_core::{Input, Number, expansion, sort};

/// Whose each circle is. A client's circles stand together, smallest first.
pub(crate) struct Owners {
    pub(crate) circles: Vec<Owner>,
    /// For each level, the share that a position in its circle gets, if there are shares.
    pub(crate) shares: Option<Vec<f64>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Owner {
    pub(crate) weight: f64,
    pub(crate) client: u32,
    pub(crate) level: u32,
}

impl Owners {
    /// One circle for each point, in their order.
    pub(crate) fn one_each(input: &Input<'_>) -> Self {
        let mut circles = Vec::with_capacity(input.source.count());
        input.batch().for_each(|block| {
            circles.extend(block.points().map(|(client, _, weight)| Owner {
                weight,
                client,
                level: 0,
            }))
        });
        Self {
            circles,
            shares: None,
        }
    }

    /// Each circle's weight: the part of its client's weight that is lost on leaving it. A client
    /// that is taken weighs nothing.
    pub(crate) fn weights(&self, input: &Input<'_>, is_taken: &[bool]) -> Vec<i128> {
        let drop = |level: usize| {
            self.shares.as_ref().map_or(1.0, |shares| {
                shares[level] - shares.get(level + 1).unwrap_or(&0.0)
            })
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
        // A client's largest circle comes last, and overwrites the others.
        let mut radii = vec![0.0; clients];
        self.circles
            .iter()
            .zip(0..)
            .for_each(|(owner, circle)| radii[owner.client as usize] = radius(circle));
        radii
    }

    /// The weight won inside these circles, and the clients, ascending.
    pub(crate) fn winnings(&self, input: &Input<'_>, circles: &[u32]) -> (Number, Vec<usize>) {
        // A client's smallest circle then comes first, and gives its share.
        debug_assert!(circles.is_sorted());
        let mut won: Vec<_> = circles
            .iter()
            .map(|&circle| self.circles[circle as usize])
            .collect();
        won.dedup_by_key(|owner| owner.client);
        let weight = match &self.shares {
            Some(shares) => Number::Float(expansion::sum(
                won.iter()
                    .map(|owner| owner.weight * shares[owner.level as usize]),
            )),
            None => input.sum(won.iter().map(|owner| (owner.client, owner.weight))),
        };
        let mut clients: Vec<_> = won.iter().map(|owner| owner.client as usize).collect();
        sort::indices(&mut clients);
        (weight, clients)
    }
}
