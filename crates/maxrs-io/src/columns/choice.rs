//! Gives each role its columns.

use super::advice::no_position;
use super::header::{Header, is_same_name};
use super::position::PositionSearch;
use super::roles::{Columns, PositionForm, Wanted};
use crate::error::Fault;
use crate::source::text::{listed, quoted};

/// How far the search for a position goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Matching {
    /// The flags, the usual names, and geometry.
    Evident,
    /// Also any other names for the axes, and cells with two numbers.
    Inferred,
}

pub(crate) fn find(header: &Header, wanted: &Wanted, matching: Matching) -> Result<Columns, Fault> {
    let search = PositionSearch::new(header, wanted);
    let position = match search.evident()? {
        None if matching == Matching::Inferred => search.inferred()?,
        evident => evident,
    }
    .ok_or_else(|| no_position(header))?;
    let all = |flag, names: &[String]| -> Result<Vec<_>, Fault> {
        names
            .iter()
            .map(|name| search.required(flag, &[name]))
            .collect()
    };
    let mut weights = [
        all("weight", &wanted.weights)?,
        all("mean", wanted.mean.as_slice())?,
    ]
    .concat();
    let reach = all("reach", wanted.reach.as_slice())?;
    let labels = [
        all("group-by", wanted.group_by.as_slice())?,
        all("distinct", wanted.distinct.as_slice())?,
    ]
    .concat();
    if let Some(at) = (1..weights.len()).find(|&at| weights[..at].contains(&weights[at])) {
        return Err(format!(
            "--weight names {} twice",
            quoted(&header.names[weights[at]])
        )
        .into());
    }
    // A column that has a role is not taken for a second one unasked.
    let is_free = |column: &usize| {
        ![&position.axes[..], &weights, &reach, &labels]
            .concat()
            .contains(column)
    };
    let found = position
        .height
        .filter(|column| is_free(column) || position.form == PositionForm::Geometry);
    let height = match (wanted.z.as_deref(), &wanted.like) {
        (Some(name), _) if is_same_name(name, "none") => header.first_of(&[name]),
        (Some(name), _) => Some(search.required("z", &[name])?),
        (None, Some(main)) if main.axes.len() > 2 => {
            let same = header.first_of(&[&main.axes[2].name]).filter(is_free);
            let names = listed(&header.names);
            let missing = format!(
                "there is no height among {names}, and the points have one; --z none ignores it"
            );
            Some(same.or(found).ok_or(missing)?)
        }
        (None, Some(_)) => None,
        (None, None) => found,
    };
    if wanted.guesses_weight() {
        let usual = header
            .first_of(&["weight"])
            .filter(|column| is_free(column) && Some(*column) != height);
        weights.extend(usual);
    }
    let is_projected = wanted.crs.as_ref().is_some_and(|crs| !crs.is_in_degrees());
    if is_projected
        && position.form == PositionForm::Axes
        && position.crs.is_in_degrees()
        && header.fits_globe(position.axes)
    {
        let [x, y] = position.axes.map(|column| quoted(&header.names[column]));
        return Err(
            format!("{x} and {y} are degrees, and --crs names a system that is not").into(),
        );
    }
    let columns =
        |positions: Vec<usize>| positions.into_iter().map(|at| header.column(at)).collect();
    Ok(Columns {
        axes: columns(position.axes.into_iter().chain(height).collect()),
        shares_weight: position.form == PositionForm::Geometry
            && !weights.is_empty()
            && wanted.mean.is_none(),
        weights: columns(weights),
        reach: reach.first().map(|&at| header.column(at)),
        labels: columns(labels),
        crs: wanted.crs.clone().unwrap_or(position.crs),
        form: position.form,
        notes: Vec::from_iter(position.note),
    })
}

/// For a file without a header, whose columns are named by their numbers. Unless the flags say
/// otherwise, x, y and the weight are the first of these `numbers`.
pub(crate) fn numbered(
    header: &Header,
    wanted: &Wanted,
    numbers: &[usize],
) -> Result<Columns, Fault> {
    let name = |at: usize| numbers.get(at).map(|&column| (column + 1).to_string());
    let mut chosen = wanted.clone();
    if chosen.geometry.is_none() {
        chosen.axes = [0, 1].map(|axis| wanted.axes[axis].clone().or(name(axis)));
    }
    if let Some(main) = &wanted.like {
        chosen.z = name(2).filter(|_| main.axes.len() > 2);
    } else if wanted.guesses_weight() {
        let is_free = |name: &String| {
            let mut taken = chosen
                .axes
                .iter()
                .chain([&chosen.z, &chosen.reach, &chosen.group_by])
                .flatten();
            taken.all(|taken| taken != name)
        };
        chosen.weights = Vec::from_iter((2..numbers.len()).filter_map(name).find(is_free));
    }
    find(header, &chosen, Matching::Evident)
}
