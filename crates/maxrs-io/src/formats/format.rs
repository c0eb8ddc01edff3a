//! What every format offers.

use crate::columns::{Columns, Header};
use crate::error::Fault;
use crate::rows::batch::BatchSink;
use crate::rows::rules::RowRules;

/// A file whose columns are known.
pub(crate) struct Opened {
    pub(crate) header: Header,
    pub(crate) columns: Columns,
    pub(crate) rows: Box<dyn RowSource>,
}

/// The rows of a file.
pub(crate) trait RowSource: Send {
    /// Gives `take` the batches in order. Returns the names of the cells in the kept rows.
    fn read(
        self: Box<Self>,
        columns: &Columns,
        rules: &RowRules,
        take: &mut BatchSink<'_>,
    ) -> Result<Vec<String>, Fault>;

    /// What parts the cells, or would if they were text.
    fn delimiter(&self) -> u8 {
        b','
    }

    /// What messages call the thing that they count.
    fn noun(&self) -> &'static str {
        "line"
    }
}
