//! Runs the real program.

mod allowed;
mod circle;
mod convex;
mod exports;
mod formats;
mod manual;
mod margins;
mod memory;
mod objects;
mod outlines;
mod reading;
mod rect;
mod refusals;
mod released;
mod run;
mod scores;
mod showing;
mod site;
mod together;
