//! Bounds and divides a node by drawing its regions.

use maxrs_core::Input;
use maxrs_core::parallel::{self, SHARE_FROM};

use crate::bounds::live_steps::{LiveBox, dead_ends};
use crate::bounds::raster::{MIN_HINTED, Raster};
use crate::bounds::units::RasterGains;
use crate::geometry::cell::{Cell, View};
use crate::regions::region_set::RegionSet;
use crate::search::node::Node;

/// Steers: from this many stalls on, a cell is split along the axes that matter and not the
/// longest. Finding those costs a pass over the crossing regions.
pub(super) const STALLS_BEFORE_AIMING: u32 = 3;

/// The half width of an untrimmed side, as a multiple of the old one.
///
/// The step from the middle to a new end is within 4u of the half width, and `4u < 1e-9`. Adding it
/// to the middle errs by u times the middle's residual. That is at most the distance to any
/// region's centre, so the error is within the 16u of a radius that each tangent has to spare.
const UNTRIMMED: f64 = 1.0 + 1e-9;

/// Steers: a large raster is drawn in shares of this many regions. Smaller ones would balance the
/// threads better, and cost more to hand out.
const DRAWN_TOGETHER: usize = 1024;

/// Steers: and in at most about this many, since each has a raster of its own.
const MAX_SHARES: usize = 16;

/// Bounds the steps of the cell, and divides it into parts around those that may win.
pub(super) fn rasterise<const D: usize>(
    set: &dyn RegionSet<D>,
    node: &mut Node<Cell<D>>,
    gains: &RasterGains,
    input: &Input<'_>,
) {
    let view = node.cell.view();
    let RasterGains {
        units, threshold, ..
    } = *gains;
    let share = input.source.count() >= SHARE_FROM;
    let Some(raster) = drawn(set, &node.crossing, &gains.each, &view, share) else {
        return;
    };
    let live = raster.steps_above(threshold);
    let whole = LiveBox::around(&live);
    node.bound = node.bound.min(units.bound(whole.depth.max(threshold)));
    if live.is_empty() {
        return;
    }
    let cell_of = |steps: &LiveBox<D>| {
        let dead = steps.ends.map(|ends| dead_ends(ends, raster.steps));
        let end = |side: usize, sign: f64| {
            std::array::from_fn(|axis| {
                let share = UNTRIMMED - 2.0 * dead[axis][side];
                view.middle[axis].plus(sign * view.half[axis] * share)
            })
        };
        Cell {
            min: end(0, -1.0),
            max: end(1, 1.0),
        }
        .clamped(&node.cell)
    };
    // At a tie, the axes to split are chosen with more care.
    if node.stalls < STALLS_BEFORE_AIMING {
        for part in whole.divided(&live, raster.steps, set.extent(&view)) {
            node.parts.push((cell_of(&part), units.bound(part.depth)));
        }
    }
    // About as many regions cross a step as its share of the cell's side, and half of them hold
    // its middle.
    let likely = whole.depth - gains.magnitude / (2 * raster.steps as i32);
    if node.crossing.len() >= MIN_HINTED && likely > threshold {
        let deepest = live.iter().find(|step| step.1 == whole.depth);
        node.hint = deepest.map(|&step| Box::new(cell_of(&LiveBox::around(&[step]))));
    }
    node.cell = cell_of(&whole);
    let half = node.cell.view().half;
    node.kept = (0..D)
        .filter(|&axis| view.half[axis] > 0.0)
        .map(|axis| half[axis] / view.half[axis])
        .product();
}

/// A raster of some regions, unless they have no quadrics in this cell.
fn drawn<const D: usize>(
    set: &dyn RegionSet<D>,
    regions: &[u32],
    gains: &[i32],
    view: &View<D>,
    share: bool,
) -> Option<Raster<D>> {
    let blank = Raster::new(regions.len());
    let sample = regions[regions.len() / 2];
    let draw = |mut raster: Raster<D>, (regions, gains)| {
        let fill = |batch: &[u32], quadrics: &mut _| set.quadrics(view, sample, batch, quadrics);
        raster.draw(regions, gains, &fill).then_some(raster)
    };
    if !share || regions.len() < 2 * DRAWN_TOGETHER {
        return draw(blank, (regions, gains));
    }
    let size = DRAWN_TOGETHER.max(regions.len() / MAX_SHARES);
    let shares = regions.chunks(size).zip(gains.chunks(size)).collect();
    let rasters = parallel::map(true, shares, |share| draw(blank.clone(), share));
    rasters.into_iter().try_fold(blank, |mut all, raster| {
        all.merge(&raster?);
        Some(all)
    })
}
