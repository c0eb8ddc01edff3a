//! The grid against the plain sweep, tuned so that small inputs reach its deepest levels.

use maxrs_core::{Boundary, Control, Coordinate, DoubleDouble, Input, Points, Weight};
use maxrs_grid::GridTuning;
use maxrs_sweep::UprightWindow;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

/// `place` turns a small integer into a coordinate, and `length` turns one into a side.
fn agrees<C: Coordinate + Into<DoubleDouble>, W: Weight>(
    place: impl Fn(i64) -> C,
    length: impl Fn(i64) -> C,
    weight: impl Fn(&mut Pcg64) -> W,
) {
    for seed in 0..1500 {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let extent = [0, 1].map(|_| [1, 8, 60, 1000, 100_000][rng.random_range(0..5)]);
        let position = |rng: &mut Pcg64| {
            extent.map(|extent| {
                rng.random_range(0..extent) * if rng.random_ratio(1, 100) { 1000 } else { 1 }
            })
        };
        let points: Vec<_> = (0..rng.random_range(1..300))
            .map(|_| (position(rng).map(&place), weight(rng)))
            .collect();
        let sides = extent.map(|extent| {
            length(1 + rng.random_range(0..extent) / [1, 5, 30][rng.random_range(0..3)]).into()
        });
        let within = rng.random_ratio(1, 3).then(|| {
            let (a, b) = (position(rng), position(rng));
            [i64::min, i64::max].map(|pick| [0, 1].map(|axis| place(pick(a[axis], b[axis])).into()))
        });
        let (source, control) = (Points(&points), Control::default());
        let input = Input::new(&source, &control).unwrap();
        let window = UprightWindow::new(
            sides,
            if rng.random() {
                Boundary::Closed
            } else {
                Boundary::Open
            },
        )
        .confined(&input.statistics.extent, within);
        let tuning = GridTuning {
            leaf_points: rng.random_range(0..4),
            tile_points: rng.random_range(1..100),
            min_entries: rng.random_range(30..3000),
            probed_share: rng.random(),
            ..GridTuning::curved()
        };
        assert_eq!(
            window.with_grid(Some(tuning)).place(&input).weight,
            window.with_grid(None).place(&input).weight,
            "seed {seed}"
        );
    }
}

#[test]
fn unit_and_uneven_weights() {
    agrees(|at| at, |side| side, |_| 1);
    agrees(|at| at, |side| side, |rng| 1 << rng.random_range(0..9));
}

#[test]
fn weights_of_both_signs() {
    agrees(|at| at, |side| side, |rng| rng.random_range(-9..9));
    agrees(|at| at, |side| side, |rng| rng.random_range(-9..0));
}

#[test]
fn weights_that_floats_cannot_tell_apart() {
    agrees(
        |at| at,
        |side| side,
        |rng| (1_i128 << 70) + rng.random_range(0..3),
    );
    agrees(
        |at| at,
        |side| side,
        |rng| (rng.random_range(-1..=1_i128) << 70) + rng.random_range(-2..3),
    );
}

#[test]
fn float_weights_of_any_magnitude() {
    for unit in [5e-324, 0.125, 2f64.powi(900)] {
        agrees(
            |at| at,
            |side| side,
            |rng| f64::from(rng.random_range(0..1000)) * unit,
        );
    }
}

#[test]
fn coordinates_that_round() {
    let weight = |rng: &mut Pcg64| rng.random_range(0..9);
    agrees(|at| at as f64 * 0.1, |side| side as f64 * 0.1, weight);
    agrees(
        |at| 1e15 + at as f64 * 0.1,
        |side| side as f64 * 0.1,
        weight,
    );
    agrees(|at| at as f64 * 1e-303, |side| side as f64 * 1e-303, weight);
    agrees(|at| at as f64 * 1e141, |side| side as f64 * 1e141, weight);
    agrees(|at| i64::MIN + at * 301, |side| side * 301, weight);
}
