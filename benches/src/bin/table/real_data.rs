//! Real point sets.

use std::path::Path;

use crate::report::Options;

/// The first two columns of a CSV file, and its `weight` column or 1; `None` if it is not at hand.
pub(crate) fn read(options: &Options, name: &str) -> Option<Vec<(f64, f64, f64)>> {
    let bundled = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/data");
    let path = options
        .data
        .iter()
        .chain([&bundled])
        .map(|folder| folder.join(name))
        .find(|path| path.exists())?;
    let mut reader = csv::Reader::from_path(path).expect("the file opens");
    let weight = reader
        .headers()
        .expect("the file has a header")
        .iter()
        .position(|name| name == "weight");
    let point = |record: csv::Result<csv::StringRecord>| {
        let record = record.expect("the file is CSV");
        let number = |column: usize| record[column].parse().expect("the column holds numbers");
        (number(0), number(1), weight.map_or(1.0, number))
    };
    Some(reader.records().map(point).collect())
}
