//! The ways in which files name or define a coordinate system.

use serde_json::Value;

use super::registry::kind_of;
use super::system::{Crs, CrsKind};

/// The names of OGC for longitude and latitude on three datums, and in three dimensions.
const OGC_DEGREES: [&str; 4] = ["CRS84", "CRS83", "CRS27", "CRS84H"];

impl Crs {
    /// The system with a code of EPSG or of Esri.
    pub(crate) fn from_code(code: u32) -> Self {
        Self {
            kind: kind_of(code),
            name: format!("EPSG:{code}"),
            code: Some(code),
        }
    }

    /// From `EPSG:3035`, a URN or a URL that ends in a code, PROJJSON, or the WKT of a `.prj` file.
    pub fn from_text(text: &str) -> Self {
        let text = text.trim();
        if let Ok(definition @ Value::Object(_)) = serde_json::from_str(text) {
            return Self::from_json(&definition);
        } else if text.ends_with(']') {
            return Self::from_wkt(text);
        } else if text.starts_with("Projection") {
            return Self::from_keywords(text);
        }
        // A compound system names its horizontal part first.
        let first = text
            .split(['+', ','])
            .find(|part| part.contains(|it: char| it.is_ascii_digit()));
        let last_word = first
            .unwrap_or(text)
            .rsplit([':', '/', '#'])
            .next()
            .unwrap_or_default();
        let is_degrees = OGC_DEGREES.contains(&&*last_word.to_ascii_uppercase())
            || text.eq_ignore_ascii_case("CRS:84")
            || text.replace([' ', '_'], "").eq_ignore_ascii_case("WGS84")
            || text.contains("proj=longlat");
        match last_word.parse() {
            Ok(code) if !is_degrees => Self::from_code(code),
            _ => Self::named(
                if is_degrees {
                    CrsKind::Degrees
                } else {
                    CrsKind::Unknown
                },
                text,
            ),
        }
    }

    /// From the `crs` member of GeoJSON before RFC 7946, or from PROJJSON.
    pub(crate) fn from_json(value: &Value) -> Self {
        let as_text = |value: &Value| {
            value
                .as_str()
                .map(String::from)
                .or(value.as_u64().map(|it| it.to_string()))
        };
        let properties = &value["properties"];
        let names = [
            value,
            &properties["name"],
            &properties["code"],
            &properties["href"],
            &value["id"]["code"],
        ];
        let named = names
            .into_iter()
            .find_map(as_text)
            .map(|name| Self::from_text(&name));
        if let Some(named) = named.filter(|named| {
            named.kind != CrsKind::Unknown || value["type"] == "name" || value["name"].is_null()
        }) {
            return named;
        }
        let unit = &value["coordinate_system"]["axis"][0]["unit"];
        let kind = match value["type"].as_str().unwrap_or_default() {
            "BoundCRS" => return Self::from_json(&value["source_crs"]),
            "CompoundCRS" => return Self::from_json(&value["components"][0]),
            "GeographicCRS" if unit == "degree" || unit["name"] == "Degree" => CrsKind::Degrees,
            "GeographicCRS" => CrsKind::OtherAngles,
            _ if is_web_mercator(&value["conversion"]["method"]["name"].to_string()) => {
                CrsKind::WebMercator
            }
            _ if unit == "metre" => CrsKind::local(1.0),
            _ => unit["conversion_factor"]
                .as_f64()
                .map_or(CrsKind::Unknown, CrsKind::local),
        };
        Self::named(
            kind,
            value["name"].as_str().unwrap_or("a system without a name"),
        )
    }

    /// In both versions of WKT, the last unit is that of the axes, unless a height's follows.
    fn from_wkt(text: &str) -> Self {
        let capitals = text.to_ascii_uppercase();
        let heights = ["VERTCRS[", "VERT_CS[", "VERTCS["]
            .iter()
            .find_map(|word| capitals.find(word));
        let flat = &capitals[..heights.unwrap_or(capitals.len())];
        let name = text.split('"').nth(1).unwrap_or(text);
        let unit = flat
            .rsplit("UNIT[")
            .next()
            .and_then(|unit| unit.split([',', ']']).nth(1)?.trim().parse::<f64>().ok());
        let kind = match unit {
            _ if is_web_mercator(text) => CrsKind::WebMercator,
            Some(metres) if flat.contains("PROJCS[") || flat.contains("PROJCRS[") => {
                CrsKind::Projected {
                    metres,
                    is_world_map: name.to_lowercase().contains("world"),
                }
            }
            // Files give a degree to about 15 digits, and the nearest other unit is a grad.
            Some(radians) if (radians.to_degrees() - 1.0).abs() < 0.01 => CrsKind::Degrees,
            _ => CrsKind::Unknown,
        };
        Self::named(kind, name)
    }

    /// ArcInfo's `.prj` files have a keyword and its value on each line.
    fn from_keywords(text: &str) -> Self {
        let capitals = text.to_ascii_uppercase();
        let value = |key: &str| {
            capitals
                .lines()
                .find_map(|line| Some(line.trim().strip_prefix(key)?.trim()))
        };
        let kind = match value("UNITS") {
            Some("DD") => CrsKind::Degrees,
            Some("METERS") => CrsKind::local(1.0),
            Some("FEET") => CrsKind::local(1200.0 / 3937.0),
            _ => CrsKind::Unknown,
        };
        Self::named(kind, value("PROJECTION").unwrap_or_default())
    }

    fn named(kind: CrsKind, name: &str) -> Self {
        let is_usable = match kind {
            CrsKind::Projected { metres, .. } => metres.is_normal() && metres > 0.0,
            _ => true,
        };
        Self {
            kind: if is_usable { kind } else { CrsKind::Unknown },
            name: name
                .chars()
                .filter(|it| !it.is_control())
                .take(60)
                .collect(),
            code: None,
        }
    }
}

fn is_web_mercator(definition: &str) -> bool {
    let words = definition.to_ascii_lowercase().replace(['_', '-'], " ");
    [
        "pseudo mercator",
        "web mercator",
        "mercator auxiliary sphere",
    ]
    .iter()
    .any(|name| words.contains(name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_and_definitions_are_understood() {
        let geographic = r#"GEOGCS["GCS",DATUM["D"],UNIT["Degree",0.0174532925199433]]"#;
        let projected =
            format!(r#"PROJCS["Mine",{geographic},PROJECTION["Albers"],UNIT["Foot",0.3048]]"#);
        let axes = r#""coordinate_system":{"axis":[{"unit":{"conversion_factor":0.3048}}]}"#;
        for (text, kind) in [
            ("urn:ogc:def:crs:OGC:1.3:CRS84", CrsKind::Degrees),
            (
                "http://www.opengis.net/def/crs/EPSG/0/4258",
                CrsKind::Degrees,
            ),
            (
                "urn:ogc:def:crs,crs:EPSG::28992,crs:EPSG::5709",
                CrsKind::local(1.0),
            ),
            ("esri:102100", CrsKind::WebMercator),
            (
                r#"{"type":"EPSG","properties":{"code":2222}}"#,
                CrsKind::local(0.3048),
            ),
            (
                r#"{"type":"GeographicCRS","name":"a","id":{"code":"CRS84"}}"#,
                CrsKind::Degrees,
            ),
            (
                &format!(r#"{{"type":"ProjectedCRS","name":"Mine",{axes}}}"#),
                CrsKind::local(0.3048),
            ),
            (geographic, CrsKind::Degrees),
            (&projected, CrsKind::local(0.3048)),
            (
                &projected.replace("Albers", "Mercator_Auxiliary_Sphere"),
                CrsKind::WebMercator,
            ),
            (
                &format!(r#"COMPD_CS["Both",{projected},VERT_CS["Up",UNIT["metre",1]]]"#),
                CrsKind::local(0.3048),
            ),
            (
                "Projection    GEOGRAPHIC\nUnits         DD",
                CrsKind::Degrees,
            ),
            ("my grid", CrsKind::Unknown),
        ] {
            assert_eq!(Crs::from_text(text).kind, kind, "{text}");
        }
    }
}
