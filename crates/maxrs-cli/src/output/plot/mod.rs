//! The picture: an overview, a close-up of the best answer, and the weights.

mod backdrop;
mod framing;
mod layer;
mod page;
mod shape;
mod view;

pub(super) use page::write;
