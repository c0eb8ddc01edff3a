//! The laws of an aggregate's bound: the ready-made ones keep them, and the checker finds a fault.

use maxrs::aggregates::{CappedSum, Mean, Ratio, Sum};
use maxrs::{Aggregate, MaxCrs, MaxRs, laws};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::bounded::{Cell, denominator};
use crate::support::seeded;

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_bounds_keep_the_laws(cells in vec((-4..5, -4..5, -5..10), 1..14), least in 0..6) {
        check_laws(&cells, least);
    }
}

fn check_laws(cells: &[Cell], least: i32) {
    let tenths = |cell: &Cell| f64::from(cell.2) / 10.0;
    let parts = |cell: &Cell| [tenths(cell), f64::from(denominator(cell)) / 10.0];
    let capped = CappedSum::new(|it: &Cell| (denominator(it), it.2), |_| least);
    laws::check_aggregate(&Mean::new(least as usize, tenths), cells)
        .and(laws::check_aggregate(
            &Ratio::new(f64::from(least) / 8.0, parts),
            cells,
        ))
        .and(laws::check_aggregate(&Sum::new(tenths), cells))
        .and(laws::check_aggregate(&capped, cells))
        .unwrap();
}

/// The sum of the values, with one fault in its bound or its number; or without a bound.
struct Faulty(u8);

impl Aggregate<Cell> for Faulty {
    type State = i32;
    type Score = i32;

    fn empty(&self) -> i32 {
        0
    }

    fn add(&self, sum: &mut i32, cell: &Cell) {
        *sum += cell.2;
    }

    fn score(&self, sum: &i32) -> i32 {
        *sum
    }

    fn bound(&self, sure: &i32, maybe: &[&Cell]) -> Option<i32> {
        let least = if self.0 == 0 { i32::MIN } else { 0 };
        let bound = sure + maybe.iter().map(|cell| cell.2.max(least)).sum::<i32>();
        Some(bound).filter(|_| self.0 != 3 && (self.0 != 1 || maybe.len() < 2))
    }

    fn to_number(&self, sum: i32) -> Option<f64> {
        Some(f64::from(if self.0 == 2 { -sum } else { sum }))
    }
}

#[test]
fn the_checker_finds_each_broken_law() {
    let cells = [(0, 0, 9), (1, 0, -7), (2, 0, 6)];
    for (fault, law) in [
        (0, "above the bound"),
        (1, "or for none"),
        (2, "no smaller number"),
    ] {
        let error = laws::check_aggregate(&Faulty(fault), &cells).unwrap_err();
        assert!(error.to_string().contains(law), "{error}");
    }
    laws::check_aggregate(&Faulty(3), &cells).unwrap();
    assert_eq!(
        MaxRs::new((2, 2))
            .solve_aggregate(&cells, &Faulty(3))
            .unwrap()
            .weight(),
        9
    );
    let refusal = MaxCrs::new(1)
        .solve_aggregate(&cells, &Faulty(3))
        .unwrap_err();
    assert!(refusal.to_string().contains("has no bound"));
}
