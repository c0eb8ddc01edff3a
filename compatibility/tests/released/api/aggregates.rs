//! Scores that are not sums.

use std::fmt::Debug;
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

use maxrs::aggregates::{CappedSum, Count, Distinct, Mean, Ratio, Sum};
use maxrs::{Aggregate, Error, Weight, laws};

use super::Auto;

// What a generic function may rely on.
implements!(for[P, A: Aggregate<P>] A: Sync);
implements!(for[P, A: Aggregate<P>] A::State: Clone + Send + Sync + 'static);
implements!(for[P, A: Aggregate<P>] A::Score: Copy + PartialOrd + Send + Sync + 'static);

fn aggregate<P, A: Aggregate<P> + ?Sized>() {
    let _: fn(&A) -> A::State = <A as Aggregate<P>>::empty;
    let _: fn(&A, &mut A::State, &P) = <A as Aggregate<P>>::add;
    let _: fn(&A, &A::State) -> A::Score = <A as Aggregate<P>>::score;
    let _: fn(&A, &[P]) -> bool = <A as Aggregate<P>>::is_monotone;
}

fn aggregate_is_dyn_compatible<P>(aggregate: &dyn Aggregate<P, State = u8, Score = u8>) -> u8 {
    aggregate.empty()
}

fn check_aggregate<P, A: Aggregate<P>>() {
    let _: fn(&A, &[P]) -> Result<(), Error> = laws::check_aggregate::<P, A>;
}

/// It has only the required items, with the weakest types that they allow.
struct Own<T, State, Score>(T, State, Score);

impl<P, T: Sync, State, Score> Aggregate<P> for Own<T, State, Score>
where
    State: Clone + Send + Sync + 'static,
    Score: Copy + PartialOrd + Send + Sync + 'static,
{
    type State = State;
    type Score = Score;

    fn empty(&self) -> State {
        self.1.clone()
    }

    fn add(&self, _: &mut State, _: &P) {}

    fn score(&self, _: &State) -> Score {
        self.2
    }
}

const COUNT: Count = Count;

implements!(Count: Copy + Debug + Default + Auto);
implements!(for[P] Count: Aggregate<P, State = usize, Score = usize>);

inherits!(for[F] Sum<F>: Clone, Copy, Debug, Send, Sync, Unpin, UnwindSafe, RefUnwindSafe);
inherits!(for[F] Distinct<F>: Clone, Copy, Debug, Send, Sync, Unpin, UnwindSafe, RefUnwindSafe);
inherits!(for[F] Mean<F>: Clone, Copy, Debug, Send, Sync, Unpin, UnwindSafe, RefUnwindSafe);

// These states have no public names, but an aggregate that wraps one can use their traits.
implements!(for[P, W: Weight, F: Fn(&P) -> W + Sync]
    Sum<F>: Aggregate<P, Score = W::Amount, State: Copy + Debug + Default + Auto>);
implements!(for[P, F: Fn(&P) -> f64 + Sync]
    Mean<F>: Aggregate<P, Score = Option<f64>, State: Copy + Debug + Default + Auto>);
implements!(for[P, K: Hash + Eq + Clone + Send + Sync + 'static, F: Fn(&P) -> K + Sync]
    Distinct<F>: Aggregate<P, Score = usize>);
implements!(for[P] Distinct<fn(&P) -> u8>: Aggregate<P, State: Debug + Auto>);

fn sum<P, W: Weight, F: Fn(&P) -> W>() {
    let _: fn(F) -> Sum<F> = Sum::<F>::new::<P, W>;
}

fn distinct<P, K: Hash + Eq, F: Fn(&P) -> K>() {
    let _: fn(F) -> Distinct<F> = Distinct::<F>::new::<P, K>;
}

fn mean<P, F: Fn(&P) -> f64>() {
    let _: fn(usize, F) -> Mean<F> = Mean::<F>::new::<P>;
}

fn bounded_aggregate<P, A: Aggregate<P> + ?Sized>() {
    let _: fn(&A, &A::State, &[&P]) -> Option<A::Score> = <A as Aggregate<P>>::bound;
    let _: fn(&A, A::Score) -> Option<f64> = <A as Aggregate<P>>::to_number;
    let _: fn(&A, &P) -> Option<f64> = <A as Aggregate<P>>::invalid_value;
}

inherits!(for[F] Ratio<F>: Clone, Copy, Debug, Send, Sync, Unpin, UnwindSafe, RefUnwindSafe);
inherits!(for[F, C] CappedSum<F, C>: Clone, Copy, Debug);
inherits!(for[F, C] CappedSum<F, C>: Send, Sync, Unpin, UnwindSafe, RefUnwindSafe);

implements!(for[P, F: Fn(&P) -> [f64; 2] + Sync]
    Ratio<F>: Aggregate<P, Score = Option<f64>, State: Copy + Debug + Default + Auto>);
implements!(for[P, K: Hash + Eq + Clone + Send + Sync + 'static, W: Weight,
    F: Fn(&P) -> (K, W) + Sync, C: Fn(&K) -> W + Sync]
    CappedSum<F, C>: Aggregate<P, Score = W::Amount>);
implements!(for[P] CappedSum<fn(&P) -> (u8, u8), fn(&u8) -> u8>: Aggregate<P, State: Debug + Auto>);

fn ratio<P, F: Fn(&P) -> [f64; 2]>() {
    let _: fn(f64, F) -> Ratio<F> = Ratio::<F>::new::<P>;
}

fn capped_sum<P, K: Hash + Eq, W: Weight, F: Fn(&P) -> (K, W), C: Fn(&K) -> W>() {
    let _: fn(F, C) -> CappedSum<F, C> = CappedSum::<F, C>::new::<P, K, W>;
}

/// The state of a sum, which callers can name only in this way.
type Running = <Sum<fn(&()) -> f64> as Aggregate<()>>::State;

// Callers can take these states apart, and pass the parts from one aggregate to another.
implements!(for[P, W: Weight, F: Fn(&P) -> W + Sync] Sum<F>: Aggregate<P, State = Running>);
implements!(for[P, F: Fn(&P) -> f64 + Sync] Mean<F>: Aggregate<P, State = (usize, Running)>);
implements!(for[P, F: Fn(&P) -> [f64; 2] + Sync] Ratio<F>: Aggregate<P, State = [Running; 2]>);

/// These states depend on the key alone, and have each of these traits whenever it does.
macro_rules! keyed_states {
    ($($trait:path),+) => {$(
        implements!(for[P, K: Hash + Eq + Clone + Send + Sync + $trait + 'static,
            F: Fn(&P) -> K + Sync] Distinct<F>: Aggregate<P, State = Kinds<K>, State: $trait>);
        implements!(for[P, K: Hash + Eq + Clone + Send + Sync + $trait + 'static, W: Weight,
            F: Fn(&P) -> (K, W) + Sync, C: Fn(&K) -> W + Sync]
            CappedSum<F, C>: Aggregate<P, State = Groups<K>, State: $trait>);
    )+};
}

type Kinds<K> = <Distinct<fn(&()) -> K> as Aggregate<()>>::State;
type Groups<K> = <CappedSum<fn(&()) -> (K, u8), fn(&K) -> u8> as Aggregate<()>>::State;

keyed_states!(Debug, Unpin, UnwindSafe, RefUnwindSafe);
