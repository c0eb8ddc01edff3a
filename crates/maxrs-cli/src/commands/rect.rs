//! `maxrs rect`.

use maxrs::{MaxRs, Size, Storage};

use super::asking::{Asked, configure_window, shape_query};
use super::reading::{Needs, Run};
use super::setting::{Question, Setting};
use crate::args::RectArgs;
use crate::failure::Failure;
use crate::inspect::Figure;
use crate::output::{ReportedAnswer, ReportedWeight};
use crate::search::scale::Scaled::{Float, Whole};
use crate::search::typed;

pub(super) fn run(args: &RectArgs, run: &Run<'_>) -> Result<(), Failure> {
    let needs = Needs {
        // For the smallest rectangle they are only proportions.
        lengths: if run.smallest().is_some() {
            Vec::new()
        } else {
            vec![("width", args.width), ("height", args.height)]
        },
        takes_losses: [!args.rotate, false],
        takes_shapes: !args.rotate,
        ..Needs::default()
    };
    let setting = Setting::read(run, &needs)?;
    let surface = &setting.input.surface;
    let sides = [args.width, args.height].map(|side| surface.measure(side));
    let scale = setting.scale(None, &sides, !args.rotate && !surface.is_on_globe);
    let size = match sides.map(|side| scale.apply(side)) {
        [Whole(width), Whole(height)] => Size::new(width, height),
        [Whole(width), Float(height)] => Size::new(width, height),
        [Float(width), Whole(height)] => Size::new(width, height),
        [Float(width), Float(height)] => Size::new(width, height),
    };
    let query = MaxRs::new(size).rotate(args.rotate).minimize(args.minimize);
    let mut query = configure_window!(query, setting, scale);
    // Only a placement has an angle.
    query.lists |= args.rotate;
    let groups = setting.groups()?;
    let mut answers = match run.memory {
        Some(memory) => typed::run_stream(&query, &groups, scale, &Storage::new(memory))?,
        None => setting.search_flat(&query, &groups, scale)?,
    };
    answers
        .iter_mut()
        .flatten()
        .for_each(|answer| answer.angle = answer.angle.filter(|_| args.rotate));
    let amount = setting.amount(args.minimize);
    let turn = if args.rotate { ", at any angle" } else { "" };
    let question = Question {
        words: run.smallest().map_or_else(
            || {
                format!(
                    "{amount} in a rectangle of {} × {}{turn}",
                    args.width, args.height
                )
            },
            |target| format!("The smallest rectangle that holds {}", target.1),
        ),
        figure: Figure::Rectangle(sides.map(|side| side.as_f64() / 2.0)),
        order: 2.0,
        minimizes: args.minimize,
        has_rings: false,
    };
    setting.show(question, scale, &groups, answers)
}

shape_query!([] MaxRs, 2, MaxRs);
