//! Rotating MaxRS (Chen and others, 2015): the best position and angle for a rectangle.
//!
//! As in the paper, a quadrant is bounded by the deepest overlap of its points' intersection angle
//! ranges, and their containment angle ranges give positions to keep. Departures:
//!
//! - The reach of a rectangle is half its diagonal; the formula in section 4.3.1 is a misprint.
//! - A quadrant carries a range of angles, which shrinks to those that can still win and is split
//!   too. Inside it the angle ranges are linear bounds, and need no trigonometry.
//! - A quadrant's sides turn with the rectangle's, and it is split only along the axes that matter.
//!   A tie between two opposite sides is then one point of the search and not a line.
//! - The paper's final test assumes that the best rectangle covers every point near the quadrant.
//!   Here the search ends through the certified slack, so an optimum at a single position and angle
//!   is found.
//!
//! [`window::MAX_ASPECT`] derives the rounding error that the margins here rely on.

pub(crate) mod angles;
mod border;
pub(crate) mod quadrant;
pub(crate) mod recenter;
pub(crate) mod space;
pub(crate) mod turning;
pub(crate) mod window;
