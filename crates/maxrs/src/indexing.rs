//! Checks what goes into the live indexes.

use maxrs_core::{
    Control, Input, Number, Points, DoubleDouble, Source, canonical_metric, exact_sides, invalid_site, too_few_sites,
    unsupported,
};
use maxrs_vol::{Axes, Index, Method, Tuning};

use crate::contest::Rules;
use crate::{Algorithm, Error, MaxRs, Metric};

/// The method of the optimal-location paper that an algorithm names, if any.
pub(crate) fn index_method(algorithm: Algorithm) -> Option<Method> {
    match algorithm {
        Algorithm::RTree => Some(Method::RTree),
        Algorithm::OlTree => Some(Method::OlTree),
        Algorithm::VolTree => Some(Method::VolTree),
        _ => None,
    }
}

pub(crate) fn location_index(query: &Rules<2>, clients: &dyn Source, sites: &dyn Source) -> Result<Index, Error> {
    let Rules { metric, nearest, shares, regions, options, .. } = query;
    let axes = match canonical_metric(*metric)? {
        _ if options.globe.is_some() => {
            return Err(unsupported("an index on the globe", "project the points to a plane first"));
        }
        Metric::L1 => Axes::Turned,
        Metric::LInf => Axes::Upright,
        _ => return Err(unsupported("an index or its algorithms in this metric", "choose L1 or L∞")),
    };
    if nearest.is_some_and(|nearest| nearest != 1) || shares.is_some() || *regions != 1 {
        return Err(unsupported("an index or its algorithms with ranks, shares or several results", "solve with auto"));
    }
    let method = index_method(options.algorithm).or((options.algorithm == Algorithm::Auto).then_some(Method::VolTree));
    let method = method
        .ok_or(unsupported("this algorithm for an index", "use auto, the R*-tree, the OL-tree or the VOL-tree"))?;
    let control = Control::default();
    Input::new(clients, &control)?.require_gains()?;
    if sites.count() == 0 {
        return Err(too_few_sites(0, 1));
    }
    Input::new(sites, &control).map_err(invalid_site)?;
    let rules = maxrs_vol::Rules {
        axes,
        boundary: options.boundary,
        window: None,
        within: None,
        method,
        tuning: Tuning::default(),
    };
    Index::new(rules, clients, sites)
}

pub(crate) fn rectangle_index(query: &MaxRs, points: &dyn Source) -> Result<Index, Error> {
    let options = &query.options;
    if query.rotate || query.minimize || options.globe.is_some() {
        return Err(unsupported(
            "an index of rectangles that turn, minimise or lie on the globe",
            "solve afresh after each change",
        ));
    } else if !matches!(options.algorithm, Algorithm::Auto | Algorithm::VolTree) {
        return Err(unsupported("this algorithm for an index of rectangles", "leave it at auto"));
    }
    let (window, within) = (Some(exact_sides(query.size)?), options.corners()?);
    if points.count() > 0 {
        Input::new(points, &Control::default())?;
    }
    let (axes, method, tuning) = (Axes::Upright, Method::VolTree, Tuning::default());
    let no_sites: &[[i32; 2]] = &[];
    Index::new(
        maxrs_vol::Rules { axes, boundary: options.boundary, window, within, method, tuning },
        points,
        &Points(no_sites),
    )
}

/// The position and the weight of a source's only point.
pub(crate) fn checked_point(point: &dyn Source, must_gain: bool) -> Result<([DoubleDouble; 2], Number), Error> {
    let control = Control::default();
    let input = Input::new(point, &control)?;
    if must_gain {
        input.require_gains()?;
    }
    Ok(([0, 1].map(|axis| point.coordinate(0, axis)), point.weight(0)))
}
