//! The centres within a distance of an object, or beyond it, as a set of regions.
//!
//! All ties end through a slack, in shares of the tolerance. A point counts up to [`REPORTED`]
//! beyond the radius, whatever its sign, so a result is a true count for one radius. The search
//! leans to the safe side of that for each sign:
//!
//! ```text
//! a gain      is left out of a bound beyond 0.1, and counted up to 0.4
//! a loss      is sure in a bound below 0.9, and taken as missed beyond 0.6
//! ```
//!
//! Each step is at least 0.1, or 1e-10 of the size, and a distance errs by less than half of that.

use std::sync::Arc;

use maxrs_core::{Boundary, DoubleDouble, Norm, dot, set_bits};
use maxrs_quadrant::{
    COINCIDENT, Cell, CellRelation, EdgePair, ExactPosition, GroupRelation, Quadrics,
    RegionGeometry, RegionSet, TOLERANCE, Tangent, View, convex_edge_pair, flat_quadrics,
};

use crate::discs::DiscPair;
use crate::distance::{NearObject, NearObjects};
use crate::frame::{CellFrame, ESTIMATE_SHARE, Gauge, MAX_SQUARED, MIN_SQUARED, Sample};
use crate::pairs::FootprintPair;
use crate::variation::Variation;

/// Two tangents take about 200 ns.
const PAIR_STEPS: usize = 20;

const GAIN_BOUNDED: f64 = 0.1;
const GAIN_COUNTED: f64 = 0.4;
const REPORTED: f64 = 0.5;
const LOSS_COUNTED: f64 = 0.6;
const LOSS_BOUNDED: f64 = 0.9;

/// On the globe the tolerance is at least so many roundings of a distance: 0.2 µm on Earth.
pub(crate) const MIN_ROUNDINGS: f64 = 10.0;

/// Steers: in a cell larger than this many radii, a tangent tells little.
const MAX_TANGENT_SIZE: f64 = 1.0;

/// Steers: in a cell this many times as large as the gap between an object's two discs, it is taken
/// for those.
const DISC_SIZE: f64 = 1.0;

#[derive(Clone, Copy)]
pub(crate) struct DistanceRegion {
    pub(crate) object: u32,
    pub(crate) radius: f64,
    /// Whether it is the centres beyond the radius.
    pub(crate) is_beyond: bool,
}

pub(crate) struct DistanceRegions {
    objects: Arc<NearObjects>,
    regions: Vec<DistanceRegion>,
    /// In the Euclidean plane, each region's discs.
    discs: Option<Vec<DiscPair>>,
    boundary: Boundary,
}

/// The radii between which a region ends.
#[derive(Clone, Copy)]
struct Band {
    is_beyond: bool,
    /// The least radius that the promise allows, and the tolerance above it.
    least: f64,
    tolerance: f64,
}

/// One region, seen from one cell.
struct Seen<'a> {
    objects: &'a NearObjects,
    frame: &'a CellFrame,
    object: &'a NearObject,
    to_position: Sample,
    band: Band,
}

impl DistanceRegions {
    pub(crate) fn new(
        objects: NearObjects,
        regions: Vec<DistanceRegion>,
        boundary: Boundary,
    ) -> Self {
        let mut set = Self {
            objects: Arc::new(objects),
            regions,
            discs: None,
            boundary,
        };
        let discs = |region: &DistanceRegion| {
            let object = &set.objects.objects[region.object as usize];
            let shares = match region.is_beyond {
                true => [LOSS_BOUNDED, LOSS_COUNTED],
                false => [GAIN_COUNTED, GAIN_BOUNDED],
            };
            let radii = shares.map(|share| set.band(region).radius(share));
            DiscPair::new(
                object.position.degrees,
                object.excess,
                radii,
                region.is_beyond,
            )
        };
        let can_square =
            |it: &DistanceRegion| (MIN_SQUARED..MAX_SQUARED).contains(&it.radius.powi(2));
        if matches!(set.objects.gauge, Gauge::Flat(Norm::L2, _))
            && set.regions.iter().all(can_square)
        {
            set.discs = Some(set.regions.iter().map(discs).collect());
        }
        set
    }

    fn frame(&self, view: &View<2>) -> CellFrame {
        CellFrame::new(self.objects.gauge, view)
    }

    fn tolerance(&self, radius: f64) -> f64 {
        match self.objects.gauge {
            Gauge::Flat(..) => radius * TOLERANCE,
            Gauge::Curved(spheroid) => {
                (radius * TOLERANCE).max(MIN_ROUNDINGS * spheroid.rounding())
            }
        }
    }

    fn band(&self, region: &DistanceRegion) -> Band {
        let tolerance = self.tolerance(region.radius);
        let least = if self.boundary == Boundary::Closed {
            region.radius
        } else {
            region.radius - tolerance
        };
        Band {
            is_beyond: region.is_beyond,
            least,
            tolerance,
        }
    }

    /// On the globe an object is like two caps, one around it and one inside it. This is the
    /// relation that they give, if that is decided.
    #[inline(always)]
    fn of_caps(&self, frame: &CellFrame, region: u32) -> Option<CellRelation> {
        let region = &self.regions[region as usize];
        let object = &self.objects.objects[region.object as usize];
        let [low, high] = frame.arc_to(self.objects.gauge, &object.position)?;
        let [low, high] = [low + object.excess[0], high + object.excess[1]];
        let relation =
            (self.band(region)).relation([low - frame.reach, high + frame.reach], [low, high]);
        (relation.covers || !relation.touches).then_some(relation)
    }

    #[inline]
    fn seen<'a>(&'a self, frame: &'a CellFrame, region: u32) -> Seen<'a> {
        let region = &self.regions[region as usize];
        let object = &self.objects.objects[region.object as usize];
        let band = self.band(region);
        let [radius, tolerance] = [region.radius, band.tolerance];
        let clearance =
            |estimate: f64| (estimate - radius).abs() - frame.reach - object.spread - tolerance;
        let allowed =
            |estimate: f64| clearance(estimate).max(frame.reach.max(tolerance) * ESTIMATE_SHARE);
        Seen {
            objects: &self.objects,
            frame,
            object,
            to_position: self.objects.to_position(frame, object, allowed),
            band,
        }
    }
}

impl Band {
    /// The radius at a share of the tolerance.
    fn radius(&self, share: f64) -> f64 {
        self.least + share * self.tolerance
    }

    /// From a range that holds the distance from any position of the cell, and one for its middle.
    #[inline(always)]
    fn relation(&self, [near, far]: [f64; 2], [low, high]: [f64; 2]) -> CellRelation {
        if self.is_beyond {
            let counted = self.radius(LOSS_COUNTED);
            CellRelation {
                touches: far > self.radius(LOSS_BOUNDED),
                covers: near > counted,
                holds_probe: low > counted,
            }
        } else {
            let counted = self.radius(GAIN_COUNTED);
            CellRelation {
                touches: near <= self.radius(GAIN_BOUNDED),
                covers: far <= counted,
                holds_probe: high <= counted,
            }
        }
    }
}

impl Seen<'_> {
    fn distance(&self) -> (Sample, Option<usize>) {
        self.objects
            .to_object(self.frame, self.object, self.to_position)
    }

    fn variation(&self, distance: (Sample, Option<usize>)) -> Variation {
        self.objects
            .variation(self.frame, self.object, distance, self.band.radius(1.0))
    }

    /// Each test is closer than the one before it, and slower.
    #[inline]
    fn relation(&self) -> CellRelation {
        let within = |sample: Sample, doubt: f64| {
            [
                sample.value - doubt - sample.error,
                sample.value + doubt + sample.error,
            ]
        };
        let is_decided = |relation: &CellRelation| relation.covers || !relation.touches;
        let reach = self.frame.reach;
        let spread = self.object.spread;
        let rough = self.band.relation(
            within(self.to_position, reach + spread),
            within(self.to_position, spread),
        );
        if is_decided(&rough) || spread > 0.0 && 2.0 * spread * DISC_SIZE <= reach {
            return rough;
        }
        let distance = self.distance();
        let [near, far] = within(distance.0, reach);
        let middle = within(distance.0, 0.0);
        let closer = self.band.relation([near, far], middle);
        if is_decided(&closer) {
            return closer;
        }
        let Variation {
            at_middle,
            sag,
            greatest,
            ..
        } = self.variation(distance);
        let linear = middle[0] - self.frame.swing(at_middle.gradient) - sag[0];
        self.band.relation(
            [near.max(linear), far.min(greatest + at_middle.error)],
            middle,
        )
    }

    /// In units of `radius`. A region without one gets the whole plane.
    fn tangent(&self, radius: f64) -> Tangent<2> {
        let [less, more] = self.object.excess;
        let Variation { at_middle, sag, .. } = if (more - less) * DISC_SIZE <= self.frame.reach {
            let mut variation = self.objects.variation(
                self.frame,
                &self.object.as_point(),
                (self.to_position, None),
                0.0,
            );
            variation.sag = [variation.sag[0] - less, variation.sag[1] + more];
            variation
        } else {
            self.variation(self.distance())
        };
        let (sign, excess) = if self.band.is_beyond {
            (
                -1.0,
                self.band.radius(LOSS_BOUNDED) - at_middle.value - sag[1],
            )
        } else {
            (
                1.0,
                at_middle.value - sag[0] - self.band.radius(GAIN_BOUNDED),
            )
        };
        // Half a step of the slack is to spare, for the rounding here and in the callers.
        let excess = excess - at_middle.error - self.band.tolerance * GAIN_BOUNDED / 2.0;
        if !excess.is_finite() {
            return (-1.0, [0.0; 2]);
        }
        (
            excess / radius,
            [0, 1]
                .map(|axis| sign * at_middle.gradient[axis] * self.frame.view.half[axis] / radius),
        )
    }
}

impl RegionGeometry<2> for DistanceRegions {
    fn relate(&self, view: &View<2>, group: &[u32]) -> GroupRelation {
        let frame = self.frame(view);
        let closely = |at: usize| self.seen(&frame, group[at]).relation();
        let Some(discs) = &self.discs else {
            let relation = |at| {
                self.of_caps(&frame, group[at])
                    .unwrap_or_else(|| closely(at))
            };
            return GroupRelation::of(group.len(), relation);
        };
        let (mut relation, doubtful) = DiscPair::relate(discs, group, view, frame.reach);
        set_bits(doubtful).for_each(|at| relation.set(at, closely(at)));
        relation
    }

    fn retain_holding(&self, position: &ExactPosition<2>, regions: &mut Vec<u32>) {
        let frame = self.frame(&View::at(position.center));
        regions.retain(|&region| {
            let seen = self.seen(&frame, region);
            let radius = seen.band.radius(REPORTED);
            let is_clear =
                (seen.to_position.value - radius).abs() > seen.object.spread + seen.band.tolerance;
            let distance = if is_clear {
                seen.to_position
            } else {
                seen.distance().0
            };
            (distance.value <= radius) != seen.band.is_beyond
        });
    }

    fn select(&self, regions: &[u32]) -> Box<dyn RegionSet<2>> {
        fn pick<T: Copy>(all: &[T], regions: &[u32]) -> Vec<T> {
            regions.iter().map(|&region| all[region as usize]).collect()
        }
        Box::new(Self {
            objects: self.objects.clone(),
            regions: pick(&self.regions, regions),
            discs: self.discs.as_ref().map(|discs| pick(discs, regions)),
            boundary: self.boundary,
        })
    }

    fn signed_distance(&self, region: u32, position: [DoubleDouble; 2]) -> (f64, [f64; 2]) {
        // A frame with some reach keeps to estimates of geodesics, which are close enough here.
        let mut frame = self.frame(&View::at(position));
        frame.reach = self.radius(region) * TOLERANCE.sqrt();
        let seen = self.seen(&frame, region);
        let (
            Sample {
                value, gradient, ..
            },
            _,
        ) = seen.distance();
        let sign = if seen.band.is_beyond { -1.0 } else { 1.0 };
        (
            sign * (value - self.radius(region)),
            gradient.map(|slope| sign * slope),
        )
    }

    fn radius(&self, region: u32) -> f64 {
        self.regions[region as usize].radius
    }
}

impl RegionSet<2> for DistanceRegions {
    fn extent(&self, view: &View<2>) -> [f64; 2] {
        self.objects
            .gauge
            .half_sides(view.middle.map(|at| at.rounded), view.half)
    }

    fn variation(&self, region: u32, view: &View<2>) -> [f64; 2] {
        let frame = self.frame(view);
        let seen = self.seen(&frame, region);
        let extent = self.extent(view);
        let [less, more] = seen.object.excess;
        if less < more && (more - less) * DISC_SIZE <= frame.reach {
            // A footprint is taken for its discs until the cell is smaller along both axes.
            return extent;
        }
        let Variation { slopes, sag, .. } = seen.variation(seen.distance());
        // What the tangent leaves open may be along either axis.
        [0, 1].map(|axis| (slopes[axis] * view.half[axis] + sag[0]).min(extent[axis]))
    }

    fn tangents(
        &self,
        view: &View<2>,
        sample: u32,
        regions: &[u32],
        tangents: &mut [Tangent<2>],
    ) -> bool {
        let frame = self.frame(view);
        let is_small = frame.reach <= MAX_TANGENT_SIZE * self.radius(sample);
        for (slot, &region) in tangents.iter_mut().zip(regions).filter(|_| is_small) {
            *slot = self.seen(&frame, region).tangent(self.radius(region));
        }
        is_small
    }

    fn quadrics(
        &self,
        view: &View<2>,
        sample: u32,
        regions: &[u32],
        quadrics: &mut Quadrics<2>,
    ) -> bool {
        let Some(discs) = &self.discs else {
            return flat_quadrics(self, view, sample, regions, quadrics);
        };
        let frame = self.frame(view);
        let mut thickness = 0.0;
        for (at, &region) in regions.iter().enumerate() {
            let discs = &discs[region as usize];
            let own = if discs.is_enough(frame.reach) {
                discs.draw(view, at, quadrics)
            } else {
                let (at_middle, slopes) = self.seen(&frame, region).tangent(self.radius(region));
                quadrics.set(at, at_middle, slopes, [0.0; 2]);
                f64::INFINITY
            };
            thickness = if own > thickness { own } else { thickness };
        }
        quadrics.thickness = thickness;
        true
    }

    fn edge_pair(&self, cell: &Cell<2>, a: u32, b: u32) -> EdgePair {
        let regions = [a, b].map(|region| self.regions[region as usize]);
        let pair = regions.map(|region| &self.objects.objects[region.object as usize]);
        if regions.iter().any(|region| region.is_beyond) {
            return EdgePair::Unknown;
        }
        // In the plane, the distance to a point or to the farthest corner is convex.
        let are_points = pair.iter().all(|object| object.is_point());
        let of_convex = match self.objects.gauge {
            Gauge::Flat(..) if are_points || self.objects.is_farthest => {
                convex_edge_pair(self, cell, [a, b])
            }
            _ => EdgePair::Unknown,
        };
        let radius = regions[0].radius;
        if of_convex != EdgePair::Unknown || are_points || radius != regions[1].radius {
            return of_convex;
        }
        let footprints = FootprintPair {
            objects: &self.objects,
            frame: &self.frame(&cell.view()),
            pair,
            radius,
            tolerance: self.tolerance(radius) * (COINCIDENT / TOLERANCE),
        };
        footprints.relation()
    }

    fn pair_steps(&self) -> usize {
        PAIR_STEPS
    }

    /// No geodesic is shorter than its chord.
    fn are_disjoint(&self, a: u32, b: u32) -> bool {
        let [a, b] = [a, b].map(|region| self.regions[region as usize]);
        let [from, to] = [a, b].map(|region| &self.objects.objects[region.object as usize]);
        let apart = match self.objects.gauge {
            Gauge::Flat(norm, scales) => norm.length([0, 1].map(|axis| {
                (to.position.degrees[axis] - from.position.degrees[axis]) * scales[axis]
            })),
            Gauge::Curved(_) => {
                let chord = from.position.chord_to(&to.position);
                dot(chord, chord).sqrt()
            }
        };
        let share = if self.boundary == Boundary::Closed {
            GAIN_COUNTED
        } else {
            GAIN_COUNTED - 1.0
        };
        let reach = |region: DistanceRegion| region.radius + share * self.tolerance(region.radius);
        !a.is_beyond && !b.is_beyond && apart > reach(a) + reach(b) + from.spread + to.spread
    }
}
