//! One value of a table, and the ways in which people write numbers.

pub(crate) mod angle;
pub(crate) mod money;
pub(crate) mod number;
pub(crate) mod pair;
pub(crate) mod value;
