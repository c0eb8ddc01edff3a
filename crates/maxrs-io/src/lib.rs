//! Internals of the `maxrs` command: the readers of its files.
//!
//! Every format gives a header and rows of cells. From the header and a sample of the rows,
//! [`PointTable::open`] finds the columns and the coordinate system. [`PointTable::read`] then
//! turns the cells into a [`Cloud`] of numbers, exactly as they were typed.
//!
//! ```
//! use maxrs_io::{Origin, PointTable, RowRules, Wanted};
//!
//! let text = "policy;site_latitude;site_longitude;weight\na;51.5;7°15′E;1.250,50 €\n";
//! let table = PointTable::open(Origin::stream("policies", text.as_bytes()), &Wanted::default())?;
//! assert!(table.columns.crs.is_in_degrees());
//! let (cloud, _notes) = table.read(&RowRules::default())?;
//! let points = cloud.collect(|[x, y], weight| [x, y, weight].map(|number| number.as_f64()));
//! assert_eq!(points, [[7.25, 51.5, 1250.5]]);
//! # Ok::<(), maxrs_io::ReadError>(())
//! ```
//!
//! | Folder | Content |
//! |---|---|
//! | `source` | From a file to its bytes: gzip, encodings, and the limit on unpacking |
//! | `formats` | CSV, JSON, WKT, workbooks, Parquet and rasters; advice on the others |
//! | `columns` | Which columns hold what |
//! | `cell`, `geometry`, `crs` | Numbers, angles and money; WKT, WKB and GeoJSON; coordinate systems |
//! | `rows` | From cells to numbers, and what there is to say about them |

mod cell;
mod columns;
mod crs;
mod error;
mod formats;
#[cfg(test)]
mod fuzz;
mod geometry;
mod rows;
mod source;
mod table;

pub use cell::number::{Mark, ParsedNumber, is_number, power_of_ten, scaled_decimal};
pub use cell::pair::PairOrder;
pub use columns::{Column, Columns, NamePair, Preference, Wanted, named_positions};
pub use crs::{Crs, CrsKind, from_web_mercator};
pub use error::{Flags, ReadError};
pub use formats::guard::is_guarded;
pub use geometry::PathKind;
pub use rows::cloud::{Cloud, WeightKind};
pub use rows::kept::KeptRows;
pub use rows::rules::RowRules;
pub use rows::shapes::{RowFootprint, Shapes};
pub use source::origin::Origin;
pub use source::text::shell_word;
pub use table::PointTable;
