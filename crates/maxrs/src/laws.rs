//! Checks your own [`Weight`] or [`Aggregate`] against its laws, on a sample. Call them from a test.

use std::ops::Add;

use maxrs_core::{Number, broken_law, number_of};

use crate::aggregate::Folding;
use crate::{Aggregate, Error, Weight};

/// Only so many of a sample are used.
const MAX_SAMPLE: usize = 256;

/// Checks the laws of [`Weight`] on each pair among the first 256 weights, whose sums must fit the type.
///
/// # Errors
///
/// [`Error::BrokenLaw`], with the law and the places in the sample that break it.
pub fn check_weight<W: Weight + Add<Output = W> + PartialOrd>(sample: &[W]) -> Result<(), Error> {
    let sample = || sample.iter().copied().take(MAX_SAMPLE).enumerate();
    for ((first, a), (second, b)) in sample().flat_map(|a| sample().map(move |b| (a, b))) {
        let require = |holds: bool, law| if holds { Ok(()) } else { Err(broken_law(law, vec![first, second])) };
        require(W::from_amount(a.to_amount()) == Some(a), "from_amount must undo to_amount")?;
        require(
            a.partial_cmp(&b) == number_of(a).partial_cmp(&number_of(b)),
            "a better weight must have a greater amount",
        )?;
        let adds_up = match [a, b, a + b].map(number_of) {
            [Number::Integer(a), Number::Integer(b), Number::Integer(sum)] => a.checked_add(b) == Some(sum),
            // The type may round its own sums, as an `f32` does.
            [a, b, sum] => {
                (a.rounded() + b.rounded() - sum.rounded()).abs() <= 1e-6 * (a.rounded().abs() + b.rounded().abs())
            }
        };
        require(adds_up, "the amount of a sum must be the sum of the amounts")?;
        require(W::from_amount((a + b).to_amount()) == Some(a + b), "from_amount must undo to_amount for a sum")?;
    }
    Ok(())
}

/// Checks the laws of [`Aggregate`] on a few thousand sets of the first 256 points.
///
/// Scores must be equal in any order, so a plain sum of floats fails; the
/// [ready-made ones](crate::aggregates) add in more bits.
///
/// # Errors
///
/// [`Error::BrokenLaw`], with the law and the places in the sample that break it.
pub fn check_aggregate<P, A: Aggregate<P>>(aggregate: &A, sample: &[P]) -> Result<(), Error> {
    let (folding, count) = (Folding(sample, aggregate), sample.len().min(MAX_SAMPLE));
    let is_monotone = aggregate.is_monotone(sample);
    for (first, step) in (0..count).flat_map(|first| [1, 2, 3, 7].map(|step| (first, step))) {
        let (mut set, mut state) = (Vec::new(), aggregate.empty());
        for point in (0..count).step_by(step).map(|offset| (first + offset) % count).take(24) {
            let (before, score_before) = (state.clone(), aggregate.score(&state));
            aggregate.add(&mut state, &sample[point]);
            set.push(point);
            let score = aggregate.score(&state);
            let require = |holds: bool, law| if holds { Ok(()) } else { Err(broken_law(law, set.clone())) };
            require(score.partial_cmp(&score_before).is_some(), "any two scores must be comparable")?;
            require(aggregate.score(&before) == score_before, "a clone of a state must be independent of it")?;
            require(
                folding.score_of(set.iter().rev().copied()) == score,
                "the order of the points must not change the score",
            )?;
            require(!is_monotone || score >= score_before, "a monotone aggregate must not fall when a point is added")?;
        }
    }
    Ok(())
}
