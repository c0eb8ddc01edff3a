//! Opens a file of points, finds its format and columns, and reads its rows.

use crate::columns::{Columns, Wanted, is_same_name};
use crate::error::{Fault, ReadError};
use crate::formats::format::{Opened, RowSource};
use crate::formats::{csv, recognise};
use crate::rows::batch::Slots;
use crate::rows::cloud::Cloud;
use crate::rows::marks::MarkContext;
use crate::rows::rules::RowRules;
use crate::source::origin::Origin;
use crate::source::text::{listed, quoted};

/// A file whose columns are known.
pub struct PointTable {
    /// What messages call it.
    pub file: String,
    /// The columns that will be read.
    pub columns: Columns,
    names: Vec<String>,
    /// The columns that could be the weight, if one is wanted.
    numeric: Vec<String>,
    rows: Box<dyn RowSource>,
}

impl PointTable {
    /// Reads as much as it takes to find the format and the columns.
    pub fn open(origin: Origin, wanted: &Wanted) -> Result<Self, ReadError> {
        Self::in_chunks(origin, wanted, csv::CHUNK_BYTES)
    }

    pub(crate) fn in_chunks(
        origin: Origin,
        wanted: &Wanted,
        chunk_bytes: usize,
    ) -> Result<Self, ReadError> {
        let file = origin.name.clone();
        let Opened {
            header,
            columns,
            rows,
        } = recognise::open(origin, wanted, chunk_bytes)
            .map_err(|fault| fault.in_file(&file, "line"))?;
        let numeric = header
            .numeric()
            .into_iter()
            .filter(|_| wanted.like.is_none());
        let numeric = numeric.map(|column| header.names[column].clone()).collect();
        Ok(Self {
            file,
            columns,
            names: header.names,
            numeric,
            rows,
        })
    }

    /// What messages call the thing that they count: a line or a row.
    pub fn noun(&self) -> &'static str {
        self.rows.noun()
    }

    /// Reads the rows. Also returns what the user should know about them.
    pub fn read(self, rules: &RowRules) -> Result<(Cloud, Vec<String>), ReadError> {
        let file = self.file.clone();
        let noun = self.noun();
        let (cloud, notes) = self
            .read_rows(rules)
            .map_err(|fault| fault.in_file(&file, noun))?;
        Ok((
            cloud,
            notes
                .into_iter()
                .map(|note| format!("{file}: {note}"))
                .collect(),
        ))
    }

    fn read_rows(self, rules: &RowRules) -> Result<(Cloud, Vec<String>), Fault> {
        let Self {
            columns,
            names,
            numeric,
            rows,
            ..
        } = self;
        for name in rules.marks.iter().filter_map(|(name, _)| name.as_ref()) {
            if !names.iter().any(|other| is_same_name(name, other)) {
                return Err(format!(
                    "no column {} for --decimal among {}",
                    quoted(name),
                    listed(&names)
                )
                .into());
            }
        }
        let context = MarkContext {
            axes: columns.axes.len(),
            is_in_degrees: !rules.unprojects && (rules.is_on_globe || columns.crs.is_in_degrees()),
            delimiter: rows.delimiter(),
            noun: rows.noun(),
        };
        let mut cloud = Cloud::new(Slots::of(&columns), rules).map_err(Fault::Temporary)?;
        let names = rows.read(&columns, rules, &mut |batch| {
            cloud.add(batch).map_err(Fault::Temporary)
        })?;
        if let Some(rows) = &mut cloud.rows {
            rows.names = names;
            rows.delimiter = if context.delimiter == b' ' {
                b','
            } else {
                context.delimiter
            };
        }
        let mut notes = [columns.notes.clone(), cloud.settle(&context)?].concat();
        if cloud.count == 0 {
            notes.insert(0, "there are no points".into());
            return Err(notes.join("; ").into());
        }
        let spare: Vec<_> = numeric
            .iter()
            .filter(|&name| columns.used().all(|column| column.name != *name))
            .collect();
        if columns.weights.is_empty() && !spare.is_empty() {
            notes.push(format!(
                "no column is called \"weight\", so every point counts 1; \
                 --weight could name one of {}",
                listed(spare)
            ));
        }
        Ok((cloud, notes))
    }
}
