//! The native half of the Python package `maxrs`. It only converts; the `maxrs` crate does the
//! work.
#![cfg(feature = "python")]

mod columns;
mod index;
mod names;
mod number;
mod plan;
mod points;
mod query;
mod question;
mod result;
mod running;
mod search;
mod shapes;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::index::{NativeLocationIndex, NativeRectangleIndex};
    #[pymodule_export]
    use crate::names::position_names;
    #[pymodule_export]
    use crate::plan::Plan;
    #[pymodule_export]
    use crate::points::NativePoints;
    #[pymodule_export]
    use crate::running::NoAllowedCenterError;
    #[pymodule_export]
    use crate::search::solve;
}
