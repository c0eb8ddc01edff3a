//! `maxrs ellipse` and `maxrs polygon`.

use maxrs::{ConvexPolygon, Ellipse, MaxShape, PointSet, Weight};
use maxrs_io::{PathKind, RowRules, Wanted};

use super::asking::{Asked, configure, score_query, shape_answers};
use super::reading::{Needs, Run, open};
use super::setting::{Question, Setting};
use crate::args::{EllipseArgs, PolygonArgs};
use crate::failure::Failure;
use crate::inspect::Figure;
use crate::output::{ReportedAnswer, ReportedWeight};
use crate::search::groups::Group;
use crate::search::scale::DecimalScale;
use crate::search::typed::SliceQuery;

pub(super) fn run_ellipse(args: &EllipseArgs, run: &Run<'_>) -> Result<(), Failure> {
    let needs = Needs {
        lengths: vec![("width", args.width), ("height", args.height)],
        ..Needs::default()
    };
    let setting = Setting::read(run, &needs)?;
    let [width, height] =
        [args.width, args.height].map(|axis| setting.input.surface.measure(axis).as_f64());
    let words = format!("an ellipse of {} × {}", args.width, args.height);
    place(
        MaxShape::new(Ellipse::new(width, height)?)?,
        args.rotate,
        &setting,
        &words,
    )
}

pub(super) fn run_polygon(args: &PolygonArgs, run: &Run<'_>) -> Result<(), Failure> {
    // The corners are offsets, whatever system the file names.
    let rules = RowRules {
        takes_shapes: true,
        ..RowRules::default()
    };
    let (window, _) = open(&args.window, &Wanted::default(), run.watch)?.read(&rules)?;
    let paths =
        Vec::from_iter((0..window.shapes.count()).flat_map(|shape| window.shapes.paths(shape)));
    let (1, &[(PathKind::Exterior, ring)]) = (window.count, &paths[..]) else {
        return Err(Failure::Usage(format!(
            "{} must have one polygon, without holes",
            args.window.display()
        )));
    };
    let query = MaxShape::new(ConvexPolygon::new(ring.iter().copied())?)?;
    let name = args.window.file_name().unwrap_or_default().display();
    place(
        query,
        args.rotate,
        &Setting::read(run, &Needs::default())?,
        &format!("the polygon of {name}"),
    )
}

fn place(
    query: MaxShape,
    rotates: bool,
    setting: &Setting<'_>,
    words: &str,
) -> Result<(), Failure> {
    if setting.run.is_joint() {
        return Err(Failure::Usage(
            "--together and --fewest take a circle, an upright rect or a site; use --top".into(),
        ));
    }
    // The promise has a slack that takes in the rounding of the decimals.
    let scale = DecimalScale {
        decimals: 0,
        is_whole: false,
    };
    let mut query = setting.ask(configure!(query.rotate(rotates), setting, scale), scale);
    // Only a placement has an angle.
    query.lists |= rotates;
    let groups = setting.groups()?;
    let mut answers = setting.search_flat(&query, &groups, scale)?;
    answers
        .iter_mut()
        .flatten()
        .for_each(|answer| answer.angle = answer.angle.filter(|_| rotates));
    let turn = if rotates { ", at any angle" } else { "" };
    let question = Question {
        words: format!("{} in {words}{turn}", setting.amount(false)),
        figure: Figure::Convex,
        order: 2.0,
        minimizes: false,
        has_rings: false,
    };
    setting.show(question, scale, &groups, answers)
}

score_query!([] MaxShape, 2);

impl SliceQuery<2> for Asked<MaxShape, 2> {
    fn run<W: Weight + Into<ReportedWeight>>(
        &self,
        points: &PointSet<'_, W>,
        group: &Group<'_>,
    ) -> Result<Vec<ReportedAnswer>, Failure> {
        shape_answers!(self, points, group)
    }
}
