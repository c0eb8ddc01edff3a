//! The subcommands, and the flags that only some of them have.

use std::path::PathBuf;

use clap::{ArgGroup, Args, Parser, Subcommand};

use super::common::{Common, SEVERAL_FLAGS};
use super::headings::{SCORE, SEARCH, SEVERAL, SHAPE, SITES};
use super::length::Length;
use super::values::{self, ParsedRing, ParsedTarget};

/// The common flags that are only for a sum of weights.
const SUM_FLAGS: [&str; 4] = ["weight", "at_least", "together", "fewest"];

/// Those that rectangles and circles add.
const WINDOW_SUM_FLAGS: [&str; 3] = ["minimize", "memory", "smallest"];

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
    #[arg(long, allow_hyphen_values = true, help_heading = SHAPE)]
    pub(crate) width: Length,
    /// The rectangle's extent along y
    #[arg(long, allow_hyphen_values = true, help_heading = SHAPE)]
    pub(crate) height: Length,
    /// Let the rectangle turn
    #[arg(long, help_heading = SHAPE)]
    pub(crate) rotate: bool,
    /// Find the least weight; this needs --within, --inside, --near or --candidates
    #[arg(long, requires = "bounded", help_heading = SCORE)]
    pub(crate) minimize: bool,
    #[command(flatten)]
    pub(crate) score: ScoreArgs,
    #[command(flatten)]
    pub(crate) common: Common,
    #[command(flatten)]
    pub(crate) window: WindowArgs,
    /// Keep to this much memory, such as 64MiB, by way of temporary files
    #[arg(long, value_name = "SIZE", value_parser = values::bytes)]
    #[arg(help_heading = SEARCH)]
    pub(crate) memory: Option<usize>,
}

#[derive(Args)]
#[command(mut_group("score", |group| group.conflicts_with_all(WINDOW_SUM_FLAGS)))]
#[command(mut_group("score", |group| group.conflicts_with_all(["rings", "approx"])))]
pub(crate) struct CircleArgs {
    /// The radius, perhaps with a unit, such as 200m, 50km or 3mi
    #[arg(long, allow_hyphen_values = true, required_unless_present_any = ["rings", "smallest"])]
    #[arg(help_heading = SHAPE)]
    #[arg(conflicts_with = "smallest")]
    pub(crate) radius: Option<Length>,
    /// Rings in place of the radius, such as 50m:1,200m:0.4; a point counts with the share of the
    /// smallest that holds it
    #[arg(long, value_name = "R:SHARE,...", value_delimiter = ',')]
    #[arg(help_heading = SHAPE)]
    #[arg(conflicts_with_all = ["radius", "memory", "smallest", "together", "fewest"])]
    pub(crate) rings: Vec<ParsedRing>,
    /// How to measure distance: l1, l2, linf or any order from 1 up
    #[arg(long, default_value = "l2", value_parser = values::metric)]
    #[arg(help_heading = SHAPE)]
    pub(crate) metric: f64,
    /// The column that makes each point a disc of that radius, in the coordinates' unit or on the
    /// globe in metres
    #[arg(long, value_name = "COLUMN", conflicts_with = "memory")]
    #[arg(help_heading = SCORE)]
    pub(crate) reach: Option<String>,
    /// Find the least weight; this needs --within, --inside, --near or --candidates
    #[arg(long, requires = "bounded", help_heading = SCORE)]
    pub(crate) minimize: bool,
    #[command(flatten)]
    pub(crate) score: ScoreArgs,
    #[command(flatten)]
    pub(crate) common: Common,
    #[command(flatten)]
    pub(crate) window: WindowArgs,
    /// Accept a circle with at least a quarter of the best weight
    #[arg(long, help_heading = SEARCH)]
    pub(crate) approx: bool,
    /// Keep to this much memory, such as 64MiB, by way of temporary files
    #[arg(long, value_name = "SIZE", value_parser = values::bytes)]
    #[arg(help_heading = SEARCH)]
    pub(crate) memory: Option<usize>,
}

#[derive(Args)]
pub(crate) struct EllipseArgs {
    /// The full axis along x, perhaps with a unit, such as 200m, 50km or 3mi
    #[arg(long, allow_hyphen_values = true, help_heading = SHAPE)]
    pub(crate) width: Length,
    /// The full axis along y
    #[arg(long, allow_hyphen_values = true, help_heading = SHAPE)]
    pub(crate) height: Length,
    /// Let the ellipse turn
    #[arg(long, help_heading = SHAPE)]
    pub(crate) rotate: bool,
    #[command(flatten)]
    pub(crate) score: ScoreArgs,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
pub(crate) struct PolygonArgs {
    /// A convex polygon in WKT or GeoJSON, whose origin is the centre that is reported
    #[arg(long, value_name = "FILE", help_heading = SHAPE)]
    pub(crate) window: PathBuf,
    /// Let the polygon turn about its origin
    #[arg(long, help_heading = SHAPE)]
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
    #[arg(long, value_name = "COLUMN", help_heading = SCORE)]
    pub(crate) mean: Option<String>,
    /// The fewest points or footprints whose mean counts [default: 1]
    #[arg(long, value_name = "N", requires = "mean", conflicts_with = "distinct")]
    #[arg(help_heading = SCORE)]
    pub(crate) min_count: Option<usize>,
    /// Find the most different values of this column; an empty cell is none
    #[arg(long, value_name = "COLUMN", help_heading = SCORE)]
    pub(crate) distinct: Option<String>,
}

#[derive(Args)]
pub(crate) struct WindowArgs {
    /// Let no two windows of --top or --at-least overlap
    #[arg(long, conflicts_with_all = ["together", "fewest", "at", "memory"])]
    #[arg(help_heading = SEVERAL)]
    pub(crate) apart: bool,
    /// Centres where windows already stand; what those capture does not count
    #[arg(long, value_name = "FILE", conflicts_with = "memory")]
    #[arg(help_heading = SEVERAL)]
    pub(crate) existing: Option<PathBuf>,
    /// Find the smallest circle, or rectangle of these proportions, that holds a weight or a share
    /// such as 50%
    #[arg(long, value_name = "W|P%", conflicts_with_all = SEVERAL_FLAGS)]
    #[arg(help_heading = SHAPE)]
    #[arg(conflicts_with_all = ["together", "fewest", "apart", "memory"])]
    pub(crate) smallest: Option<ParsedTarget>,
}

#[derive(Args)]
pub(crate) struct SiteArgs {
    /// A file of the existing sites, in the same coordinates as the clients
    #[arg(long, help_heading = SITES)]
    pub(crate) sites: PathBuf,
    /// The sites' column of x or longitude [default: found by name]
    #[arg(long, value_name = "COLUMN", help_heading = SITES)]
    pub(crate) sites_x: Option<String>,
    /// The sites' column of y or latitude [default: found by name]
    #[arg(long, value_name = "COLUMN", help_heading = SITES)]
    pub(crate) sites_y: Option<String>,
    /// The sites' sheet, if they are in a workbook
    #[arg(long, value_name = "SHEET", help_heading = SITES)]
    pub(crate) sites_sheet: Option<String>,
    /// How to measure distance: l1, l2, linf or any order from 1 up
    #[arg(long, default_value = "l2", value_parser = values::metric)]
    #[arg(help_heading = SCORE)]
    pub(crate) metric: f64,
    /// Win a client by being among its K nearest sites [default: 1]
    #[arg(long, value_name = "K", help_heading = SCORE)]
    pub(crate) nearest: Option<usize>,
    /// The share of a client's weight for the nearest site, the second and so on, such as
    /// 0.6,0.3,0.1
    #[arg(long, value_name = "SHARES", value_delimiter = ',')]
    #[arg(help_heading = SCORE)]
    #[arg(conflicts_with_all = ["together", "fewest"])]
    pub(crate) interest: Option<Vec<f64>>,
    #[command(flatten)]
    pub(crate) common: Common,
    /// Print up to L regions, of which none wins only a part of another's clients
    #[arg(long, value_name = "L", default_value = "1", conflicts_with_all = SEVERAL_FLAGS)]
    #[arg(help_heading = SEVERAL)]
    #[arg(conflicts_with_all = ["together", "fewest"])]
    pub(crate) regions: usize,
}
