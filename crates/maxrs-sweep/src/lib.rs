//! Internals of `maxrs`; the `maxrs` crate is the stable API.
//!
//! The engine for boxes. A window covers a point exactly when its centre lies in the box of the
//! window's size around that point, so the best centre is the deepest position among weighted boxes.

mod cover;
mod cut;
mod every_window;
mod max_rs;
mod ranks;
mod optimal_rectangle;
mod slots;
mod sweep;
mod tree;
mod window;

pub use cut::{Cut, Interval, Side};
pub use optimal_rectangle::OptimalRectangle;
pub use slots::Slots;
pub use sweep::{RankedBox, deepest, sweep_rows};
pub use tree::AsbTree;
pub use window::UprightWindow;
