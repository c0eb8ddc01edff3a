//! Finds the place where a shape covers the most weight among weighted points, exactly.
//!
//! ```
//! let points = vec![(0.0, 0.0, 3), (1.0, 0.5, 4), (9.0, 9.0, 5)]; // (x, y, weight)
//! let best = maxrs::exact_max_rs(&points, (2.0, 1.0))?;
//! assert_eq!((best.weight(), best.covered()), (7, &[0, 1][..]));
//! assert_eq!(best.center(), [0.5, 0.25]);
//! # Ok::<(), maxrs::Error>(())
//! ```
//!
//! # Which function
//!
//! | Question | Function | With options | Worst case |
//! |---|---|---|---|
//! | Where does an upright rectangle cover the most? | [`exact_max_rs`] | [`MaxRs`] | O(n log n) |
//!
//! Every query returns a [`Placement`], or an [`Error`] that names the bad value. None panics.
//!
//! # Your own points
//!
//! Input is a slice of anything that implements [`Point`]: tuples, arrays, [`WeightedPoint`], or
//! your own struct, which is then searched in place.
//!
//! ```
//! struct Unit {
//!     tile: [i32; 2],
//!     threat: u32,
//! }
//!
//! impl maxrs::Point for Unit {
//!     type Coordinate = i32;
//!     type Weight = u32;
//!
//!     fn position(&self) -> [i32; 2] {
//!         self.tile
//!     }
//!
//!     fn weight(&self) -> u32 {
//!         self.threat
//!     }
//! }
//!
//! let units = [Unit { tile: [0, 0], threat: 2 }, Unit { tile: [3, 1], threat: 5 }];
//! assert_eq!(maxrs::exact_max_rs(&units, (3, 3))?.weight(), 7);
//! # Ok::<(), maxrs::Error>(())
//! ```
//!
//! # Threads
//!
//! With the default feature `parallel`, large queries run on rayon's current pool; small ones stay
//! on the calling thread. The result is the same on any number of threads.

mod algorithm;
mod max_rs;
mod placement;
mod shapes;
mod weighted_point;

pub use algorithm::Algorithm;
pub use max_rs::{MaxRs, exact_max_rs};
pub use maxrs_core::{
    Amount, Boundary, Coordinate, Error, MAX_COORDINATE, MAX_POINTS, Point, Rect, Size, Weight,
};
pub use placement::Placement;
pub use shapes::{Rectangle, Shape};
pub use weighted_point::WeightedPoint;
