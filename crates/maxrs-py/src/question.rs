//! What is asked of a query, and how each builder answers it.

use maxrs::aggregates::{CappedSum, Mean};
use maxrs::{Aggregate, Error, PointSet, Target, Weight};
use numpy::PyReadonlyArray1;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::columns::PointArrays;
use crate::query::{FlatQuery, RoundQuery};
use crate::result::{CoverFields, PlacementFields, PythonWeight, Reported};
use crate::running::Call;

/// The attributes of `maxrs._query.Question`.
#[derive(FromPyObject)]
pub(crate) struct QuestionArguments<'py> {
    pub(crate) kind: String,
    count: usize,
    /// An amount, and whether it is a share.
    target: Option<(PythonWeight, bool)>,
    places: Option<PointArrays<'py>>,
    angle: Option<f64>,
    values: Option<PyReadonlyArray1<'py, f64>>,
    min_count: Option<usize>,
}

pub(crate) enum Question<const D: usize> {
    Top(usize),
    AtLeast(Target, usize),
    Regions(usize),
    Together(usize),
    Fewest(Target),
    Smallest(Target),
    At(Vec<[f64; D]>),
    /// One centre, and its angle if the shape may turn, without the shape in the answer.
    Score([f64; D], Option<f64>),
    /// The greedy results for the mean of at least so many values; or without that, for the number
    /// of kinds among them.
    TopScored(usize, Vec<f64>, Option<usize>),
}

impl QuestionArguments<'_> {
    pub(crate) fn checked<const D: usize>(&self, call: &Call) -> PyResult<Question<D>> {
        let target = self.target.map(|target| match target {
            (PythonWeight::Float(share), true) => Target::share(share),
            (PythonWeight::Float(weight), _) => Target::weight(weight),
            (PythonWeight::Integer(weight), _) => Target::weight(weight),
        });
        let places = self
            .places
            .as_ref()
            .map(|places| places.positions(call))
            .transpose()?;
        Ok(match (&*self.kind, target, places) {
            ("top", ..) => match &self.values {
                Some(values) => {
                    Question::TopScored(self.count, values.as_array().to_vec(), self.min_count)
                }
                None => Question::Top(self.count),
            },
            ("regions", ..) => Question::Regions(self.count),
            ("together", ..) => Question::Together(self.count),
            ("at_least", Some(target), _) => Question::AtLeast(target, self.count),
            ("fewest", Some(target), _) => Question::Fewest(target),
            ("smallest", Some(target), _) => Question::Smallest(target),
            ("at", _, Some(places)) => Question::At(places),
            ("score", _, Some(places)) if places.len() == 1 => {
                Question::Score(places[0], self.angle)
            }
            (kind, ..) => return Err(PyValueError::new_err(format!("{kind} lacks its value"))),
        })
    }
}

fn mean(least: usize) -> impl Aggregate<f64, Score = Option<f64>> {
    Mean::new(least, |&value: &f64| value)
}

/// Each kind counts once, and the negative ones not at all.
fn kinds() -> impl Aggregate<f64, Score: Reported> {
    CappedSum::new(
        |&kind: &f64| (kind as i64, 1_u8),
        |&kind| u8::from(kind >= 0),
    )
}

/// The places, and what is proven about them if they were chosen together.
pub(crate) type Reply = (Vec<PlacementFields>, Option<CoverFields>);

/// A builder that answers the questions that it has, and gives `None` for the others.
pub(crate) trait Answering<const D: usize>: Sync {
    fn answer<W: Weight + Reported>(
        &self,
        points: &PointSet<'_, W, D>,
        question: &Question<D>,
    ) -> Result<Option<Reply>, Error>;
}

/// The fields of some placements of a builder.
macro_rules! fields {
    ($query:expr, $placements:expr, $reported:expr) => {
        Vec::from_iter($placements.iter().map(|placement| {
            let mut fields = PlacementFields::new(placement, $reported);
            fields.row = $query.candidate_at(placement.center());
            fields
        }))
    };
}

/// Matches a question for the builder `$query` on `$points`, which for a site are followed by the
/// existing ones. Every builder has the greedy searches and given places; `$more` names the rest.
macro_rules! reply {
    ($query:ident, $question:ident, $points:tt, $($more:ident),*) => {{
        reply!(@greedy $query, $question, $points);
        $(reply!(@$more $query, $question, $points);)*
        Ok(None)
    }};
    (@list $query:ident, $placements:expr) => {
        return Ok(Some((fields!($query, $placements, Reported::reported), None)))
    };
    (@score $score:expr, $center:expr, $angle:expr) => {
        return Ok(Some((vec![PlacementFields::of_score(&$score?, $center, $angle)], None)))
    };
    (@greedy $query:ident, $question:ident, ($($points:expr),*)) => {
        match $question {
            &Question::Top(count) => reply!(@list $query, $query.solve_top_on($($points,)* count)?),
            &Question::AtLeast(target, count) => {
                reply!(@list $query, $query.solve_at_least($($points,)* target, count)?)
            }
            Question::At(places) => reply!(@list $query, $query.score_each($($points,)* places)?),
            _ => {}
        }
    };
    (@centered $query:ident, $question:ident, ($($points:expr),*)) => {
        if let Question::Score(center, _) = $question {
            reply!(@score $query.score_on($($points,)* *center), center, 0.0)
        }
    };
    (@together $query:ident, $question:ident, ($($points:expr),*)) => {
        let cover = match *$question {
            Question::Together(count) => Some($query.solve_together_on($($points,)* count)?),
            Question::Fewest(target) => Some($query.solve_fewest_on($($points,)* target)?),
            _ => None,
        };
        if let Some(cover) = cover {
            let places = fields!($query, cover.places(), Reported::reported);
            return Ok(Some((places, Some(CoverFields::new(&cover)))));
        }
    };
    (@smallest $query:ident, $question:ident, ($points:expr)) => {
        if let Question::Smallest(target) = *$question {
            reply!(@list $query, [$query.solve_smallest_on($points, target)?])
        }
    };
    (@scored $query:ident, $question:ident, ($points:expr)) => {
        match *$question {
            Question::TopScored(count, ref values, Some(least)) => {
                let best = $query.solve_aggregate_top_on($points, values, &mean(least), count)?;
                return Ok(Some((fields!($query, best, |mean| mean?.reported()), None)));
            }
            Question::TopScored(count, ref values, None) => {
                let best = $query.solve_aggregate_top_on($points, values, &kinds(), count)?;
                reply!(@list $query, best)
            }
            _ => {}
        }
    };
    (@regions $query:ident, $question:ident, ($($points:expr),*)) => {
        if let Question::Regions(count) = *$question {
            reply!(@list $query, $query.solve_regions_on($($points,)* count)?)
        }
    };
}

impl<const D: usize> Answering<D> for RoundQuery<D> {
    fn answer<W: Weight + Reported>(
        &self,
        points: &PointSet<'_, W, D>,
        question: &Question<D>,
    ) -> Result<Option<Reply>, Error> {
        match self {
            Self::Circle(query) => {
                reply!(
                    query,
                    question,
                    (points),
                    centered,
                    together,
                    smallest,
                    scored
                )
            }
            Self::Rings(query) => reply!(query, question, (points), centered),
            Self::Site(query, sites) => {
                let sites = &PointSet::new(sites);
                reply!(
                    query,
                    question,
                    (points, sites),
                    centered,
                    regions,
                    together
                )
            }
            Self::SharedSite(query, sites) => {
                let sites = &PointSet::new(sites);
                reply!(query, question, (points, sites), centered, regions)
            }
        }
    }
}

impl Answering<2> for FlatQuery {
    fn answer<W: Weight + Reported>(
        &self,
        points: &PointSet<'_, W>,
        question: &Question<2>,
    ) -> Result<Option<Reply>, Error> {
        match (self, question) {
            (Self::Round(query), _) => query.answer(points, question),
            (Self::Rectangle(query), &Question::Score(center, Some(angle))) => {
                reply!(@score query.score_rotated_on(points, center, angle), &center, angle)
            }
            (Self::Rectangle(query), _) => {
                reply!(
                    query,
                    question,
                    (points),
                    centered,
                    together,
                    smallest,
                    scored
                )
            }
            (Self::Convex(query), &Question::Score(center, angle)) => {
                let angle = angle.unwrap_or(0.0);
                reply!(@score query.score_on(points, center, angle), &center, angle)
            }
            (Self::Convex(query), _) => reply!(query, question, (points), scored),
        }
    }
}
