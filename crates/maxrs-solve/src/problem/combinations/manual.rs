//! Writes the manual's matrix from the table of conflicts, and checks that the manual has it.

use super::Feature::{self, *};
use crate::problem::combinations::{OPTIONS, WINDOWS, check_features};

type Choice = &'static [(Feature, &'static str)];

/// A query takes one feature of each choice; a rectangle takes no metric.
const CHOICES: [Choice; 4] = [
    &[(Plane, "plane"), (Space, "3-D"), (OnGlobe, "globe")],
    &[(Within, "with a limit"), (Anywhere, "without a limit")],
    &[(InMemory, "in memory"), (Stream, "on a stream")],
    &[(L1, "L1"), (L2, "L2"), (LInf, "L∞"), (Lp, "Lp")],
];

/// The ways to complete a window and an option to a query that is offered.
fn completions(window: Feature, option: Feature) -> Vec<Vec<Feature>> {
    let mut queries = vec![vec![
        window,
        option,
        if option == Approximate { option } else { Exact },
    ]];
    for choice in &CHOICES[..if matches!(window, Ball | Site) { 4 } else { 3 }] {
        let is_mode = choice[0].0 == InMemory && matches!(option, Index | Plan);
        if !is_mode && choice.iter().all(|&(feature, _)| feature != option) {
            let extended = |query: &Vec<Feature>| {
                choice
                    .iter()
                    .map(|&(feature, _)| [query, &[feature][..]].concat())
                    .collect::<Vec<_>>()
            };
            queries = queries.iter().flat_map(extended).collect();
        }
    }
    queries.retain(|query| check_features(query).is_ok());
    queries
}

/// "yes", "no", or the choices that the option narrows.
fn cell(window: Feature, option: Feature) -> String {
    let [offered, usual] = [option, window].map(|option| completions(window, option));
    let names = |queries: &[Vec<Feature>], choice: Choice| {
        let is_used = |&&(feature, _): &&(Feature, &str)| {
            queries.iter().any(|query| query.contains(&feature))
        };
        choice
            .iter()
            .filter(is_used)
            .map(|&(_, name)| name)
            .collect::<Vec<_>>()
            .join(", ")
    };
    let is_narrowed = |choice: &Choice| {
        let left = names(&offered, choice);
        // What streams lack is said once, below the matrix.
        let is_implied = choice.iter().any(|&(feature, _)| feature == option)
            || ["", "in memory"].contains(&&*left);
        !is_implied && left != names(&usual, choice)
    };
    let limits: Vec<_> = CHOICES
        .into_iter()
        .filter(is_narrowed)
        .map(|choice| names(&offered, choice))
        .collect();
    match (offered.is_empty(), limits.is_empty()) {
        (true, _) => "no".into(),
        (false, true) => "yes".into(),
        (false, false) => limits.join("; "),
    }
}

#[test]
fn the_manual_has_the_matrix() {
    let line = |first: &str, cells: [String; 5]| format!("| {first} | {} |\n", cells.join(" | "));
    let mut matrix =
        line("With", WINDOWS.map(|(_, name)| name.into())) + "|---|---|---|---|---|---|\n";
    for &(option, name) in OPTIONS {
        matrix += &line(name, WINDOWS.map(|(window, _)| cell(window, option)));
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/semantics.md");
    assert!(
        std::fs::read_to_string(path).unwrap().contains(&matrix),
        "docs/semantics.md needs this matrix:\n{matrix}"
    );
}
