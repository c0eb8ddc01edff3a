//! Footprints, discs, rings, negative weights and the earth.

use crate::run::{best, finds, notes, refuses, run_among, text};

const BLOCK: &str = "WKT,weight
\"POLYGON ((-100 290, 100 290, 100 490, -100 490, -100 290))\",1000
\"POLYGON ((-100 -100, 100 -100, 100 100, -100 100, -100 -100))\",500
\"POLYGON ((310 -100, 510 -100, 510 100, 310 100, 310 -100))\",500
";

#[test]
fn footprints_count_by_the_rule_that_the_output_names() {
    for (flag, weight) in [
        ("", 2000),
        ("--footprints centroid", 1500),
        ("--footprints wholly", 1000),
    ] {
        assert_eq!(
            best(BLOCK, &format!("circle --radius 200 {flag}"))["weight"],
            weight
        );
    }
    assert!(text(BLOCK, "circle --radius 200").contains("partly or wholly"));
    assert!(
        text(BLOCK, "rect --width 9 --height 9 --format json").contains(r#""footprints":"partly""#)
    );
    finds(
        BLOCK,
        "rect --width 400 --height 1 --rotate --footprints centroid",
        1500.0,
        &[],
    );
    refuses(
        BLOCK,
        "rect --width 400 --height 1 --rotate",
        &["line 2", "--footprints centroid"],
    );
    let (_, plot) = run_among(BLOCK, &[], "circle --rings 50:1,200:0.5 --plot out");
    assert!(plot.contains("evenodd") && plot.matches("fill-opacity=\".15\"").count() == 4);
}

#[test]
fn invalid_geometry_is_named_or_skipped() {
    for (ring, problem) in [
        ("0 0, 4 0, 4 4, 0 4", "open ring"),
        ("0 0, 4 0, 0 0", "too few"),
        ("0 0, 4 4, 4 0, 0 4, 0 0", "crosses"),
    ] {
        let file = format!("{BLOCK}\"POLYGON (({ring}))\",7\n");
        refuses(&file, "circle --radius 200", &["line 5", problem]);
        finds(
            &file,
            "circle --radius 200 --skip-invalid",
            2000.0,
            &["skipped 1"],
        );
    }
}

#[test]
fn a_file_of_bare_wkt_is_read() {
    let file = "LINESTRING (0 0, 0 9)\nPOLYGON ((2 0, 3 0,\n  3 1, 2 0))\nPOINT (1 1)\n";
    finds(file, "circle --radius 1", 3.0, &[]);
    refuses(
        format!("{file}LINESTRING (0 0,"),
        "circle --radius 1",
        &["line 5"],
    );
}

#[test]
fn a_reach_is_exact_as_typed() {
    let trees = "x,y,size,kind\n0.1,0,0.1,a\n0.8,0,0.2,a\n0.8,0,0,b\n";
    finds(trees, "circle --radius 0.2 --reach size", 2.0, &[]);
    assert_eq!(
        best(trees, "circle --radius 0.2 --reach size --group-by kind")["weight"],
        2
    );
    assert_eq!(
        best(
            trees,
            "circle --radius 0.2 --reach size --group-by kind --boundary open"
        )["weight"],
        1
    );
    assert_eq!(
        best("x,y,size\n0,0,2\n", "circle --radius 1 --reach size")["margin"],
        3.0
    );
    refuses(
        "x,y,size\n0,0,-2\n",
        "circle --radius 1 --reach size",
        &["line 2", "reach"],
    );
    assert!(notes("lon,lat,size\n0,0,2\n", "circle --radius 1km --reach size").contains("metres"));
}

#[test]
fn covered_rows_get_their_shares() {
    let homes = "x,y,weight\n0,0,8\n0.2,0,8\n0.5,0,4\n9,9,1\n";
    let command = "circle --rings 0.1:1,0.4:0.25,0.9:0";
    finds(homes, command, 17.0, &[]);
    let (_, covered) = run_among(homes, &[], &format!("{command} --covered out"));
    assert_eq!(
        covered,
        "x,y,weight,rank,share\n0,0,8,1,1\n0.2,0,8,1,1\n0.5,0,4,1,0.25\n"
    );
    refuses(homes, "circle --rings 1:0.5,2:1", &["share"]);
    refuses(homes, "circle --rings 2:1,1:0.5", &["radi"]);
}

#[test]
fn a_circle_avoids_negative_weights() {
    let units = "x,y,weight\n0,0,5\n1,0,-4\n2,0,5\n";
    finds(units, "circle --radius 1", 6.0, &[]);
    finds(
        units,
        "circle --radius 0.6 --minimize --near 1,0,9",
        -4.0,
        &[],
    );
    refuses(units, "circle --radius 1 --minimize", &["--within"]);
}

#[test]
fn the_earth_can_be_chosen() {
    // A degree of latitude at the equator is 111.195 km on the sphere, and 110.574 km on WGS 84.
    let towns = "lon,lat\n0,0\n0,1\n";
    for (earth, weight) in [
        ("sphere", 1.0),
        ("wgs84", 2.0),
        ("6300km", 2.0),
        ("6400km", 1.0),
    ] {
        finds(
            towns,
            &format!("circle --radius 55.4km --earth {earth}"),
            weight,
            &[],
        );
    }
    refuses(
        "x,y\n0,0\n",
        "circle --radius 1 --earth wgs84",
        &["--lonlat"],
    );
    refuses(
        towns,
        "rect --width 1km --height 1km --earth wgs84",
        &["ellipsoid"],
    );
}

#[test]
fn a_building_that_is_cut_at_the_antimeridian_has_its_centroid_there() {
    let halves = "MULTIPOLYGON (((179.999 0, 180 0, 180 0.001, 179.999 0)), ((-180 0, \
     -179.999 0, -180 0.001, -180 0)))";
    let found = best(
        halves,
        "circle --lonlat --radius 200m --footprints centroid",
    );
    assert!(
        (found["center"][0].as_f64().unwrap().abs() - 180.0).abs() < 1e-3,
        "{found}"
    );
}

#[test]
fn the_least_weight_comes_with_a_lower_bound() {
    // An open interval of length 4 holds three integers or more, so a square holds nine or more.
    let rows = (0..3600).map(|at| format!("{},{}\n", at % 60, at / 60));
    let lattice = &format!("x,y\n{}", String::from_iter(rows));
    let least = "--minimize --within 10,10,50,50 --boundary open";
    for flags in ["", "--memory 1MiB"] {
        let proven = best(
            lattice,
            &format!("rect --width 4 --height 4 {least} {flags}"),
        );
        assert_eq!([&proven["weight"], &proven["lower_bound"]], [9, 9]);
    }
    let circle = format!("circle --radius 2.3 {least}");
    let optimum = best(lattice, &circle)["weight"].as_i64().unwrap();
    for limit in ["--gap 0.9", "--time-limit 0"] {
        let command = format!("{circle} {limit}");
        let early = best(lattice, &command);
        let [bound, weight] = ["lower_bound", "weight"].map(|key| early[key].as_i64().unwrap());
        assert!(bound <= optimum && bound < weight && early["upper_bound"] == weight);
        let words = format!("(not proven optimal; no placement is below {bound})");
        assert!(text(lattice, &command).contains(&words));
        let features = text(lattice, &format!("{command} --format geojson"));
        assert!(features.contains(&format!("\"lower_bound\":{bound},")));
    }
    assert_eq!(best(lattice, "circle --radius 1").get("lower_bound"), None);
}
