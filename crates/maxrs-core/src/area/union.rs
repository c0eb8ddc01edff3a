//! The union of some polygons.

use std::sync::Arc;

use super::edges::{Segment, winding};
use super::index::EdgeIndex;
use super::paths::Paths;
use super::validity::Validator;
use crate::error::Error;
use crate::geom::bounds::Bounds;
use crate::input::footprint::Footprint;

/// The union of some polygons, checked and indexed, for the centre to stay in or out of. A clone
/// shares the index.
///
/// The polygons may overlap and share edges. Lines and points among them are places too, without
/// any interior. On the globe, edges are straight in degrees.
#[derive(Clone)]
pub struct Area(Arc<(EdgeIndex, Vec<Paths>)>);

impl Area {
    /// The union of these shapes, whose weights are ignored, in O(n log n) for n corners.
    ///
    /// # Errors
    ///
    /// If a shape's geometry is not valid.
    pub fn new(shapes: &[impl Footprint]) -> Result<Self, Error> {
        let traced = |shape: &_| {
            let mut paths = Paths::default();
            Footprint::trace(shape, &mut paths);
            paths
        };
        Self::of(shapes.iter().map(traced).collect())
    }

    fn of(shapes: Vec<Paths>) -> Result<Self, Error> {
        let mut validator = Validator::default();
        let mut edges = Vec::new();
        for (index, paths) in shapes.iter().enumerate() {
            validator
                .check(paths)
                .map_err(|problem| Error::InvalidGeometry { index, problem })?;
            edges.extend(&validator.edges);
        }
        Ok(Self(Arc::new((EdgeIndex::new(edges), shapes))))
    }

    pub(crate) fn hull(&self) -> Bounds {
        self.0.0.hull()
    }

    /// Whether `test` accepts any edge whose box meets this one.
    pub(crate) fn any_edge_in(
        &self,
        bounds: &Bounds,
        test: &mut dyn FnMut(&Segment) -> bool,
    ) -> bool {
        let index = &self.0.0;
        index.any_in(bounds, &mut |edge| test(&index.edges[edge]))
    }

    /// Whether a point lies in a polygon or on an edge, exactly. Longitudes are taken as they are.
    pub fn covers(&self, point: [f64; 2]) -> bool {
        if !self.hull().contains(point) {
            return false;
        }
        let mut around = 0;
        let eastwards = Bounds {
            min: point,
            max: [f64::MAX, point[1]],
        };
        let is_on_edge = self.any_edge_in(&eastwards, &mut |edge| {
            around += winding(edge, point);
            edge.holds(point)
        });
        is_on_edge || around > 0
    }
}

impl std::fmt::Debug for Area {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Area")
            .field("shapes", &self.0.1.len())
            .finish_non_exhaustive()
    }
}

/// An area is stored as its shapes, and each shape as its paths.
#[cfg(feature = "serde")]
mod stored {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::Area;
    use crate::area::paths::{PathRole, Paths};

    #[derive(Serialize, Deserialize)]
    #[serde(rename_all = "lowercase")]
    enum StoredPath {
        Point([f64; 2]),
        Line(Vec<[f64; 2]>),
        Polygon(Vec<[f64; 2]>),
        Hole(Vec<[f64; 2]>),
    }

    impl Serialize for Area {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let stored = |(role, corners): (PathRole, &[[f64; 2]])| match role {
                PathRole::Point => StoredPath::Point(corners[0]),
                PathRole::Line => StoredPath::Line(corners.into()),
                PathRole::Exterior => StoredPath::Polygon(corners.into()),
                PathRole::Hole => StoredPath::Hole(corners.into()),
            };
            serializer.collect_seq(
                self.0
                    .1
                    .iter()
                    .map(|shape| Vec::from_iter(shape.paths().map(stored))),
            )
        }
    }

    impl<'de> Deserialize<'de> for Area {
        fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
            let traced = |shape: Vec<StoredPath>| {
                let mut paths = Paths::default();
                for path in shape {
                    match path {
                        StoredPath::Point(position) => paths.point(position),
                        StoredPath::Line(corners) => paths.line(corners),
                        StoredPath::Polygon(ring) => paths.polygon(ring),
                        StoredPath::Hole(ring) => paths.hole(ring),
                    }
                }
                paths
            };
            Self::of(Vec::deserialize(from)?.into_iter().map(traced).collect())
                .map_err(serde::de::Error::custom)
        }
    }
}
