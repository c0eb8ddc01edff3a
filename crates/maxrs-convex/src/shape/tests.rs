//! The bounds on a convex shape that moves and turns.

use std::f64::consts::TAU;
use std::sync::Arc;

use maxrs_core::{Boundary, Bounds, ConvexShape, MeasuredShape, Rect};
use maxrs_grid::Extent;
use maxrs_quadrant::laws::check_first_region;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::window::ConvexWindow;

/// The disc of radius 1 around `(middle, 0)`, without what lies above `top`.
struct CutDisc {
    middle: f64,
    top: f64,
}

impl ConvexShape for CutDisc {
    fn signed_distance(&self, [x, y]: [f64; 2]) -> (f64, [f64; 2]) {
        let length = (x - self.middle).hypot(y).max(f64::MIN_POSITIVE);
        if length - 1.0 > y - self.top {
            (length - 1.0, [(x - self.middle) / length, y / length])
        } else {
            (y - self.top, [0.0, 1.0])
        }
    }

    fn extent(&self) -> Rect {
        Rect::new([self.middle - 1.0, -1.0], [self.middle + 1.0, 1.0])
    }
}

fn turning_windows() -> impl Iterator<Item = ConvexWindow> {
    let shapes = [(0.0, 1.0), (0.0, 0.3), (0.6, -0.5), (3.0, 0.0)];
    shapes.into_iter().map(|(middle, top)| ConvexWindow {
        shape: Arc::new(MeasuredShape::new(Arc::new(CutDisc { middle, top })).unwrap()),
        boundary: Boundary::Closed,
        rotates: true,
    })
}

#[test]
fn bounds_hold_at_the_edge() {
    let rng = &mut Pcg64::seed_from_u64(1);
    for window in turning_windows() {
        let radius = window.shape.radius;
        let set = window.regions(vec![[0.0; 2]]);
        let turning = Bounds {
            min: [-radius, -radius, 0.0],
            max: [radius, radius, TAU * radius],
        };
        let upright = Bounds {
            min: [-radius; 2],
            max: [radius; 2],
        };
        let tried = (0..500).map(|_| {
            [
                check_first_region(rng, &set, &turning),
                check_first_region(rng, &set, &upright),
            ]
        });
        assert!(tried.map(|[a, b]| a.min(b)).sum::<usize>() > 50);
    }
}

#[test]
fn some_profile_holds_the_shape_at_any_angle() {
    let rng = &mut Pcg64::seed_from_u64(1);
    for window in turning_windows() {
        let profiles = window.profiles(
            &Bounds {
                min: [0.0; 2],
                max: [1.0; 2],
            },
            8.0,
        );
        for _ in 0..100 {
            let (sine, cosine) = rng.random_range(0.0..TAU).sin_cos();
            let corners = window
                .shape
                .hull
                .iter()
                .map(|[x, y]| [x * cosine - y * sine, x * sine + y * cosine]);
            let corners = Vec::from_iter(corners);
            assert!(profiles.iter().any(|profile| {
                corners.iter().all(|&[x, y]| {
                    profile([y; 2]).is_some_and(|[west, east]| (west..=east).contains(&x))
                })
            }));
        }
    }
}
