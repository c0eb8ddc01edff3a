//! Many points around a pole.

use maxrs::{MaxCrs, Rect};
use rand::SeedableRng;
use rand_pcg::Pcg64;

use crate::globe::IN_DEGREES;
use crate::sphere::unit;
use crate::support::clustered_points;

#[test]
fn a_cloud_gives_the_same_weight_at_a_pole_as_at_the_equator() {
    for seed in 0..24 {
        let scale = [0.001, 0.01, 0.05][seed as usize % 3];
        let side = if seed % 2 == 0 { 1.0 } else { -1.0 };
        let cloud = clustered_points(&mut Pcg64::seed_from_u64(seed), 3000);
        let equator: Vec<_> = cloud
            .iter()
            .map(|&(x, y, weight)| ([x, y].map(|at| (at - 500.0) * scale), weight))
            .collect();
        // A quarter turn around the axis through 90° east.
        let turned = |&(place, weight): &([f64; 2], u32)| {
            let [x, y, z] = unit(place);
            (
                [
                    y.atan2(-side * z).to_degrees().rem_euclid(360.0),
                    (side * x).atan2(y.hypot(z)).to_degrees(),
                ],
                weight,
            )
        };
        let pole: Vec<_> = equator.iter().map(turned).collect();
        let query = MaxCrs::new(scale * (3.0 + 4.0 * seed as f64)).globe(IN_DEGREES);
        let optimum = query.solve(&equator).unwrap().weight();
        assert_eq!(query.solve(&pole).unwrap().weight(), optimum, "seed {seed}");

        let in_sector = |[west, east]: [f64; 2]| {
            let best = query
                .clone()
                .within(Rect::new([west, -90.0], [east, 90.0]))
                .solve(&pole)
                .unwrap();
            assert!((west..=east).contains(&best.center()[0]));
            best.weight()
        };
        let sectors = [[-100.0, 15.0], [15.0, 170.0], [170.0, 260.0]].map(in_sector);
        assert_eq!(sectors.into_iter().max(), Some(optimum), "seed {seed}");
    }
}
