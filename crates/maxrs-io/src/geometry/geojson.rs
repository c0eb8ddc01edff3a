//! The geometry objects of GeoJSON.

use serde_json::Value;

use super::model::{BAD_COORDINATE, CellGeometry, Flaw, GeometryKind, PathKind, deeper};
use crate::cell::value::CellValue;

const MALFORMED: Flaw = " is not a point with two coordinates, a line or a polygon";

fn kind_of(value: &Value) -> Option<GeometryKind> {
    let name = value["type"].as_str()?;
    Some(
        GeometryKind::ALL
            .into_iter()
            .find(|&(_, known)| known == name)?
            .0,
    )
}

pub(crate) fn is_geojson(value: &Value) -> bool {
    kind_of(value).is_some()
        && (value.get("coordinates").is_some() || value.get("geometries").is_some())
}

/// A third coordinate is left out, since GeoJSON means a height above the ground by it.
pub(super) fn read(value: &Value) -> Result<CellGeometry, Flaw> {
    let mut geometry = CellGeometry::default();
    add(&mut geometry, value, 0).map(|()| geometry)
}

fn items(value: &Value) -> Result<&[Value], Flaw> {
    value.as_array().map(Vec::as_slice).ok_or(MALFORMED)
}

fn add(out: &mut CellGeometry, value: &Value, depth: usize) -> Result<(), Flaw> {
    match kind_of(value).ok_or(MALFORMED)? {
        GeometryKind::Collection => items(&value["geometries"])?
            .iter()
            .try_for_each(|member| add(out, member, deeper(depth)?)),
        kind => add_coordinates(out, kind, &value["coordinates"]),
    }
}

fn add_coordinates(out: &mut CellGeometry, kind: GeometryKind, value: &Value) -> Result<(), Flaw> {
    let corners = |out: &mut CellGeometry, list: &Value| {
        items(list)?.iter().try_for_each(|it| corner(out, it))
    };
    match (kind, kind.member()) {
        (_, Some(member)) => items(value)?
            .iter()
            .try_for_each(|it| add_coordinates(out, member, it)),
        (GeometryKind::Line, _) => corners(out, value).map(|()| out.end_path(PathKind::Line)),
        (GeometryKind::Polygon, _) => items(value)?
            .iter()
            .enumerate()
            .try_for_each(|(number, ring)| corners(out, ring).map(|()| out.end_ring(number))),
        _ => corner(out, value).map(|()| out.end_path(PathKind::Point)),
    }
}

fn corner(out: &mut CellGeometry, value: &Value) -> Result<(), Flaw> {
    let [x, y, ..] = items(value)? else {
        return Err(MALFORMED);
    };
    let number = |value| match CellValue::of_json(value) {
        CellValue::Number(number) => Ok(number),
        // Some programs put coordinates in quotes, and then perhaps with a decimal comma.
        other => other
            .text()
            .replace(',', ".")
            .parse()
            .map_err(|_| BAD_COORDINATE),
    };
    out.corners.push(([number(x)?, number(y)?], None));
    Ok(())
}
