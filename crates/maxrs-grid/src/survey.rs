//! The grid for a search that does not add up the points that a cell covers.

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{Bounds, Input};

use crate::cell_bounds::{CellBounds, Cluster};
use crate::cluster::clusters;
use crate::extent::Extent;
use crate::histogram::index::PointIndex;
use crate::part::Part;
use crate::refinement::{GridTuning, Level};

/// Steers: a tile with more points is cut up, unless it is only a few windows wide. The index parts
/// points for far less than a search does.
const TILE_POINTS: usize = 2048;

/// Steers: such a tile gets a grid of its own if this one has fewer cells to the window's width, as
/// it does for a city among far outliers.
const COARSE_STEPS: f64 = 3.0;

/// The bounds of a grid's cells, and the points in its columns.
pub struct Survey<'a> {
    input: &'a Input<'a>,
    window: &'a dyn Extent,
    bounds: CellBounds,
    index: PointIndex,
    /// The finer grid of the best cell.
    inner: Option<Box<Self>>,
}

/// A box of centres.
pub struct Tile {
    /// The centres.
    pub centers: Bounds,
    /// At least the weight that any of them captures.
    pub bound: f64,
    /// The indices of the points within their reach.
    pub points: Vec<u32>,
}

impl<'a> Survey<'a> {
    /// Bounds the centres in a region, unless the points are too few or the region too small.
    pub fn new(input: &'a Input<'a>, window: &'a dyn Extent, region: Bounds) -> Option<Self> {
        Self::of_part(input, window, Part::whole(input, region))
    }

    fn of_part(input: &'a Input<'a>, window: &'a dyn Extent, mut part: Part<'_>) -> Option<Self> {
        let tuning = GridTuning::curved();
        let count = part.points.count();
        let reach = window.reach(&part.region);
        if input.confinement.is_none() {
            // That leaves room for a window that holds nothing.
            part.shrink(reach.map(|reach| 2.0 * reach));
        }
        let spec = part.spec(window, reach);
        let layout = Level::top(tuning, count).layout(&spec, window, count, tuning)?;
        let (bounds, index) = CellBounds::new(input, window, &part, layout);
        Some(Self {
            input,
            window,
            bounds,
            index,
            inner: None,
        })
    }

    /// The cell with the highest bound. It is not among the later tiles.
    pub fn best_tile(&mut self) -> Tile {
        let tuning = GridTuning {
            probed_share: 0.0,
            ..GridTuning::curved()
        };
        let best = self.bounds.take_probes(tuning)[0];
        match self.open(best) {
            Ok(tile) => tile,
            Err(finer) => self.inner.insert(finer).best_tile(),
        }
    }

    /// Tiles that hold every centre which may capture more than `weight`.
    pub fn tiles_above(mut self, weight: f64) -> Vec<Tile> {
        let threshold = self.bounds.unit.at_most(weight);
        self.bounds.forbid_above(self.input, threshold);
        let Self { bounds, index, .. } = &self;
        let live = clusters(bounds, index, threshold, TILE_POINTS, 1.0, usize::MAX);
        let tiles = parallel::map(bounds.points >= SHARE_FROM, live, |cluster| {
            (self.open(cluster)).map_or_else(|finer| finer.tiles_above(weight), |tile| vec![tile])
        });
        let inner = self.inner.into_iter().map(|it| it.tiles_above(weight));
        inner.chain(tiles).flatten().collect()
    }

    /// Some cells as a tile, or else a finer grid over them. That has at most a quarter of the area.
    fn open(&self, Cluster { cells, units }: Cluster) -> Result<Tile, Box<Self>> {
        let layout = &self.index.layout;
        let centers = layout.region(cells);
        let points = self.index.points_in(layout.reachable(cells));
        if layout.steps < COARSE_STEPS
            && points.len() > TILE_POINTS
            && 4 * cells.area() <= layout.all_cells().area()
            && let (part, _) = Part::read::<i64>(self.input, centers, &points, None)
            && let Some(finer) = Self::of_part(self.input, self.window, part)
        {
            return Err(Box::new(finer));
        }
        let bound = self.bounds.unit.weight(units);
        Ok(Tile {
            centers,
            bound,
            points,
        })
    }
}
