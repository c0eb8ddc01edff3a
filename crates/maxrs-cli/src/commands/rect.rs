//! `maxrs rect`.

use maxrs::{MaxRs, Size};

use super::setting::{Asked, Setting, answered, configure, shape_query};
use crate::args::RectArgs;
use crate::failure::Failure;
use crate::input::PointTable;
use crate::output::{Report, ReportedAnswer, ReportedWeight};
use crate::scale::Scaled::{Float, Whole};

pub(super) fn run(
    args: &RectArgs,
    setting: &Setting<'_>,
    table: PointTable,
) -> Result<Report, Failure> {
    if table.columns.axes.len() > 2 {
        return Err(Failure::Usage(
            "rectangles are flat; leave out --z, or use circle --metric linf for a cube".into(),
        ));
    }
    let sides = [
        args.width.resolve("width", setting.is_on_globe)?,
        args.height.resolve("height", setting.is_on_globe)?,
    ];
    let amount = if args.minimize { "least" } else { "most" };
    let turn = if args.rotate { ", at any angle" } else { "" };
    let question = format!(
        "The {amount} weight in a rectangle of {} × {}{turn}",
        args.width, args.height
    );
    let is_upright = !args.rotate && !setting.is_on_globe;
    let report = setting.report(table, question, is_upright)?;
    let scale = setting.scale(&report, &sides, is_upright);
    let size = match sides.map(|side| scale.apply(side)) {
        [Whole(width), Whole(height)] => Size::new(width, height),
        [Whole(width), Float(height)] => Size::new(width, height),
        [Float(width), Whole(height)] => Size::new(width, height),
        [Float(width), Float(height)] => Size::new(width, height),
    };
    let query = setting.ask(configure!(
        MaxRs::new(size).rotate(args.rotate).minimize(args.minimize),
        setting,
        scale
    ));
    let mut answers = match &setting.storage {
        Some(storage) => vec![report.points.run_stream(&query, scale, storage)?],
        None => report.points.run(&query, scale)?,
    };
    answers
        .iter_mut()
        .for_each(|answer| answer.angle = answer.angle.filter(|_| args.rotate));
    Ok(answered(report, answers, scale))
}

shape_query!([] MaxRs, 2, MaxRs);
