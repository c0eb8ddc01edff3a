//! From cells to numbers.

pub(crate) mod batch;
pub(crate) mod cloud;
pub(crate) mod findings;
pub(crate) mod kept;
pub(crate) mod labels;
pub(crate) mod marks;
pub(crate) mod parser;
pub(crate) mod rules;
pub(crate) mod shapes;
pub(crate) mod values;
