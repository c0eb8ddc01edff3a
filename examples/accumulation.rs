//! An insurer's worst fire and worst blast among some made-up buildings, in metres.
#![allow(clippy::print_stdout, reason = "an example shows its result")]

use maxrs::{Footprint, FootprintRule, MaxCrs, Paths, PointSet};

struct Building {
    name: &'static str,
    walls: Vec<[i32; 2]>,
    insured: u32,
}

impl Footprint for Building {
    type Weight = u32;

    fn trace(&self, paths: &mut Paths) {
        paths.polygon(self.walls.iter().chain(self.walls.first()).copied());
    }

    fn weight(&self) -> u32 {
        self.insured
    }
}

fn main() -> Result<(), maxrs::Error> {
    let building = |name, [x, y]: [i32; 2], side: i32, insured| Building {
        name,
        walls: vec![[x, y], [x + side, y], [x + side, y + side], [x, y + side]],
        insured,
    };
    let estate = [
        building("mill", [-100, 290], 200, 1000),
        building("depot", [-100, -100], 200, 500),
        building("foundry", [310, -100], 200, 500),
        building("office", [900, 600], 40, 800),
    ];
    for rule in [FootprintRule::Centroid, FootprintRule::Partly] {
        let fire = MaxCrs::new(200).solve_on(&PointSet::from_footprints(&estate, rule)?)?;
        let names: Vec<_> = fire.covered().iter().map(|&at| estate[at].name).collect();
        println!(
            "{rule:?}: {} within 200 m ({})",
            fire.weight(),
            names.join(", ")
        );
    }
    let buildings = PointSet::from_footprints(&estate, FootprintRule::Partly)?;
    let blast = MaxCrs::with_rings([(50, 1.0), (200, 0.25), (400, 0.1)]).solve_on(&buildings)?;
    println!(
        "The worst blast costs {}, at {:.0?}",
        blast.weight(),
        blast.center()
    );
    Ok(())
}
