//! The names of columns that the command line knows.

use pyo3::prelude::*;

/// For each pair of columns that may be a position: its places, that of a height, whether it is in
/// degrees, and whether its names are the usual ones.
#[pyfunction]
pub(crate) fn position_names(names: Vec<String>) -> Vec<([usize; 2], Option<usize>, bool, bool)> {
    let pairs = maxrs_io::named_positions(names).into_iter();
    pairs
        .map(|(pair, is_usual)| (pair.axes, pair.height, pair.is_degrees, is_usual))
        .collect()
}
