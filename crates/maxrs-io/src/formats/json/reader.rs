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
/// GeoJSON's name for its list of objects. Services have their own, and so many are tried.
const FEATURES: &str = "features";
const MAX_LISTS: usize = 8;

struct JsonRows {
    bytes: Bytes,
    list: String,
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

/// `tail` is the end of the file, if that is known.
pub(crate) fn open(
    [head, tail]: [&[u8]; 2],
    bytes: Bytes,
    wanted: &Wanted,
) -> Result<Opened, Fault> {
    let attempt = |list: String| {
        let (header, kind) = header_of([head, tail], &list);
        let columns = columns::find(&header, wanted, Matching::Inferred);
        (columns, header, kind, list)
    };
    let mut found = attempt(FEATURES.into());
    if found.1.sample.is_empty() || found.0.is_err() && found.1.sample.len() == 1 {
        let others = list_names(head)
            .chain([String::new()])
            .take(MAX_LISTS)
            .map(attempt);
        let others =
            others.filter(|other| !other.1.sample.is_empty() && other.1.names != found.1.names);
        found = others.min_by_key(|other| other.0.is_err()).unwrap_or(found);
    }
    let (columns, header, kind, list) = found;
    let mut columns = columns?;
    // ArcGIS names its system once, beside its features.
    let code =
        member_in(head, "spatialReference").and_then(|it| it["wkid"].as_u64()?.try_into().ok());
    if let Some(code) = code.filter(|_| columns.crs.kind == CrsKind::Unknown) {
        columns.crs = Crs::from_code(code);
    }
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

fn header_of([head, tail]: [&[u8]; 2], list: &str) -> (Header, ObjectKind) {
    let mut objects = Vec::new();
    let before = memchr::memmem::find(head, b"\"features\"").map_or(&[][..], |at| &head[..at]);
    // The last feature's geometry or properties come before a `crs` of the collection.
    let after = [&b"\"coordinates\""[..], b"\"geometry\""]
        .iter()
        .filter_map(|word| memchr::memmem::rfind(tail, word))
        .max();
    let late = after
        .and_then(|at| member_in(&tail[at..], "crs"))
        .filter(|crs| crs["properties"].is_object());
    let mut crs = member_in(before, "crs").or(late);
    // The head may end anywhere, and a real fault shows when the whole is read.
    let _ = split(head, list, head.len(), |value, _| {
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

/// The value of the first member of this name in a piece of JSON.
fn member_in(text: &[u8], name: &str) -> Option<Value> {
    let key = format!("\"{name}\"");
    let after = &text[memchr::memmem::find(text, key.as_bytes())? + key.len()..];
    let value = after.trim_ascii_start().strip_prefix(b":")?;
    serde_json::Deserializer::from_slice(value)
        .into_iter()
        .next()?
        .ok()
}

/// The names of the members that are lists of objects.
fn list_names(text: &[u8]) -> impl Iterator<Item = String> {
    memchr::memchr_iter(b'[', text).filter_map(|at| {
        text[at + 1..]
            .trim_ascii_start()
            .starts_with(b"{")
            .then_some(())?;
        let key = text[..at]
            .trim_ascii_end()
            .strip_suffix(b":")?
            .trim_ascii_end()
            .strip_suffix(b"\"")?;
        String::from_utf8(key[memchr::memrchr(b'"', key)? + 1..].into()).ok()
    })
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
        split(bytes, &self.list, rules.row_limit(), |object, line| {
            if is_container(&object, &self.list) {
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
