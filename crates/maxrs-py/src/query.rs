//! From Python's description of a query to the library's builders.

use std::time::Duration;

use maxrs::{
    Algorithm, Area, Boundary, ConvexPolygon, Ellipse, Globe, MaxBrnn, MaxCrs, MaxRs, MaxShape,
    Metric, Shares,
};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::columns::PointArrays;
use crate::number::{NumberArgument, rect, size, with_number};
use crate::running::{Call, refusal};
use crate::shapes::ShapeArrays;

/// The attributes of `maxrs._query.Query`.
#[derive(FromPyObject)]
pub(crate) struct QueryArguments<'py> {
    size: Option<[NumberArgument; 2]>,
    radius: Option<NumberArgument>,
    rings: Option<Vec<(f64, f64)>>,
    ellipse: Option<[f64; 2]>,
    polygon: Option<Vec<[f64; 2]>>,
    sites: Option<PointArrays<'py>>,
    interest: Option<Vec<f64>>,
    rotate: bool,
    minimize: bool,
    approximate: bool,
    order: f64,
    nearest: Option<usize>,
    boundary: Option<String>,
    within: Option<Vec<NumberArgument>>,
    inside: Vec<ShapeArrays<'py>>,
    outside: Vec<ShapeArrays<'py>>,
    near: Vec<[f64; 3]>,
    candidates: Option<PointArrays<'py>>,
    existing: Option<PointArrays<'py>>,
    apart: bool,
    algorithm: String,
    globe: Option<f64>,
    is_wgs84: bool,
    time_limit: Option<f64>,
    gap: f64,
    pub(crate) threads: Option<usize>,
    on_progress: Option<Bound<'py, PyAny>>,
}

/// A builder that takes points in two or three dimensions. Those for a site come with the existing
/// ones.
pub(crate) enum RoundQuery<const D: usize> {
    Circle(MaxCrs<D>),
    Rings(MaxCrs<D, Shares>),
    Site(MaxBrnn<D>, Vec<[f64; D]>),
    SharedSite(MaxBrnn<D, Shares>, Vec<[f64; D]>),
}

/// Any builder in two dimensions.
pub(crate) enum FlatQuery {
    Rectangle(MaxRs),
    Convex(MaxShape),
    Round(RoundQuery<2>),
}

pub(crate) fn named<T: Copy>(option: &str, name: &str, choices: &[(&str, T)]) -> PyResult<T> {
    let found = choices
        .iter()
        .find(|(known, _)| *known == name.replace('-', "_"))
        .map(|&(_, choice)| choice);
    let names = || choices.iter().map(|(name, _)| *name).collect::<Vec<_>>();
    found.ok_or_else(|| {
        PyValueError::new_err(format!(
            "the {option} is {name:?}; it must be one of {:?}",
            names()
        ))
    })
}

const ALGORITHMS: [(&str, Algorithm); 7] = [
    ("auto", Algorithm::Auto),
    ("plane_sweep", Algorithm::PlaneSweep),
    ("max_first", Algorithm::MaxFirst),
    ("max_overlap", Algorithm::MaxOverlap),
    ("r_tree", Algorithm::RTree),
    ("ol_tree", Algorithm::OlTree),
    ("vol_tree", Algorithm::VolTree),
];

const BOUNDARIES: [(&str, Boundary); 2] = [("closed", Boundary::Closed), ("open", Boundary::Open)];

fn area(shapes: &ShapeArrays<'_>) -> PyResult<Area> {
    Area::new(&shapes.traced()?)
        .map_err(|error| PyValueError::new_err(format!("in an area, {error}")))
}

fn duration(seconds: f64) -> PyResult<Duration> {
    Duration::try_from_secs_f64(seconds.clamp(f64::MIN, 1e18)).map_err(|_| {
        PyValueError::new_err(format!(
            "the time limit is {seconds}; it must not be negative"
        ))
    })
}

/// Applies the shared options to any of the library's builders, which share names but no trait.
macro_rules! configured {
    ($options:expr, $builder:expr, $call:expr) => {{
        let options = $options;
        let call = $call.clone();
        let mut query = $builder
            .algorithm(named("algorithm", &options.algorithm, &ALGORITHMS)?)
            .gap(options.gap)
            .cancel_flag(call.cancel.clone());
        if let Some(name) = &options.boundary {
            query = query.boundary(named("boundary", name, &BOUNDARIES)?);
        }
        if let Some(ends) = &options.within {
            query = query.within(rect(ends)?);
        }
        for shapes in &options.inside {
            query = query.inside(&area(shapes)?);
        }
        for shapes in &options.outside {
            query = query.outside(&area(shapes)?);
        }
        for &[x, y, radius] in &options.near {
            query = query.near([x, y], radius);
        }
        if let Some(places) = &options.candidates {
            query = query.candidates(&places.positions(&call)?);
        }
        if let Some(radius) = options.globe {
            let sphere = Globe::with_radius(radius);
            query = query.globe(if options.is_wgs84 {
                Globe::WGS84
            } else {
                sphere
            });
        }
        if let Some(seconds) = options.time_limit {
            query = query.time_limit(duration(seconds)?);
        }
        if let Some(callback) = options.on_progress.clone().map(Bound::unbind) {
            query = query.on_progress(move |it| {
                let figures = (it.weight(), it.upper_bound(), it.elapsed().as_secs_f64());
                call.interject(|py| callback.call1(py, figures).map(drop));
            });
        }
        query
    }};
}

/// The same with the options of rectangles and circles.
macro_rules! configured_window {
    ($options:expr, $builder:expr, $call:expr) => {{
        let query = $builder.minimize($options.minimize).apart($options.apart);
        let query = configured!($options, query, $call);
        match &$options.existing {
            Some(centers) => query.existing(&centers.positions($call)?),
            None => query,
        }
    }};
}

impl QueryArguments<'_> {
    pub(crate) fn flat(&self, call: &Call) -> PyResult<FlatQuery> {
        let shape = match (self.size, self.ellipse, &self.polygon) {
            (Some(sides), ..) => {
                let query = MaxRs::new(size(sides)).rotate(self.rotate);
                return Ok(FlatQuery::Rectangle(configured_window!(self, query, call)));
            }
            (_, Some([width, height]), _) => Ellipse::new(width, height).and_then(MaxShape::new),
            (.., Some(corners)) => ConvexPolygon::new(corners.clone()).and_then(MaxShape::new),
            _ => return self.round(call).map(FlatQuery::Round),
        };
        Ok(FlatQuery::Convex(configured!(
            self,
            shape.map_err(refusal)?.rotate(self.rotate),
            call
        )))
    }

    pub(crate) fn round<const D: usize>(&self, call: &Call) -> PyResult<RoundQuery<D>> {
        let metric = Metric::Lp(self.order);
        if let Some(rings) = &self.rings {
            let query = MaxCrs::<D, _>::with_rings(rings.clone()).metric(metric);
            let query = query.approximate(self.approximate);
            return Ok(RoundQuery::Rings(configured_window!(self, query, call)));
        } else if let Some(radius) = self.radius {
            let query = with_number!(radius, |radius| MaxCrs::<D>::new(radius)).metric(metric);
            let query = query.approximate(self.approximate);
            return Ok(RoundQuery::Circle(configured_window!(self, query, call)));
        }
        let sites = self.sites.as_ref().ok_or_else(|| {
            PyValueError::new_err(format!("the points need 2 coordinates here, and have {D}"))
        })?;
        let query = MaxBrnn::<D>::new().metric(metric);
        let query = configured!(
            self,
            self.nearest.into_iter().fold(query, MaxBrnn::nearest),
            call
        );
        Ok(match self.interest.clone() {
            Some(shares) => RoundQuery::SharedSite(query.interest(shares), sites.positions(call)?),
            None => RoundQuery::Site(query, sites.positions(call)?),
        })
    }
}
