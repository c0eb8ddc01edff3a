//! Names the formats that are not read, with the line of GDAL that converts each.

use crate::error::Fault;
use crate::source::text::shell_word;

/// `{}` stands for the file.
const VECTOR: &str = "ogr2ogr -f GeoJSON converted.geojson {}";
const ZIPPED: &str = "ogr2ogr -f GeoJSON converted.geojson /vsizip/{}";
const RASTER: &str = "gdal_translate -of AAIGrid {} converted.asc";

/// The bytes that a file starts with, its format, and its conversion.
const BY_START: [(&[u8], &str, &str); 11] = [
    (b"\0\0\x27\x0a", "a shapefile", VECTOR),
    (
        b"SQLite format 3",
        "a GeoPackage or another SQLite database",
        VECTOR,
    ),
    (b"fgb\x03", "FlatGeobuf", VECTOR),
    (b"ARROW1", "an Arrow or Feather file", VECTOR),
    (b"II*\0", "a GeoTIFF", RASTER),
    (b"MM\0*", "a GeoTIFF", RASTER),
    (b"II+\0", "a GeoTIFF", RASTER),
    (b"MM\0+", "a GeoTIFF", RASTER),
    (b"CDF\x01", "NetCDF", RASTER),
    (b"CDF\x02", "NetCDF", RASTER),
    (b"\x89HDF", "NetCDF or HDF", RASTER),
];
/// The same by a word near the start of some XML.
const BY_TAG: [(&str, &str, &str); 4] = [
    ("<kml", "KML", VECTOR),
    (
        "<gpx",
        "GPX",
        "ogr2ogr -f GeoJSON converted.geojson {} waypoints",
    ),
    (
        "<osm",
        "OpenStreetMap XML",
        "ogr2ogr -f GeoJSON converted.geojson {} points",
    ),
    ("opengis.net/gml", "GML", VECTOR),
];
/// The same by the name of something in a zip archive.
const BY_ENTRY: [(&str, &str, &str); 7] = [
    (".shp", "a zipped shapefile", ZIPPED),
    (".shx", "a zipped shapefile", ZIPPED),
    (".dbf", "a zipped shapefile", ZIPPED),
    (".kml", "zipped KML", ZIPPED),
    (".gdb/", "a zipped file geodatabase", ZIPPED),
    (".gpkg", "a zipped GeoPackage", ZIPPED),
    (
        "opendocument.spreadsheet",
        "an OpenDocument spreadsheet",
        "ogr2ogr -f CSV converted.csv {}",
    ),
];

fn advice(format: &str, line: &str, file: &str) -> Fault {
    let line = line.replace("{}", &shell_word(file));
    format!("this is {format}, which cannot be read; convert it with GDAL:\n  {line}").into()
}

fn has(bytes: &[u8], word: &str) -> bool {
    memchr::memmem::find(bytes, word.as_bytes()).is_some()
}

/// The error for a file with these first bytes, if it is of such a format.
pub(crate) fn by_start(start: &[u8], file: &str) -> Option<Fault> {
    let (_, format, line) = BY_START
        .iter()
        .find(|(magic, ..)| start.starts_with(magic))?;
    Some(advice(format, line, file))
}

/// The same for the first text of a file.
pub(crate) fn by_text(head: &[u8], file: &str) -> Option<Fault> {
    let start = head[..head.len().min(4096)].trim_ascii_start();
    let found = BY_TAG
        .iter()
        .find(|(tag, ..)| start.starts_with(b"<") && has(start, tag));
    match found {
        Some((_, format, line)) => Some(advice(format, line, file)),
        None if start.starts_with(b"<?xml") => {
            Some("this is XML; save it as CSV or GeoJSON".into())
        }
        None => None,
    }
}

/// The error for a zip archive that is no workbook, from bytes that hold its entries' names.
pub(crate) fn zip_archive(names: &[u8], file: &str) -> Fault {
    match BY_ENTRY
        .iter()
        .find(|(entry, ..)| has(&names.to_ascii_lowercase(), entry))
    {
        Some((_, format, line)) => advice(format, line, file),
        None => {
            "this is a zip archive, and no spreadsheet that can be read; unpack it first".into()
        }
    }
}
