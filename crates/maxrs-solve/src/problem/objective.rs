//! What a search maximises.

use maxrs_core::{Boundary, Number};

use crate::problem::query::{Request, Subject};

/// What makes a placement good.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Objective {
    /// The sum of the covered weights.
    Sum,
    /// The opposite of that sum. The engines see the negated weights.
    LeastSum,
    /// The sum for a circle of this radius, to within a quarter.
    QuarterOfSum { radius: f64, boundary: Boundary },
    /// A caller's aggregate. The engines see unit weights.
    Aggregate,
}

impl Objective {
    pub(crate) fn new(subject: Subject<'_>, boundary: Boundary, request: Request) -> Self {
        match (subject, request) {
            (_, Request::Aggregate(..)) => Self::Aggregate,
            (
                Subject::Rectangle { minimize: true, .. } | Subject::Ball { minimize: true, .. },
                _,
            ) => Self::LeastSum,
            (
                Subject::Ball {
                    approximate: true,
                    radius,
                    ..
                },
                _,
            ) => Self::QuarterOfSum {
                radius: radius.rounded,
                boundary,
            },
            (
                Subject::Rectangle { .. }
                | Subject::Ball { .. }
                | Subject::Convex { .. }
                | Subject::Site { .. },
                _,
            ) => Self::Sum,
        }
    }

    /// A weight that the engines saw, as the caller means it.
    pub(crate) fn as_given(self, weight: Number) -> Number {
        if self == Self::LeastSum {
            -weight
        } else {
            weight
        }
    }

    /// The caller's lower bound, from the engines' upper one, if the least weight is sought.
    pub(crate) fn lower_bound(self, upper_bound: Number) -> Option<Number> {
        (self == Self::LeastSum).then(|| -upper_bound)
    }

    /// The caller's upper bound for an answer, or `None` if it is optimal. The least weight is at
    /// most that of any placement, so there the answer is its own bound.
    pub(crate) fn unproven_bound(self, weight: Number, upper_bound: Number) -> Option<Number> {
        (upper_bound > weight).then(|| {
            if self == Self::LeastSum {
                -weight
            } else {
                upper_bound
            }
        })
    }
}
