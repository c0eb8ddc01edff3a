//! Several places at once, results apart, and the smallest window.

use serde_json::{Value, json};

use crate::run::{best, notes, refuses, results, run_among, text};

const HOMES: &str = "x,y,weight,town\n0,0,2,a\n0.2,0,3,a\n0.4,0,3,a\n0.6,0,2,a\n9,0,1,b\n";

fn whole(command: &str) -> Value {
    serde_json::from_str(&text(HOMES, &format!("{command} --format json"))).unwrap()
}

#[test]
fn places_together_come_with_their_proof() {
    for shape in ["circle --radius 0.1", "rect --width 0.2 --height 1"] {
        let two = whole(&format!("{shape} --together 2"));
        assert_eq!(
            json!([two["total"], two["upper_bound"], two["optimal"]]),
            json!([10, 10, true])
        );
        let fewest = whole(&format!("{shape} --fewest 100%"));
        assert_eq!(
            json!([fewest["total"], fewest["lower_bound"], fewest["optimal"]]),
            json!([11, 3, true])
        );
    }
    assert!(
        text(HOMES, "circle --radius 0.1 --together 2")
            .contains("total    10 at 2 places (optimal)")
    );
    let grouped = whole("circle --radius 0.1 --together 1 --group-by town");
    assert_eq!(
        json!([grouped["total"], grouped["groups"]["b"]["total"]]),
        json!([7, 1])
    );
    refuses(
        HOMES,
        "circle --radius 0.1 --fewest 12",
        &["weight to reach"],
    );
    refuses(
        HOMES,
        "circle --radius 0.1 --together 2 --top 2",
        &["--top"],
    );
    refuses(
        HOMES,
        "circle --radius 0.1 --together 2 --memory 1MiB",
        &["--memory"],
    );
}

#[test]
fn a_target_out_of_reach_names_its_group() {
    for command in ["circle --radius 0.1 --fewest 2", "circle --smallest 2"] {
        let command = format!("{command} --group-by town");
        refuses(HOMES, &command, &["in group \"b\": ", "weight to reach"]);
    }
}

#[test]
fn the_plot_and_the_rows_show_what_is_new() {
    let files = [("old.csv", "x,y\n0.1,0\n")];
    let command = "circle --radius 0.1 --together 2 --existing old.csv";
    let (_, rows) = run_among(HOMES, &files, &format!("{command} --covered out"));
    assert_eq!(
        rows,
        "x,y,weight,town,rank\n0.4,0,3,a,1\n0.6,0,2,a,1\n9,0,1,b,2\n"
    );
    let (_, plot) = run_among(HOMES, &files, &format!("{command} --plot out"));
    assert!(plot.contains("6 at 2 places") && plot.contains("already stand"));
}

#[test]
fn a_report_of_windows_apart() {
    let weights = |flags: &str| {
        Value::from_iter(
            results(HOMES, &format!("circle --radius 0.1 {flags}"))
                .iter()
                .map(|it| it["weight"].clone()),
        )
    };
    assert_eq!(weights("--at-least 2"), json!([6, 2, 2]));
    assert_eq!(weights("--at-least 1 --apart --top 4"), json!([6, 2, 2, 1]));
    assert_eq!(weights("--at-least 7"), json!([]));
    assert!(notes(HOMES, "circle --radius 0.1 --at-least 7 --plot none.svg").contains("no place"));
}

#[test]
fn the_smallest_window_has_its_size() {
    assert_eq!(best(HOMES, "circle --smallest 50%")["radius"], 0.1);
    let rectangle = best(HOMES, "rect --width 2 --height 1 --smallest 10");
    assert_eq!(
        json!([rectangle["width"], rectangle["height"]]),
        json!([0.6, 0.3])
    );
    assert!(text("lon,lat\n0,0\n0,2\n", "circle --smallest 2").contains("radius   111195.08"));
    refuses(HOMES, "circle --smallest 50% --radius 1", &["--radius"]);
}
