//! Runs the real program.

mod circle;
mod rect;
mod run;
mod site;
