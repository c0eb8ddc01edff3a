//! What cannot be read gets a message that names the cause.

use crate::reading::{COMMAND, gzipped};
use crate::run::{best, refuses};

#[test]
fn a_doubtful_decimal_mark_is_never_guessed() {
    for (mark, as_point, as_comma) in [(',', 1200.0, 1.2), ('.', 1.2, 1200.0)] {
        let doubtful = format!("x;y;weight\n0;0;1{mark}200\n");
        refuses(
            &doubtful,
            COMMAND,
            &["line 2", "ambiguous", "--decimal point or --decimal comma"],
        );
        let weight =
            |mark: &str| best(&doubtful, &format!("{COMMAND} --decimal {mark}"))["weight"].as_f64();
        assert_eq!(
            [weight("point"), weight("comma")],
            [Some(as_point), Some(as_comma)]
        );
    }
    refuses("x\ty\tweight\n0\t0\t1.200\n", COMMAND, &["ambiguous"]);
    refuses(
        "x;y\n0,5;1\n2.5;1\n",
        COMMAND,
        &["line 2", "line 3", "marks differ"],
    );
    refuses(
        "x;y\n0,5;1\n",
        &format!("{COMMAND} --decimal point"),
        &["line 2", "0,5", "--decimal"],
    );
    // The number that settles the mark may come long after the doubtful ones.
    let late = format!("x;y;weight\n{}9;9;0,5\n", "0;0;1,250\n".repeat(200_000));
    assert_eq!(best(late, COMMAND)["weight"], 250_000.0);
}

#[test]
fn bad_values_are_named_with_their_line_and_column() {
    let many = "0,0,1\r\n".repeat(100_000);
    let cases: [(&str, &[&str]); 17] = [
        (
            "name,x,y\nA,0,0\n#1 Pizza, Inc,0,0\n",
            &["line 3", "4 fields"],
        ),
        ("#N/A,#N/A,50\n1,2,3\n", &["#N/A"]),
        ("Lat_dd Lon_dd\n1 50 60\n", &["Lat_dd", "do not fit"]),
        (
            "x,y,weight,note\n0,0,1,\n0,0,1,200,\n0,0,1,\n",
            &["line 3", "5 fields"],
        ),
        (
            "x,y,weight\n0,0,1\n0,0,1,200\n",
            &["points.csv", "line 3", "4 fields and not 3"],
        ),
        ("x,y,weight\n0,0\n", &["line 2", "\"weight\" is missing"]),
        (
            "x,y,weight\n0,,1\n",
            &["line 2", "\"y\"", "missing value", "--skip-invalid"],
        ),
        ("x,y\n#N/A,1\n", &["line 2", "#N/A"]),
        ("x,y\n1e999,1\n", &["1e999", "not a finite number"]),
        ("x;y\n1,23,4;1\n", &["1,23,4"]),
        (
            &format!("x,y,weight\r\n{many}0,0,12%\r\n"),
            &["line 100002", "12%"],
        ),
        ("n,x,y\n\"a\nb\",0,0\nc,0,?\n", &["line 4"]),
        ("n,x,y\n\"a,0,0\n\"b\",1,1\n", &["line 2", "quote"]),
        ("x,y,X\n0,0,1\n", &["several columns"]),
        (
            "Title\nright;up\n0;0\n",
            &["no column \"x\"", "\"right\", \"up\""],
        ),
        (
            "wkt\n\"LINESTRING (0 0)\"\n",
            &["line 2", "too few corners"],
        ),
        ("", &["empty"]),
    ];
    cases
        .into_iter()
        .for_each(|(file, parts)| refuses(file, COMMAND, parts));
    refuses(
        "x,y,weight\n0,0,-1\n",
        "circle --radius 1 --approx",
        &["line 2", "negative"],
    );
    refuses(b"PK\x03\x04", COMMAND, &["spreadsheet"]);
    refuses(b"\x1f\x8b\x08\x00\x00", COMMAND, &["points.csv"]);
}

#[test]
fn bad_geojson_is_named_with_its_line() {
    let collection =
        |feature: &str| format!("{{\"type\":\"FeatureCollection\",\"features\":[\n{feature}]}}");
    refuses(
        collection(r#"{"geometry":{"type":"Polygon","coordinates":[]}}"#),
        COMMAND,
        &["line 2", "Polygon", "empty"],
    );
    refuses(
        collection(r#"{"type":"Feature","geometry":null}"#),
        COMMAND,
        &["line 2", "not a point"],
    );
    refuses(
        collection("{\"geometry\":\n,}"),
        COMMAND,
        &["line 3", "not valid JSON"],
    );
    refuses(
        collection("7"),
        COMMAND,
        &["line 2", "not a GeoJSON object"],
    );
    refuses(
        collection("").trim_end_matches('}'),
        COMMAND,
        &["ends the file"],
    );
    let point = r#"{"geometry":{"type":"Point","coordinates":[0,0]},"properties":{"people":4}}"#;
    refuses(collection(&collection(point)), COMMAND, &["inside another"]);
    let late = collection(&[point; 15_000].join(","))
        .trim_end_matches('}')
        .to_owned()
        + r#","crs":{"properties":{"name":"EPSG:3857"}}}"#;
    assert_eq!(best(&late, "circle --radius 1")["weight"], 15_000);
    refuses(
        gzipped(late.as_bytes()),
        "circle --radius 1km",
        &["--crs EPSG:3857", "--planar"],
    );
    refuses(
        collection(point),
        &format!("{COMMAND} --weight folk"),
        &["folk", "[\"people\", "],
    );
}

#[test]
fn the_limits_hold() {
    refuses(
        format!("x,y\n0,0\n{}", "1".repeat(9 << 20)),
        &format!("{COMMAND} --rotate"),
        &["line 3", "4 MiB"],
    );
    refuses(
        format!("x,y\n0,0\n{}", "1".repeat(99 << 20)),
        COMMAND,
        &["line 3", "64 MiB"],
    );
    refuses("1".repeat(2 << 20), COMMAND, &["line 1", "1 MiB"]);
    refuses(
        format!("{{\"a\":{}", "[".repeat(1 << 20)),
        COMMAND,
        &["100 levels"],
    );
    refuses(
        format!("{{\"a\":\"{}", "b".repeat(9 << 20)),
        &format!("{COMMAND} --rotate"),
        &["4 MiB"],
    );
}
