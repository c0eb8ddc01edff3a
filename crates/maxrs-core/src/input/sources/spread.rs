//! Sources whose objects are more than points.

use crate::area::edges::Segment;
use crate::area::paths::Paths;
use crate::area::validity::Validator;
use crate::error::Error;
use crate::input::block::Block;
use crate::input::footprint::{Footprint, FootprintRule};
use crate::input::source::{Source, Spread, forward_points};
use crate::num::double_double::DoubleDouble;
use crate::num::weight::sealed::Convert;
use crate::num::weight::{Number, Weight, number_of};
use crate::ranges::MAX_COORDINATE;
use crate::run::parallel::{self, SHARE_FROM};

/// Footprints, each at the middle of its box or at its centroid.
pub struct FootprintSource<'a, F> {
    footprints: &'a [F],
    positions: Vec<[f64; 2]>,
    spread: Spread,
}

impl<'a, F: Footprint> FootprintSource<'a, F> {
    /// Checks the footprints.
    pub fn new(footprints: &'a [F], rule: FootprintRule) -> Result<Self, Error> {
        let (positions, spread) = measure(footprints.len(), rule, &|index, paths| {
            footprints[index].trace(paths)
        })?;
        Ok(Self {
            footprints,
            positions,
            spread,
        })
    }

    fn fill(&self, block: &mut Block, index: impl Fn(usize, u32) -> usize) {
        for at in 0..block.indices.len() {
            let index = index(at, block.indices[at]);
            [block.xs[at], block.ys[at]] = self.positions[index];
            block.weights[at] = number_of(self.footprints[index].weight()).rounded();
        }
    }
}

/// The position of each of so many footprints, and their spread.
fn measure(
    count: usize,
    rule: FootprintRule,
    trace: &(dyn Fn(usize, &mut Paths) + Sync),
) -> Result<(Vec<[f64; 2]>, Spread), Error> {
    const SHARE: usize = SHARE_FROM / 4;
    let mut positions = vec![[0.0; 2]; count];
    let shares = positions
        .chunks_mut(SHARE)
        .zip((0..).step_by(SHARE))
        .collect();
    let halves = parallel::map(
        count >= SHARE_FROM,
        shares,
        |(positions, first): (&mut [[f64; 2]], usize)| {
            let mut paths = Paths::default();
            let mut validator = Validator::default();
            let mut half = [0.0_f64; 2];
            let mut squared = 0.0;
            for (position, index) in positions.iter_mut().zip(first..) {
                paths.clear();
                trace(index, &mut paths);
                validator
                    .check(&paths)
                    .map_err(|problem| Error::InvalidGeometry { index, problem })?;
                let bounds = paths.bounds();
                *position = match rule {
                    FootprintRule::Centroid => paths.centroid(&validator.edges),
                    FootprintRule::Partly | FootprintRule::Wholly => bounds.middle(),
                };
                let own = |axis: usize| {
                    (bounds.max[axis] - position[axis])
                        .max(position[axis] - bounds.min[axis])
                        .next_up()
                };
                half = [0, 1].map(|axis| half[axis].max(own(axis)));
                for corner in &paths.corners {
                    let own = (corner[0] - position[0]).powi(2) + (corner[1] - position[1]).powi(2);
                    squared = if own > squared { own } else { squared };
                }
            }
            Ok((half, squared))
        },
    );
    let mut spread = Spread::NONE;
    for half in halves {
        let (half, squared): ([f64; 2], f64) = half?;
        // Five roundings are less than 8ε, and the second term covers squares that underflow.
        spread.radius = spread
            .radius
            .max((squared + f64::MIN_POSITIVE).sqrt() * (1.0 + 8.0 * f64::EPSILON));
        spread.half = [0, 1].map(|axis| spread.half[axis].max(half[axis]));
    }
    spread.wholly = Some(rule == FootprintRule::Wholly);
    Ok((
        positions,
        if rule == FootprintRule::Centroid {
            Spread::NONE
        } else {
            spread
        },
    ))
}

impl<F: Footprint> Source for FootprintSource<'_, F> {
    fn count(&self) -> usize {
        self.footprints.len()
    }

    fn has_integer_weights(&self) -> bool {
        <F::Weight as Weight>::Amount::IS_INTEGER
    }

    fn read_run(&self, first: usize, block: &mut Block) {
        self.fill(block, |at, _| first + at);
    }

    fn read_indexed(&self, block: &mut Block) {
        self.fill(block, |_, index| index as usize);
    }

    fn coordinate(&self, index: u32, axis: usize) -> DoubleDouble {
        self.positions[index as usize][axis].into()
    }

    fn weight(&self, index: u32) -> Number {
        number_of(self.footprints[index as usize].weight())
    }

    fn spread(&self) -> Spread {
        self.spread
    }

    fn edges(&self, index: u32, paths: &mut Paths, edges: &mut Vec<Segment>) {
        paths.clear();
        self.footprints[index as usize].trace(paths);
        paths.add_edges(edges);
    }
}

/// Another source's objects, each grown by a distance of its own.
pub struct ReachSource<'a> {
    source: Box<dyn Source + Send + 'a>,
    reach: Box<dyn Fn(usize) -> f64 + Send + Sync + 'a>,
    greatest: f64,
}

impl<'a> ReachSource<'a> {
    /// Checks the reach of each object.
    pub fn new(
        source: Box<dyn Source + Send + 'a>,
        reach: Box<dyn Fn(usize) -> f64 + Send + Sync + 'a>,
    ) -> Result<Self, Error> {
        let greatest = (0..source.count()).try_fold(0.0_f64, |greatest, index| {
            let problem = "has a reach that is negative, not finite or beyond 1e150";
            let valid = Some(reach(index)).filter(|reach| (0.0..=MAX_COORDINATE).contains(reach));
            valid
                .map(|reach| reach.max(greatest))
                .ok_or(Error::InvalidGeometry { index, problem })
        })?;
        Ok(Self {
            source,
            reach,
            greatest,
        })
    }
}

impl Source for ReachSource<'_> {
    forward_points!(self => self.source);

    fn spread(&self) -> Spread {
        Spread {
            reach: self.greatest,
            ..self.source.spread()
        }
    }

    fn reach(&self, index: u32) -> f64 {
        (self.reach)(index as usize)
    }

    fn edges(&self, index: u32, paths: &mut Paths, edges: &mut Vec<Segment>) {
        self.source.edges(index, paths, edges);
    }
}
