//! How far a centre may move, the digits that it is printed with, and what existing sites lose.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::json;

use crate::run::{best, text};
use crate::showing::written;
use crate::site::with_sites;

#[test]
fn the_margin_is_the_least_move_that_does_harm() {
    for (points, command, margin) in [
        ("x,y\n0,0\n6,8\n", "circle --radius 7", json!(2.0)),
        ("x,y\n0,0\n6,8\n", "circle --radius 5", json!(0.0)),
        (
            "x,y\n0,0\n6,6\n",
            "circle --radius 7 --metric l1",
            json!(1.0),
        ),
        ("x,y,z\n0,0,0\n0,0,6\n", "circle --radius 7", json!(4.0)),
        ("lon,lat\n10,50\n", "circle --radius 2km", json!(2000.0)),
        (
            "x,y\n0,0\n4,0\n",
            "rect --width 10 --height 8 --memory 1MiB",
            json!(3.0),
        ),
        (
            "x,y,weight\n0,0,1\n6,0,-1\n",
            "rect --width 10 --height 80 --within 0,0,0,0",
            json!(1.0),
        ),
        (
            "x,y\n0,0\n9,0\n",
            "rect --width 2 --height 2 --minimize --within 3,0,3,0",
            json!(2.0),
        ),
        (
            "x,y\n0,0\n",
            "circle --radius 1 --within 5,5,6,6",
            json!(null),
        ),
    ] {
        assert_eq!(best(points, command)["margin"], margin, "{command}");
    }
    let printed = text("x,y\n0.123456,0\n7.654321,0\n", "circle --radius 5");
    assert!(
        printed.contains("centre   4, 0\nmargin   the centre can move 1.1 before"),
        "{printed}"
    );
}

#[test]
fn the_printed_centre_covers_as_much_even_after_a_move_by_the_printed_margin() {
    let rng = &mut Pcg64::seed_from_u64(1);
    for case in 0..24 {
        let rows: String = (0..40)
            .map(|_| {
                format!(
                    "{},{}\n",
                    10.0 + rng.random::<f64>(),
                    60.0 + rng.random::<f64>()
                )
            })
            .collect();
        let points = format!("x,y\n{rows}");
        let query = [
            "circle --radius 0.2",
            "rect --width 0.3 --height 0.2",
            "circle --radius 15km --lonlat",
            "rect --width 20km --height 30km --lonlat",
        ][case % 4];
        let printed = text(&points, &format!("{query} --within 10.3123,60,11,60.7777"));
        let field = |name: &str| {
            printed
                .lines()
                .find_map(|line| line.strip_prefix(name))
                .unwrap()
                .trim()
        };
        let [x, y] = <[f64; 2]>::try_from(Vec::from_iter(
            field("centre").split(", ").map(|at| at.parse().unwrap()),
        ))
        .unwrap();
        assert!(x >= 10.3123 && y <= 60.7777, "{printed}");
        let words: Vec<_> = field("margin").split(' ').collect();
        let degree = 111_195.08;
        let step = words[4].parse().unwrap_or(0.0)
            * match words[5] {
                "m" => 1.0 / degree,
                "km" => 1e3 / degree,
                _ => 1.0,
            };
        let (north, east) = rng.random_range(0.0..7.0_f64).sin_cos();
        let stretch = if query.contains("lonlat") {
            y.to_radians().cos()
        } else {
            1.0
        };
        let [x, y] = [x + 0.999 * step * east / stretch, y + 0.999 * step * north];
        let moved = best(&points, &format!("{query} --within {x},{y},{x},{y}"));
        assert!(
            moved["weight"].as_u64() >= field("covers").split(' ').next().unwrap().parse().ok(),
            "{printed}"
        );
    }
}

#[test]
fn a_tie_in_decimals_goes_to_the_earlier_site() {
    with_sites("x,y\n0.5,0\n0.1,0\n", |site| {
        assert_eq!(best("x,y\n0.3,0\n", site)["losses"][0]["site"], 1)
    });
}

#[test]
fn each_site_loses_the_share_of_the_rank_that_it_gives_up() {
    let clients = "x,y,weight\n-1,0,10\n1,0,30\n";
    with_sites("x,y\n90,0\n-4,0\n6,0\n", |site| {
        let losses = |flags: &str| {
            let found = best(clients, &format!("{site} {flags}"));
            json!(Vec::from_iter(
                found["losses"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(|it| json!([it["site"], it["weight"]]))
            ))
        };
        // The second client is as far from one site as from the other.
        assert_eq!(losses(""), json!([[2, 40.0]]));
        assert_eq!(losses("--nearest 2"), json!([[3, 40.0]]));
        assert_eq!(
            losses("--interest 0.75,0.25"),
            json!([[2, 20.0], [3, 10.0]])
        );
        assert!(text(clients, site).contains("takes    40 from site 2 at -4, 0\n"));
        assert_eq!(
            best(clients, &format!("{site} --within 0,0,0,0"))["margin"],
            2.0
        );
        assert!(written(clients, site, "--plot").contains(">−40</text>"));
    });
}
