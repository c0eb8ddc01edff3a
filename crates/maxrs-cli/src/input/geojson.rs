//! Reads GeoJSON points: a collection, single features or points, or a sequence of those.

use std::collections::HashMap;
use std::io::Read;

use serde_json::{Map, Value};

use super::batch::{Remark, RowBatch, RowRules, unreadable};
use super::columns::{Column, Columns, Wanted, is_same_name, listed};
use super::fault::Fault;
use super::json_split::split;
use super::number::{self, Clue, Mark, ParsedNumber};
use super::rows;

const BATCH_VALUES: usize = 30_000;
const SAMPLE_FEATURES: usize = 50;
const MAX_KEPT_PROPERTIES: usize = 20_000;

pub(super) fn is_json(head: &[u8]) -> bool {
    let mut bytes = head
        .iter()
        .filter(|byte| !byte.is_ascii_whitespace() && **byte != 0x1e);
    matches!(
        (bytes.next(), bytes.next()),
        (Some(b'{'), Some(b'"' | b'}')) | (Some(b'['), Some(b'{' | b'[' | b']'))
    )
}

fn properties(feature: &Value) -> impl Iterator<Item = (&String, &Value)> {
    feature["properties"]
        .as_object()
        .map(Map::iter)
        .into_iter()
        .flatten()
}

fn is_container(value: &Value) -> bool {
    value.is_array() || value["type"] == "FeatureCollection"
}

/// The columns, and the names of the numeric properties, from the first features.
pub(super) fn layout(head: &[u8], wanted: Wanted<'_>) -> Result<(Columns, Vec<String>), String> {
    let mut names = Vec::new();
    let mut numeric = Vec::new();
    let mut seen = 0;
    // The head may end anywhere, and a real fault shows when the whole is read.
    let _ = split(head, |feature, _| {
        for (name, value) in properties(&feature).take(MAX_KEPT_PROPERTIES / SAMPLE_FEATURES) {
            let is_new = |names: &Vec<String>| (!names.contains(name)).then(|| name.clone());
            names.extend(is_new(&names));
            numeric.extend(is_new(&numeric).filter(|_| value.is_number()));
        }
        seen += 1;
        Ok(seen < SAMPLE_FEATURES)
    });
    let named = |name: &str| {
        names
            .iter()
            .find(|other| is_same_name(other, name))
            .cloned()
    };
    let weight = match wanted {
        Wanted::Like(other) if other.axes.len() > 2 => {
            return Err("GeoJSON is read in two dimensions, and the clients have three".into());
        }
        Wanted::Like(_) => None,
        Wanted::Flags(flags)
            if [&flags.x, &flags.y, &flags.z]
                .iter()
                .any(|flag| flag.is_some()) =>
        {
            return Err(
                "GeoJSON has its coordinates in its geometry; leave out --x, --y and --z".into(),
            );
        }
        Wanted::Flags(flags) => match &flags.weight {
            Some(name) => Some(named(name).ok_or_else(|| {
                format!(
                    "no property {name:?} among {}; choose one with --weight",
                    listed(&names)
                )
            })?),
            None => named("weight"),
        },
    };
    let column = |name: &str| Column {
        position: 0,
        name: name.into(),
    };
    let columns = Columns {
        axes: vec![column("geometry"); 2],
        weight: weight.as_deref().map(column),
        is_wkt: true,
        are_geographic: !early_crs(head).is_some_and(|crs| is_projected(&crs)),
    };
    Ok((columns, numeric))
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

/// Before RFC 7946, a file could name other coordinates than longitude and latitude.
fn is_projected(crs: &Value) -> bool {
    // Nearly all of this range of EPSG codes is in degrees; the two others are Japan's and
    // Australia's.
    let is_in_degrees = |code: u32| (4000..5000).contains(&code) || [6668, 7844].contains(&code);
    let code = crs["properties"]["name"]
        .as_str()
        .and_then(|name| name.rsplit([':', '/']).next()?.parse().ok());
    code.is_some_and(|code| !is_in_degrees(code))
}

/// Gives `take` the batches in order. Returns the names of the cells in the rows that were kept.
pub(super) fn read(
    bytes: impl Read,
    columns: &Columns,
    expects_weights: bool,
    rules: &RowRules,
    mut take: impl FnMut(RowBatch) -> Result<(), Fault>,
) -> Result<Vec<String>, Fault> {
    let mut batch = RowBatch::default();
    let mut places = HashMap::new();
    let mut names = Vec::from(
        if rules.is_on_globe {
            ["lon", "lat"]
        } else {
            ["x", "y"]
        }
        .map(String::from),
    );
    split(bytes, |feature, line| {
        let fault = |text: &str| {
            Err(Remark {
                line,
                text: text.into(),
            }
            .into())
        };
        if is_container(&feature) {
            return if feature["features"]
                .as_array()
                .is_some_and(|members| !members.is_empty())
            {
                fault(" has a collection inside another, which cannot be read")
            } else if rules.is_on_globe && columns.are_geographic && is_projected(&feature["crs"]) {
                fault(" starts a collection whose crs is not in degrees; pass --planar")
            } else {
                Ok(true)
            };
        } else if expects_weights
            && columns.weight.is_none()
            && properties(&feature).any(|(name, _)| is_same_name(name, "weight"))
        {
            return fault(" has a weight, and the first features have none");
        }
        match parse(&feature, line, columns, rules, &mut batch) {
            Ok(mut cells) if rules.keeps_rows => {
                for (name, value) in properties(&feature) {
                    let place = *places.entry(name.clone()).or_insert_with(|| names.len());
                    names.extend((place == names.len()).then(|| name.clone()));
                    cells.resize(cells.len().max(place + 1), String::new());
                    cells[place] = text(value);
                }
                if names.len() > MAX_KEPT_PROPERTIES {
                    return fault(" brings the properties beyond the limit of 20,000 columns");
                }
                rows::encode(&mut batch.rows, cells.into_iter());
            }
            Ok(_) => {}
            Err(fault) => batch.skip(fault, rules)?,
        }
        if batch.values.len() >= BATCH_VALUES || batch.rows.len() >= 1 << 20 {
            take(std::mem::take(&mut batch))?;
        }
        Ok(true)
    })?;
    take(batch).map(|()| names)
}

fn text(value: &Value) -> String {
    value.as_str().map_or_else(
        || {
            if value.is_null() {
                String::new()
            } else {
                value.to_string()
            }
        },
        String::from,
    )
}

/// Adds a feature's numbers, and returns its coordinates as text.
fn parse(
    feature: &Value,
    line: u64,
    columns: &Columns,
    rules: &RowRules,
    batch: &mut RowBatch,
) -> Result<Vec<String>, Remark> {
    let geometry = feature.get("geometry").unwrap_or(feature);
    let coordinates = match (
        geometry["type"].as_str(),
        geometry["coordinates"].as_array(),
    ) {
        (Some("Point"), Some(coordinates)) if coordinates.len() >= 2 => &coordinates[..2],
        (Some("Point" | "Feature") | None, _) => {
            return Err(Remark::on(
                line,
                "geometry",
                &text(geometry),
                " is not a point with two coordinates",
            ));
        }
        (Some(kind), _) => {
            return Err(Remark::on(
                line,
                "geometry",
                kind,
                " is not a Point, and other geometry cannot be read; export its centroids",
            ));
        }
    };
    let weight = columns
        .weight
        .as_ref()
        .map(|column| properties(feature).find(|(name, _)| is_same_name(name, &column.name)));
    let values: Vec<_> = coordinates
        .iter()
        .chain(weight.map(|found| found.map_or(&Value::Null, |(_, value)| value)))
        .collect();
    let remark = |at: usize, problem: &str| {
        Remark::on(
            line,
            &columns.used().nth(at).unwrap_or(&columns.axes[0]).name,
            &text(values[at]),
            problem,
        )
    };
    let read = |(at, value): (usize, &&Value)| -> Result<(ParsedNumber, Clue), Remark> {
        // Only a number in quotes can be written in a local way.
        let text = text(value);
        let is_local = value.is_string();
        let number = number::read(
            text.as_bytes(),
            if is_local {
                rules.mark
            } else {
                Some(Mark::Point)
            },
        );
        number
            .map(|(number, clue)| (number, if is_local { clue } else { Clue::None }))
            .ok_or_else(|| remark(at, unreadable(&text)))
    };
    batch.push(
        &values
            .iter()
            .enumerate()
            .map(read)
            .collect::<Result<Vec<_>, _>>()?,
        2,
        rules,
        remark,
    )?;
    Ok(coordinates.iter().map(text).collect())
}
