//! The figure's input, its two panels and their legends.

use maxrs_core::{Bounds, Error};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::panel::{Panel, SIDE};
use super::trace::{Trace, trace};

const SEED: u64 = 12;
const RADIUS: f64 = 70.0;

/// Each cluster's middle, its spread and its number of points, in a square of side 1,000.
const CLUSTERS: [([i32; 2], i32, usize); 5] = [
    ([270, 720], 110, 60),
    ([720, 760], 110, 60),
    ([640, 280], 110, 60),
    ([220, 230], 100, 40),
    ([880, 480], 70, 20),
];
const SCATTERED_POINTS: usize = 260;

const MARGIN: f64 = 20.0;
const PANEL_TOP: f64 = 62.0;
const LEGEND_ROW: f64 = 21.0;

const POINT: &str = "stroke='#495057' stroke-width='2.8' stroke-linecap='round'";
const PART: &str = "fill='#ffd43b' fill-opacity='.55' stroke='#c98600'";
const WINNING_PART: &str = "stroke='#f0a500' stroke-width='5'";
const BEST_CIRCLE: &str = "stroke='#d6212b' stroke-width='2'";
const DISC: &str = "stroke='#495057' stroke-opacity='.3' stroke-width='.7'";
const CELL: &str = "fill='#1c7ed6' fill-opacity='.07' stroke='#1864ab' stroke-width='.9'";
const BEST_CENTER: &str = "stroke='#d6212b' stroke-width='8' stroke-linecap='round'";

// The legend's symbols, as path data around the origin.
const DOT: &str = "M0 0h0";
const SQUARE: &str = "M-6-6h12v12h-12z";
const RING: &str = "M-7 0A1 1 0 0 0 7 0A1 1 0 0 0-7 0z";
const ARC: &str = "M-7 6Q-5-5 7-6";

/// Shapes of one style, and their line in the legend.
struct Layer {
    style: &'static str,
    paths: Vec<String>,
    symbol: &'static str,
    label: String,
}

/// The text of `docs/search.svg`.
pub fn search_figure() -> Result<String, Error> {
    let points = points();
    let trace = trace(&points, RADIUS)?;
    let overview = Panel::around(trace.extent, 0.97);
    let close_up = Panel::around(trace.winner.region, 0.8);
    let grid = column(
        MARGIN,
        &format!(
            "1. The grid filter keeps {} boxes of centres",
            trace.parts.len()
        ),
        &format!(
            "They cover under {}% of the area. No centre elsewhere does better.",
            (100.0 * kept_share(&trace)).ceil()
        ),
        &grid_layers(&overview, &points, &trace),
    );
    let search = column(
        SIDE + 3.0 * MARGIN,
        &format!(
            "2. The search tests {} cells in the winning box",
            trace.winner.cells.len()
        ),
        "It splits a cell only if enough discs reach it to beat the best so far.",
        &search_layers(&close_up, close_up.magnification(&overview), &trace),
    );
    let width = 2.0 * SIDE + 4.0 * MARGIN;
    let height = PANEL_TOP + SIDE + 4.0 * LEGEND_ROW + MARGIN;
    Ok(format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
         viewBox='0 0 {width} {height}' font-family='sans-serif' font-size='13' fill='#212529'>\n\
         <title>The grid filter and the quadrant search for the best circle</title>\n\
         <rect width='{width}' height='{height}' fill='#fff'/>\n\
         {grid}{search}</svg>\n"
    ))
}

/// Integer arithmetic alone makes the points, so they are the same on every platform.
fn points() -> Vec<[f64; 2]> {
    let mut rng = Pcg64::seed_from_u64(SEED);
    let mut points = Vec::new();
    for (middle, spread, count) in CLUSTERS {
        // The sum of two uniform numbers is densest in the middle.
        let mut offset = || rng.random_range(0..=spread) - rng.random_range(0..=spread);
        points.extend((0..count).map(|_| middle.map(|at| at + offset())));
    }
    points.extend((0..SCATTERED_POINTS).map(|_| [(); 2].map(|()| rng.random_range(0..=1000))));
    points.iter().map(|point| point.map(f64::from)).collect()
}

/// An upper bound, since boxes may overlap.
fn kept_share(trace: &Trace) -> f64 {
    let area = |bounds: &Bounds| (bounds.max[0] - bounds.min[0]) * (bounds.max[1] - bounds.min[1]);
    trace.parts.iter().map(area).sum::<f64>() / area(&trace.extent)
}

fn grid_layers(panel: &Panel, points: &[[f64; 2]], trace: &Trace) -> [Layer; 3] {
    [
        Layer {
            style: POINT,
            paths: vec![points.iter().map(|&point| panel.dot(point)).collect()],
            symbol: DOT,
            label: format!("one of {} points", points.len()),
        },
        Layer {
            style: PART,
            paths: trace
                .parts
                .iter()
                .map(|&part| panel.rectangle(part))
                .collect(),
            symbol: SQUARE,
            label: "a box of centres that reaches the exact search".into(),
        },
        Layer {
            style: BEST_CIRCLE,
            paths: vec![panel.circle(trace.winner.center, RADIUS)],
            symbol: RING,
            label: format!("the best circle, which covers {} points", trace.covered),
        },
    ]
}

fn search_layers(panel: &Panel, magnification: f64, trace: &Trace) -> [Layer; 4] {
    let winner = &trace.winner;
    [
        Layer {
            style: WINNING_PART,
            paths: vec![panel.rectangle(winner.region)],
            symbol: SQUARE,
            label: format!("the winning box, enlarged {magnification:.0} times"),
        },
        Layer {
            style: DISC,
            paths: winner
                .points
                .iter()
                .map(|&point| panel.circle(point, RADIUS))
                .collect(),
            symbol: ARC,
            label: format!(
                "the rim of one of {} discs: the centres that cover one point",
                winner.points.len()
            ),
        },
        Layer {
            style: CELL,
            paths: winner
                .cells
                .iter()
                .map(|&cell| panel.rectangle(cell))
                .collect(),
            symbol: SQUARE,
            label: "a tested cell, darker where cells lie inside others".into(),
        },
        Layer {
            style: BEST_CENTER,
            paths: vec![panel.dot(winner.center)],
            symbol: DOT,
            label: "the best centre, which lies in the most discs".into(),
        },
    ]
}

/// A panel with its titles above and its legend below. Later layers cover earlier ones.
fn column(left: f64, title: &str, subtitle: &str, layers: &[Layer]) -> String {
    let mut shapes = String::new();
    let mut legend = String::new();
    for (row, layer) in (1..).zip(layers) {
        let Layer {
            style,
            paths,
            symbol,
            label,
        } = layer;
        let paths: String = paths
            .iter()
            .map(|path| format!("<path d='{path}'/>\n"))
            .collect();
        shapes += &format!("<g {style}>\n{paths}</g>\n");
        let y = PANEL_TOP + SIDE + f64::from(row) * LEGEND_ROW;
        legend += &format!(
            "<g transform='translate(8 {y})' fill='none'><path d='{symbol}' {style}/></g>\
             <text x='24' y='{y}' dy='4.5'>{label}</text>\n"
        );
    }
    format!(
        "<g transform='translate({left})'>\n\
         <text y='30' font-size='16' font-weight='bold'>{title}</text>\n\
         <text y='50' fill='#495057'>{subtitle}</text>\n\
         <svg y='{PANEL_TOP}' width='{SIDE}' height='{SIDE}' overflow='hidden' fill='none'>\n\
         {shapes}<rect width='{SIDE}' height='{SIDE}' stroke='#adb5bd' stroke-width='2'/>\n\
         </svg>\n{legend}</g>\n"
    )
}
