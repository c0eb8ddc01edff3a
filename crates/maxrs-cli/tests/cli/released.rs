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
