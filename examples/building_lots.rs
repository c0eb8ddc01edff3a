//! A new shop in a made-up town on a lake: anywhere, on dry land, or on one of the lots for sale.
#![allow(clippy::print_stdout, reason = "an example shows its result")]

use maxrs::{Area, MaxBrnn, Paths, PointSet};

fn main() -> Result<(), maxrs::Error> {
    let quarters = [(-6, 0, 900), (6, 1, 700), (0, 7, 400), (1, -7, 650)];
    let shops = [[-12, 2], [12, -3], [0, 11]];
    let lots = [[-5, -5], [5, 5], [4, -6]];
    let mut lake = Paths::default();
    lake.polygon([[-4, -4], [4, -3], [4, 4], [-3, 5], [-4, -4]]);

    let query = MaxBrnn::new();
    let on_land = query.clone().outside(&Area::new(&[lake])?);
    let on_a_lot = query.clone().candidates(&lots);
    for (label, query) in [
        ("Anywhere", &query),
        ("On land", &on_land),
        ("On a lot", &on_a_lot),
    ] {
        let best = query.solve(&quarters, &shops)?;
        println!(
            "{label}: {} customers at {:.1?}",
            best.weight(),
            best.center()
        );
    }
    let weights = query.weigh_each(&PointSet::new(&quarters), &PointSet::new(&shops), &lots)?;
    for (lot, (weight, _)) in lots.iter().zip(weights) {
        println!("The lot at {lot:?} wins {weight}");
    }
    Ok(())
}
