//! Workbooks, Parquet and rasters; damaged files; and the formats that are only named.

use crate::reading::gzipped;
use crate::run::{best, finds, refuses, run};
use crate::showing::written;

const COMMAND: &str = "rect --width 0.3 --height 1 --planar";

/// One of the files that `make.py` writes.
fn file(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/files/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
#[cfg(feature = "excel")]
fn workbooks_are_read_from_the_sheet_that_has_the_columns() {
    for book in ["book.xlsx", "book.xls"].map(file) {
        finds(&book, COMMAND, 11.0, &["sheet \"Policies\" is read"]);
        finds(
            gzipped(&book),
            &format!("{COMMAND} --memory 64KiB"),
            11.0,
            &[],
        );
        finds(&book, "rect --width 0.2 --height 1", 7.125, &[]);
        finds(&book, &format!("{COMMAND} --sheet old"), 1.0, &[]);
        finds(&book, &format!("{COMMAND} --sheet 3"), 1.0, &[]);
        refuses(
            &book,
            &format!("{COMMAND} --sheet new"),
            &["\"Notes\", \"Policies\"", "--sheet Policies"],
        );
        refuses(
            &book,
            &format!("{COMMAND} --weight name"),
            &["row 4", "a b"],
        );
        assert_eq!(
            written(&book, COMMAND, "--covered"),
            "name,x,y,weight,rank\na b,0.1,2,5,1\nc,0.4,2,$6,1\n"
        );
    }
    refuses(
        "x,y\n0,0\n",
        &format!("{COMMAND} --sheet 1"),
        &["workbooks"],
    );
}

#[test]
#[cfg(feature = "parquet")]
fn parquet_keeps_its_types_and_its_coordinate_system() {
    let table = file("table.parquet");
    finds(&table, COMMAND, 11.0, &[]);
    finds(
        gzipped(&table),
        &format!("{COMMAND} --memory 64KiB"),
        11.0,
        &[],
    );
    refuses(
        &table,
        &format!("{COMMAND} --weight big"),
        &["row 3", "missing value"],
    );
    let exact = best(&table, &format!("{COMMAND} --weight big --skip-invalid"));
    assert_eq!(exact["weight"].to_string(), "9223372036854775809");
    let covered = written(&table, COMMAND, "--covered");
    let start = "at.x,at.y,weight,big,day,time,half,long,rank\n\
     0.1,2,5.25,9223372036854775808,2024-02-29,1969-12-31 23:59:58.5,2.5,1.5,1\n";
    assert!(covered.starts_with(start), "{covered}");
    refuses(
        file("texts.parquet"),
        &format!("{COMMAND} --group-by text"),
        &["unpacks to more"],
    );
    finds(file("geo.parquet"), "circle --radius 0.04572m", 11.0, &[]);
    finds(file("geo.parquet"), "circle --radius 0.04571m", 7.0, &[]);
    refuses(
        file("many.parquet"),
        COMMAND,
        &["unpacks to more than the limit"],
    );
}

#[test]
#[cfg(feature = "raster")]
fn a_raster_has_a_point_in_the_middle_of_each_cell_with_data() {
    let header =
        "NCOLS 3\r\nnrows 2\r\nxllcorner 0.1\r\nyllcenter 5\r\ncellsize 0.3\r\nNODATA_value -1\r\n";
    let raster = format!("{header}1 -1 nan\r\n 0 2,5\r\n4");
    let query = "rect --width 0.3 --height 0.1";
    assert_eq!(
        written(&raster, query, "--covered"),
        "x,y,weight,rank\n0.55,5,2.5,1\n0.85,5,4,1\n"
    );
    assert_eq!(
        written(gzipped(raster.as_bytes()), "circle --radius 9", "--covered")
            .lines()
            .nth(1),
        Some("0.25,5.3,1,1")
    );
    refuses(
        format!("{raster} 5"),
        query,
        &["line 9", "after the raster's 3 × 2"],
    );
    refuses(
        raster.replace("nrows 2", "nrows 2000000000"),
        query,
        &["ends before"],
    );
    refuses(raster.replace("0.3", "0"), query, &["cellsize"]);
    refuses(raster.replace("nan", "x"), query, &["line 7", "\"x\""]);
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.asc"), raster).unwrap();
    std::fs::write(
        folder.path().join("a.prj"),
        r#"GEOGCS["WGS 84",UNIT["Degree",0.0174532925]]"#,
    )
    .unwrap();
    let mut program = std::process::Command::new(env!("CARGO_BIN_EXE_maxrs"));
    let output = program
        .current_dir(&folder)
        .args(["circle", "a.asc", "--radius=17km"])
        .output()
        .unwrap();
    assert!(
        String::from_utf8(output.stdout)
            .unwrap()
            .contains("weight   6.5 ")
    );
}

#[test]
fn a_damaged_file_gets_an_answer_or_an_error() {
    for name in ["book.xlsx", "book.xls", "table.parquet", "geo.parquet"] {
        let whole = file(name);
        let cases = std::env::var("PROPTEST_CASES").map_or(25, |cases| cases.parse().unwrap());
        for case in 0..cases {
            let mut bytes = whole.clone();
            let at = 4 + case * 7919 % (whole.len() - 4);
            match case % 5 {
                0 => bytes.truncate(at),
                1 => bytes[at..].iter_mut().take(4).for_each(|byte| *byte = 0xff),
                _ => bytes[at] ^= 1 << (case % 8),
            }
            let output = run(bytes, COMMAND);
            let message = String::from_utf8_lossy(&output.stderr);
            assert!(
                matches!(output.status.code(), Some(0 | 2)) && !message.contains("panicked"),
                "{name} {case}: {message}"
            );
        }
    }
}

#[test]
fn a_small_file_may_not_unpack_to_gigabytes() {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    std::io::Write::write_all(
        &mut encoder,
        format!("0,0,{}\n", "a".repeat(1 << 20)).as_bytes(),
    )
    .unwrap();
    let bomb = [
        gzipped(b"x,y,name\n"),
        encoder.finish().unwrap().repeat(4000),
    ]
    .concat();
    refuses(bomb, COMMAND, &["unpacks to more than the limit"]);
}

#[test]
fn other_formats_are_named_with_the_line_that_converts_them() {
    let vector = "ogr2ogr -f GeoJSON converted.geojson points.csv";
    for (start, parts) in [
        (&b"\0\0\x27\x0a\0\0"[..], ["shapefile", vector]),
        (b"SQLite format 3\0", ["GeoPackage", vector]),
        (
            b"\xef\xbb\xbf<?xml version=\"1.0\"?>\n<kml><a>1,2,0</a></kml>",
            ["KML", vector],
        ),
        (
            b"<gpx><wpt lat=\"1\" lon=\"2\"/></gpx>",
            ["GPX", "waypoints"],
        ),
        (
            b"II*\0\x08\0",
            [
                "GeoTIFF",
                "gdal_translate -of AAIGrid points.csv converted.asc",
            ],
        ),
    ] {
        refuses(start, COMMAND, &parts);
    }
}
