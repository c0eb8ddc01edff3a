//! Reads the usual row, of bare numbers and unquoted text, in one pass over its bytes.

use super::layout::CsvLayout;
use crate::cell::number::{Clue, Mark, ParsedNumber, read_start};
use crate::rows::parser::RowParser;

/// What each column is for.
pub(super) struct PlainRows {
    /// Each column's place in a row of numbers and its mark, if it has a place.
    places: Vec<Option<(u32, Option<Mark>)>>,
    delimiter: u8,
}

impl PlainRows {
    /// `None` if no row of this file can be plain.
    pub(super) fn new(layout: &CsvLayout, parser: &RowParser<'_>) -> Option<Self> {
        let mut places = vec![None; layout.names.len()];
        let mut numeric = parser.numeric.iter().zip(0..);
        let are_apart = numeric.all(|(&(column, mark), place)| {
            places[column.position].replace((place, mark)).is_none()
        });
        let has_only_numbers = parser.numeric.len() == parser.slots.count;
        (are_apart && has_only_numbers && b",;\t|".contains(&layout.delimiter)).then_some(Self {
            places,
            delimiter: layout.delimiter,
        })
    }

    /// Fills `row` from the start of `text`, and returns the row's length with its line ending.
    #[inline(always)]
    pub(crate) fn read(&self, text: &[u8], row: &mut [(ParsedNumber, Clue)]) -> Option<usize> {
        let mut at = 0;
        for (column, place) in self.places.iter().enumerate() {
            if column > 0 {
                (*text.get(at)? == self.delimiter).then_some(())?;
                at += 1;
            }
            at += match place {
                &Some((place, mark)) => {
                    let (number, clue, length) =
                        read_start(&text[at..], mark, self.delimiter != b',')?;
                    row[place as usize] = (number, clue);
                    length
                }
                None => text[at..].iter().position(|&byte| {
                    byte == self.delimiter || matches!(byte, b'"' | b'\n' | b'\r')
                })?,
            };
        }
        match text[at..] {
            [b'\n', ..] => Some(at + 1),
            [b'\r', b'\n', ..] => Some(at + 2),
            _ => None,
        }
    }
}
