//! The grid for a search that does not add up the points that a cell covers.

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{Bounds, Input};

use crate::cell_bounds::{CellBounds, Cluster};
use crate::cluster::clusters;
use crate::extent::Extent;
use crate::histogram::index::PointIndex;
use crate::part::Part;
use crate::refinement::{BOLD_REFINEMENT, GridTuning, Level};

/// Steers: a tile with more points is cut up, unless it is only a few windows wide. The index parts
/// points for far less than a search does.
const TILE_POINTS: usize = 2048;

/// Steers: such a tile gets a grid of its own if this one has fewer cells to the window's width, as
/// it does for a city among far outliers.
const COARSE_STEPS: f64 = 3.0;

/// Steers: so does a tile that a much finer grid would bound by at most so many times the weight to
/// beat. In any other, the weights are too far from the true score to rule much out.
const WITHIN_REACH: f64 = 1.15;

/// Steers: the share of its credit that a grid leaves to each of those.
const CREDIT_SHARE: f64 = 0.4;

/// The bounds of a grid's cells, and the points in its columns.
pub struct Survey<'a> {
    input: &'a Input<'a>,
    window: &'a dyn Extent,
    bounds: CellBounds,
    index: PointIndex,
    level: Level,
    /// The finer grids of the best cells.
    inner: Vec<Self>,
}

/// A box of centres.
#[derive(Clone)]
pub struct SurveyTile {
    /// The centres.
    pub centers: Bounds,
    /// At least the weight that any of them captures.
    pub bound: f64,
    /// The indices of the points within their reach.
    pub points: Vec<u32>,
    /// Whether a finer grid would not have ruled out its best centres.
    pub is_loose: bool,
}

impl<'a> Survey<'a> {
    /// Bounds the centres in a region, unless the points are too few or the region too small.
    pub fn new(input: &'a Input<'a>, window: &'a dyn Extent, region: Bounds) -> Option<Self> {
        let level = Level::top(GridTuning::curved(), input.source.count());
        Self::of_part(input, window, Part::whole(input, region), level)
    }

    fn of_part(
        input: &'a Input<'a>,
        window: &'a dyn Extent,
        mut part: Part<'_>,
        level: Level,
    ) -> Option<Self> {
        let tuning = GridTuning::curved();
        let count = part.points.count();
        let reach = window.reach(&part.region);
        if input.confinement.is_none() {
            // That leaves room for a window that holds nothing.
            part.shrink(reach.map(|reach| 2.0 * reach));
        }
        let spec = part.spec(window, reach);
        let layout = level.layout(&spec, window, count, tuning)?;
        let (bounds, index) = CellBounds::new(input, window, &part, layout);
        Some(Self {
            input,
            window,
            bounds,
            index,
            level,
            inner: Vec::new(),
        })
    }

    /// The cells with the highest bounds. They are not among the later tiles.
    pub fn best_tiles(&mut self) -> Vec<SurveyTile> {
        let mut tiles = Vec::new();
        for probe in self.bounds.take_probes(GridTuning::curved()) {
            match self.open(probe, f64::MIN) {
                Ok(tile) => tiles.push(tile),
                Err(mut finer) => {
                    tiles.extend(finer.best_tiles());
                    self.inner.push(*finer);
                }
            }
        }
        tiles
    }

    /// Tiles that hold every centre which may capture more than `weight`.
    pub fn tiles_above(mut self, weight: f64) -> Vec<SurveyTile> {
        let threshold = self.bounds.unit.at_most(weight);
        self.bounds.forbid_above(self.input, threshold);
        let Self { bounds, index, .. } = &self;
        let live = clusters(bounds, index, threshold, TILE_POINTS, 1.0, usize::MAX);
        let tiles = parallel::map(bounds.points >= SHARE_FROM, live, |cluster| {
            let opened = self.open(cluster, weight);
            opened.map_or_else(|finer| finer.tiles_above(weight), |tile| vec![tile])
        });
        let inner = self.inner.into_iter().map(|it| it.tiles_above(weight));
        inner.chain(tiles).flatten().collect()
    }

    /// Some cells as a tile, or else a finer grid over them.
    fn open(
        &self,
        Cluster { cells, units }: Cluster,
        to_beat: f64,
    ) -> Result<SurveyTile, Box<Self>> {
        let layout = &self.index.layout;
        let centers = layout.region(cells);
        let points = self.index.points_in(layout.reachable(cells));
        let bound = self.bounds.unit.weight(units);
        let is_loose = bound * layout.filled_share() > to_beat * WITHIN_REACH;
        let credit = self.level.credit * CREDIT_SHARE;
        let level = (self.level).below(layout, credit, BOLD_REFINEMENT, GridTuning::curved());
        if (!is_loose || layout.steps < COARSE_STEPS && points.len() > TILE_POINTS)
            && let (part, _) = Part::read::<i64>(self.input, centers, &points, None)
            && let Some(finer) = Self::of_part(self.input, self.window, part, level)
        {
            return Err(Box::new(finer));
        }
        Ok(SurveyTile {
            centers,
            bound,
            points,
            is_loose,
        })
    }
}
