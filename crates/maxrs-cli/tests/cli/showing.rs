//! GeoJSON, the covered rows, the picture, and Ctrl-C.

use std::process::Command;

use serde_json::{Value, json};

use crate::run::{refuses, text};

/// What a run writes to the file that `flag` names.
pub(crate) fn written(content: impl AsRef<[u8]>, command: &str, flag: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    text(
        content,
        &format!("{command} {flag} {}", folder.path().join("out").display()),
    );
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    std::fs::read_to_string(folder.path().join("out")).unwrap()
}

/// The area of each of the first result's rings, which must be closed and on the map.
fn ring_areas(content: &str, command: &str) -> Vec<f64> {
    let output: Value =
        serde_json::from_str(&text(content, &format!("{command} --format geojson"))).unwrap();
    assert_eq!(
        (
            &output["type"],
            &output["features"][0]["properties"]["rank"]
        ),
        (&json!("FeatureCollection"), &json!(1))
    );
    let geometry = &output["features"][0]["geometry"];
    let polygons = if geometry["type"] == "Polygon" {
        json!([geometry["coordinates"]])
    } else {
        geometry["coordinates"].clone()
    };
    let area = |[ring]: [Vec<[f64; 2]>; 1]| {
        assert!(
            ring.first() == ring.last()
                && ring
                    .iter()
                    .all(|[x, y]| x.abs() <= 180.0 && y.abs() <= 90.0)
        );
        ring.windows(2)
            .map(|pair| pair[0][0] * pair[1][1] - pair[0][1] * pair[1][0])
            .sum::<f64>()
            / 2.0
    };
    serde_json::from_value::<Vec<_>>(polygons)
        .unwrap()
        .into_iter()
        .map(area)
        .collect()
}

#[test]
fn geojson_winds_anticlockwise_and_is_cut_at_the_antimeridian() {
    let is_near = |areas: Vec<f64>, count: usize, total: f64| {
        assert!(
            areas.len() == count
                && areas.iter().all(|&area| area > 0.0)
                && (areas.iter().sum::<f64>() / total - 1.0).abs() < 0.01,
            "{areas:?}"
        );
    };
    is_near(
        ring_areas("x,y\n0,0\n1,1\n", "rect --width 2.5 --height 0.5 --rotate"),
        1,
        1.25,
    );
    is_near(
        ring_areas("x,y\n0,0\n", "circle --radius 1 --metric l1"),
        1,
        2.0,
    );
    // A degree is 111.195 km.
    is_near(
        ring_areas("lon,lat\n179.8,0\n", "circle --radius 111.195km"),
        2,
        std::f64::consts::PI,
    );
    is_near(
        ring_areas(
            "lon,lat\n-179.8,0\n",
            "rect --width 111.195km --height 111.195km",
        ),
        2,
        1.0,
    );
    for pole in [90, -90] {
        is_near(
            ring_areas(
                &format!("lon,lat\n0,{pole}\n"),
                &format!("circle --radius 1111.95km --within 30,{pole},30,{pole}"),
            ),
            1,
            3600.0,
        );
    }
}

#[test]
fn covered_rows_keep_their_columns_and_stay_text() {
    let points = b"Title\nname;x;y;rank\n=1+1;-0,5;0;a\nbad;?;0;b\nfar;50;0;c\n\
        \"@ \"\"Caf\xe9\"\";\";0;0;-d\nnone;99;0;e\n";
    let command = "rect --width 1 --height 1 --skip-invalid --within -9,0,60,0";
    let expected = "name;x;y;rank;result_rank\n'=1+1;-0,5;0;a;1\nfar;50;0;c;2\n\
        \"'@ \"\"Café\"\";\";0;0;'-d;1\n";
    assert_eq!(
        written(points, &format!("{command} --top 2"), "--covered"),
        expected
    );
    assert_eq!(
        written(points, &format!("{command} --memory 64KiB"), "--covered"),
        expected.replace("far;50;0;c;2\n", "")
    );
    let formulas = "x,y,a,b,c\n0,0,a;=1+1,\"\t1+1\",＝1\n";
    assert_eq!(
        written(formulas, command, "--covered"),
        "x,y,a,b,c,rank\n0,0,\"a;=1+1\",\"'\t1+1\",'＝1,1\n"
    );
    let features = concat!(
        r#"[{"geometry":{"type":"Point","coordinates":[1,2]},"properties":{"a":"+x"}},"#,
        r#"{"geometry":{"type":"Point","coordinates":[1,2]},"properties":{"b":[1]}}]"#,
    );
    assert_eq!(
        written(features, "circle --radius 1m", "--covered"),
        "lon,lat,a,b,rank\n1,2,'+x,,1\n1,2,,[1],1\n"
    );
}

#[test]
fn outputs_never_replace_an_input_and_a_failed_run_leaves_none() {
    let points = "x,y\n0,0\n";
    let command = "rect --width 1 --height 1";
    refuses(
        points,
        &format!("{command} --covered ./points.csv"),
        &["is an input"],
    );
    refuses(
        points,
        &format!("{command} --plot points.csv"),
        &["is an input"],
    );
    refuses(
        points,
        &format!("{command} --plot a --covered ./a"),
        &["same file"],
    );
    refuses(
        points,
        &format!("{command} --covered no/such/file"),
        &["cannot write no/such/file"],
    );
    let folder = tempfile::tempdir().unwrap();
    let old = folder.path().join("old");
    std::fs::write(&old, "before").unwrap();
    refuses(
        "x,y\n0,0\n?,0\n",
        &format!("{command} --covered {0} --plot {0}.svg", old.display()),
        &["line 3"],
    );
    assert_eq!(
        (
            folder.path().read_dir().unwrap().count(),
            std::fs::read_to_string(old).unwrap()
        ),
        (1, "before".into())
    );
}

#[test]
fn the_picture_is_small_and_escapes_text() {
    let few = written(
        "lon,lat,<b>&\n4,52,7\n4.001,52,5\n5,53,1\n",
        "circle --radius 200m --weight <b>&",
        "--plot",
    );
    assert!(
        few.contains("weight 12 from 2 points")
            && few.contains(" km</text>")
            && few.contains("&#60;b&#62;&#38;")
            && !few.contains("<b>")
    );
    let rows: String = (0..300_000_u64)
        .map(|step| format!("{},{}\n", step * 7919 % 10_007, step * 104_729 % 7499))
        .collect();
    let many = written(
        format!("x,y\n{rows}1e12,0\n"),
        "rect --width 3000 --height 3000 --memory 64MiB",
        "--plot",
    );
    assert!(
        many.len() < 2_000_000 && many.contains("Darker cells") && many.contains("1 far points")
    );
    assert!(!written("x,y,z\n1,1,1\n", "circle --radius 1", "--plot").contains("NaN"));
}

#[test]
fn help_has_an_example_for_each_command() {
    for command in ["rect", "circle", "site"] {
        let help = Command::new(env!("CARGO_BIN_EXE_maxrs"))
            .args([command, "--help"])
            .output()
            .unwrap()
            .stdout;
        assert!(
            String::from_utf8(help)
                .unwrap()
                .contains(&format!("Example:\n  maxrs {command} "))
        );
    }
}

#[test]
fn help_has_each_flag_under_a_heading() {
    for command in ["rect", "circle", "ellipse", "polygon", "site"] {
        let first = if command == "site" {
            "Existing sites:"
        } else {
            "Shape:"
        };
        for flag in ["-h", "--help"] {
            let mut program = Command::new(env!("CARGO_BIN_EXE_maxrs"));
            let help = program.args([command, flag]).output().unwrap().stdout;
            let help = String::from_utf8(help).unwrap();
            let is_heading = |line: &&str| !line.starts_with(' ') && line.ends_with(':');
            assert_eq!(
                Vec::from_iter(help.lines().filter(is_heading)),
                [
                    "Arguments:",
                    "Options:",
                    first,
                    "Score:",
                    "Where the centre may be:",
                    "Several places:",
                    "Columns and coordinates:",
                    "Search:",
                    "Output:",
                    "Example:",
                ],
                "{help}"
            );
            // Only --help itself is left among the general options.
            let general = &help[help.find("Options:").unwrap()..help.find(first).unwrap()];
            assert_eq!(general.matches(" --").count(), 1, "{general}");
        }
    }
}

/// Linux shows when a process has begun to catch the signal, which is when its search begins.
#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_prints_the_best_so_far() {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    let on_circle: String = (0..20_000)
        .map(|step| f64::from(step).sin_cos())
        .map(|(y, x)| format!("{x},{y}\n"))
        .collect();
    std::io::Write::write_all(&mut file, on_circle.as_bytes()).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_maxrs"));
    command
        .arg("circle")
        .arg(file.path())
        .args(["--radius=1", "--format=json", "--time-limit=60"]);
    let child = command
        .stdout(std::process::Stdio::piped())
        .stderr(std::process::Stdio::piped())
        .spawn()
        .unwrap();
    let is_catching = || {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        status
            .lines()
            .filter_map(|line| line.strip_prefix("SigCgt:"))
            .any(|mask| u64::from_str_radix(mask.trim(), 16).unwrap() & 2 != 0)
    };
    let mut waits =
        std::iter::repeat_with(|| std::thread::sleep(std::time::Duration::from_millis(10)))
            .take(3000);
    assert!(waits.any(|()| is_catching()));
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    let output = child.wait_with_output().unwrap();
    let best = &serde_json::from_slice::<Value>(&output.stdout).unwrap()["results"][0];
    assert_eq!(
        (output.status.code(), &best["optimal"], output.stderr.len()),
        (Some(130), &json!(false), 0)
    );
    assert!(best["upper_bound"].as_i64() > best["weight"].as_i64());
}
