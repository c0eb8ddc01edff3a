//! Lays out the panels, the list of answers and the key.

use std::io::{self, Write};

use super::backdrop;
use super::framing::{catchment_box, overview_box};
use super::layer::Layer;
use super::shape::{ACCENT, DrawnShape, draw};
use super::view::{PanelView, extent};
use crate::inspect::{Figure, Loss, Weighed};
use crate::output::outline::{disc, outline};
use crate::output::report::{Report, joint_proof, proof};
use crate::output::text::{rule_words, tidy, weight_names};

const OVERVIEW: [f64; 2] = [720.0, 540.0];
const CLOSE_UP: [f64; 2] = [360.0, 360.0];
const GIVEN: &str = "#9c36b5";
const MAX_DRAWN: usize = 100;
const MAX_LISTED: usize = 6;
const MAX_LABELLED_LOSSES: usize = 8;

pub(in crate::output) fn write(out: &mut dyn Write, report: &Report<'_>) -> io::Result<()> {
    let answers = &report.answers;
    let is_on_globe = report.is_on_globe();
    let mut shapes = Vec::new();
    let mut shapes_left = 0..MAX_DRAWN;
    let inner_radii = if let Figure::Ball(radii) = &report.figure {
        &radii[..radii.len() - 1]
    } else {
        &[]
    };
    for answer in answers
        .iter()
        .take_while(|answer| answer.joint.is_some() || shapes_left.next().is_some())
    {
        let center = [answer.center[0], answer.center[1]];
        shapes.push(DrawnShape {
            center,
            polygons: outline(report, answer, center[0])?,
            inner_rings: inner_radii
                .iter()
                .map(|&radius| disc(report.ruler, center, radius))
                .collect(),
        });
    }
    let whole = overview_box(report, &shapes)?;
    let overview = PanelView::around(whole, 1.08, 1.0, OVERVIEW, is_on_globe);
    let new_site = answers.first().filter(|answer| answer.losses.is_some());
    let (best, margin) = match new_site {
        Some(answer) => (catchment_box(report, answer)?, 1.35),
        None => (
            shapes.first().map_or(whole, |shape| extent(shape.points())),
            2.2,
        ),
    };
    let close_up = PanelView::around(
        best,
        margin,
        overview.height() / 20.0,
        CLOSE_UP,
        is_on_globe,
    );
    let layers = |points: Weighed<'_>| -> io::Result<[Layer; 2]> {
        let mut layers = [overview, close_up].map(Layer::new);
        for point in points {
            let ([x, y, _], weight) = point?;
            layers
                .iter_mut()
                .for_each(|layer| layer.add([x, y], weight));
        }
        Ok(layers)
    };
    let points = layers(report.weighed(Box::new((0..report.points.count).map(Ok))))?;
    let is_point = |&index: &usize| report.points.shapes.of_point(index).is_none();
    let plain = report
        .footprints
        .map(|_| {
            layers(report.weighed(Box::new((0..report.points.count).filter(is_point).map(Ok))))
        })
        .transpose()?;
    let given = report.allowed.places.as_ref().map(|places| {
        let positions = places
            .points
            .collect(|at, _| at.map(maxrs_io::ParsedNumber::as_f64));
        layers(Box::new(positions.into_iter().map(|at| Ok((at, 1.0)))))
    });
    let given = given.transpose()?;
    let joint = report.joint().next().map(|(joint, _)| joint);
    let winners = &answers[..if joint.is_some() {
        answers.len()
    } else {
        usize::from(new_site.is_some())
    }];
    let won = (!winners.is_empty())
        .then(|| {
            layers(Box::new(
                winners
                    .iter()
                    .flat_map(|answer| report.weighed(answer.covered())),
            ))
        })
        .transpose()?;
    let sites = match &report.figure {
        Figure::Site(rivalry) => Some(layers(Box::new(
            rivalry.sites.iter().map(|&site| Ok((site, 1.0))),
        ))?),
        Figure::Rectangle(_) | Figure::Ball(_) | Figure::Convex => None,
    };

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
    let weighed = weight_names(&report.columns.weights, |name| format!("“{name}”"));
    let weighed = weighed.map_or("each counts 1".into(), |names| {
        format!("weighted by {names}")
    });
    let file = report.file.rsplit(['/', '\\']).next().unwrap_or_default();
    writeln!(
        out,
        r##"<text x="20" y="54" fill="#555">{}</text>"##,
        escaped(&format!(
            "{} {} from {file}, {weighed}{}",
            report.points.count,
            report.noun,
            report.footprints.map_or(String::new(), |rule| format!(
                "; counted is each {}",
                rule_words(rule)
            ))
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
        let objects = match plain.as_ref().filter(|_| !points[panel].is_density()) {
            Some(plain) => backdrop::footprints(report, &view)? + &plain[panel].points(),
            None if points[panel].is_density() => points[panel].points(),
            None => backdrop::reaches(report, &view)? + &points[panel].points(),
        };
        writeln!(
            out,
            "{}{objects}{}{}{}",
            backdrop::areas(report, &view),
            given
                .as_ref()
                .map_or(String::new(), |given| given[panel].highlighted(GIVEN)),
            won.as_ref()
                .filter(|_| panel == 1 || joint.is_some())
                .map_or(String::new(), |won| won[panel].highlighted(ACCENT)),
            sites
                .as_ref()
                .map_or(String::new(), |sites| sites[panel].markers())
        )?;
        shapes
            .iter()
            .enumerate()
            .rev()
            .try_for_each(|(rank, shape)| draw(out, &view, shape, rank + 1))?;
        let losses = new_site
            .and_then(|answer| answer.losses.as_deref())
            .filter(|_| panel == 1);
        label_losses(out, &view, losses.unwrap_or_default())?;
        let (length, label) = view.scale_bar(report.ruler.unit());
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
        let proof = if answer.optimal || joint.is_some() {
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
                "{}weight {} from {} {}{proof}",
                answer
                    .group
                    .as_ref()
                    .map_or(String::new(), |group| format!("{group:.16}: ")),
                answer.weight,
                answer.count,
                report.noun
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
    let dots = if report.footprints.is_some() {
        "The footprints that result 1 counts are orange."
    } else if !report.columns.weights.is_empty() {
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
    key.extend(joint.map(|joint| {
        format!(
            "Orange points are captured, and blue ones are not: {}.",
            joint_proof(joint).split(" (").next().unwrap_or_default()
        )
    }));
    key.extend(backdrop::key(report));
    key.extend(sites.map(|_| {
        "Green triangles are existing sites, with what they lose; won clients are orange.".into()
    }));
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

/// Writes what each site loses below it, unless that would cover a greater loss.
fn label_losses(out: &mut dyn Write, view: &PanelView, losses: &[Loss]) -> io::Result<()> {
    let mut taken: Vec<[f64; 2]> = Vec::new();
    for loss in losses.iter().take(MAX_LABELLED_LOSSES) {
        let is_free = |[x, y]: &[f64; 2]| {
            taken
                .iter()
                .all(|other| (other[0] - x).abs() > 60.0 || (other[1] - y).abs() > 13.0)
        };
        if let Some([x, y]) = view
            .place([loss.position[0], loss.position[1]])
            .filter(is_free)
        {
            taken.push([x, y]);
            writeln!(
                out,
                "<text x=\"{x:.1}\" y=\"{:.1}\" text-anchor=\"middle\" font-size=\"12\" \
                 fill=\"#1a7f4b\" \
                 stroke=\"#fff\" stroke-width=\"3\" paint-order=\"stroke\">−{}</text>",
                y + 17.0,
                tidy(loss.weight)
            )?;
        }
    }
    Ok(())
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
