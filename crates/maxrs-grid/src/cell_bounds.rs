//! For each cell of a grid, a weight that no centre in it exceeds.

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{
    AllowedArea, Batch, Input, InputStatistics, Overlap, WeightUnits, sort, vectorised,
};

use crate::extent::Extent;
use crate::histogram::index::{IndexedWeights, PointIndex};
use crate::histogram::layout::{Cells, Layout};
use crate::histogram::pass::histogram_pass;
use crate::part::Part;
use crate::refinement::GridTuning;
use crate::staircase::{StaircaseSums, inner_staircase, staircase};

/// How many rows a thread fills at a time. Fewer would balance better, and cost more to hand out.
const BAND_ROWS: usize = 32;

/// A staircase may have this many blocks whatever they cost. With fewer it is little better than
/// the window's box.
const MIN_BLOCKS: usize = 8;

/// One row in this many tells well enough what share of the cells may win.
const SAMPLED_ROWS: usize = 8;

/// The most probes of one grid. More would find a better incumbent, and search more points twice.
const MAX_PROBES: usize = 64;

/// With fewer cells than this to the window's width, a cell shares most of its points with its
/// neighbours, so a probe takes those along. This only affects the speed.
const LONE_PROBE_STEPS: f64 = 2.0;

/// Losses are capped at this many typical weights, if the mean is larger by its square. A higher
/// cap lets a huge loss rule out more cells, and leaves fewer bits for the other weights.
const LOSS_CAP: f64 = 16.0;

/// The typical weight is the median of this many, or else the greatest gain.
const LOSS_SAMPLE: usize = 15;

/// The bound of a cell that holds no allowed centre.
const FORBIDDEN: i32 = -i32::MAX;

/// Such cells are sought in about this many blocks along a grid. Smaller blocks would discard more,
/// at a test of the area for each.
const FORBIDDEN_BLOCKS: usize = 48;

/// The cells within this share of the highest bound are tested one by one. It doubles until one of
/// them is left.
const BEST_SHARE: f64 = 1.0 / 32.0;

/// A cell's bound is the gains in all the columns that its centres can reach, rounded up, less the
/// losses in the columns that all of them cover, rounded down.
pub(crate) struct CellBounds {
    pub(crate) layout: Layout,
    units: Vec<i32>,
    pub(crate) unit: WeightUnits,
    pub(crate) points: usize,
    /// The units of all the points' gains, or if there are none of their losses.
    whole: i32,
    /// The highest bound in each row.
    row_maxima: Vec<i32>,
}

/// A box of cells that is searched as one part.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cluster {
    pub(crate) cells: Cells,
    /// The highest bound among the cells.
    pub(crate) units: i32,
}

impl Cluster {
    pub(crate) fn union(self, other: Self) -> Self {
        Self {
            cells: self.cells.union(other.cells),
            units: self.units.max(other.units),
        }
    }
}

impl CellBounds {
    pub(crate) fn new(
        input: &Input<'_>,
        window: &dyn Extent,
        part: &Part<'_>,
        layout: Layout,
    ) -> (Self, PointIndex) {
        let (magnitude, greatest_loss) = capped_losses(part);
        let unit = WeightUnits::fitting(magnitude).for_rounded(input.rounds_weights());
        let roundings = [(unit, [0.0, f64::MAX]), (unit, [-greatest_loss, 0.0])];
        let InputStatistics {
            lightest, heaviest, ..
        } = part.statistics;
        // Only the caller's slice is slow enough to read that a blurred copy pays.
        let weights = (lightest >= 0.0 && matches!(part.points, Batch::Whole(_))).then_some({
            if lightest == heaviest {
                IndexedWeights::AtMost(unit.raised(heaviest))
            } else {
                IndexedWeights::Scaled(unit.per_unit())
            }
        });
        let points = part.points.count();
        let [width, height] = layout.all_cells().end;
        let profiles = window.profiles(&part.region, layout.steps);
        debug_assert!(window.is_box() || !profiles.is_empty());
        let affordable = (window.blocks_per_point() as u64).saturating_mul(points as u64)
            / ((width * height) as u64 * profiles.len().max(1) as u64);
        let max_blocks = usize::try_from(affordable).map_or(usize::MAX, |it| it.max(MIN_BLOCKS));
        let covered = match window.is_box() {
            _ if lightest >= 0.0 => Vec::new(),
            true => Vec::from_iter(layout.surely_covered()),
            false => inner_staircase(&layout, window, max_blocks),
        };
        let has_gains = heaviest > 0.0 || covered.is_empty();
        let (tables, index) = histogram_pass(
            &layout,
            &part.points,
            &roundings[usize::from(!has_gains)..2 - usize::from(covered.is_empty())],
            weights,
        );
        let blur = part.blur.unwrap_or_default();
        let outer = |profile| staircase(&layout, profile, blur, max_blocks);
        let staircases = match window.is_box() {
            _ if !has_gains => Vec::new(),
            true => vec![vec![layout.reachable(Cells::single([0, 0]))]],
            false => profiles.iter().map(outer).collect(),
        };
        let sums = StaircaseSums {
            gains: &tables[0],
            staircases,
            shares: window.profile_shares(),
            losses: tables.last().zip(Some(covered)),
        };
        let mut units = vec![0; width * height];
        let bands = units.chunks_mut(width * BAND_ROWS).enumerate().collect();
        let maxima = parallel::map(
            points >= SHARE_FROM,
            bands,
            |(band, rows): (usize, &mut [i32])| {
                let mut scratch = vec![0; width];
                let rows = rows.chunks_exact_mut(width).zip(band * BAND_ROWS..);
                rows.map(|(units, row)| {
                    vectorised(
                        #[inline(always)]
                        || sums.fill(row, units, &mut scratch),
                    )
                })
                .collect::<Vec<_>>()
            },
        );
        let mut bounds = Self {
            layout,
            units,
            unit,
            points,
            whole: tables[0].whole().abs(),
            row_maxima: maxima.concat(),
        };
        bounds.forbid_best(input);
        (bounds, index)
    }

    /// Makes sure that the best cells hold allowed centres, since they are searched first.
    fn forbid_best(&mut self, input: &Input<'_>) {
        let mut share = BEST_SHARE;
        let mut checked = i32::MAX;
        while input.confinement.is_some() && (FORBIDDEN + 1..=checked).contains(&self.highest()) {
            let highest = f64::from(self.highest());
            checked = (highest - highest.abs() * share - 1.0) as i32;
            self.forbid_blocks(input, checked, 1);
            share *= 2.0;
        }
    }

    /// Marks the cells with a bound above `threshold` that lie in blocks without an allowed centre.
    pub(crate) fn forbid_above(&mut self, input: &Input<'_>, threshold: i32) {
        let [width, height] = self.layout.all_cells().end;
        self.forbid_blocks(input, threshold, width.max(height) / FORBIDDEN_BLOCKS + 2);
    }

    /// The same, in blocks down to a side of `least` cells.
    fn forbid_blocks(&mut self, input: &Input<'_>, threshold: i32, least: usize) {
        let all = self.layout.all_cells();
        if (input.confinement).is_some_and(|it| self.forbid(it.area, all, threshold, least)) {
            let rows = self.units.chunks(all.end[0]);
            self.row_maxima = rows
                .map(|row| row.iter().copied().fold(FORBIDDEN, i32::max))
                .collect();
        }
    }

    /// The same among some cells. Returns whether there were any.
    fn forbid(&mut self, area: &AllowedArea, cells: Cells, threshold: i32, least: usize) -> bool {
        let is_live = |y: usize| {
            let row = self.row(cells, y).iter();
            self.row_maxima[y] > threshold && row.fold(false, |any, &it| any | (it > threshold))
        };
        if !(cells.start[1]..cells.end[1]).any(is_live) {
            return false;
        }
        let sides = [0, 1].map(|axis| cells.side(axis));
        let axis = usize::from(sides[1] > sides[0]);
        match area.overlap(&self.layout.region(cells)) {
            Overlap::Outside => {
                let rows = self
                    .units
                    .chunks_mut(self.layout.axes[0].cells)
                    .take(cells.end[1])
                    .skip(cells.start[1]);
                rows.for_each(|row| row[cells.start[0]..cells.end[0]].fill(FORBIDDEN));
                true
            }
            Overlap::Border if sides[axis] > least => {
                let [mut low, mut high] = [cells; 2];
                low.end[axis] = cells.start[axis] + sides[axis] / 2;
                high.start[axis] = low.end[axis];
                self.forbid(area, low, threshold, least) | self.forbid(area, high, threshold, least)
            }
            Overlap::Border | Overlap::Inside => false,
        }
    }

    /// The bounds of one row of `cells`.
    #[inline]
    pub(crate) fn row(&self, cells: Cells, row: usize) -> &[i32] {
        &self.units[row * self.layout.axes[0].cells..][cells.start[0]..cells.end[0]]
    }

    /// The highest bound.
    pub(crate) fn highest(&self) -> i32 {
        self.row_maxima.iter().copied().fold(i32::MIN, i32::max)
    }

    /// The share of the cells with a bound above `threshold`.
    pub(crate) fn share_above(&self, threshold: i32) -> f64 {
        let rows = self
            .units
            .chunks(self.layout.axes[0].cells)
            .zip(&self.row_maxima);
        let live = rows
            .step_by(SAMPLED_ROWS)
            .filter(|row| *row.1 > threshold)
            .flat_map(|row| row.0);
        let count = live.filter(|&&units| units > threshold).count();
        count as f64
            / (self.row_maxima.len().div_ceil(SAMPLED_ROWS) * self.layout.axes[0].cells) as f64
    }

    /// Whether any cell in the rows of `cells`, even beside them, has a bound above `threshold`.
    pub(crate) fn rows_exceed(&self, cells: Cells, threshold: i32) -> bool {
        self.row_maxima[cells.start[1]..cells.end[1]]
            .iter()
            .any(|&units| units > threshold)
    }

    /// Takes the most promising cells out of the grid, best first. A good incumbent pays for
    /// itself many times, so there are several if they hold few of the points.
    pub(crate) fn take_probes(&mut self, tuning: GridTuning) -> Vec<Cluster> {
        let all = self.layout.all_cells();
        let mut rows: Vec<_> = self
            .row_maxima
            .iter()
            .map(|&units| std::cmp::Reverse(units))
            .zip(0..)
            .collect();
        if rows.len() > MAX_PROBES {
            rows.select_nth_unstable(MAX_PROBES);
            rows.truncate(MAX_PROBES);
        }
        rows.sort_unstable();
        let margin = usize::from(self.layout.steps < LONE_PROBE_STEPS);
        let mut probes = Vec::new();
        let mut allowance = self.points as f64 * tuning.probed_share;
        for (std::cmp::Reverse(units), y) in rows {
            let Some(x) = self.row(all, y).iter().position(|&bound| bound == units) else {
                continue;
            };
            let cells = Cells {
                start: [x, y].map(|at| at.saturating_sub(margin)),
                end: [
                    (x + margin + 1).min(all.end[0]),
                    (y + margin + 1).min(all.end[1]),
                ],
            };
            // A probe costs about its bound's share of the points, and half a leaf to start.
            let held = self.points as f64 * f64::from(units.abs()) / f64::from(self.whole.max(1));
            allowance -= held + tuning.leaf_points as f64 / 2.0;
            if allowance < 0.0 && !probes.is_empty() {
                break;
            }
            // A neighbour in another row may have a higher bound than this row's highest.
            let mut probe = Cluster { cells, units };
            for y in cells.start[1]..cells.end[1] {
                for bound in &mut self.units[y * all.end[0]..][cells.start[0]..cells.end[0]] {
                    probe.units = probe.units.max(std::mem::replace(bound, i32::MIN));
                }
            }
            probes.push(probe);
        }
        sort::by(&mut probes, |a, b| b.units.cmp(&a.units));
        probes
    }
}

/// A bound on the sum of the weights' magnitudes once each loss is capped, and that cap.
///
/// A few huge losses would make the unit far larger than all other weights. Counting less of a loss
/// only raises a bound.
fn capped_losses(part: &Part<'_>) -> (f64, f64) {
    let InputStatistics {
        magnitude,
        lightest,
        heaviest,
        ..
    } = part.statistics;
    let count = part.points.count() as f64;
    let mut sample = Vec::new();
    if lightest < 0.0 {
        part.points.visit(0..1, &mut |block| {
            sample.extend(
                block
                    .weights
                    .iter()
                    .take(LOSS_SAMPLE)
                    .map(|weight| weight.abs()),
            )
        });
    }
    sort::by(&mut sample, f64::total_cmp);
    let typical = sample
        .get(sample.len() / 2)
        .map_or(0.0, |median| median.max(heaviest));
    let cap = typical * LOSS_CAP;
    if cap > 0.0 && magnitude > LOSS_CAP * cap * count {
        (cap * count, cap)
    } else {
        (magnitude, f64::INFINITY)
    }
}
