//! The step at a tie for an aggregate that is not monotone.
//!
//! Its bound picks the best of the crossing points, although no window may hold just those. Where
//! edges coincide, that keeps cells of every size alive. So this step tries the sets themselves,
//! and leaves out those that geometry rules out.

use maxrs_core::{FoldState, Spread, set_bits};
use maxrs_quadrant::{COINCIDENT, EdgePair, Node, Open, WindowSpace};

use super::known::{Finds, Sure};
use super::score::Aggregated;

/// Steers: a cell that more positions cross is only split.
const MAX_PLACES: usize = 1024;

/// Steers: so is one whose sets take more steps than this.
const MAX_STEPS: usize = 1024;

/// Steers: after each so many stalls, the search for sums is asked whether a set fits in a window.
/// That settles edges that only touch, and costs many splits.
const FITTING_STALLS: u32 = 5;

/// What comparing the edges of two regions takes from the budget for ties.
const PAIR_STEPS: usize = 30;

/// Points that every position of a cell covers together or not at all.
type Class = Vec<u32>;

/// Some classes that are covered and some that are not, as masks.
#[derive(Clone, Copy, Default)]
struct Choice {
    held: u64,
    missed: u64,
}

struct SetSearch<'n, 's, 'a, S: WindowSpace<D>, const D: usize> {
    score: &'n Aggregated<'s, 'a, S, D>,
    space: &'n S,
    node: &'n Node<S::Cell>,
    sure: &'n Sure<'s, 'a, S, D>,
    finds: &'n mut Finds<'s, S, D>,
    classes: Vec<Class>,
    impossible: Vec<Choice>,
    steps: usize,
}

impl<'s, 'a, S: WindowSpace<D>, const D: usize> Aggregated<'s, 'a, S, D> {
    /// Whether some set of the node's crossing points may beat the incumbent.
    pub(super) fn may_any_set_win(
        &self,
        Open { node, memo: sure }: &Open<S::Cell, Sure<'s, 'a, S, D>>,
        finds: &mut Finds<'s, S, D>,
    ) -> bool {
        let mut search = SetSearch {
            score: self,
            space: sure.objects.space(),
            node,
            sure,
            finds,
            classes: Vec::new(),
            impossible: Vec::new(),
            steps: 0,
        };
        if search.classify().is_none() {
            return true;
        }
        search.rule_out_by_edges();
        search.rule_out_by_area();
        let may_win = search.may_win(0, Choice::default(), &*sure.state);
        (self.input).spend_on_ties(search.steps.saturating_mul(10 + node.crossing.len()));
        may_win
    }
}

impl<'a, S: WindowSpace<D>, const D: usize> SetSearch<'_, '_, 'a, S, D> {
    /// Finds the classes of the crossing points, unless a mask cannot hold them.
    fn classify(&mut self) -> Option<()> {
        let Self { space, node, .. } = *self;
        let implies =
            |a: &Class, b: &Class| space.edge_pair(&node.cell, a[0], b[0]) == EdgePair::Implies;
        for points in self.sure.objects.places(&node.crossing, MAX_PLACES)? {
            (self.score.input).spend_on_ties(PAIR_STEPS * self.classes.len());
            let mut classes = self.classes.iter_mut();
            match classes.find(|old| implies(old, &points) && implies(&points, old)) {
                Some(old) => old.extend(points),
                None => self.classes.push(points),
            }
            if self.classes.len() > u64::BITS as usize {
                return None;
            }
        }
        Some(())
    }

    /// Whether the window is convex, whichever way it turns, and the objects are points.
    fn is_convex(&self) -> bool {
        !self.score.window.is_on_globe() && self.score.input.source.spread() == Spread::NONE
    }

    fn rule_out_by_edges(&mut self) {
        let is_convex = self.is_convex();
        (self.score.input).spend_on_ties(PAIR_STEPS * self.classes.len().pow(2));
        let numbered = |(at, class): (usize, &Class)| {
            (class[0], self.sure.objects.position(class[0]), 1_u64 << at)
        };
        let classes = Vec::from_iter(self.classes.iter().enumerate().map(numbered));
        let mut rule_out = |held, missed| self.impossible.push(Choice { held, missed });
        for &(a, from, first) in &classes {
            // A class that complements itself is always covered.
            for &(b, to, second) in &classes {
                let pair = self.space.edge_pair(&self.node.cell, a, b);
                match pair {
                    EdgePair::Implies => rule_out(first, second),
                    EdgePair::Complements => rule_out(0, first | second),
                    EdgePair::OneEdge | EdgePair::Unknown => {}
                }
                for &(_, point, middle) in classes.iter().filter(|_| first < second && is_convex) {
                    if is_between([from, point, to]) {
                        rule_out(first | second, middle);
                        if pair == EdgePair::OneEdge {
                            rule_out(middle, first | second);
                        }
                    }
                }
            }
        }
    }

    /// Rules out missing what every allowed position of a cell on an area's border covers. Also
    /// tries the corners of its allowed part, as the best set may be covered only from there.
    fn rule_out_by_area(&mut self) -> Option<()> {
        let Self { space, node, .. } = *self;
        let confinement = self.score.input.confinement.filter(|_| node.is_on_border)?;
        let part = confinement.area.part_in(&space.centers(&node.cell))?;
        let mut always = node.crossing.clone();
        for &corner in &part.corners {
            let position = space.relation(&space.at(&node.cell, corner)).0?;
            let held = self.sure.objects.held(&position, &node.crossing);
            always.retain(|point| held.binary_search(point).is_ok());
            self.score.add_lead(self.sure, position, held, self.finds);
        }
        // A convex region that holds all the corners holds all that is between them.
        if !part.corners.is_empty() && space.only_moves() && self.is_convex() {
            let classes = self.classes.iter().enumerate();
            let held = classes.filter(|(_, class)| always.contains(&class[0]));
            self.impossible.extend(held.map(|(at, _)| Choice {
                held: 0,
                missed: 1 << at,
            }));
        }
        Some(())
    }

    /// Whether a choice among the classes before `next`, with this state, can be completed to win.
    fn may_win(&mut self, next: usize, choice: Choice, state: &dyn FoldState<'a>) -> bool {
        let is_chosen =
            |part: &Choice| part.held & !choice.held == 0 && part.missed & !choice.missed == 0;
        let Self { sure, .. } = *self;
        let incumbent = &self.finds.incumbent;
        self.steps += 1;
        if self.steps > MAX_STEPS {
            return true;
        } else if self.impossible.iter().any(is_chosen) {
            return false;
        } else if next == self.classes.len() {
            return incumbent.may_lose_to(&state.score_with(&[])) && self.may_fit(choice.held);
        }
        let points = |classes: &[Class]| sure.objects.originals_of(classes.concat());
        if !incumbent.may_lose_to(&state.bound(&points(&self.classes[next..]))) {
            return false;
        }
        let with = state.extended(&points(&self.classes[next..=next]));
        let [mut holding, mut missing] = [choice; 2];
        holding.held |= 1 << next;
        missing.missed |= 1 << next;
        self.may_win(next + 1, holding, &*with) || self.may_win(next + 1, missing, state)
    }

    /// Whether a position of the cell may cover these classes. One that is found becomes a lead.
    fn may_fit(&mut self, held: u64) -> bool {
        let Self { node, sure, .. } = *self;
        if node.stalls == 0 || !node.stalls.is_multiple_of(FITTING_STALLS) || held == 0 {
            return true;
        }
        let firsts = Vec::from_iter(set_bits(held).map(|at| self.classes[at][0]));
        let regions = self.space.reweighed(&firsts, vec![1; firsts.len()]);
        let needed = firsts.len() as i128;
        let Ok(found) = self.score.deepest(&regions, &node.cell, needed, false) else {
            return true;
        };
        let Some(position) = found else {
            self.impossible.push(Choice { held, missed: 0 });
            return false;
        };
        let held = sure.objects.held(&position, &node.crossing);
        self.score.add_lead(sure, position, held, self.finds);
        true
    }
}

/// Whether the second of three points at one height lies strictly between the others.
fn is_between<const D: usize>([from, point, to]: [[f64; D]; 3]) -> bool {
    let length = (to[0] - from[0]).hypot(to[1] - from[1]);
    let [way, offset] = [to, point].map(|end| [0, 1].map(|axis| (end[axis] - from[axis]) / length));
    let along = way[0] * offset[0] + way[1] * offset[1];
    let across = way[0] * offset[1] - way[1] * offset[0];
    let is_level = from[2..] == point[2..] && from[2..] == to[2..];
    is_level && point != to && 0.0 < along && along < 1.0 && across.abs() <= COINCIDENT
}
