//! The busiest square kilometre of the last ten minutes, while a crowd moves through a city.
#![allow(clippy::print_stdout, reason = "an example shows its result")]

use std::collections::VecDeque;

use maxrs::RectangleIndex;

const WINDOW_SECONDS: u32 = 600;

/// A made-up ride request for each second: every third comes from a parade that heads east.
fn request(second: u32) -> [f64; 2] {
    let [across, up] =
        [0.754_877_666, 0.569_840_291].map(|step| (f64::from(second) * step).fract());
    if second.is_multiple_of(3) {
        [f64::from(second) + 800.0 * across, 4000.0 + 800.0 * up]
    } else {
        [10_000.0 * across, 10_000.0 * up]
    }
}

fn main() -> Result<(), maxrs::Error> {
    let mut index = RectangleIndex::new(&[request(0)], (1000.0, 1000.0))?;
    let mut recent = VecDeque::from([(0, 0)]);
    for second in 1..=7200 {
        recent.push_back((second, index.insert(request(second))?));
        while let Some(&(_, id)) = recent
            .front()
            .filter(|(since, _)| since + WINDOW_SECONDS <= second)
        {
            index.remove(id)?;
            recent.pop_front();
        }
        if second.is_multiple_of(900) {
            let best = index.best()?;
            let [x, y] = best.center();
            println!(
                "minute {:3}: {} of {} requests around {x:.0}, {y:.0}",
                second / 60,
                best.weight(),
                index.len()
            );
        }
    }
    Ok(())
}
