//! The objects of one part of the centres, and their regions.

use std::sync::OnceLock;

use maxrs_core::{Batch, Block, Input};
use maxrs_quadrant::{ExactPosition, WindowSpace};

use crate::nearby::Nearby;
use crate::twins::first_twins;
use crate::window::Window;

/// The objects within reach of some centres, numbered in the order of their regions.
pub(super) struct PartObjects<'s, S, const D: usize> {
    input: &'s Input<'s>,
    window: &'s dyn Window<D, Space = S>,
    /// Their indices in the input.
    pub(super) indices: Vec<u32>,
    /// Their indices for the aggregate.
    pub(super) originals: Vec<u32>,
    /// Most parts are ruled out before they need their regions.
    space: OnceLock<S>,
}

impl<'s, S: WindowSpace<D>, const D: usize> PartObjects<'s, S, D> {
    pub(super) fn new(
        input: &'s Input<'s>,
        window: &'s dyn Window<D, Space = S>,
        indices: Vec<u32>,
    ) -> Self {
        let originals = indices.iter().map(|&it| input.source.original(it));
        Self {
            input,
            window,
            originals: originals.collect(),
            indices,
            space: OnceLock::new(),
        }
    }

    pub(super) fn space(&self) -> &S {
        self.space.get_or_init(|| {
            let block = Block::read(self.input.source, &self.indices);
            let nearby = Nearby::from(&Batch::Copied(vec![block]));
            (self.window).space(self.input, nearby.signed(self.input, &[1.0]))
        })
    }

    /// The aggregate's indices of some regions.
    pub(super) fn originals_of(&self, regions: impl IntoIterator<Item = u32>) -> Vec<u32> {
        let originals = regions.into_iter().map(|it| self.originals[it as usize]);
        originals.collect()
    }

    pub(super) fn position(&self, region: u32) -> [f64; D] {
        let index = self.indices[region as usize];
        std::array::from_fn(|axis| self.input.source.coordinate(index, axis).rounded)
    }

    /// Some regions in groups of identical ones, unless there are more than `most` groups.
    pub(super) fn places(&self, regions: &[u32], most: usize) -> Option<Vec<Vec<u32>>> {
        let objects = regions
            .iter()
            .map(|&it| (self.indices[it as usize], self.position(it)));
        let mut places: Vec<Vec<u32>> = Vec::new();
        let mut place_of = Vec::new();
        for (first, &region) in first_twins(self.input, objects).zip(regions) {
            let place = place_of.get(first).copied().unwrap_or(places.len());
            places.resize(places.len().max(place + 1), Vec::new());
            places[place].push(region);
            place_of.push(place);
            if places.len() > most {
                return None;
            }
        }
        Some(places)
    }

    /// Those of some regions that a result at this position would list.
    pub(super) fn held(&self, position: &ExactPosition<D>, regions: &[u32]) -> Vec<u32> {
        let chosen = self.space().reweighed(regions, vec![1; regions.len()]);
        let held = chosen.holding(position).into_iter();
        held.map(|at| regions[at as usize]).collect()
    }
}
