//! Errors about columns, each with the flags that may mend it.

use super::header::{Header, is_same_name};
use super::names::{USUAL, words};
use crate::cell::number::is_number;
use crate::error::{Fault, Flags};
use crate::source::text::{listed, quoted};

/// The error if neither names nor values show a position.
pub(super) fn no_position(header: &Header) -> Fault {
    let [plain, degrees] =
        USUAL.map(|axes| axes.map(|names| (names[0], header.first_of(names).is_some())));
    let usual = if degrees[0].1 || degrees[1].1 {
        degrees
    } else {
        plain
    };
    // Without names, nothing tells which of two angles is the longitude.
    let mut orders = Vec::from_iter(header.likely_axes());
    let is_open = |&[x, y]: &[usize; 2]| {
        is_number(&header.names[x]) && header.fits_globe([x, y]) && header.fits_globe([y, x])
    };
    orders.extend(header.likely_axes().filter(is_open).map(|[x, y]| [y, x]));
    let (name, _) = usual[usize::from(usual[0].1)];
    let problem = format!(
        "no column {} among {}; choose the columns of the position",
        quoted(name),
        listed(&header.names)
    );
    Fault::Whole(
        problem,
        orders
            .into_iter()
            .map(|axes| flags_for(header, axes))
            .collect(),
    )
}

/// The error if no column has the name that a flag gives. `weights` are the columns of `--weight`,
/// and `axes` those that are most likely the position.
pub(super) fn no_column(
    header: &Header,
    weights: &[String],
    axes: Option<[usize; 2]>,
    flag: &'static str,
    name: &str,
) -> Fault {
    let letters = words(name).concat();
    let is_alike = |&column: &usize| {
        let own = words(&header.names[column]).concat();
        own.len().min(letters.len()) > 2 && (own.contains(&letters) || letters.contains(&own))
    };
    let is_spare = |&column: &usize| {
        let own = &header.names[column];
        !weights.iter().any(|weight| is_same_name(weight, own))
            && axes.is_none_or(|axes| !axes.contains(&column))
    };
    let likely = (0..header.names.len())
        .find(is_alike)
        .or_else(|| match flag {
            "x" | "y" => axes.map(|axes| axes[usize::from(flag == "y")]),
            _ => header.numeric().into_iter().rfind(is_spare),
        });
    // The flag replaces all of its kind, so the other weights are named again.
    let others = weights
        .iter()
        .filter(|other| flag == "weight" && *other != name);
    let advice = |column: usize| {
        others
            .chain([&header.names[column]])
            .map(|name| (flag, name.clone()))
            .collect()
    };
    let problem = format!(
        "no column {} among {}; choose one with --{flag}",
        quoted(name),
        listed(&header.names)
    );
    Fault::Whole(problem, Vec::from_iter(likely.map(advice)))
}

/// The error if each of these sets of flags would give a position.
pub(super) fn several(header: &Header, choices: Vec<Flags>) -> Fault {
    let named =
        |flags: &Flags| Vec::from_iter(flags.iter().map(|(_, name)| quoted(name))).join(" and ");
    let named = Vec::from_iter(choices.iter().map(named)).join(", or in ");
    Fault::Whole(
        format!(
            "the position may be in {named}, among {}; choose one",
            listed(&header.names)
        ),
        choices,
    )
}

pub(super) fn flags_for(header: &Header, axes: [usize; 2]) -> Flags {
    ["x", "y"]
        .into_iter()
        .zip(axes.map(|column| header.names[column].clone()))
        .collect()
}
