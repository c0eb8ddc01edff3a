//! `maxrs site`.

use maxrs::{Interest, MaxBrnn, Metric, PointSet, Weight};
use maxrs_io::{Cloud, ParsedNumber};

use super::asking::{Asked, Wish, configure, with_places};
use super::companion::Companion;
use super::reading::{Needs, Run};
use super::setting::{Question, Setting};
use crate::args::{Boundary, SiteArgs};
use crate::failure::Failure;
use crate::inspect::{Figure, Rivalry};
use crate::output::{ReportedAnswer, ReportedWeight};
use crate::search::groups::Group;
use crate::search::scale::DecimalScale;
use crate::search::typed::{self, SliceQuery};

pub(super) fn run(args: &SiteArgs, run: &Run<'_>) -> Result<(), Failure> {
    let needs = Needs {
        in_space: Some("distances are in space and regions are parts of spheres"),
        ..Needs::default()
    };
    let setting = &Setting::read(run, &needs)?;
    let sites = Companion {
        axes: [args.sites_x.clone(), args.sites_y.clone()],
        sheet: args.sites_sheet.clone(),
        ..Companion::new(&args.sites, "sites")
    };
    let sites = setting.input.read_companion(sites, run.common, run.watch)?;
    let scale = setting.scale(Some(&sites), &[], false);
    let groups = setting.groups()?;
    let answers = match setting.input.columns.axes.len() {
        2 => typed::run_flat(
            &query(args, setting, &sites, scale)?,
            &groups,
            scale,
            setting.input.footprints,
        ),
        _ => typed::run(&query::<3>(args, setting, &sites, scale)?, &groups, scale),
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
        words: setting
            .allowed
            .scored()
            .map_or("The best place for a new site", |_| "What a new site wins")
            .into(),
        figure: Figure::Site(rivalry),
        order: args.metric,
        minimizes: false,
        has_rings: false,
    };
    setting.show(question, scale, &groups, answers)
}

fn query<'a, const D: usize>(
    args: &'a SiteArgs,
    setting: &Setting<'_>,
    sites: &Cloud,
    scale: DecimalScale,
) -> Result<SiteQuery<'a, D>, Failure> {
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
    let asked = setting.ask(
        args.nearest.into_iter().fold(query, MaxBrnn::nearest),
        scale,
    );
    Ok(SiteQuery { asked, args, sites })
}

struct SiteQuery<'a, const D: usize> {
    asked: Asked<MaxBrnn<D>, D>,
    args: &'a SiteArgs,
    sites: Vec<[f64; D]>,
}

impl<const D: usize> SiteQuery<'_, D> {
    fn answers<I: Interest, W: Weight>(
        &self,
        query: &MaxBrnn<D, I>,
        clients: &PointSet<'_, W, D>,
        group: &Group<'_>,
    ) -> Result<Vec<ReportedAnswer>, Failure>
    where
        I::Total<W>: Into<ReportedWeight>,
    {
        let sites = &PointSet::new(&self.sites);
        let results =
            match (&self.asked.places, self.asked.wish) {
                (Some(places), _) if !self.asked.lists => {
                    return Ok(places.weighed(
                        with_places!(places, |list| query.weigh_each(clients, sites, list))?
                    ));
                }
                (Some(places), _) => {
                    with_places!(places, |list| query.score_each(clients, sites, list))
                }
                (None, Wish::Top(1)) => query.solve_regions_on(clients, sites, self.args.regions),
                (None, Wish::AtLeast(target, count)) => {
                    query.solve_at_least(clients, sites, target, count)
                }
                (None, wish) => query.solve_top_on(clients, sites, wish.count()),
            };
        Ok(self.asked.answers(&results?, group, MaxBrnn::candidate_at))
    }
}

impl<const D: usize> SliceQuery<D> for SiteQuery<'_, D> {
    fn run<W: Weight + Into<ReportedWeight>>(
        &self,
        clients: &PointSet<'_, W, D>,
        group: &Group<'_>,
    ) -> Result<Vec<ReportedAnswer>, Failure> {
        let query = self.asked.next(group, MaxBrnn::time_limit);
        let sites = &PointSet::new(&self.sites);
        let cover = match (&self.args.interest, self.asked.wish) {
            (Some(shares), _) => return self.answers(&query.interest(&shares[..]), clients, group),
            (None, Wish::Together(count)) => query.solve_together_on(clients, sites, count)?,
            (None, Wish::Fewest(target)) => query.solve_fewest_on(clients, sites, target)?,
            (None, _) => return self.answers(&query, clients, group),
        };
        Ok(self
            .asked
            .joint_answers(&cover, group, MaxBrnn::candidate_at))
    }
}
