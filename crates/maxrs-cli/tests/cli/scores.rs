//! A mean or a count of kinds in place of the sum.

use serde_json::json;

use crate::run::{best, finds, notes, refuses, results, run_among, text};

const HOMES: &str = "x,y,price,kind,street,weight\n0,0,300,flat,a,?\n1,0,-100,flat,a,?\n\
                     2,0,300,,a,?\n8,0,200,flat,b,?\n9,0,500,house,b,?\n20,0,900,farm,a,?\n";

#[test]
fn every_shape_takes_a_mean_and_kinds() {
    for shape in [
        "rect --width 2 --height 1",
        "rect --width 2 --height 1 --rotate",
        "circle --radius 1",
        "circle --radius 111.2km --lonlat",
        "ellipse --width 2 --height 1",
    ] {
        finds(HOMES, &format!("{shape} --mean price"), 900.0, &[]);
        finds(
            HOMES,
            &format!("{shape} --mean price --min-count 2"),
            350.0,
            &[],
        );
        finds(
            HOMES,
            &format!("{shape} --mean price --min-count 3"),
            500.0 / 3.0,
            &[],
        );
        assert_eq!(
            best(HOMES, &format!("{shape} --distinct kind"))["weight"],
            json!(2)
        );
    }
}

#[test]
fn scores_go_with_groups_several_results_and_given_places() {
    let weights = |command| {
        Vec::from_iter(
            results(HOMES, command)
                .iter()
                .map(|it| it["weight"].clone()),
        )
    };
    assert_eq!(
        weights("circle --radius 1 --distinct kind --group-by street"),
        [1, 2]
    );
    assert_eq!(
        weights("circle --radius 1 --mean price --min-count 2 --top 5"),
        [350.0, 500.0 / 3.0]
    );
    assert_eq!(
        weights("circle --radius 1 --mean price --near 1,0,0.5"),
        [500.0 / 3.0]
    );
    let at = |flag: &str| {
        let command =
            format!("circle --radius 1 --mean price --min-count 2 {flag} places --format json");
        let (output, _) = run_among(HOMES, &[("places", "x,y\n0,0\n20,0\n")], &command);
        let output: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        Vec::from_iter(
            output["results"]
                .as_array()
                .unwrap()
                .iter()
                .map(|it| it["weight"].as_f64()),
        )
    };
    assert_eq!(at("--at"), [Some(100.0), None]);
    assert_eq!(at("--candidates"), [Some(100.0)]);
}

#[test]
fn the_output_and_the_errors_name_the_score() {
    let command = "circle --radius 1 --mean price --min-count";
    assert!(
        text(HOMES, &format!("{command} 2")).contains("mean of \"price\" over at least 2 points")
    );
    assert!(notes(HOMES, &format!("{command} 4")).contains("no place covers 4 or more points"));
    refuses(HOMES, "circle --radius 1 --mean cost", &["--mean"]);
    refuses(HOMES, "circle --radius 1 --min-count 2", &["--mean"]);
    refuses(
        HOMES,
        "circle --radius 1 --mean price --together 2",
        &["--together"],
    );
    refuses(HOMES, "circle --rings 1:1 --distinct kind", &["--rings"]);
    refuses(
        HOMES,
        "rect --width 1 --height 1 --distinct kind --memory 1MiB",
        &["--memory"],
    );
}

#[test]
fn a_score_that_cannot_be_given_is_not_made_up() {
    for flags in ["", "--at points.csv"] {
        refuses(
            "x,y,v\n0,0,1e308\n0,0,1e308\n",
            &format!("circle --radius 1 --mean v {flags}"),
            &["1e308"],
        );
    }
    refuses(
        HOMES,
        "rect --width 3 --height 1 --rotate --mean price --at points.csv",
        &["--rotate"],
    );
    let stopped = best(
        HOMES,
        "circle --radius 1 --mean price --min-count 3 --time-limit 0",
    );
    assert_eq!(stopped["optimal"], false);
}

#[test]
fn the_points_of_one_row_each_have_its_value() {
    finds(
        "wkt,v\n\"MULTIPOINT (0 0, 1 0)\",6\n",
        "circle --radius 1 --mean v",
        6.0,
        &[],
    );
}
