//! Finds the columns by name.

use crate::args::ColumnArgs;

const LONGITUDE: [&str; 4] = ["lon", "lng", "long", "longitude"];
const LATITUDE: [&str; 2] = ["lat", "latitude"];

pub(crate) struct Column {
    pub(crate) position: usize,
    pub(crate) name: String,
}

pub(crate) struct Columns {
    pub(crate) x: Column,
    pub(crate) y: Column,
    pub(crate) weight: Option<Column>,
}

impl Columns {
    pub(super) fn find(names: &[String], wanted: &ColumnArgs) -> Result<Self, String> {
        let first_of = |spellings: &[&str]| {
            let position = spellings.iter().find_map(|spelling| {
                names.iter().position(|name| name.eq_ignore_ascii_case(spelling))
            })?;
            Some(Column { position, name: names[position].clone() })
        };
        let required = |flag: &str, chosen: Option<&str>, usual: &[&str]| {
            chosen.map_or_else(|| first_of(usual), |name| first_of(&[name])).ok_or_else(|| {
                format!(
                    "no column {:?} among {names:?}; choose one with --{flag}",
                    chosen.unwrap_or(flag)
                )
            })
        };
        let is_planar = first_of(&["x"]).is_some() && first_of(&["y"]).is_some()
            || first_of(&LONGITUDE).or(first_of(&LATITUDE)).is_none();
        let (xs, ys): (&[&str], &[&str]) =
            if is_planar { (&["x"], &["y"]) } else { (&LONGITUDE, &LATITUDE) };
        Ok(Self {
            x: required("x", wanted.x.as_deref(), xs)?,
            y: required("y", wanted.y.as_deref(), ys)?,
            weight: match wanted.weight.as_deref() {
                None => first_of(&["weight"]),
                chosen => Some(required("weight", chosen, &[])?),
            },
        })
    }

    /// Whether the names say longitude and latitude.
    pub(crate) fn are_geographic(&self) -> bool {
        let is_among = |column: &Column, spellings: &[&str]| {
            spellings.iter().any(|spelling| column.name.eq_ignore_ascii_case(spelling))
        };
        is_among(&self.x, &LONGITUDE) && is_among(&self.y, &LATITUDE)
    }
}
