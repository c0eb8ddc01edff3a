//! Where a mage should aim a fireball: in range, at the most enemies, and clear of allies.
#![allow(clippy::print_stdout, reason = "an example shows its result")]

use maxrs::{MaxCrs, PointSet};

fn main() -> Result<(), maxrs::Error> {
    // A name, a position, the radius of the body, and what a hit is worth.
    let units = [
        ("mage", [0.0, 0.0], 0.4, -9),
        ("knight", [6.0, 1.0], 0.5, -5),
        ("goblin", [7.0, 2.5], 0.3, 2),
        ("archer", [9.5, 4.0], 0.3, 3),
        ("ogre", [10.0, -0.5], 1.5, 6),
        ("dragon", [19.0, 0.0], 3.0, 20),
    ];
    let points = units.map(|(_, position, _, worth)| (position, worth));
    let bodies = PointSet::new(&points).with_reach(|at| units[at].2)?;
    let aim = MaxCrs::new(2.5).near(units[0].1, 10).solve_on(&bodies)?;
    let hit: Vec<_> = aim.covered().iter().map(|&at| units[at].0).collect();
    println!(
        "Aim at {:.1?} for {}: {}",
        aim.center(),
        aim.weight(),
        hit.join(", ")
    );
    Ok(())
}
