//! The flags, and the parsers of their values.

mod choices;
mod command;
mod common;
mod headings;
pub(crate) mod length;
pub(crate) mod values;

pub(crate) use choices::{Algorithm, Boundary, Format, Rule};
pub(crate) use command::{
    CircleArgs, Cli, Command, EllipseArgs, PolygonArgs, RectArgs, ScoreArgs, SiteArgs, WindowArgs,
};
pub(crate) use common::Common;
