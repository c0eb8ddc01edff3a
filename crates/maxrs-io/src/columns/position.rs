//! Finds the columns that give a row's position.

use super::advice;
use super::header::{Header, coordinate, is_same_name};
use super::names::{self, AnglePart, NamePair, USUAL};
use super::one_cell::{as_geometry, as_pair};
use super::roles::{FoundPosition, PositionForm, Preference, Wanted};
use crate::cell::angle;
use crate::cell::number::is_number;
use crate::crs::{Crs, CrsKind};
use crate::error::Fault;
use crate::geometry;
use crate::source::text::quoted;

const GEOMETRY: [&str; 5] = ["wkt", "geometry", "geom", "the_geom", "wkt_geom"];
/// No more pairs than these are weighed against each other.
const MAX_PAIRS: usize = 20;

pub(super) struct PositionSearch<'a> {
    header: &'a Header,
    wanted: &'a Wanted,
    /// The usual pairs, and then all others that hold coordinates.
    pairs: Vec<NamePair>,
    usual: usize,
}

/// The pairs among some names that may be a position, each with whether it has the usual names.
pub fn named_positions(names: Vec<String>) -> Vec<(NamePair, bool)> {
    let header = Header {
        names,
        ..Header::default()
    };
    let wanted = Wanted::default();
    let PositionSearch { pairs, usual, .. } = PositionSearch::new(&header, &wanted);
    pairs
        .into_iter()
        .enumerate()
        .map(|(at, pair)| (pair, at < usual))
        .collect()
}

impl<'a> PositionSearch<'a> {
    pub(super) fn new(header: &'a Header, wanted: &'a Wanted) -> Self {
        let usual = |is_degrees: bool| {
            let [x, y] = USUAL[usize::from(is_degrees)].map(|names| header.first_of(names));
            Some(NamePair {
                axes: [x?, y?],
                is_degrees,
                height: None,
            })
        };
        let mut pairs: Vec<_> = [false, true].into_iter().filter_map(usual).collect();
        let usual = pairs.len();
        let holds_coordinates = |column| {
            header.sample.is_empty() || header.mostly(column, |cell| coordinate(cell).is_some())
        };
        for pair in names::pairs(&header.names).into_iter().take(MAX_PAIRS) {
            if pair.axes.into_iter().all(holds_coordinates)
                && pairs.iter().all(|other| other.axes != pair.axes)
            {
                pairs.push(pair);
            }
        }
        Self {
            header,
            wanted,
            pairs,
            usual,
        }
    }

    /// What the flags, the format or the usual names give.
    pub(super) fn evident(&self) -> Result<Option<FoundPosition>, Fault> {
        let Self { header, wanted, .. } = *self;
        if let Some(name) = &wanted.geometry {
            let column = self.required("geometry", &[name])?;
            return Ok(Some(
                as_pair(header, wanted, column, true)
                    .unwrap_or_else(|| as_geometry(header, wanted, column)),
            ));
        } else if wanted.axes != [None, None] {
            return self.chosen().map(Some);
        } else if let Some((column, _)) = header.geometry {
            return Ok(Some(as_geometry(header, wanted, column)));
        } else if let Some(pair) = self
            .like_main_file()
            .or(self.pairs[..self.usual].first().cloned())
        {
            return self
                .preferred_to(&pair)
                .and_then(|pair| self.whole(&pair))
                .map(Some);
        }
        let named = header.first_of(&GEOMETRY);
        let holds_geometry = |&column: &usize| {
            header
                .cells(column)
                .next()
                .is_some_and(geometry::is_geometry)
        };
        let column = named.filter(holds_geometry).or_else(|| {
            let is_header = !header.names.iter().any(|name| geometry::is_geometry(name));
            (0..header.names.len())
                .find(holds_geometry)
                .filter(|_| is_header)
        });
        Ok(column.map(|column| as_geometry(header, wanted, column)))
    }

    /// What other names or the values give.
    pub(super) fn inferred(&self) -> Result<Option<FoundPosition>, Fault> {
        let Self { header, wanted, .. } = *self;
        let wants_degrees = !matches!(
            wanted.preference,
            Preference::Plain | Preference::ForcedPlain
        );
        if let Some(pair) = self
            .only_pair(wants_degrees)?
            .map_or_else(|| self.only_pair(!wants_degrees), |it| Ok(Some(it)))?
        {
            return self.whole(&pair).map(Some);
        }
        let cells =
            (0..header.names.len()).filter_map(|column| as_pair(header, wanted, column, false));
        let mut cells: Vec<_> = cells.take(MAX_PAIRS).collect();
        if cells.len() > 1 {
            let choice =
                |cell: &FoundPosition| vec![("geometry", header.names[cell.axes[0]].clone())];
            return Err(advice::several(
                self.header,
                cells.iter().map(choice).collect(),
            ));
        }
        Ok(cells
            .pop()
            .or_else(|| Some(as_geometry(header, wanted, header.first_of(&GEOMETRY)?))))
    }

    /// The first of these columns that there is, or else an error with advice for the flag.
    pub(super) fn required(&self, flag: &'static str, names: &[&str]) -> Result<usize, Fault> {
        let Self { header, wanted, .. } = *self;
        header.first_of(names).ok_or_else(|| {
            let named = self.pairs.first().map(|pair| pair.axes);
            let axes = named.or_else(|| header.likely_axes());
            advice::no_column(header, &wanted.weights, axes, flag, names[0])
        })
    }

    /// The columns that the flags name. If they name one, the other is its partner.
    fn chosen(&self) -> Result<FoundPosition, Fault> {
        let Self { header, wanted, .. } = *self;
        let [plain, degrees] = USUAL.map(|axes| axes.map(|names| header.first_of(names).is_some()));
        let usual = USUAL[usize::from(plain != [true; 2] && degrees != [false; 2])];
        let given = |axis: usize| {
            wanted.axes[axis]
                .as_deref()
                .and_then(|name| header.first_of(&[name]))
        };
        let column = |axis: usize, flag| match &wanted.axes[axis] {
            Some(name) => self.required(flag, &[name]),
            None => {
                let pair = self
                    .pairs
                    .iter()
                    .find(|pair| Some(pair.axes[1 - axis]) == given(1 - axis));
                pair.map_or_else(
                    || self.required(flag, usual[axis]),
                    |pair| Ok(pair.axes[axis]),
                )
            }
        };
        let axes = [column(0, "x")?, column(1, "y")?];
        if axes[0] == axes[1] && wanted.axes.contains(&None) {
            return Err(format!(
                "column {} would be both x and y; pass --x and --y",
                quoted(&header.names[axes[0]])
            )
            .into());
        }
        let is_usual = |axis: usize| {
            USUAL[1][axis]
                .iter()
                .any(|name| is_same_name(name, &header.names[axes[axis]]))
        };
        let named = self.pairs.iter().find(|pair| pair.axes == axes);
        // A length without a unit asks for plain numbers, and only the usual names overrule that.
        let is_degrees = is_usual(0) && is_usual(1)
            || wanted.preference != Preference::Plain
                && named.is_some_and(|pair| pair.is_degrees)
                && header.fits_globe(axes);
        Ok(self.on_axes(&NamePair {
            axes,
            is_degrees,
            height: None,
        }))
    }

    /// The columns that are named like those of the main file.
    fn like_main_file(&self) -> Option<NamePair> {
        let main = self.wanted.like.as_ref()?;
        let is_degrees = main.crs.is_in_degrees();
        let column = |axis: usize| {
            // The name of a geometry column, or a column's number, means nothing in another file.
            let name = Some(&*main.axes[axis].name)
                .filter(|name| main.form == PositionForm::Axes && !is_number(name));
            name.and_then(|name| self.header.first_of(&[name]))
                .or(self.header.first_of(USUAL[usize::from(is_degrees)][axis]))
        };
        let axes = [column(0)?, column(1)?];
        let named = self.pairs[..self.usual]
            .iter()
            .find(|pair| pair.axes == axes);
        Some(NamePair {
            axes,
            is_degrees: named.map_or(is_degrees, |pair| pair.is_degrees),
            height: None,
        })
    }

    /// A pair of the other kind beside this one, if the query needs that kind, or else this one.
    fn preferred_to(&self, pair: &NamePair) -> Result<NamePair, Fault> {
        let needs_other = match self.wanted.preference {
            Preference::Degrees => !pair.is_degrees,
            Preference::ForcedDegrees => !pair.is_degrees && !self.header.fits_globe(pair.axes),
            Preference::ForcedPlain => pair.is_degrees,
            Preference::Either | Preference::Plain => false,
        };
        let other = if needs_other {
            self.only_pair(!pair.is_degrees)?
        } else {
            None
        };
        Ok(other.unwrap_or_else(|| pair.clone()))
    }

    /// Refuses degrees whose minutes or hemispheres stand in columns of their own.
    fn whole(&self, pair: &NamePair) -> Result<FoundPosition, Fault> {
        let header = self.header;
        let is_whole = |cell: &str| coordinate(cell).is_some_and(|at| at.fract() == 0.0);
        let is_unsigned = |axis: usize| {
            header
                .cells(pair.axes[axis])
                .all(|cell| is_number(cell) && !cell.starts_with('-'))
        };
        let is_part = |&column: &usize| {
            let has_letter = |letter: &str| {
                header
                    .cells(column)
                    .any(|cell| cell.eq_ignore_ascii_case(letter))
            };
            match names::part_in(&header.names[column]) {
                Some(AnglePart::Minutes) => {
                    pair.axes.iter().all(|&axis| header.mostly(axis, is_whole))
                        && !names::has_ranges(&header.names)
                }
                Some(AnglePart::Other) => {
                    has_letter("W") && is_unsigned(0) || has_letter("S") && is_unsigned(1)
                }
                None => false,
            }
        };
        match (0..header.names.len())
            .filter(|_| pair.is_degrees)
            .find(is_part)
        {
            Some(column) => Err(format!(
                "column {} seems to be a part of the position; join the parts, as in \
                 40°30′S, or pass --x and --y to leave it out",
                quoted(&header.names[column])
            )
            .into()),
            None => Ok(self.among_pairs(pair)),
        }
    }

    /// The pair of one kind with the usual names, or else the only one.
    fn only_pair(&self, is_degrees: bool) -> Result<Option<NamePair>, Fault> {
        let of_kind = |pair: &&NamePair| pair.is_degrees == is_degrees;
        let usual = self.pairs[..self.usual].iter().find(of_kind);
        let all: Vec<_> = self.pairs.iter().filter(of_kind).collect();
        if usual.is_none() && all.len() > 1 {
            return Err(advice::several(
                self.header,
                all.iter()
                    .map(|pair| advice::flags_for(self.header, pair.axes))
                    .collect(),
            ));
        }
        Ok(all.first().copied().cloned())
    }

    /// One of the pairs, with a note if there are others.
    fn among_pairs(&self, pair: &NamePair) -> FoundPosition {
        let named = |pair: &NamePair| {
            pair.axes
                .map(|column| quoted(&self.header.names[column]))
                .join(" and ")
        };
        let others: Vec<_> = self
            .pairs
            .iter()
            .filter(|other| other.axes != pair.axes)
            .map(named)
            .collect();
        let note = (!others.is_empty()).then(|| {
            format!(
                "the position is taken from {}; --x and --y could name {}",
                named(pair),
                others.join(", or ")
            )
        });
        FoundPosition {
            note,
            ..self.on_axes(pair)
        }
    }

    fn on_axes(&self, pair: &NamePair) -> FoundPosition {
        let header = self.header;
        let is_angle = |cell: &str| !is_number(cell) && angle::read(cell).is_some();
        let units = pair
            .axes
            .map(|column| names::unit_of(&header.names[column]));
        let kind = match units {
            _ if pair.is_degrees
                || pair
                    .axes
                    .iter()
                    .all(|&column| header.mostly(column, is_angle)) =>
            {
                CrsKind::Degrees
            }
            [Some(kind), other] if other == Some(kind) => kind,
            _ => CrsKind::Unknown,
        };
        FoundPosition {
            axes: pair.axes,
            height: pair.height.or(header.first_of(&["z"])),
            form: PositionForm::Axes,
            crs: Crs::implied(kind),
            note: None,
        }
    }
}
