//! What an answer means: how far it may move, whom it costs, and whether it is a heap.

mod figure;
mod heap;
mod rivalry;
mod ruler;

pub(crate) use figure::Figure;
pub(crate) use heap::heap_note;
pub(crate) use rivalry::{Loss, Rivalry};
pub(crate) use ruler::{Place, Ruler, Weighed, beside};
