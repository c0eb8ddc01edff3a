//! The points in one panel: as dots, or as density if they are many.

use std::fmt::Write;

use super::view::PanelView;

const MAX_DOTS: usize = 8000;
/// The side of a cell of density, in pixels.
const CELL: f64 = 3.0;
const SHADES: [&str; 7] = [
    "#d5e1ec", "#b6cbde", "#93b1ce", "#6e95bc", "#4b78a8", "#2d5a8c", "#14355c",
];
const DOT_SIZES: [f64; 5] = [2.0, 3.0, 4.5, 6.5, 9.0];

pub(super) struct Layer {
    pub(super) view: PanelView,
    pub(super) count: usize,
    /// Each one's pixel and the magnitude of its weight.
    dots: Vec<([f64; 2], f64)>,
    /// The same magnitudes by cell, or `None` where there is no point.
    cells: Vec<Option<f64>>,
    columns: usize,
}

impl Layer {
    pub(super) fn new(view: PanelView) -> Self {
        let [columns, rows] = view.size.map(|side| (side / CELL).ceil() as usize);
        Self {
            view,
            count: 0,
            dots: Vec::new(),
            cells: vec![None; columns * rows],
            columns,
        }
    }

    pub(super) fn add(&mut self, point: [f64; 2], weight: f64) {
        let Some(pixel) = self.view.place(point) else {
            return;
        };
        self.count += 1;
        if self.count <= MAX_DOTS {
            self.dots.push((pixel, weight.abs()));
        }
        *self.cells[(pixel[1] / CELL) as usize * self.columns + (pixel[0] / CELL) as usize]
            .get_or_insert(0.0) += weight.abs();
    }

    pub(super) fn is_density(&self) -> bool {
        self.count > MAX_DOTS
    }

    pub(super) fn points(&self) -> String {
        if self.is_density() {
            self.density()
        } else {
            self.dots(SHADES[5], 0.0)
        }
    }

    /// The column and the row of each cell that has points, and their weight.
    fn occupied(&self) -> impl Iterator<Item = ([usize; 2], f64)> {
        let cells = self.cells.iter().enumerate();
        cells.filter_map(|(at, &weight)| Some(([at % self.columns, at / self.columns], weight?)))
    }

    /// The points in one colour, to stand out from the others.
    pub(super) fn highlighted(&self, colour: &str) -> String {
        if !self.is_density() {
            return self.dots(colour, 2.5);
        }
        let squares: String = self.occupied().map(|(cell, _)| square(cell)).collect();
        format!(r#"<path d="{squares}" fill="{colour}" opacity=".6" transform="scale({CELL})"/>"#)
    }

    /// A dot's area follows its weight, roughly.
    fn dots(&self, colour: &str, extra_size: f64) -> String {
        let weights = || self.dots.iter().map(|&(_, weight)| weight);
        let heaviest = weights().fold(0.0, f64::max);
        let lightest = weights().fold(f64::MAX, f64::min);
        let mut paths = DOT_SIZES.map(|_| String::new());
        for &([x, y], weight) in &self.dots {
            let class = if heaviest == lightest {
                1
            } else {
                ((weight / heaviest).sqrt() * 4.99) as usize
            };
            let _ = write!(paths[class], "M{x:.1} {y:.1}h0");
        }
        let path = |(path, size): (&String, f64)| {
            format!(
                "<path d=\"{path}\" stroke=\"{colour}\" stroke-opacity=\".75\" \
                 stroke-width=\"{size}\" stroke-linecap=\"round\"/>"
            )
        };
        paths
            .iter()
            .zip(DOT_SIZES.map(|size| size + extra_size))
            .filter(|(path, _)| !path.is_empty())
            .map(path)
            .collect()
    }

    /// Shades follow the logarithm of a cell's weight.
    fn density(&self) -> String {
        let mut weights: Vec<_> = self
            .cells
            .iter()
            .flatten()
            .copied()
            .filter(|&weight| weight > 0.0)
            .collect();
        weights.sort_by(f64::total_cmp);
        let [low, high] = [20, 998].map(|permille| {
            weights
                .get(weights.len() * permille / 1000)
                .map_or(0.0, |weight| weight.ln())
        });
        let mut paths = SHADES.map(|_| String::new());
        for (cell, weight) in self.occupied() {
            let shade = if high > low {
                ((weight.ln() - low) / (high - low) * 7.0) as usize
            } else {
                3
            };
            paths[shade.min(6)] += &square(cell);
        }
        let path = |(path, shade): (&String, &str)| {
            format!(
                "<path d=\"{path}\" fill=\"{shade}\" transform=\"scale({CELL})\" \
                 shape-rendering=\"crispEdges\"/>"
            )
        };
        paths
            .iter()
            .zip(SHADES)
            .filter(|(path, _)| !path.is_empty())
            .map(path)
            .collect()
    }

    /// The points as triangles, smaller if they are many, and one for a cell if they are very many.
    pub(super) fn markers(&self) -> String {
        let middles = self
            .occupied()
            .map(|(cell, _)| cell.map(|step| (step as f64 + 0.5) * CELL));
        let pixels: Vec<_> = if self.is_density() {
            middles.collect()
        } else {
            self.dots.iter().map(|&(pixel, _)| pixel).collect()
        };
        let side = if self.count > 300 { 2 } else { 8 };
        let triangle = |[x, y]: &[f64; 2]| {
            format!(
                "M{x:.0} {:.0}l{} {side}h-{side}z",
                y - f64::from(side / 2),
                side / 2
            )
        };
        format!(
            r##"<path d="{}" fill="#1a7f4b"/>"##,
            pixels
                .iter()
                .step_by(pixels.len() / 20_000 + 1)
                .map(triangle)
                .collect::<String>()
        )
    }
}

/// A cell in the notation of SVG, with its side as the unit.
fn square([column, row]: [usize; 2]) -> String {
    format!("M{column} {row}h1v1h-1z")
}
