//! Runs the real program.

mod rect;
mod run;
