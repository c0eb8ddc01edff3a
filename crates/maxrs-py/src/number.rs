//! Single numbers, of which integers stay exact.

use maxrs::{Rect, Size};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

#[derive(Clone, Copy, FromPyObject)]
pub(crate) enum NumberArgument {
    Whole(i64),
    Unsigned(u64),
    Float(f64),
}

/// Evaluates an expression for the value in a number, whichever its type.
macro_rules! with_number {
    ($number:expr, |$value:ident| $body:expr) => {
        match $number {
            $crate::number::NumberArgument::Whole($value) => $body,
            $crate::number::NumberArgument::Unsigned($value) => $body,
            $crate::number::NumberArgument::Float($value) => $body,
        }
    };
}

pub(crate) use with_number;

/// The same for an array of numbers, in the first type that holds them all.
macro_rules! with_numbers {
    ($numbers:expr, |$values:ident| $body:expr) => {{
        let numbers = $numbers;
        if numbers.iter().all(|it| it.exactly::<i64>().is_some()) {
            let $values = numbers.map(|it| it.exactly::<i64>().unwrap_or(0));
            $body
        } else if numbers.iter().all(|it| it.exactly::<u64>().is_some()) {
            let $values = numbers.map(|it| it.exactly::<u64>().unwrap_or(0));
            $body
        } else {
            let $values = numbers.map($crate::number::NumberArgument::rounded);
            $body
        }
    }};
}

pub(crate) use with_numbers;

impl NumberArgument {
    pub(crate) fn exactly<T: TryFrom<i128>>(self) -> Option<T> {
        match self {
            Self::Whole(value) => i128::from(value).try_into().ok(),
            Self::Unsigned(value) => i128::from(value).try_into().ok(),
            Self::Float(_) => None,
        }
    }

    pub(crate) fn rounded(self) -> f64 {
        match self {
            Self::Whole(value) => value as f64,
            Self::Unsigned(value) => value as f64,
            Self::Float(value) => value,
        }
    }
}

pub(crate) fn size([width, height]: [NumberArgument; 2]) -> Size {
    with_number!(width, |width| with_number!(height, |height| Size::new(
        width, height
    )))
}

/// A box from its lowest corner and then its highest.
pub(crate) fn rect<const D: usize>(ends: &[NumberArgument]) -> PyResult<Rect<D>> {
    if ends.len() != 2 * D {
        let problem = format!(
            "within has {} numbers, and these points need {}",
            ends.len(),
            2 * D
        );
        return Err(PyValueError::new_err(problem));
    }
    let padded: [_; 6] = std::array::from_fn(|at| ends[at % ends.len()]);
    Ok(with_numbers!(padded, |ends| {
        Rect::new(
            std::array::from_fn(|axis| ends[axis]),
            std::array::from_fn(|axis| ends[D + axis]),
        )
    }))
}
