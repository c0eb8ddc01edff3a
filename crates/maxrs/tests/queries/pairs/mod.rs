//! Every pair of options, for every window. What the table of combinations refuses must be refused
//! with advice, and all else must agree with a brute force.
//!
//! `MAXRS_ROUNDS` repeats that on fresh inputs, from the seed `MAXRS_SEED` on.

mod brute;
mod case;
mod solving;

use maxrs::Error;
use maxrs_solve::Feature::{self, *};
use maxrs_solve::{OPTIONS, WINDOWS, check_features};

use self::case::Case;

/// The manual's matrix leaves these to its notes.
const MORE_OPTIONS: [Feature; 5] = [L1, LInf, Ellipsoid, RTree, VolTree];

/// What some options need beside them, such as a limit on the centre for minimising.
const COMPLETIONS: [&[Feature]; 4] = [&[], &[Within], &[L1], &[Stream]];

fn cases(seed: u64) -> Vec<Case> {
    let options = Vec::from_iter(OPTIONS.iter().map(|row| row.0).chain(MORE_OPTIONS));
    let mut cases = Vec::new();
    for (window, _) in WINDOWS {
        for (at, &first) in options.iter().enumerate() {
            for &second in &options[at..] {
                let seed = seed << 20 | cases.len() as u64;
                let case =
                    |more: &[Feature]| Case::new(&[&[window, first, second], more].concat(), seed);
                let mut completed = COMPLETIONS.into_iter().filter_map(case);
                cases.extend(
                    completed
                        .find(|it| check_features(&it.features).is_ok())
                        .or(case(&[])),
                );
            }
        }
    }
    cases
}

/// Whether the case was answered; `None` if the builders have no way to ask it.
fn check(case: &Case) -> Option<bool> {
    let outcome = solving::solve(case)?;
    match (check_features(&case.features), outcome) {
        (Ok(()), Ok(results)) => {
            brute::check(case, &results);
            return Some(true);
        }
        (Ok(()), Err(Error::NoAllowedCenter)) if brute::has_no_center(case) => {}
        (Err(_), Err(Error::Unsupported { instead, .. })) => assert!(!instead.is_empty()),
        // These name the point, and say in their text what takes it.
        (Err(_), Err(Error::NegativeWeight { .. })) if case.has(NegativeWeights) => {}
        (Err(_), Err(Error::InexactCoordinate { .. } | Error::OffTheGlobe { .. }))
            if case.has(AnyInteger) => {}
        (table, outcome) => panic!("{case:?}: the table says {table:?}, and the query {outcome:?}"),
    }
    Some(false)
}

#[test]
fn every_pair_works_or_is_refused_with_advice() {
    let setting = |name, usual| std::env::var(name).map_or(usual, |it| it.parse().unwrap());
    let (first, rounds) = (setting("MAXRS_SEED", 1), setting("MAXRS_ROUNDS", 1));
    let [mut answered, mut refused, mut failed] = [0; 3];
    for case in (first..first + rounds).flat_map(cases) {
        // Each failure prints its case, and the others go on.
        match std::panic::catch_unwind(|| check(&case)) {
            Ok(Some(true)) => answered += 1,
            Ok(Some(false)) => refused += 1,
            Ok(None) => {}
            Err(_) => failed += 1,
        }
    }
    let counts = format!("{answered} answered, {refused} refused, {failed} failed\n");
    std::io::Write::write_all(&mut std::io::stderr(), counts.as_bytes()).unwrap();
    assert!(failed == 0 && answered > 450 * rounds && refused > 300 * rounds);
}
