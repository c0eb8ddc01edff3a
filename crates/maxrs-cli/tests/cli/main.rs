//! Runs the real program.

mod circle;
mod reading;
mod rect;
mod run;
mod site;
