//! The deepest point among unequal discs, against a search through all sets of them.

use maxrs::{Boundary, Error, deepest_in_discs};
use proptest::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::brute_balls::{BruteBalls, heaviest};
use crate::support::{boundaries, clustered_points, nudge, seeded};

type Disc = ([i32; 2], i32, u32);

fn scenes() -> impl Strategy<Value = Vec<Disc>> {
    prop::collection::vec((prop::array::uniform2(-4..=4), 0..=5, 0..5_u32), 1..8)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn small_scenes_match_the_brute_force(discs in scenes(), boundary in boundaries()) {
        check(&discs, boundary);
    }
}

fn check(discs: &[Disc], boundary: Boundary) {
    let ball =
        |&(center, radius, _): &Disc| (center.map(f64::from), f64::from(radius) + nudge(boundary));
    let sets = BruteBalls {
        balls: discs.iter().map(ball).collect(),
        order: 2.0,
        within: [[-10.0; 2], [10.0; 2]],
    }
    .sets();
    let weights: Vec<_> = discs.iter().map(|disc| disc.2).collect();
    let best = deepest_in_discs(discs, boundary).unwrap();
    assert_eq!(best.weight(), heaviest(&sets, &weights));
    assert!(sets.iter().any(|set| set == best.covered()));
    assert_eq!(
        best.weight(),
        heaviest(&[best.covered().to_vec()], &weights)
    );

    // Scaling by a power of two changes no overlap.
    for scale in [2_f64.powi(-480), 2_f64.powi(480)] {
        let scaled = |&(center, radius, weight): &Disc| {
            (
                center.map(|at| f64::from(at) * scale),
                f64::from(radius) * scale,
                weight,
            )
        };
        let scaled: Vec<_> = discs.iter().map(scaled).collect();
        assert_eq!(
            deepest_in_discs(&scaled, boundary).unwrap().weight(),
            best.weight()
        );
    }
}

#[test]
fn many_discs_match_a_count_at_every_crossing() {
    let mut rng = Pcg64::seed_from_u64(11);
    let discs: Vec<_> = clustered_points(&mut rng, 1500)
        .into_iter()
        .map(|(x, y, weight)| ([x, y], rng.random_range(0.0..3.3_f64).exp(), weight))
        .collect();
    let depth = |[x, y]: [f64; 2]| -> u32 {
        let holds = |([cx, cy], radius, _): &&([f64; 2], f64, u32)| {
            (cx - x).powi(2) + (cy - y).powi(2) <= radius * radius * (1.0 + 1e-11)
        };
        discs.iter().filter(holds).map(|disc| disc.2).sum()
    };
    let mut expected = 0;
    for &([x, y], radius, _) in &discs {
        expected = expected.max(depth([x, y]));
        for &([ox, oy], other, _) in &discs {
            let apart = (ox - x).hypot(oy - y);
            let cosine = (radius * radius + apart * apart - other * other) / (2.0 * radius * apart);
            if cosine.abs() <= 1.0 {
                let turn = (oy - y).atan2(ox - x) + cosine.acos();
                expected = expected.max(depth([x + radius * turn.cos(), y + radius * turn.sin()]));
            }
        }
    }
    let best = deepest_in_discs(&discs, Boundary::Closed).unwrap();
    assert_eq!((best.weight(), depth(best.center())), (expected, expected));
    assert!(best.shape().contains(best.center()));
}

#[test]
fn bad_discs_are_refused() {
    let refusal =
        |disc| deepest_in_discs(&[([0.0, 0.0], 1.0, 1), disc], Boundary::Closed).unwrap_err();
    for radius in [-1.0, 1e-200, 1e200, f64::NAN] {
        assert!(matches!(
            refusal(([0.0, 0.0], radius, 1)),
            Error::InvalidOption { name: "radius", .. } | Error::InvalidSize { name: "radius", .. }
        ));
    }
    assert!(matches!(
        refusal(([0.0, 0.0], 1.0, -1)),
        Error::NegativeWeight { index: 1, .. }
    ));
    assert!(matches!(
        refusal(([f64::NAN, 0.0], 1.0, 1)),
        Error::InvalidCoordinate { index: 1, .. }
    ));
    let none: [Disc; 0] = [];
    assert!(matches!(
        deepest_in_discs(&none, Boundary::Open),
        Err(Error::NoPoints)
    ));
}
