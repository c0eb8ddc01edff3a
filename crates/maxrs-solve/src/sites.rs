//! The choice of engine for a new site.

use std::cmp::Ordering;
use std::sync::Arc;

use maxrs_core::{
    Bounds, DoubleDouble, Error, Input, MAX_POINTS, Reweighed, Source, invalid_option,
    invalid_site, least_total, sort, too_few_sites, unsupported,
};
use maxrs_nlc::{MaxBrnnProblem, OptimalRegion, RegionCount, SiteMethod};
use maxrs_quadrant::FORCED_BITS;
use maxrs_vol::SquareIndex;

use crate::answer::{Answer, Solution};
use crate::index::site_rules;
use crate::problem::algorithm::Algorithm;
use crate::problem::checked::Problem;
use crate::problem::query::Request;

/// A result for a new site, and all the places that win its clients.
pub type SiteSolution = (Solution, Arc<dyn OptimalRegion>);

impl Problem {
    /// The best regions for a new site, as many as were requested. The sites' weights are ignored.
    pub fn solve_sites(
        &self,
        clients: &dyn Source,
        sites: &dyn Source,
    ) -> Result<Vec<SiteSolution>, Error> {
        self.run_with_sites(clients, sites, |problem, extent| {
            let input = problem.clients;
            let (count, least) = match self.request {
                Request::Top(count) => (RegionCount::Greedy(count, 0.0), None),
                Request::AtLeast(count, target) => {
                    let least = least_total(target, problem.weighed_clients().gains())?;
                    (
                        RegionCount::Greedy(count, least.rounded().max(f64::MIN_POSITIVE)),
                        Some(least),
                    )
                }
                Request::Regions(count) => (RegionCount::Maximal(count), None),
                _ => (RegionCount::Maximal(1), None),
            };
            let is_maximal = matches!(count, RegionCount::Maximal(2..));
            if is_maximal
                && clients.has_integer_weights()
                && input.statistics.magnitude >= f64::from(FORCED_BITS - 1).exp2()
            {
                return Err(unsupported(
                    "more than one region for integer weights beyond 2^99 in all",
                    "use smaller units",
                ));
            }
            let mut regions = problem.solve(extent, &self.site_method(problem)?, count)?;
            regions.retain(|(capture, _)| least.is_none_or(|least| capture.weight >= least));
            if is_maximal {
                // Within a certified slack or a gap, a later region may outweigh an earlier one.
                sort::by(&mut regions, |a, b| {
                    b.0.weight
                        .partial_cmp(&a.0.weight)
                        .unwrap_or(Ordering::Equal)
                });
            }
            let input = &problem.weighed_clients();
            let solution = |(capture, region)| {
                (
                    Answer::searched(input, capture).into_solution(self.objective),
                    region,
                )
            };
            Ok(regions.into_iter().map(solution).collect())
        })
    }

    /// What a new site wins at each of some places, and how many clients. They are listed, and
    /// bound its region, only with `lists`.
    pub fn score_each_site(
        &self,
        clients: &dyn Source,
        sites: &dyn Source,
        places: &[[DoubleDouble; 3]],
        lists: bool,
    ) -> Result<Vec<(SiteSolution, usize)>, Error> {
        self.check_places(places)?;
        let solution = |((capture, region), count)| ((Solution::optimal(capture), region), count);
        self.run_with_sites(clients, sites, |problem, extent| {
            Ok(problem
                .at_each(extent, places, lists)?
                .into_iter()
                .map(solution)
                .collect())
        })
    }

    fn site_method(&self, problem: &MaxBrnnProblem<'_>) -> Result<SiteMethod, Error> {
        Ok(match self.algorithm {
            Algorithm::Auto | Algorithm::PlaneSweep | Algorithm::DistributionSweep => {
                SiteMethod::Auto
            }
            Algorithm::MaxFirst => SiteMethod::MaxFirst,
            Algorithm::MaxOverlap => SiteMethod::MaxOverlap,
            Algorithm::RTree | Algorithm::OlTree | Algorithm::VolTree => {
                let Input {
                    source, control, ..
                } = *problem.clients;
                let rules = site_rules(self, problem.rules);
                let best = SquareIndex::best_once(
                    rules,
                    [source, problem.sites],
                    self.domain.corners(),
                    control,
                )?;
                // A tree has no answer until it is built. The stopped search gives one at once.
                best.map_or(SiteMethod::Auto, |best| SiteMethod::Known(best.exact))
            }
        })
    }

    /// Checks the clients and the sites, and runs `job` on them and the box around the clients.
    pub(crate) fn run_with_sites<R: Send>(
        &self,
        clients: &dyn Source,
        sites: &dyn Source,
        job: impl FnOnce(&MaxBrnnProblem<'_>, &Bounds<3>) -> Result<R, Error> + Send,
    ) -> Result<R, Error> {
        let rules = self.window.nearest_location()?;
        self.check_spread(clients)?;
        if sites.count() < rules.rank {
            return Err(too_few_sites(sites.count(), rules.rank));
        } else if rules.shares.is_some() && clients.count().saturating_mul(rules.rank) > MAX_POINTS
        {
            return Err(invalid_option(
                "number of shares",
                rules.rank as f64,
                "at most 1e9 divided by the number of clients",
            ));
        }
        self.run(clients, |clients, extent| {
            let sites = &Reweighed::Unit(sites);
            Input::new(sites, clients.control)
                .and_then(|sites| self.objects.check(&sites))
                .map_err(invalid_site)?;
            job(
                &MaxBrnnProblem {
                    clients,
                    sites,
                    rules,
                    domain: &self.domain,
                },
                extent,
            )
        })
    }
}
