//! Checks a query for a new site, and picks its engine.

use std::sync::Arc;

use maxrs_core::{Bounds, Input, Source, canonical_metric, invalid_option, invalid_site, too_few_sites, unsupported};
use maxrs_nlc::{MaxBrnnProblem, Method, OptimalRegion, Won};
use maxrs_quadrant::balls::{Cube, Diamond, Disc, Norm, Smooth};
use maxrs_quadrant::{Cell, FORCED_BITS, ExactPosition};

use crate::indexing::{index_method, location_index};
use crate::on_globe::{centers_on_globe, longitude_in};
use crate::options::{Answer, Options};
use crate::{Algorithm, Error, MAX_POINTS, Metric};

/// A query without its types.
pub(crate) struct Rules<const D: usize> {
    pub(crate) metric: Metric,
    pub(crate) nearest: Option<usize>,
    pub(crate) shares: Option<Vec<f64>>,
    pub(crate) regions: usize,
    pub(crate) is_greedy: bool,
    pub(crate) options: Options<D>,
}

pub(crate) type Entry<const D: usize> = (Answer<D>, Arc<dyn OptimalRegion<D>>);

pub(crate) fn in_plane(rules: &Rules<2>, [clients, sites]: [&dyn Source; 2]) -> Result<Vec<Entry<2>>, Error> {
    let method = match index_method(rules.options.algorithm) {
        Some(_) => {
            let best = location_index(rules, clients, sites)?.best_in(rules.options.corners()?)?;
            Method::Known(ExactPosition::exactly(best.exact))
        }
        None => rules.method()?,
    };
    rules.run(method, clients, sites, |input, extent, contest| {
        if rules.options.globe.is_none() {
            return rules.in_norm(input, extent, contest, Disc);
        }
        let within = centers_on_globe(rules.options.corners()?)?;
        let mut regions = contest.on_globe(input, within);
        regions.iter_mut().for_each(|(capture, _)| capture.center[0] = longitude_in(&within, capture.center[0]));
        Ok(regions)
    })
}

pub(crate) fn in_space(rules: &Rules<3>, [clients, sites]: [&dyn Source; 2]) -> Result<Vec<Entry<3>>, Error> {
    rules.options.require_no_globe()?;
    rules.run(rules.method()?, clients, sites, |input, extent, contest| {
        rules.in_norm(input, extent, contest, Smooth(2.0))
    })
}

/// From how far a new site wins anything of each client; on the globe, in degrees.
pub(crate) fn radii(rules: &Rules<2>, clients: &dyn Source, sites: &dyn Source) -> Result<Vec<f64>, Error> {
    rules.with_contest(Method::Auto, clients, sites, |input, _, contest| match canonical_metric(rules.metric)? {
        _ if rules.options.globe.is_some() => Ok(contest.radii_on_globe(input)),
        Metric::L1 => contest.radii_in_norm(input, Diamond::default()),
        Metric::LInf => contest.radii_in_norm(input, Cube::default()),
        Metric::Lp(order) => contest.radii_in_norm(input, Smooth(order)),
        _ => contest.radii_in_norm(input, Disc),
    })
}

impl<const D: usize> Rules<D> {
    fn run(
        &self,
        method: Method<D>,
        clients: &dyn Source,
        sites: &dyn Source,
        solve: impl FnOnce(&Input<'_>, &Bounds<D>, &MaxBrnnProblem<D>) -> Result<Vec<Won<D>>, Error> + Send,
    ) -> Result<Vec<Entry<D>>, Error> {
        self.with_contest(method, clients, sites, |input, extent, contest| {
            let mut regions = solve(input, extent, contest)?;
            if !self.is_greedy {
                // Within a certified slack or a gap, a later region may outweigh an earlier one.
                regions.sort_by(|a, b| b.0.weight.partial_cmp(&a.0.weight).unwrap_or(std::cmp::Ordering::Equal));
            }
            Ok(regions.into_iter().map(|(capture, optimal_region)| (Answer::searched(input, capture), optimal_region)).collect())
        })
    }

    /// Checks the query and the points, and hands them to `job`.
    fn with_contest<R: Send>(
        &self,
        method: Method<D>,
        clients: &dyn Source,
        sites: &dyn Source,
        job: impl FnOnce(&Input<'_>, &Bounds<D>, &MaxBrnnProblem<D>) -> Result<R, Error> + Send,
    ) -> Result<R, Error> {
        let rank = self.rank()?;
        self.options.checked_metric(self.metric)?;
        if self.regions == 0 {
            return Err(invalid_option("number of results", 0.0, "at least 1"));
        } else if sites.count() < rank {
            return Err(too_few_sites(sites.count(), rank));
        } else if self.shares.is_some() && clients.count().saturating_mul(rank) > MAX_POINTS {
            return Err(invalid_option(
                "number of shares",
                rank as f64,
                "at most 1e9 divided by the number of clients",
            ));
        }
        let within = self.options.corners()?.map(|[min, max]| Cell { min, max });
        self.options.run(clients, |input| {
            let extent = self.checked(input)?;
            input.require_gains()?;
            if self.regions > 1
                && !self.is_greedy
                && clients.has_integer_weights()
                && input.statistics.magnitude >= f64::from(FORCED_BITS - 1).exp2()
            {
                return Err(unsupported(
                    "more than one region for integer weights beyond 2^99 in all",
                    "use smaller units",
                ));
            }
            Input::new(sites, input.control).and_then(|sites| self.checked(&sites)).map_err(invalid_site)?;
            let sites = (0..sites.count() as u32)
                .map(|site| std::array::from_fn(|axis| sites.coordinate(site, axis).rounded))
                .collect();
            let contest = MaxBrnnProblem {
                sites,
                rank,
                shares: self.shares.clone(),
                boundary: self.options.boundary,
                within,
                method,
                regions: self.regions,
                is_greedy: self.is_greedy,
            };
            let input = if self.shares.is_some() { input.with_float_weights() } else { *input };
            job(&input, &extent, &contest)
        })
    }

    fn in_norm(
        &self,
        input: &Input<'_>,
        extent: &Bounds<D>,
        contest: &MaxBrnnProblem<D>,
        euclidean: impl Norm<D> + 'static,
    ) -> Result<Vec<Won<D>>, Error> {
        match canonical_metric(self.metric)? {
            Metric::L1 => contest.in_norm(input, extent, Diamond::default()),
            Metric::LInf => contest.in_norm(input, extent, Cube::default()),
            Metric::Lp(order) => contest.in_norm(input, extent, Smooth(order)),
            _ => contest.in_norm(input, extent, euclidean),
        }
    }

    fn checked(&self, points: &Input<'_>) -> Result<Bounds<D>, Error> {
        if self.options.globe.is_some() {
            points.require_degrees()?;
        }
        points.require_floats()
    }

    /// The last rank at which the new site gets anything.
    fn rank(&self) -> Result<usize, Error> {
        if self.nearest == Some(0) {
            return Err(invalid_option("number of nearest sites", 0.0, "at least 1"));
        }
        let Some(shares) = &self.shares else { return Ok(self.nearest.unwrap_or(1)) };
        let mut ceiling = 1.0;
        for &share in shares {
            if !(0.0..=std::mem::replace(&mut ceiling, share)).contains(&share) {
                return Err(invalid_option("share", share, "from 0 to 1, and no more than the share before it"));
            }
        }
        match shares.iter().take_while(|&&share| share > 0.0).count() {
            0 => Err(invalid_option("first share", 0.0, "given, and above 0")),
            count => Ok(self.nearest.map_or(count, |nearest| nearest.min(count))),
        }
    }

    fn method(&self) -> Result<Method<D>, Error> {
        match self.options.algorithm {
            Algorithm::Auto => Ok(Method::Auto),
            Algorithm::MaxFirst => Ok(Method::MaxFirst),
            Algorithm::MaxOverlap if self.options.within.is_none() && self.options.globe.is_none() => {
                Ok(Method::MaxOverlap)
            }
            Algorithm::MaxOverlap => {
                Err(unsupported("MaxOverlap within a box or on the globe", "use auto or MaxFirst"))
            }
            _ => Err(unsupported("this algorithm for this new site", "use auto, MaxFirst or MaxOverlap")),
        }
    }
}
