//! The heaviest set of balls with a common point, by trying sets.

use num_bigint::BigInt;

pub(crate) fn distance<const D: usize>(a: [f64; D], b: [f64; D], order: f64) -> f64 {
    let gaps = a.into_iter().zip(b).map(|(a, b)| (a - b).abs());
    match order {
        f64::INFINITY => gaps.fold(0.0, f64::max),
        1.0 => gaps.sum(),
        2.0 => gaps.map(|gap| gap * gap).sum::<f64>().sqrt(),
        _ => gaps
            .map(|gap| gap.powf(order))
            .sum::<f64>()
            .powf(1.0 / order),
    }
}

/// Every set of `0..count` that `is_feasible` accepts, given that it accepts their subsets.
pub(crate) fn feasible_sets(
    count: usize,
    is_feasible: impl Fn(&[usize]) -> bool,
) -> Vec<Vec<usize>> {
    let mut sets = vec![Vec::new()];
    for added in 0..count {
        let grown = sets
            .iter()
            .map(|set: &Vec<usize>| [set, &[added][..]].concat())
            .filter(|set| is_feasible(set))
            .collect::<Vec<_>>();
        sets.extend(grown);
    }
    sets
}

pub(crate) fn heaviest(sets: &[Vec<usize>], weights: &[u32]) -> u32 {
    sets.iter()
        .map(|set| set.iter().map(|&at| weights[at]).sum())
        .max()
        .unwrap()
}

/// Balls in any Lp norm, to about 1e-9. Adding 1e-6 to the radii of small integer input makes them
/// closed, and taking it away makes them open.
pub(crate) struct BruteBalls<const D: usize> {
    pub(crate) balls: Vec<([f64; D], f64)>,
    pub(crate) order: f64,
    pub(crate) within: [[f64; D]; 2],
}

impl<const D: usize> BruteBalls<D> {
    pub(crate) fn sets(&self) -> Vec<Vec<usize>> {
        feasible_sets(self.balls.len(), |set| {
            let meet = |a: usize, b: usize| {
                distance(self.balls[a].0, self.balls[b].0, self.order)
                    <= self.balls[a].1 + self.balls[b].1
            };
            set.iter().all(|&other| meet(other, set[set.len() - 1]))
                && self.least_excess(set, [0.0; D], 0) <= 0.0
        })
    }

    /// Golden-section search, axis inside axis. It ends at the first point that is in all the
    /// balls.
    fn least_excess(&self, set: &[usize], point: [f64; D], axis: usize) -> f64 {
        if axis == D {
            return set
                .iter()
                .map(|&at| distance(self.balls[at].0, point, self.order) - self.balls[at].1)
                .fold(f64::MIN, f64::max);
        }
        let value = |at: f64| {
            self.least_excess(
                set,
                std::array::from_fn(|other| if other == axis { at } else { point[other] }),
                axis + 1,
            )
        };
        let share = (3.0 - 5_f64.sqrt()) / 2.0;
        let mut near = self.within[0][axis];
        let mut far = self.within[1][axis];
        let mut best = near + share * (far - near);
        let mut least = value(best);
        while (far - near).abs() > 1e-8 && least > 0.0 {
            let other = best + share * (far - best);
            let other_value = value(other);
            if other_value < least {
                (near, best, least) = (best, other, other_value)
            } else {
                (near, far) = (other, near)
            }
        }
        least
    }
}

/// The sets of points that one Euclidean circle can cover, exactly. By Helly's theorem those are
/// the sets whose every three points fit, which the sides of their triangle decide.
pub(crate) fn coverable_sets(
    points: &[[BigInt; 2]],
    radius: &BigInt,
    is_closed: bool,
) -> Vec<Vec<usize>> {
    let fits = |need: BigInt, have: BigInt| need < have || need == have && is_closed;
    let side = |a: usize, b: usize| {
        (0..2)
            .map(|axis| (&points[a][axis] - &points[b][axis]).pow(2))
            .sum::<BigInt>()
    };
    let triple_fits = |a, b, c| {
        let mut sides = [side(a, b), side(b, c), side(c, a)];
        sides.sort();
        let [a, b, c] = &sides;
        if a + b <= *c {
            return fits(c.clone(), radius.pow(2) * 4);
        }
        fits(a * b * c, radius.pow(2) * (a * b * 4 - (a + b - c).pow(2)))
    };
    let count = points.len();
    let table: Vec<Vec<Vec<bool>>> = (0..count)
        .map(|c| {
            (0..=c)
                .map(|b| (0..=b).map(|a| triple_fits(a, b, c)).collect())
                .collect()
        })
        .collect();
    feasible_sets(count, |set| {
        set.iter().all(|&b| {
            set.iter()
                .filter(|&&a| a <= b)
                .all(|&a| table[set[set.len() - 1]][b][a])
        })
    })
}

/// The most weight in a Euclidean circle, by counting at every crossing of two circles, to about
/// 1e-12.
pub(crate) fn count_at_crossings(points: &[(f64, f64, u32)], radius: f64) -> u32 {
    let best_through = |&(x, y, _): &(f64, f64, u32)| {
        let near: Vec<_> = points
            .iter()
            .filter(|other| {
                (other.0 - x).abs() <= 2.0 * radius
                    && (other.1 - y).hypot(other.0 - x) <= 2.0 * radius
            })
            .collect();
        let count = |[cx, cy]: [f64; 2]| {
            near.iter()
                .filter(|point| {
                    (point.0 - cx).powi(2) + (point.1 - cy).powi(2)
                        <= radius * radius * (1.0 + 1e-11)
                })
                .map(|point| point.2)
                .sum()
        };
        let crossing = |other: &&(f64, f64, u32)| {
            let turn = (other.1 - y).atan2(other.0 - x)
                + ((other.0 - x).hypot(other.1 - y) / (2.0 * radius)).acos();
            [x + radius * turn.cos(), y + radius * turn.sin()]
        };
        near.iter().map(crossing).map(count).max().unwrap()
    };
    points.iter().map(best_through).max().unwrap()
}
