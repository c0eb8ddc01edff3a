//! `maxrs circle`.

use maxrs::{MaxCrs, Metric, Storage};
use maxrs_io::ParsedNumber;

use super::reading::Needs;
use super::setting::{Asked, Question, Run, Setting, configure, shape_query};
use crate::args::CircleArgs;
use crate::failure::Failure;
use crate::inspect::Figure;
use crate::output::{ReportedAnswer, ReportedWeight};
use crate::scale::DecimalScale;
use crate::typed;

pub(super) fn run(args: &CircleArgs, run: &Run<'_>) -> Result<(), Failure> {
    let needs = Needs {
        lengths: &[("radius", args.radius)],
        in_space: Some("the result is a sphere"),
        takes_losses: false,
        memory: run.memory,
    };
    let setting = &Setting::read(run, &needs)?;
    let radius = setting.input.surface.measure(args.radius);
    let scale = setting.scale(None, &[radius], false);
    let groups = setting.groups()?;
    let answers = match (run.memory, setting.input.columns.axes.len()) {
        (Some(memory), _) => {
            let query = query::<2>(args, setting, radius, scale)?;
            typed::run_stream(&query, &groups, scale, &Storage::new(memory))
        }
        (None, 2) => typed::run(&query::<2>(args, setting, radius, scale)?, &groups, scale),
        (None, _) => typed::run(&query::<3>(args, setting, radius, scale)?, &groups, scale),
    }?;
    let question = Question {
        words: format!("The most weight within a radius of {}", args.radius),
        figure: Figure::Ball(radius.as_f64()),
        order: args.metric,
        minimizes: false,
    };
    setting.show(question, scale, &groups, answers)
}

fn query<const D: usize>(
    args: &CircleArgs,
    setting: &Setting<'_>,
    radius: ParsedNumber,
    scale: DecimalScale,
) -> Result<Asked<MaxCrs<D>>, Failure> {
    let radius = scale.apply(radius);
    let query = radius
        .whole()
        .map_or_else(|| MaxCrs::<D>::new(radius.rounded()), MaxCrs::new);
    Ok(setting.ask(configure!(
        query
            .metric(Metric::Lp(args.metric))
            .approximate(args.approx),
        setting,
        scale
    )))
}

shape_query!([const D: usize] MaxCrs<D>, D, MaxCrs);
