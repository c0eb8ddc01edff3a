//! The picture: an overview, a close-up of the best answer, and the weights.

mod layer;
mod page;
mod view;

pub(super) use page::write;
