//! The flags.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{ArgGroup, Args, Parser, Subcommand, ValueEnum};
use maxrs_io::{Crs, Mark, PairOrder};

use crate::length::Length;
use crate::values::{self, ParsedBox, ParsedDisc, ParsedRing, ParsedTarget};

/// The flags that keep the centre in a bounded set.
const BOUNDING_FLAGS: [&str; 4] = ["within", "inside", "near", "candidates"];

/// The flags that ask for several results, one after another.
const SEVERAL_FLAGS: [&str; 3] = ["top", "at_least", "at"];

/// The common flags that are only for a sum of weights.
const SUM_FLAGS: [&str; 5] = ["weight", "at_least", "together", "fewest", "footprints"];

/// Those that rectangles and circles add.
const WINDOW_SUM_FLAGS: [&str; 4] = ["minimize", "memory", "apart", "smallest"];

/// Finds the place where a shape covers the most weight among weighted points.
#[derive(Parser)]
#[command(
    name = "maxrs",
    version,
    after_help = "Examples:
  maxrs rect shops.csv --width 400 --height 250 --plot best.svg
  maxrs circle policies.csv --radius 200m --weight sum_insured --top 3
  maxrs site towns.csv --sites airports.csv --format geojson"
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Place a rectangle
    #[command(after_help = "Example:\n  maxrs rect shops.csv --width 400 --height 250")]
    Rect(RectArgs),
    /// Place a circle, or among x, y and z a sphere
    #[command(
        after_help = "Example:\n  maxrs circle policies.csv --radius 200m --weight sum_insured"
    )]
    Circle(CircleArgs),
    /// Place an ellipse
    #[command(after_help = "Example:\n  maxrs ellipse cells.csv --width 40 --height 25 --rotate")]
    Ellipse(EllipseArgs),
    /// Place a convex polygon
    #[command(after_help = "Example:\n  maxrs polygon targets.csv --window camera.wkt --rotate")]
    Polygon(PolygonArgs),
    /// Place a new site where it wins the most clients from the existing ones
    #[command(after_help = "Example:\n  maxrs site towns.csv --sites airports.csv --regions 3")]
    Site(SiteArgs),
}

#[derive(Args)]
#[command(mut_group("score", |group| group.conflicts_with_all(WINDOW_SUM_FLAGS)))]
pub(crate) struct RectArgs {
    /// The rectangle's extent along x, perhaps with a unit, such as 200m, 50km or 3mi
    #[arg(long, allow_hyphen_values = true)]
    pub(crate) width: Length,
    /// The rectangle's extent along y
    #[arg(long, allow_hyphen_values = true)]
    pub(crate) height: Length,
    /// Let the rectangle turn
    #[arg(long)]
    pub(crate) rotate: bool,
    /// Find the least weight; this needs --within, --inside, --near or --candidates
    #[arg(long, requires = "bounded")]
    pub(crate) minimize: bool,
    /// Keep to this much memory, such as 64MiB, by way of temporary files
    #[arg(long, value_name = "SIZE", value_parser = values::bytes)]
    pub(crate) memory: Option<usize>,
    #[command(flatten)]
    pub(crate) window: WindowArgs,
    #[command(flatten)]
    pub(crate) score: ScoreArgs,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
#[command(mut_group("score", |group| group.conflicts_with_all(WINDOW_SUM_FLAGS)))]
#[command(mut_group("score", |group| group.conflicts_with_all(["rings", "reach", "approx"])))]
pub(crate) struct CircleArgs {
    /// The radius, perhaps with a unit, such as 200m, 50km or 3mi
    #[arg(long, allow_hyphen_values = true, required_unless_present_any = ["rings", "smallest"])]
    #[arg(conflicts_with = "smallest")]
    pub(crate) radius: Option<Length>,
    /// Rings in place of the radius, such as 50m:1,200m:0.4; a point counts with the share of the
    /// smallest that holds it
    #[arg(long, value_name = "R:SHARE,...", value_delimiter = ',')]
    #[arg(conflicts_with_all = ["radius", "memory", "smallest", "together", "fewest"])]
    pub(crate) rings: Vec<ParsedRing>,
    /// The column that makes each point a disc of that radius, in the coordinates' unit or on the
    /// globe in metres
    #[arg(long, value_name = "COLUMN", conflicts_with = "memory")]
    pub(crate) reach: Option<String>,
    /// Find the least weight; this needs --within, --inside, --near or --candidates
    #[arg(long, requires = "bounded")]
    pub(crate) minimize: bool,
    /// How to measure distance: l1, l2, linf or any order from 1 up
    #[arg(long, default_value = "l2", value_parser = values::metric)]
    pub(crate) metric: f64,
    /// Accept a circle with at least a quarter of the best weight
    #[arg(long)]
    pub(crate) approx: bool,
    /// Keep to this much memory, such as 64MiB, by way of temporary files
    #[arg(long, value_name = "SIZE", value_parser = values::bytes)]
    pub(crate) memory: Option<usize>,
    #[command(flatten)]
    pub(crate) window: WindowArgs,
    #[command(flatten)]
    pub(crate) score: ScoreArgs,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
pub(crate) struct EllipseArgs {
    /// The full axis along x, perhaps with a unit, such as 200m, 50km or 3mi
    #[arg(long, allow_hyphen_values = true)]
    pub(crate) width: Length,
    /// The full axis along y
    #[arg(long, allow_hyphen_values = true)]
    pub(crate) height: Length,
    /// Let the ellipse turn
    #[arg(long)]
    pub(crate) rotate: bool,
    #[command(flatten)]
    pub(crate) score: ScoreArgs,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
pub(crate) struct PolygonArgs {
    /// A convex polygon in WKT or GeoJSON, whose origin is the centre that is reported
    #[arg(long, value_name = "FILE")]
    pub(crate) window: PathBuf,
    /// Let the polygon turn about its origin
    #[arg(long)]
    pub(crate) rotate: bool,
    #[command(flatten)]
    pub(crate) score: ScoreArgs,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
#[command(group(ArgGroup::new("score").args(["mean", "distinct"]).conflicts_with_all(SUM_FLAGS)))]
pub(crate) struct ScoreArgs {
    /// Find the highest mean of this column, in place of the most weight
    #[arg(long, value_name = "COLUMN")]
    pub(crate) mean: Option<String>,
    /// The fewest points whose mean counts [default: 1]
    #[arg(long, value_name = "N", requires = "mean", conflicts_with = "distinct")]
    pub(crate) min_count: Option<usize>,
    /// Find the most different values of this column; an empty cell is none
    #[arg(long, value_name = "COLUMN")]
    pub(crate) distinct: Option<String>,
}

#[derive(Args)]
pub(crate) struct WindowArgs {
    /// Let no two windows of --top or --at-least overlap
    #[arg(long, conflicts_with_all = ["together", "fewest", "at", "memory"])]
    pub(crate) apart: bool,
    /// Centres where windows already stand; what those capture does not count
    #[arg(long, value_name = "FILE", conflicts_with = "memory")]
    pub(crate) existing: Option<PathBuf>,
    /// Find the smallest circle, or rectangle of these proportions, that holds a weight or a share
    /// such as 50%
    #[arg(long, value_name = "W|P%", conflicts_with_all = SEVERAL_FLAGS)]
    #[arg(conflicts_with_all = ["together", "fewest", "apart", "memory"])]
    pub(crate) smallest: Option<ParsedTarget>,
}

#[derive(Args)]
pub(crate) struct SiteArgs {
    /// A file of the existing sites, in the same coordinates as the clients
    #[arg(long)]
    pub(crate) sites: PathBuf,
    /// The sites' column of x or longitude [default: found by name]
    #[arg(long, value_name = "COLUMN")]
    pub(crate) sites_x: Option<String>,
    /// The sites' column of y or latitude [default: found by name]
    #[arg(long, value_name = "COLUMN")]
    pub(crate) sites_y: Option<String>,
    /// The sites' sheet, if they are in a workbook
    #[arg(long, value_name = "SHEET")]
    pub(crate) sites_sheet: Option<String>,
    /// How to measure distance: l1, l2, linf or any order from 1 up
    #[arg(long, default_value = "l2", value_parser = values::metric)]
    pub(crate) metric: f64,
    /// Win a client by being among its K nearest sites [default: 1]
    #[arg(long, value_name = "K")]
    pub(crate) nearest: Option<usize>,
    /// The share of a client's weight for the nearest site, the second and so on, such as
    /// 0.6,0.3,0.1
    #[arg(long, value_name = "SHARES", value_delimiter = ',')]
    #[arg(conflicts_with_all = ["together", "fewest"])]
    pub(crate) interest: Option<Vec<f64>>,
    /// Print up to L regions, of which none wins only a part of another's clients
    #[arg(long, value_name = "L", default_value = "1", conflicts_with_all = SEVERAL_FLAGS)]
    #[arg(conflicts_with_all = ["together", "fewest"])]
    pub(crate) regions: usize,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
#[command(group(ArgGroup::new("bounded").args(BOUNDING_FLAGS).multiple(true)))]
pub(crate) struct Common {
    /// A CSV, JSON, GeoJSON, WKT, Excel, Parquet or ESRI ASCII file, or - for standard input
    pub(crate) points: PathBuf,
    /// Whether a point on the edge counts [default: closed, and open for site]
    #[arg(long)]
    pub(crate) boundary: Option<Boundary>,
    /// A box that must contain the centre
    #[arg(long, value_name = "X0,Y0,X1,Y1", allow_hyphen_values = true)]
    pub(crate) within: Option<ParsedBox>,
    /// Polygons, in GeoJSON or WKT, of which one must contain the centre
    #[arg(long, value_name = "FILE")]
    pub(crate) inside: Vec<PathBuf>,
    /// Polygons that the centre must stay out of; their outer edge is allowed
    #[arg(long, value_name = "FILE")]
    pub(crate) outside: Vec<PathBuf>,
    /// A disc that must contain the centre
    #[arg(long, value_name = "X,Y,R", allow_hyphen_values = true)]
    pub(crate) near: Vec<ParsedDisc>,
    /// Points of which one must be the centre
    #[arg(long, value_name = "FILE")]
    pub(crate) candidates: Option<PathBuf>,
    /// Do not search, and print the result at each of these points
    #[arg(long, value_name = "FILE", conflicts_with_all = BOUNDING_FLAGS)]
    #[arg(conflicts_with_all = ["outside", "top"])]
    pub(crate) at: Option<PathBuf>,
    /// When a polygon or a line counts [default: partly]
    #[arg(long, value_name = "RULE")]
    pub(crate) footprints: Option<Rule>,
    /// Print up to K places; each counts only the points that those before it have left [default:
    /// 1]
    #[arg(long, value_name = "K")]
    pub(crate) top: Option<usize>,
    /// Print such places for as long as each reaches a weight, or a share such as 5%
    #[arg(long, value_name = "W|P%", conflicts_with = "at")]
    pub(crate) at_least: Option<ParsedTarget>,
    /// Choose K places that together capture the most, with a proven bound
    #[arg(long, value_name = "K", conflicts_with_all = SEVERAL_FLAGS)]
    pub(crate) together: Option<usize>,
    /// Choose as few places as together capture a weight, or a share such as 90%
    #[arg(long, value_name = "W|P%", conflicts_with_all = SEVERAL_FLAGS)]
    #[arg(conflicts_with = "together")]
    pub(crate) fewest: Option<ParsedTarget>,
    /// The method: plane-sweep and distribution-sweep are for rect, the others for site, and the
    /// three trees need --metric l1 or linf
    #[arg(long, default_value = "auto")]
    pub(crate) algorithm: Algorithm,
    #[command(flatten)]
    pub(crate) columns: ColumnArgs,
    /// Treat longitude and latitude as plain numbers
    #[arg(long)]
    pub(crate) planar: bool,
    /// Treat x and y as longitude and latitude, whatever their names
    #[arg(long, conflicts_with = "planar")]
    pub(crate) lonlat: bool,
    /// What distances are measured on: sphere, wgs84, or a sphere's radius such as 1737km [default:
    /// sphere]
    #[arg(long, value_parser = values::earth, conflicts_with = "planar")]
    pub(crate) earth: Option<maxrs::Globe>,
    /// Stop searching after this long, and print the best so far with a bound
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    pub(crate) time_limit: Option<Duration>,
    /// Stop once the optimum is proven to be at most this share better, such as 0.01
    #[arg(long, value_name = "SHARE", default_value = "0")]
    pub(crate) gap: f64,
    /// How many threads to use [default: all cores]
    #[arg(long, value_name = "N")]
    pub(crate) threads: Option<NonZeroUsize>,
    /// How to print the answer
    #[arg(long, default_value = "text")]
    pub(crate) format: Format,
    /// Write the covered rows to this CSV file, with their result's rank
    #[arg(long, value_name = "FILE")]
    pub(crate) covered: Option<PathBuf>,
    /// Draw the points and the answer in this SVG file
    #[arg(long, value_name = "FILE")]
    pub(crate) plot: Option<PathBuf>,
    /// Drop the rows that have a missing or bad value, and say how many
    #[arg(long)]
    pub(crate) skip_invalid: bool,
}

#[derive(Args, Clone, Default)]
pub(crate) struct ColumnArgs {
    /// The column of x or longitude [default: found by name]
    #[arg(long, value_name = "COLUMN")]
    pub(crate) x: Option<String>,
    /// The column of y or latitude [default: found by name]
    #[arg(long, value_name = "COLUMN")]
    pub(crate) y: Option<String>,
    /// The column of z, or none [default: found by name, if there is one]
    #[arg(long, value_name = "COLUMN")]
    pub(crate) z: Option<String>,
    /// The column that has a whole position in each cell [default: found by its values]
    #[arg(long, value_name = "COLUMN", conflicts_with_all = ["x", "y"])]
    pub(crate) geometry: Option<String>,
    /// The order of two coordinates in one cell: lat,lon or lon,lat [default: what the cells show]
    #[arg(long, value_parser = values::order)]
    pub(crate) order: Option<PairOrder>,
    /// The column of weights; several are added [default: "weight", or else every point counts 1]
    #[arg(long, value_name = "COLUMN")]
    pub(crate) weight: Vec<String>,
    /// Search once for each value of this column
    #[arg(long, value_name = "COLUMN")]
    pub(crate) group_by: Option<String>,
    /// A workbook's sheet, by name or number [default: the first that has the columns]
    #[arg(long)]
    pub(crate) sheet: Option<String>,
    /// The coordinate system, such as EPSG:3857 [default: what the file says]
    #[arg(long, value_name = "CODE", value_parser = values::crs)]
    pub(crate) crs: Option<Crs>,
    /// The decimal mark: point or comma, or for one column COLUMN=MARK [default: what the numbers
    /// show]
    #[arg(long, value_name = "MARK", value_parser = values::mark)]
    pub(crate) decimal: Vec<(Option<String>, Mark)>,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Boundary {
    Closed,
    Open,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Algorithm {
    Auto,
    PlaneSweep,
    DistributionSweep,
    MaxFirst,
    MaxOverlap,
    RTree,
    OlTree,
    VolTree,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Rule {
    /// It shares a point with the shape
    Partly,
    /// It lies in the shape
    Wholly,
    /// Its centroid lies in the shape
    Centroid,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Format {
    Text,
    Json,
    Geojson,
}

impl From<Boundary> for maxrs::Boundary {
    fn from(boundary: Boundary) -> Self {
        match boundary {
            Boundary::Closed => Self::Closed,
            Boundary::Open => Self::Open,
        }
    }
}

impl From<Rule> for maxrs::FootprintRule {
    fn from(rule: Rule) -> Self {
        match rule {
            Rule::Partly => Self::Partly,
            Rule::Wholly => Self::Wholly,
            Rule::Centroid => Self::Centroid,
        }
    }
}

impl From<Algorithm> for maxrs::Algorithm {
    fn from(algorithm: Algorithm) -> Self {
        match algorithm {
            Algorithm::Auto => Self::Auto,
            Algorithm::PlaneSweep => Self::PlaneSweep,
            Algorithm::DistributionSweep => Self::DistributionSweep,
            Algorithm::MaxFirst => Self::MaxFirst,
            Algorithm::MaxOverlap => Self::MaxOverlap,
            Algorithm::RTree => Self::RTree,
            Algorithm::OlTree => Self::OlTree,
            Algorithm::VolTree => Self::VolTree,
        }
    }
}
