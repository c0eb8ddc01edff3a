//! Draws one result.

use std::io::{self, Write};

use super::view::{PanelView, extent};
use crate::output::outline::Polygons;

pub(super) const ACCENT: &str = "#d9480f";
/// A ring is thinned out to about so many corners.
const MAX_CORNERS: usize = 256;

pub(super) struct DrawnShape {
    pub(super) center: [f64; 2],
    pub(super) polygons: Polygons,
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
    let mut path = String::new();
    for ring in shape.polygons.iter().flatten() {
        // Corners that are far apart are all needed, such as those at the edge of the map.
        let length: f64 = ring
            .windows(2)
            .map(|pair| apart(pixel(pair[0]), pixel(pair[1])))
            .sum();
        let mut pixels: Vec<_> = ring.iter().copied().map(pixel).collect();
        pixels.dedup_by(|next, kept| apart(*next, *kept) < length.min(2000.0) / MAX_CORNERS as f64);
        let corners: String = pixels
            .iter()
            .map(|[x, y]| format!("{x:.1},{y:.1} "))
            .collect();
        path += &format!("M{corners}z");
    }
    writeln!(
        out,
        "<path d=\"{path}\" fill=\"{ACCENT}\" fill-opacity=\".15\" stroke=\"{ACCENT}\" \
         stroke-width=\"1.5\"/>"
    )?;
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

fn apart(from: [f64; 2], to: [f64; 2]) -> f64 {
    (to[0] - from[0]).hypot(to[1] - from[1])
}
