//! Reads Excel workbooks. A sheet is written to a temporary file as CSV, so that its titles, its
//! header and its rows are found as in any other table.

mod choice;
mod limits;
mod sheet;

pub(crate) use choice::open;
