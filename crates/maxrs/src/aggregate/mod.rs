//! Scores that are not sums: the trait, and the form in which the engines take it.

pub(crate) mod definition;
pub(crate) mod erased;
