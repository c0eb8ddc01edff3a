//! Internals of `maxrs`; the `maxrs` crate is the stable API.
//!
//! Balls of any radii under a norm: circles, spheres, diamonds, cubes and their Lp kin.
//!
//! Floats settle the clear cases for every norm. What they cannot tell goes to the norm, which
//! answers exactly (`disc`, `polytope`) or within the certified slack (`smooth`).
//!
//! [`circle`] and [`sphere`] are windows. An [`Engine`] searches any given balls, such as these
//! three discs of unequal sizes:
//!
//! ```
//! use maxrs_balls::{BallList, PLANE};
//! use maxrs_core::{Boundary, Bounds, Control, Input, Norm, Points};
//! use maxrs_grid::Outside;
//! use maxrs_quadrant::{Task, WeightedRegions};
//!
//! let centers = [[0.0, 0.0], [3.0, 0.0], [9.0, 0.0]];
//! let discs = BallList::with_radii(Norm::L2, &centers, vec![1.0, 2.0, 3.0], Boundary::Closed);
//! let discs = WeightedRegions { regions: PLANE.balls(discs), weights: vec![2, 3, 4] };
//!
//! let (points, control) = (Points(&centers), Control::default());
//! let cell = Bounds { min: [-5.0; 2], max: [15.0; 2] }.into();
//! let task = Task { cell, base: 0, outside: Outside::NOTHING };
//! let best = PLANE.deepest(&Input::new(&points, &control)?, &discs, &[], task);
//!
//! // The first two discs share one point, and the exact step finds it.
//! assert_eq!((best.total, best.position.rounded()), (5, [1.0, 0.0]));
//! # Ok::<(), maxrs_core::Error>(())
//! ```

mod disc;
mod engine;
mod list;
mod polytope;
mod predicates;
mod set;
mod smooth;
mod tangent;
#[cfg(test)]
mod tests;
mod window;

pub use engine::{CERTIFIED_PLANE, Engine, PLANE, SPACE};
pub use list::{BallList, MAX_TANGENT_ORDER};
pub use predicates::Predicates;
pub use set::as_balls;
pub use window::{circle, inscribed_share, sphere};
