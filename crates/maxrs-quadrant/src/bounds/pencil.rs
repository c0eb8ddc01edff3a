//! Bounds for the regions that pass through one point.
//!
//! All the nearest-location circles of one site meet there, so a cell around the site is crossed by
//! all of them however small it gets. But any other position lies only in those that lean its way.
//! On a surface each region holds an arc of directions, and the deepest direction bounds the cell.
//! In any dimension, two regions on opposite sides of the site exclude each other.

use std::array::from_fn;

use maxrs_core::sort;

use crate::bounds::arcs::Arcs;
use crate::bounds::pairing::pair_off;
use crate::geometry::cell::{Cell, View};
use crate::geometry::relation::Related;
use crate::regions::pencils::{Arm, Pencils, Sector};
use crate::regions::region_set::{RegionSet, RegionTest};
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;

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
        let related = Related::new(&node.crossing, RegionTest(self.set, View { middle, half }));
        related.for_each(
            |it| it.probed,
            |_, region, _| total += self.weights[region as usize],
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
