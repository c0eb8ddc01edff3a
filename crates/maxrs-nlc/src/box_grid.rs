//! For each cell of a square grid, the weight of the boxes that touch it.

use maxrs_core::Bounds;
use maxrs_core::grid::accumulate;
use maxrs_quadrant::Units;

/// The grid has at most this many tiles a side.
const TILES: usize = 16;

/// On each axis, the first cell and the one after the last.
type Block = [[u16; 2]; 2];

pub(crate) struct BoxGrid {
    square: Bounds,
    side: usize,
    units: Units,
    /// The cells that each box touches.
    blocks: Vec<Block>,
    /// Row by row, with one more row and column of zeros.
    depths: Vec<i32>,
}

/// A square of cells and the circles whose boxes touch it.
pub(crate) struct Tile {
    first: [usize; 2],
    pub(crate) side: usize,
    pub(crate) square: Bounds,
    pub(crate) bound: i128,
    pub(crate) circles: Vec<u32>,
}

impl BoxGrid {
    pub(crate) const MAX_SIDE: usize = 1024;

    pub(crate) fn new(
        square: Bounds,
        side: usize,
        boxes: impl Iterator<Item = Bounds>,
        weights: impl Iterator<Item = i128> + Clone,
    ) -> Self {
        let per_length = side as f64 / (square.max[0] - square.min[0]).max(square.max[1] - square.min[1]).max(1e-290);
        let block = |bounds: Bounds| {
            [0, 1].map(|axis| {
                let cell = |at: f64| (((at - square.min[axis]) * per_length) as i32).clamp(0, side as i32 - 1) as u16;
                let misses = bounds.max[axis] < square.min[axis] || bounds.min[axis] > square.max[axis];
                if misses { [0, 0] } else { [cell(bounds.min[axis]), cell(bounds.max[axis]) + 1] }
            })
        };
        let (blocks, units): (Vec<_>, _) = (boxes.map(block).collect(), Units::new(0, weights.clone().sum()));
        let mut depths = vec![0; (side + 1) * (side + 1)];
        for (&block, weight) in blocks.iter().zip(weights) {
            let ([a, b, c, d], units) = (corners(block, side), units.of(weight));
            for (corner, change) in [(a, units), (b, -units), (c, -units), (d, units)] {
                depths[corner] += change;
            }
        }
        accumulate(&mut depths, side + 1);
        Self { square, side, units, blocks, depths }
    }

    /// The highest bound.
    pub(crate) fn highest(&self) -> i128 {
        self.units.bound(self.depths.iter().copied().fold(0, i32::max))
    }

    /// Those of the boxes' circles that touch a cell with a bound above `to_beat`.
    pub(crate) fn touching(&self, to_beat: i128, circles: &[u32]) -> Vec<u32> {
        // Moved by one row and column, the sums of the live cells give a block's count from its corners.
        let (threshold, shift) = (self.units.threshold(to_beat), self.side + 2);
        let mut live = vec![0; self.depths.len()];
        live[shift..].iter_mut().zip(&self.depths).for_each(|(live, &depth)| *live = i32::from(depth > threshold));
        accumulate(&mut live, self.side + 1);
        let is_near_live = |&(&block, _): &(&Block, _)| {
            let [a, b, c, d] = corners(block, self.side);
            live[d] - live[c] > live[b] - live[a]
        };
        self.blocks.iter().zip(circles).filter(is_near_live).map(|(_, &circle)| circle).collect()
    }

    /// The tiles with a bound above `to_beat` in which more boxes start than they have cells.
    pub(crate) fn crowded_tiles(&self, to_beat: i128, circles: &[u32]) -> Vec<Tile> {
        let side = self.side.div_ceil(TILES).next_power_of_two();
        let tile_of = move |cell: u16| usize::from(cell) >> side.ilog2();
        let mut starts = [[0; TILES]; TILES];
        self.blocks.iter().for_each(|[across, up]| starts[tile_of(up[0])][tile_of(across[0])] += 1);
        let (mut tiles, mut numbers) = (Vec::new(), [[usize::MAX; TILES]; TILES]);
        for (x, y) in (0..TILES * TILES).map(|at| (at % TILES, at / TILES)).filter(|&(x, y)| starts[y][x] > side * side)
        {
            let first = [x * side, y * side];
            let bound =
                self.units.bound(self.rows(first, side).flat_map(|row| &self.depths[row]).copied().fold(0, i32::max));
            if bound > to_beat {
                let cell = (self.square.max[0] - self.square.min[0]).max(self.square.max[1] - self.square.min[1])
                    / self.side as f64;
                let corner =
                    |cells: usize| [0, 1].map(|axis| self.square.min[axis] + (first[axis] + cells) as f64 * cell);
                let square = Bounds { min: corner(0), max: corner(side) }
                    .grown([0, 1].map(|axis| self.square.tolerance(axis, 0.0)));
                numbers[y][x] = tiles.len();
                tiles.push(Tile { first, side, square, bound, circles: Vec::new() });
            }
        }
        if tiles.is_empty() {
            return tiles;
        }
        // Boxes that span many tiles would be copied too often.
        let mut allowance = 4 * circles.len();
        for ([across, up], &circle) in
            self.blocks.iter().zip(circles).filter(|(block, _)| block[0][1] > 0 && block[1][1] > 0)
        {
            for row in &numbers[tile_of(up[0])..=tile_of(up[1] - 1)] {
                for &number in
                    row[tile_of(across[0])..=tile_of(across[1] - 1)].iter().filter(|&&number| number != usize::MAX)
                {
                    let Some(left) = allowance.checked_sub(1) else { return Vec::new() };
                    allowance = left;
                    tiles[number].circles.push(circle);
                }
            }
        }
        tiles
    }

    /// The grid with nothing in these tiles.
    pub(crate) fn without(mut self, tiles: &[Tile]) -> Self {
        for tile in tiles {
            self.rows(tile.first, tile.side).for_each(|row| self.depths[row].fill(0));
        }
        self
    }

    fn rows(&self, [x, y]: [usize; 2], cells: usize) -> impl Iterator<Item = std::ops::Range<usize>> + use<> {
        let side = self.side;
        (y..side.min(y + cells)).map(move |row| row * (side + 1) + x..row * (side + 1) + side.min(x + cells))
    }
}

fn corners([[left, right], [bottom, top]]: Block, side: usize) -> [usize; 4] {
    [(left, bottom), (right, bottom), (left, top), (right, top)]
        .map(|(x, y)| usize::from(y) * (side + 1) + usize::from(x))
}
