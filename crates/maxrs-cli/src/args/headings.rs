//! The headings in `--help`. Clap shows them in the order of their first flags, so a subcommand's
//! own flags for the later headings stand after the common ones.

pub(super) const SHAPE: &str = "Shape";
pub(super) const SITES: &str = "Existing sites";
pub(super) const SCORE: &str = "Score";
pub(super) const CENTER: &str = "Where the centre may be";
pub(super) const SEVERAL: &str = "Several places";
pub(super) const COLUMNS: &str = "Columns and coordinates";
pub(super) const SEARCH: &str = "Search";
pub(super) const OUTPUT: &str = "Output";
