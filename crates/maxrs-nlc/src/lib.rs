//! Internals of `maxrs`; the `maxrs` crate is the stable API.
//!
//! MaxBRNN: a new site wins a client if it lies in the client's nearest-location circle, the ball
//! around the client that reaches its nearest existing site. The best place is the deepest spot
//! among those balls.

mod box_grid;
mod box_sweep;
mod circles;
mod contest;
mod max_first;
mod max_overlap;
mod nearest;
mod outline;
mod sieve;
mod territory;

pub use contest::{Contest, Method, Won};
pub use outline::{Edge, line};
pub use territory::Territory;
