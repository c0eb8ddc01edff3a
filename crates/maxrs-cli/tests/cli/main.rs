//! Runs the real program.

mod circle;
mod manual;
mod memory;
mod reading;
mod rect;
mod refusals;
mod released;
mod run;
mod showing;
mod site;
