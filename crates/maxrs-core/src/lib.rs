//! Internals of `maxrs`; the `maxrs` crate is the stable API.
//!
//! What all the engines share. A slice of any point type becomes a [`Source`], and one pass makes
//! that a checked [`Input`], which the engines read without knowing the caller's types.
//!
//! ```
//! use maxrs_core::{Control, Dyadic, Input, Number, Points};
//!
//! let points = Points(&[(0.0, 0.0, 1e20), (4.0, 1.0, 1.0), (2.0, 3.0, -1e20)]);
//! let control = Control::default();
//! let input = Input::new(&points, &control)?;
//! assert_eq!(input.statistics.extent.max, [4.0, 3.0]);
//!
//! // Sums round once, and predicates not at all.
//! let weights = [(0, 1e20), (1, 1.0), (2, -1e20)];
//! assert_eq!(input.sum(weights.into_iter()), Number::Float(1.0));
//! assert!(Dyadic::from(0.4) - Dyadic::from(0.1) > Dyadic::from(0.3));
//! # Ok::<(), maxrs_core::Error>(())
//! ```
//!
//! | Folder | Content |
//! |---|---|
//! | `num` | The traits for coordinates and weights; double-doubles, fixed-point and exact numbers |
//! | `geom` | Boxes, norms, and the [`Domain`] of allowed centres |
//! | `area` | Lines and polygons, and the centres that they allow |
//! | `input` | Sources, their validation, and the choice of precision |
//! | `run` | Threads, [`waves`] of parallel jobs, and the limits on a search |

mod area;
mod error;
mod geom;
mod input;
mod num;
mod ranges;
mod run;

pub use area::allowed::{AllowedArea, Confinement, Overlap};
pub use area::disc_limits::NearDisc;
pub use area::edges::{Segment, winding};
pub use area::paths::{PathRole, Paths};
pub use area::union::Area;
pub use area::witness::AllowedPart;
pub use error::{
    Cause, Error, broken_law, invalid_corner, invalid_option, invalid_site, invalid_weight,
    renumbered, storage_failed, stream_failed, too_few_sites, too_many_points, total_overflow,
    unknown_id, unsupported,
};
pub use geom::axes::{resized, resized_rect};
pub use geom::boundary::Boundary;
pub use geom::bounds::Bounds;
pub use geom::capture::Capture;
pub use geom::convex::{BatchedShape, ConvexShape, Inset, MeasuredShape, tangent_polygon};
pub use geom::domain::{Domain, Geometry};
pub use geom::globe::{Globe, parallel_length, sine};
pub use geom::metric::Metric;
pub use geom::norm::Norm;
pub use geom::rect::{Corners, Rect, Size, exact_corners, exact_length, exact_sides, rect_of};
pub use geom::spheroid::{Spheroid, SurfacePoint, dot};
pub use input::batch::Batch;
pub use input::block::Block;
pub use input::checked::Input;
pub use input::fold::{AnyScore, BoxedState, FoldState, ScoreIncumbent};
pub use input::footprint::{Footprint, FootprintRule, check_footprint};
pub use input::objects::Objects;
pub use input::point::Point;
pub use input::precision::{Found, Solver};
pub use input::require::{degrees_spanned, float_length};
pub use input::source::{Points, Source, Spread};
pub use input::sources::columns::ColumnSource;
pub use input::sources::packed::{Packed, PackedPoints, Packing};
pub use input::sources::prepared::Prepared;
pub use input::sources::preparing::PreparedSource;
pub use input::sources::spread::{FootprintSource, ReachSource};
pub use input::sources::views::{Lifted, Reweighed, Subset};
pub use input::statistics::InputStatistics;
pub use num::coordinate::{Coordinate, CoordinateNum, round_trip};
pub use num::double_double::DoubleDouble;
pub use num::dyadic::Dyadic;
pub use num::expansion;
pub use num::fixed_point::{FixedPoint, Scale};
pub use num::primitive::Primitive;
pub use num::sum_bound::above_true_sum;
pub use num::target::{Target, least_total};
pub use num::units::{ROUNDER, UNIT_BITS, WeightUnits};
pub use num::weight::{
    Amount, Number, Weight, amount_as_number, amount_from, number_of, weight_from,
};
pub use num::wide::Wide;
pub use num_traits;
pub use ranges::{EXACT_BELOW, MAX_COORDINATE, MAX_POINTS, MIN_LENGTH};
pub use run::control::{Control, Limits, Progress};
pub use run::effort::Effort;
pub use run::mask::set_bits;
pub use run::vector::vectorised;
pub use run::{parallel, sort, waves};
