//! What is asked of a table, and what was found in it.

use crate::cell::pair::PairOrder;
use crate::crs::Crs;

/// A column of a table.
#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    pub(crate) position: usize,
    /// Its name, or in a file without a header its number.
    pub name: String,
}

/// Which coordinates to take if a table has both degrees and plain numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Preference {
    /// The query has no lengths.
    #[default]
    Either,
    /// Its lengths have no unit.
    Plain,
    /// Its lengths have a unit.
    Degrees,
    /// Whatever is taken will be read as lengths on a map.
    ForcedPlain,
    /// Whatever is taken will be read as degrees.
    ForcedDegrees,
}

/// What to look for. Columns that are not named here are found by their names or their values.
#[derive(Clone, Debug, Default)]
pub struct Wanted {
    /// The columns of x and y.
    pub axes: [Option<String>; 2],
    /// The column of heights, or `none`.
    pub z: Option<String>,
    /// The column that has a whole position in each cell.
    pub geometry: Option<String>,
    /// The order of two coordinates in one cell.
    pub order: Option<PairOrder>,
    /// The columns whose sum is the weight.
    pub weights: Vec<String>,
    /// The column of the points' radii.
    pub reach: Option<String>,
    /// The column whose values are only told apart, for a search on each.
    pub group_by: Option<String>,
    /// The column to average. It is read in place of the weight.
    pub mean: Option<String>,
    /// The column whose values are counted. The weight is then not read.
    pub distinct: Option<String>,
    /// A workbook's sheet, by name or number.
    pub sheet: Option<String>,
    /// It replaces what the file says.
    pub crs: Option<Crs>,
    /// Which coordinates suit the query.
    pub preference: Preference,
    /// The columns of the main file, if this one only has places to go with it.
    pub like: Option<Box<Columns>>,
}

impl Wanted {
    /// Whether a column of weights is looked for, although none is named.
    pub(crate) fn guesses_weight(&self) -> bool {
        self.weights.is_empty()
            && self.like.is_none()
            && self.mean.is_none()
            && self.distinct.is_none()
    }

    pub(crate) fn chooses_position(&self) -> bool {
        self.axes != [None, None] || self.geometry.is_some()
    }
}

/// How a row gives its position.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum PositionForm {
    /// A column for each axis.
    Axes,
    /// WKT, WKB or GeoJSON.
    Geometry,
    /// Two numbers in one cell.
    Pair(PairOrder),
}

/// The columns of a position.
pub(super) struct FoundPosition {
    pub(super) axes: [usize; 2],
    /// The column that has the height, if one has.
    pub(super) height: Option<usize>,
    pub(super) form: PositionForm,
    pub(super) crs: Crs,
    pub(super) note: Option<String>,
}

/// The columns that a query reads.
#[derive(Clone, Debug, PartialEq)]
pub struct Columns {
    /// Those of x, y and perhaps z. A cell that has several stands once for each.
    pub axes: Vec<Column>,
    /// Without any, every point counts 1.
    pub weights: Vec<Column>,
    /// That of the points' radii.
    pub reach: Option<Column>,
    /// Those whose values are only told apart: first that of the groups, then that of the kinds.
    pub labels: Vec<Column>,
    /// What the file, the names or the values say about the coordinates.
    pub crs: Crs,
    /// Whether the points of one row divide its weight among them. A value to average stays whole.
    pub(crate) shares_weight: bool,
    pub(crate) form: PositionForm,
    /// What the user should know about how they were found.
    pub(crate) notes: Vec<String>,
}

impl Columns {
    pub(crate) fn used(&self) -> impl Iterator<Item = &Column> {
        self.numeric().chain(&self.labels)
    }

    /// The columns in the order of a row's numbers.
    pub(crate) fn numeric(&self) -> impl Iterator<Item = &Column> {
        self.axes.iter().chain(&self.weights).chain(&self.reach)
    }
}
