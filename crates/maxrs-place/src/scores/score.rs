//! An aggregate as a score of the search.
//!
//! A node has two bounds. The aggregate's own orders the nodes, and is what a result reports. That
//! of the gains is sharper, since the raster can draw it. Gains are taken afresh in each node, from
//! the points that its whole cell covers and the best score so far.

use maxrs_core::{AnyScore, Input};
use maxrs_quadrant::{
    ExactPosition, MIN_REGIONS, NODE_STEPS, NOWHERE, Node, Open, PartTally, RasterGains, Scorer,
    WindowSpace, confine, is_crowded,
};

use super::gains::Gains;
use super::known::{Finds, Sure};
use super::scoring::Scoring;
use crate::centering::is_allowed;
use crate::window::Window;

/// A cell that at most so many points cross is charged to the budget for ties. An input in general
/// position has few such cells that may win.
const TIED_CROSSING: usize = 64;

/// One with this many stalls costs more, as it gets the step for ties.
const TIED_STALLS: u32 = 8;

/// What testing a point against the parts of a cell, and folding it into their bounds, takes.
const POINT_STEPS: usize = 8;

/// What a point takes in any other cell, if the aggregate is not monotone. Such a bound can stay
/// loose without any sign of a tie, as a mean's does beside a line of points. It is a fraction of
/// the true cost, so that points in general position stay well within the budget.
const LOOSE_POINT_STEPS: usize = 4;

/// Steers: gains are not drawn if this share of what the probe gets is still enough to win. Many
/// points then stand for the same gain, as those of one kind do.
const LOOSE_SHARE: f64 = 0.9;

/// Steers: a cell that so many points cross may keep its parent's bound.
const INHERITING: usize = 64;

pub(super) struct Aggregated<'s, 'a, S, const D: usize> {
    pub(super) input: &'s Input<'s>,
    pub(super) window: &'s dyn Window<D, Space = S>,
    pub(super) scoring: Scoring<'s, 'a>,
}

impl<'s, 'a, S: WindowSpace<D>, const D: usize> Aggregated<'s, 'a, S, D> {
    /// Notes a position that holds these of a node's crossing points, if it is allowed and may win.
    pub(super) fn add_lead(
        &self,
        sure: &Sure<'s, 'a, S, D>,
        position: ExactPosition<D>,
        held: Vec<u32>,
        finds: &mut Finds<'s, S, D>,
    ) {
        let score = sure.state.score_with(&sure.objects.originals_of(held));
        if finds.incumbent.may_lose_to(&score) && is_allowed(self.input, &position) {
            finds.leads.push((score, position, sure.objects.clone()));
        }
    }

    /// Takes the node's gains afresh, and draws them on the raster.
    fn linearise(&self, open: &mut Open<S::Cell, Sure<'s, 'a, S, D>>, best: Option<&AnyScore>) {
        let Open { node, memo: sure } = open;
        let points = || sure.objects.originals_of(node.crossing.iter().copied());
        // Among a few points, gains are of use only if they drop some.
        let is_many = node.crossing.len() >= MIN_REGIONS;
        let is_useful = !sure.is_loose && (is_many || self.scoring.is_monotone());
        let gains = is_useful.then(|| Gains::new(&*sure.state, points, best));
        let gains = gains.flatten();
        (node.base, node.bound) = (0, i128::MAX);
        node.parts.iter_mut().for_each(|part| part.1 = i128::MAX);
        sure.totals = gains.as_ref().map(Gains::totals);
        let Some((Gains { each, .. }, totals)) = gains.zip(sure.totals) else {
            return;
        };
        sure.gains = vec![0; each.len()];
        (totals.units).of_each(&each, [f64::MIN, f64::MAX], &mut sure.gains);
        let net: i32 = sure.gains.iter().sum();
        if self.scoring.is_monotone() {
            // A point without gain changes no score in the cell.
            let mut kept = 0;
            for (at, &gain) in each.iter().enumerate() {
                (node.crossing[kept], sure.gains[kept]) = (node.crossing[at], sure.gains[at]);
                kept += usize::from(gain > 0.0);
            }
            node.crossing.truncate(kept);
            sure.gains.truncate(kept);
        }
        node.bound = sure.gains.iter().map(|&it| it.max(0)).sum::<i32>().into();
        let to_beat = totals.to_beat(best);
        let probed = f64::from(net) * sure.probed_share;
        sure.is_loose = self.scoring.is_monotone() && probed * LOOSE_SHARE > to_beat as f64;
        if node.crossing.len() >= MIN_REGIONS && to_beat < node.bound && !sure.is_loose {
            let gains = RasterGains::new(sure.gains.clone(), to_beat);
            sure.objects.space().rasterise(node, &gains, self.input);
        }
    }
}

impl<'s, 'a, S: WindowSpace<D>, const D: usize> Scorer<D> for Aggregated<'s, 'a, S, D> {
    type Space = S;
    type Memo = Sure<'s, 'a, S, D>;
    type Best = Finds<'s, S, D>;

    const HAS_LOSSES: bool = true;

    fn input(&self) -> &Input<'_> {
        self.input
    }

    fn space<'n>(&'n self, sure: &'n Self::Memo) -> &'n S {
        sure.objects.space()
    }

    fn gains<'n>(&'n self, sure: &'n Self::Memo) -> Option<impl Fn(usize, u32) -> i128> {
        sure.totals.map(|_| |at: usize, _| sure.gains[at].into())
    }

    fn to_beat(&self, sure: &Self::Memo, finds: &Self::Best) -> i128 {
        let best = finds.incumbent.score.as_ref();
        match sure.totals {
            _ if !finds.incumbent.may_lose_to(&sure.bound) => i128::MAX,
            Some(totals) => totals.to_beat(best),
            None => NOWHERE,
        }
    }

    fn may_win(&self, open: &Open<S::Cell, Self::Memo>, finds: &Self::Best) -> bool {
        finds.incumbent.may_lose_to(&open.memo.bound)
    }

    fn take_in(
        &self,
        Open { node, memo }: &Open<S::Cell, Self::Memo>,
        part: PartTally<'_, S::Cell, D>,
        finds: &mut Self::Best,
    ) -> Option<(Self::Memo, u32)> {
        if part.bound <= part.to_beat {
            return None;
        }
        let related = part.related;
        let crossing = related.count(|it| it.crossing());
        let probed = related.count(|it| it.probed & !it.covering);
        let probe = part.probe.filter(|it| is_allowed(self.input, &it.0));
        let is_done = probe.is_some() && crossing == 0;
        let originals = &memo.objects.originals[..];
        let original = |region: u32| originals[region as usize];
        let sure = |state, bound| Sure {
            objects: memo.objects.clone(),
            state,
            bound,
            totals: memo.totals,
            gains: Vec::new(),
            probed_share: probed as f64 / crossing.max(1) as f64,
            is_loose: memo.is_loose && related.count(|it| it.covering) == 0,
        };
        let state = || (memo.state).extended(&related.list(|it| it.covering, original));
        let sure = if self.scoring.is_monotone() {
            // All the points that touch the cell give its bound, and on the way the probe's score.
            let mut touching = Vec::with_capacity(node.crossing.len());
            related.append(|it| it.probed, original, &mut touching);
            let first = touching.len();
            related.append(|it| it.touching & !it.probed, original, &mut touching);
            let best = finds.incumbent.score.as_ref();
            let [score, bound] = (memo.state).scores_above(touching.split_at(first).into(), best);
            if let Some((score, (probe, _))) = score.zip(probe) {
                finds.incumbent.offer(score, || probe);
            }
            let bound = bound.filter(|bound| finds.incumbent.may_lose_to(bound))?;
            sure(state(), bound)
        } else {
            let state = state();
            // Where the gains are drawn, they rule out nearly all that a new bound would.
            let is_drawn = memo.totals.is_some() && node.stalls == 0 && crossing >= INHERITING;
            let bound = match crossing {
                0 => state.score_with(&[]),
                _ if is_drawn && !self.input.control.has_gap() => memo.bound.clone(),
                _ => state.bound(&related.list(|it| it.crossing(), original)),
            };
            let sure = finds
                .incumbent
                .may_lose_to(&bound)
                .then(|| sure(state, bound))?;
            let score =
                || (sure.state).score_with(&related.list(|it| it.probed & !it.covering, original));
            if let Some((probe, total)) = probe
                && total > part.to_beat
                && finds.incumbent.may_lose_to(&score())
            {
                // A point in doubt is not among the probed ones, and may lower the score.
                let crossing = related.list(|it| it.crossing(), |region| region);
                let held = sure.objects.held(&probe, &crossing);
                self.add_lead(&sure, probe, held, finds);
            }
            sure
        };
        // Keeping over seven eighths of the points suggests a tie. A cell that is closing in on a
        // cluster keeps as many, but it is large and its probe covers none of them.
        let stalls = if 8 * crossing > 7 * node.crossing.len() {
            let is_near = probed > 0 || memo.objects.space().share(part.cell, 0) < 1.0;
            node.stalls + u32::from(is_near)
        } else {
            node.stalls.saturating_sub(2)
        };
        (!is_done).then_some((sure, stalls))
    }

    fn tighten(&self, open: &mut Open<S::Cell, Self::Memo>, finds: &mut Self::Best) {
        let Open { node, memo: sure } = open;
        let control = self.input.control;
        let best = finds.incumbent.score.as_ref().and_then(|it| it.number);
        if control.is_within_gap(best, sure.bound.number) {
            finds.give_up(&sure.bound);
            node.bound = NOWHERE;
            return;
        }
        let offer = |node: &Node<S::Cell>, position, _| {
            let held = sure.objects.held(&position, &node.crossing);
            self.add_lead(sure, position, held, finds);
        };
        confine(self.input, sure.objects.space(), node, offer);
        if node.bound == NOWHERE {
            return;
        }
        self.linearise(open, finds.incumbent.score.as_ref());
        if open.node.bound > self.to_beat(&open.memo, finds) && self.settle(open, finds) {
            open.node.bound = NOWHERE;
            if control.has_stopped() {
                finds.give_up(&open.memo.bound);
            }
        }
    }

    fn tie_steps(&self, Open { node, memo }: &Open<S::Cell, Self::Memo>) -> usize {
        let crossing = node.crossing.len();
        let is_crowded = |&region: &u32| {
            let share = memo.objects.space().share(&node.cell, region);
            is_crowded(self.input, crossing, share)
        };
        if node.depth == 0 {
            0
        } else if node.stalls >= TIED_STALLS || node.crossing.first().is_some_and(is_crowded) {
            4 * NODE_STEPS + POINT_STEPS * crossing
        } else if !self.scoring.is_monotone() {
            2 * NODE_STEPS + LOOSE_POINT_STEPS * crossing
        } else {
            NODE_STEPS * usize::from(crossing <= TIED_CROSSING)
        }
    }

    /// Also takes the best of the leads that holds what it promised.
    fn merge(&self, finds: &mut Self::Best, jobs: Vec<Self::Best>) {
        for job in jobs {
            finds.incumbent.merge(job.incumbent);
            finds.leads.extend(job.leads);
            finds.unsearched = finds.unsearched.take().max(job.unsearched);
        }
        let mut leads = std::mem::take(&mut finds.leads);
        leads.sort_by(|a, b| b.0.cmp(&a.0));
        for (promised, position, objects) in leads {
            if finds.incumbent.may_lose_to(&promised) {
                let held = objects.originals_of(objects.space().holding(&position));
                let score = self.scoring.empty.score_with(&held);
                finds.incumbent.offer(score, || position);
            }
        }
    }

    fn pause(&self, highest: &Open<S::Cell, Self::Memo>, finds: &mut Self::Best) -> bool {
        let control = self.input.control;
        let bound = finds.unsearched.as_ref().max(Some(&highest.memo.bound));
        if let Some(bound) = bound.and_then(|it| it.number) {
            control.report(
                finds.incumbent.score.as_ref().and_then(|it| it.number),
                bound,
            );
        }
        let stops = finds.incumbent.score.is_some() && control.should_stop();
        if stops {
            finds.give_up(&highest.memo.bound);
        }
        stops
    }
}
