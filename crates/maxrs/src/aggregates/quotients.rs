//! Aggregates that divide one sum by another, and their bound.

use super::running_sum::{RunningSum, unless_summable};
use crate::Aggregate;

/// The numerator and the denominator.
type Sums = [RunningSum; 2];

/// What one point adds to both.
trait Term: Copy {
    fn parts(self) -> [f64; 2];

    /// The first over the second, which is positive.
    fn quotient(self) -> f64;

    #[inline]
    fn add_to(self, sums: &mut Sums) {
        sums.iter_mut()
            .zip(self.parts())
            .for_each(|(sum, part)| sum.add(part));
    }
}

impl Term for f64 {
    #[inline]
    fn parts(self) -> [f64; 2] {
        [self, 1.0]
    }

    #[inline]
    fn quotient(self) -> f64 {
        self
    }
}

/// The two parts, and then their quotient.
impl Term for [f64; 3] {
    #[inline]
    fn parts(self) -> [f64; 2] {
        [self[0], self[1]]
    }

    #[inline]
    fn quotient(self) -> f64 {
        self[2]
    }
}

fn quotient([above, below]: &Sums, least: f64) -> Option<f64> {
    (below.float() >= least && below.float() > 0.0).then(|| above.over(below))
}

/// The greatest quotient that `sums` reach with any `terms` and a denominator from `least` up.
///
/// The best terms fill the denominator up, and then every term above the quotient helps. Only a
/// part of the last filling term may be needed. No set has that, so it only raises the bound.
fn greatest_quotient<T: Term>(mut sums: Sums, least: f64, mut terms: Vec<T>) -> Option<f64> {
    let by_quotient = |a: &T, b: &T| b.quotient().total_cmp(&a.quotient());
    let is_filled = |sums: &Sums| quotient(sums, least).is_some();
    let with = |sums: Sums, terms: &[T]| {
        terms.iter().fold(sums, |mut sums, term| {
            term.add_to(&mut sums);
            sums
        })
    };
    let mut taken = 0;
    let mut partly = f64::MIN;
    if !is_filled(&sums) {
        // The term that fills it lies in `taken..end`.
        let mut end = terms.len();
        while end - taken > 1 {
            let middle = taken.midpoint(end);
            terms[taken..end].select_nth_unstable_by(middle - taken, by_quotient);
            let more = with(sums, &terms[taken..middle]);
            if is_filled(&more) {
                end = middle
            } else {
                (sums, taken) = (more, middle)
            }
        }
        let last = *terms.get(taken)?;
        let before = sums;
        (sums, taken) = (with(sums, &[last]), taken + 1);
        let whole = quotient(&sums, least)?;
        if sums[1].float() > least && last.quotient() < whole {
            // Here the quotient falls as more of the last term is taken.
            let part = (before[0].float() + (least - before[1].float()) * last.quotient()) / least;
            let size = (before[0].float().abs() + (least * last.quotient()).abs()) / least;
            // That rounds seven times, each by at most `ε / 2` of this size.
            partly = part + size * 4.0 * f64::EPSILON;
        }
    }
    // Dinkelbach's iteration: the quotient rises, so the terms that help get fewer until all do.
    let mut best = sums[0].over(&sums[1]);
    terms.drain(..taken);
    loop {
        let mut kept = 0;
        for at in 0..terms.len() {
            terms[kept] = terms[at];
            kept += usize::from(terms[at].quotient() > best);
        }
        terms.truncate(kept);
        let [above, below] = with(sums, &terms);
        match above.over(&below) {
            next if next > best => best = next,
            _ => return Some(best.max(partly)),
        }
    }
}

/// The start of a quotient's gains, and the gain of a point's two parts.
///
/// A quotient exceeds `to_beat` by the sum of `above - to_beat · below` over its denominator. If it
/// does, the least possible denominator gives the most.
fn quotient_gains(
    sums: &Sums,
    least: f64,
    to_beat: f64,
) -> Option<(f64, impl Fn([f64; 2]) -> f64 + use<>)> {
    let [above, below] = sums.map(|sum| sum.float());
    let least = least.max(below);
    // Neither number may pass for an exact whole one. The start errs by three roundings of the
    // quotient and of `to_beat`.
    let gain = move |[above, below]: [f64; 2]| ((-to_beat).mul_add(below, above) / least).next_up();
    let rounding = 2.0 * f64::EPSILON * (to_beat.abs() + (above / least).abs());
    (least > 0.0 && to_beat.is_finite()).then(|| (to_beat + gain([above, below]) + rounding, gain))
}

/// The mean of a value of each point, or `None` for too few points.
#[derive(Clone, Copy, Debug)]
pub struct Mean<F> {
    min_count: usize,
    value: F,
}

impl<F> Mean<F> {
    /// The mean of what `value` gives, among at least `min_count` points and at least one.
    pub fn new<P>(min_count: usize, value: F) -> Self
    where
        F: Fn(&P) -> f64,
    {
        Self {
            min_count: min_count.max(1),
            value,
        }
    }
}

fn sums_of(&(count, sum): &(usize, RunningSum)) -> Sums {
    let mut sums = [sum, RunningSum::default()];
    sums[1].add(count as f64);
    sums
}

/// Not generic, so that it is compiled once and optimised with the library.
fn greatest_mean(sure: Sums, min_count: usize, values: Vec<f64>) -> Option<f64> {
    greatest_quotient(sure, min_count as f64, values)
}

impl<P, F: Fn(&P) -> f64 + Sync> Aggregate<P> for Mean<F> {
    type State = (usize, RunningSum);
    type Score = Option<f64>;

    fn empty(&self) -> Self::State {
        Default::default()
    }

    fn add(&self, (count, sum): &mut Self::State, point: &P) {
        *count += 1;
        sum.add((self.value)(point));
    }

    fn score(&self, state: &Self::State) -> Option<f64> {
        quotient(&sums_of(state), self.min_count as f64)
    }

    fn bound(&self, sure: &Self::State, maybe: &[&P]) -> Option<Option<f64>> {
        if sure.0 + maybe.len() < self.min_count {
            return Some(None);
        }
        let values = maybe.iter().map(|point| (self.value)(point)).collect();
        Some(greatest_mean(sums_of(sure), self.min_count, values))
    }

    fn gains(&self, sure: &Self::State, to_beat: f64) -> Option<(f64, impl Fn(&P) -> f64)> {
        let (start, gain) = quotient_gains(&sums_of(sure), self.min_count as f64, to_beat)?;
        Some((start, move |point: &P| gain([(self.value)(point), 1.0])))
    }

    fn to_number(&self, mean: Option<f64>) -> Option<f64> {
        mean
    }

    fn invalid_value(&self, point: &P) -> Option<f64> {
        unless_summable((self.value)(point))
    }
}

/// One sum over another, such as cases among residents. Too small a denominator gives `None`.
///
/// ```
/// use maxrs::PointWithData;
/// use maxrs::aggregates::Ratio;
///
/// type Village = PointWithData<[i32; 2], [f64; 2]>; // its cases and its residents
/// let villages = [(0, [2.0, 4.0]), (5, [10.0, 100.0]), (6, [30.0, 100.0]), (20, [9.0, 200.0])];
/// let villages = villages.map(|(x, counts)| Village::new([x, 0], counts));
/// let rate = Ratio::new(150.0, |it: &Village| it.data);
/// assert_eq!(maxrs::MaxCrs::new(1).solve_aggregate(&villages, &rate)?.weight(), Some(0.2));
/// # Ok::<(), maxrs::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Ratio<F> {
    min_denominator: f64,
    parts: F,
}

impl<F> Ratio<F> {
    /// `parts` gives what a point adds to the numerator and to the denominator; the second must not
    /// be negative. The denominator must be positive, and at least `min_denominator`.
    pub fn new<P>(min_denominator: f64, parts: F) -> Self
    where
        F: Fn(&P) -> [f64; 2],
    {
        Self {
            min_denominator: min_denominator.max(0.0),
            parts,
        }
    }
}

/// See [`greatest_mean`].
fn greatest_ratio(mut sure: Sums, least: f64, mut terms: Vec<[f64; 3]>) -> Option<f64> {
    // A term without a denominator helps if it gains, whatever the others are.
    terms.retain(|term| {
        sure[0].add(if term[1] == 0.0 {
            term[0].max(0.0)
        } else {
            0.0
        });
        term[1] > 0.0
    });
    // An empty denominator needs a whole term.
    let smallest = terms.iter().map(|term| term[1]).reduce(f64::min);
    let least = smallest
        .filter(|_| sure[1].float() == 0.0)
        .map_or(least, |it| it.max(least));
    greatest_quotient(sure, least, terms)
}

impl<P, F: Fn(&P) -> [f64; 2] + Sync> Aggregate<P> for Ratio<F> {
    type State = [RunningSum; 2];
    type Score = Option<f64>;

    fn empty(&self) -> Sums {
        Default::default()
    }

    fn add(&self, sums: &mut Sums, point: &P) {
        sums.iter_mut()
            .zip((self.parts)(point))
            .for_each(|(sum, part)| sum.add(part));
    }

    fn score(&self, sums: &Sums) -> Option<f64> {
        quotient(sums, self.min_denominator)
    }

    fn bound(&self, sure: &Sums, maybe: &[&P]) -> Option<Option<f64>> {
        let terms = maybe.iter().map(|point| (self.parts)(point));
        let terms = terms
            .map(|[above, below]| [above, below, above / below])
            .collect();
        Some(greatest_ratio(*sure, self.min_denominator, terms))
    }

    fn gains(&self, sure: &Sums, to_beat: f64) -> Option<(f64, impl Fn(&P) -> f64)> {
        let (start, gain) = quotient_gains(sure, self.min_denominator, to_beat)?;
        Some((start, move |point: &P| gain((self.parts)(point))))
    }

    fn to_number(&self, ratio: Option<f64>) -> Option<f64> {
        ratio
    }

    fn invalid_value(&self, point: &P) -> Option<f64> {
        let [above, below] = (self.parts)(point);
        unless_summable(above)
            .or(unless_summable(below))
            .or((below < 0.0).then_some(below))
    }
}
