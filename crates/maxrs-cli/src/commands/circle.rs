//! `maxrs circle`.

use maxrs::{MaxCrs, Point};

use super::{Outcome, Setting, configure};
use crate::args::CircleArgs;
use crate::input::{Number, Query, Table};
use crate::report::Answer;

pub(super) fn run(args: &CircleArgs, setting: Setting<'_>, table: &mut Table) -> Outcome {
    if table.columns.axes.len() == 2 { run_in::<2>(args, setting, table) } else { run_in::<3>(args, setting, table) }
}

fn run_in<const D: usize>(args: &CircleArgs, setting: Setting<'_>, table: &mut Table) -> Outcome {
    let radius = args.radius.resolve("radius", setting.is_on_globe)?;
    let query = radius.as_i64().map_or_else(|| MaxCrs::<D>::new(radius.as_f64()), MaxCrs::new);
    let query = configure!(query.metric(args.metric).approximate(args.approx), setting);
    let points = table.read()?;
    Ok((points.count(), vec![points.run(&query)?]))
}

impl<const D: usize> Query<D> for MaxCrs<D> {
    type Output = Result<Answer, maxrs::Error>;

    fn run<P: Point<D, Weight: Into<Number>>>(&self, points: &[P]) -> Self::Output {
        self.solve(points).map(|best| Answer::new(&best))
    }
}
