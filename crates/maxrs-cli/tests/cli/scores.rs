//! A mean or a count of kinds in place of the sum.

use serde_json::{Value, json};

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
        let command = format!("circle --radius 1 --mean price --min-count 2 {flag} places");
        scores(HOMES, "x,y\n0,0\n20,0\n", &command)
    };
    assert_eq!(at("--at"), json!([100.0, null]));
    assert_eq!(at("--candidates"), json!([100.0]));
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

/// Unit squares from x = 0, 3, 6, 20 and 21.5. The first three have gaps of 2.
const BUILDINGS: &str = "wkt,price,owner,street\n\
                         \"POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0))\",10,ann,a\n\
                         \"POLYGON ((3 0, 4 0, 4 1, 3 1, 3 0))\",20,bob,a\n\
                         \"POLYGON ((6 0, 7 0, 7 1, 6 1, 6 0))\",60,cy,a\n\
                         \"POLYGON ((20 0, 21 0, 21 1, 20 1, 20 0))\",-4,dee,b\n\
                         \"POLYGON ((21.5 0, 22.5 0, 22.5 1, 21.5 1, 21.5 0))\",8,dee,b\n";

/// Each result's score, with `places` as the file of that name.
#[track_caller]
fn scores(content: &str, places: &str, command: &str) -> Value {
    let command = format!("{command} --format json");
    let (output, _) = run_among(content, &[("places", places)], &command);
    let notes = String::from_utf8_lossy(&output.stderr);
    let output: Value = serde_json::from_slice(&output.stdout).expect(&notes);
    let results = output["results"].as_array().unwrap();
    results.iter().map(|it| it["weight"].clone()).collect()
}

#[test]
fn footprints_are_scored_by_each_rule() {
    // A span of 5.2 touches three buildings, holds two, and holds two centroids. One of 3.2 holds
    // two centroids, and wholly only the last two buildings, which have one owner.
    for (span, rule, owners, mean) in [
        (5.2, "", 3, 40.0),
        (5.2, "--footprints wholly", 2, 40.0),
        (5.2, "--footprints centroid", 2, 40.0),
        (3.2, "--footprints centroid", 2, 40.0),
        (3.2, "--footprints wholly", 1, 2.0),
        (1.8, "--footprints partly", 1, 2.0),
    ] {
        for shape in [
            format!("rect --width {span} --height 2 {rule}"),
            format!("circle --radius {} {rule}", span / 2.0),
        ] {
            let score = |flags| scores(BUILDINGS, "", &format!("{shape} {flags}"));
            assert_eq!(score("--distinct owner"), json!([owners]), "{shape}");
            assert_eq!(
                score("--mean price --min-count 2"),
                json!([mean]),
                "{shape}"
            );
        }
    }
    let ellipse = "ellipse --width 3.2 --height 1 --mean price --min-count 2";
    refuses(BUILDINGS, ellipse, &["--footprints centroid"]);
    finds(
        BUILDINGS,
        &format!("{ellipse} --footprints centroid"),
        40.0,
        &[],
    );
}

#[test]
fn scored_footprints_go_with_the_other_flags() {
    let mean = "circle --radius 1.2 --mean price --min-count 2";
    for (places, flags, expected) in [
        ("", "--top 3", json!([40.0, 2.0])),
        ("", "--top 3 --apart", json!([40.0, 2.0])),
        ("", "--group-by street", json!([40.0, 2.0])),
        (
            "x,y\n2,0.5\n21,0.5\n0,0\n",
            "--at places",
            json!([15.0, 2.0, null]),
        ),
        ("x,y\n2,0.5\n21,0.5\n", "--candidates places", json!([15.0])),
        ("x,y\n8,0.5\n", "--existing places", json!([15.0])),
    ] {
        let found = scores(BUILDINGS, places, &format!("{mean} {flags}"));
        assert_eq!(found, expected, "{flags}");
    }
    let written = |flag| run_among(BUILDINGS, &[], &format!("{mean} {flag} out")).1;
    let covered = written("--covered");
    let ends = covered.lines().map(|row| row.rsplit('"').next().unwrap());
    assert_eq!(Vec::from_iter(ends.skip(1)), [",20,bob,a,1", ",60,cy,a,1"]);
    assert!(written("--plot").contains("weight 40 from 2 footprints"));
    assert!(text(BUILDINGS, mean).contains("over at least 2 footprints"));
    let too_many = notes(BUILDINGS, "circle --radius 1.2 --mean price --min-count 3");
    assert!(too_many.contains("no place covers 3 or more footprints"));
}

#[test]
fn discs_are_scored_once_they_are_touched() {
    // The gap between the first two discs is 1.5, and the last two are points 1 apart.
    let trees = "x,y,crown,age,kind,plot\n0,0,4,90,oak,a\n10,0,4.5,70,ash,a\n\
                 30,0,0,10,elm,b\n31,0,0,-20,elm,b\n";
    for (flags, expected) in [
        ("--mean age --min-count 2", json!([-5.0])),
        (
            "--mean age --min-count 2 --reach crown --top 3",
            json!([80.0, -5.0]),
        ),
        ("--mean age --reach crown --at places", json!([80.0, 90.0])),
        ("--distinct kind", json!([1])),
        (
            "--distinct kind --reach crown --group-by plot",
            json!([2, 1]),
        ),
    ] {
        let command = format!("circle --radius 1 {flags}");
        assert_eq!(
            scores(trees, "x,y\n4.75,0\n-5,0\n", &command),
            expected,
            "{flags}"
        );
    }
}

#[test]
fn apart_the_second_mean_is_another_hotspot() {
    // The first window holds 0 and 1.9, so its centre is at most 1 from the origin. One that holds
    // both points at 2.1 is centred within 0.44 of there, and overlaps it.
    let cells = "x,y,v\n0,0,100\n1.9,0,100\n2.1,0.9,80\n2.1,-0.9,80\n20,0,50\n21,0,40\n";
    let command = "circle --radius 1 --mean v --min-count 2 --top 2";
    assert_eq!(scores(cells, "", command), json!([100.0, 80.0]));
    let apart = scores(cells, "", &format!("{command} --apart"));
    assert_eq!(apart, json!([100.0, 45.0]));
}

#[test]
fn scores_are_measured_on_the_ellipsoid() {
    // A degree of the meridian at the equator is 110,574 m, and on the sphere 111,195 m.
    let ends = "lon,lat,v\n0,0,1\n0,1,4\n";
    for (earth, kinds, mean) in [("sphere", 1, json!([])), ("wgs84", 2, json!([2.5]))] {
        let score = |flags| {
            scores(
                ends,
                "",
                &format!("circle --radius 55.4km --earth {earth} {flags}"),
            )
        };
        assert_eq!(score("--distinct v"), json!([kinds]));
        assert_eq!(score("--mean v --min-count 2"), mean);
    }
}
