//! `maxrs rect`.

use maxrs::{MaxRs, Point, Size};

use crate::args::RectArgs;
use crate::input::{Number, Query};
use crate::report::Answer;

impl Query for RectArgs {
    type Output = Result<Answer, maxrs::Error>;

    fn run<P: Point<Weight: Into<Number>>>(&self, points: &[P]) -> Self::Output {
        let size = match (self.width.as_i64(), self.height.as_i64()) {
            (Some(width), Some(height)) => Size::new(width, height),
            (Some(width), None) => Size::new(width, self.height.as_f64()),
            (None, Some(height)) => Size::new(self.width.as_f64(), height),
            (None, None) => Size::new(self.width.as_f64(), self.height.as_f64()),
        };
        let mut query = MaxRs::new(size).algorithm(self.common.algorithm.into());
        if let Some(boundary) = self.common.boundary {
            query = query.boundary(boundary.into());
        }
        if let Some(within) = self.common.within {
            query = query.within(within);
        }
        Ok(Answer::new(&query.solve(points)?))
    }
}
