//! The heaviest open half-plane among weighted vectors, by one exact angular sweep.

use std::cmp::Ordering;

use maxrs_core::{Dyadic, sort};

pub(super) type Vector = [Dyadic; 2];

/// A cross product of two rough directions that is larger than this has the true sign.
///
/// Their parts are at most 1 and within 4u. Each product is then within 9u, and the difference
/// within `2 · 9u + 2u = 2.2e-15 < TURN_ROUNDING`.
const TURN_ROUNDING: f64 = 1e-14;

/// A direction at which an arm starts or stops counting.
struct Direction {
    direction: Vector,
    /// The direction scaled so that its greater part has magnitude 1.
    rough: [f64; 2],
    /// Whether its angle is at least half a turn.
    is_lower: bool,
    /// The weight that starts to count here; negative if it stops.
    change: i128,
}

impl Direction {
    fn new(direction: Vector, change: i128) -> Self {
        let size = direction[0].clone().abs().max(direction[1].clone().abs());
        debug_assert!(size.sign().is_gt());
        let is_lower = direction[1].sign().then(direction[0].sign()).is_lt();
        Self {
            rough: direction.each_ref().map(|part| part.ratio(&size)),
            direction,
            is_lower,
            change,
        }
    }

    /// By angle from the x axis, exactly.
    fn compare(&self, other: &Self) -> Ordering {
        self.is_lower.cmp(&other.is_lower).then_with(|| {
            let turn = self.rough[1] * other.rough[0] - self.rough[0] * other.rough[1];
            if turn.abs() > TURN_ROUNDING {
                turn.total_cmp(&0.0)
            } else {
                (&self.direction[1] * &other.direction[0])
                    .cmp(&(&self.direction[0] * &other.direction[1]))
            }
        })
    }
}

/// Among the directions that `is_allowed` accepts, the one whose product with the most weight of
/// arms is positive, and that weight. `is_allowed` may depend only on a direction's signs.
pub(super) fn heaviest_direction(
    arms: impl Iterator<Item = (Vector, i128)>,
    is_allowed: impl Fn(&Vector) -> bool,
) -> Option<(i128, Vector)> {
    // With the axes among the events, the sum of two neighbours lies strictly between them.
    let axes = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]];
    let mut events: Vec<_> = axes
        .map(|axis| Direction::new(axis.map(Dyadic::from), 0))
        .into();
    let mut weight = 0;
    for ([x, y], arm_weight) in arms.filter(|(arm, _)| arm.iter().any(|part| part.sign().is_ne())) {
        // The sweep starts just below the x axis.
        if x.sign().then(y.sign().reverse()).is_gt() {
            weight += arm_weight;
        }
        events.push(Direction::new([y.clone(), -x.clone()], arm_weight));
        events.push(Direction::new([-y, x], -arm_weight));
    }
    sort::by(&mut events, Direction::compare);
    let groups: Vec<_> = events.chunk_by(|a, b| a.compare(b).is_eq()).collect();
    let mut best: Option<(i128, Vector)> = None;
    let mut consider = |weight: i128, direction: &dyn Fn() -> Vector| {
        if best.as_ref().is_none_or(|(most, _)| weight > *most) {
            best = Some((weight, direction()))
                .filter(|(_, direction)| is_allowed(direction))
                .or(best.take());
        }
    };
    for (group, next) in groups.iter().zip(groups.iter().cycle().skip(1)) {
        // The half-plane is open: an arm does not count at its own two events.
        weight += group.iter().map(|event| event.change.min(0)).sum::<i128>();
        consider(weight, &|| group[0].direction.clone());
        weight += group.iter().map(|event| event.change.max(0)).sum::<i128>();
        consider(weight, &|| {
            [0, 1].map(|axis| &group[0].direction[axis] + &next[0].direction[axis])
        });
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn small_arms_match_a_scan_of_directions() {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(5);
        for _ in 0..500 {
            let arms: Vec<([i32; 2], i128)> = (0..rng.random_range(1..9))
                .map(|_| {
                    (
                        [0; 2].map(|_| rng.random_range(-2..=2)),
                        rng.random_range(1..9),
                    )
                })
                .collect();
            let exact = |vector: [i32; 2]| vector.map(|part| Dyadic::from(f64::from(part)));
            let weight = |[x, y]: &Vector| {
                let is_ahead =
                    |arm: &[i32; 2]| (x * &exact(*arm)[0] + y * &exact(*arm)[1]).sign().is_gt();
                arms.iter()
                    .filter(|(arm, _)| is_ahead(arm))
                    .map(|(_, weight)| weight)
                    .sum::<i128>()
            };
            let banned = rng.random_range(-2..=1);
            let is_allowed = |direction: &Vector| direction[0].sign() as i32 != banned;
            let directions = (0..81)
                .filter(|&at| at != 40)
                .map(|at| exact([at % 9 - 4, at / 9 - 4]));
            let (found, direction) = heaviest_direction(
                arms.iter().map(|&(arm, weight)| (exact(arm), weight)),
                is_allowed,
            )
            .unwrap();
            assert_eq!(
                Some(found),
                directions
                    .filter(is_allowed)
                    .map(|direction| weight(&direction))
                    .max()
            );
            assert!(weight(&direction) == found && is_allowed(&direction));
        }
    }
}
