//! The flags that every subcommand has.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{ArgGroup, Args};
use maxrs_io::{Crs, Mark, PairOrder};

use super::choices::{Algorithm, Boundary, Format, Rule};
use super::headings::{CENTER, COLUMNS, OUTPUT, SCORE, SEARCH, SEVERAL};
use super::values::{self, ParsedBox, ParsedDisc, ParsedTarget};

/// The flags that keep the centre in a bounded set.
const BOUNDING_FLAGS: [&str; 4] = ["within", "inside", "near", "candidates"];

/// The flags that ask for several results, one after another.
pub(super) const SEVERAL_FLAGS: [&str; 3] = ["top", "at_least", "at"];

#[derive(Args)]
#[command(group(ArgGroup::new("bounded").args(BOUNDING_FLAGS).multiple(true)))]
pub(crate) struct Common {
    /// A CSV, JSON, GeoJSON, WKT, Excel, Parquet or ESRI ASCII file, or - for standard input
    pub(crate) points: PathBuf,
    /// Whether a point on the edge counts [default: closed, and open for site]
    #[arg(long, help_heading = SCORE)]
    pub(crate) boundary: Option<Boundary>,
    /// When a polygon or a line counts [default: partly]
    #[arg(long, value_name = "RULE", help_heading = SCORE)]
    pub(crate) footprints: Option<Rule>,
    /// A box that must contain the centre
    #[arg(long, value_name = "X0,Y0,X1,Y1", allow_hyphen_values = true)]
    #[arg(help_heading = CENTER)]
    pub(crate) within: Option<ParsedBox>,
    /// Polygons, in GeoJSON or WKT, of which one must contain the centre
    #[arg(long, value_name = "FILE", help_heading = CENTER)]
    pub(crate) inside: Vec<PathBuf>,
    /// Polygons that the centre must stay out of; their outer edge is allowed
    #[arg(long, value_name = "FILE", help_heading = CENTER)]
    pub(crate) outside: Vec<PathBuf>,
    /// A disc that must contain the centre
    #[arg(long, value_name = "X,Y,R", allow_hyphen_values = true)]
    #[arg(help_heading = CENTER)]
    pub(crate) near: Vec<ParsedDisc>,
    /// Points of which one must be the centre
    #[arg(long, value_name = "FILE", help_heading = CENTER)]
    pub(crate) candidates: Option<PathBuf>,
    /// Do not search, and print the result at each of these points
    #[arg(long, value_name = "FILE", conflicts_with_all = BOUNDING_FLAGS)]
    #[arg(help_heading = CENTER)]
    #[arg(conflicts_with_all = ["outside", "top"])]
    pub(crate) at: Option<PathBuf>,
    /// Print up to K places; each counts only the points that those before it have left
    /// [default: 1]
    #[arg(long, value_name = "K", help_heading = SEVERAL)]
    pub(crate) top: Option<usize>,
    /// Print such places for as long as each reaches a weight, or a share such as 5%
    #[arg(long, value_name = "W|P%", conflicts_with = "at")]
    #[arg(help_heading = SEVERAL)]
    pub(crate) at_least: Option<ParsedTarget>,
    /// Choose K places that together capture the most, with a proven bound
    #[arg(long, value_name = "K", conflicts_with_all = SEVERAL_FLAGS)]
    #[arg(help_heading = SEVERAL)]
    pub(crate) together: Option<usize>,
    /// Choose as few places as together capture a weight, or a share such as 90%
    #[arg(long, value_name = "W|P%", conflicts_with_all = SEVERAL_FLAGS)]
    #[arg(help_heading = SEVERAL)]
    #[arg(conflicts_with = "together")]
    pub(crate) fewest: Option<ParsedTarget>,
    #[command(flatten)]
    pub(crate) columns: ColumnArgs,
    /// Treat longitude and latitude as plain numbers
    #[arg(long, help_heading = COLUMNS)]
    pub(crate) planar: bool,
    /// Treat x and y as longitude and latitude, whatever their names
    #[arg(long, conflicts_with = "planar", help_heading = COLUMNS)]
    pub(crate) lonlat: bool,
    /// What distances are measured on: sphere, wgs84, or a sphere's radius such as 1737km
    /// [default: sphere]
    #[arg(long, value_parser = values::earth, conflicts_with = "planar")]
    #[arg(help_heading = COLUMNS)]
    pub(crate) earth: Option<maxrs::Globe>,
    /// Drop the rows that have a missing or bad value, and say how many
    #[arg(long, help_heading = COLUMNS)]
    pub(crate) skip_invalid: bool,
    /// The method: plane-sweep and distribution-sweep are for rect, the others for site, and the
    /// three trees need --metric l1 or linf
    #[arg(long, default_value = "auto", help_heading = SEARCH)]
    pub(crate) algorithm: Algorithm,
    /// Stop searching after this long, and print the best so far with a bound
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    #[arg(help_heading = SEARCH)]
    pub(crate) time_limit: Option<Duration>,
    /// Stop once the optimum is proven to be at most this share better, such as 0.01
    #[arg(long, value_name = "SHARE", default_value = "0")]
    #[arg(help_heading = SEARCH)]
    pub(crate) gap: f64,
    /// How many threads to use [default: all cores]
    #[arg(long, value_name = "N", help_heading = SEARCH)]
    pub(crate) threads: Option<NonZeroUsize>,
    /// How to print the answer
    #[arg(long, default_value = "text", help_heading = OUTPUT)]
    pub(crate) format: Format,
    /// Write the covered rows to this CSV file, with their result's rank
    #[arg(long, value_name = "FILE", help_heading = OUTPUT)]
    pub(crate) covered: Option<PathBuf>,
    /// Draw the points and the answer in this SVG file
    #[arg(long, value_name = "FILE", help_heading = OUTPUT)]
    pub(crate) plot: Option<PathBuf>,
}

#[derive(Args, Clone, Default)]
pub(crate) struct ColumnArgs {
    /// The column of x or longitude [default: found by name]
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    pub(crate) x: Option<String>,
    /// The column of y or latitude [default: found by name]
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    pub(crate) y: Option<String>,
    /// The column of z, or none [default: found by name, if there is one]
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    pub(crate) z: Option<String>,
    /// The column that has a whole position in each cell [default: found by its values]
    #[arg(long, value_name = "COLUMN", conflicts_with_all = ["x", "y"])]
    #[arg(help_heading = COLUMNS)]
    pub(crate) geometry: Option<String>,
    /// The order of two coordinates in one cell: lat,lon or lon,lat [default: what the cells show]
    #[arg(long, value_parser = values::order, help_heading = COLUMNS)]
    pub(crate) order: Option<PairOrder>,
    /// The column of weights; several are added [default: "weight", or else every point counts 1]
    #[arg(long, value_name = "COLUMN", help_heading = SCORE)]
    pub(crate) weight: Vec<String>,
    /// Search once for each value of this column
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    pub(crate) group_by: Option<String>,
    /// A workbook's sheet, by name or number [default: the first that has the columns]
    #[arg(long, help_heading = COLUMNS)]
    pub(crate) sheet: Option<String>,
    /// The coordinate system, such as EPSG:3857 [default: what the file says]
    #[arg(long, value_name = "CODE", value_parser = values::crs)]
    #[arg(help_heading = COLUMNS)]
    pub(crate) crs: Option<Crs>,
    /// The decimal mark: point or comma, or for one column COLUMN=MARK
    /// [default: what the numbers show]
    #[arg(long, value_name = "MARK", value_parser = values::mark)]
    #[arg(help_heading = COLUMNS)]
    pub(crate) decimal: Vec<(Option<String>, Mark)>,
}
