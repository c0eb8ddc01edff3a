//! One module for each subcommand, and what they share.

mod asking;
mod circle;
mod companion;
mod convex;
mod dispatch;
mod reading;
mod rect;
mod setting;
mod site;

pub(crate) use dispatch::run;
