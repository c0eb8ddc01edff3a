//! Opens a file of points, finds its format and columns, and reads its rows.

use std::io;
use std::path::Path;

use super::batch::RowRules;
use super::cloud::Cloud;
use super::columns::{self, Columns, Wanted};
use super::fault::Fault;
use super::text::{self, Bytes, HEAD_BYTES};
use super::{csv, geojson};
use crate::failure::Failure;
use crate::watch::Watch;

/// A file whose columns are known.
pub(crate) struct PointTable {
    pub(crate) file: String,
    pub(crate) columns: Columns,
    /// The names of the columns that hold numbers, if a weight is wanted.
    numeric: Option<Vec<String>>,
    /// `None` for GeoJSON.
    layout: Option<csv::layout::CsvLayout>,
    bytes: Bytes,
    pub(super) chunk_bytes: usize,
}

impl PointTable {
    pub(crate) fn open(path: &Path, wanted: Wanted<'_>, watch: &Watch) -> Result<Self, Failure> {
        if path == Path::new("-") {
            return Self::new(
                "standard input".into(),
                Box::new(watch.reading(io::stdin(), None)),
                wanted,
            );
        }
        let name = path.display().to_string();
        let file = std::fs::File::open(path).map_err(|error| Failure::Input {
            file: name.clone(),
            problem: error.to_string(),
        })?;
        let length = file.metadata().ok().map(|metadata| metadata.len());
        Self::new(name, Box::new(watch.reading(file, length)), wanted)
    }

    pub(super) fn new(file: String, bytes: Bytes, wanted: Wanted<'_>) -> Result<Self, Failure> {
        let fault = |problem: String| Failure::Input {
            file: file.clone(),
            problem,
        };
        let (head, bytes) = text::unpacked(bytes)
            .and_then(|bytes| text::peek(bytes, HEAD_BYTES))
            .map_err(|error| fault(error.to_string()))?;
        let layout = (!geojson::is_json(&head))
            .then(|| csv::layout::find(&head, wanted))
            .transpose()
            .map_err(fault)?;
        let (columns, numeric) = match &layout {
            Some(layout) => (layout.columns.clone(), layout.numeric.clone()),
            None => geojson::layout(&head, wanted).map_err(fault)?,
        };
        let numeric = matches!(wanted, Wanted::Flags(_)).then_some(numeric);
        Ok(Self {
            file,
            columns,
            numeric,
            layout,
            bytes,
            chunk_bytes: csv::CHUNK_BYTES,
        })
    }

    /// Reads the rows. Also returns what the user should know about them.
    pub(crate) fn read(self, rules: &RowRules) -> Result<(Cloud, Vec<String>), Failure> {
        let Self {
            file,
            columns,
            numeric,
            layout,
            bytes,
            chunk_bytes,
        } = self;
        let fault = |problem: String| Failure::Input {
            file: file.clone(),
            problem,
        };
        let mut cloud = Cloud::new(columns.axes.len(), columns.weight.is_some(), rules)
            .map_err(Failure::Temporary)?;
        let take = |batch| cloud.add(batch).map_err(Fault::Temporary);
        let delimiter = layout.as_ref().map_or(b',', |it| it.delimiter);
        let mut notes = Vec::from_iter(layout.as_ref().and_then(|layout| layout.note.clone()));
        let names = match layout {
            Some(mut layout) => {
                layout.columns = columns.clone();
                csv::read(bytes, &layout, rules, chunk_bytes, take).map(|()| layout.names)
            }
            None => geojson::read(bytes, &columns, numeric.is_some(), rules, take),
        };
        let names = names.map_err(|error| {
            if let Fault::Temporary(error) = error {
                Failure::Temporary(error)
            } else {
                fault(error.to_string())
            }
        })?;
        if let Some(rows) = &mut cloud.rows {
            (rows.names, rows.delimiter) =
                (names, if delimiter == b' ' { b',' } else { delimiter });
        }
        cloud.settle(delimiter, &mut notes).map_err(fault)?;
        if cloud.count == 0 {
            return Err(fault(
                ["there are no points".into()]
                    .into_iter()
                    .chain(notes)
                    .collect::<Vec<_>>()
                    .join("; "),
            ));
        }
        let spare: Vec<_> = numeric
            .iter()
            .flatten()
            .filter(|&name| columns.used().all(|column| column.name != *name))
            .collect();
        if columns.weight.is_none() && !spare.is_empty() {
            notes.push(format!(
                "no column is called \"weight\", so every point counts 1; \
                 --weight could name one of {}",
                columns::listed(spare)
            ));
        }
        Ok((
            cloud,
            notes
                .into_iter()
                .map(|note| format!("{file}: {note}"))
                .collect(),
        ))
    }
}
