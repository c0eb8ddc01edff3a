//! The existing sites, and what each loses to a new one.

use std::collections::BTreeMap;
use std::io;

use super::ruler::{Place, Ruler, Weighed};

pub(crate) struct Rivalry {
    pub(crate) sites: Vec<Place>,
    /// The share of a client's weight for each rank that gets any.
    pub(crate) shares: Vec<f64>,
    /// Whether a tie goes to the new site.
    pub(crate) is_closed: bool,
}

/// What one existing site loses.
pub(crate) struct Loss {
    /// Its index.
    pub(crate) site: usize,
    pub(crate) position: Place,
    pub(crate) weight: f64,
}

/// The sites in the order of their distance from a new one.
pub(crate) struct Ranks<'a> {
    rivalry: &'a Rivalry,
    ruler: Ruler,
    center: Place,
    by_distance: Vec<(f64, usize)>,
}

impl Rivalry {
    pub(crate) fn seen_from(&self, ruler: Ruler, center: Place) -> Ranks<'_> {
        let distances = self.sites.iter().map(|&site| ruler.distance(center, site));
        let mut by_distance: Vec<_> = distances.zip(0..).collect();
        by_distance.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ranks {
            rivalry: self,
            ruler,
            center,
            by_distance,
        }
    }
}

impl Ranks<'_> {
    /// A won client's nearest sites with their distances, and the rank that the new site takes
    /// among them. Of two that are as near, the earlier in the file counts as the nearer.
    fn nearest(&self, client: Place) -> (Vec<(f64, usize)>, usize) {
        let Rivalry {
            sites,
            shares,
            is_closed,
        } = self.rivalry;
        let own = self.ruler.distance(self.center, client);
        let mut nearest: Vec<(f64, usize)> = Vec::with_capacity(shares.len() + 1);
        for &(from_center, site) in &self.by_distance {
            // By the triangle inequality, no later site is nearer than this difference.
            let least = from_center - own - self.ruler.noise(client, own);
            if nearest
                .get(shares.len() - 1)
                .is_some_and(|&(last, _)| least > last)
            {
                break;
            }
            let entry = (self.ruler.distance(client, sites[site]), site);
            let noise = self.ruler.noise(client, 0.0);
            let is_before = |other: &&(f64, usize)| {
                if (other.0 - entry.0).abs() <= noise {
                    other.1 < site
                } else {
                    other.0 < entry.0
                }
            };
            nearest.insert(nearest.iter().take_while(is_before).count(), entry);
            nearest.truncate(shares.len());
        }
        let ahead =
            nearest.partition_point(|&(other, _)| other < own || other == own && !is_closed);
        (nearest, ahead.min(shares.len() - 1))
    }

    /// How far from a won client the new site may be and keep its share.
    pub(crate) fn reach(&self, client: Place) -> f64 {
        let shares = &self.rivalry.shares;
        let (nearest, rank) = self.nearest(client);
        nearest[shares.partition_point(|&share| share >= shares[rank]) - 1].0
    }

    /// Each site that the new one overtakes falls by one rank. The greatest loss comes first.
    pub(crate) fn losses(&self, won: Weighed<'_>) -> io::Result<Vec<Loss>> {
        let Rivalry { sites, shares, .. } = self.rivalry;
        let mut lost = BTreeMap::<usize, f64>::new();
        for client in won {
            let (client, weight) = client?;
            let (nearest, first) = self.nearest(client);
            for (rank, &(_, site)) in nearest.iter().enumerate().skip(first) {
                *lost.entry(site).or_default() +=
                    weight * (shares[rank] - shares.get(rank + 1).unwrap_or(&0.0));
            }
        }
        let loss = |(site, weight): (usize, f64)| Loss {
            site,
            position: sites[site],
            weight,
        };
        let mut losses: Vec<_> = lost
            .into_iter()
            .map(loss)
            .filter(|loss| loss.weight > 0.0)
            .collect();
        losses.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        Ok(losses)
    }
}
