//! Which columns of a table hold what.

mod advice;
mod choice;
mod header;
mod names;
mod one_cell;
mod position;
mod roles;

pub(crate) use choice::{Matching, find, numbered};
pub(crate) use header::{Header, SAMPLE_ROWS, is_same_name};
pub use names::NamePair;
pub(crate) use names::names_coordinates;
pub use position::named_positions;
pub(crate) use roles::PositionForm;
pub use roles::{Column, Columns, Preference, Wanted};
