use crate::run::{best, refuses, text};

#[test]
fn metrics_and_a_third_column() {
    let points = "x,y\n0,0\n2,2\n";
    for (metric, weight) in [("l1", 1), ("l2", 1), ("3", 2), ("linf", 2)] {
        assert_eq!(
            best(points, &format!("circle --radius 1.3 --metric {metric}"))["weight"],
            weight,
            "{metric}"
        );
    }
    let sphere = best(
        "x,y,z\n0,0,0\n0,0,2\n0,0,5\n",
        "circle --radius 1.25 --within -1,-1,0,1,1,9",
    );
    assert_eq!(
        (&sphere["weight"], &sphere["center"]),
        (&2.into(), &serde_json::json!([0.0, 0.0, 1.0]))
    );
}

#[test]
fn lengths_on_the_globe_have_units() {
    // A degree of the equator is 111.195 km.
    let points = "Longitude,Latitude\n179.5,0\n-179.5,0\n";
    for (radius, weight) in [
        ("55.6km", 2),
        ("55590m", 1),
        ("34.6mi", 2),
        ("30nmi", 1),
        ("182500ft", 2),
    ] {
        assert_eq!(
            best(points, &format!("circle --radius {radius}"))["weight"],
            weight,
            "{radius}"
        );
    }
    assert_eq!(
        best("x,y\n0,0\n1,0\n", "circle --radius 56km --lonlat")["weight"],
        2
    );
    refuses(points, "circle --radius 5", &["unit", "--planar"]);
    refuses("x,y\n0,0\n", "circle --radius 5km", &["unit", "--lonlat"]);
    refuses("lon,lat\n29.7,-95.4\n", "circle --radius 5km", &["swapped"]);
}

#[test]
fn an_unproven_answer_says_so() {
    let corners = "x,y\n0,0\n2,0\n0,2\n2,2\n";
    assert!(
        text(corners, "circle --radius 1 --approx")
            .contains("1 (not proven optimal; no placement exceeds 4)")
    );
    let stopped = best(corners, "circle --radius 1 --time-limit 0");
    assert!(
        stopped["optimal"] == false && stopped["upper_bound"].as_i64() >= Some(2),
        "{stopped}"
    );
}
