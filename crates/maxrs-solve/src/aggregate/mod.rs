//! Scores that are not sums.

mod solve;
mod upright_space;
