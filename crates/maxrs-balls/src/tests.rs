//! The tightened bounds of balls, and their tests in tiny cells.

use maxrs_core::{DoubleDouble, Metric, Norm};
use maxrs_quadrant::laws::{check_rims, for_each_seed};
use maxrs_quadrant::{Cell, WeightedRegions};
use rand::RngExt;

use crate::engine::PLANE;
use crate::list::BallList;

fn holds_in(norm: Norm) {
    check_rims(|boundary, positions, weights| {
        let regions = PLANE.balls(BallList::equal(norm, positions, 4.5, boundary));
        WeightedRegions { regions, weights }
    });
    check_rims(|boundary, positions, weights| {
        let balls = positions.iter().map(|&center| (center, 0));
        let site = [[0.1, -0.2]].into();
        let balls = BallList::through_points(norm, site, balls, weights.len(), boundary);
        let regions = PLANE.balls(balls);
        WeightedRegions { regions, weights }
    });
}

#[test]
fn discs() {
    holds_in(Norm::L2);
}

#[test]
fn polytopes() {
    holds_in(Norm::L1);
    holds_in(Norm::L_INF);
}

#[test]
fn smooth_balls() {
    holds_in(Metric::Lp(3.0).into());
}

/// Cells far smaller than the spacing of floats, on the edge of one ball.
fn tiny_cells_meet_as_their_corners_do(norm: Norm) {
    for_each_seed(|rng, boundary| {
        let [center, site] =
            [0; 2].map(|_| [0; 2].map(|_| rng.random_range(-1.0..1.0_f64).powi(5)));
        let ball = PLANE.balls(BallList::through_points(
            norm,
            [site].into(),
            [(center, 0)].into_iter(),
            1,
            boundary,
        ));
        let size = 0.5_f64.powi(rng.random_range(45..90));
        let min = site.map(|at| DoubleDouble::from(at).plus(size * rng.random_range(-3.0..2.0)));
        let cell = Cell {
            min,
            max: min.map(|end| end.plus(size)),
        };
        let view = cell.view();
        let ends = [cell.min, cell.max];
        let relation = ball.relate(&view, &[0]);
        let holds = |position: [DoubleDouble; 2]| {
            let mut held = vec![0];
            ball.retain_holding(&position.into(), &mut held);
            !held.is_empty()
        };
        let held = [0, 1, 2, 3].map(|corner| holds([ends[corner % 2][0], ends[corner / 2][1]]));
        assert!(relation.touching == 1 || !held.contains(&true));
        assert!(relation.covering == 0 || !held.contains(&false));
        assert!(relation.probed == 0 || holds(view.middle));
    });
}

#[test]
fn exact_norms_in_tiny_cells() {
    tiny_cells_meet_as_their_corners_do(Norm::L2);
    tiny_cells_meet_as_their_corners_do(Norm::L1);
    tiny_cells_meet_as_their_corners_do(Norm::L_INF);
}
