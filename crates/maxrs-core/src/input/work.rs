//! How much counted work an input is allowed.

use std::sync::atomic::Ordering::Relaxed;

use crate::input::checked::Input;

/// How many steps of about 10 ns ties may cost: so many, and some more for each point.
const TIE_STEPS: u64 = 1_000_000_000;
const TIE_STEPS_PER_POINT: u64 = 500;

/// How many steps a method may need that knows so beforehand.
const FORESEEN_STEPS: f64 = 1e10;

impl Input<'_> {
    /// Counts work that points in general position hardly need. Too much of it stops the search.
    pub fn spend_on_ties(&self, steps: usize) {
        let effort = &self.control.effort;
        let steps = steps as u64;
        if let Some(patience) = &self.control.patience {
            patience.fetch_sub(steps.min(TIE_STEPS) as i64, Relaxed);
        }
        let allowed = TIE_STEPS_PER_POINT
            .saturating_mul(self.control.query_points())
            .saturating_add(TIE_STEPS);
        if steps > 0 && effort.spent.fetch_add(steps, Relaxed).saturating_add(steps) > allowed {
            self.refuse("too many places tie, or nearly so");
        }
    }

    /// Stops the search if the steps that it is known to need are too many.
    pub fn foresee(&self, steps: f64, reason: &'static str) {
        if steps > FORESEEN_STEPS {
            self.refuse(reason);
        }
    }

    fn refuse(&self, reason: &'static str) {
        if self.control.stop_unless_timed() {
            self.control.effort.refusal.get_or_init(|| reason);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Control, Points};

    #[test]
    fn the_pieces_of_a_query_share_one_budget() {
        let whole = Control::default();
        let spend_half = || {
            let piece = Control::new(&whole.for_part(0.0)).unwrap();
            Input::new(&Points(&[[0, 0]]), &piece)
                .unwrap()
                .spend_on_ties((TIE_STEPS / 2 + TIE_STEPS_PER_POINT) as usize);
            piece.check().is_ok()
        };
        assert_eq!(
            [spend_half(), spend_half(), whole.check().is_ok()],
            [true, false, false]
        );
    }

    #[test]
    fn a_budget_beyond_32_bits_runs_out() {
        let control = Control::default();
        control.budget_for(10_000_000);
        let input = Input::new(&Points(&[[0, 0]]), &control).unwrap();
        let spend = || {
            input.spend_on_ties(3_000_000_000);
            control.check().is_ok()
        };
        assert_eq!([spend(), spend(), spend()], [true, true, false]);
    }
}
