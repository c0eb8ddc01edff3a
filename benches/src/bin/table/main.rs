//! Prints the benchmark tables as Markdown.
//!
//! ```text
//! cargo run --release -p maxrs-benches --bin table -- \
//!     [WORD...] [--seed=N] [--no-baselines] [--data=FOLDER] [--plot=FILE]
//! ```
//!
//! A row runs if its table's name and its labels together contain every word. A word may list
//! choices, as `towns|uniform`.
#![allow(clippy::print_stdout, reason = "printing is this program's job")]

mod circle;
mod convex;
mod demanding;
mod extensions;
mod external;
mod growth;
mod heap;
mod index;
mod landscape;
mod landscape_plot;
mod measure;
mod objects;
mod questions;
mod reading;
mod real_data;
mod rect;
mod report;
mod rotation;
mod site;
mod slow;
mod ties;
mod together;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    if let Ok(run) = std::env::var(external::RUN_VARIABLE) {
        return external::run_alone(&run);
    }
    let options = report::Options::parse(std::env::args().skip(1))?;
    landscape::all(&options)?;
    questions::all(&options);
    ties::grids(&options);
    rect::synthetic(&options);
    rect::small(&options);
    rect::real(&options);
    circle::synthetic(&options);
    circle::metrics(&options);
    circle::globe(&options);
    rotation::synthetic(&options);
    rotation::gain(&options);
    site::planar(&options);
    site::variants(&options);
    growth::tenfold(&options);
    extensions::on_towns(&options);
    objects::on_towns(&options);
    together::on_towns(&options);
    convex::on_towns(&options);
    demanding::prepared(&options);
    demanding::inputs(&options);
    index::locations(&options);
    index::rectangles(&options);
    external::transfers(&options);
    external::large(&options);
    reading::csv(&options);
    slow::known(&options);
    Ok(())
}
