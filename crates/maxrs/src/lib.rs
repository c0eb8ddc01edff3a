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
//! | Question | Function | With options | Median and worst time, in sorts of the points |
//! |---|---|---|---|
//! | Where does an upright rectangle cover the most? | [`exact_max_rs`] | [`MaxRs`] | 0.8 and 3; O(n log n) on any input |
//! | And if it may turn? | [`rotating_max_rs`] | [`MaxRs`] | 10 and 398 |
//! | Where does a circle or a sphere? | [`exact_max_crs`] | [`MaxCrs`] | 1.6 and 34; on the globe 1.8 and 43; the top 20, 10 and 225 |
//! | And with a bound on the worst case? | [`approx_max_crs`] | [`MaxCrs`] | as for a rectangle |
//! | Where does a new site win the most clients? | [`max_brnn`] | [`MaxBrnn`] | 8 and 33 |
//! | And in this box, and in that one, as the data changes? | [`LocationIndex`] | [`MaxBrnn::index`] | 25 to build, then 0.005 a query |
//! | Where is the best rectangle now, as points come and go? | [`RectangleIndex`] | [`MaxRs::index`] | 0.0005 an update, once built |
//! | Where do my own boxes or discs overlap the most? | [`deepest_in_boxes`], [`deepest_in_discs`] | | |
//!
//! The times are for two cores, over nine data sets of up to 490,000 points in two dimensions, with
//! shapes from a thousandth to a quarter of their width.
//!
//! The builders take the boundary rule, a box for the centre, the [`Globe`], and limits on the
//! search: a time, a cancel flag or a gap. Each can also find several places with `solve_top`, and
//! `score` a place of your own choice. [`MaxRs::minimize`] finds the least weight.
//!
//! Every query returns a [`Placement`], or an [`Error`] that names the bad value. None panics, and
//! the rare input on which one would all but hang is [refused](Error::TooMuchWork).
//!
//! ```
//! use maxrs::{Boundary, MaxCrs, Rect};
//!
//! let homes = [(0, 0, 3), (1, 1, 4), (9, 9, 5), (50, 50, 9)];
//! let query = MaxCrs::new(2).boundary(Boundary::Open).within(Rect::new([0, 0], [20, 20]));
//! let weights: Vec<_> = query.solve_top(&homes, 3)?.iter().map(|place| place.weight()).collect();
//! assert_eq!(weights, [7, 5]);
//! # Ok::<(), maxrs::Error>(())
//! ```
//!
//! # How exact
//!
//! Upright rectangles, Euclidean circles and sites in the plane, and L1 and L∞ decide every tie
//! exactly. Rotation, the globe, footprints, areas, circles with negative weights, Euclidean 3-D
//! and other Lp are certified: the weight lies between the optima at the given size and at one that
//! differs by 1e-9, relatively. Float weights are within 1e-9 of the optimum.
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
//! Points that lie in separate columns need no copy either: see [`PointSet`]. To ask about the same
//! points several times, [prepare](PointSet::prepare) them once.
//!
//! # Buildings, rings and allowed areas
//!
//! [`PointSet::from_footprints`] counts polygons and lines, and [`PointSet::with_reach`] discs.
//! [`MaxCrs::with_rings`] gives a share that falls with the distance. Every builder can keep its
//! centre [inside](MaxCrs::inside) or [outside](MaxCrs::outside) an [`Area`], [near](MaxCrs::near)
//! a point, or on one of some [candidates](MaxCrs::candidates).
//!
//! # Several places, and the smallest window
//!
//! [`solve_together`](MaxCrs::solve_together) chooses k places at once and
//! [`solve_fewest`](MaxCrs::solve_fewest) as few as reach a [`Target`], each with a proven bound.
//! [`solve_smallest`](MaxCrs::solve_smallest) finds the smallest window that reaches one.
//!
//! # Your own shapes
//!
//! [`MaxShape`] places an [`Ellipse`], a [`ConvexPolygon`] or anything that implements
//! [`ConvexShape`], upright or at the best angle.
//!
//! # Your own weights and scores
//!
//! Implement [`Weight`] for anything that adds up and is ordered, and [`Aggregate`] for a score
//! that is not a sum. [`aggregates`] has some ready-made, and [`laws`] checks yours.
//! [`CoordinateNum`] makes your own number a coordinate, and [`PointWithData`] attaches data to a
//! point. For a sweep of your own, [`AsbTree`] adds to ranges and finds the greatest sum.
//!
//! # Other crates
//!
//! The feature `geo-types` takes that crate's points, coordinates and boxes, and turns results into
//! its polygons. The feature `serde` serialises options and results. The feature `mint` takes that
//! crate's points and vectors, into which glam's and nalgebra's convert.
//!
//! # More points than memory
//!
//! With the default feature `external`, `solve_stream` on [`MaxRs`] and [`MaxCrs`] reads any
//! iterator once, and keeps to a memory budget by way of a temporary file. A [`Plan`] cuts a search
//! into pieces for several machines.
//!
//! # Threads
//!
//! With the default feature `parallel`, large queries run on rayon's current pool; small ones stay
//! on the calling thread. The result is the same on any number of threads.

mod aggregate;
pub mod aggregates;
mod indexes;
mod input;
#[cfg(feature = "geo-types")]
mod interop;
pub mod laws;
mod queries;
mod results;
#[cfg(feature = "serde")]
mod stored;
#[cfg(feature = "external")]
mod stream;

pub use aggregate::definition::Aggregate;
pub use indexes::asb_tree::AsbTree;
pub use indexes::location_index::LocationIndex;
pub use indexes::rectangle_index::RectangleIndex;
pub use input::convex_polygon::ConvexPolygon;
pub use input::ellipse::Ellipse;
pub use input::point_set::PointSet;
pub use input::point_with_data::PointWithData;
pub use input::weighted_point::WeightedPoint;
pub use maxrs_core::{
    Amount, Area, Boundary, Cause, ConvexShape, Coordinate, CoordinateNum, Error, Footprint,
    FootprintRule, Globe, MAX_COORDINATE, MAX_POINTS, MIN_LENGTH, Metric, Paths, Point, Primitive,
    Progress, Rect, Size, Target, Weight, check_footprint, num_traits,
};
pub use maxrs_solve::{Algorithm, Edge};
#[cfg(feature = "mint")]
pub use mint;
pub use queries::deepest::{deepest_in_boxes, deepest_in_discs};
pub use queries::interest::{AllOrNothing, Interest, Shares};
pub use queries::max_brnn::{MaxBrnn, max_brnn};
pub use queries::max_crs::{MaxCrs, approx_max_crs, exact_max_crs};
pub use queries::max_rs::{MaxRs, exact_max_rs, rotating_max_rs};
pub use queries::max_shape::MaxShape;
pub use queries::plan::Plan;
pub use results::cover::Cover;
pub use results::placed_shape::PlacedShape;
pub use results::placement::Placement;
pub use results::region::Region;
pub use results::score::Score;
pub use results::shapes::{Circle, Rectangle, Shape};
#[cfg(feature = "external")]
pub use stream::placement::StreamPlacement;
#[cfg(feature = "external")]
pub use stream::storage::Storage;
