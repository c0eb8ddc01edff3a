//! What queries return.

pub(crate) mod cover;
pub(crate) mod placed_shape;
pub(crate) mod placement;
pub(crate) mod region;
pub(crate) mod score;
pub(crate) mod shapes;
