//! `maxrs site`.

use maxrs::{Interest, MaxBrnn, Point};

use super::{Outcome, Setting, configure};
use crate::args::SiteArgs;
use crate::failure::Failure;
use crate::input::{Number, Query, Table};
use crate::report::Answer;

pub(super) fn run(args: &SiteArgs, setting: Setting<'_>, table: &mut Table) -> Outcome {
    if table.columns.axes.len() == 2 { run_in::<2>(args, setting, table) } else { run_in::<3>(args, setting, table) }
}

fn run_in<const D: usize>(args: &SiteArgs, setting: Setting<'_>, table: &mut Table) -> Outcome {
    let mut sites = Table::open_like(&args.sites, table)?;
    let (clients, sites) = (table.read::<D>()?, sites.read::<D>()?);
    let sites = sites
        .float_positions()
        .ok_or_else(|| Failure::Usage("a site has an integer coordinate beyond ±2^53 that no float holds".into()))?;
    let query = configure!(MaxBrnn::<D>::new().metric(args.metric), setting);
    let query = args.nearest.into_iter().fold(query, MaxBrnn::nearest);
    let answers = clients.run(&SiteQuery { query, args, sites })?;
    Ok((clients.count(), answers))
}

struct SiteQuery<'a, const D: usize> {
    query: MaxBrnn<D>,
    args: &'a SiteArgs,
    sites: Vec<[f64; D]>,
}

impl<const D: usize> SiteQuery<'_, D> {
    fn answers<I: Interest, P: Point<D>>(
        &self,
        query: &MaxBrnn<D, I>,
        clients: &[P],
    ) -> Result<Vec<Answer>, maxrs::Error>
    where
        I::Total<P::Weight>: Into<Number>,
    {
        Ok(query.solve_regions(clients, &self.sites, self.args.regions)?.iter().map(Answer::new).collect())
    }
}

impl<const D: usize> Query<D> for SiteQuery<'_, D> {
    type Output = Result<Vec<Answer>, maxrs::Error>;

    fn run<P: Point<D, Weight: Into<Number>>>(&self, clients: &[P]) -> Self::Output {
        match &self.args.interest {
            Some(shares) => self.answers(&self.query.clone().interest(&shares[..]), clients),
            None => self.answers(&self.query, clients),
        }
    }
}
