//! `maxrs site`.

use maxrs::{Interest, MaxBrnn, Metric, Point};
use maxrs_io::{Cloud, ParsedNumber};

use super::reading::{Companion, Needs};
use super::setting::{Asked, Question, Run, Setting, configure};
use crate::args::{Boundary, SiteArgs};
use crate::failure::Failure;
use crate::groups::Group;
use crate::inspect::{Figure, Rivalry};
use crate::output::{ReportedAnswer, ReportedWeight};
use crate::scale::DecimalScale;
use crate::typed::{self, Grouped, SliceQuery};

pub(super) fn run(args: &SiteArgs, run: &Run<'_>) -> Result<(), Failure> {
    let needs = Needs {
        lengths: &[],
        in_space: Some("distances are in space and regions are parts of spheres"),
        takes_losses: false,
        memory: None,
    };
    let setting = &Setting::read(run, &needs)?;
    let sites = Companion {
        path: &args.sites,
        what: "sites",
        axes: [args.sites_x.clone(), args.sites_y.clone()],
        sheet: args.sites_sheet.clone(),
    };
    let sites = setting.input.read_companion(sites, run.common, run.watch)?;
    let scale = setting.scale(Some(&sites), &[], false);
    let groups = setting.groups()?;
    let answers = match setting.input.columns.axes.len() {
        2 => run_in::<2>(args, setting, (&groups, &sites), scale),
        _ => run_in::<3>(args, setting, (&groups, &sites), scale),
    }?;
    let shares = match &args.interest {
        Some(shares) => shares
            .iter()
            .copied()
            .take_while(|&share| share > 0.0)
            .take(args.nearest.unwrap_or(usize::MAX))
            .collect(),
        None => vec![1.0; args.nearest.unwrap_or(1)],
    };
    let rivalry = Rivalry {
        sites: sites.collect(|position, _| position.map(ParsedNumber::as_f64)),
        shares,
        is_closed: matches!(run.common.boundary, Some(Boundary::Closed)),
    };
    let question = Question {
        words: "The best place for a new site".into(),
        figure: Figure::Site(rivalry),
        order: args.metric,
        minimizes: false,
    };
    setting.show(question, scale, &groups, answers)
}

fn run_in<const D: usize>(
    args: &SiteArgs,
    setting: &Setting<'_>,
    (clients, sites): (&[Group<'_>], &Cloud),
    scale: DecimalScale,
) -> Result<Grouped, Failure> {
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
    let query = configure!(
        MaxBrnn::<D>::new().metric(Metric::Lp(args.metric)),
        setting,
        scale
    );
    typed::run(
        &SiteQuery {
            asked: setting.ask(args.nearest.into_iter().fold(query, MaxBrnn::nearest)),
            args,
            sites,
        },
        clients,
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
        group: &Group<'_>,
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
            .map(|best| ReportedAnswer::new(best, group))
            .collect())
    }
}

impl<const D: usize> SliceQuery<D> for SiteQuery<'_, D> {
    fn run<P: Point<D, Weight: Into<ReportedWeight>>>(
        &self,
        clients: &[P],
        group: &Group<'_>,
    ) -> Result<Vec<ReportedAnswer>, Failure> {
        let query = self.asked.next(MaxBrnn::time_limit);
        match &self.args.interest {
            Some(shares) => self.answers(&query.interest(&shares[..]), clients, group),
            None => self.answers(&query, clients, group),
        }
    }
}
