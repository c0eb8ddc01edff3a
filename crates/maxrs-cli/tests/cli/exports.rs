//! Columns, cells and coordinate systems as other programs export them.

use serde_json::json;

use crate::run::{best, finds, notes, refuses, results};
use crate::showing::written;
use crate::site::with_sites;

const GLOBE: &str = "circle --radius 200m";
const PLANE: &str = "circle --radius 10";

/// Three places as latitude and longitude, of which the first two are 11 m apart.
const PLACES: [[f64; 2]; 3] = [[44.1001, -70.2], [44.1002, -70.2], [45.5, -71.5]];

fn table(header: &str, row: impl Fn(usize, f64, f64) -> String) -> String {
    let rows = PLACES
        .iter()
        .zip(1..)
        .map(|(&[lat, lon], id)| row(id, lat, lon) + "\n");
    format!("{header}\n{}", rows.collect::<String>())
}

/// Features at these positions, with the weights 5, 5 and 7.
fn features(crs: &str, positions: [[f64; 2]; 3]) -> String {
    let feature = |(at, weight)| {
        let geometry = json!({"type": "Point", "coordinates": at});
        json!({"type": "Feature", "properties": {"weight": weight}, "geometry": geometry})
    };
    let features: Vec<_> = positions.into_iter().zip([5, 5, 7]).map(feature).collect();
    let crs = json!({"type": "name", "properties": {"name": crs}});
    json!({"type": "FeatureCollection", "crs": crs, "features": features}).to_string()
}

#[test]
fn a_position_is_found_under_many_names_and_in_many_forms() {
    let two_columns = |header: &str| table(header, |id, lat, lon| format!("{id},{lat},{lon}"));
    let records = PLACES.map(|[lat, lon]| json!({"Latitude": lat, "Longitude": lon}));
    for file in [
        two_columns("id,decimalLatitude,decimalLongitude"),
        two_columns("id,Site Latitude (°N),Site Longitude (°E)"),
        two_columns("id,reclat,reclong")
            .replace(',', "\t")
            .replace("id", "sample id"),
        table("Point ID  GPS Lat  GPS Lon", |id, lat, lon| {
            format!("{id} {lat} {lon}")
        }),
        table("# id site_lat site_lon", |id, lat, lon| {
            format!("{id} {lat} {lon}")
        }),
        table("X,Y,LAT_DD,LONG_DD", |id, lat, lon| {
            format!("{id}00000,5000000,{lat},{lon}")
        }),
        table("lat,lon", |_, lat, lon| format!("{lat}N,{}° W", -lon)),
        "X;Y\n70°12′0″W;44°06′00,4″N\n70:12:00W;44:06:01N\n70 12 0 E;44 6 0 N\n".into(),
        table("id,place", |id, lat, lon| {
            format!("{id},\"Elm St\n({lat}, {lon})\"")
        }),
        table("geo_point_2d", |_, lat, lon| format!("\"{lat}, {lon}\"")),
        table("id;at", |id, lat, lon| format!("{id};[{lon}, {lat}]")),
        table("id;.geo", |id, lat, lon| {
            format!(r#"{id};{{"type":"Point","coordinates":[{lon},{lat}]}}"#)
        }),
        table("shape", |_, lat, lon| {
            let bytes = [lon, lat].map(f64::to_le_bytes).concat();
            bytes
                .iter()
                .fold("0101000020A2100000".into(), |hex: String, byte| {
                    hex + &format!("{byte:02x}")
                })
        }),
        table("", |_, lat, lon| {
            format!(r#"{{"at":{{"lat":"{lat}","lng":{lon}}}}}"#)
        }),
        json!({"count": 3, "results": records}).to_string(),
        json!({"type": "MultiPoint", "coordinates": PLACES.map(|[lat, lon]| [lon, lat])})
            .to_string(),
    ] {
        let found = best(&file, GLOBE);
        let [lon, lat] = [0, 1].map(|axis| found["center"][axis].as_f64().unwrap());
        assert!(
            found["weight"] == 2 && (lon + 70.2).hypot(lat - 44.1) < 0.001,
            "{file}{found}"
        );
    }
    let cells = "Cell ID\tCentroid X µm\tCentroid Y µm\n1\t100\t200\n2\t118\t200\n3\t900\t5\n";
    finds(cells, PLANE, 2.0, &[]);
    finds(cells, "circle --radius 0.009mm", 2.0, &[]);
    let pair = table("id,where", |id, lat, lon| {
        format!("{id},\"({lon}, {lat})\"")
    });
    finds(
        &pair,
        GLOBE,
        2.0,
        &["latitude, then longitude", "--order lon,lat"],
    );
    assert_eq!(
        best(&pair, &format!("{GLOBE} --order lon,lat"))["center"][0]
            .as_f64()
            .map(f64::round),
        Some(-70.0)
    );
}

#[test]
fn files_without_a_header_may_have_text() {
    let named = table("", |id, lat, lon| {
        format!("{id},Town {id},{lat},{lon},{id}00")
    });
    finds(
        &named,
        &format!("{GLOBE} --lonlat --x 4 --y 3 --weight 5"),
        300.0,
        &[],
    );
    refuses(
        &named,
        GLOBE,
        &[
            "\"Town 1\"",
            "try: maxrs circle points.csv --radius 200m --x 3 --y 4",
        ],
    );
    finds(
        "a\t0\t0\t5\nb\t9\t0\t6\n",
        PLANE,
        11.0,
        &["by number", "2, 3, 4"],
    );
}

#[test]
fn words_above_numbers_are_never_dropped() {
    for header in [
        "Cell ID\tFirst value\tSecond value",
        "id,first,second",
        "Cell ID Centroid X Centroid Y",
    ] {
        let file = format!("{header}\n1\t100.5\t200.5\n2\t102.5\t200.5\n");
        refuses(file, PLANE, &[&header[..2], "try: "]);
    }
    refuses(
        "Cell ID\tleft µm\ttop µm\n1\t1.5\t2.5\n",
        PLANE,
        &[
            r#"["Cell ID", "left µm", "top µm"]"#,
            "--x 'left µm' --y 'top µm'",
        ],
    );
    let trips = "from_lat,from_lon,to_lat,to_lon\n1,2,3,4\n";
    refuses(
        trips,
        GLOBE,
        &["--x from_lon --y from_lat", "--x to_lon --y to_lat"],
    );
    finds(trips, &format!("{GLOBE} --x to_lon"), 1.0, &[]);
    finds(
        "x,y,lat,lon\n0,0,1,1\n9,0,2,2\n",
        PLANE,
        2.0,
        &["\"lon\" and \"lat\""],
    );
    refuses(
        "x,y,Sum insured\n0,0,1\n",
        &format!("{PLANE} --weight=insured"),
        &["--radius 10 --weight 'Sum insured'"],
    );
}

#[test]
fn a_stray_quote_swallows_no_rows() {
    let rows = |remarks: [&str; 4]| {
        let rows = remarks
            .iter()
            .zip(0..)
            .map(|(remark, x)| format!("{remark}\t{x}\t0\t{remark}\n"));
        format!("name\tx\ty\tnote\n{}", rows.collect::<String>())
    };
    for remarks in [
        ["\"near", "a", "b", "2\""],
        ["a", "\"open", "b", "c"],
        ["\"a", "\"b\" c", "\"", "d"],
    ] {
        finds(rows(remarks), PLANE, 4.0, &["quote is read as plain text"]);
    }
    assert_eq!(
        notes(rows(["\"two\nlines\"", "\"a\tb\"", "b", "c"]), PLANE),
        ""
    );
    finds(
        "x,y,note\n0,0,\"near\n1,0,a\n2,0,2\"\n",
        PLANE,
        1.0,
        &["line 2", "look like rows"],
    );
}

#[test]
fn no_column_gets_a_second_role_unasked() {
    let heights = "x,y,z\n0,0,1\n1,0,90\n";
    finds(heights, PLANE, 1.0, &["sphere", "--z none"]);
    finds(heights, &format!("{PLANE} --z none"), 2.0, &[]);
    finds(heights, &format!("{PLANE} --weight z"), 91.0, &[]);
    finds(
        "x,z\n0,0\n0,19\n",
        &format!("{PLANE} --x x --y z"),
        2.0,
        &[],
    );
    finds(
        "wkt\nPOINT Z (0 0 0)\nPOINT Z (0 0 90)\n",
        &format!("{PLANE} --z none"),
        2.0,
        &[],
    );
    refuses(heights, &format!("{PLANE} --x y"), &["both x and y"]);
    refuses(
        heights,
        &format!("{PLANE} --weight z --weight Z"),
        &["twice"],
    );
}

#[test]
fn lengths_follow_the_coordinate_system() {
    let along = |start: f64, step: f64| {
        [start, start + step, start + 50.0 * step].map(|x| [x, 8_399_738.0])
    };
    finds(features("EPSG:4647", along(32e6, 400.0)), GLOBE, 10.0, &[]);
    finds(
        features("EPSG:4647", along(32e6, 401.0)),
        "circle --radius 0.2km",
        7.0,
        &[],
    );
    finds(
        features("urn:ogc:def:crs:EPSG::2263", along(1e6, 1312.0)),
        GLOBE,
        10.0,
        &[],
    );
    finds(
        features("urn:ogc:def:crs:EPSG::2263", along(1e6, 1313.0)),
        GLOBE,
        7.0,
        &[],
    );
    finds(
        features("EPSG:6318", [[-100.0, 40.0], [-100.001, 40.0], [0.0, 1.0]]),
        GLOBE,
        10.0,
        &[],
    );
    // At 60° north, Web Mercator doubles all lengths.
    let mercator = features("EPSG:3857", along(1e6, 790.0));
    finds(&mercator, GLOBE, 10.0, &["degrees"]);
    finds(
        &mercator,
        &format!("{GLOBE} --within 1.03e6,8e6,2e6,9e6"),
        7.0,
        &[],
    );
    finds(&mercator, "circle --radius 200", 7.0, &["Web Mercator"]);
    finds(
        features("EPSG:3395", along(1e6, 790.0)),
        GLOBE,
        7.0,
        &["map of the world"],
    );
    refuses(
        features("EPSG:4807", [[1.0, 50.0]; 3]),
        GLOBE,
        &["not degrees"],
    );
    let unnamed = "X,Y\n1000000,8399738\n1000790,8399738\n";
    finds(unnamed, GLOBE, 1.0, &["metres", "--crs EPSG:3857"]);
    finds(unnamed, &format!("{GLOBE} --crs EPSG:3857"), 2.0, &[]);
    let degrees = table("X,Y", |_, lat, lon| format!("{lon},{lat}"));
    finds(&degrees, PLANE, 3.0, &["--lonlat"]);
    assert_eq!(notes(&degrees, &format!("{PLANE} --planar")), "");
    refuses(
        &degrees,
        GLOBE,
        &["try: maxrs circle points.csv --radius 200m --lonlat"],
    );
    finds(&degrees, &format!("{GLOBE} --planar"), 3.0, &["metres"]);
    refuses(
        "geom\nSRID=28992;POINT(1 2)\nPOINT(1 2)\nSRID=4326;POINT(5 52)\n",
        &format!("{PLANE} --skip-invalid"),
        &["line 4", "SRID than line 2"],
    );
}

#[test]
fn sites_have_their_own_names_and_systems() {
    let clients = table("reclat,reclong", |_, lat, lon| format!("{lat},{lon}"));
    with_sites("Store Latitude;Store Longitude\n44,1;-70,3\n", |site| {
        finds(&clients, site, 3.0, &[])
    });
    with_sites(&features("EPSG:3857", [[-7.8e6, 5.4e6]; 3]), |site| {
        finds(&clients, site, 3.0, &[])
    });
    with_sites(&features("EPSG:3035", [[4e6, 3e6]; 3]), |site| {
        refuses(&clients, site, &["EPSG:3035", "degrees"])
    });
    with_sites("a,b\n-70.3,44.1\n", |site| {
        refuses(&clients, site, &["--sites-x a --sites-y b"]);
        finds(
            &clients,
            &format!("{site} --sites-x a --sites-y b"),
            3.0,
            &[],
        );
    });
}

#[test]
fn money_and_marks_are_settled_for_each_column() {
    let weighed =
        |first: &str, second: &str| format!("x;y;weight\n0.25;0;{first}\n1.25;0;{second}\n");
    finds(weighed("$1,200.50", "USD 900"), PLANE, 2100.5, &[]);
    finds(
        weighed("1.250.000,50 €", "900,- EUR"),
        PLANE,
        1_250_900.5,
        &[],
    );
    refuses(
        weighed("$1200", "€900"),
        &format!("{PLANE} --skip-invalid"),
        &["line 3", "currency than line 2"],
    );
    refuses(weighed("$5M", "1"), PLANE, &["line 2", "$5M"]);
    finds(weighed("1.250", "2"), PLANE, 3.25, &["read as decimals"]);
    finds(
        weighed("1.250", "2"),
        &format!("{PLANE} --decimal weight=comma"),
        1252.0,
        &[],
    );
    finds(
        "lon;lat;weight\n7.234;51.551;900,5\n7.235;51.551;1.000\n",
        GLOBE,
        1900.5,
        &["thousands"],
    );
    refuses("lat,lon\n70W,44N\n", GLOBE, &["line 2", "swapped"]);
}

#[test]
fn several_weights_are_added_and_several_points_share_one() {
    let command = format!("{PLANE} --weight a --weight b");
    finds("x,y,a,b\n0,0,0.1,0.2\n", &command, 0.3, &[]);
    finds(
        "x,y,a,b\n0,0,5,\n0,0,-1,3\n",
        &command,
        7.0,
        &["blank", "line 2"],
    );
    refuses("x,y,a,b\n0,0,,\n", &command, &["missing"]);
    let wide = best(format!("x,y,a,b\n0,0,{0},{0}\n", i64::MAX), &command);
    assert_eq!(
        wide["weight"].to_string(),
        (2 * i128::from(i64::MAX)).to_string()
    );
    finds(
        "wkt;weight\nMULTIPOINT(0 0,1 0,90 0);9\nMULTIPOINT((2 0));1\n",
        PLANE,
        7.0,
        &["share one weight"],
    );
}

#[test]
fn each_group_gets_a_search_of_its_own() {
    let far: String = (0..30_000)
        .map(|step| format!("{},99,{}\n", 100 * step, ["c", "b"][step % 2]))
        .collect();
    let points = format!("x,y,slide\n0,0,b\n1,0,a\n{far}2,0,b\n1,1,\n3,0,b\n50,0,a\n");
    for flags in ["", "--memory 64KiB"] {
        let command = format!("{PLANE} --group-by slide {flags}");
        let found = results(&points, &command);
        let found: Vec<_> = found
            .iter()
            .map(|it| json!([it["group"], it["weight"]]))
            .collect();
        assert_eq!(json!(found), json!([["b", 3], ["a", 1], ["c", 1], ["", 1]]));
        let covered = written(&points, &command, "--covered");
        assert_eq!(covered.matches(",0,b,1\n").count(), 3, "{covered}");
    }
    assert_eq!(
        results(
            "x,y,g\n0,0,a\n50,0,a\n0,0,b\n",
            &format!("{PLANE} --group-by g --top 2")
        )
        .len(),
        3
    );
}

#[test]
fn a_box_may_cross_the_antimeridian() {
    let points = "lon,lat,weight\n-179.9995,0,5\n-179.999,0,5\n0,5,70\n";
    for within in ["170,-10,-170,10", "170,-10,-1,10", "170,-10,0,4"] {
        let found = best(points, &format!("{GLOBE} --within {within}"));
        assert!(
            found["weight"] == 10 && (found["center"][0].as_f64().unwrap() + 179.999).abs() < 0.001,
            "{found}"
        );
    }
}

#[test]
fn a_heap_of_failed_addresses_is_noted() {
    finds(
        "lon,lat\n0,0\n0,0\n9,9\n",
        GLOBE,
        2.0,
        &["2 of its 2 points at exactly (0, 0)"],
    );
    let heap = |count| format!("x,y\n{}1,1\n2,2\n3,3\n4,4\n5,6\n", "5,5\n".repeat(count));
    finds(
        heap(6),
        PLANE,
        11.0,
        &["6 of its 11 points at exactly (5, 5)"],
    );
    assert_eq!(notes(heap(5), PLANE), "");
}

#[test]
fn what_stands_beside_the_position_is_not_overlooked() {
    let both = "lat,lon,POINT_X,POINT_Y\n40.5,10.5,500000,4400000\n40.9,10.9,540000,4440000\n";
    for flags in ["--crs EPSG:32632", "--crs EPSG:4326", "--planar"] {
        finds(both, &format!("{GLOBE} {flags}"), 1.0, &[]);
    }
    refuses(
        "lat,lon\n40,10\n",
        &format!("{GLOBE} --crs EPSG:32632"),
        &["are degrees"],
    );
    refuses(
        "X,Y\n10.1,50.4\n10.2,50.5\n0,0\n-9999,-9999\n",
        GLOBE,
        &["--lonlat"],
    );
    refuses(
        "lat,lat_dir,lon,lon_dir\n40.1,S,70.1,W\n",
        GLOBE,
        &["lat_dir", "part of the position"],
    );
    refuses("lat,lat_min,lon,lon_min\n40,30,70,1\n", GLOBE, &["lat_min"]);
    refuses("a,b,age\n50.1,10.1,\"(18, 25]\"\n", GLOBE, &["--x a --y b"]);
    refuses("X px,Y px\n500,500\n", GLOBE, &["pixels"]);
    refuses(
        "Bonn,50.7,7.1,4\n",
        &format!("{GLOBE} --lonlat"),
        &["--x 2 --y 3", "--x 3 --y 2"],
    );
    with_sites("X mm,Y mm\n1,1\n", |site| {
        refuses("X µm,Y µm\n5,5\n", site, &["units of 0.001 m"])
    });
    finds(
        "Sample data\n1,5;2,5;3\n2,5;2;4,5\n30;4;5\n",
        PLANE,
        7.5,
        &[],
    );
    finds("\"x\" \"y\"\n\"1\" 50 60\n\"2\" 50 99\n", PLANE, 1.0, &[]);
    finds(
        "lat,lon\n40 42 30,-74 00 21\n404230N,0740021W\n",
        GLOBE,
        2.0,
        &[],
    );
    let features = [0, 790]
        .map(|x| json!({"attributes": {"weight": 2}, "geometry": {"x": x, "y": 8_399_738}}));
    let arcgis = json!({"spatialReference": {"wkid": 102_100}, "features": features});
    finds(arcgis.to_string(), GLOBE, 4.0, &["Web Mercator"]);
}
