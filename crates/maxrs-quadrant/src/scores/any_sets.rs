//! The step at a tie for an aggregate that is not monotone.
//!
//! Its bound picks the best of the crossing points, although no window may hold just those. Where
//! edges coincide, that keeps cells of every size alive. So this step tries the sets themselves,
//! and leaves out those that geometry rules out.

use maxrs_core::{FoldState, set_bits};

use crate::geometry::certified::COINCIDENT;
use crate::geometry::position::ExactPosition;
use crate::geometry::relation::EdgePair;
use crate::scores::space::{Finds, ScoreNode};
use crate::scores::windowed_sums::WindowedSpace;
use crate::search::node::Node;
use crate::search::search_space::SearchSpace;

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

struct SetSearch<'s, 'a, S: SearchSpace<D>, const D: usize> {
    space: &'s WindowedSpace<'s, S, D>,
    node: &'s ScoreNode<'a, S::Cell>,
    finds: &'s mut Finds<'a, ExactPosition<D>>,
    classes: Vec<Class>,
    impossible: Vec<Choice>,
    steps: usize,
}

/// Whether some set of the node's crossing points may beat the incumbent.
pub(super) fn may_any_set_win<'a, S: SearchSpace<D>, const D: usize>(
    space: &WindowedSpace<'_, S, D>,
    node: &ScoreNode<'a, S::Cell>,
    finds: &mut Finds<'a, ExactPosition<D>>,
) -> bool {
    let Some(classes) = classes(space, node) else {
        return true;
    };
    let mut impossible = impossible_choices(space, &node.cell, &classes);
    impossible.extend(ruled_out_by_area(space, node, &classes, finds));
    let mut search = SetSearch {
        space,
        node,
        finds,
        classes,
        impossible,
        steps: 0,
    };
    let may_win = search.may_win(0, Choice::default(), &*node.base);
    space
        .input
        .spend_on_ties(search.steps.saturating_mul(10 + node.crossing.len()));
    may_win
}

/// The classes of a node's crossing points, unless a mask cannot hold them.
fn classes<S: SearchSpace<D>, const D: usize>(
    space: &WindowedSpace<'_, S, D>,
    node: &ScoreNode<'_, S::Cell>,
) -> Option<Vec<Class>> {
    let mut classes: Vec<Class> = Vec::new();
    for points in space.places(&node.crossing, MAX_PLACES)? {
        let implies = |a: &Class, b: &Class| {
            space.space.edge_pair(&node.cell, a[0], b[0]) == EdgePair::Implies
        };
        space.input.spend_on_ties(PAIR_STEPS * classes.len());
        match classes
            .iter_mut()
            .find(|old| implies(old, &points) && implies(&points, old))
        {
            Some(old) => old.extend(points),
            None => classes.push(points),
        }
        if classes.len() > u64::BITS as usize {
            return None;
        }
    }
    Some(classes)
}

fn impossible_choices<S: SearchSpace<D>, const D: usize>(
    space: &WindowedSpace<'_, S, D>,
    cell: &S::Cell,
    classes: &[Class],
) -> Vec<Choice> {
    space.input.spend_on_ties(PAIR_STEPS * classes.len().pow(2));
    let mut impossible = Vec::new();
    let position = |class: &Class| space.positions[class[0] as usize];
    let numbered = || classes.iter().zip((0..u64::BITS).map(|at| 1_u64 << at));
    for (a, first) in numbered() {
        // A class that complements itself is always covered.
        for (b, second) in numbered() {
            let pair = space.space.edge_pair(cell, a[0], b[0]);
            match pair {
                EdgePair::Implies => impossible.push(Choice {
                    held: first,
                    missed: second,
                }),
                EdgePair::Complements => impossible.push(Choice {
                    held: 0,
                    missed: first | second,
                }),
                EdgePair::OneEdge | EdgePair::Unknown => {}
            }
            // A window in the plane is convex, whichever way it turns.
            if first < second && !space.window.is_on_globe() {
                for (_, middle) in numbered().filter(|(c, _)| is_between([a, *c, b].map(position)))
                {
                    impossible.push(Choice {
                        held: first | second,
                        missed: middle,
                    });
                    let alone = Choice {
                        held: middle,
                        missed: first | second,
                    };
                    impossible.extend((pair == EdgePair::OneEdge).then_some(alone));
                }
            }
        }
    }
    impossible
}

/// What no allowed position of a cell on the border of an area does. Also tries the corners of its
/// allowed part, as the best set may be covered only from the area's edge.
fn ruled_out_by_area<'a, S: SearchSpace<D>, const D: usize>(
    space: &WindowedSpace<'_, S, D>,
    node: &ScoreNode<'a, S::Cell>,
    classes: &[Class],
    finds: &mut Finds<'a, ExactPosition<D>>,
) -> Vec<Choice> {
    let area = space
        .input
        .confinement
        .filter(|_| node.is_on_border)
        .map(|it| it.area);
    let part = area.and_then(|area| area.part_in(&space.space.centers(&node.cell)));
    let Some(part) = part.filter(|part| !part.corners.is_empty()) else {
        return Vec::new();
    };
    let mut always = node.crossing.clone();
    for &corner in &part.corners {
        let Some(position) = space.space.relation(&space.space.at(&node.cell, corner)).0 else {
            return Vec::new();
        };
        let held = space.held(&position, &node.crossing);
        always.retain(|point| held.binary_search(point).is_ok());
        space.add_lead(node, position, &held, finds);
    }
    // A convex region that holds all the corners holds all that is between them.
    always.retain(|_| space.space.only_moves() && !space.window.is_on_globe());
    let mut reached = Node {
        stalls: node.stalls,
        ..Node::whole(node.cell.clone(), 0, node.crossing.clone())
    };
    space.space.shrink(&mut reached, &part);
    let choice = |(at, class): (usize, &Class)| match [&always, &reached.crossing]
        .map(|it| it.contains(&class[0]))
    {
        [true, _] => Some(Choice {
            held: 0,
            missed: 1 << at,
        }),
        [_, false] => Some(Choice {
            held: 1 << at,
            missed: 0,
        }),
        _ => None,
    };
    classes.iter().enumerate().filter_map(choice).collect()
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

impl<'a, S: SearchSpace<D>, const D: usize> SetSearch<'_, 'a, S, D> {
    /// Whether a choice among the classes before `next`, with this state, can be completed to win.
    fn may_win(&mut self, next: usize, choice: Choice, state: &dyn FoldState<'a>) -> bool {
        let is_chosen =
            |part: &Choice| part.held & !choice.held == 0 && part.missed & !choice.missed == 0;
        self.steps += 1;
        if self.steps > MAX_STEPS {
            return true;
        } else if self.impossible.iter().any(is_chosen) {
            return false;
        } else if next == self.classes.len() {
            return self.finds.incumbent.loses_to(state) && self.may_fit(choice.held);
        }
        let open = self.classes[next..].iter().flatten();
        if !self
            .finds
            .incumbent
            .may_lose_to(&state.bound(&Vec::from_iter(open.copied())))
        {
            return false;
        }
        let with = state.extended(&self.classes[next]);
        self.may_win(
            next + 1,
            Choice {
                held: choice.held | 1 << next,
                ..choice
            },
            &*with,
        ) || self.may_win(
            next + 1,
            Choice {
                missed: choice.missed | 1 << next,
                ..choice
            },
            state,
        )
    }

    /// Whether a position of the cell may cover these classes. One that is found becomes a lead.
    fn may_fit(&mut self, held: u64) -> bool {
        if self.node.stalls == 0 || !self.node.stalls.is_multiple_of(FITTING_STALLS) || held == 0 {
            return true;
        }
        let regions = self
            .space
            .regions(set_bits(held).map(|at| (self.classes[at][0], 1)));
        let needed = held.count_ones().into();
        let Some(position) = self.space.deepest(&regions, &self.node.cell, needed) else {
            self.impossible.push(Choice { held, missed: 0 });
            return false;
        };
        let held = self.space.held(&position, &self.node.crossing);
        self.space.add_lead(self.node, position, &held, self.finds);
        true
    }
}
