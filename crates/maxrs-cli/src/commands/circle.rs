//! `maxrs circle`.

use maxrs::MaxCrs;

use super::setting::{Asked, Setting, answered, configure, shape_query};
use crate::args::CircleArgs;
use crate::failure::Failure;
use crate::input::{ParsedNumber, PointTable};
use crate::output::{Report, ReportedAnswer, ReportedWeight};
use crate::scale::DecimalScale;

pub(super) fn run(
    args: &CircleArgs,
    setting: &Setting<'_>,
    table: PointTable,
) -> Result<Report, Failure> {
    let radius = args.radius.resolve("radius", setting.is_on_globe)?;
    let is_flat = table.columns.axes.len() == 2;
    if !is_flat && setting.storage.is_some() {
        return Err(Failure::Usage(
            "--memory takes points in two dimensions, and these have a z".into(),
        ));
    }
    let report = setting.report(
        table,
        format!("The most weight within a radius of {}", args.radius),
        false,
    )?;
    let scale = setting.scale(&report, &[radius], false);
    let answers = match &setting.storage {
        Some(storage) => vec![report.points.run_stream(
            &query::<2>(args, setting, radius, scale)?,
            scale,
            storage,
        )?],
        None if is_flat => report
            .points
            .run(&query::<2>(args, setting, radius, scale)?, scale)?,
        None => report
            .points
            .run(&query::<3>(args, setting, radius, scale)?, scale)?,
    };
    Ok(answered(report, answers, scale))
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
        query.metric(args.metric).approximate(args.approx),
        setting,
        scale
    )))
}

shape_query!([const D: usize] MaxCrs<D>, D, MaxCrs);
