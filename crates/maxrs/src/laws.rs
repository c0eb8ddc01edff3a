//! Checks your own [`Weight`], [`CoordinateNum`], [`Aggregate`] or [`ConvexShape`] against its
//! laws, on a sample. Call these functions from a test.

use std::ops::Add;

use maxrs_core::{Number, amount_from, broken_law, dot, number_of, round_trip, set_bits};

use crate::aggregate::definition::Folding;
use crate::{Aggregate, ConvexShape, CoordinateNum, Error, Weight};

/// Only so many of a sample are used, since the checks take every pair.
const MAX_SAMPLE: usize = 256;

/// The share of its terms' magnitudes by which a sum of float weights may be off. A weight may
/// round as an `f32` does, and this allows for 16 such roundings: 16 · 2^-24 < 10^-6.
const SUM_TOLERANCE: f64 = 1e-6;

/// The strides at which an aggregate's sets are drawn from the sample, so that neighbours differ.
const SET_STRIDES: [usize; 4] = [1, 2, 3, 7];

/// The most points in such a set. Its check takes time quadratic in this.
const MAX_SET: usize = 24;

/// So many of them may join the others when a bound is checked, which tries all their subsets.
const MAX_UNSURE: usize = 6;

/// The share of their magnitudes by which an aggregate's gains may be off.
const GAIN_TOLERANCE: f64 = 1e-12;

/// Gives the first law that a pair of the sample breaks, as an error.
fn check_pairs<T: Copy>(
    sample: &[T],
    check: impl Fn(T, T) -> Result<(), &'static str>,
) -> Result<(), Error> {
    let sample = &sample[..sample.len().min(MAX_SAMPLE)];
    for (first, &a) in sample.iter().enumerate() {
        for (second, &b) in sample.iter().enumerate() {
            check(a, b).map_err(|law| broken_law(law, vec![first, second]))?;
        }
    }
    Ok(())
}

fn require(holds: bool, law: &'static str) -> Result<(), &'static str> {
    if holds { Ok(()) } else { Err(law) }
}

/// Whether the amount of `sum` is that of `a` and `b` together.
fn adds_up<W: Weight>(a: W, b: W, sum: W) -> bool {
    match [a, b, sum].map(number_of) {
        [Number::Integer(a), Number::Integer(b), Number::Integer(sum)] => {
            a.checked_add(b) == Some(sum)
        }
        floats => {
            let [a, b, sum] = floats.map(Number::rounded);
            (a + b - sum).abs() <= SUM_TOLERANCE * (a.abs() + b.abs())
        }
    }
}

fn comes_back<W: Weight + PartialEq>(weight: W) -> bool {
    W::from_amount(weight.to_amount()) == Some(weight)
}

/// Checks the conversions of a [`Weight`] on each pair among the first 256 weights, whose sums
/// must fit the type.
///
/// ```
/// assert!(maxrs::laws::check_weight(&[0_u8, 1, 100]).is_ok());
/// assert!(maxrs::laws::check_weight(&[200_u8]).is_err()); // 200 + 200 does not fit
/// ```
///
/// Each weight must come back from its amount, and the sum of two amounts must be the amount of a
/// weight. That is all that a query relies on. For a type that has `+` and `<`, call
/// [`check_weight_operators`], which also checks that the amounts agree with those.
///
/// # Errors
///
/// [`Error::BrokenLaw`], with the law and the places in the sample that break it.
pub fn check_weight<W: Weight + PartialEq>(sample: &[W]) -> Result<(), Error> {
    check_pairs(sample, |a, b| {
        require(comes_back(a), "from_amount must undo to_amount")?;
        let total = match [a, b].map(number_of) {
            [Number::Integer(a), Number::Integer(b)] => a.checked_add(b).map(Number::Integer),
            [a, b] => Some(Number::Float(a.rounded() + b.rounded())),
        };
        let sum = total.and_then(|total| W::from_amount(amount_from(total)));
        let sum = sum.filter(|&sum| adds_up(a, b, sum));
        let sum = sum.ok_or("the amount of a sum must be the sum of the amounts")?;
        require(comes_back(sum), "from_amount must undo to_amount for a sum")
    })
}

/// Checks all the laws of [`Weight`] against the type's own `+` and `<`, on each pair among the
/// first 256 weights, whose sums must fit the type.
///
/// # Errors
///
/// [`Error::BrokenLaw`], with the law and the places in the sample that break it.
pub fn check_weight_operators<W: Weight + Add<Output = W> + PartialOrd>(
    sample: &[W],
) -> Result<(), Error> {
    check_pairs(sample, |a, b| {
        require(comes_back(a), "from_amount must undo to_amount")?;
        let is_in_order = a.partial_cmp(&b) == number_of(a).partial_cmp(&number_of(b));
        require(is_in_order, "a better weight must have a greater amount")?;
        require(
            adds_up(a, b, a + b),
            "the amount of a sum must be the sum of the amounts",
        )?;
        require(
            comes_back(a + b),
            "from_amount must undo to_amount for a sum",
        )
    })
}

/// Checks the laws of [`CoordinateNum`] on each pair among the first 256 values.
///
/// ```
/// maxrs::laws::check_coordinate(&[0, 1, u64::MAX - 1, u64::MAX])?;
/// # Ok::<(), maxrs::Error>(())
/// ```
///
/// A good sample has the type's least and greatest values, their neighbours, and some fractions.
///
/// # Errors
///
/// [`Error::BrokenLaw`], with the law and the places in the sample that break it.
pub fn check_coordinate<C: CoordinateNum>(sample: &[C]) -> Result<(), Error> {
    let convert = |value: C| {
        let (primitive, back) = round_trip(value).ok_or("a value must convert to its primitive")?;
        require(
            back == Some(value),
            "a value must come back from its primitive",
        )?;
        let again = round_trip(value).map(|(primitive, _)| primitive);
        require(
            again == Some(primitive),
            "a value must always convert to the same primitive",
        )?;
        Ok(primitive)
    };
    // One value at a time comes first, so that the error names only the value at fault.
    for (index, &value) in sample.iter().enumerate().take(MAX_SAMPLE) {
        convert(value).map_err(|law| broken_law(law, vec![index]))?;
    }
    check_pairs(sample, |a, b| {
        let is_in_order = a.partial_cmp(&b) == convert(a)?.partial_cmp(&convert(b)?);
        require(is_in_order, "a greater value must have a greater primitive")
    })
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
    let folding = Folding(sample, aggregate);
    let count = sample.len().min(MAX_SAMPLE);
    let is_monotone = aggregate.is_monotone(sample);
    for (first, step) in (0..count).flat_map(|first| SET_STRIDES.map(|step| (first, step))) {
        let mut set = Vec::new();
        let mut state = aggregate.empty();
        for point in (0..count)
            .step_by(step)
            .map(|offset| (first + offset) % count)
            .take(MAX_SET)
        {
            let before = state.clone();
            let score_before = aggregate.score(&state);
            aggregate.add(&mut state, &sample[point]);
            set.push(point);
            let score = aggregate.score(&state);
            let require = |holds: bool, law| {
                if holds {
                    Ok(())
                } else {
                    Err(broken_law(law, set.clone()))
                }
            };
            require(
                score.partial_cmp(&score_before).is_some(),
                "any two scores must be comparable",
            )?;
            require(
                aggregate.score(&before) == score_before,
                "a clone of a state must be independent of it",
            )?;
            require(
                folding.score_of(set.iter().rev().copied()) == score,
                "the order of the points must not change the score",
            )?;
            require(
                !is_monotone || score >= score_before,
                "a monotone aggregate must not fall when a point is added",
            )?;
            let numbers = aggregate
                .to_number(score)
                .zip(aggregate.to_number(score_before));
            require(
                numbers.is_none_or(|(now, before)| {
                    if score > score_before {
                        now >= before
                    } else {
                        now <= before
                    }
                }),
                "a greater score must have no smaller number",
            )?;
        }
        let set = &set[..set.len().min(1 + first % MAX_SET)];
        let (sure, maybe) = set.split_at(set.len().saturating_sub(MAX_UNSURE));
        check_bound(&folding, sure, maybe)?;
        check_gains(&folding, sure, maybe, is_monotone)?;
    }
    Ok(())
}

/// Checks the bound for some sure points, and some that may join them.
fn check_bound<P, A: Aggregate<P>>(
    folding: &Folding<'_, P, A>,
    sure: &[usize],
    maybe: &[usize],
) -> Result<(), Error> {
    let Folding(_, aggregate) = *folding;
    let state = folding.state(aggregate.empty(), sure.iter().copied());
    let bound = folding.bound(&state, maybe.iter().copied());
    if bound.is_some() != aggregate.bound(&aggregate.empty(), &[]).is_some() {
        return Err(broken_law(
            "a bound must be given for all arguments or for none",
            [sure, maybe].concat(),
        ));
    }
    let Some(bound) = bound else { return Ok(()) };
    for subset in subsets(sure, maybe) {
        let order = folding.score_of(subset.iter().copied()).partial_cmp(&bound);
        if order.is_none_or(|order| order.is_gt()) {
            return Err(broken_law("no set may score above the bound", subset));
        }
    }
    Ok(())
}

/// The sure points with each choice of the others. A set's number is the mask of that choice.
fn subsets(sure: &[usize], maybe: &[usize]) -> impl Iterator<Item = Vec<usize>> {
    let joining = |chosen| set_bits(chosen).map(|at| maybe[at]);
    (0..1 << maybe.len()).map(move |chosen| sure.iter().copied().chain(joining(chosen)).collect())
}

/// Checks the gains likewise, with nothing to beat and with the number of each set to beat.
fn check_gains<P, A: Aggregate<P>>(
    folding: &Folding<'_, P, A>,
    sure: &[usize],
    maybe: &[usize],
    is_monotone: bool,
) -> Result<(), Error> {
    let Folding(points, aggregate) = *folding;
    let state = folding.state(aggregate.empty(), sure.iter().copied());
    let sets = Vec::from_iter(subsets(sure, maybe));
    let scores = Vec::from_iter(sets.iter().map(|it| folding.score_of(it.iter().copied())));
    for rival in scores.iter().copied().map(Some).chain([None]) {
        let to_beat = rival.and_then(|rival| aggregate.to_number(rival));
        let Some((start, gain)) = aggregate.gains(&state, to_beat.unwrap_or(f64::NEG_INFINITY))
        else {
            continue;
        };
        let gains = Vec::from_iter(maybe.iter().map(|&point| gain(&points[point])));
        for (chosen, (set, &score)) in (0..).zip(sets.iter().zip(&scores)) {
            let require =
                |holds, law| require(holds, law).map_err(|it| broken_law(it, set.clone()));
            let terms = || set_bits(chosen).map(|at| gains[at]).chain([start]);
            let number = aggregate.to_number(score);
            if to_beat.is_some() && Some(score) > rival {
                require(
                    number > to_beat,
                    "with gains, a greater score must have a greater number",
                )?;
            }
            let size: f64 = terms().chain(to_beat).map(f64::abs).sum();
            let most = terms().sum::<f64>() + size * GAIN_TOLERANCE;
            require(
                number <= to_beat || number <= Some(most),
                "no score above the one to beat may exceed the start plus its points' gains",
            )?;
            let mut idle = set_bits(chosen).filter(|&at| is_monotone && gains[at] <= 0.0);
            require(
                idle.all(|at| scores[chosen as usize ^ 1 << at] == score),
                "a point without gain must not change a monotone score",
            )?;
        }
    }
    Ok(())
}

/// Checks the laws of [`ConvexShape`] on each pair of 256 points in and around its extent.
///
/// # Errors
///
/// [`Error::BrokenLaw`], with the law. Its places number those points, row by row from the lowest.
pub fn check_shape(shape: &impl ConvexShape) -> Result<(), Error> {
    const SIDE: usize = MAX_SAMPLE.isqrt();
    let [min, max] = [shape.extent().min(), shape.extent().max()];
    // The outer rows and columns lie just beyond the extent.
    let step = |axis: usize, at: usize| {
        min[axis] + (max[axis] - min[axis]) * (at as f64 / (SIDE - 1) as f64 * 1.002 - 0.001)
    };
    let points: Vec<_> = (0..MAX_SAMPLE)
        .map(|at| [step(0, at % SIDE), step(1, at / SIDE)])
        .collect();
    // That is the share of the size by which a search lets values be off.
    let rounding = 1e-10 * (max[0] - min[0]).hypot(max[1] - min[1]);
    let (sine, cosine) = (std::f64::consts::TAU / f64::from(shape.symmetry().max(1))).sin_cos();
    check_pairs(&points, |from, to| {
        let [(value, gradient), (other, _)] = [from, to].map(|point| shape.signed_distance(point));
        let is_within = (0..2).all(|axis| (min[axis]..=max[axis]).contains(&from[axis]));
        let turned = shape
            .signed_distance([
                from[0] * cosine - from[1] * sine,
                from[0] * sine + from[1] * cosine,
            ])
            .0;
        require(
            dot(gradient, gradient) <= 1.0 + 1e-12,
            "the gradient must be no longer than 1",
        )?;
        require(
            other >= value + dot(gradient, [to[0] - from[0], to[1] - from[1]]) - rounding,
            "the value must be nowhere below a tangent",
        )?;
        require(is_within || value > 0.0, "the extent must hold the shape")?;
        require(
            (turned - value).abs() <= rounding,
            "a turn by the symmetry must change no value",
        )
    })
}
