//! From the deepest position to the answer: who is covered, and a centre with room around it.

use std::sync::Arc;

use maxrs_core::{Boundary, Corners, Dyadic, Number, DoubleDouble, FixedPoint};
use maxrs_nlc::OptimalRegion;

use crate::Axes;
use crate::area::Area;
use crate::axes::Zone;
use crate::lattice::{one, step_above, step_below};
use crate::optimal_polygon::{Border, OptimalPolygon};
use crate::scan::Peak;
use crate::squares::Squares;

/// The best place in an index.
#[derive(Clone, Debug)]
pub struct Answer {
    /// The weight there.
    pub weight: Number,
    /// The ids of the clients that it wins, ascending.
    pub covered: Arc<Vec<usize>>,
    /// The place, rounded.
    pub center: [f64; 2],
    /// The place itself.
    pub exact: [Dyadic; 2],
    /// All the places that win the clients of positive weight among those.
    pub optimal_region: Arc<dyn OptimalRegion>,
}

/// An answer that can follow the updates which do not move it.
#[derive(Clone, Debug)]
pub(crate) struct Settled<T> {
    pub(crate) total: T,
    /// A box that holds the place, and whose sides decide where it is.
    room: Area<T>,
    pub(crate) answer: Answer,
}

impl<T: FixedPoint> Settled<T> {
    /// `center` meets `within`. Without one, `within` lies far from all squares.
    pub(crate) fn new(squares: &Squares<T>, axes: Axes, within: Option<Corners>, center: Option<Peak<T>>) -> Self {
        let outline = &squares.outline;
        let (lattice, everywhere) = (outline.lattice, Area::reaching(outline.lattice.limit()));
        let (total, cell) = center.map_or((T::ZERO, everywhere), |center| (center.total, center.position));
        let plot = |area: &Area<T>, clients: [[usize; 2]; 2]| {
            let border = |axis: usize, side: usize| {
                let at = if side == 0 { step_below(area.min[axis]) } else { step_above(area.max[axis]) };
                (at.max(T::ZERO - at) < lattice.horizon())
                    .then(|| Border { at: lattice.exact(at), client: clients[axis][side] })
            };
            let borders = [0, 1].map(|axis| [0, 1].map(|side| border(axis, side)));
            OptimalPolygon { axes, borders, is_closed: outline.boundary == Boundary::Closed, within }
        };
        let mut held = squares.holding(&cell);
        let (mut room, bounding) = common_part(squares, &held, everywhere);
        let (optimal_region, reach) = (plot(&room, bounding), lattice.exact(outline.padding[0].max(outline.padding[1])));

        // The centre that the caller gets is a float, so a float is what must win the clients.
        let middle = optimal_region.middle(&reach);
        let center = middle.each_ref().map(|at| DoubleDouble::from(at.rounded()));
        let there = squares.holding(&Zone::new(lattice, axes, Some([center; 2])).upright);
        let is_as_good = there.iter().fold(T::ZERO, |sum, &slot| sum + squares.get(slot).weight) >= total;
        let exact = if is_as_good && optimal_region.contains([center[0], center[1], 0.0.into()]) {
            held = there;
            center.map(Dyadic::from)
        } else {
            room = cell;
            plot(&cell, bounding).middle(&reach)
        };
        let mut covered: Vec<_> = held.iter().map(|&slot| squares.get(slot).id).collect();
        covered.sort_unstable();
        let center = exact.each_ref().map(|at| at.rounded() + 0.0);
        let answer = Answer {
            weight: Number::Integer(0),
            covered: Arc::new(covered),
            center,
            exact,
            optimal_region: Arc::new(optimal_region),
        };
        Self { total, room, answer }
    }

    /// Takes a square that came or went into account, unless it moves the place.
    pub(crate) fn follow(mut self, squares: &Squares<T>, slot: u32, is_added: bool) -> Option<Self> {
        let (area, square, surroundings) = (squares.area(slot), squares.get(slot), self.room.grown([one(); 2]));
        if area.contains(&surroundings) {
            let covered = Arc::make_mut(&mut self.answer.covered);
            match covered.binary_search(&square.id) {
                Ok(at) => _ = covered.remove(at),
                Err(at) => covered.insert(at, square.id),
            }
            self.total = if is_added { self.total + square.weight } else { self.total - square.weight };
        }
        (!area.crosses(&surroundings)).then_some(self)
    }
}

/// What the squares of positive weight have in common, and which of them gives each of its sides.
fn common_part<T: FixedPoint>(squares: &Squares<T>, slots: &[u32], mut room: Area<T>) -> (Area<T>, [[usize; 2]; 2]) {
    let mut bounding = [[0; 2]; 2];
    for square in slots.iter().map(|&slot| squares.get(slot)).filter(|square| square.weight > T::ZERO) {
        let area = squares.outline.area(square);
        for (axis, [lower, upper]) in bounding.iter_mut().enumerate() {
            if area.min[axis] > room.min[axis] {
                (room.min[axis], *lower) = (area.min[axis], square.id);
            }
            if area.max[axis] < room.max[axis] {
                (room.max[axis], *upper) = (area.max[axis], square.id);
            }
        }
    }
    (room, bounding)
}
