//! From the deepest position to the answer: who is covered, and a centre well inside the region.

use std::sync::Arc;

use maxrs_core::{Boundary, Corners, DoubleDouble, Dyadic, Error, Number};
use maxrs_nlc::OptimalRegion;

use crate::geometry::lattice::{Lattice, step_above, step_below};
use crate::geometry::lattice_box::LatticeBox;
use crate::geometry::lattice_int::LatticeInt;
use crate::geometry::query_box::QueryBox;
use crate::optimal_polygon::{ClientSide, OptimalPolygon};
use crate::rules::IndexAxes;
use crate::scan::Peak;
use crate::squares::Squares;

/// The best place in an index.
#[derive(Clone, Debug)]
pub struct IndexAnswer {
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
pub(crate) struct MaintainedAnswer<T> {
    pub(crate) total: T,
    /// A box that holds the place, and whose sides decide where it is.
    support: LatticeBox<T>,
    covered: Arc<Vec<usize>>,
    center: [f64; 2],
    exact: [Dyadic; 2],
    optimal_region: Arc<OptimalPolygon>,
}

impl<T: LatticeInt> MaintainedAnswer<T> {
    /// `peak` meets `within`. Without one, `within` lies far from all squares.
    pub(crate) fn new(
        squares: &Squares<T>,
        axes: IndexAxes,
        within: Option<Corners>,
        peak: Option<Peak<T>>,
    ) -> Self {
        let geometry = &squares.geometry;
        let lattice = geometry.lattice;
        let mut support = LatticeBox::reaching(lattice.limit());
        let peak = peak.unwrap_or(Peak {
            total: T::ZERO,
            position: support,
        });
        let mut held = squares.holding(&peak.position);
        debug_assert!(weight_of(squares, &held) == peak.total);
        let bounding = shrink_to_common_part(squares, &held, &mut support);
        let polygon = |cell: &LatticeBox<T>| OptimalPolygon {
            axes,
            sides: [
                side(lattice, step_below(cell.min[0]), bounding[0]),
                side(lattice, step_above(cell.max[0]), bounding[1]),
                side(lattice, step_below(cell.min[1]), bounding[2]),
                side(lattice, step_above(cell.max[1]), bounding[3]),
            ],
            is_closed: geometry.boundary == Boundary::Closed,
            within,
        };
        let optimal_region = Arc::new(polygon(&support));
        let reach = lattice.exact(geometry.padding[0].max(geometry.padding[1]));

        // The centre that the caller gets is a float, so a float is what must win the clients.
        let [x, y] = rounded(&optimal_region.middle(&reach));
        let center = [DoubleDouble::from(x), DoubleDouble::from(y)];
        let is_in_region = optimal_region.contains([center[0], center[1], 0.0.into()]);
        let there = squares.holding(&QueryBox::new(lattice, axes, Some([center; 2])).upright);
        let exact = if weight_of(squares, &there) >= peak.total && is_in_region {
            held = there;
            [Dyadic::from(x), Dyadic::from(y)]
        } else {
            support = peak.position;
            polygon(&support).middle(&reach)
        };
        let mut covered = Vec::with_capacity(held.len());
        for &slot in &held {
            covered.push(squares.get(slot).id);
        }
        maxrs_core::sort::indices(&mut covered);
        Self {
            total: peak.total,
            support,
            covered: Arc::new(covered),
            center: rounded(&exact),
            exact,
            optimal_region,
        }
    }

    /// Takes a square that came or went into account. Returns `false` if that may move the place.
    pub(crate) fn follow(&mut self, squares: &Squares<T>, slot: u32, is_added: bool) -> bool {
        let changed = squares.box_of(slot);
        // A square that gives a side of the support does not hold this, and so crosses it.
        let surroundings = self.support.grown(T::one(), T::one());
        if changed.contains(&surroundings) {
            let square = squares.get(slot);
            change_ids(&mut self.covered, square.id, is_added);
            self.total = if is_added {
                self.total + square.weight
            } else {
                self.total - square.weight
            };
        }
        !changed.crosses(&surroundings)
    }

    pub(crate) fn to_answer(&self, lattice: Lattice) -> Result<IndexAnswer, Error> {
        Ok(IndexAnswer {
            weight: lattice.number(self.total)?,
            covered: self.covered.clone(),
            center: self.center,
            exact: [self.exact[0].clone(), self.exact[1].clone()],
            optimal_region: self.optimal_region.clone(),
        })
    }
}

fn rounded([x, y]: &[Dyadic; 2]) -> [f64; 2] {
    // Adding zero turns -0.0 into 0.0.
    [x.rounded() + 0.0, y.rounded() + 0.0]
}

fn change_ids(ids: &mut Arc<Vec<usize>>, id: usize, is_added: bool) {
    let ids = Arc::make_mut(ids);
    let found = ids.binary_search(&id);
    debug_assert_eq!(found.is_err(), is_added);
    match found {
        Ok(at) => _ = ids.remove(at),
        Err(at) => ids.insert(at, id),
    }
}

/// A side beyond the horizon comes from no client, and is none.
#[inline(never)]
fn side<T: LatticeInt>(lattice: Lattice, at: T, client: usize) -> Option<ClientSide> {
    if at.max(T::ZERO - at) < lattice.horizon() {
        Some(ClientSide {
            at: lattice.exact(at),
            client,
        })
    } else {
        None
    }
}

fn weight_of<T: LatticeInt>(squares: &Squares<T>, slots: &[u32]) -> T {
    let mut sum = T::ZERO;
    for &slot in slots {
        sum = sum + squares.get(slot).weight;
    }
    sum
}

/// Shrinks a box to its part in the squares of positive weight. Returns the ids of those that give
/// its sides, in the order of [`OptimalPolygon::sides`].
fn shrink_to_common_part<T: LatticeInt>(
    squares: &Squares<T>,
    slots: &[u32],
    common: &mut LatticeBox<T>,
) -> [usize; 4] {
    let mut bounding = [0; 4];
    for &slot in slots {
        let square = squares.get(slot);
        if square.weight <= T::ZERO {
            continue;
        }
        let LatticeBox { min, max } = squares.box_of(slot);
        for axis in 0..2 {
            if min[axis] > common.min[axis] {
                common.min[axis] = min[axis];
                bounding[2 * axis] = square.id;
            }
            if max[axis] < common.max[axis] {
                common.max[axis] = max[axis];
                bounding[2 * axis + 1] = square.id;
            }
        }
    }
    bounding
}
