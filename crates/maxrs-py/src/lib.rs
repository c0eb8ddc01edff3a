//! The native half of the Python package `maxrs`. It only converts; the `maxrs` crate does the
//! work.
#![cfg(feature = "python")]

mod columns;
mod index;
mod plan;
mod query;
mod result;
mod running;
mod solve;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::index::NativeIndex;
    #[pymodule_export]
    use crate::plan::Plan;
    #[pymodule_export]
    use crate::solve::{score, solve};
}
