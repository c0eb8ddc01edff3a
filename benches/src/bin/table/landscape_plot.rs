//! The landscape as a picture: a row for each query, and a dot for each case.

use crate::measure::median;

/// One case.
pub(crate) struct Measured {
    pub(crate) sorts: f64,
    /// The place of its size among the four.
    pub(crate) step: usize,
    pub(crate) is_finished: bool,
}

const COLOURS: [&str; 4] = ["#9ecae1", "#4292c6", "#08519c", "#d95f02"];
const SIZES: [&str; 4] = [
    "0.1% of the width",
    "1%, or 1,000 sites",
    "5%, or 30 sites",
    "25%, or 3 sites",
];

/// The axis runs from 0.1 to 1,000 sorts.
fn x_of(sorts: f64) -> f64 {
    150.0 + 150.0 * (sorts.log10().clamp(-1.0, 3.0) + 1.0)
}

pub(crate) fn plot(rows: &[(&str, Vec<Measured>)]) -> String {
    let bottom = 40 + 44 * rows.len();
    let text = |x: f64, y: usize, anchor: &str, words: &str| {
        format!(r#"<text x="{x:.0}" y="{y}" text-anchor="{anchor}">{words}</text>"#)
    };
    let dot = |x: f64, y: usize, step: usize| {
        format!(
            r#"<circle cx="{x:.1}" cy="{y}" r="3.5" fill="{}"/>"#,
            COLOURS[step]
        )
    };
    let mut parts = vec![format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"790\" height=\"{}\" \
         font-family=\"sans-serif\" font-size=\"13\">",
        bottom + 48
    )];
    parts.push(r##"<rect width="100%" height="100%" fill="#fff"/>"##.into());
    for (step, size) in SIZES.into_iter().enumerate() {
        let x = x_of(0.1) + 155.0 * step as f64;
        parts.extend([dot(x, 16, step), text(x + 9.0, 20, "start", size)]);
    }
    for sorts in [0.1, 1.0, 10.0, 100.0, 1000.0] {
        let x = x_of(sorts);
        parts.push(format!(
            r##"<path d="M{x:.0} 36V{bottom}" stroke="#ccc"/>"##
        ));
        parts.push(text(x, bottom + 16, "middle", &sorts.to_string()));
    }
    let caption = "Time in sorts of the same points; the line is the median";
    parts.push(text(x_of(10.0), bottom + 38, "middle", caption));
    for ((name, dots), y) in rows.iter().zip((60..).step_by(44)) {
        parts.push(text(x_of(0.1) - 10.0, y + 4, "end", name));
        parts.extend(
            dots.iter()
                .map(|it| dot(x_of(it.sorts), y - 12 + 8 * it.step, it.step)),
        );
        let x = x_of(median(dots.iter().map(|it| it.sorts).collect()));
        parts.push(format!(
            r##"<path d="M{x:.1} {}v36" stroke="#222" stroke-width="2"/>"##,
            y - 18
        ));
    }
    parts.join("\n") + "\n</svg>\n"
}
