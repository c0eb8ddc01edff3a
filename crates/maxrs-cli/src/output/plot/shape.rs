//! Draws one result.

use std::io::{self, Write};

use super::view::{PanelView, extent};
use crate::output::polygons::Polygons;

pub(super) const ACCENT: &str = "#d9480f";
/// A ring is thinned out to about so many corners, but by no steps of more pixels than this.
const MAX_CORNERS: usize = 256;
const MAX_STEP: f64 = 4.0;

pub(super) struct DrawnShape {
    pub(super) center: [f64; 2],
    pub(super) polygons: Polygons,
    pub(super) inner_rings: Vec<Polygons>,
}

impl DrawnShape {
    /// Its corners and its centre.
    pub(super) fn points(&self) -> impl Iterator<Item = [f64; 2]> {
        self.polygons
            .iter()
            .flatten()
            .flatten()
            .copied()
            .chain([self.center])
    }
}

pub(super) fn draw(
    out: &mut dyn Write,
    view: &PanelView,
    shape: &DrawnShape,
    rank: usize,
) -> io::Result<()> {
    let turn = view.turn(shape.center[0]);
    let pixel = |point: [f64; 2]| view.pixel(point, turn).map(|at| at.clamp(-1e5, 1e5));
    let [x, y] = pixel(shape.center);
    let [min, max] = extent(shape.points().map(pixel));
    for polygons in shape.inner_rings.iter().chain([&shape.polygons]) {
        let path = polygons_path(view, shape.center, polygons);
        writeln!(
            out,
            "<path d=\"{path}\" fill=\"{ACCENT}\" fill-opacity=\".15\" stroke=\"{ACCENT}\" \
             stroke-width=\"1.5\"/>"
        )?;
    }
    // A shape of a few pixels needs a ring to be found by.
    let is_small = (max[0] - min[0]).max(max[1] - min[1]) < 14.0;
    if is_small {
        writeln!(
            out,
            "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"12\" fill=\"none\" stroke=\"{ACCENT}\" \
             stroke-width=\"1.5\"/>"
        )?;
    } else {
        writeln!(
            out,
            r#"<path d="M{:.1} {y:.1}h8m-4-4v8" stroke="{ACCENT}" stroke-width="1.5"/>"#,
            x - 4.0
        )?;
    }
    let [x, y] = if is_small {
        [x + 12.0, y - 9.0]
    } else {
        [max[0] + 2.0, min[1] + 4.0]
    };
    writeln!(
        out,
        "<text x=\"{x:.1}\" y=\"{y:.1}\" fill=\"{ACCENT}\" font-size=\"15\" font-weight=\"bold\" \
         stroke=\"#fff\" stroke-width=\"3\" paint-order=\"stroke\">{rank}</text>"
    )
}

/// The rings of some polygons around a centre, in the notation of SVG.
pub(super) fn polygons_path(view: &PanelView, center: [f64; 2], polygons: &Polygons) -> String {
    let turn = view.turn(center[0]);
    let rings = polygons.iter().flatten();
    rings.map(|ring| path_of(view, turn, ring) + "z").collect()
}

/// A line through some corners, moved by `turn` along x, in the notation of SVG.
pub(super) fn path_of(view: &PanelView, turn: f64, corners: &[[f64; 2]]) -> String {
    let mut pixels: Vec<_> = corners.iter().map(|&at| view.pixel(at, turn)).collect();
    // Corners that are far apart are all needed, such as those at the edge of the map.
    let length: f64 = pixels.windows(2).map(|pair| apart(pair[0], pair[1])).sum();
    let step = (length / MAX_CORNERS as f64).min(MAX_STEP);
    // Of a run of corners beyond one side of the panel, the two ends are enough.
    let sides = |at: [f64; 2]| {
        (0..2)
            .map(|axis| {
                (u8::from(at[axis] < 0.0) | u8::from(at[axis] > view.size[axis]) << 1) << (2 * axis)
            })
            .sum::<u8>()
    };
    pixels.dedup_by(|next, kept| apart(*next, *kept) < step);
    let mut kept: Vec<[f64; 2]> = Vec::new();
    for next in pixels {
        if let [.., before, last] = kept[..]
            && sides(before) & sides(last) & sides(next) != 0
        {
            kept.pop();
        }
        kept.push(next);
    }
    let pair = |at: &[f64; 2]| {
        format!(
            "{:.1},{:.1} ",
            at[0].clamp(-1e9, 1e9),
            at[1].clamp(-1e9, 1e9)
        )
    };
    format!("M{}", String::from_iter(kept.iter().map(pair)))
}

fn apart(from: [f64; 2], to: [f64; 2]) -> f64 {
    (to[0] - from[0]).hypot(to[1] - from[1])
}
