//! Ready-made [`Aggregate`](crate::Aggregate)s.
//!
//! ```
//! use maxrs::aggregates::{Distinct, Mean};
//! use maxrs::{MaxRs, PointWithData};
//!
//! type Home = PointWithData<[i32; 2], (&'static str, f64)>; // its kind and its price
//! let homes = [
//!     Home::new([0, 0], ("flat", 300.0)),
//!     Home::new([1, 0], ("flat", 300.0)),
//!     Home::new([2, 0], ("flat", 300.0)),
//!     Home::new([8, 0], ("flat", 200.0)),
//!     Home::new([9, 0], ("house", 500.0)),
//!     Home::new([20, 0], ("farm", 900.0)),
//! ];
//! let block = MaxRs::new((2, 2));
//! let most_varied = block.solve_aggregate(&homes, &Distinct::new(|home: &Home| home.data.0))?;
//! assert_eq!((most_varied.weight(), most_varied.covered()), (2, &[3, 4][..]));
//! let dearest = block.solve_aggregate(&homes, &Mean::new(2, |home: &Home| home.data.1))?;
//! assert_eq!(dearest.weight(), Some(350.0));
//! # Ok::<(), maxrs::Error>(())
//! ```

mod counts;
mod groups;
mod quotients;
mod running_sum;
mod sums;

pub use counts::{Count, Distinct};
pub use quotients::{Mean, Ratio};
pub use sums::{CappedSum, Sum};
