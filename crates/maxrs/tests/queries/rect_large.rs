//! Upright rectangles on inputs large enough for the grid to discard, and for threads.

use maxrs::{Boundary, MaxRs, Rect};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::support::on_threads;

const SIDE: i32 = 600;

/// The optimum over integer points in `0..SIDE`, by adding each point to every row that it reaches
/// on a board of doubled coordinates.
fn painted_optimum(
    points: &[(i32, i32, i64)],
    size: [i32; 2],
    boundary: Boundary,
    within: [[i32; 2]; 2],
) -> i64 {
    let reach = size.map(|side| side - i32::from(boundary == Boundary::Open));
    let [min, max] = within.map(|corner| corner.map(|end| 2 * end));
    // Doubled, every edge is an integer; doubled again, so is a centre between two edges.
    let min = min.map(|end| 2 * end);
    let max = max.map(|end| 2 * end);
    let reach = [0, 1].map(|axis| reach[axis] + size[axis]);
    let width = (max[0] - min[0] + 2) as usize;
    let mut steps = vec![vec![0; width]; (max[1] - min[1] + 2) as usize];
    for &(x, y, weight) in points {
        let [left, right] = [4 * x - reach[0], 4 * x + reach[0] + 1]
            .map(|at| (at.clamp(min[0], max[0] + 1) - min[0]) as usize);
        let [bottom, top] = [4 * y - reach[1], 4 * y + reach[1] + 1]
            .map(|at| (at.clamp(min[1], max[1] + 1) - min[1]) as usize);
        for (row, column, sign) in [
            (bottom, left, 1),
            (bottom, right, -1),
            (top, left, -1),
            (top, right, 1),
        ] {
            steps[row][column] += sign * weight;
        }
    }
    let mut depths = vec![0; width - 1];
    let mut best = i64::MIN;
    for row in &steps[..steps.len() - 1] {
        let mut along = 0;
        for (depth, step) in depths.iter_mut().zip(row) {
            along += step;
            *depth += along;
            best = best.max(*depth);
        }
    }
    best
}

fn random_points(rng: &mut Pcg64) -> Vec<(i32, i32, i64)> {
    let count = rng.random_range(2000..90_000);
    let spread = [3, 40, SIDE][rng.random_range(0..3)];
    let step = [1, 1, 7][rng.random_range(0..3)];
    let weights = [1..2, 0..1000, -6..9, -9..2][rng.random_range(0..4)].clone();
    let towns: Vec<[i32; 2]> = (0..rng.random_range(1..30))
        .map(|_| [0, 1].map(|_| rng.random_range(0..SIDE)))
        .collect();
    let point = |_| {
        let [x, y] = towns[rng.random_range(0..towns.len())]
            .map(|at| (at + rng.random_range(0..spread)) % SIDE / step * step);
        (x, y, rng.random_range(weights.clone()))
    };
    (0..count).map(point).collect()
}

#[test]
fn large_inputs_match_a_painted_board_on_one_thread_and_on_four() {
    for seed in 0..40 {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let points = random_points(rng);
        let size = [0, 1].map(|_| [1, 2, 7, 14, 30, 200][rng.random_range(0..6)]);
        let boundary = if rng.random() {
            Boundary::Closed
        } else {
            Boundary::Open
        };
        let mut query = MaxRs::new(size).boundary(boundary);
        let mut within = [
            size.map(|side| -side / 2 - 1),
            size.map(|side| SIDE + side / 2),
        ];
        if seed % 3 == 0 {
            let min = [0, 1].map(|_| rng.random_range(0..SIDE / 2));
            within = [min, min.map(|end| end + rng.random_range(0..SIDE / 2))];
            query = query.within(Rect::new(within[0], within[1]));
        }
        let best = on_threads(1, || query.solve(&points).unwrap());
        assert_eq!(
            best.weight(),
            painted_optimum(&points, size, boundary, within),
            "seed {seed}"
        );
        assert_eq!(
            best,
            on_threads(4, || query.solve(&points).unwrap()),
            "seed {seed}"
        );

        let covers = |at: i32, axis: usize| {
            let excess = 2.0 * (f64::from(at) - best.center()[axis]).abs() - f64::from(size[axis]);
            excess < 0.0 || excess == 0.0 && boundary == Boundary::Closed
        };
        let recount: Vec<_> = (0..points.len())
            .filter(|&index| covers(points[index].0, 0) && covers(points[index].1, 1))
            .collect();
        assert_eq!(best.covered(), recount, "seed {seed}");

        let floats: Vec<_> = points
            .iter()
            .map(|&(x, y, weight)| (x as f32, y as f32, weight as f64 * 1e-3))
            .collect();
        let rough = on_threads(4, || query.solve(&floats).unwrap());
        assert!(
            (rough.weight() * 1e3 - best.weight() as f64).abs() < 1e-6,
            "seed {seed}"
        );
        assert_eq!(
            rough,
            on_threads(1, || query.solve(&floats).unwrap()),
            "seed {seed}"
        );
    }
}

#[test]
fn hot_spots_in_neighbouring_rows_are_all_searched() {
    let mut points: Vec<_> = (0..90_000)
        .map(|at| (at % 300 * 5, at / 300 * 5, 1))
        .collect();
    points.extend([
        (401, 511, 16),
        (610, 512, 29),
        (610, 512, 20),
        (400, 514, 14),
        (603, 513, 23),
        (404, 511, 25),
    ]);
    assert_eq!(maxrs::exact_max_rs(&points, (4, 4)).unwrap().weight(), 56);
}

#[test]
fn a_few_huge_losses_leave_the_answer_alone() {
    for seed in 0..8 {
        let rng = &mut rand_pcg::Pcg64::seed_from_u64(seed);
        let points = crate::support::clustered_points(rng, 8000).into_iter();
        let mut points: Vec<_> = points
            .map(|(x, y, weight)| (x, y, i64::from(weight) - 3 * seed as i64))
            .collect();
        let query = MaxRs::new((40, 25)).within(maxrs::Rect::new([100, 100], [900, 900]));
        // The losses go where the best place was.
        for _ in 0..3 {
            let [x, y] = query.solve(&points).unwrap().center();
            points.push((x, y, -1 << 55));
            let swept = query
                .clone()
                .algorithm(maxrs::Algorithm::PlaneSweep)
                .solve(&points);
            assert_eq!(
                query.solve(&points).unwrap().weight(),
                swept.unwrap().weight()
            );
        }
    }
}
