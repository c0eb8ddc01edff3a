//! The flags.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::input::Number;

/// Finds the place where a shape covers the most weight among weighted points.
#[derive(Parser)]
#[command(name = "maxrs", version)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Place a rectangle
    #[command(after_help = "Example:\n  maxrs rect shops.csv --width 400 --height 250")]
    Rect(RectArgs),
}

#[derive(Args)]
pub(crate) struct RectArgs {
    /// The rectangle's extent along x
    #[arg(long, allow_hyphen_values = true)]
    pub(crate) width: Number,
    /// The rectangle's extent along y
    #[arg(long, allow_hyphen_values = true)]
    pub(crate) height: Number,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
pub(crate) struct Common {
    /// A CSV file with a header line, or - for standard input
    pub(crate) points: PathBuf,
    /// Whether a point on the edge counts [default: closed]
    #[arg(long)]
    pub(crate) boundary: Option<Boundary>,
    /// A box that must contain the centre
    #[arg(long, value_name = "X0,Y0,X1,Y1", allow_hyphen_values = true, value_parser = parse_box)]
    pub(crate) within: Option<maxrs::Rect>,
    /// The method
    #[arg(long, default_value = "auto")]
    pub(crate) algorithm: Algorithm,
    #[command(flatten)]
    pub(crate) columns: ColumnArgs,
    /// Treat longitude and latitude as plain numbers
    #[arg(long)]
    pub(crate) planar: bool,
    /// How many threads to use [default: all cores]
    #[arg(long, value_name = "N")]
    pub(crate) threads: Option<NonZeroUsize>,
    /// How to print the answer
    #[arg(long, default_value = "text")]
    pub(crate) format: Format,
}

#[derive(Args)]
pub(crate) struct ColumnArgs {
    /// The column of x or longitude [default: found by name]
    #[arg(long, value_name = "COLUMN")]
    pub(crate) x: Option<String>,
    /// The column of y or latitude [default: found by name]
    #[arg(long, value_name = "COLUMN")]
    pub(crate) y: Option<String>,
    /// The column of weights [default: "weight", or else every point counts 1]
    #[arg(long, value_name = "COLUMN")]
    pub(crate) weight: Option<String>,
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
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Format {
    Text,
    Json,
}

impl From<Boundary> for maxrs::Boundary {
    fn from(boundary: Boundary) -> Self {
        match boundary {
            Boundary::Closed => Self::Closed,
            Boundary::Open => Self::Open,
        }
    }
}

impl From<Algorithm> for maxrs::Algorithm {
    fn from(algorithm: Algorithm) -> Self {
        match algorithm {
            Algorithm::Auto => Self::Auto,
            Algorithm::PlaneSweep => Self::PlaneSweep,
        }
    }
}

fn parse_box(text: &str) -> Result<maxrs::Rect, String> {
    let numbers = text.split(',').map(str::parse).collect::<Result<Vec<Number>, _>>()?;
    let ends =
        <[Number; 4]>::try_from(numbers).map_err(|_| "expected four numbers: X0,Y0,X1,Y1")?;
    if let [Some(x0), Some(y0), Some(x1), Some(y1)] = ends.map(Number::as_i64) {
        return Ok(maxrs::Rect::new([x0, y0], [x1, y1]));
    }
    let [x0, y0, x1, y1] = ends.map(Number::as_f64);
    Ok(maxrs::Rect::new([x0, y0], [x1, y1]))
}
