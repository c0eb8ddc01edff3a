//! Every subcommand, flag, value, exit status and JSON key that has been released.
//!
//! These tests only ever grow. A change that needs one of them edited breaks somebody's script.

use std::process::{Command, Output, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

const RECT: &str = "rect points.csv --width 2 --height 2";
const CIRCLE: &str = "circle points.csv --radius 1";
const SITE: &str = "site points.csv --sites sites.csv";

/// Each input's name and content. The commands above fit the first two points on a closed edge.
const FILES: [(&str, &str); 10] = [
    ("points.csv", "x,y,weight\n0,0,3\n2,0,4\n50,50,5\n"),
    ("sites.csv", "x,y\n-1,0\n3,0\n50,51\n"),
    ("named.csv", "a,b,c,d\n0,0,0,3\n2,0,9,4\n50,50,0,5\n"),
    ("named-sites.csv", "a,b,c\n-1,0,0\n3,0,0\n50,51,0\n"),
    ("marks.csv", "x;y;weight\n0;0;1,200\n"),
    ("bad.csv", "x,y,weight\n0,0,3\nnone,0,4\n"),
    ("degrees.csv", "lon,lat,weight\n0,0,3\n2,0,4\n50,50,5\n"),
    ("degrees-sites.csv", "lon,lat\n-1,0\n3,0\n50,51\n"),
    ("antimeridian.csv", "lon,lat\n180,0\n"),
    ("space.csv", "x,y,z\n1,2,3\n"),
];

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, content) in FILES {
            std::fs::write(folder.path().join(name), content).unwrap();
        }
        Self(folder)
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_maxrs"));
        command.current_dir(&self.0).args(line.split_whitespace());
        command
    }

    fn run(&self, line: &str) -> Output {
        self.command(line).output().unwrap()
    }

    #[track_caller]
    fn text(&self, line: &str) -> String {
        let output = self.run(line);
        assert_eq!(
            output.status.code(),
            Some(0),
            "{line}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    #[track_caller]
    fn json(&self, line: &str, format: &str) -> Value {
        serde_json::from_str(&self.text(&format!("{line} --format {format}"))).expect(line)
    }

    #[track_caller]
    fn finds(&self, line: &str, expected: &[f64]) {
        let output = self.json(line, "json");
        let results = output["results"].as_array().expect(line);
        let weights: Vec<_> = results
            .iter()
            .map(|result| result["weight"].as_f64().expect(line))
            .collect();
        assert_eq!(weights, expected, "{line}");
    }
}

#[test]
fn help_and_version() {
    let folder = Folder::new();
    for flag in ["-V", "--version"] {
        assert_eq!(
            folder.text(flag).trim(),
            concat!("maxrs ", env!("CARGO_PKG_VERSION"))
        );
    }
    for name in ["rect", "circle", "site"] {
        for line in ["-h", "--help", "help"] {
            assert!(folder.text(line).contains(name), "{line}");
        }
        for line in [
            format!("{name} -h"),
            format!("{name} --help"),
            format!("help {name}"),
        ] {
            assert!(
                folder.text(&line).contains(&format!("maxrs {name}")),
                "{line}"
            );
        }
    }
}

#[test]
fn flags_of_every_subcommand() {
    let folder = Folder::new();
    for (command, default) in [(RECT, 7.0), (CIRCLE, 7.0), (SITE, 5.0)] {
        folder.finds(command, &[default]);
        for flags in [
            "--algorithm auto",
            "--time-limit 60.5",
            "--gap 0.01",
            "--threads 1",
        ] {
            folder.finds(&format!("{command} {flags}"), &[default]);
        }
        folder.finds(&format!("{command} --boundary closed"), &[7.0]);
        folder.finds(&format!("{command} --boundary open"), &[5.0]);
        folder.finds(&format!("{command} --boundary closed --top 2"), &[7.0, 5.0]);
        folder.finds(&format!("{command} --within -0.5,-0.5,0.5,0.5"), &[3.0]);

        let on = |file| command.replace("points.csv", file);
        let named = on("named.csv").replace("sites.csv", "named-sites.csv");
        folder.finds(
            &format!("{named} --x a --y b --weight d --boundary closed"),
            &[7.0],
        );
        folder.finds(&format!("{} --decimal point", on("marks.csv")), &[1200.0]);
        folder.finds(&format!("{} --decimal comma", on("marks.csv")), &[1.2]);
        folder.finds(&format!("{} --skip-invalid", on("bad.csv")), &[3.0]);
        let degrees = on("degrees.csv").replace("sites.csv", "degrees-sites.csv");
        folder.finds(&format!("{degrees} --planar"), &[default]);

        let points = std::fs::File::open(folder.0.path().join("points.csv")).unwrap();
        let piped = folder.command(&on("-")).stdin(points).output().unwrap();
        assert_eq!(piped.stdout, folder.text(command).as_bytes(), "{command}");
        assert_eq!(
            folder.text(&format!("{command} --format text")),
            folder.text(command)
        );
    }
}

#[test]
fn flags_that_write_files() {
    for command in [RECT, CIRCLE, SITE] {
        let folder = Folder::new();
        folder.text(&format!(
            "{command} --boundary closed --covered rows.csv --plot best.svg"
        ));
        let read = |name| std::fs::read_to_string(folder.0.path().join(name)).unwrap();
        assert_eq!(read("rows.csv"), "x,y,weight,rank\n0,0,3,1\n2,0,4,1\n");
        assert!(read("best.svg").contains("<svg"));
    }
}

#[test]
fn flags_of_rect() {
    let folder = Folder::new();
    folder.finds("rect points.csv --width 0.5 --height 3", &[5.0]);
    folder.finds("rect points.csv --width 0.5 --height 3 --rotate", &[7.0]);
    folder.finds(&format!("{RECT} --minimize --within 0,0,2,0"), &[3.0]);
    folder.finds(
        "rect points.csv --width 300km --height 1km --lonlat",
        &[7.0],
    );
    for flags in [
        "--memory 1MiB",
        "--algorithm plane-sweep",
        "--algorithm distribution-sweep",
    ] {
        folder.finds(&format!("{RECT} {flags}"), &[7.0]);
    }
}

#[test]
fn flags_of_circle() {
    let folder = Folder::new();
    folder.finds(&format!("{CIRCLE} --memory 1MiB"), &[7.0]);
    folder.finds("circle points.csv --radius 5 --approx", &[7.0]);
    folder.finds(
        "circle points.csv --radius 5 --approx --algorithm distribution-sweep",
        &[7.0],
    );
    let in_space = "circle named.csv --x a --y b --z c --weight d --radius 2";
    folder.finds(in_space, &[5.0]);
    folder.finds(&format!("{in_space} --within 1,-1,8,3,1,10"), &[4.0]);
}

#[test]
fn flags_of_site() {
    let folder = Folder::new();
    folder.finds(&format!("{SITE} --nearest 1"), &[5.0]);
    folder.finds(&format!("{SITE} --nearest 2"), &[12.0]);
    folder.finds(&format!("{SITE} --interest 0.5,0.25"), &[4.0]);
    folder.finds(&format!("{SITE} --regions 2"), &[5.0, 4.0]);
    folder.finds(&format!("{SITE} --lonlat --within 40,40,60,60"), &[5.0]);
    folder.finds(
        "site named.csv --sites named-sites.csv --x a --y b --z c --weight d",
        &[7.0],
    );
    for algorithm in ["max-first", "max-overlap", "r-tree", "ol-tree", "vol-tree"] {
        folder.finds(
            &format!("{SITE} --metric l1 --algorithm {algorithm}"),
            &[5.0],
        );
    }
}

#[test]
fn metrics() {
    let folder = Folder::new();
    // From the origin, each of these is within a radius of 10 for a higher order than the last.
    let points = "x,y\n4,4\n6,6\n7,7\n7.5,7.5\n9,9\n";
    std::fs::write(folder.0.path().join("diagonal.csv"), points).unwrap();
    let circle = "circle diagonal.csv --radius 10 --within 0,0,0,0";
    folder.finds(circle, &[3.0]);
    for (metric, weight) in [
        ("l1", 1.0),
        ("1.5", 2.0),
        ("l2", 3.0),
        ("l3", 4.0),
        ("linf", 5.0),
        ("Linf", 5.0),
    ] {
        folder.finds(&format!("{circle} --metric {metric}"), &[weight]);
        folder.finds(&format!("{SITE} --metric {metric}"), &[5.0]);
    }
}

#[test]
fn units() {
    let folder = Folder::new();
    // Half of the way between the first two points is 111,195 m.
    for (unit, short, long) in [
        ("m", 111_000, 112_000),
        ("km", 111, 112),
        ("mi", 69, 70),
        ("nmi", 60, 61),
        ("ft", 364_000, 365_000),
    ] {
        folder.finds(
            &format!("circle points.csv --lonlat --radius {short}{unit}"),
            &[5.0],
        );
        folder.finds(
            &format!("circle points.csv --lonlat --radius {long}{unit}"),
            &[7.0],
        );
    }
    let sizes = "65536 65536B 64KiB 64k 66kB 1MiB 1m 1.5MB 1GiB 1g 1GB 0.001TiB 0.001t 0.001TB";
    for size in sizes.split(' ') {
        folder.finds(&format!("{RECT} --memory {size}"), &[7.0]);
    }
}

/// Checks the keys that JSON results and GeoJSON properties share.
#[track_caller]
fn assert_result(result: &Value, center: [f64; 2]) {
    let found = ["weight", "count", "optimal", "upper_bound"].map(|key| &result[key]);
    assert_eq!(json!(found), json!([7, 2, true, 7]), "{result}");
    assert_eq!(
        serde_json::from_value::<[f64; 2]>(result["center"].clone()).unwrap(),
        center
    );
}

#[test]
fn json_and_geojson_keys() {
    let folder = Folder::new();
    let rotating = "rect points.csv --width 3 --height 1 --rotate";
    for command in [RECT, CIRCLE, SITE, rotating] {
        let line = format!("{command} --boundary closed --within 1,0,1,0");
        let plain = folder.json(&line, "json");
        let collection = folder.json(&line, "geojson");
        let feature = &collection["features"][0];
        for result in [&plain["results"][0], &feature["properties"]] {
            assert_result(result, [1.0, 0.0]);
            assert!(
                command != rotating || result["angle"].is_number(),
                "{result}"
            );
        }
        assert_eq!(collection["type"], "FeatureCollection");
        assert_eq!(feature["type"], "Feature");
        assert_eq!(feature["properties"]["rank"], 1);
    }
}

#[test]
fn geojson_geometries() {
    let folder = Folder::new();
    for (line, kind, first_number) in [
        ("circle space.csv --radius 1", "Point", "/coordinates/0"),
        (RECT, "Polygon", "/coordinates/0/0/0"),
        (
            "circle antimeridian.csv --radius 9km",
            "MultiPolygon",
            "/coordinates/0/0/0/0",
        ),
    ] {
        let geometry = &folder.json(line, "geojson")["features"][0]["geometry"];
        assert_eq!(geometry["type"], kind);
        assert!(
            geometry.pointer(first_number).is_some_and(Value::is_number),
            "{geometry}"
        );
    }
}

#[test]
fn an_error_exits_with_2() {
    let folder = Folder::new();
    for line in [
        "",
        "circle points.csv",
        "circle points.csv --radius 1 --no-such-flag",
        "circle points.csv --radius 1km",
        "circle points.csv --radius -1",
        "circle missing.csv --radius 1",
        "circle bad.csv --radius 1",
        "circle points.csv --radius 1 --plot missing/best.svg",
    ] {
        let output = folder.run(line);
        assert_eq!(output.status.code(), Some(2), "{line}");
        assert!(
            output.stdout.is_empty() && !output.stderr.is_empty(),
            "{line}"
        );
    }
}

#[test]
fn a_closed_pipe_exits_with_0() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let folder = Folder::new();
    assert_eq!(
        folder
            .command(RECT)
            .stdout(writer)
            .stderr(Stdio::null())
            .status()
            .unwrap()
            .code(),
        Some(0)
    );
}

#[test]
#[cfg(target_os = "linux")]
fn ctrl_c_exits_with_130() {
    let folder = Folder::new();
    // Points on the very circle to be placed keep the search busy.
    let ring: String = (0..20_000)
        .map(|step| f64::from(step).sin_cos())
        .map(|(y, x)| format!("{x},{y}\n"))
        .collect();
    std::fs::write(folder.0.path().join("ring.csv"), ring).unwrap();
    let mut command = folder.command("circle ring.csv --radius 1 --time-limit 60");
    let mut child = command
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let catches_ctrl_c = || {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let mask = status
            .lines()
            .find_map(|line| line.strip_prefix("SigCgt:"))
            .unwrap();
        u64::from_str_radix(mask.trim(), 16).unwrap() & 2 != 0
    };
    let pause = || std::thread::sleep(std::time::Duration::from_millis(10));
    assert!(
        std::iter::repeat_with(pause)
            .take(3000)
            .any(|()| catches_ctrl_c())
    );
    Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status()
        .unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

const ELLIPSE: &str = "ellipse points.csv --width 3 --height 1";
const POLYGON: &str = "polygon points.csv --window square.wkt";
const CLOSED_SITE: &str = "site points.csv --sites sites.csv --boundary closed";

/// The inputs for windows, areas, given places, labels and footprints.
const MORE_FILES: [(&str, &str); 8] = [
    (
        "square.wkt",
        "POLYGON((-1.5 -1.5,1.5 -1.5,1.5 1.5,-1.5 1.5,-1.5 -1.5))\n",
    ),
    (
        "tall.wkt",
        "POLYGON((-0.2 -2,0.2 -2,0.2 2,-0.2 2,-0.2 -2))\n",
    ),
    ("near.wkt", "POLYGON((-9 -9,9 -9,9 9,-9 9,-9 -9))\n"),
    ("far.wkt", "POLYGON((40 40,60 40,60 60,40 60,40 40))\n"),
    ("places.csv", "name,x,y\nwest,-0.5,0\nfar,50,50\n"),
    (
        "kinds.csv",
        "x,y,value,size,kind\n0,0,3,1,a\n2,0,4,1,b\n50,50,5,0,a\n",
    ),
    ("pairs.csv", "place,weight\n0 0,3\n2 0,4\n50 50,5\n"),
    (
        "lines.csv",
        "wkt,weight\n\"LINESTRING(0 0,0.5 0)\",1\n\"LINESTRING(-5 0,5 0)\",2\n\
         \"LINESTRING(0 0,20 0)\",4\n",
    ),
];

impl Folder {
    fn with_more_files() -> Self {
        let folder = Self::new();
        for (name, content) in MORE_FILES {
            std::fs::write(folder.0.path().join(name), content).unwrap();
        }
        folder
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// Checks the values at some JSON pointers.
    #[track_caller]
    fn prints(&self, line: &str, format: &str, expected: &Value) {
        let output = self.json(line, format);
        for (pointer, value) in expected.as_object().unwrap() {
            assert_eq!(output.pointer(pointer), Some(value), "{line}: {pointer}");
        }
    }
}

#[test]
fn ellipse_and_polygon() {
    let folder = Folder::with_more_files();
    for (name, command) in [("ellipse", ELLIPSE), ("polygon", POLYGON)] {
        assert!(folder.text("--help").contains(name));
        assert!(
            folder
                .text(&format!("{name} --help"))
                .contains(&format!("maxrs {name}"))
        );
        folder.finds(command, &[7.0]);
        for flags in [
            "--boundary closed",
            "--algorithm auto",
            "--time-limit 60.5",
            "--gap 0.01",
            "--threads 1",
            "--skip-invalid",
            "--planar",
            "--decimal point",
        ] {
            folder.finds(&format!("{command} {flags}"), &[7.0]);
        }
        folder.finds(&format!("{command} --top 2"), &[7.0, 5.0]);
        folder.finds(&format!("{command} --within 40,40,60,60"), &[5.0]);
    }
    for tall in [
        "ellipse points.csv --width 0.5 --height 3",
        "polygon points.csv --window tall.wkt",
    ] {
        let rotating = format!("{tall} --rotate");
        folder.finds(tall, &[5.0]);
        folder.finds(&rotating, &[7.0]);
        assert!(folder.json(&rotating, "json")["results"][0]["angle"].is_number());
    }
}

#[test]
fn flags_for_the_centre() {
    let folder = Folder::with_more_files();
    for command in [RECT, CIRCLE, ELLIPSE, POLYGON, CLOSED_SITE] {
        for flags in [
            "--inside far.wkt",
            "--outside near.wkt",
            "--near 50,50,1",
            "--candidates places.csv",
        ] {
            folder.finds(&format!("{command} {flags}"), &[5.0]);
        }
        folder.finds(&format!("{command} --at places.csv"), &[3.0, 5.0]);
    }
}

#[test]
fn flags_for_several_places() {
    let folder = Folder::with_more_files();
    for command in [RECT, CIRCLE, ELLIPSE, POLYGON, CLOSED_SITE] {
        folder.finds(&format!("{command} --at-least 6"), &[7.0]);
        folder.finds(&format!("{command} --at-least 40%"), &[7.0, 5.0]);
    }
    for command in [RECT, CIRCLE, CLOSED_SITE] {
        folder.finds(&format!("{command} --together 2"), &[7.0, 5.0]);
        folder.finds(&format!("{command} --fewest 7"), &[7.0]);
        folder.finds(&format!("{command} --fewest 100%"), &[7.0, 5.0]);
    }
    for command in [RECT, CIRCLE] {
        folder.finds(&format!("{command} --top 2 --apart"), &[7.0, 5.0]);
        folder.finds(&format!("{command} --existing places.csv"), &[4.0]);
    }
}

#[test]
fn flags_for_scores() {
    let folder = Folder::with_more_files();
    for command in [RECT, CIRCLE, ELLIPSE, POLYGON] {
        let kinds = command.replace("points.csv", "kinds.csv");
        folder.finds(&format!("{kinds} --mean value"), &[5.0]);
        folder.finds(&format!("{kinds} --mean value --min-count 2"), &[3.5]);
        folder.finds(&format!("{kinds} --distinct kind"), &[2.0]);
    }
    for command in [RECT, CIRCLE] {
        let lines = command.replace("points.csv", "lines.csv");
        for (rule, weight) in [("partly", 7), ("wholly", 1), ("centroid", 4)] {
            let expected = json!({ "/footprints": rule, "/results/0/weight": weight });
            folder.prints(&format!("{lines} --footprints {rule}"), "json", &expected);
        }
    }
    folder.finds("circle points.csv --rings 0.5:1,3:0.5", &[5.5]);
    folder.finds(
        "circle kinds.csv --weight value --radius 0.5 --reach size",
        &[7.0],
    );
    folder.finds(
        "circle points.csv --radius 1.5 --minimize --within 0,0,2,0",
        &[3.0],
    );
}

#[test]
fn flags_for_columns() {
    let folder = Folder::with_more_files();
    for command in [RECT, CIRCLE, ELLIPSE, POLYGON, CLOSED_SITE] {
        let on = |file, flags| format!("{} {flags}", command.replace("points.csv", file));
        folder.finds(&on("kinds.csv", "--weight value --weight size"), &[9.0]);
        folder.finds(
            &on("kinds.csv", "--weight value --group-by kind"),
            &[5.0, 4.0],
        );
        folder.finds(
            &on("pairs.csv", "--geometry place --order lon,lat --planar"),
            &[7.0],
        );
        folder.finds(&on("marks.csv", "--decimal weight=comma"), &[1.2]);
        folder.finds(&on("points.csv", "--crs EPSG:3035"), &[7.0]);
    }
    let pairs = "circle pairs.csv --radius 1 --geometry place --planar";
    folder.finds(
        &format!("{pairs} --order lat,lon --within -1,-1,3,0.1"),
        &[3.0],
    );
    folder.finds(
        "circle space.csv --radius 1 --z none --within 0,0,5,5",
        &[1.0],
    );
    folder.finds(
        "site points.csv --sites named-sites.csv --sites-x a --sites-y b",
        &[5.0],
    );
}

#[test]
#[cfg(feature = "excel")]
fn flags_for_sheets() {
    let folder = Folder::new();
    let book = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/files/book.xlsx");
    std::fs::copy(book, folder.0.path().join("book.xlsx")).unwrap();
    let rect = "rect book.xlsx --width 0.3 --height 1";
    folder.finds(&format!("{rect} --sheet Old"), &[1.0]);
    folder.finds(&format!("{rect} --sheet 2"), &[11.0]);
    folder.finds(
        "site points.csv --sites book.xlsx --sites-sheet Old",
        &[9.0],
    );
}

#[test]
fn globes_and_small_units() {
    let folder = Folder::new();
    // Half of the way between the first two points is 111,319 m on the ellipsoid.
    for (flags, weight) in [
        ("111.25km --earth sphere", 7.0),
        ("111.25km --earth wgs84", 5.0),
        ("31km --earth sphere", 5.0),
        ("31km --earth 1737km", 7.0),
    ] {
        folder.finds(&format!("circle degrees.csv --radius {flags}"), &[weight]);
    }
    let circle = "circle points.csv --crs EPSG:3035 --radius";
    for (unit, centimetre) in [("cm", 1), ("mm", 10), ("um", 10_000), ("µm", 10_000)] {
        folder.finds(&format!("{circle} {}{unit}", 99 * centimetre), &[5.0]);
        folder.finds(&format!("{circle} {}{unit}", 100 * centimetre), &[7.0]);
    }
}

#[test]
fn keys_of_some_results() {
    let folder = Folder::with_more_files();
    let check = |line: &str, expected: Value| {
        for (format, result) in [
            ("json", "/results/0"),
            ("geojson", "/features/0/properties"),
        ] {
            let keys = expected.as_object().unwrap().iter();
            let pointers = keys.map(|(key, value)| (format!("{result}/{key}"), value.clone()));
            folder.prints(line, format, &pointers.collect());
        }
    };
    check(
        "circle points.csv --radius 2 --within 1,0,1,0",
        json!({ "margin": 1.0 }),
    );
    check("circle points.csv --smallest 50%", json!({ "radius": 1.0 }));
    check(
        &format!("{RECT} --smallest 7"),
        json!({ "width": 2.0, "height": 2.0 }),
    );
    check(
        &format!("{CIRCLE} --at places.csv"),
        json!({ "row": 1, "cells": { "name": "west", "x": "-0.5", "y": "0" } }),
    );
    check(
        "circle kinds.csv --radius 1 --group-by kind",
        json!({ "group": "a" }),
    );
    check(
        "circle kinds.csv --radius 1 --mean value --min-count 2 --at places.csv",
        json!({ "weight": null }),
    );
    check(
        &format!("{CLOSED_SITE} --within 1,0,1,0"),
        json!({ "losses/0/site": 2, "losses/0/position": [3.0, 0.0], "losses/0/weight": 4.0 }),
    );
}

#[test]
fn keys_of_places_together() {
    let folder = Folder::with_more_files();
    let line = "circle kinds.csv --radius 1 --weight value --group-by kind --fewest 100%";
    let expected = json!({
        "/total": 12,
        "/upper_bound": 12,
        "/lower_bound": 3,
        "/optimal": true,
        "/groups/a/total": 8,
        "/groups/a/upper_bound": 8,
        "/groups/a/lower_bound": 2,
        "/groups/a/optimal": true,
    });
    for format in ["json", "geojson"] {
        folder.prints(line, format, &expected);
    }
}

#[test]
fn columns_and_files_of_ellipse_and_polygon() {
    for command in [ELLIPSE, POLYGON] {
        let folder = Folder::with_more_files();
        let on = |file| command.replace("points.csv", file);
        folder.finds(
            &format!("{} --x a --y b --weight d", on("named.csv")),
            &[7.0],
        );
        folder.finds(&format!("{} --z none", on("space.csv")), &[1.0]);
        folder.finds(&format!("{command} --boundary open"), &[7.0]);
        folder.finds(
            &format!("{} --footprints centroid", on("lines.csv")),
            &[4.0],
        );
        let expected = json!({
            "/features/0/geometry/type": "Polygon",
            "/features/0/properties/weight": 7,
            "/features/0/properties/rank": 1,
        });
        folder.prints(command, "geojson", &expected);
        folder.text(&format!(
            "{command} --format text --covered rows.csv --plot best.svg"
        ));
        assert_eq!(
            folder.read("rows.csv"),
            "x,y,weight,rank\n0,0,3,1\n2,0,4,1\n"
        );
        assert!(folder.read("best.svg").contains("<svg"));
    }
}

#[test]
fn columns_that_covered_adds() {
    let folder = Folder::new();
    folder.text("circle points.csv --rings 0.5:1,3:0.5 --covered rows.csv");
    assert_eq!(
        folder.read("rows.csv"),
        "x,y,weight,rank,share\n0,0,3,1,0.5\n2,0,4,1,1\n"
    );
    folder.text("circle rows.csv --rings 0.5:1,3:0.5 --covered again.csv");
    let header = "x,y,weight,rank,share,result_rank,result_share\n";
    assert!(folder.read("again.csv").starts_with(header));
}

#[test]
fn flags_that_repeat_or_combine() {
    let folder = Folder::with_more_files();
    for command in [RECT, CIRCLE, ELLIPSE, POLYGON, CLOSED_SITE] {
        for (flags, weight) in [
            ("--inside near.wkt --inside tall.wkt --near -1,0,0.9", 3.0),
            ("--outside square.wkt --outside far.wkt --near 3,0,1", 4.0),
            ("--near 0,0,99 --near 50,50,1", 5.0),
            ("--at-least 1 --top 1", 7.0),
        ] {
            folder.finds(&format!("{command} {flags}"), &[weight]);
        }
    }
    for command in [RECT, CIRCLE] {
        folder.finds(&format!("{command} --at-least 5 --apart"), &[7.0, 5.0]);
        for (flags, weight) in [
            ("--inside far.wkt", 0.0),
            ("--near 50,50,0.5", 5.0),
            ("--candidates places.csv", 3.0),
        ] {
            folder.finds(&format!("{command} --minimize {flags}"), &[weight]);
        }
    }
    folder.finds(
        &format!(
            "{} --decimal x=point --decimal weight=comma",
            CIRCLE.replace("points.csv", "marks.csv")
        ),
        &[1.2],
    );
}

#[test]
fn other_spellings_of_values() {
    let folder = Folder::with_more_files();
    let pairs = "circle pairs.csv --radius 1 --geometry place --planar --within -1,-1,3,0.1";
    for (orders, weight) in [("lonlat lon-lat xy X,Y", 7.0), ("latlon Lat,Lon yx", 3.0)] {
        for order in orders.split(' ') {
            folder.finds(&format!("{pairs} --order {order}"), &[weight]);
        }
    }
    for flags in [
        "--metric 2",
        "--metric inf",
        "--metric l1.5",
        "--crs 3035",
        "--crs ESRI:102003",
    ] {
        folder.finds(&format!("{CIRCLE} {flags}"), &[7.0]);
    }
    for (line, weight) in [
        (
            "site lines.csv --sites sites.csv --footprints centroid --within 9,0,9,0",
            4.0,
        ),
        ("circle degrees.csv --radius 111.25km --earth WGS-84", 5.0),
        ("circle degrees.csv --radius 31km --earth 1737000", 7.0),
        ("circle degrees.csv --radius 112km --near 50,50,10km", 5.0),
        ("circle degrees.csv --rings 1km:1,300km:0.5", 5.5),
        (
            "circle antimeridian.csv --radius 9km --within 170,-10,-170,10",
            1.0,
        ),
        (
            "rect degrees.csv --width 62km --height 9km --earth 1737km",
            7.0,
        ),
        (
            "site degrees.csv --sites degrees-sites.csv --earth sphere --within 40,40,60,60",
            5.0,
        ),
    ] {
        folder.finds(line, &[weight]);
    }
}

#[test]
fn more_keys() {
    let folder = Folder::with_more_files();
    for (format, result) in [
        ("json", "/results/0"),
        ("geojson", "/features/0/properties"),
    ] {
        let candidate =
            json!({ format!("{result}/row"): 2, format!("{result}/cells/name"): "far" });
        folder.prints(
            &format!("{CIRCLE} --candidates places.csv"),
            format,
            &candidate,
        );
        let joint = json!({ "/total": 12, "/upper_bound": 12, "/optimal": true });
        folder.prints(&format!("{CIRCLE} --together 2"), format, &joint);
        folder.prints(
            "circle lines.csv --radius 1",
            format,
            &json!({ "/footprints": "partly" }),
        );
        // The angle is in degrees.
        let turned = folder.json(
            "rect points.csv --width 0.01 --height 2.01 --rotate",
            format,
        );
        let angle = turned
            .pointer(&format!("{result}/angle"))
            .and_then(Value::as_f64);
        assert!(
            angle.is_some_and(|angle| (angle - 90.0).abs() < 1.0),
            "{turned}"
        );
    }
}

#[test]
fn input_formats() {
    let folder = Folder::new();
    let finds = |content: &[u8], weight| {
        std::fs::write(folder.0.path().join("input"), content).unwrap();
        folder.finds("rect input --width 0.3 --height 1 --planar", &[weight]);
    };
    let point = json!({ "type": "Point", "coordinates": [0, 0] });
    let feature = json!({ "type": "Feature", "geometry": point, "properties": { "weight": 3 } });
    let row = json!({ "x": 0, "y": 0, "weight": 3 });
    for text in [
        json!({ "type": "FeatureCollection", "features": [feature, feature] }).to_string(),
        json!([row, row]).to_string(),
        format!("{row}\n{row}\n"),
        "x\ty\tweight\n0\t0\t6\n".into(),
    ] {
        finds(text.as_bytes(), 6.0);
        finds(&crate::reading::gzipped(text.as_bytes()), 6.0);
    }
    if cfg!(feature = "excel") {
        finds(include_bytes!("../files/book.xls"), 11.0);
    }
    if cfg!(feature = "parquet") {
        finds(include_bytes!("../files/table.parquet"), 11.0);
    }
    if cfg!(feature = "raster") {
        finds(
            b"ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n3 4\n",
            4.0,
        );
    }
}
