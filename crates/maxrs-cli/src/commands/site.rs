//! `maxrs site`.

use maxrs::{Interest, MaxBrnn, Point};

use super::setting::{Asked, Setting, answered, configure};
use crate::args::SiteArgs;
use crate::failure::Failure;
use crate::input::{Cloud, PointTable, SliceQuery, Wanted};
use crate::output::{Report, ReportedAnswer, ReportedWeight};
use crate::scale::DecimalScale;

pub(super) fn run(
    args: &SiteArgs,
    setting: &Setting<'_>,
    table: PointTable,
) -> Result<Report, Failure> {
    let sites = PointTable::open(&args.sites, Wanted::Like(&table.columns), setting.watch)?;
    let is_flat = table.columns.axes.len() == 2;
    if sites.columns.are_geographic
        && !table.columns.are_geographic
        && !setting.common.lonlat
        && !setting.common.planar
    {
        return Err(Failure::Usage(
            "the sites are longitudes and latitudes, and the clients plain numbers; \
             pass --lonlat or --planar"
                .into(),
        ));
    }
    let mut report = setting.report(table, "The best place for a new site".into(), false)?;
    report.sites = Some(setting.read(sites, &setting.rules())?);
    let scale = setting.scale(&report, &[], false);
    let clouds = [
        &report.points,
        report.sites.as_ref().unwrap_or(&report.points),
    ];
    let answers = if is_flat {
        run_in::<2>(args, setting, clouds, scale)
    } else {
        run_in::<3>(args, setting, clouds, scale)
    }?;
    Ok(answered(report, answers, scale))
}

fn run_in<const D: usize>(
    args: &SiteArgs,
    setting: &Setting<'_>,
    [clients, sites]: [&Cloud; 2],
    scale: DecimalScale,
) -> Result<Vec<ReportedAnswer>, Failure> {
    let sites = sites.collect(|position: [_; D], _| position.map(|at| scale.apply(at)));
    if sites.as_flattened().iter().any(|at| {
        at.whole()
            .is_some_and(|whole| i128::from(whole) != at.rounded() as i128)
    }) {
        return Err(Failure::Usage(
            "a site has an integer coordinate beyond ±2^53 that no float holds".into(),
        ));
    }
    let sites = sites
        .iter()
        .map(|site| site.map(|at| at.rounded()))
        .collect();
    let query = configure!(MaxBrnn::<D>::new().metric(args.metric), setting, scale);
    clients.run(
        &SiteQuery {
            asked: setting.ask(args.nearest.into_iter().fold(query, MaxBrnn::nearest)),
            args,
            sites,
        },
        scale,
    )
}

struct SiteQuery<'a, const D: usize> {
    asked: Asked<MaxBrnn<D>>,
    args: &'a SiteArgs,
    sites: Vec<[f64; D]>,
}

impl<const D: usize> SiteQuery<'_, D> {
    fn answers<I: Interest, P: Point<D>>(
        &self,
        query: &MaxBrnn<D, I>,
        clients: &[P],
    ) -> Result<Vec<ReportedAnswer>, Failure>
    where
        I::Total<P::Weight>: Into<ReportedWeight>,
    {
        let results = match self.asked.top {
            1 => query.solve_regions(clients, &self.sites, self.args.regions),
            count => query.solve_top(clients, &self.sites, count),
        };
        Ok(results?
            .iter()
            .map(|best| ReportedAnswer::new(best, self.asked.lists_points))
            .collect())
    }
}

impl<const D: usize> SliceQuery<D> for SiteQuery<'_, D> {
    fn run<P: Point<D, Weight: Into<ReportedWeight>>>(
        &self,
        clients: &[P],
    ) -> Result<Vec<ReportedAnswer>, Failure> {
        match &self.args.interest {
            Some(shares) => self.answers(&self.asked.query.clone().interest(&shares[..]), clients),
            None => self.answers(&self.asked.query, clients),
        }
    }
}
