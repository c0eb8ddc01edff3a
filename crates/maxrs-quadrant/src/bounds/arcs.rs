//! The deepest direction from a site, among the arcs of directions that its regions hold.

use crate::regions::pencils::{Arm, Sector};

/// More than the error of an arc's end, in quarter turns.
///
/// The parts of a normal are within 128u, which moves [`quarter_turns`] by at most 64u. Turning it
/// twice and measuring it add 30u, and the sector's own direction and spread as much again:
/// `200u = 2.3e-14 < ANGLE_ROUNDING`.
const ANGLE_ROUNDING: f64 = 1e-12;

/// What is taken off the least cosine of an arc, as a share of it. An [`Arm`]'s terms may be too
/// high by 1e-10. The rest is for rounding, also that of the sine, which it raises by more.
const COSINE_ROUNDING: f64 = 1e-9;

/// Weighted arcs of the directions in a sector, in quarter turns from its middle.
pub(super) struct Arcs<'a> {
    sector: &'a Sector,
    /// The directions from `-limit` to `limit` matter.
    limit: f64,
    /// The weight at `-limit`.
    first: i128,
    /// Where an arc starts, with its weight, or ends, with that negated.
    ends: Vec<(f64, i128)>,
}

impl<'a> Arcs<'a> {
    pub(super) fn new(sector: &'a Sector, count: usize) -> Self {
        let sine = sector.spread * (1.0 + COSINE_ROUNDING);
        let limit = if sine < 1.0 {
            quarter_turns([(1.0 - sine * sine).sqrt(), sine]) + ANGLE_ROUNDING
        } else {
            2.0
        };
        Self {
            sector,
            limit,
            first: 0,
            ends: Vec::with_capacity(count),
        }
    }

    /// Adds the sector's directions in which a region may hold a position; all, if no arm.
    #[inline]
    pub(super) fn add(&mut self, arm: Option<Arm>, weight: i128) {
        let Some(Arm {
            normal,
            gap,
            curvature,
        }) = arm
        else {
            self.first += weight;
            return;
        };
        let [near, far] = self.sector.distances;
        // The sum is convex in the distance, and least where its two terms agree.
        let least = if gap > 0.0 {
            let distance = (gap / curvature).sqrt().max(near).min(far);
            gap / distance + curvature * distance
        } else {
            curvature * near
        };
        let cosine = least * (1.0 - COSINE_ROUNDING);
        if cosine > 1.0 {
            return;
        }
        let sine = (1.0 - cosine * cosine).sqrt();
        let [east, north] = self.sector.direction;
        let along = normal[0] * east + normal[1] * north;
        let across = normal[1] * east - normal[0] * north;
        let turned = |sine: f64| {
            quarter_turns([
                along * cosine - across * sine,
                across * cosine + along * sine,
            ])
        };
        let start = turned(-sine) - ANGLE_ROUNDING;
        let start = if start < -2.0 { start + 4.0 } else { start };
        let end = turned(sine) + ANGLE_ROUNDING;
        let end = if end > 2.0 { end - 4.0 } else { end };
        // An arc across the half turn counts from the very beginning, ends, and starts again.
        self.first += if start > end { weight } else { 0 };
        for (place, change) in [(start, weight), (end, -weight)] {
            if place < -self.limit {
                self.first += change;
            } else if place <= self.limit {
                self.ends.push((place, change));
            }
        }
    }

    /// The most weight in one direction, or `enough` if that is more, and a unit vector that way.
    ///
    /// The ends go into buckets, and only those are sorted in which the weight may be highest.
    pub(super) fn deepest(mut self, enough: i128) -> (i128, [f64; 2]) {
        let count = self.ends.len().isqrt() * 4 + 1;
        let per_turn = count as f64 / (2.0 * self.limit);
        let limit = self.limit;
        let bucket = |place: f64| (((place + limit) * per_turn) as u32 as usize).min(count - 1);
        // The weight at each bucket's start, and what starts inside it.
        let mut buckets = vec![(0, 0); count + 1];
        for &(place, change) in &self.ends {
            buckets[bucket(place) + 1].0 += change;
            buckets[bucket(place)].1 += change.max(0);
        }
        let mut weight = self.first;
        let mut reached = self.first;
        for (at_start, _) in &mut buckets {
            weight += *at_start;
            *at_start = weight;
            reached = reached.max(weight);
        }
        let floor = enough.max(reached - 1);
        self.ends
            .retain(|&(place, _)| buckets[bucket(place)].0 + buckets[bucket(place)].1 > floor);
        // Arcs hold their ends, so at one place the starts come first.
        self.ends
            .sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)));
        let next = |at: usize| self.ends.get(at).map_or(limit, |end| end.0);
        let mut deepest = (self.first.max(enough), next(0).midpoint(-limit));
        let mut current = usize::MAX;
        for (at, &(place, change)) in self.ends.iter().enumerate() {
            if std::mem::replace(&mut current, bucket(place)) != current {
                weight = buckets[current].0;
            }
            weight += change;
            if weight > deepest.0 {
                deepest = (weight, place.midpoint(next(at + 1)));
            }
        }
        let along = 1.0 - deepest.1.abs();
        let across = (1.0 - along.abs()).copysign(deepest.1);
        let [east, north] = self.sector.direction.map(|part| part / along.hypot(across));
        (
            deepest.0,
            [along * east - across * north, along * north + across * east],
        )
    }
}

/// Grows with the angle of a nonzero vector, from -2 to 2, by exactly one per quarter turn.
#[inline(always)]
fn quarter_turns([x, y]: [f64; 2]) -> f64 {
    (1.0 - x / (x.abs() + y.abs())).copysign(y)
}
