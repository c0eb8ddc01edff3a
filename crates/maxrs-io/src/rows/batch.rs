//! What reading some rows gave.

use super::findings::{Findings, Incident};
use super::labels::Labels;
use super::rules::RowRules;
use super::shapes::Shapes;
use super::values::Values;
use crate::cell::number::{Clue, ParsedNumber};
use crate::columns::Columns;
use crate::error::{Fault, Remark};

/// Takes the batches of a file in order.
pub(crate) type BatchSink<'a> = dyn FnMut(RowBatch) -> Result<(), Fault> + Send + 'a;

/// Where a point's numbers are: its coordinates, the parts of its weight, its reach, for geometry
/// how many points share that weight, and the numbers of its labels.
#[derive(Clone, Copy)]
pub(crate) struct Slots {
    pub(crate) axes: usize,
    pub(crate) weights: usize,
    pub(crate) reach: Option<usize>,
    pub(crate) is_shared: bool,
    pub(crate) first_label: usize,
    pub(crate) count: usize,
}

impl Slots {
    pub(crate) fn of(columns: &Columns) -> Self {
        let is_shared = columns.shares_weight;
        let first_label = columns.numeric().count() + usize::from(is_shared);
        Self {
            axes: columns.axes.len(),
            weights: columns.weights.len(),
            reach: columns
                .reach
                .as_ref()
                .map(|_| columns.axes.len() + columns.weights.len()),
            is_shared,
            first_label,
            count: first_label + columns.labels.len(),
        }
    }
}

pub(crate) struct RowBatch {
    pub(crate) values: Values,
    pub(crate) findings: Findings,
    pub(crate) labels: Vec<Labels>,
    pub(crate) shapes: Shapes,
    /// The rows' text, if it is kept.
    pub(crate) rows: Vec<u8>,
}

impl RowBatch {
    /// An empty batch with room for the numbers in so many bytes of text.
    pub(crate) fn new(slots: Slots, bytes: usize) -> Self {
        Self {
            values: Values::for_text(bytes),
            findings: Findings::new(slots.count),
            labels: vec![Labels::default(); slots.count - slots.first_label],
            shapes: Shapes::default(),
            rows: Vec::new(),
        }
    }

    /// Whether a number would be the first to show something about its column's decimal mark.
    #[inline(always)]
    pub(crate) fn new_clue(&self, at: usize, clue: Clue) -> Option<usize> {
        let kind = match clue {
            Clue::None => return None,
            Clue::Is(mark) => mark as usize,
            Clue::Doubtful(mark) => 2 + mark as usize,
        };
        self.findings.slots[at].clues[kind]
            .is_none()
            .then_some(kind)
    }

    #[inline(always)]
    pub(crate) fn store(&mut self, point: &[(ParsedNumber, Clue)]) {
        for (&number, slot) in point.iter().zip(&mut self.findings.slots) {
            self.values.push(number, &mut slot.sizes);
        }
    }

    /// Passes over a bad row if the rules allow that.
    pub(crate) fn skip(&mut self, fault: Remark, rules: &RowRules) -> Result<(), Remark> {
        if !rules.skips_invalid {
            return Err(Remark::new(
                fault.line,
                fault.text + " (--skip-invalid drops such rows)",
            ));
        }
        self.findings.count(Incident::Invalid, || fault);
        Ok(())
    }

    /// Moves all lines down by so many.
    pub(crate) fn shift(&mut self, lines: u64) {
        self.findings.shift(lines);
    }

    /// For formats that are read a row at a time: gives the batch away once it is large.
    pub(crate) fn pass_on_if_full(
        &mut self,
        slots: Slots,
        take: &mut BatchSink<'_>,
    ) -> Result<(), Fault> {
        if self.values.len() < 30_000 && self.rows.len() < 1 << 20 {
            return Ok(());
        }
        take(std::mem::replace(self, Self::new(slots, 0)))
    }
}
