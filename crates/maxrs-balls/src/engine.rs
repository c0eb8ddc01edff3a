//! The search over a given set of regions, compiled here for two and for three dimensions.

use maxrs_core::{AllowedArea, Found, Input, Norm};
use maxrs_quadrant::{
    Cell, ExactPosition, RegionSet, SearchSpace, Task, WeightedRegions, WindowSpace,
    next_maximal_region,
};

use crate::disc::predicates::DiscPredicates;
use crate::list::BallList;
use crate::polytope::predicates::PolytopePredicates;
use crate::predicates::Predicates;
use crate::set::Balls;
use crate::smooth::SmoothPredicates;

/// The search in `D` dimensions. Other crates call it through [`PLANE`] and [`SPACE`], and so do
/// not compile it again.
pub trait Engine<const D: usize>: Sync {
    /// What decides the ties of a norm. This is the one place that chooses among them.
    fn predicates(&self, norm: Norm) -> &'static dyn Predicates<D>;

    /// Balls as regions.
    fn balls(&self, list: BallList<D>) -> Box<dyn RegionSet<D>>;

    /// The deepest among the positions that hold, for each of `earlier`, a region that it does not
    /// mark. If there is none, the total is the task's base.
    fn deepest(
        &self,
        input: &Input<'_>,
        regions: &WeightedRegions<D>,
        earlier: &[Vec<bool>],
        task: Task<D>,
    ) -> Found<i128, ExactPosition<D>>;

    /// The regions that hold a position, ascending.
    fn holding(&self, regions: &WeightedRegions<D>, position: &ExactPosition<D>) -> Vec<u32>;

    /// A float position in `within` that lies well inside the regions that hold `position`, if
    /// there is one, and otherwise `position` itself; and the regions that hold it.
    fn recentered(
        &self,
        regions: &WeightedRegions<D>,
        position: ExactPosition<D>,
        within: &Cell<D>,
        area: Option<&AllowedArea>,
    ) -> (ExactPosition<D>, Vec<u32>);
}

/// The search in the plane and on the globe.
pub static PLANE: &dyn Engine<2> = &Compiled {
    euclidean: &DiscPredicates,
    polytope: &PolytopePredicates,
};

/// The same with every tie left to the certified slack, as the border of an area needs it.
pub static CERTIFIED_PLANE: &dyn Engine<2> = &Compiled {
    euclidean: &SmoothPredicates,
    polytope: &SmoothPredicates,
};

/// The search in three dimensions, where Euclidean ties are only certified.
pub static SPACE: &dyn Engine<3> = &Compiled {
    euclidean: &SmoothPredicates,
    polytope: &PolytopePredicates,
};

struct Compiled<const D: usize> {
    euclidean: &'static dyn Predicates<D>,
    polytope: &'static dyn Predicates<D>,
}

impl<const D: usize> Engine<D> for Compiled<D> {
    fn predicates(&self, norm: Norm) -> &'static dyn Predicates<D> {
        if norm == Norm::L2 {
            self.euclidean
        } else if norm.is_polytope() {
            self.polytope
        } else {
            &SmoothPredicates
        }
    }

    fn balls(&self, list: BallList<D>) -> Box<dyn RegionSet<D>> {
        let predicates = self.predicates(list.norm);
        Box::new(Balls::new(list, predicates))
    }

    fn deepest(
        &self,
        input: &Input<'_>,
        regions: &WeightedRegions<D>,
        earlier: &[Vec<bool>],
        task: Task<D>,
    ) -> Found<i128, ExactPosition<D>> {
        next_maximal_region(input, regions, earlier, task)
    }

    fn holding(&self, regions: &WeightedRegions<D>, position: &ExactPosition<D>) -> Vec<u32> {
        regions.holding(position)
    }

    fn recentered(
        &self,
        regions: &WeightedRegions<D>,
        position: ExactPosition<D>,
        within: &Cell<D>,
        area: Option<&AllowedArea>,
    ) -> (ExactPosition<D>, Vec<u32>) {
        regions.recentered(position, within, area)
    }
}
