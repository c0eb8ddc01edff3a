//! A feature or a record as cells with names.

use std::borrow::Cow;

use serde_json::Value;

use crate::geometry::is_geojson;

pub(super) const GEOMETRY: &str = "geometry";

/// What the objects of a file are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ObjectKind {
    /// GeoJSON: a geometry, with or without a feature around it.
    Feature,
    /// Values by name. Those of inner objects have a dot in theirs.
    Record,
}

impl ObjectKind {
    pub(super) fn of(object: &Value) -> Self {
        let geometry = object.get(GEOMETRY);
        let has_others = || {
            object.as_object().is_some_and(|members| members.len() > 1)
                && object.get("properties").is_none()
        };
        let is_feature = object["type"] == "Feature"
            || is_geojson(object)
            || geometry.is_some_and(|geometry| {
                (geometry.is_null() || is_geojson(geometry)) && !has_others()
            });
        if is_feature {
            Self::Feature
        } else {
            Self::Record
        }
    }

    /// An object's values, except a feature's geometry.
    pub(super) fn cells(self, object: &Value) -> Vec<(Cow<'_, str>, &Value)> {
        let mut cells = Vec::new();
        match self {
            Self::Feature => cells
                .extend(members(&object["properties"]).map(|(name, value)| (name.into(), value))),
            Self::Record => flatten(object, "", &mut cells),
        }
        cells
    }
}

pub(super) fn geometry_of(feature: &Value) -> &Value {
    feature.get(GEOMETRY).unwrap_or(feature)
}

fn members(object: &Value) -> impl Iterator<Item = (&str, &Value)> {
    object
        .as_object()
        .into_iter()
        .flatten()
        .map(|(name, value)| (name.as_str(), value))
}

fn flatten<'a>(object: &'a Value, path: &str, cells: &mut Vec<(Cow<'a, str>, &'a Value)>) {
    /// A long name above many members would otherwise be copied for each.
    const MAX_PATH: usize = 200;
    for (name, value) in members(object) {
        let name: Cow<'_, str> = if path.is_empty() {
            name.into()
        } else {
            format!("{path}.{name}").into()
        };
        if value.is_object() && !is_geojson(value) && name.len() <= MAX_PATH {
            // ArcGIS keeps all values but the geometry under one name.
            flatten(value, if name == "attributes" { "" } else { &name }, cells);
        } else {
            cells.push((name, value));
        }
    }
}
