//! Runs the real program.

mod circle;
mod memory;
mod reading;
mod rect;
mod refusals;
mod run;
mod showing;
mod site;
