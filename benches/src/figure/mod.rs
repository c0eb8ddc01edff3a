//! The figure of the grid filter and the quadrant search, drawn from a recorded run of both.

mod drawing;
mod panel;
mod recorder;
mod trace;

pub use drawing::search_figure;
