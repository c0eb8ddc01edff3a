//! The Rust side of the Python benchmarks.
//!
//! It writes as many weighted towns as its argument says, as little-endian floats. Then, for each
//! line `rect` or `circle` that it reads, it prints the seconds and the weight of that query.

use std::io::{BufWriter, Write};
use std::time::Instant;

use maxrs_benches::{Workload, with_random_weights};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let count = std::env::args()
        .nth(1)
        .ok_or("give the number of points")?
        .parse()?;
    let points = with_random_weights(&Workload::Towns.points(count, 1), 1);
    let mut out = BufWriter::new(std::io::stdout());
    points
        .iter()
        .flat_map(|&(x, y, weight)| [x, y, weight])
        .try_for_each(|value| out.write_all(&value.to_le_bytes()))?;
    out.flush()?;
    for line in std::io::stdin().lines() {
        let is_rect = line? == "rect";
        let start = Instant::now();
        let weight = if is_rect {
            maxrs::exact_max_rs(&points, (1000, 1000))?.weight()
        } else {
            maxrs::exact_max_crs(&points, 500)?.weight()
        };
        writeln!(out, "{} {weight}", start.elapsed().as_secs_f64())?;
        out.flush()?;
    }
    Ok(())
}
