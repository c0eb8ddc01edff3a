//! A placement without its types.

use std::io::{self, BufReader, BufWriter, Read, Seek, Write};

use maxrs::{Circle, Coordinate, Placement, Rectangle, Region, Shape, StreamPlacement, Weight};
use serde_json::{Value, json};

use super::antimeridian::closed_over_pole;
use crate::failure::Failure;
use crate::scale::DecimalScale;

/// How many points a full turn of a curve gets.
const STEPS: usize = 192;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ReportedWeight {
    Integer(i128),
    Float(f64),
}

impl From<i128> for ReportedWeight {
    fn from(value: i128) -> Self {
        Self::Integer(value)
    }
}

impl From<f64> for ReportedWeight {
    fn from(value: f64) -> Self {
        Self::Float(value)
    }
}

impl From<ReportedWeight> for Value {
    fn from(total: ReportedWeight) -> Self {
        match total {
            ReportedWeight::Integer(value) => json!(value),
            ReportedWeight::Float(value) => json!(value),
        }
    }
}

impl std::fmt::Display for ReportedWeight {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Integer(value) => value.fmt(formatter),
            Self::Float(value) => value.fmt(formatter),
        }
    }
}

/// A shape that can be drawn.
pub(crate) trait Outlined: Shape<Position: Into<Vec<f64>>> + Clone + 'static {
    /// Its boundary in two dimensions; none in space.
    fn outline(&self, is_on_globe: bool) -> Vec<[f64; 2]>;

    /// In degrees.
    fn angle(&self) -> Option<f64> {
        None
    }
}

impl Outlined for Rectangle {
    fn outline(&self, _: bool) -> Vec<[f64; 2]> {
        self.corners().into()
    }

    fn angle(&self) -> Option<f64> {
        Some(self.angle().to_degrees())
    }
}

impl<const D: usize> Outlined for Circle<D> {
    fn outline(&self, _: bool) -> Vec<[f64; 2]> {
        (self as &dyn std::any::Any)
            .downcast_ref::<Circle>()
            .map_or_else(Vec::new, |circle| circle.to_polygon(STEPS))
    }
}

impl<const D: usize> Outlined for Region<D> {
    fn outline(&self, is_on_globe: bool) -> Vec<[f64; 2]> {
        let ring = (self as &dyn std::any::Any)
            .downcast_ref::<Region>()
            .map_or_else(Vec::new, |region| region.to_polygon(STEPS));
        if is_on_globe {
            closed_over_pole(ring)
        } else {
            ring
        }
    }
}

type Outliner = Box<dyn Fn(bool) -> Vec<[f64; 2]>>;

pub(crate) struct ReportedAnswer {
    pub(crate) weight: ReportedWeight,
    pub(crate) count: usize,
    pub(crate) center: Vec<f64>,
    pub(crate) optimal: bool,
    pub(crate) upper_bound: ReportedWeight,
    /// In degrees, if the shape was free to turn.
    pub(crate) angle: Option<f64>,
    /// A region's boundary takes time to find, and most runs have no use for it.
    pub(crate) outline: Outliner,
    /// Ascending. It is empty unless it was asked for.
    pub(crate) covered: Box<dyn Iterator<Item = io::Result<usize>>>,
}

impl ReportedAnswer {
    fn of(
        shape: &impl Outlined,
        [weight, upper_bound]: [ReportedWeight; 2],
        count: usize,
        optimal: bool,
    ) -> Self {
        let center = shape.center().into();
        let angle = shape.angle();
        let shape = shape.clone();
        let outline = Box::new(move |is_on_globe| shape.outline(is_on_globe));
        Self {
            weight,
            count,
            center,
            optimal,
            upper_bound,
            angle,
            outline,
            covered: Box::new(std::iter::empty()),
        }
    }

    pub(crate) fn new<W: Weight + Into<ReportedWeight>, S: Outlined>(
        best: &Placement<W, S>,
        lists_points: bool,
    ) -> Self {
        let covered = Vec::from(if lists_points { best.covered() } else { &[] });
        let answer = Self::of(
            best.shape(),
            [best.weight(), best.upper_bound()].map(W::into),
            best.covered().len(),
            best.is_optimal(),
        );
        Self {
            covered: Box::new(covered.into_iter().map(Ok)),
            ..answer
        }
    }

    /// The covered points may not fit in memory, so they wait in a temporary file.
    pub(crate) fn streamed<C: Coordinate, W: Weight + Into<ReportedWeight>, S: Outlined>(
        best: &StreamPlacement<C, W, S>,
        lists_points: bool,
    ) -> Result<Self, Failure> {
        let mut answer = Self::of(
            best.shape(),
            [best.weight(), best.upper_bound()].map(W::into),
            best.count(),
            best.is_optimal(),
        );
        if lists_points {
            let mut file = BufWriter::new(tempfile::tempfile().map_err(Failure::Temporary)?);
            for covered in best.covered() {
                file.write_all(&covered?.0.to_le_bytes())
                    .map_err(Failure::Temporary)?;
            }
            file.rewind().map_err(Failure::Temporary)?;
            let mut file = BufReader::new(file.into_parts().0);
            let mut bytes = [0; 8];
            answer.covered = Box::new((0..answer.count).map(move |_| {
                file.read_exact(&mut bytes)
                    .map(|()| u64::from_le_bytes(bytes) as usize)
            }));
        }
        Ok(answer)
    }

    /// The same answer in the file's own units.
    pub(crate) fn unscaled(self, scale: DecimalScale) -> Self {
        let outline = self.outline;
        Self {
            center: self.center.iter().map(|&at| scale.undo(at)).collect(),
            outline: Box::new(move |is_on_globe| {
                outline(is_on_globe)
                    .iter()
                    .map(|point| point.map(|at| scale.undo(at)))
                    .collect()
            }),
            ..self
        }
    }
}
