//! The figure in the docs must show what the search does today.

#[test]
fn the_figure_in_the_docs_is_current() {
    let drawn = maxrs_benches::search_figure().unwrap();
    assert!(drawn.len() < 80_000, "{} bytes", drawn.len());
    // By lines, since a checkout may have changed their endings.
    assert!(
        drawn
            .lines()
            .eq(include_str!("../../docs/search.svg").lines()),
        "run `cargo run --release -p maxrs-benches --bin figure > docs/search.svg`, \
         and update the counts in docs/architecture.md"
    );
}
