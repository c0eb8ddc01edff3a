//! The grid in front of the search for an aggregate. It turns the allowed centres into the first
//! nodes, each with the objects within its reach.

use std::sync::Arc;

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{AnyScore, Input, Reweighed, resized};
use maxrs_grid::{Locator, Survey, SurveyTile};
use maxrs_quadrant::{Cell, ExactPosition, Node, Open, WindowSpace, best_first};

use super::gains::{Gains, Totals, number_to_beat};
use super::known::{Finds, Sure};
use super::objects::PartObjects;
use super::score::Aggregated;
use super::scoring::Scoring;
use super::ties::PATIENCE;
use crate::nearby::Nearby;
use crate::positioner::zones;
use crate::window::Window;
use crate::zones::Zone;

/// Some centres, the tile that they lie in, and what its bound stands for if there are gains.
type Root<const D: usize> = (Cell<D>, SurveyTile, Option<Totals>);

/// The best position in `within`, for an input of unit weights; and a bound on the scores that a
/// limit or the gap left unsearched.
pub fn best_scored<S: WindowSpace<D>, const D: usize>(
    input: &Input<'_>,
    window: &dyn Window<D, Space = S>,
    within: &Cell<D>,
    scoring: Scoring<'_, '_>,
) -> (ExactPosition<D>, Option<AnyScore>) {
    let score = Aggregated {
        input,
        window,
        scoring,
    };
    let mut finds = Finds::new(scoring.rival.cloned());
    let mut roots = Vec::new();
    for zone in zones(input, window, within) {
        let (Zone::Gridded(cell) | Zone::Plain(cell)) = zone;
        let tiles = matches!(zone, Zone::Gridded(_))
            .then(|| score.tiles(&cell, score.all_gains(&finds), &mut finds));
        roots.extend(tiles.flatten().unwrap_or_else(|| {
            let nearby = Nearby::new(input, window, &Locator::default(), &cell.flat_bounds());
            let tile = SurveyTile {
                centers: cell.flat_bounds(),
                bound: f64::MAX,
                points: nearby.0.iter().map(|it| it.0).collect(),
                is_loose: false,
            };
            vec![(cell, tile, None)]
        }));
    }
    score.search(roots, &mut finds);
    let fallback = input.confinement.map(|it| resized(it.fallback, 0.0));
    let anywhere = fallback.map_or(within.view().middle, |at| at.map(Into::into));
    let position = finds.incumbent.position.unwrap_or(anywhere.into());
    (position, finds.unsearched)
}

impl<'s, S: WindowSpace<D>, const D: usize> Aggregated<'s, '_, S, D> {
    /// The gains of all the points on top of none.
    fn all_gains(&self, finds: &Finds<'s, S, D>) -> Option<Gains> {
        let source = self.input.source;
        let all = || Vec::from_iter((0..source.count() as u32).map(|it| source.original(it)));
        Gains::new(self.scoring.empty, all, finds.incumbent.score.as_ref())
    }

    /// Lays a grid over a cell, if that pays, and gives the tiles that may win.
    ///
    /// The most promising tiles are probed first. Without gains those are the most crowded. If
    /// the score found there gives gains, the grid is laid again.
    fn tiles(
        &self,
        cell: &Cell<D>,
        gains: Option<Gains>,
        finds: &mut Finds<'s, S, D>,
    ) -> Option<Vec<Root<D>>> {
        let source = (gains.as_ref()).map(|it| Reweighed::Given(self.input.source, &it.each));
        let mut weighed = match &source {
            Some(source) => Input::new(source, self.input.control).ok()?,
            None => *self.input,
        };
        weighed.confinement = self.input.confinement;
        let totals = gains.as_ref().map(Gains::totals);
        let root = |tile: SurveyTile| {
            let centers = cell.with_shadow(tile.centers.into()).clamped(cell);
            (centers, tile, totals)
        };
        let mut survey = Survey::new(&weighed, self.window, cell.flat_bounds())?;
        let mut roots = Vec::from_iter(survey.best_tiles().into_iter().map(root));
        self.probe(roots.clone(), finds);
        let best = finds.incumbent.score.as_ref();
        if gains.is_none()
            && let Some(gains) = self.all_gains(finds)
        {
            return self.tiles(cell, Some(gains), finds);
        }
        let needed = totals.map_or(f64::MIN, |it| it.needed(number_to_beat(best)));
        roots.extend(survey.tiles_above(needed).into_iter().map(root));
        Some(roots)
    }

    /// Looks for an incumbent in some tiles. Proving it the best of a poor tile could take long.
    fn probe(&self, roots: Vec<Root<D>>, finds: &mut Finds<'s, S, D>) {
        let control = self.input.control.nested(Some(PATIENCE));
        let mut input = *self.input;
        input.control = &control;
        let brief = Aggregated {
            input: &input,
            ..*self
        };
        let mut found = Finds::new(finds.incumbent.score.clone());
        brief.search(roots, &mut found);
        finds.incumbent.merge(found.incumbent);
    }

    fn search(&self, roots: Vec<Root<D>>, finds: &mut Finds<'s, S, D>) {
        let count = self.input.source.count();
        let opened = parallel::map(count >= SHARE_FROM, roots, |(cell, tile, totals)| {
            let objects = PartObjects::new(self.input, self.window, tile.points);
            let mut node = Node::whole(cell.into(), 0, (0..objects.indices.len() as u32).collect());
            node.bound = totals.map_or(i128::MAX, |it| it.units.of(tile.bound).into());
            node.is_on_border = self.input.confinement.is_some();
            let memo = Sure {
                state: self.scoring.empty.extended(&[]),
                bound: self.scoring.empty.bound(&objects.originals),
                objects: Arc::new(objects),
                totals,
                gains: Vec::new(),
                probed_share: 0.0,
                is_loose: tile.is_loose && totals.is_some() && self.scoring.is_monotone(),
            };
            Open { node, memo }
        });
        best_first(self, opened, count, finds);
    }
}
