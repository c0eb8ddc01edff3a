//! Columns that have a whole position in each cell.

use super::header::Header;
use super::names;
use super::roles::{FoundPosition, PositionForm, Preference, Wanted};
use crate::cell::number::is_number;
use crate::cell::pair::{self, PairOrder};
use crate::cell::value::CellValue;
use crate::crs::{Crs, CrsKind};
use crate::geometry;
use crate::source::text::quoted;

/// A column of geometry. Its first cell tells the coordinate system, and whether there is a height.
pub(super) fn as_geometry(header: &Header, wanted: &Wanted, column: usize) -> FoundPosition {
    let first = header
        .cells(column)
        .next()
        .and_then(|cell| geometry::read(&CellValue::Text(cell.into())).ok());
    let declared = header
        .geometry
        .as_ref()
        .filter(|(declared, _)| *declared == column);
    let has_height = first
        .as_ref()
        .is_some_and(|first| first.has_only_points() && first.corners[0].1.is_some());
    let is_geojson = header
        .cells(column)
        .next()
        .is_some_and(|cell| cell.starts_with('{'));
    let stated = first
        .and_then(|first| first.srid)
        .filter(|&srid| srid > 0)
        .map(Crs::from_code);
    let crs = declared.map(|(_, crs)| crs.clone()).or(stated);
    FoundPosition {
        axes: [column; 2],
        height: (has_height && declared.is_none()).then_some(column),
        form: PositionForm::Geometry,
        crs: crs.unwrap_or(Crs::implied(
            if is_geojson && wanted.preference != Preference::Plain {
                CrsKind::Degrees
            } else {
                CrsKind::Unknown
            },
        )),
        note: None,
    }
}

/// A column with two coordinates in each cell.
pub(super) fn as_pair(
    header: &Header,
    wanted: &Wanted,
    column: usize,
    is_chosen: bool,
) -> Option<FoundPosition> {
    let name = &header.names[column];
    let is_pair = |cell: &str| {
        let is_marked = |order: Option<_>| {
            let is_bracketed = cell.ends_with([')', ']']) && cell.contains('.');
            order.is_some() || is_bracketed || names::suggests_place(name)
        };
        !geometry::is_geometry(cell)
            && pair::read(cell)
                .is_some_and(|(_, order)| is_chosen || is_marked(order) && !is_number(cell))
    };
    header.mostly(column, is_pair).then_some(())?;
    let pairs: Vec<_> = header.cells(column).filter_map(pair::read).collect();
    let fits = |at: usize, limit: f64| {
        2 * pairs
            .iter()
            .filter(|(pair, _)| pair[at].as_f64().abs() <= limit)
            .count()
            > pairs.len()
    };
    let is_degrees = fits(0, 360.0) && fits(1, 360.0) && (fits(0, 90.0) || fits(1, 90.0));
    // JSON and R write x first, and people the latitude.
    let is_code = header
        .cells(column)
        .all(|cell| cell.starts_with('[') || cell.starts_with("c("));
    let is_longitude_first = !is_degrees || !fits(0, 90.0) || fits(1, 90.0) && is_code;
    let guess = if is_longitude_first {
        PairOrder::LongitudeFirst
    } else {
        PairOrder::LatitudeFirst
    };
    let known = wanted.order.or(pairs[0].1);
    let order = known.or(names::order_in(name)).unwrap_or(guess);
    let [taken, other] = match (order, is_degrees) {
        (PairOrder::LongitudeFirst, true) => ["longitude, then latitude", "lat,lon"],
        (PairOrder::LatitudeFirst, true) => ["latitude, then longitude", "lon,lat"],
        (PairOrder::LongitudeFirst, false) => ["x, then y", "y,x"],
        (PairOrder::LatitudeFirst, false) => ["y, then x", "x,y"],
    };
    let is_degrees =
        is_degrees && (wanted.preference != Preference::Plain || order == PairOrder::LatitudeFirst);
    Some(FoundPosition {
        axes: [column; 2],
        height: None,
        form: PositionForm::Pair(order),
        crs: Crs::implied(if is_degrees {
            CrsKind::Degrees
        } else {
            CrsKind::Unknown
        }),
        note: known.is_none().then(|| {
            format!(
                "column {} is read as {taken}; if not, pass --order {other}",
                quoted(name)
            )
        }),
    })
}
