//! From a query in any number of dimensions to one of two concrete forms, so that the engines are
//! compiled here and not in the caller's crate.

use std::any::Any;

use maxrs_core::unsupported;

use crate::Error;

type Solver<Q, I, A> = fn(&Q, I) -> Result<A, Error>;

/// Calls whichever solver takes the query's type.
pub(crate) fn dispatch<Q2: Any, Q3: Any, A2: Any, A3: Any, A: Any, I>(
    query: &dyn Any,
    input: I,
    in_plane: Solver<Q2, I, A2>,
    in_space: Solver<Q3, I, A3>,
) -> Result<A, Error> {
    let answer: Option<Box<dyn Any>> = match (query.downcast_ref(), query.downcast_ref()) {
        (Some(query), _) => Some(Box::new(in_plane(query, input)?)),
        (_, Some(query)) => Some(Box::new(in_space(query, input)?)),
        _ => None,
    };
    let answer = answer.and_then(|answer| answer.downcast().ok());
    answer.map(|answer| *answer).ok_or(unsupported("this number of dimensions", "use two or three"))
}
