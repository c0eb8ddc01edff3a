//! The square of one degree a side whose cities hold the most people.
#![allow(clippy::print_stdout, reason = "an example shows its result")]

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let cities = maxrs_examples::read("world-cities.csv")?;
    let best = maxrs::exact_max_rs(&cities, (1.0, 1.0))?;
    let [lon, lat] = best.center();
    println!(
        "{} people in {} cities around {lon:.4}, {lat:.4}",
        best.weight(),
        best.covered().len()
    );
    println!(
        "the largest: {}",
        maxrs_examples::largest(&cities, best.covered())
    );
    Ok(())
}
