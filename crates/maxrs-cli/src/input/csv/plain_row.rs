//! Reads the usual row, of bare numbers and unquoted text, in one pass over its bytes.

use super::layout::CsvLayout;
use crate::input::number::{Clue, Mark, ParsedNumber, read_start};

/// What each column is for.
pub(super) struct PlainRows {
    /// Each column's place in a row of numbers, if it has one.
    places: Vec<Option<u8>>,
    delimiter: u8,
    mark: Option<Mark>,
}

impl PlainRows {
    /// `None` if no row of this file can be plain.
    pub(super) fn new(layout: &CsvLayout, mark: Option<Mark>) -> Option<Self> {
        let mut places = vec![None; layout.names.len()];
        let are_apart = layout
            .columns
            .used()
            .zip(0..)
            .all(|(column, place)| places[column.position].replace(place).is_none());
        (are_apart && b",;\t|".contains(&layout.delimiter)).then_some(Self {
            places,
            delimiter: layout.delimiter,
            mark,
        })
    }

    /// Fills `row` from the start of `text`, and returns the row's length with its line ending.
    #[inline(always)]
    pub(super) fn read(&self, text: &[u8], row: &mut [(ParsedNumber, Clue); 4]) -> Option<usize> {
        let mut at = 0;
        for (column, place) in self.places.iter().enumerate() {
            if column > 0 {
                (*text.get(at)? == self.delimiter).then_some(())?;
                at += 1;
            }
            at += match place {
                Some(place) => {
                    let (number, clue, length) =
                        read_start(&text[at..], self.mark, self.delimiter != b',')?;
                    row[usize::from(*place) % 4] = (number, clue);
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
