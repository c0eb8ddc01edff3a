//! What rows must be like, and what becomes of them.

use crate::cell::number::Mark;
use crate::columns::{Column, is_same_name};
use crate::source::text::MAX_ROW_BYTES;

/// What rows must be like, and what becomes of them.
#[derive(Clone, Debug, Default)]
pub struct RowRules {
    /// Decimal marks that are not to be guessed, each for a column or for all.
    pub marks: Vec<(Option<String>, Mark)>,
    /// Whether a bad row is dropped and counted. Otherwise it is an error.
    pub skips_invalid: bool,
    /// Whether positions must be degrees.
    pub is_on_globe: bool,
    /// Whether positions are turned from Web Mercator into degrees.
    pub unprojects: bool,
    /// Whether weights may be negative.
    pub takes_losses: bool,
    /// Whether lines and polygons are taken.
    pub takes_shapes: bool,
    /// Whether to keep the rows' text.
    pub keeps_rows: bool,
    /// A budget in bytes. With one, the numbers are kept in a temporary file.
    pub memory: Option<usize>,
}

impl RowRules {
    /// The most bytes that a row or a feature may have. A coastline is one long row.
    pub(crate) fn row_limit(&self) -> usize {
        if self.takes_shapes {
            16 * MAX_ROW_BYTES
        } else {
            MAX_ROW_BYTES
        }
    }

    pub(crate) fn mark_of(&self, column: &Column) -> Option<Mark> {
        let is_own = |name: &Option<String>| {
            name.as_ref()
                .is_some_and(|it| is_same_name(it, &column.name))
        };
        let own = self.marks.iter().find(|(name, _)| is_own(name));
        own.or(self.marks.iter().find(|(name, _)| name.is_none()))
            .map(|&(_, mark)| mark)
    }
}
