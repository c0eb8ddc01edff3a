//! The smallest window that holds some weight.
//!
//! Bisection over all centres would take thirty searches. Here a window that holds enough first
//! shrinks where it stands, among only the points near its edge. One search over all centres then
//! shows that none smaller is left, or finds the next to shrink.

mod search;
mod shrink;
mod sizing;
mod solve;

pub use solve::solve_smallest;
