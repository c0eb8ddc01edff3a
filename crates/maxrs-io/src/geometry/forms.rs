//! Tells the notations apart.

use super::model::{CellGeometry, Flaw};
use super::{geojson, wkb, wkt};
use crate::cell::value::CellValue;

/// A geometry that has at least one corner.
pub(crate) fn read(cell: &CellValue<'_>) -> Result<CellGeometry, Flaw> {
    let geometry = match cell {
        CellValue::Binary(bytes) => wkb::read(bytes),
        CellValue::Json(value) => geojson::read(value),
        CellValue::Text(_) | CellValue::Number(_) => read_text(&cell.text()),
    }?;
    Some(geometry)
        .filter(|it| !it.corners.is_empty())
        .ok_or(" is not a point, but empty")
}

fn read_text(text: &str) -> Result<CellGeometry, Flaw> {
    match text.trim_start().as_bytes() {
        [] => Ok(CellGeometry::default()),
        [b'{', ..] => geojson::read(&serde_json::from_str(text).unwrap_or_default()),
        _ => wkb::from_hex(text).map_or_else(|| wkt::read(text), |bytes| wkb::read(&bytes)),
    }
}

/// Whether some text is meant as geometry.
pub(crate) fn is_geometry(text: &str) -> bool {
    wkt::is_wkt(text) || read(&CellValue::Text(text.into())).is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::model::PathKind::{Exterior, Hole, Line, Point};

    fn hex(words: &[&[u8]]) -> String {
        CellValue::Binary(&words.concat()).text().into_owned()
    }

    #[test]
    fn the_three_notations_agree() {
        let read = |text: &str| read(&CellValue::Text(text.into()));
        let expected = read(
            "GeometryCollection(MULTIPOINT(1 2,(0.1 4)), linestring m (0 0 9, 1 1 9), POINT EMPTY,\
             MULTIPOLYGON(((0 0,4 0,0 4,0 0),(1 1,1 2,2 1,1 1))))",
        )
        .unwrap();
        assert_eq!(
            expected.paths,
            [(Point, 1), (Point, 2), (Line, 4), (Exterior, 8), (Hole, 12)]
        );
        let json = r#"{"type":"GeometryCollection","geometries":[
            {"type":"MultiPoint","coordinates":[[1,2,7],["0.1",4]]},
            {"type":"LineString","coordinates":[[0,0],[1,1]]},
            {"type":"Polygon","coordinates":[[[0,0],[4,0],[0,4],[0,0]],
                [[1,1],[1,2],[2,1],[1,1]]]}]}"#;
        assert_eq!(read(json).unwrap(), expected);
        let head = |kind: u32, counts: &[u32]| {
            let words = [kind]
                .into_iter()
                .chain(counts.iter().copied())
                .flat_map(u32::to_be_bytes);
            Vec::from_iter([0].into_iter().chain(words))
        };
        let floats = |values: &[f64]| Vec::from_iter(values.iter().flat_map(|it| it.to_be_bytes()));
        let binary = hex(&[
            &head(7, &[3]),
            &head(4, &[2]),
            &head(1, &[]),
            &floats(&[1.0, 2.0]),
            &head(1, &[]),
            &floats(&[0.1, 4.0]),
            &head(2002, &[2]),
            &floats(&[0.0, 0.0, 9.0, 1.0, 1.0, 9.0]),
            &head(3, &[2, 4]),
            &floats(&[0.0, 0.0, 4.0, 0.0, 0.0, 4.0, 0.0, 0.0]),
            &4_u32.to_be_bytes(),
            &floats(&[1.0, 1.0, 1.0, 2.0, 2.0, 1.0, 1.0, 1.0]),
        ]);
        assert_eq!(read(&binary).unwrap(), expected);
        let from_postgis = "01010000A0E6100000000000000000F03F00000000000000400000000000000840";
        assert_eq!(read(from_postgis), read("SRID=4326;POINT Z (1 2 3)"));
        let deep = "GEOMETRYCOLLECTION(".repeat(100_000);
        let endless = hex(&[&head(2, &[u32::MAX])]);
        for bad in [
            "POINT (1)",
            "POINT (1 2, 3 4)",
            "POINT EMPTY",
            "POINT (1 2) 3",
            "",
            &deep,
            &endless,
        ] {
            assert!(read(bad).is_err(), "{bad}");
        }
    }
}
