//! Lays out the panels, the list of answers and the key.

use std::io::{self, Write};

use super::layer::Layer;
use super::view::{PanelView, extent};
use crate::input::{Cloud, ParsedNumber};
use crate::output::Report;
use crate::output::antimeridian::beside;
use crate::output::report::proof;

const OVERVIEW: [f64; 2] = [720.0, 540.0];
const CLOSE_UP: [f64; 2] = [360.0, 360.0];
const ACCENT: &str = "#d9480f";
const MAX_DRAWN: usize = 100;
const MAX_LISTED: usize = 6;
const SAMPLE: usize = 20_000;

type DrawnShape = ([f64; 2], Vec<[f64; 2]>);

pub(in crate::output) fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let answers = &report.answers;
    let is_on_globe = report.is_on_globe;
    let shapes: Vec<DrawnShape> = answers
        .iter()
        .take(MAX_DRAWN)
        .map(|it| ([it.center[0], it.center[1]], (it.outline)(is_on_globe)))
        .collect();
    let overview = PanelView::around(
        overview_box(report, &shapes)?,
        1.08,
        1.0,
        OVERVIEW,
        is_on_globe,
    );
    let best = extent(
        shapes
            .iter()
            .take(1)
            .flat_map(|(center, ring)| ring.iter().chain([center]))
            .copied(),
    );
    let close_up = PanelView::around(best, 2.2, overview.height() / 20.0, CLOSE_UP, is_on_globe);
    let layers = |cloud: &Cloud| -> io::Result<[Layer; 2]> {
        let mut layers = [overview, close_up].map(Layer::new);
        for point in cloud.stream()? {
            let (position, weight) = point?;
            layers
                .iter_mut()
                .for_each(|layer| layer.add(position.map(ParsedNumber::as_f64), weight.as_f64()));
        }
        Ok(layers)
    };
    let points = layers(&report.points)?;
    let sites = report.sites.as_ref().map(layers).transpose()?;

    writeln!(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"1140\" height=\"650\" \
         viewBox=\"0 0 1140 650\" font-family=\"sans-serif\" font-size=\"13\" fill=\"#222\">"
    )?;
    writeln!(out, r##"<rect width="1140" height="650" fill="#fff"/>"##)?;
    writeln!(
        out,
        r#"<text x="20" y="32" font-size="19" font-weight="bold">{}</text>"#,
        escaped(&report.question)
    )?;
    let weighed = report
        .columns
        .weight
        .as_ref()
        .map_or("each counts 1".into(), |column| {
            format!("weighted by “{}”", column.name)
        });
    let file = report.file.rsplit(['/', '\\']).next().unwrap_or_default();
    writeln!(
        out,
        r##"<text x="20" y="54" fill="#555">{}</text>"##,
        escaped(&format!(
            "{} points from {file}, {weighed}",
            report.points.count
        ))
    )?;
    for (panel, x) in [20, 760].into_iter().enumerate() {
        let view = points[panel].view;
        let [width, height] = points[panel].view.size;
        writeln!(
            out,
            "<svg x=\"{x}\" y=\"70\" width=\"{width}\" height=\"{height}\" \
             overflow=\"hidden\"><rect width=\"{width}\" height=\"{height}\" fill=\"#fafbfc\"/>"
        )?;
        writeln!(
            out,
            "{}{}",
            points[panel].points(),
            sites
                .as_ref()
                .map_or(String::new(), |sites| sites[panel].markers())
        )?;
        shapes
            .iter()
            .enumerate()
            .rev()
            .try_for_each(|(rank, shape)| draw(out, &view, shape, rank + 1))?;
        let (length, label) = view.scale_bar();
        let base = height - 14.0;
        writeln!(
            out,
            r##"<rect x="6" y="{}" width="{:.0}" height="36" fill="#fff" opacity=".8"/>"##,
            base - 28.0,
            length.max(60.0) + 16.0
        )?;
        writeln!(
            out,
            "<path d=\"M14 {}v5h{length:.1}v-5\" fill=\"none\" stroke=\"#222\"/>\
             <text x=\"14\" y=\"{}\">{label}</text>",
            base - 5.0,
            base - 10.0
        )?;
        writeln!(
            out,
            "<rect width=\"{width}\" height=\"{height}\" fill=\"none\" stroke=\"#999\" \
             stroke-width=\"2\"/></svg>"
        )?;
    }
    for (rank, answer) in answers.iter().take(MAX_LISTED).enumerate() {
        let y = 458 + 22 * rank;
        let proof = if answer.optimal {
            String::new()
        } else {
            format!(", {}", proof(answer).split(';').next().unwrap_or_default())
        };
        writeln!(
            out,
            r#"<text x="760" y="{y}" fill="{ACCENT}" font-weight="bold">{}</text>"#,
            rank + 1
        )?;
        writeln!(
            out,
            r#"<text x="780" y="{y}">{}</text>"#,
            escaped(&format!(
                "weight {} from {} points{proof}",
                answer.weight, answer.count
            ))
        )?;
    }
    if answers.len() > MAX_LISTED {
        writeln!(
            out,
            r#"<text x="780" y="{}">and {} more</text>"#,
            458 + 22 * MAX_LISTED,
            answers.len() - MAX_LISTED
        )?;
    }
    let dots = if report.columns.weight.is_some() {
        "Larger dots weigh more."
    } else {
        "Each dot is a point."
    };
    let mut key = vec![
        if points[0].is_density() {
            "Darker cells hold more weight."
        } else {
            dots
        }
        .to_owned(),
    ];
    key.extend(sites.map(|_| "Green triangles are the existing sites.".into()));
    key.extend(
        Some(report.points.count - points[0].count)
            .filter(|&far| far > 0)
            .map(|far| format!("{far} far points are not shown.")),
    );
    writeln!(
        out,
        r##"<text x="20" y="632" fill="#555">{} The close-up shows result 1.</text></svg>"##,
        key.join(" ")
    )
}

fn draw(
    out: &mut dyn Write,
    view: &PanelView,
    (center, ring): &DrawnShape,
    rank: usize,
) -> io::Result<()> {
    let turn = view.turn(center[0]);
    let pixel = |point: [f64; 2]| view.pixel(point, turn).map(|at| at.clamp(-1e5, 1e5));
    let [x, y] = pixel(*center);
    let [min, max] = extent(ring.iter().chain([center]).copied().map(pixel));
    let corners: String = ring
        .iter()
        .step_by(ring.len() / 256 + 1)
        .map(|&point| pixel(point))
        .map(|[x, y]| format!("{x:.1},{y:.1} "))
        .collect();
    writeln!(
        out,
        "<polygon points=\"{corners}\" fill=\"{ACCENT}\" fill-opacity=\".15\" stroke=\"{ACCENT}\" \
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

/// The points without far outliers, and the answers.
fn overview_box(report: &Report, shapes: &[DrawnShape]) -> io::Result<[[f64; 2]; 2]> {
    let step = report.points.count / SAMPLE + 1;
    let mut sample = report
        .points
        .stream()?
        .step_by(step)
        .map(|point| Ok(point?.0.map(ParsedNumber::as_f64)))
        .collect::<io::Result<Vec<_>>>()?;
    let middle = shapes.first().map_or(0.0, |(center, _)| center[0]);
    let width = |around: f64| {
        let [min, max] = extent(sample.iter().map(|&[x, y]| [beside(x, around), y]));
        max[0] - min[0]
    };
    // A map of the whole world keeps its usual middle.
    let middle = report.is_on_globe.then(|| {
        if width(middle) < 0.7 * width(0.0) {
            middle
        } else {
            0.0
        }
    });
    sample
        .iter_mut()
        .for_each(|[x, _]| *x = middle.map_or(*x, |middle| beside(*x, middle)));
    let [[x0, x1], [y0, y1]] = [0, 1].map(|axis| {
        sample.sort_by(|a, b| a[axis].total_cmp(&b[axis]));
        let [low, high] =
            [sample.len() / 50, sample.len() - 1 - sample.len() / 50].map(|at| sample[at][axis]);
        [low - (high - low) / 4.0, high + (high - low) / 4.0]
    });
    let near = sample
        .iter()
        .copied()
        .filter(|[x, y]| (x0..=x1).contains(x) && (y0..=y1).contains(y));
    let outlines = shapes.iter().flat_map(|(center, ring)| {
        let turn = middle.map_or(0.0, |middle| beside(center[0], middle) - center[0]);
        ring.iter()
            .chain([center])
            .map(move |&[x, y]| [x + turn, y])
    });
    Ok(extent(near.chain(outlines)))
}

/// The start of some text as XML. Characters that XML cannot hold become replacement marks.
fn escaped(text: &str) -> String {
    let escape = |character: char| match character {
        '<' | '>' | '&' | '"' | '\'' => format!("&#{};", character as u32),
        _ if character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}') => {
            "\u{fffd}".into()
        }
        _ => character.into(),
    };
    text.chars().take(160).map(escape).collect()
}
