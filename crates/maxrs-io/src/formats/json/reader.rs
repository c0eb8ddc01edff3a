//! Reads a collection, an array or a sequence of features or records.

use serde_json::Value;

use super::record::{GEOMETRY, ObjectKind, geometry_of};
use super::split::split;
use crate::cell::number::ParsedNumber;
use crate::cell::value::CellValue;
use crate::columns::{self, Column, Columns, Header, Matching, SAMPLE_ROWS, Wanted, is_same_name};
use crate::crs::{Crs, CrsKind};
use crate::error::{Fault, Remark};
use crate::formats::format::{Opened, RowSource};
use crate::rows::batch::{BatchSink, RowBatch};
use crate::rows::labels::Labels;
use crate::rows::parser::{RowParser, TableRow};
use crate::rows::rules::RowRules;
use crate::source::text::Bytes;

const MAX_NAMES: usize = 20_000;
/// The names under which services put their list of objects.
const LISTS: [&str; 7] = [
    "features", "data", "results", "records", "elements", "items", "rows",
];

struct JsonRows {
    bytes: Bytes,
    list: &'static str,
    kind: ObjectKind,
    /// What the start of the file says about the coordinates, unless a flag replaces that.
    stated: Option<Crs>,
    /// Whether a weight that the first objects lack would have been used.
    expects_weights: bool,
}

pub(crate) fn is_json(head: &[u8]) -> bool {
    let mut bytes = head
        .iter()
        .filter(|byte| !byte.is_ascii_whitespace() && **byte != 0x1e);
    matches!(
        (bytes.next(), bytes.next()),
        (Some(b'{'), Some(b'"' | b'}')) | (Some(b'['), Some(b'{' | b'[' | b']'))
    )
}

pub(crate) fn open(head: &[u8], bytes: Bytes, wanted: &Wanted) -> Result<Opened, Fault> {
    let attempt = |list: &'static str| {
        let (header, kind) = header_of(head, list);
        let columns = columns::find(&header, wanted, Matching::Inferred);
        (columns, header, kind, list)
    };
    let has_list =
        |list: &&str| memchr::memmem::find(head, format!("\"{list}\"").as_bytes()).is_some();
    let mut found = attempt(LISTS[0]);
    if found.1.sample.is_empty() || found.0.is_err() && found.1.sample.len() == 1 {
        let mut others = LISTS[1..].iter().copied().filter(has_list).map(attempt);
        let is_new = |header: &Header| !header.sample.is_empty() && header.names != found.1.names;
        found = others.find(|other| is_new(&other.1)).unwrap_or(found);
    }
    let (columns, header, kind, list) = found;
    let columns = columns?;
    let rows = JsonRows {
        bytes,
        list,
        kind,
        stated: header
            .geometry
            .clone()
            .map(|(_, crs)| crs)
            .filter(|_| wanted.crs.is_none() && !wanted.chooses_position()),
        expects_weights: wanted.like.is_none()
            && columns.weights.is_empty()
            && !header.names.iter().any(|it| is_same_name(it, "weight")),
    };
    Ok(Opened {
        header,
        columns,
        rows: Box::new(rows),
    })
}

/// Whether this is what is left of a list once its members are taken out.
fn is_container(value: &Value, list: &str) -> bool {
    value.is_array()
        || value["type"] == "FeatureCollection"
        || value[list].as_array().is_some_and(Vec::is_empty)
}

fn header_of(head: &[u8], list: &str) -> (Header, ObjectKind) {
    let mut objects = Vec::new();
    let mut crs = early_crs(head);
    // The head may end anywhere, and a real fault shows when the whole is read.
    let _ = split(head, list, |value, _| {
        if is_container(&value, list) {
            crs = crs.take().or(value.get("crs").cloned());
        } else if objects.len() < SAMPLE_ROWS {
            objects.push(value);
        }
        Ok(true)
    });
    // Only a feature is ever longer than the head.
    let is_geojson = objects.is_empty()
        || objects
            .iter()
            .any(|it| ObjectKind::of(it) == ObjectKind::Feature);
    let kind = if is_geojson {
        ObjectKind::Feature
    } else {
        ObjectKind::Record
    };
    let mut names = Labels::default();
    let mut sample = Vec::new();
    for object in &objects {
        let cells = kind.cells(object).into_iter().take(MAX_NAMES / SAMPLE_ROWS);
        sample.push(in_order(
            &mut names,
            cells.map(|(name, value)| (name, CellValue::of_json(value).text())),
        ));
    }
    let mut header = Header {
        names: names.texts,
        sample,
        geometry: None,
    };
    if is_geojson {
        header.geometry = Some((header.names.len(), crs_of(crs.as_ref())));
        header.names.push(GEOMETRY.into());
    }
    (header, kind)
}

/// Cells at the places of their names, which are added if they are new.
fn in_order(
    names: &mut Labels,
    cells: impl Iterator<Item = (impl AsRef<str>, impl Into<String>)>,
) -> Vec<String> {
    let mut row = Vec::new();
    for (name, text) in cells {
        let place = names.number_of(name.as_ref()) as usize;
        row.resize(row.len().max(place + 1), String::new());
        row[place] = text.into();
    }
    row
}

/// The `crs` member that stands before the features, if there is one.
fn early_crs(head: &[u8]) -> Option<Value> {
    let before = &head[..memchr::memmem::find(head, b"\"features\"")?];
    let value = before[memchr::memmem::find(before, b"\"crs\"")? + 5..]
        .trim_ascii_start()
        .strip_prefix(b":")?;
    serde_json::Deserializer::from_slice(value)
        .into_iter()
        .next()?
        .ok()
}

/// GeoJSON is in degrees, unless it names another system, as it could before RFC 7946.
fn crs_of(member: Option<&Value>) -> Crs {
    let named = member
        .map(Crs::from_json)
        .filter(|crs| crs.kind != CrsKind::Unknown || crs.code.is_some());
    named.unwrap_or(Crs::implied(CrsKind::Degrees))
}

impl JsonRows {
    /// A collection ends after its features, so only then is all of it known.
    fn check_container(
        &self,
        container: &Value,
        line: u64,
        rules: &RowRules,
    ) -> Result<(), Remark> {
        if container["features"]
            .as_array()
            .is_some_and(|members| !members.is_empty())
        {
            return Err(Remark::new(
                line,
                " has a collection inside another, which cannot be read",
            ));
        }
        let own = crs_of(container.get("crs"));
        let matters = |stated: &Crs| rules.is_on_globe || stated.code.is_some();
        match &self.stated {
            Some(stated)
                if !own.name.is_empty()
                    && matters(stated)
                    && (own.kind != stated.kind
                        || !own.is_in_degrees() && own.code != stated.code) =>
            {
                let name = own.name;
                let text = format!(
                    " starts a collection whose crs is {name}, which the start of the file \
                     does not say; pass --crs {name} or --planar"
                );
                Err(Remark::new(line, text))
            }
            _ => Ok(()),
        }
    }
}

impl RowSource for JsonRows {
    fn read(
        mut self: Box<Self>,
        columns: &Columns,
        rules: &RowRules,
        take: &mut BatchSink<'_>,
    ) -> Result<Vec<String>, Fault> {
        let bytes = std::mem::replace(&mut self.bytes, Box::new(std::io::empty()));
        let is_feature = self.kind == ObjectKind::Feature;
        let mut parser = RowParser::new(columns, rules);
        let mut batch = RowBatch::new(parser.slots, 0);
        let mut names = Labels::default();
        split(bytes, self.list, |object, line| {
            if is_container(&object, self.list) {
                return Ok(self.check_container(&object, line, rules).map(|()| true)?);
            }
            let cells = self.kind.cells(&object);
            let named = |wanted: &str| cells.iter().find(|(name, _)| is_same_name(name, wanted));
            if self.expects_weights && named("weight").is_some() {
                return Err(
                    Remark::new(line, " has a weight, and the first features have none").into(),
                );
            }
            let cell = |column: &Column| match named(&column.name) {
                _ if is_feature && column.name == GEOMETRY => {
                    CellValue::of_json(geometry_of(&object))
                }
                found => found.map_or(CellValue::MISSING, |(_, value)| CellValue::of_json(value)),
            };
            let mut texts = |position: [ParsedNumber; 2]| {
                let position = position.map(|at| CellValue::Number(at).text().into_owned());
                let cells = cells.iter().map(|(name, value)| (name, json_text(value)));
                [
                    &position[..2 * usize::from(is_feature)],
                    &in_order(&mut names, cells),
                ]
                .concat()
            };
            if let Err(fault) = parser.add(&TableRow { line, cell: &cell }, &mut batch, &mut texts)
            {
                batch.skip(fault, rules)?;
            }
            if names.texts.len() > MAX_NAMES {
                return Err(Remark::new(
                    line,
                    " brings the properties beyond the limit of 20,000 columns",
                )
                .into());
            }
            batch.pass_on_if_full(parser.slots, take).map(|()| true)
        })?;
        take(batch)?;
        let axes = if rules.is_on_globe && !rules.unprojects {
            ["lon", "lat"]
        } else {
            ["x", "y"]
        };
        Ok(axes
            .into_iter()
            .filter(|_| is_feature)
            .map(String::from)
            .chain(names.texts)
            .collect())
    }
}

/// A value as it was written, but a string without its quotes.
fn json_text(value: &Value) -> String {
    match value {
        Value::Number(digits) => digits.to_string(),
        _ => CellValue::of_json(value).text().into_owned(),
    }
}
