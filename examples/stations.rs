//! Twelve stations that each serve 250 km, among the towns of the United States.
#![allow(clippy::print_stdout, reason = "an example shows its result")]

use maxrs::{Globe, MaxCrs, Target};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let towns = maxrs_examples::read("us-towns.csv")?;
    let query = MaxCrs::new(250_000).globe(Globe::EARTH);
    let greedy = query.solve_top(&towns, 12)?;
    let greedy = greedy
        .iter()
        .map(|it| it.weight())
        .reduce(|a, b| a + b)
        .unwrap_or_default();
    let cover = query.solve_together(&towns, 12)?;
    println!("One by one they reach {greedy} people.");
    println!(
        "Together they reach {}, and no twelve reach more than {}.",
        cover.total(),
        cover.upper_bound()
    );
    for station in cover.places() {
        println!(
            "{:>9} around {}",
            station.weight(),
            maxrs_examples::largest(&towns, station.covered())
        );
    }
    let half = query.solve_smallest(&towns, Target::share(0.5))?;
    println!(
        "Half of them live within {:.0} km of {:.2?}.",
        half.shape().radius() / 1e3,
        half.center()
    );
    Ok(())
}
