//! Prints the figure of the architecture page as SVG.
//!
//! ```text
//! cargo run --release -p maxrs-benches --bin figure > docs/search.svg
//! ```
#![allow(clippy::print_stdout, reason = "printing is this program's job")]

fn main() -> Result<(), maxrs::Error> {
    print!("{}", maxrs_benches::search_figure()?);
    Ok(())
}
