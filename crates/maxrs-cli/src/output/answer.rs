//! A placement without its types.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, Write};
use std::sync::Arc;

use maxrs::{
    Circle, Coordinate, PlacedShape, Placement, Rectangle, Region, Shape, StreamPlacement, Weight,
};
use serde_json::{Value, json};

use crate::failure::Failure;
use crate::inspect::{Figure, Loss, Place};
use crate::search::groups::{Group, Indices};

/// A stream's answer keeps up to so many indices in memory, so that many groups need few files.
const MAX_LISTED: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ReportedWeight {
    Integer(i128),
    Float(f64),
    /// The mean of too few points.
    Undefined,
}

impl From<i128> for ReportedWeight {
    fn from(value: i128) -> Self {
        Self::Integer(value)
    }
}

impl From<usize> for ReportedWeight {
    fn from(count: usize) -> Self {
        Self::Integer(count as i128)
    }
}

impl From<f64> for ReportedWeight {
    fn from(value: f64) -> Self {
        Self::Float(value)
    }
}

impl From<Option<f64>> for ReportedWeight {
    fn from(value: Option<f64>) -> Self {
        value.map_or(Self::Undefined, Self::Float)
    }
}

impl From<ReportedWeight> for Value {
    fn from(total: ReportedWeight) -> Self {
        match total {
            ReportedWeight::Integer(value) => json!(value),
            ReportedWeight::Float(value) => json!(value),
            ReportedWeight::Undefined => Self::Null,
        }
    }
}

impl std::fmt::Display for ReportedWeight {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Integer(value) => value.fmt(formatter),
            Self::Float(value) => value.fmt(formatter),
            Self::Undefined => "none".fmt(formatter),
        }
    }
}

impl ReportedWeight {
    pub(crate) fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => Self::Integer(a.saturating_add(b)),
            (a, b) => Self::Float(a.rounded() + b.rounded()),
        }
    }

    pub(crate) fn rounded(self) -> f64 {
        match self {
            Self::Integer(value) => value as f64,
            Self::Float(value) => value,
            Self::Undefined => f64::NAN,
        }
    }
}

/// What is known of places that were chosen together.
#[derive(Clone, Copy)]
pub(crate) struct JointSummary {
    pub(crate) total: ReportedWeight,
    pub(crate) upper_bound: ReportedWeight,
    /// On their number, if that was to be the least.
    pub(crate) lower_bound: Option<usize>,
    pub(crate) optimal: bool,
    pub(crate) places: usize,
}

/// A shape that can be drawn, in the coordinates of the search.
pub(crate) trait Outlined {
    /// Its boundary in two dimensions, with about `steps` points to a turn; none in space.
    fn ring(&self, steps: usize) -> Vec<[f64; 2]>;

    /// In degrees.
    fn angle(&self) -> Option<f64> {
        None
    }

    /// Its radius, or its sides.
    fn sizes(&self) -> Vec<f64> {
        Vec::new()
    }

    /// The clients whose circles bound it, among those of its group.
    fn bounding_clients(&self) -> Vec<usize> {
        Vec::new()
    }
}

impl Outlined for Rectangle {
    fn sizes(&self) -> Vec<f64> {
        vec![self.size().width(), self.size().height()]
    }

    fn ring(&self, _: usize) -> Vec<[f64; 2]> {
        self.corners().into()
    }

    fn angle(&self) -> Option<f64> {
        Some(self.angle().to_degrees())
    }
}

impl Outlined for PlacedShape {
    fn ring(&self, steps: usize) -> Vec<[f64; 2]> {
        self.to_polygon(steps)
    }

    fn angle(&self) -> Option<f64> {
        Some(self.angle().to_degrees())
    }
}

impl<const D: usize> Outlined for Circle<D> {
    fn sizes(&self) -> Vec<f64> {
        vec![self.radius()]
    }

    fn ring(&self, steps: usize) -> Vec<[f64; 2]> {
        let flat = (self as &dyn std::any::Any).downcast_ref::<Circle>();
        flat.map_or_else(Vec::new, |circle| circle.to_polygon(steps))
    }
}

impl<const D: usize> Outlined for Region<D> {
    fn ring(&self, steps: usize) -> Vec<[f64; 2]> {
        let flat = (self as &dyn std::any::Any).downcast_ref::<Region>();
        flat.map_or_else(Vec::new, |region| region.uncut().to_polygon(steps))
    }

    fn bounding_clients(&self) -> Vec<usize> {
        self.uncut().bounding_clients()
    }
}

/// The shape of a result that was only weighed.
struct Undrawn;

impl Outlined for Undrawn {
    fn ring(&self, _: usize) -> Vec<[f64; 2]> {
        Vec::new()
    }
}

/// The indices of the covered points among all, ascending.
enum Covered {
    Listed(Vec<usize>),
    /// They may not fit in memory, so they wait in a temporary file.
    OnDisk(File),
}

pub(crate) struct ReportedAnswer {
    pub(crate) weight: ReportedWeight,
    pub(crate) count: usize,
    pub(crate) center: Vec<f64>,
    pub(crate) optimal: bool,
    pub(crate) upper_bound: ReportedWeight,
    /// If the least weight was sought.
    pub(crate) lower_bound: Option<ReportedWeight>,
    /// In degrees, if the shape was free to turn.
    pub(crate) angle: Option<f64>,
    /// A region's boundary takes time to find, and most runs have no use for it.
    pub(crate) shape: Box<dyn Outlined>,
    covered: Covered,
    /// The indices of its group's points, unless those are all.
    members: Option<Arc<Vec<usize>>>,
    /// Its group's value, and its place among that group's answers, from 1.
    pub(crate) group: Option<String>,
    pub(crate) rank: usize,
    /// How far the centre can move before the weight gets worse, unless nothing can make it so.
    pub(crate) margin: Option<f64>,
    /// What the existing sites lose, if there are any.
    pub(crate) losses: Option<Vec<Loss>>,
    /// The index of its centre among the given places, and the cells of that row.
    pub(crate) row: Option<usize>,
    pub(crate) cells: Vec<(String, String)>,
    pub(crate) joint: Option<JointSummary>,
    /// Its own figure, if the search chose the size.
    pub(crate) figure: Option<Figure>,
    /// Under rings, the share of each covered point, if those are to be written.
    pub(crate) shares: Vec<f64>,
}

impl ReportedAnswer {
    fn of<S: Shape<Position: Into<Vec<f64>>> + Outlined + Clone + 'static>(
        shape: &S,
        [weight, upper_bound]: [ReportedWeight; 2],
        optimal: bool,
        (count, covered): (usize, Covered),
    ) -> Self {
        Self {
            optimal,
            upper_bound,
            angle: Outlined::angle(shape),
            shape: Box::new(shape.clone()),
            covered,
            ..Self::weighed(weight, count, shape.center().into())
        }
    }

    /// A result without its shape and its list of points.
    pub(crate) fn weighed(weight: ReportedWeight, count: usize, center: Vec<f64>) -> Self {
        Self {
            weight,
            count,
            center,
            optimal: true,
            upper_bound: weight,
            lower_bound: None,
            angle: None,
            shape: Box::new(Undrawn),
            covered: Covered::Listed(Vec::new()),
            group: None,
            rank: 1,
            margin: None,
            losses: None,
            row: None,
            cells: Vec::new(),
            shares: Vec::new(),
            joint: None,
            figure: None,
            members: None,
        }
    }

    pub(crate) fn new<W, S>(best: &Placement<W, S>, group: &Group<'_>) -> Self
    where
        W: Copy + Into<ReportedWeight>,
        S: Shape<Position: Into<Vec<f64>>> + Outlined + Clone + 'static,
    {
        let among_all = |own: usize| group.members.as_ref().map_or(own, |members| members[own]);
        let covered: Vec<_> = best.covered().iter().map(|&own| among_all(own)).collect();
        let weights = [best.weight(), best.upper_bound()].map(W::into);
        Self {
            members: group.members.clone(),
            lower_bound: best.lower_bound().map(W::into),
            ..Self::of(
                best.shape(),
                weights,
                best.is_optimal(),
                (covered.len(), Covered::Listed(covered)),
            )
        }
    }

    pub(crate) fn streamed<C, W, S>(
        best: &StreamPlacement<C, W, S>,
        group: &Group<'_>,
    ) -> Result<Self, Failure>
    where
        C: Coordinate,
        W: Weight + Into<ReportedWeight>,
        S: Shape<Position: Into<Vec<f64>>> + Outlined + Clone + 'static,
    {
        let own = best
            .covered()
            .map(|covered| covered.map(|(index, _)| index).map_err(io::Error::other));
        let covered =
            Covered::keep(group.among_all(own), best.count()).map_err(Failure::temporary)?;
        let weights = [best.weight(), best.upper_bound()].map(W::into);
        let covered = (best.count(), covered);
        Ok(Self {
            lower_bound: best.lower_bound().map(W::into),
            ..Self::of(best.shape(), weights, best.is_optimal(), covered)
        })
    }

    /// The same place with a score in place of its weight.
    pub(crate) fn scored(self, score: ReportedWeight) -> Self {
        Self {
            weight: score,
            upper_bound: score,
            ..self
        }
    }

    pub(crate) fn at_row(self, row: Option<usize>) -> Self {
        Self { row, ..self }
    }

    /// Whether it has the list of its points.
    pub(crate) fn is_listed(&self) -> bool {
        !matches!(&self.covered, Covered::Listed(indices) if indices.len() < self.count)
    }

    /// The centre in three dimensions.
    pub(crate) fn place(&self) -> Place {
        [0, 1, 2].map(|axis| self.center.get(axis).copied().unwrap_or(0.0))
    }

    /// One pass over the indices of the covered points, ascending.
    pub(crate) fn covered(&self) -> Indices<'_> {
        match &self.covered {
            Covered::Listed(indices) => Box::new(indices.iter().map(|&index| Ok(index))),
            Covered::OnDisk(file) => {
                let mut file = BufReader::new(file);
                Box::new((0..self.count).map(move |at| {
                    let mut bytes = [0; 8];
                    if at == 0 {
                        file.rewind()?;
                    }
                    file.read_exact(&mut bytes)
                        .map(|()| u64::from_le_bytes(bytes) as usize)
                }))
            }
        }
    }

    /// The indices of the clients whose circles bound a region.
    pub(crate) fn bounding_clients(&self) -> Vec<usize> {
        let among_all = |own: usize| self.members.as_ref().map_or(own, |members| members[own]);
        self.shape
            .bounding_clients()
            .into_iter()
            .map(among_all)
            .collect()
    }
}

impl Covered {
    fn keep(indices: Indices<'_>, count: usize) -> io::Result<Self> {
        if count <= MAX_LISTED {
            let indices = indices.take(count);
            return indices.collect::<io::Result<_>>().map(Self::Listed);
        }
        let mut file = BufWriter::new(tempfile::tempfile()?);
        for index in indices {
            file.write_all(&(index? as u64).to_le_bytes())?;
        }
        Ok(Self::OnDisk(file.into_inner()?))
    }
}
