//! Areas, discs, candidates and places to score.

use geo::Area;
use serde_json::{Value, json};

use crate::run::run_among;

const TOWNS: &str = "x,y,weight\n0,0,9\n10,0,4\n20,0,5\n";
const FILES: [(&str, &str); 5] = [
    ("lake.wkt", "POLYGON ((-3 -3, 3 -3, 3 3, -3 3, -3 -3))"),
    (
        "land.json",
        r#"{"type":"Polygon","coordinates":[[[10.03,-9],[15,-9],[15,9],[10.03,9],[10.03,-9]]]}"#,
    ),
    (
        "lots.csv",
        "name,x,y\nmill,9.5,0\nquay,20,0.5\nheath,50,50\n",
    ),
    ("shop.csv", "x,y\n10,2\n"),
    ("pond.wkt", "POLYGON ((9 -1, 10 -1, 10 0, 9 0, 9 -1))"),
];

/// The standard output, or else the error.
fn printed(points: &str, command: &str) -> Result<String, String> {
    let (output, _) = run_among(points, &FILES, command);
    let [out, error] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    if output.status.success() {
        Ok(out)
    } else {
        Err(error)
    }
}

fn results(command: &str) -> Value {
    serde_json::from_str::<Value>(&printed(TOWNS, &format!("{command} --format json")).unwrap())
        .unwrap()["results"]
        .take()
}

#[test]
fn limits_combine_for_every_query() {
    for query in [
        "circle --radius 1",
        "circle --radius 1 --memory 1MiB",
        "rect --width 2 --height 2",
        "rect --width 2 --height 1 --rotate",
    ] {
        for (limits, weight) in [
            ("--outside lake.wkt", 5),
            ("--inside land.json", 4),
            ("--outside lake.wkt --near 5,0,6", 4),
            ("--candidates lots.csv --inside pond.wkt", 4),
        ] {
            assert_eq!(
                results(&format!("{query} {limits}"))[0]["weight"],
                weight,
                "{query} {limits}"
            );
        }
        let error =
            printed(TOWNS, &format!("{query} --inside land.json --near 0,0,1")).unwrap_err();
        assert!(error.contains("centre"), "{error}");
    }
}

#[test]
fn the_printed_centre_is_allowed() {
    let text = printed(TOWNS, "circle --radius 4 --inside land.json").unwrap();
    let x = text
        .split("centre")
        .nth(1)
        .and_then(|rest| rest.split(',').next()?.trim().parse::<f64>().ok());
    assert!(x >= Some(10.03), "{text}");
}

#[test]
fn an_area_in_degrees_does_not_pass_for_metres() {
    let error = printed(
        "x,y\n385000,6672000\n",
        "circle --radius 4 --inside land.json",
    )
    .unwrap_err();
    assert!(error.contains("longitudes"), "{error}");
    assert!(
        printed(TOWNS, "circle --radius 4 --inside lots.csv")
            .unwrap_err()
            .contains("--candidates")
    );
}

#[test]
fn a_candidate_comes_with_its_row() {
    let top = results("circle --radius 0.5 --candidates lots.csv --top 2");
    let summary = |at: usize| json!([top[at]["weight"], top[at]["row"], top[at]["cells"]["name"]]);
    assert_eq!(
        [0, 1].map(summary),
        [json!([5, 2, "quay"]), json!([4, 1, "mill"])]
    );
}

#[test]
fn places_are_scored_in_their_order_however_many() {
    let weights = |results: &Value| {
        Vec::from_iter(
            results
                .as_array()
                .unwrap()
                .iter()
                .map(|it| it["weight"].as_i64().unwrap()),
        )
    };
    assert_eq!(
        weights(&results("circle --radius 0.5 --at lots.csv")),
        [4, 5, 0]
    );
    assert_eq!(
        weights(&results("site --sites shop.csv --at lots.csv")),
        [13, 5, 0]
    );
    let places =
        String::from_iter((0..3000).map(|step| format!("{},0\n", f64::from(step) / 100.0)));
    let (output, _) = run_among(
        TOWNS,
        &[("many.csv", &format!("x,y\n{places}"))],
        "circle --radius 0.1 --at many.csv --format json",
    );
    let many = weights(&serde_json::from_slice::<Value>(&output.stdout).unwrap()["results"]);
    assert_eq!(
        (many.len(), many[990], many.iter().sum()),
        (3000, 4, 9 * 11 + 4 * 21 + 5 * 21)
    );
}

#[test]
fn the_region_of_a_site_is_its_allowed_part() {
    let area = |limits: &str| {
        let text = printed(
            "x,y\n10,0\n",
            &format!("site --sites shop.csv {limits} --format geojson"),
        )
        .unwrap();
        let rings: Vec<Vec<[f64; 2]>> = serde_json::from_value(
            serde_json::from_str::<Value>(&text).unwrap()["features"][0]["geometry"]["coordinates"]
                .take(),
        )
        .unwrap();
        rings
            .into_iter()
            .map(|ring| geo::Polygon::new(ring.into(), Vec::new()).signed_area())
            .sum::<f64>()
    };
    assert!((area("--inside pond.wkt") - 1.0).abs() < 1e-6);
    assert!((area("") - area("--outside pond.wkt") - 1.0).abs() < 1e-6);
    assert!((area("--near 10,0,1") - std::f64::consts::PI).abs() < 1e-4);
}

#[test]
fn candidates_stay_exact_in_an_area() {
    let files = [
        ("one.csv", "x,y\n0.3,0.2\n"),
        ("edge.wkt", "POLYGON ((0.3 0, 1 0, 1 1, 0.3 1, 0.3 0))"),
    ];
    for limit in [
        "--inside edge.wkt",
        "--outside edge.wkt",
        "--near 0.4,0.2,0.1",
    ] {
        let (output, _) = run_among(
            "x,y\n0.4,0.2\n0.2,0.2\n",
            &files,
            &format!("circle --radius 0.1 --candidates one.csv {limit}"),
        );
        assert!(
            String::from_utf8(output.stdout)
                .unwrap()
                .contains("weight   2"),
            "{limit}"
        );
    }
}
