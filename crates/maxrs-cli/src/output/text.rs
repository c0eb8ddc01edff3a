//! Answers as text, with no more digits than their margins need.

use std::io::{self, Write};

use maxrs_io::Column;

use super::answer::ReportedAnswer;
use super::report::{Report, joint_proof, proof};
use crate::args::Rule;
use crate::inspect::Figure;
use crate::search::scoring::Score;

/// Rounding the centre and the angle may use up this share of the margin.
const ROUNDING_SHARE: f64 = 0.125;
/// So many of the sites that lose are listed.
const MAX_LOSSES: usize = 10;
/// So many cells of a given place's row are shown.
const MAX_CELLS: usize = 6;

pub(crate) fn write_text(out: &mut dyn Write, report: &Report<'_>) -> io::Result<()> {
    let roles = if report.is_on_globe() {
        ["longitude", "latitude", "z"]
    } else {
        ["x", "y", "z"]
    };
    let axes = roles.iter().zip(&report.columns.axes);
    let mut columns: Vec<_> = axes
        .map(|(role, column)| format!("{role} = {:?}", column.name))
        .collect();
    let names = weight_names(&report.columns.weights, |name| format!("{name:?}"));
    let weight = report
        .score
        .map(|score| format!("the {}", score.words(report.noun)))
        .or(names);
    columns.push(weight.map_or("every point counts 1".into(), |it| format!("weight = {it}")));
    columns.extend(
        report
            .columns
            .reach
            .iter()
            .map(|column| format!("reach = {:?}", column.name)),
    );
    writeln!(out, "columns  {}", columns.join(", "))?;
    if let Some(rule) = report.footprints {
        writeln!(out, "counts   each footprint {}", rule_words(rule))?;
    }
    for (at, answer) in report.answers.iter().enumerate() {
        if at > 0 {
            writeln!(out)?;
        }
        write_answer(out, report, answer)?;
    }
    Ok(())
}

pub(super) fn rule_words(rule: Rule) -> &'static str {
    match rule {
        Rule::Partly => "that lies partly or wholly in the shape",
        Rule::Wholly => "that lies wholly in the shape",
        Rule::Centroid => "whose centroid lies in the shape",
    }
}

/// The columns of the weight as a sum, if there are any.
pub(super) fn weight_names(columns: &[Column], quoted: fn(&str) -> String) -> Option<String> {
    columns
        .iter()
        .map(|column| quoted(&column.name))
        .reduce(|sum, name| sum + " + " + &name)
}

fn joined(numbers: &[f64]) -> String {
    Vec::from_iter(numbers.iter().map(f64::to_string)).join(", ")
}

/// A sum of floats without the digits that are only its rounding.
pub(super) fn tidy(sum: f64) -> f64 {
    if sum.fract() == 0.0 {
        sum
    } else {
        format!("{sum:.11e}").parse().unwrap_or(sum)
    }
}

fn write_answer(
    out: &mut dyn Write,
    report: &Report<'_>,
    answer: &ReportedAnswer,
) -> io::Result<()> {
    if let Some(group) = &answer.group {
        writeln!(out, "group    {group:?}")?;
    }
    if let Some(joint) = answer.joint.filter(|_| answer.rank == 1) {
        writeln!(out, "total    {}\n", joint_proof(joint))?;
    }
    let unit = if report.is_on_globe() { " m" } else { "" };
    match &answer.figure {
        Some(Figure::Ball(radii)) => {
            writeln!(out, "radius   {}{unit} ({})", radii[0], proof(answer))?
        }
        Some(Figure::Rectangle([x, y])) => writeln!(
            out,
            "size     {} × {}{unit} ({})",
            2.0 * x,
            2.0 * y,
            proof(answer)
        )?,
        Some(Figure::Site(_) | Figure::Convex) | None => {}
    }
    if report.allowed.scored().is_some() || answer.joint.is_some() || report.finds_size {
        writeln!(out, "weight   {}", answer.weight)?;
    } else {
        writeln!(out, "weight   {} ({})", answer.weight, proof(answer))?;
    }
    writeln!(
        out,
        "covers   {} of {} {}",
        answer.count, report.points.count, report.noun
    )?;
    let (center, angle, margin) = rounded(report, answer);
    writeln!(out, "centre   {}", joined(&center))?;
    if let Some((row, places)) = answer.row.zip(report.allowed.places.as_ref()) {
        let cells =
            answer.cells.iter().take(MAX_CELLS).map(|(name, cell)| {
                format!("{} = {:?}", name.escape_debug(), format!("{cell:.60}"))
            });
        writeln!(
            out,
            "row      {} of {}: {}",
            row + 1,
            places.file,
            Vec::from_iter(cells).join(", ")
        )?;
    }
    if let Some(angle) = angle {
        writeln!(out, "angle    {angle}° anticlockwise")?;
    }
    let harm = if matches!(report.score, Some(Score::Mean(..))) {
        "it covers other points"
    } else if report.avoids_points() || report.has_rings {
        "the weight gets worse"
    } else {
        "a point is lost"
    };
    match margin {
        Some(0.0) => writeln!(out, "margin   none, as a point lies on the edge")?,
        Some(margin) => {
            let (length, unit) = match report.is_on_globe() {
                true if margin >= 1000.0 => (margin / 1000.0, " km"),
                true => (margin, " m"),
                false => (margin, ""),
            };
            writeln!(
                out,
                "margin   the centre can move {}{unit} before {harm}",
                two_digits(length)
            )?;
        }
        None => {}
    }
    let losses = answer.losses.as_deref().unwrap_or_default();
    for (at, loss) in losses.iter().take(MAX_LOSSES).enumerate() {
        let position = joined(&loss.position[..center.len()]);
        let label = if at == 0 { "takes" } else { "" };
        writeln!(
            out,
            "{label:8} {} from site {} at {position}",
            tidy(loss.weight),
            loss.site + 1
        )?;
    }
    if let Some(rest @ [_, ..]) = losses.get(MAX_LOSSES..) {
        let weight = tidy(rest.iter().map(|loss| loss.weight).sum());
        writeln!(out, "         {weight} from {} more sites", rest.len())?;
    }
    Ok(())
}

/// The centre and the angle with the fewest decimals that keep the points and an allowed centre,
/// and the margin that is then left.
fn rounded(report: &Report<'_>, answer: &ReportedAnswer) -> (Vec<f64>, Option<f64>, Option<f64>) {
    let exact = (answer.center.clone(), answer.angle, answer.margin);
    let Some(margin) = answer.margin else {
        return exact;
    };
    let to =
        |decimals: usize, value: f64| format!("{value:.decimals$}").parse().unwrap_or(value) + 0.0;
    let corner = if let Figure::Rectangle([x, y]) = report.figure {
        x.hypot(y)
    } else {
        0.0
    };
    let allowance = margin * ROUNDING_SHARE / if answer.angle.is_some() { 2.0 } else { 1.0 };
    let turned = |angle: f64| {
        let error = |rounded: f64| (rounded, (rounded - angle).abs().to_radians() * corner);
        (0..17)
            .map(|decimals| error(to(decimals, angle)))
            .find(|it| it.1 <= allowance)
            .unwrap_or((angle, 0.0))
    };
    let (angle, turn) = answer.angle.map(turned).unzip();
    let moved = |decimals: usize| {
        let place = answer.place().map(|at| to(decimals, at));
        let center = place[..answer.center.len()].to_vec();
        let step = report.ruler.distance(answer.place(), place);
        let is_allowed = report.allowed.surely_has(&center, report.ruler.globe());
        (step <= allowance && is_allowed)
            .then(|| (center, angle, Some(margin - step - turn.unwrap_or(0.0))))
    };
    (0..30).find_map(moved).unwrap_or(exact)
}

/// A length with its first two digits, rounded down.
fn two_digits(length: f64) -> f64 {
    let text = format!("{length:.5e}");
    format!("{}{}", &text[..3], &text[7..])
        .parse()
        .unwrap_or(length)
}
