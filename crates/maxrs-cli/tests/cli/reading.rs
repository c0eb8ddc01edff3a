//! Every form of a file gives the clean file's answer.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::json;

use crate::run::{best, notes, run};

pub(crate) const COMMAND: &str = "rect --width 2 --height 2 --planar";
const CLEAN: &str = "x,y,weight\n0.5,1,1200\n1.5,2,30\n9,9,7\n";

pub(crate) fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder
        .write_all(bytes)
        .and_then(|()| encoder.finish())
        .unwrap()
}

fn features() -> [String; 3] {
    [(0.5, 1, "1200"), (1.5, 2, "\"30\""), (9.0, 9, "7e0")].map(|(x, y, weight)| {
        let properties = format!(r#"{{"n":"]\"","Weight":{weight}}}"#);
        let geometry = format!(r#"{{"type":"Point","coordinates":[{x},{y},4]}}"#);
        format!(r#"{{"type":"Feature","properties":{properties},"geometry":{geometry}}}"#)
    })
}

#[test]
fn every_form_gives_the_clean_answer() {
    let semicolons = CLEAN.replace(',', ";");
    let rows = CLEAN.split_once('\n').unwrap().1;
    let texts = [
        format!("\u{feff}{}", CLEAN.replace('\n', "\r\n")),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', "   ").replace('\n', " \n  "),
        CLEAN.replace('\n', ",\n") + "\x1a",
        format!("sep=:\n{}", CLEAN.replace(',', ":")),
        format!("Report, 2026\n# x and y in metres\n\n{CLEAN}  \n,,\n# the end"),
        format!("# {CLEAN}"),
        CLEAN
            .replace("1200", "1200.0")
            .replace("x,y,weight", " X , \"Y\" ,WEIGHT\u{a0}"),
        CLEAN.replace("1200", "1.2E+3").replace("0.5", "+5e-1"),
        CLEAN.replace("1200", "\"1,200\""),
        CLEAN.replace("1200", "1\u{202f}200"),
        semicolons.replace("1200", "1'200"),
        semicolons.replace('.', ","),
        semicolons.replace('.', ",").replace("1200", "1.200"),
        CLEAN.replace("0.5", "\"0,5\"").replace("1.5", "\"1,5\""),
        rows.into(),
        format!(
            "# weight x y\n# in metres\n{}",
            "1200 0.5 1\n30 1.5 2\n7 9 9"
        ),
        CLEAN.replace("30\n", "30\n# a 12\" pipe,\"\n") + "# \"",
        format!("Points\n{}", rows.replace(',', " ").replace('.', ",")),
        "name,x,y,weight\n\"a, \"\"b\"\"\nc\",\"0.5\",1,1200\n5\" pipe,1.5,2,30\n,9,9,7".into(),
        "weight,WKT\n1200,POINT (0.5 1)\n30,\"point(1.5 2)\"\n7,SRID=3035;POINT M (9 9 1)\n".into(),
        "place;weight\nPOINT (0.5 1);1200\nPOINT (1.5 2);30\nPOINT (9 9);7\n".into(),
        format!(
            "{{\"features\": [\n{}\n], \"type\": \"FeatureCollection\"}}",
            features().join(",\n")
        ),
        features().join("\n"),
    ];
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<_>>()
    };
    let others = [
        utf16(&format!("\u{feff}{CLEAN}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{CLEAN}"), u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        b"Caf\xe9;x;y;weight\n\x80;0,5;1;1\xa0200\n;1,5;2;30\n;9;9;7".to_vec(),
        gzipped(CLEAN.as_bytes()),
        [
            gzipped(&CLEAN.as_bytes()[..9]),
            vec![0; 3],
            gzipped(&CLEAN.as_bytes()[9..]),
            vec![0; 50_000],
        ]
        .concat(),
        gzipped(&utf16(CLEAN, u16::to_be_bytes)),
    ];
    let expected = json!({
        "weight": 1230,
        "count": 2,
        "center": [1.0, 1.5],
        "optimal": true,
        "upper_bound": 1230,
        "margin": 0.5,
    });
    for form in texts
        .map(String::into_bytes)
        .into_iter()
        .chain(others)
        .chain([CLEAN.into()])
    {
        for flags in ["", " --memory 64KiB"] {
            assert_eq!(
                best(&form, &format!("{COMMAND}{flags}")),
                expected,
                "{}",
                String::from_utf8_lossy(&form)
            );
        }
    }
}

#[test]
fn standard_input_is_read_and_a_closed_pipe_is_silent() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_maxrs"));
    command
        .args("rect - --width 2 --height 2".split(' '))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    for is_closed in [false, true] {
        let mut child = command.spawn().unwrap();
        child.stdout.take_if(|_| is_closed);
        child
            .stdin
            .take()
            .unwrap()
            .write_all(&gzipped(CLEAN.as_bytes()))
            .unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty());
        assert!(is_closed || String::from_utf8(output.stdout).unwrap().contains("1230"));
    }
}

#[test]
fn columns_are_found_in_any_encoding_and_by_number() {
    assert_eq!(
        best(
            b"x,y,Gr\xf6\xdfe\n0,0,4\n",
            &format!("{COMMAND} --weight GRÖßE")
        )["weight"],
        4
    );
    assert_eq!(
        best("0,0,4,5\n", &format!("{COMMAND} --weight 4"))["weight"],
        5
    );
    assert_eq!(
        best("100,5 200,5\n", COMMAND)["center"],
        json!([100.5, 200.5])
    );
    assert_eq!(best("0 0\n1 1\n", COMMAND)["weight"], 2);
    assert_eq!(
        best(
            "WKT\nPOINT Z (0 0 0)\nPOINT Z (0 0 9)\n",
            "circle --radius 1"
        )["weight"],
        1
    );
    assert_eq!(
        best(
            "geom\nSRID=4326;POINT(0 0)\nSRID=4326;POINT(1 0)\n",
            "circle --radius 56km"
        )["weight"],
        2
    );
    assert_eq!(
        best(features().join(""), "circle --radius 100km")["weight"],
        1230
    );
    let crs = r#"{"properties":{"name":"esri:102003"}}"#;
    let projected = format!(
        r#"{{"type":"FeatureCollection","crs":{crs},"bbox":[1.4326],"features":[{}]}}"#,
        features().join(",")
    );
    assert_eq!(best(projected, "circle --radius 1")["weight"], 1230);
}

#[test]
fn ties_are_decided_on_the_decimals_as_typed() {
    let points = "x,y\n0.1,0\n0.4,0\n";
    for (query, weight) in [
        ("rect --width 0.3 --height 1", 2),
        ("rect --width 0.3 --height 1 --memory 1MiB", 2),
        ("circle --radius 0.15", 2),
        ("circle --radius 0.15 --boundary open", 1),
    ] {
        assert_eq!(best(points, query)["weight"], weight, "{query}");
    }
    assert_eq!(
        best(points, "rect --width 0.3 --height 1 --within 0.25,0,0.25,0")["center"],
        json!([0.25, 0.0])
    );
    assert_eq!(
        best(
            "x,y\n0.7,0\n0.9,0\n",
            "rect --width 0.2 --height 1 --boundary open"
        )["weight"],
        1
    );
    assert_eq!(
        best("x,y\n1e-30,0\n0.5,0\n", "rect --width 0.5 --height 1")["weight"],
        2
    );
    assert_eq!(
        best("x,y,weight\n0,0,18446744073709551617\n", COMMAND)["weight"].to_string(),
        "18446744073709551617"
    );
}

#[test]
fn what_is_left_out_or_assumed_is_said() {
    let spare = notes("x,y,name,people,floors\n0,0,a,5,2\n", COMMAND);
    assert!(
        spare.contains("every point counts 1") && spare.contains(r#"["people", "floors"]"#),
        "{spare}"
    );
    assert!(
        run(CLEAN, COMMAND).stderr.is_empty()
            && run("x,y,name\n0,0,a\n", COMMAND).stderr.is_empty()
    );
    let gaps = "x,y,weight\n0,0,1\n,0,5\n0,0,n/a\n0,0\n1,1,2\n";
    let lenient = format!("{COMMAND} --skip-invalid");
    assert!(notes(gaps, &lenient).contains("skipped 3 invalid rows; the first is line 3"));
    assert_eq!(best(gaps, &lenient)["weight"], 3);
    assert!(notes("n,x,y\na,0,0\nTotal,5,5\n\n", COMMAND).contains("line 3 says \"total\""));
    assert!(notes("x,y\n0,0\n# later\n", COMMAND).contains("skipped 1 of the rows as comments"));
    assert!(
        notes("Survey of the old town\n1 500 600\n", COMMAND).contains("no header above line 2")
    );
    assert_eq!(best("1,2,\n1,2,50\n1,2,60\n", &lenient)["weight"], 110);
    assert!(
        notes("x;y;weight\n0,5;0;1.200\n", COMMAND)
            .contains("\"1.200\" and its like are read as thousands")
    );
}
