//! The city block with the most different kinds of shop.
#![allow(clippy::print_stdout, reason = "an example shows its result")]

use maxrs::{Aggregate, MaxRs};

#[derive(Clone, Copy, Debug)]
enum Kind {
    Baker,
    Butcher,
    Cafe,
    Florist,
}

/// A position in metres, and what is sold there.
struct Shop([i32; 2], Kind);

impl maxrs::Point for Shop {
    type Coordinate = i32;
    type Weight = u8;

    fn position(&self) -> [i32; 2] {
        self.0
    }

    fn weight(&self) -> u8 {
        1
    }
}

/// One bit for each kind.
struct Variety;

impl Aggregate<Shop> for Variety {
    type State = u64;
    type Score = u32;

    fn empty(&self) -> u64 {
        0
    }

    fn add(&self, kinds: &mut u64, shop: &Shop) {
        *kinds |= 1 << shop.1 as u32;
    }

    fn score(&self, kinds: &u64) -> u32 {
        kinds.count_ones()
    }

    fn is_monotone(&self, _: &[Shop]) -> bool {
        true
    }
}

fn main() -> Result<(), maxrs::Error> {
    let cafes = (0..9).map(|door| Shop([10 * door, 0], Kind::Cafe));
    let market = [
        Shop([400, 0], Kind::Baker),
        Shop([450, 60], Kind::Butcher),
        Shop([490, 20], Kind::Florist),
    ];
    let shops: Vec<_> = cafes.chain(market).collect();
    maxrs::laws::check_aggregate(&Variety, &shops)?;
    let best = MaxRs::new((100, 100)).solve_aggregate(&shops, &Variety)?;
    println!("{} kinds of shop around {:?}", best.weight(), best.center());
    Ok(())
}
