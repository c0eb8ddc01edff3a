//! The best-first search over scores. Rounds do not depend on the number of threads, so neither
//! does the result.

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{FoldState, Input, Overlap, ScoreIncumbent, StoredScore};

use crate::scores::space::{Finds, ScoreNode, ScoreSpace, SortedPoints};
use crate::search::best_first::MAX_ROUND;
use crate::search::open_list::OpenList;
use crate::search::tie_cost::{NODE_STEPS, is_crowded};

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

/// An aggregate as the search sees it.
#[derive(Clone, Copy)]
pub struct Scoring<'s, 'a> {
    /// The state of no points.
    pub empty: &'s dyn FoldState<'a>,
    /// Whether more points never score less. Then a point that a probe misses does no harm.
    pub is_monotone: bool,
}

struct ScoreSearch<'s, 'a, S> {
    input: &'s Input<'s>,
    space: &'s S,
    scoring: Scoring<'s, 'a>,
}

/// What a node hands on to its parts.
#[derive(Clone, Copy)]
struct Parent<'s, 'a> {
    base: &'s dyn FoldState<'a>,
    crossing: &'s [u32],
    stalls: u32,
    depth: u32,
    is_on_border: bool,
}

type Expanded<'a, S> = (
    Vec<ScoreNode<'a, <S as ScoreSpace>::Cell>>,
    Finds<'a, <S as ScoreSpace>::Position>,
);

/// The best position in some cells. If a limit or the gap left some unsearched, also a bound on
/// those.
pub fn search_scores<'a, S: ScoreSpace>(
    input: &Input<'_>,
    space: &S,
    cells: Vec<S::Cell>,
    scoring: Scoring<'_, 'a>,
) -> (Option<S::Position>, Option<StoredScore<'a>>) {
    let search = ScoreSearch {
        input,
        space,
        scoring,
    };
    let count = input.source.count();
    let mut incumbent = ScoreIncumbent::NONE;
    let mut open_list = OpenList::for_regions(count);
    let all = Parent {
        base: scoring.empty,
        crossing: &Vec::from_iter(0..count as u32),
        stalls: 0,
        depth: 0,
        is_on_border: input.confinement.is_some(),
    };
    let mut expansions = vec![search.divide(cells, all, &incumbent)];
    let mut unsearched = None;
    let mut expanded = 0;
    loop {
        let mut leads = Vec::new();
        for (children, finds) in expansions {
            open_list.extend(children);
            incumbent.merge(finds.incumbent);
            leads.extend(finds.leads);
        }
        search.follow(leads, &mut incumbent);
        let Some(highest) = open_list
            .greatest()
            .filter(|it| incumbent.may_lose_to(&it.bound))
        else {
            break;
        };
        let best = incumbent.score.as_ref().and_then(|score| score.number());
        if let Some(bound) = highest.bound.number() {
            input.control.report(best, bound);
        }
        let is_within_gap = |node: &ScoreNode<'a, S::Cell>| {
            best.zip(node.bound.number())
                .is_some_and(|(best, bound)| bound < best + input.control.allowance(best))
        };
        if is_within_gap(highest) || incumbent.score.is_some() && input.control.should_stop() {
            unsearched = unsearched.max(open_list.into_greatest());
            break;
        }
        let round = open_list.take(MAX_ROUND.min(1 + expanded / 4), |node| {
            incumbent.may_lose_to(&node.bound)
        });
        let (passed, round): (Vec<_>, Vec<_>) = round.into_iter().partition(is_within_gap);
        unsearched = unsearched.max(passed.into_iter().max());
        expanded += round.len();
        input.spend_on_ties(round.iter().map(|node| search.tie_steps(node)).sum());
        let share = count >= SHARE_FROM;
        expansions = parallel::map(share, round, |node| search.expand(node, &incumbent));
    }
    (incumbent.position, unsearched.map(|node| node.bound))
}

impl<'a, S: ScoreSpace> ScoreSearch<'_, 'a, S> {
    /// What expanding a node takes from the budget for ties.
    fn tie_steps(&self, node: &ScoreNode<'a, S::Cell>) -> usize {
        let crossing = node.crossing.len();
        if node.stalls >= TIED_STALLS
            || is_crowded(self.input, crossing, self.space.share(&node.cell))
        {
            4 * NODE_STEPS + POINT_STEPS * crossing
        } else if !self.scoring.is_monotone {
            2 * NODE_STEPS + LOOSE_POINT_STEPS * crossing
        } else if crossing <= TIED_CROSSING {
            NODE_STEPS
        } else {
            0
        }
    }

    /// Takes the best of the leads that holds what it promised.
    fn follow(
        &self,
        mut leads: Vec<(StoredScore<'a>, S::Position)>,
        incumbent: &mut ScoreIncumbent<'a, S::Position>,
    ) {
        leads.retain(|(score, _)| incumbent.may_lose_to(score));
        while let Some(best) = (0..leads.len()).min_by(|&a, &b| leads[b].0.compare(&leads[a].0)) {
            let (score, position) = leads.swap_remove(best);
            if self.scoring.is_monotone && self.input.confinement.is_none() {
                incumbent.merge(ScoreIncumbent {
                    score: Some(score.into()),
                    position: Some(position),
                });
            } else {
                let held = self.space.holding(&position, None);
                incumbent.offer(&*self.scoring.empty.extended(&held), || position);
            }
            leads.retain(|(score, _)| incumbent.may_lose_to(score));
        }
    }

    /// The node's children; or the node itself, if a limit has ended the work on it.
    fn expand(
        &self,
        node: ScoreNode<'a, S::Cell>,
        incumbent: &ScoreIncumbent<'a, S::Position>,
    ) -> Expanded<'a, S> {
        let mut finds = Finds {
            incumbent: incumbent.fork(),
            leads: Vec::new(),
        };
        let cells = self.space.split(&node);
        if self.space.settle(&node, cells.is_empty(), &mut finds) || cells.is_empty() {
            let is_cut_short = self.input.control.has_stopped() && finds.incumbent.score.is_some();
            return (Vec::from_iter(is_cut_short.then_some(node)), finds);
        }
        let parent = Parent {
            base: &*node.base,
            crossing: &node.crossing,
            stalls: node.stalls,
            depth: node.depth,
            is_on_border: node.is_on_border,
        };
        let (children, more) = self.divide(cells, parent, &finds.incumbent);
        finds.leads.extend(more.leads);
        (children, finds)
    }

    /// Tests a parent's crossing points against its parts.
    fn divide(
        &self,
        cells: Vec<S::Cell>,
        parent: Parent<'_, 'a>,
        incumbent: &ScoreIncumbent<'a, S::Position>,
    ) -> Expanded<'a, S> {
        let share = parent.crossing.len() >= SHARE_FROM / 2;
        let parts = parallel::map(share, cells, |cell| {
            let mut finds = Finds {
                incumbent: incumbent.fork(),
                leads: Vec::new(),
            };
            (self.child(cell, parent, &mut finds), finds.leads)
        });
        let mut finds = Finds {
            incumbent: incumbent.fork(),
            leads: Vec::new(),
        };
        let mut children = Vec::with_capacity(parts.len());
        for (child, leads) in parts {
            children.extend(child);
            finds.leads.extend(leads);
        }
        (children, finds)
    }

    /// Tries a part's probe, and returns its node if that may still win.
    fn child(
        &self,
        cell: S::Cell,
        parent: Parent<'_, 'a>,
        finds: &mut Finds<'a, S::Position>,
    ) -> Option<ScoreNode<'a, S::Cell>> {
        let area = self
            .input
            .confinement
            .filter(|_| parent.is_on_border)
            .map(|it| it.area);
        let (overlap, witness) = area.map_or((Overlap::Inside, None), |area| {
            self.space.confine(&cell, area)
        });
        if overlap == Overlap::Outside {
            return None;
        }
        let mut sorted = SortedPoints::default();
        let probe = self.space.relate(&cell, parent.crossing, &mut sorted);
        let SortedPoints {
            covered,
            mut crossing,
            probed,
        } = sorted;
        debug_assert!(crossing.is_sorted());
        let base = parent.base.extended(&covered);
        let bound = if crossing.is_empty() {
            base.score()
        } else {
            base.bound(&crossing)
        };
        if !finds.incumbent.may_lose_to(&bound) {
            return None;
        }
        let probe = probe.filter(|it| area.is_none_or(|area| self.space.is_allowed(it, area)));
        let is_done = probe.is_some() && crossing.is_empty();
        let probe = probe.filter(|_| finds.incumbent.loses_to(&*base.extended(&probed)));
        // A point in doubt is not among the probed ones, and may lower the score.
        for position in probe.into_iter().chain(witness) {
            let state = base.extended(&self.space.holding(&position, Some(&crossing)));
            if finds.incumbent.loses_to(&*state) {
                finds.leads.push((state.score(), position));
            }
        }
        // Keeping over seven eighths of the points suggests a tie. A cell that is closing in on a
        // cluster keeps as many, but it is large and its probe covers none of them.
        let stalls = if 8 * crossing.len() > 7 * parent.crossing.len() {
            parent.stalls + u32::from(!probed.is_empty() || self.space.share(&cell) < 1.0)
        } else {
            parent.stalls.saturating_sub(2)
        };
        crossing.shrink_to_fit();
        let is_on_border = overlap == Overlap::Border;
        (!is_done).then_some(ScoreNode {
            cell,
            base,
            crossing,
            stalls,
            depth: parent.depth + 1,
            is_on_border,
            bound,
        })
    }
}
