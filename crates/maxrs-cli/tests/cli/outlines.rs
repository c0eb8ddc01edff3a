//! Every outline on the globe is valid, and holds what its shape holds.

use geo::{
    Contains, Distance, HaversineMeasure, MultiPolygon, Point, Polygon, Validation, Winding,
};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::{Value, json};

use crate::run::text;
use crate::site::with_sites;

const RADIUS: f64 = maxrs::Globe::EARTH.radius();
const DEGREE: f64 = RADIUS * std::f64::consts::PI / 180.0;

fn degrees(from: Point, to: Point) -> f64 {
    HaversineMeasure::new(RADIUS).distance(from, to) / DEGREE
}

fn anywhere(rng: &mut Pcg64) -> Point {
    let latitude = [rng.random_range(-90.0..90.0), 0.0, 89.9, 90.0, -90.0]
        [rng.random_range(0..12_usize).saturating_sub(7)];
    Point::new(
        [rng.random_range(-180.0..180.0), 180.0, 0.0]
            [rng.random_range(0..5_usize).saturating_sub(2)],
        latitude,
    )
}

/// Checks the first result against `depth`: how far inside the shape a place is, as a share of its
/// size.
#[track_caller]
fn check(points: &str, command: &str, rng: &mut Pcg64, depth: &dyn Fn(Point, Point) -> f64) {
    let output: Value =
        serde_json::from_str(&text(points, &format!("{command} --format geojson"))).unwrap();
    let feature = &output["features"][0];
    let geometry = &feature["geometry"];
    let context = format!("{command}\n{points}");
    let parts = if geometry["type"] == "Polygon" {
        json!([geometry["coordinates"]])
    } else {
        geometry["coordinates"].clone()
    };
    let parts: Vec<Vec<Vec<[f64; 2]>>> = serde_json::from_value(parts).expect(&context);
    assert!(
        parts
            .concat()
            .concat()
            .iter()
            .all(|[x, y]| x.abs() <= 180.0 && y.abs() <= 90.0),
        "{context}"
    );
    let polygon = |rings: &Vec<Vec<[f64; 2]>>| {
        assert!(rings.iter().all(|ring| ring.first() == ring.last()));
        Polygon::new(
            rings[0].clone().into(),
            rings[1..].iter().cloned().map(Into::into).collect(),
        )
    };
    let outline: MultiPolygon = parts.iter().map(polygon).collect();
    assert_eq!(outline.check_validation(), Ok(()), "{context}");
    assert!(
        outline
            .iter()
            .all(|it| it.exterior().is_ccw() && it.interiors().iter().all(|hole| hole.is_cw())),
        "{context}"
    );
    let center: Point = serde_json::from_value::<[f64; 2]>(feature["properties"]["center"].clone())
        .unwrap()
        .into();
    let corners = parts.concat().concat();
    for _ in 0..300 {
        let [x, y] = corners[rng.random_range(0..corners.len())];
        let spread = 10_f64.powf(rng.random_range(-6.0..2.5));
        let place = Point::new(
            x + rng.random_range(-spread..spread),
            y + rng.random_range(-spread..spread),
        );
        if place.x().abs() < 180.0 && place.y().abs() < 90.0 && depth(center, place).abs() > 1e-3 {
            assert_eq!(
                outline.contains(&place),
                depth(center, place) > 0.0,
                "{place:?} {context}"
            );
        }
    }
}

#[test]
fn circles_and_rectangles_of_every_size() {
    let rng = &mut Pcg64::seed_from_u64(1);
    for size in [1e-5, 0.1, 5.0, 45.0, 89.0, 90.0, 91.0, 135.0, 179.0, 200.0].repeat(3) {
        let (x, y) = anywhere(rng).x_y();
        let points = format!("lon,lat\n{x},{y}\n");
        let [length, at] = [
            format!("{}m", size * DEGREE),
            format!("--within {x},{y},{x},{y}"),
        ];
        check(
            &points,
            &format!("circle --radius {length} {at}"),
            rng,
            &|center, place| 1.0 - degrees(center, place) / size,
        );
        check(
            &points,
            &format!("rect --width {length} --height {length} {at}"),
            rng,
            &|center, place| {
                let east = ((place.x() - center.x() + 540.0) % 360.0 - 180.0)
                    * center.y().to_radians().cos();
                1.0 - 2.0 * east.abs().max((place.y() - center.y()).abs()) / size
            },
        );
    }
}

#[test]
fn regions_of_large_and_small_circles() {
    let rng = &mut Pcg64::seed_from_u64(2);
    let random = (0..30).map(|case| {
        (
            Vec::from_iter((0..=case % 3).map(|_| anywhere(rng))),
            anywhere(rng),
        )
    });
    let chosen = [
        (vec![Point::new(0.0, 0.0)], Point::new(91.0, 0.0)),
        (vec![Point::new(180.0, 0.0)], Point::new(10.0, 0.0)),
        // A lens that is half a metre wide.
        (
            vec![Point::new(-1.0, 0.0), Point::new(1.0, 0.0)],
            Point::new(0.0, 0.002),
        ),
    ];
    for (clients, site) in Vec::from_iter(random.chain(chosen)) {
        // Clients on the site cannot be won, nor can those on opposite sides of it together.
        let is_in_line = |pair: &[Point]| {
            degrees(pair[0], site) + degrees(site, pair[1]) - degrees(pair[0], pair[1]) < 1e-9
        };
        let pairs: Vec<_> = clients
            .iter()
            .flat_map(|&a| clients.iter().map(move |&b| [a, b]))
            .collect();
        let rows: String = clients
            .iter()
            .map(|at| format!("{},{}\n", at.x(), at.y()))
            .collect();
        let points = format!("lon,lat\n{rows}");
        with_sites(
            &format!("lon,lat\n{},{}\n", site.x(), site.y()),
            |command| {
                let depth = |center: Point, place: Point| {
                    let won = clients
                        .iter()
                        .filter(|&&client| degrees(client, center) < degrees(client, site));
                    won.map(|&client| 1.0 - degrees(client, place) / degrees(client, site))
                        .fold(1.0, f64::min)
                };
                if !pairs.iter().any(|pair| is_in_line(pair)) {
                    check(&points, command, &mut Pcg64::seed_from_u64(3), &depth);
                }
            },
        );
    }
}
