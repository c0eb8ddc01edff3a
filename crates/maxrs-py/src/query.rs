//! From Python's description of a query to the library's builders.

use std::time::Duration;

use maxrs::{Algorithm, Boundary, Globe, MaxBrnn, MaxCrs, MaxRs, Metric, Rect, Size};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::columns::PointArrays;
use crate::running::Call;

/// Integers stay exact.
#[derive(Clone, Copy, FromPyObject)]
pub(crate) enum NumberArgument {
    Whole(i64),
    Float(f64),
}

impl NumberArgument {
    pub(crate) fn whole(self) -> Option<i64> {
        if let Self::Whole(value) = self {
            Some(value)
        } else {
            None
        }
    }

    pub(crate) fn rounded(self) -> f64 {
        match self {
            Self::Whole(value) => value as f64,
            Self::Float(value) => value,
        }
    }
}

/// The attributes of `maxrs._query.Query`.
#[derive(FromPyObject)]
pub(crate) struct QueryArguments<'py> {
    size: Option<[NumberArgument; 2]>,
    radius: Option<NumberArgument>,
    pub(crate) sites: Option<PointArrays<'py>>,
    pub(crate) interest: Option<Vec<f64>>,
    rotate: bool,
    minimize: bool,
    approximate: bool,
    order: f64,
    nearest: Option<usize>,
    boundary: Option<String>,
    within: Option<Vec<NumberArgument>>,
    algorithm: String,
    globe: Option<f64>,
    time_limit: Option<f64>,
    gap: f64,
    on_progress: Option<Bound<'py, PyAny>>,
}

/// A box from its lowest corner and then its highest.
pub(crate) fn rect<const D: usize>(ends: &[NumberArgument]) -> PyResult<Rect<D>> {
    if ends.len() != 2 * D {
        return Err(PyValueError::new_err(format!(
            "within has {} numbers, and these points need {}",
            ends.len(),
            2 * D
        )));
    }
    let corner = |corner: usize| std::array::from_fn(|axis| ends[corner * D + axis]);
    Ok(if ends.iter().all(|end| end.whole().is_some()) {
        let [min, max] = [0, 1].map(|at| corner(at).map(|end| end.whole().unwrap_or(0)));
        Rect::new(min, max)
    } else {
        Rect::new(
            corner(0).map(NumberArgument::rounded),
            corner(1).map(NumberArgument::rounded),
        )
    })
}

fn named<T: Copy>(option: &str, name: &str, choices: &[(&str, T)]) -> PyResult<T> {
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
            query = query.boundary(named(
                "boundary",
                name,
                &[("closed", Boundary::Closed), ("open", Boundary::Open)],
            )?);
        }
        if let Some(ends) = &options.within {
            query = query.within(rect(ends)?);
        }
        if let Some(radius) = options.globe {
            query = query.globe(Globe::with_radius(radius));
        }
        if let Some(seconds) = options.time_limit {
            let limit = Duration::try_from_secs_f64(seconds.min(1e18));
            query = query.time_limit(limit.map_err(|_| {
                PyValueError::new_err(format!(
                    "the time limit is {seconds}; it must not be negative"
                ))
            })?);
        }
        if let Some(callback) = options.on_progress.clone().map(Bound::unbind) {
            query = query.on_progress(move |progress| {
                let figures = (
                    progress.weight(),
                    progress.upper_bound(),
                    progress.elapsed().as_secs_f64(),
                );
                Python::attach(|py| callback.call1(py, figures).map(drop))
                    .unwrap_or_else(|error| call.fail(error));
            });
        }
        query
    }};
}

impl QueryArguments<'_> {
    /// The query for a rectangle, if it is one.
    pub(crate) fn rectangle(&self, call: &Call) -> PyResult<Option<MaxRs>> {
        let size = match self.size {
            None => return Ok(None),
            Some([NumberArgument::Whole(width), NumberArgument::Whole(height)]) => {
                Size::new(width, height)
            }
            Some([NumberArgument::Whole(width), NumberArgument::Float(height)]) => {
                Size::new(width, height)
            }
            Some([NumberArgument::Float(width), NumberArgument::Whole(height)]) => {
                Size::new(width, height)
            }
            Some([NumberArgument::Float(width), NumberArgument::Float(height)]) => {
                Size::new(width, height)
            }
        };
        Ok(Some(configured!(
            self,
            MaxRs::new(size).rotate(self.rotate).minimize(self.minimize),
            call
        )))
    }

    /// The query for a circle, if it is one.
    pub(crate) fn circle<const D: usize>(&self, call: &Call) -> PyResult<Option<MaxCrs<D>>> {
        let Some(radius) = self.radius else {
            return Ok(None);
        };
        let query = radius
            .whole()
            .map_or_else(|| MaxCrs::<D>::new(radius.rounded()), MaxCrs::new);
        Ok(Some(configured!(
            self,
            query
                .metric(Metric::Lp(self.order))
                .approximate(self.approximate),
            call
        )))
    }

    /// The query for a new site, without its shares, and the existing sites.
    pub(crate) fn site<const D: usize>(
        &self,
        call: &Call,
    ) -> PyResult<(MaxBrnn<D>, Vec<[f64; D]>)> {
        let query = self.nearest.into_iter().fold(
            MaxBrnn::<D>::new().metric(Metric::Lp(self.order)),
            MaxBrnn::nearest,
        );
        Ok((
            configured!(self, query, call),
            self.sites
                .as_ref()
                .map_or(Ok(Vec::new()), PointArrays::positions)?,
        ))
    }
}
