//! `maxrs rect`.

use maxrs::{MaxRs, Point, Size};

use super::{Outcome, Setting, configure};
use crate::args::RectArgs;
use crate::failure::Failure;
use crate::input::{Number, Query, Table};
use crate::report::Answer;

pub(super) fn run(args: &RectArgs, setting: Setting<'_>, table: &mut Table) -> Outcome {
    if table.columns.axes.len() > 2 {
        return Err(Failure::Usage(
            "rectangles are flat; leave out --z, or use circle --metric linf for a cube".into(),
        ));
    }
    let (width, height) =
        (args.width.resolve("width", setting.is_on_globe)?, args.height.resolve("height", setting.is_on_globe)?);
    let size = match (width.as_i64(), height.as_i64()) {
        (Some(width), Some(height)) => Size::new(width, height),
        (Some(width), None) => Size::new(width, height.as_f64()),
        (None, Some(height)) => Size::new(width.as_f64(), height),
        (None, None) => Size::new(width.as_f64(), height.as_f64()),
    };
    let query = configure!(MaxRs::new(size).rotate(args.rotate), setting);
    let points = table.read()?;
    let answer = points.run(&query)?;
    Ok((points.count(), vec![Answer { angle: answer.angle.filter(|_| args.rotate), ..answer }]))
}

impl Query<2> for MaxRs {
    type Output = Result<Answer, maxrs::Error>;

    fn run<P: Point<Weight: Into<Number>>>(&self, points: &[P]) -> Self::Output {
        self.solve(points).map(|best| Answer { angle: Some(best.angle().to_degrees()), ..Answer::new(&best) })
    }
}
