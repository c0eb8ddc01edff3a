//! For each cell of a square grid, the weight of the boxes that touch it.
//!
//! The map from a coordinate to its cell is monotone, however it rounds. A position in a box
//! therefore falls in one of the box's cells, and weights round up, so none outweighs its cell.

use maxrs_core::Bounds;
use maxrs_grid::accumulate;
use maxrs_quadrant::Units;

use crate::scaling::MIN_DIVISOR;

/// The grid has at most this many tiles a side. More would make smaller searches, which share more
/// circles. A row of tiles is a mask in a `u32`.
const TILES: usize = 16;
const _: () = assert!(TILES < u32::BITS as usize);

/// Tiles are given up if they would hold more copies than this of each circle, on average. One
/// search of all the circles is then cheaper.
const MAX_COPIES: usize = 4;

/// On each axis, the first cell and the one after the last.
type CellBlock = [[u16; 2]; 2];

pub(crate) struct BoxGrid {
    square: Bounds,
    side: usize,
    units: Units,
    /// The cells that each box touches.
    blocks: Vec<CellBlock>,
    /// Row by row, with one more row and column of zeros.
    depths: Vec<i32>,
}

/// A block of cells and the circles whose boxes touch it.
pub(crate) struct Tile {
    block: CellBlock,
    pub(crate) bounds: Bounds,
    pub(crate) bound: i128,
    pub(crate) circles: Vec<u32>,
}

impl BoxGrid {
    /// The most cells a side: four megabytes in all. A finer grid would miss the last-level cache.
    pub(crate) const MAX_SIDE: usize = 1024;

    pub(crate) fn new(
        square: Bounds,
        side: usize,
        boxes: impl Iterator<Item = Bounds>,
        weights: impl Iterator<Item = i128> + Clone,
    ) -> Self {
        debug_assert!((1..=Self::MAX_SIDE).contains(&side));
        let per_length = side as f64 / side_length(&square);
        let block = |bounds: Bounds| {
            [0, 1].map(|axis| {
                let cell = |at: f64| {
                    (((at - square.min[axis]) * per_length) as i32).clamp(0, side as i32 - 1) as u16
                };
                let misses =
                    bounds.max[axis] < square.min[axis] || bounds.min[axis] > square.max[axis];
                if misses {
                    [0, 0]
                } else {
                    [cell(bounds.min[axis]), cell(bounds.max[axis]) + 1]
                }
            })
        };
        let blocks: Vec<_> = boxes.map(block).collect();
        let units = Units::new(0, weights.clone().sum());
        let mut depths = vec![0; (side + 1) * (side + 1)];
        for (&block, weight) in blocks.iter().zip(weights) {
            let [a, b, c, d] = corners(block, side);
            let units = units.of(weight);
            for (corner, change) in [(a, units), (b, -units), (c, -units), (d, units)] {
                depths[corner] += change;
            }
        }
        accumulate(&mut depths, side + 1);
        Self {
            square,
            side,
            units,
            blocks,
            depths,
        }
    }

    /// The highest bound.
    pub(crate) fn highest(&self) -> i128 {
        self.units
            .bound(self.depths.iter().copied().fold(0, i32::max))
    }

    /// Those of the boxes' circles that touch a cell with a bound above `to_beat`.
    pub(crate) fn touching(&self, to_beat: i128, circles: &[u32]) -> Vec<u32> {
        debug_assert_eq!(circles.len(), self.blocks.len());
        // Moved by a row and a column, the live cells' sums give a block's count from its corners.
        let threshold = self.units.threshold(to_beat);
        let shift = self.side + 2;
        let mut live = vec![0; self.depths.len()];
        live[shift..]
            .iter_mut()
            .zip(&self.depths)
            .for_each(|(live, &depth)| *live = i32::from(depth > threshold));
        accumulate(&mut live, self.side + 1);
        let is_near_live = |&(&block, _): &(&CellBlock, _)| {
            let [a, b, c, d] = corners(block, self.side);
            live[d] - live[c] > live[b] - live[a]
        };
        self.blocks
            .iter()
            .zip(circles)
            .filter(is_near_live)
            .map(|(_, &circle)| circle)
            .collect()
    }

    /// The tiles with a bound above `to_beat` in which more boxes start than they have cells.
    pub(crate) fn crowded_tiles(&self, to_beat: i128, circles: &[u32]) -> Vec<Tile> {
        debug_assert_eq!(circles.len(), self.blocks.len());
        let side = self.tile_side();
        let mut starts = [[0; TILES]; TILES];
        self.blocks.iter().for_each(|[across, up]| {
            starts[usize::from(up[0]) >> side.ilog2()][usize::from(across[0]) >> side.ilog2()] += 1
        });
        let whole = |[x, y]: [usize; 2], _| {
            [x, y].map(|tile| [tile * side, (tile + 1) * side].map(|cell| cell as u16))
        };
        self.tiles(to_beat, circles, |[x, y]| starts[y][x] > side * side, whole)
            .unwrap_or_default()
    }

    /// All the cells with a bound above `to_beat`, as one tile.
    pub(crate) fn one_tile(&self, to_beat: i128, circles: &[u32]) -> Tile {
        Tile {
            bound: self.highest(),
            circles: self.touching(to_beat, circles),
            ..self.tile([[0, self.side as u16]; 2], 0)
        }
    }

    /// In each tile, the box around the cells with a bound above `to_beat`; `None` if those share
    /// too many circles.
    pub(crate) fn live_tiles(&self, to_beat: i128, circles: &[u32]) -> Option<Vec<Tile>> {
        self.tiles(to_beat, circles, |_| true, |_, live| live)
    }

    /// A tile's side in cells, a power of two.
    pub(crate) fn tile_side(&self) -> usize {
        self.side.div_ceil(TILES).next_power_of_two()
    }

    /// `block_of` chooses a tile's cells from its place and the block around its live ones.
    fn tiles(
        &self,
        to_beat: i128,
        circles: &[u32],
        is_wanted: impl Fn([usize; 2]) -> bool,
        block_of: impl Fn([usize; 2], CellBlock) -> CellBlock,
    ) -> Option<Vec<Tile>> {
        let side = self.tile_side();
        let threshold = self.units.threshold(to_beat);
        let mut tiles = Vec::new();
        let mut numbers = [[0; TILES]; TILES];
        let mut wanted = [0_u32; TILES];
        for [x, y] in (0..TILES * TILES)
            .map(|at| [at % TILES, at / TILES])
            .filter(|&tile| is_wanted(tile))
        {
            let mut deepest = threshold;
            let mut live = [[u16::MAX, 0]; 2];
            for (row, at) in self
                .rows([x, y].map(|tile| [tile * side, (tile + 1) * side].map(|cell| cell as u16)))
                .zip(y * side..)
            {
                let depths = &self.depths[row];
                if depths.iter().copied().fold(0, i32::max) > threshold {
                    for (&depth, column) in depths
                        .iter()
                        .zip(x * side..)
                        .filter(|(depth, _)| **depth > threshold)
                    {
                        deepest = deepest.max(depth);
                        live = [(0, column as u16), (1, at as u16)].map(|(axis, cell)| {
                            [live[axis][0].min(cell), live[axis][1].max(cell + 1)]
                        });
                    }
                }
            }
            if deepest > threshold {
                (numbers[y][x], wanted[y]) = (tiles.len(), wanted[y] | 1 << x);
                tiles.push(self.tile(block_of([x, y], live), deepest));
            }
        }
        let mut allowance = MAX_COPIES * circles.len();
        let tile_of = |cell: u16| usize::from(cell) >> side.ilog2();
        let blocks =
            self.blocks
                .iter()
                .zip(circles)
                .take(if tiles.is_empty() { 0 } else { usize::MAX });
        for (block, &circle) in blocks.filter(|(block, _)| block[0][1] > 0 && block[1][1] > 0) {
            // One bit for each column of tiles that the box meets.
            let across = (2 << tile_of(block[0][1] - 1)) - (1 << tile_of(block[0][0]));
            for y in tile_of(block[1][0])..=tile_of(block[1][1] - 1) {
                let mut met = wanted[y] & across;
                while met != 0 {
                    let tile = &mut tiles[numbers[y][met.trailing_zeros() as usize]];
                    if (0..2).all(|axis| {
                        block[axis][0] < tile.block[axis][1] && tile.block[axis][0] < block[axis][1]
                    }) {
                        allowance = allowance.checked_sub(1)?;
                        tile.circles.push(circle);
                    }
                    met &= met - 1;
                }
            }
        }
        Some(tiles)
    }

    fn tile(&self, block: CellBlock, deepest: i32) -> Tile {
        let cell = side_length(&self.square) / self.side as f64;
        let corner = |end: usize| {
            [0, 1].map(|axis| self.square.min[axis] + f64::from(block[axis][end]) * cell)
        };
        // Finding a position's cell and that cell's edge takes seven roundings, and the square's
        // tolerance covers a dozen.
        let bounds = Bounds {
            min: corner(0),
            max: corner(1),
        }
        .grown([0, 1].map(|axis| self.square.tolerance(axis, 0.0)));
        Tile {
            block,
            bounds,
            bound: self.units.bound(deepest),
            circles: Vec::new(),
        }
    }

    /// The grid with nothing in these tiles.
    pub(crate) fn without(mut self, tiles: &[Tile]) -> Self {
        for tile in tiles {
            self.rows(tile.block)
                .for_each(|row| self.depths[row].fill(0));
        }
        self
    }

    fn rows(&self, block: CellBlock) -> impl Iterator<Item = std::ops::Range<usize>> + use<> {
        let stride = self.side + 1;
        let [[left, right], [bottom, top]] =
            block.map(|ends| ends.map(|cell| usize::from(cell).min(self.side)));
        (bottom..top).map(move |row| row * stride + left..row * stride + right)
    }
}

/// The longer side of a box that is square but for rounding.
fn side_length(square: &Bounds) -> f64 {
    let [width, height] = [0, 1].map(|axis| square.max[axis] - square.min[axis]);
    width.max(height).max(MIN_DIVISOR)
}

/// The places in the table of a block's lower left, lower right, upper left and upper right corner.
fn corners([[left, right], [bottom, top]]: CellBlock, side: usize) -> [usize; 4] {
    [(left, bottom), (right, bottom), (left, top), (right, top)]
        .map(|(x, y)| usize::from(y) * (side + 1) + usize::from(x))
}
