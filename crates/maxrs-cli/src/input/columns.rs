//! Finds the columns by name.

use crate::args::ColumnArgs;

const LONGITUDE: [&str; 4] = ["lon", "lng", "long", "longitude"];
const LATITUDE: [&str; 2] = ["lat", "latitude"];

pub(crate) struct Column {
    pub(crate) position: usize,
    pub(crate) name: String,
}

impl Column {
    fn first_of(names: &[String], spellings: &[&str]) -> Option<Self> {
        let position =
            spellings.iter().find_map(|spelling| names.iter().position(|name| name.eq_ignore_ascii_case(spelling)))?;
        Some(Self { position, name: names[position].clone() })
    }
}

pub(crate) struct Columns {
    /// Those of x, y and perhaps z.
    pub(crate) axes: Vec<Column>,
    pub(crate) weight: Option<Column>,
}

impl Columns {
    pub(super) fn find(names: &[String], wanted: &ColumnArgs) -> Result<Self, String> {
        let first_of = |spellings: &[&str]| Column::first_of(names, spellings);
        let required = |flag: &str, chosen: Option<&str>, usual: &[&str]| {
            chosen.map_or_else(|| first_of(usual), |name| first_of(&[name])).ok_or_else(|| {
                format!("no column {:?} among {names:?}; choose one with --{flag}", chosen.unwrap_or(flag))
            })
        };
        let is_planar = first_of(&["x"]).is_some() && first_of(&["y"]).is_some()
            || first_of(&LONGITUDE).or(first_of(&LATITUDE)).is_none();
        let (xs, ys): (&[&str], &[&str]) = if is_planar { (&["x"], &["y"]) } else { (&LONGITUDE, &LATITUDE) };
        let optional = |flag: &str, chosen: Option<&str>| match chosen {
            None => Ok(first_of(&[flag])),
            chosen => required(flag, chosen, &[]).map(Some),
        };
        let mut axes = vec![required("x", wanted.x.as_deref(), xs)?, required("y", wanted.y.as_deref(), ys)?];
        axes.extend(optional("z", wanted.z.as_deref())?);
        Ok(Self { axes, weight: optional("weight", wanted.weight.as_deref())? })
    }

    /// The same coordinates in another header: by the same names, or else by the usual ones of their kind.
    pub(super) fn find_again(&self, names: &[String]) -> Result<Self, String> {
        let usual: [&[&str]; 3] =
            if self.are_geographic() { [&LONGITUDE, &LATITUDE, &["z"]] } else { [&["x"], &["y"], &["z"]] };
        let again = |(column, usual): (&Column, &[&str])| {
            Column::first_of(names, &[&[column.name.as_str()], usual].concat()).ok_or_else(|| {
                format!("no column {:?} among {names:?}; the sites need the clients' coordinates", column.name)
            })
        };
        Ok(Self { axes: self.axes.iter().zip(usual).map(again).collect::<Result<_, _>>()?, weight: None })
    }

    /// Whether the names say longitude and latitude.
    pub(crate) fn are_geographic(&self) -> bool {
        let is_among = |column: &Column, spellings: &[&str]| {
            spellings.iter().any(|spelling| column.name.eq_ignore_ascii_case(spelling))
        };
        is_among(&self.axes[0], &LONGITUDE) && is_among(&self.axes[1], &LATITUDE)
    }
}
