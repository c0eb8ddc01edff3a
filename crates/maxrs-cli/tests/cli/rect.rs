use serde_json::json;

use crate::run::{best, refuses, text};

const POINTS: &str = "x,y,weight\n0,0,3\n1,0.5,4\n9,9,5\n";

#[test]
fn json_has_the_documented_keys() {
    let expected = json!({
        "weight": 7,
        "count": 2,
        "center": [0.5, 0.25],
        "optimal": true,
        "upper_bound": 7,
        "margin": 0.25,
    });
    assert_eq!(best(POINTS, "rect --width 2 --height 1"), expected);
    assert_eq!(
        best(
            POINTS,
            "rect --width 2 --height 1 --algorithm plane-sweep --threads 3"
        ),
        expected
    );
}

#[test]
fn text_names_the_columns() {
    let output = text(
        "a,b,Sum\n0,0,2.5\n",
        "rect --width 1 --height 1 --x a --y b --weight sum",
    );
    assert!(
        output.contains(r#"x = "a", y = "b", weight = "Sum""#) && output.contains("2.5 (optimal)"),
        "{output}"
    );
    assert!(text("x,y\n0,0\n", "rect --width 1 --height 1").contains("every point counts 1"));
}

#[test]
fn options_reach_the_query() {
    assert_eq!(
        best(POINTS, "rect --width 1 --height 1 --boundary open")["weight"],
        5
    );
    assert_eq!(
        best(POINTS, "rect --width 2 --height 1 --within -3,-3,-0.5,3")["weight"],
        3
    );
    assert_eq!(
        best("lon,lat\n0,0\n1,1\n", "rect --width 1 --height 1 --planar")["weight"],
        2
    );
}

#[test]
fn large_integers_stay_exact() {
    let points = "x,y,weight\n\
        9007199254740993,0,9223372036854775807\n\
        9007199254740994,0,9223372036854775807\n\
        9007199254740992,0,1\n";
    assert_eq!(
        best(points, "rect --width 1 --height 1")["weight"].to_string(),
        "18446744073709551614"
    );
}

#[test]
fn errors_name_their_cause() {
    let command = "rect --width 1 --height 1";
    refuses(
        "x,y\n0,0\n1,oops\n",
        command,
        &["points.csv", "line 3", "\"y\"", "oops"],
    );
    refuses("x,y\n0,NaN\n", command, &["line 2", "NaN"]);
    refuses("a,b\n0,0\n", command, &["[\"a\", \"b\"]", "--x a --y b"]);
    refuses("x,y\n", command, &["no points"]);
    refuses(POINTS, "rect --width -1 --height 1", &["width", "-1"]);
    refuses(
        POINTS,
        "rect --width 1 --height 1 --within 5,0,4,1",
        &["5.0 to 4.0"],
    );
}

#[test]
fn only_a_rotating_rectangle_has_an_angle() {
    let turned = best("x,y\n0,0\n3,3\n6,6\n", "rect --width 9 --height 1 --rotate");
    assert!(
        turned["weight"] == 3 && (turned["angle"].as_f64().unwrap() - 45.0).abs() < 1e-6,
        "{turned}"
    );
}

#[test]
fn on_the_globe_the_width_follows_the_parallel() {
    let points = "lon,lat\n0,60\n1,60\n";
    assert_eq!(best(points, "rect --width 56km --height 1m")["weight"], 2);
    assert_eq!(best(points, "rect --width 55km --height 1m")["weight"], 1);
    refuses(
        points,
        "rect --width 1km --height 1km --rotate",
        &["rotation on the globe", "project"],
    );
}

#[test]
fn several_results_and_the_least_weight() {
    let points = "x,y,weight\n0,0,5\n1,0,4\n9,0,7\n";
    let printed = text(points, "rect --width 1 --height 1 --top 5");
    assert_eq!(
        printed
            .lines()
            .filter(|line| line.starts_with("weight"))
            .collect::<Vec<_>>(),
        ["weight   9 (optimal)", "weight   7 (optimal)"]
    );
    assert_eq!(
        best(
            points,
            "rect --width 2 --height 1 --minimize --within 0,0,2,0"
        )["weight"],
        4
    );
    refuses(
        points,
        "rect --width 1 --height 1 --minimize",
        &["--within"],
    );
    refuses(
        points,
        "rect --width 1 --height 1 --top 2 --memory 1MiB",
        &["--top needs"],
    );
}
