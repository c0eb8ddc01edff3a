//! Ellipses and polygons.

use crate::run::{best, refuses, run_among};

const ROW: &str = "x,y\n0,0\n2,2\n4,4\n9,0\n";

#[test]
fn an_ellipse_turns_along_the_points() {
    assert_eq!(best(ROW, "ellipse --width 6 --height 1")["weight"], 1);
    let turned = best(ROW, "ellipse --width 6 --height 1 --rotate");
    assert!(turned["weight"] == 3 && (turned["angle"].as_f64().unwrap() - 45.0).abs() < 5.0);
    refuses(
        "lon,lat\n0,0\n",
        "ellipse --width 6km --height 1km",
        &["project"],
    );
}

#[test]
fn a_polygon_is_read_and_its_faults_are_named() {
    let run = |window: &str| {
        let (output, _) = run_among(
            ROW,
            &[("window", window)],
            "polygon --window window --format geojson",
        );
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    };
    assert!(
        run(r#"{"type":"Polygon","coordinates":[[[0,0],[4,0],[4,4],[0,0]]]}"#)
            .contains(r#""weight":3"#)
    );
    assert!(run("POLYGON ((0 0, 4 0, 1 1, 0 4, 0 0))").contains("(1, 1), is concave"));
    assert!(run("LINESTRING (0 0, 1 1)").contains("one polygon"));
}
