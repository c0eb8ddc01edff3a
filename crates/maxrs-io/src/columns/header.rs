//! A table's names, and the sample of its rows that shows what they hold.

use super::roles::Column;
use crate::cell::{angle, money, number};
use crate::crs::Crs;

/// So many rows show what a column holds.
pub(crate) const SAMPLE_ROWS: usize = 50;

#[derive(Clone, Default)]
pub(crate) struct Header {
    pub(crate) names: Vec<String>,
    /// The first rows as text. They may be shorter than the names.
    pub(crate) sample: Vec<Vec<String>>,
    /// The column that the format itself declares as geometry, and its coordinates.
    pub(crate) geometry: Option<(usize, Crs)>,
}

pub(crate) fn is_same_name(a: &str, b: &str) -> bool {
    let [a, b] = [a, b].map(|name| name.trim().chars().flat_map(char::to_lowercase));
    a.eq(b)
}

/// A number or an angle.
pub(super) fn coordinate(text: &str) -> Option<f64> {
    // A mark that may set off thousands is taken as decimals, as it is on the globe.
    let read = |mark| number::read(text.as_bytes(), Some(mark)).map(|(number, _)| number.as_f64());
    let numbers = [number::Mark::Point, number::Mark::Comma]
        .into_iter()
        .filter_map(read);
    numbers
        .min_by(|a, b| a.abs().total_cmp(&b.abs()))
        .or_else(|| Some(angle::read(text)?.0.as_f64()))
}

impl Header {
    pub(crate) fn column(&self, position: usize) -> Column {
        Column {
            position,
            name: self.names[position].clone(),
        }
    }

    /// The column of the first of these names that there is.
    pub(super) fn first_of(&self, spellings: &[&str]) -> Option<usize> {
        spellings.iter().find_map(|spelling| {
            self.names
                .iter()
                .position(|name| is_same_name(name, spelling))
        })
    }

    /// A column's sampled cells that are not blank.
    pub(super) fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        let cells = self.sample.iter().filter_map(move |row| row.get(column));
        cells
            .map(|cell| cell.trim())
            .filter(|cell| !cell.is_empty())
    }

    /// Whether most of those pass a test.
    pub(super) fn mostly(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        2 * self.cells(column).filter(|cell| test(cell)).count() > self.cells(column).count()
    }

    /// The columns that hold numbers or amounts of money.
    pub(crate) fn numeric(&self) -> Vec<usize> {
        let is_amount = |cell: &str| number::is_number(cell) || money::split(cell).is_some();
        (0..self.names.len())
            .filter(|&column| self.mostly(column, is_amount))
            .collect()
    }

    /// Whether most of the sample is a longitude in one column and a latitude in the other.
    pub(super) fn fits_globe(&self, axes: [usize; 2]) -> bool {
        axes.into_iter().zip([360.0, 90.0]).all(|(column, limit)| {
            !self.mostly(column, |cell| {
                coordinate(cell).is_some_and(|at| at.abs() > limit)
            })
        })
    }

    /// The two columns that are most likely a position, for advice.
    pub(super) fn likely_axes(&self) -> Option<[usize; 2]> {
        let mut numeric: Vec<_> = (0..self.names.len())
            .filter(|&column| self.mostly(column, |cell| coordinate(cell).is_some()))
            .collect();
        let counts_rows = |&column: &usize| {
            let values: Vec<_> = self.cells(column).filter_map(coordinate).collect();
            let is_count =
                values.len() > 1 && values.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
            is_same_name(&self.names[column], "id") || column == 0 && is_count
        };
        if numeric.len() > 2 {
            numeric.retain(|column| !counts_rows(column));
        }
        let has_decimals = |&column: &usize| {
            self.mostly(column, |cell| {
                coordinate(cell).is_some_and(|at| at.fract() != 0.0)
            })
        };
        let fractional: Vec<_> = numeric.iter().copied().filter(has_decimals).collect();
        let [first, second] = *fractional.first_chunk().or(numeric.first_chunk())?;
        let is_latitude = |cell: &str| angle::read(cell).is_some_and(|(_, axis)| axis == Some(1));
        let is_swapped = self.mostly(first, is_latitude)
            || !self.fits_globe([first, second]) && self.fits_globe([second, first]);
        Some(if is_swapped {
            [second, first]
        } else {
            [first, second]
        })
    }
}
