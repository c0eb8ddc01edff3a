//! Where would a new airport be the nearest one for the most people in the United States?
#![allow(clippy::print_stdout, reason = "an example shows its result")]

use maxrs::{Globe, MaxBrnn};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let towns = maxrs_examples::read("us-towns.csv")?;
    let airports = maxrs_examples::read("us-airports.csv")?;
    let query = MaxBrnn::new().globe(Globe::EARTH);
    for region in query.solve_regions(&towns, &airports, 3)? {
        let [lon, lat] = region.center();
        println!(
            "{} people at {lon:.4}, {lat:.4}: {}",
            region.weight(),
            maxrs_examples::largest(&towns, region.covered())
        );
    }
    let downtown_chicago = query.score(&towns, &airports, [-87.63, 41.88])?;
    println!(
        "{} people in downtown Chicago, for comparison",
        downtown_chicago.weight()
    );
    Ok(())
}
