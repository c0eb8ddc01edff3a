//! Runs the real program.

mod circle;
mod exports;
mod formats;
mod manual;
mod margins;
mod memory;
mod outlines;
mod reading;
mod rect;
mod refusals;
mod released;
mod run;
mod showing;
mod site;
