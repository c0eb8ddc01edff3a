//! A region set that notes which cells the search tests against it.

use std::sync::mpsc::Sender;

use maxrs_core::{Bounds, DoubleDouble};
use maxrs_quadrant::{
    Cell, ExactPosition, GroupRelation, Incumbent, Node, Quadrics, RegionGeometry, RegionSet, View,
};

/// Passes on every call, those with defaults too unless they are for sites, so that the search
/// takes its usual course.
pub(super) struct Recorder {
    pub(super) regions: Box<dyn RegionSet<2>>,
    /// Gets a cell once for each group of regions that is tested against it.
    pub(super) tested: Sender<Bounds>,
}

impl RegionGeometry<2> for Recorder {
    fn relate(&self, view: &View<2>, group: &[u32]) -> GroupRelation {
        let middle = view.middle.map(|coordinate| coordinate.rounded);
        let cell = Bounds {
            min: [0, 1].map(|axis| middle[axis] - view.half[axis]),
            max: [0, 1].map(|axis| middle[axis] + view.half[axis]),
        };
        self.tested
            .send(cell)
            .expect("the receiver outlives the search");
        self.regions.relate(view, group)
    }

    fn retain_holding(&self, position: &ExactPosition<2>, regions: &mut Vec<u32>) {
        self.regions.retain_holding(position, regions);
    }

    fn select(&self, regions: &[u32]) -> Box<dyn RegionSet<2>> {
        Box::new(Self {
            regions: self.regions.select(regions),
            tested: self.tested.clone(),
        })
    }

    fn signed_distance(&self, region: u32, position: [DoubleDouble; 2]) -> (f64, [f64; 2]) {
        self.regions.signed_distance(region, position)
    }

    fn radius(&self, region: u32) -> f64 {
        self.regions.radius(region)
    }
}

impl RegionSet<2> for Recorder {
    fn extent(&self, view: &View<2>) -> [f64; 2] {
        self.regions.extent(view)
    }

    fn variation(&self, region: u32, view: &View<2>) -> [f64; 2] {
        self.regions.variation(region, view)
    }

    fn tangents(
        &self,
        view: &View<2>,
        sample: u32,
        regions: &[u32],
        tangents: &mut [(f64, [f64; 2])],
    ) -> bool {
        self.regions.tangents(view, sample, regions, tangents)
    }

    fn quadrics(
        &self,
        view: &View<2>,
        sample: u32,
        regions: &[u32],
        quadrics: &mut Quadrics<2>,
    ) -> bool {
        self.regions.quadrics(view, sample, regions, quadrics)
    }

    fn are_disjoint(&self, a: u32, b: u32) -> bool {
        self.regions.are_disjoint(a, b)
    }

    fn bound(&self, weights: &[i128], node: &mut Node<Cell<2>>, best: &mut Incumbent<'_, 2>) {
        self.regions.bound(weights, node, best);
    }

    fn settle(
        &self,
        weights: &[i128],
        node: &mut Node<Cell<2>>,
        is_last: bool,
        best: &mut Incumbent<'_, 2>,
    ) {
        self.regions.settle(weights, node, is_last, best);
    }

    fn hull(&self, regions: &[u32], view: &View<2>) -> Option<Cell<2>> {
        self.regions.hull(regions, view)
    }
}
