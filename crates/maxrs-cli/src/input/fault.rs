//! The errors that the readers share.

use std::io;

use super::batch::Remark;

/// Why reading stopped.
#[derive(Debug, thiserror::Error)]
pub(super) enum Fault {
    #[error("{0}")]
    Line(Remark),
    #[error(transparent)]
    Read(#[from] io::Error),
    #[error(transparent)]
    Temporary(io::Error),
}

impl From<Remark> for Fault {
    fn from(remark: Remark) -> Self {
        Self::Line(remark)
    }
}

impl Fault {
    pub(super) fn shifted(self, lines: u64) -> Self {
        if let Self::Line(remark) = self {
            Self::Line(Remark {
                line: remark.line + lines,
                ..remark
            })
        } else {
            self
        }
    }
}
