//! Bounds for the regions that pass through one point.
//!
//! All the nearest-location circles of one site meet there, so a cell around the site is crossed by
//! all of them however small it gets. But any other position lies only in those that lean its way.
//! On a surface each region holds an arc of directions, and the deepest direction bounds the cell.
//! In any dimension, two regions on opposite sides of the site exclude each other.

use std::array::from_fn;

use maxrs_core::sort;

use crate::bounds::pairing::pair_off;
use crate::geometry::cell::{Cell, View};
use crate::geometry::relation::CellTest;
use crate::regions::pencils::{Arm, Pencils, Sector};
use crate::regions::region_set::{RegionSet, RegionTest};
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;

/// More than the error of an arc's end, in quarter turns.
///
/// The parts of a normal are within 128u, which moves [`quarter_turns`] by at most 64u. Turning it
/// twice and measuring it add 30u, and the sector's own direction and spread as much again:
/// `200u = 2.3e-14 < ANGLE_ROUNDING`.
const ANGLE_ROUNDING: f64 = 1e-12;

/// What is taken off the least cosine of an arc, as a share of it. An [`Arm`]'s terms may be too
/// high by 1e-10. The rest is for rounding, also that of the sine, which it raises by more.
const COSINE_ROUNDING: f64 = 1e-9;

/// Steers: the bound is tried if the cell is seen under an angle with this sine. Farther away the
/// regions have fanned out, and unless they tie the raster separates them.
const NEAR_SPREAD: f64 = 0.25;

/// Steers: and only in a cell of at most this share of a radius. In a larger one the raster does as
/// well, at less cost.
const MAX_SIZE: f64 = 0.02;

/// Steers: with fewer regions, splitting and the exact step are cheap enough.
const MIN_REGIONS: usize = 6;

/// Steers: how far beside the site a position is tried, in radii, if no gap says better. A longer
/// step leaves regions that curve away, and a shorter one comes too close to the certified slack.
const PROBE_STEP: f64 = 1e-7;

/// Steers: the half width of the box in which that position is tested, in radii. It is wide enough
/// to avoid the slow test for tiny cells.
const PROBE_HALF: f64 = 1e-10;

/// Steers: directions are taken to be alike if their slopes agree to this many parts. Pairs are
/// tested before they count.
const SLOPE_PARTS: f64 = (1 << 20) as f64;

/// Lowers the node's bound if most of its crossing regions pass through one site.
pub(crate) fn bound_around_site<const D: usize>(
    set: &dyn RegionSet<D>,
    weights: &[i128],
    node: &mut Node<Cell<D>>,
    best: &mut Incumbent<'_, D>,
) {
    let Some(pencils) = set.pencils().filter(|_| node.crossing.len() >= MIN_REGIONS) else {
        return;
    };
    let (sites, site_of) = pencils.sites();
    // Boyer and Moore's majority vote on a sample. The bounds are sound for any site.
    let mut site = 0;
    let mut lead = 0;
    for &region in node.crossing.iter().step_by(node.crossing.len().isqrt()) {
        let own = site_of[region as usize];
        site = if lead == 0 { own } else { site };
        lead = if own == site { lead + 1 } else { lead - 1 };
    }
    let pencil = Pencil {
        set,
        pencils,
        weights,
        site,
        point: sites[site as usize],
    };
    let view = node.cell.view();
    let radius = set.radius(node.crossing[node.crossing.len() / 2]);
    let is_small = set
        .extent(&view)
        .into_iter()
        .all(|half| half <= radius * MAX_SIZE);
    let mut is_round = false;
    if let Some(sector) = pencils.sector(pencil.point, &view).filter(|_| D == 2) {
        is_round = pencils
            .arm(pencil.point, node.crossing[0])
            .is_some_and(|arm| arm.curvature > 0.0);
        if is_small && (sector.spread >= NEAR_SPREAD || is_round && node.stalls > 1) {
            pencil.bound_by_arcs(&sector, radius, node, best);
        }
    }
    // Arcs already tell opposite round regions apart, or leave them to the exact step.
    if !is_round && node.stalls > 0 && !pencils.is_closed() && best.may_lose_to(node.bound) {
        pencil.discount_opposite(node);
    }
}

/// The regions through one site.
struct Pencil<'a, const D: usize> {
    set: &'a dyn RegionSet<D>,
    pencils: &'a dyn Pencils<D>,
    weights: &'a [i128],
    site: u32,
    point: [f64; D],
}

impl<const D: usize> Pencil<'_, D> {
    /// Bounds the cell by its deepest direction, and tries a position that way.
    fn bound_by_arcs(
        &self,
        sector: &Sector,
        radius: f64,
        node: &mut Node<Cell<D>>,
        best: &mut Incumbent<'_, D>,
    ) {
        if const { D != 2 } {
            return;
        }
        let site_of = self.pencils.sites().1;
        let mut arcs = Arcs::new(sector, node.crossing.len());
        let mut sample = None;
        for &region in &node.crossing {
            let is_own = site_of[region as usize] == self.site;
            let arm = is_own
                .then(|| self.pencils.arm(self.point, region))
                .flatten();
            sample = sample.or(arm);
            arcs.add(arm, self.weights[region as usize]);
        }
        let (weight, direction) = arcs.deepest(best.to_beat() - node.base);
        node.bound = node.bound.min(node.base + weight);
        // A node without stalls must only be bounded, as `RegionSet::bound` promises.
        if !best.may_lose_to(node.bound) || node.stalls == 0 {
            return;
        }
        let [near, far] = sector.distances;
        let distance = match sample {
            _ if near > 0.0 => near.midpoint(far),
            Some(Arm { gap, curvature, .. }) if gap > 0.0 => {
                (gap / curvature).sqrt().min(far / 2.0)
            }
            _ => radius * PROBE_STEP,
        };
        let middle = node.cell.clamp(self.pencils.position(
            self.point,
            &node.cell.view(),
            distance,
            direction,
        ));
        let mut total = node.base;
        let half = [radius * PROBE_HALF; D];
        RegionTest(self.set, View { middle, half }).for_each_touching(
            &node.crossing,
            |region, relation| {
                total += if relation.holds_probe {
                    self.weights[region as usize]
                } else {
                    0
                };
            },
        );
        best.offer(total, || middle.into());
    }

    /// Pairs the regions whose normals lie on one line and point apart.
    fn discount_opposite(&self, node: &mut Node<Cell<D>>) {
        let site_of = self.pencils.sites().1;
        let mut lines = Vec::with_capacity(node.crossing.len());
        for &region in node
            .crossing
            .iter()
            .filter(|&&region| site_of[region as usize] == self.site)
        {
            let normal = self
                .set
                .signed_distance(region, self.point.map(Into::into))
                .1;
            let greatest = normal
                .into_iter()
                .fold(0.0, |most: f64, part| most.max(part.abs()));
            let line: [i32; D] =
                from_fn(|axis| (normal[axis] / greatest * SLOPE_PARTS).round() as i32);
            let opposite = line.map(|part| -part);
            lines.push((line.max(opposite), line < opposite, region));
        }
        sort::by(&mut lines, Ord::cmp);
        let mut bound = node.base + node.crossing_weight(self.weights);
        for line in lines
            .chunk_by(|a, b| a.0 == b.0)
            .filter(|line| line.len() > 1)
        {
            let mut sides = [Vec::new(), Vec::new()];
            for &(_, side, region) in line {
                sides[usize::from(side)].push((0.0, region, self.weights[region as usize]));
            }
            bound -= pair_off(sides, &|a, b| self.set.are_disjoint(a, b));
        }
        node.bound = node.bound.min(bound);
    }
}

/// Weighted arcs of the directions in a sector, in quarter turns from its middle.
struct Arcs<'a> {
    sector: &'a Sector,
    /// The directions from `-limit` to `limit` matter.
    limit: f64,
    /// The weight at `-limit`.
    first: i128,
    /// Where an arc starts, with its weight, or ends, with that negated.
    ends: Vec<(f64, i128)>,
}

impl<'a> Arcs<'a> {
    fn new(sector: &'a Sector, count: usize) -> Self {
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

    /// Adds the directions in which a region may hold a position of the sector: without an arm,
    /// all.
    #[inline]
    fn add(&mut self, arm: Option<Arm>, weight: i128) {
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
    fn deepest(mut self, enough: i128) -> (i128, [f64; 2]) {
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

/// Grows with the angle of a vector that is not zero, from -2 to 2, by exactly one for each quarter
/// turn.
#[inline(always)]
fn quarter_turns([x, y]: [f64; 2]) -> f64 {
    (1.0 - x / (x.abs() + y.abs())).copysign(y)
}
