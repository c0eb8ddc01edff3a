//! Finds a file's columns and geometry, and reads its rows.

use std::fs::File;
use std::sync::Arc;

use parquet::basic::LogicalType;
use parquet::errors::ParquetError;
use parquet::file::metadata::{ParquetMetaData, ParquetMetaDataReader};
use parquet::file::serialized_reader::SerializedPageReader;
use serde_json::Value;

use super::column::{ColumnCursor, Stored};
use super::limits::{CheckedFile, CheckedPages, MAX_PAGE_BYTES};
use crate::cell::value::CellValue;
use crate::columns::{self, Column, Columns, Header, Matching, SAMPLE_ROWS, Wanted};
use crate::crs::{Crs, CrsKind};
use crate::error::Fault;
use crate::formats::format::{Opened, RowSource};
use crate::formats::guard::guarded;
use crate::rows::batch::{BatchSink, RowBatch};
use crate::rows::parser::{RowParser, TableRow};
use crate::rows::rules::RowRules;
use crate::source::limit::{POINT_BYTES, UnpackLimit};

/// So many rows of each column are decoded at a time.
const BATCH_ROWS: usize = 2048;
/// The sample keeps so many bytes of a cell, and only the first row has longer ones.
const MAX_SAMPLED_BYTES: usize = 1024;
/// Under a budget of memory, a page may take this share of it, and always the usual size.
const PAGE_SHARE: u64 = 8;
const USUAL_PAGE_BYTES: u64 = 4 << 20;

impl From<ParquetError> for Fault {
    fn from(error: ParquetError) -> Self {
        match error {
            _ if error.to_string().contains("brotli") => {
                "this Parquet file is packed with Brotli; write it with Snappy or Zstandard".into()
            }
            ParquetError::General(problem) | ParquetError::EOF(problem) => {
                format!("the Parquet file cannot be read: {problem}")
            }
            _ => format!("the Parquet file cannot be read: {error}"),
        }
        .into()
    }
}

struct ParquetRows {
    file: File,
    metadata: ParquetMetaData,
    /// The columns that have one value in each row, by their places in the schema.
    leaves: Vec<usize>,
    names: Vec<String>,
    limit: UnpackLimit,
}

pub(crate) fn open(file: File, wanted: &Wanted, limit: UnpackLimit) -> Result<Opened, Fault> {
    let file = CheckedFile {
        file,
        page_limit: None,
    };
    let metadata = guarded(|| Ok(ParquetMetaDataReader::new().parse_and_finish(&file)?))?;
    let rows = metadata.row_groups().iter().fold(0_u64, |rows, group| {
        rows.saturating_add(group.num_rows() as u64)
    });
    limit.check(rows.saturating_mul(POINT_BYTES))?;
    let schema = metadata.file_metadata().schema_descr_ptr();
    let leaves: Vec<_> = (0..schema.num_columns())
        .filter(|&at| schema.column(at).max_rep_level() == 0)
        .collect();
    let names = leaves
        .iter()
        .map(|&at| schema.column(at).path().string())
        .collect();
    let rows = ParquetRows {
        file: file.file,
        metadata,
        leaves,
        names,
        limit,
    };
    let (primary, crs) = rows.geometry().unzip();
    let header = Header {
        names: rows.names.clone(),
        sample: guarded(|| rows.sample())?,
        geometry: rows
            .names
            .iter()
            .position(|name| Some(name) == primary.as_ref())
            .zip(crs.clone()),
    };
    // GeoParquet may also keep a point as two columns.
    let mut wanted = wanted.clone();
    let parts = ["x", "y"].map(|axis| primary.as_ref().map(|name| format!("{name}.{axis}")));
    if !wanted.chooses_position()
        && parts
            .iter()
            .all(|part| rows.names.iter().any(|name| Some(name) == part.as_ref()))
    {
        (wanted.axes, wanted.crs) = (parts, wanted.crs.or(crs));
    }
    let columns = columns::find(&header, &wanted, Matching::Inferred)?;
    Ok(Opened {
        header,
        columns,
        rows: Box::new(rows),
    })
}

impl ParquetRows {
    /// The main column of geometry and its coordinates, by GeoParquet or by Parquet's own types.
    /// Both mean degrees if they name no system.
    fn geometry(&self) -> Option<(String, Crs)> {
        let file = self.metadata.file_metadata();
        let degrees = || Crs::implied(CrsKind::Degrees);
        let entry = |key: &str| {
            file.key_value_metadata()?
                .iter()
                .find(|entry| entry.key == key)?
                .value
                .as_deref()
        };
        if let Some(geo) = entry("geo").and_then(|geo| serde_json::from_str::<Value>(geo).ok()) {
            let name = geo["primary_column"].as_str()?;
            let stated = |crs: &Value| {
                if crs.is_null() {
                    Crs::default()
                } else {
                    Crs::from_json(crs)
                }
            };
            return Some((
                name.into(),
                geo["columns"][name].get("crs").map_or_else(degrees, stated),
            ));
        }
        file.schema_descr().columns().iter().find_map(|column| {
            let crs = match column.logical_type_ref()? {
                LogicalType::Geometry(geometry) => geometry.crs.as_deref(),
                LogicalType::Geography(geography) => geography.crs.as_deref(),
                _ => return None,
            };
            let stated = |crs: &str| {
                Crs::from_text(crs.strip_prefix("projjson:").and_then(entry).unwrap_or(crs))
            };
            Some((column.path().string(), crs.map_or_else(degrees, stated)))
        })
    }

    fn cursor(&self, group: usize, column: usize, page_limit: u64) -> Result<ColumnCursor, Fault> {
        let group = self.metadata.row_group(group);
        let chunk = group.column(self.leaves[column]);
        let file = CheckedFile {
            file: self.file.try_clone()?,
            page_limit: Some(page_limit.min(self.limit.allowed())),
        };
        let pages =
            SerializedPageReader::new(Arc::new(file), chunk, group.num_rows() as usize, None)?;
        Ok(ColumnCursor::new(
            chunk.column_descr_ptr(),
            Box::new(CheckedPages {
                pages: Box::new(pages),
                has_levels: chunk.column_descr().max_def_level() > 0,
            }),
        ))
    }

    /// A column that cannot be read has no sample, and is an error only if it is used.
    fn sample(&self) -> Result<Vec<Vec<String>>, Fault> {
        let Some(group) = self
            .metadata
            .row_groups()
            .iter()
            .position(|group| group.num_rows() > 0)
        else {
            return Ok(Vec::new());
        };
        let count = (self.metadata.row_group(group).num_rows() as usize).min(SAMPLE_ROWS);
        let mut sample = vec![vec![String::new(); self.names.len()]; count];
        let mut faults = Vec::new();
        let mut allowance = self.limit.allowed();
        for column in 0..self.names.len() {
            let mut cursor = self.cursor(group, column, MAX_PAGE_BYTES)?;
            faults.extend(cursor.advance(count, &mut allowance).err());
            for (row, (value, cells)) in cursor.values.iter().zip(&mut sample).enumerate() {
                if row == 0
                    || !matches!(value, Stored::Bytes(bytes) if bytes.len() > MAX_SAMPLED_BYTES)
                {
                    cells[column] = cursor.cell(row).text().into_owned();
                }
            }
        }
        match faults
            .pop()
            .filter(|_| faults.len() + 1 == self.names.len())
        {
            Some(fault) => Err(fault.into()),
            None => Ok(sample),
        }
    }
}

impl RowSource for ParquetRows {
    fn read(
        self: Box<Self>,
        columns: &Columns,
        rules: &RowRules,
        take: &mut BatchSink<'_>,
    ) -> Result<Vec<String>, Fault> {
        let page_limit = rules.memory.map_or(MAX_PAGE_BYTES, |memory| {
            (memory as u64 / PAGE_SHARE).clamp(USUAL_PAGE_BYTES, MAX_PAGE_BYTES)
        });
        let is_needed =
            |column: usize| rules.keeps_rows || columns.used().any(|used| used.position == column);
        let mut parser = RowParser::new(columns, rules);
        let mut batch = RowBatch::new(parser.slots, 0);
        let mut line = 0;
        let mut allowance = self.limit.allowed();
        for group in 0..self.metadata.num_row_groups() {
            let cursor = |column| {
                is_needed(column)
                    .then(|| self.cursor(group, column, page_limit))
                    .transpose()
            };
            let mut cursors = guarded(|| {
                (0..self.names.len())
                    .map(cursor)
                    .collect::<Result<Vec<_>, _>>()
            })?;
            let total = self.metadata.row_group(group).num_rows() as usize;
            for first in (0..total).step_by(BATCH_ROWS) {
                let count = BATCH_ROWS.min(total - first);
                guarded(|| {
                    Ok(cursors
                        .iter_mut()
                        .flatten()
                        .try_for_each(|cursor| cursor.advance(count, &mut allowance))?)
                })?;
                for row in 0..count {
                    line += 1;
                    let cell = |column: &Column| {
                        cursors[column.position]
                            .as_ref()
                            .map_or(CellValue::MISSING, |it| it.cell(row))
                    };
                    let mut texts = |_| {
                        cursors
                            .iter()
                            .flatten()
                            .map(|it| it.cell(row).text().into_owned())
                            .collect()
                    };
                    let added = parser.add(&TableRow { line, cell: &cell }, &mut batch, &mut texts);
                    added.or_else(|fault| batch.skip(fault, rules))?;
                    batch.pass_on_if_full(parser.slots, take)?;
                }
            }
        }
        take(batch).map(|()| self.names)
    }

    fn noun(&self) -> &'static str {
        "row"
    }
}
