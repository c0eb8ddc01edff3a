//! Exact and fixed-point numbers, and the traits for coordinates and weights.

mod big_int;
pub(crate) mod coordinate;
pub(crate) mod double_double;
pub(crate) mod dyadic;
pub mod expansion;
pub(crate) mod fixed_point;
pub(crate) mod order;
pub(crate) mod primitive;
pub(crate) mod sum_bound;
pub(crate) mod target;
pub(crate) mod units;
pub(crate) mod weight;
pub(crate) mod wide;
