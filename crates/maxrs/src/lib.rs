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
//! | Question | Function | With options | Usual time, in sorts of the points |
//! |---|---|---|---|
//! | Where does an upright rectangle cover the most? | [`exact_max_rs`] | [`MaxRs`] | below 1; O(n log n) at worst |
//! | And if it may turn? | [`rotating_max_rs`] | [`MaxRs`] | 2 to 50 |
//! | Where does a circle or a sphere? | [`exact_max_crs`] | [`MaxCrs`] | about 1 |
//! | And with a bound on the worst case? | [`approx_max_crs`] | [`MaxCrs`] | below 1; O(n log n) at worst |
//! | Where does a new site win the most clients? | [`max_brnn`] | [`MaxBrnn`] | 4 to 10 |
//!
//! Each builder can also `score` a place of your own choice. The builders take the boundary rule, a box for the centre, the [`Globe`], and limits on the
//! search: a time, a cancel flag or a gap.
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
mod contest;
mod dimensions;
mod interest;
mod max_brnn;
mod max_crs;
mod max_rs;
mod on_globe;
mod options;
mod placement;
mod region;
mod score;
mod shapes;
mod weighted_point;

pub use algorithm::Algorithm;
pub use interest::{AllOrNothing, Interest, Shares};
pub use max_brnn::{MaxBrnn, max_brnn};
pub use max_crs::{MaxCrs, approx_max_crs, exact_max_crs};
pub use max_rs::{MaxRs, exact_max_rs, rotating_max_rs};
pub use maxrs_core::{
    Amount, Boundary, Coordinate, Error, Globe, MAX_COORDINATE, MAX_POINTS, MIN_LENGTH, Metric, Point, Progress, Rect,
    Size, Weight,
};
pub use maxrs_nlc::Edge;
pub use placement::Placement;
pub use region::Region;
pub use score::Score;
pub use shapes::{Circle, Rectangle, Shape};
pub use weighted_point::WeightedPoint;
