//! Turns the cells of one row into points, for every format.

use maxrs_core::{Error, MAX_COORDINATE, check_footprint};

use super::batch::{RowBatch, Slots};
use super::findings::{Incident, Uniform};
use super::kept;
use super::rules::RowRules;
use crate::cell::number::{self, Clue, Mark, ParsedNumber};
use crate::cell::pair::{self, PairOrder};
use crate::cell::value::CellValue;
use crate::cell::{angle, money};
use crate::columns::{Column, Columns, PositionForm};
use crate::error::Remark;
use crate::geometry::{self, CellGeometry};

const ZERO: (ParsedNumber, Clue) = (ParsedNumber::Decimal(0, 0), Clue::None);

/// A row's cells, and its line.
pub(crate) struct TableRow<'a, 'c> {
    pub(crate) line: u64,
    pub(crate) cell: &'a dyn Fn(&Column) -> CellValue<'c>,
}

impl TableRow<'_, '_> {
    fn remark(&self, column: &Column, problem: &str) -> Remark {
        Remark::on(
            self.line,
            &column.name,
            &(self.cell)(column).text(),
            problem,
        )
    }
}

pub(crate) struct RowParser<'a> {
    columns: &'a Columns,
    rules: &'a RowRules,
    pub(crate) slots: Slots,
    /// The column of each number that is read, and its mark if that is given.
    pub(crate) numeric: Vec<(&'a Column, Option<Mark>)>,
    /// The numbers of the point at hand.
    pub(crate) point: Vec<(ParsedNumber, Clue)>,
    /// The currency of each of its weights that has one, and which are blank.
    currencies: Vec<(usize, String)>,
    blanks: Vec<usize>,
}

impl<'a> RowParser<'a> {
    pub(crate) fn new(columns: &'a Columns, rules: &'a RowRules) -> Self {
        let slots = Slots::of(columns);
        Self {
            columns,
            rules,
            slots,
            numeric: columns
                .numeric()
                .map(|column| (column, rules.mark_of(column)))
                .collect(),
            point: vec![ZERO; slots.count],
            currencies: Vec::new(),
            blanks: Vec::new(),
        }
    }

    /// Adds the point at hand if there is nothing to say about it.
    #[inline(always)]
    pub(crate) fn add_quietly(&self, batch: &mut RowBatch) -> bool {
        for (at, &number) in self.point.iter().enumerate() {
            if self.problem(number, at).is_some() || batch.new_clue(at, number.1).is_some() {
                return false;
            }
        }
        batch.store(&self.point);
        true
    }

    /// Adds a row's points, or nothing if it is bad. `texts` gives the cells to keep for a point.
    pub(crate) fn add(
        &mut self,
        row: &TableRow<'_, '_>,
        batch: &mut RowBatch,
        texts: &mut dyn FnMut([ParsedNumber; 2]) -> Vec<String>,
    ) -> Result<(), Remark> {
        let geometry = self.read_numbers(row)?;
        let place = &self.columns.axes[0];
        let is_shape = geometry.as_ref().is_some_and(|it| !it.has_only_points());
        if is_shape && !self.rules.takes_shapes {
            return Err(row.remark(
                place,
                " is not a point, and this query takes no other geometry; without \
                 --memory, --footprints centroid takes its centroid",
            ));
        }
        let corners = geometry.as_ref().map_or(1, |it| it.corners.len());
        for corner in 0..corners {
            self.move_to(geometry.as_ref(), corner)
                .map_err(|flaw| row.remark(place, flaw))?;
            self.check(row)?;
        }
        if let Some(shape) = geometry.as_ref().filter(|_| is_shape)
            && let Err(Error::InvalidGeometry { problem, .. }) = check_footprint(shape)
        {
            return Err(row.remark(place, &format!(" {problem}")));
        }
        let points = if is_shape { 1 } else { corners };
        self.note(row, geometry.as_ref(), points, batch);
        if self.slots.is_shared {
            self.point[self.slots.first_label - 1].0 = ParsedNumber::Decimal(points as i64, 0);
        }
        let labels = self.columns.labels.iter().zip(&mut batch.labels);
        for ((column, labels), number) in labels.zip(&mut self.point[self.slots.first_label..]) {
            number.0 =
                ParsedNumber::Decimal(labels.number_of((row.cell)(column).text().trim()).into(), 0);
        }
        if let Some(geometry) = geometry.as_ref().filter(|_| is_shape) {
            batch
                .shapes
                .push(geometry, batch.values.len() / self.slots.count);
        }
        for corner in 0..points {
            self.move_to(geometry.as_ref(), corner)
                .map_err(|flaw| row.remark(place, flaw))?;
            batch.store(&self.point);
            if self.rules.keeps_rows {
                kept::encode(&mut batch.rows, texts([self.point[0].0, self.point[1].0]));
            }
        }
        Ok(())
    }

    /// Fills the point, except for what the geometry has.
    fn read_numbers(&mut self, row: &TableRow<'_, '_>) -> Result<Option<CellGeometry>, Remark> {
        let place = &self.columns.axes[0];
        let mut geometry = None;
        match self.columns.form {
            PositionForm::Axes => {}
            PositionForm::Geometry => {
                geometry = Some(
                    geometry::read(&(row.cell)(place)).map_err(|flaw| row.remark(place, flaw))?,
                );
            }
            PositionForm::Pair(usual) => {
                let (numbers, order) = pair::read(&(row.cell)(place).text())
                    .ok_or_else(|| row.remark(place, " is not two coordinates"))?;
                let first = usize::from(order.unwrap_or(usual) == PairOrder::LatitudeFirst);
                (self.point[first].0, self.point[1 - first].0) = numbers.into();
            }
        }
        self.currencies.clear();
        self.blanks.clear();
        for at in 0..self.numeric.len() {
            let column = self.numeric[at].0;
            if self.columns.form == PositionForm::Axes || column != place {
                self.point[at] = match (row.cell)(column) {
                    CellValue::Number(number) => (number, Clue::None),
                    CellValue::Binary(_) => {
                        return Err(row.remark(column, " is bytes, and no number"));
                    }
                    cell => self
                        .read_text(&cell.text(), at)
                        .map_err(|flaw| row.remark(column, flaw))?,
                };
            }
        }
        Ok(geometry)
    }

    fn read_text(&mut self, text: &str, at: usize) -> Result<(ParsedNumber, Clue), &'static str> {
        let mark = self.numeric[at].1;
        if let Some(number) = number::read(text.as_bytes(), mark) {
            return Ok(number);
        } else if text.trim().is_empty() {
            self.blanks.push(at);
            let has_others = self.is_weight(at) && self.blanks.len() < self.slots.weights;
            return has_others.then_some(ZERO).ok_or(" is a missing value");
        } else if at < 2
            && (self.rules.is_on_globe || self.columns.crs.is_in_degrees())
            && let Some((degrees, axis)) = angle::read_degrees(text)
        {
            let swapped = " is on the other axis; are longitude and latitude swapped?";
            return axis
                .is_none_or(|axis| axis == at)
                .then_some((degrees, Clue::None))
                .ok_or(swapped);
        }
        let amount = money::split(text).filter(|_| self.is_weight(at));
        let digits = amount.as_ref().map_or(text, |(digits, _)| digits);
        let Some(number) = number::read(digits.as_bytes(), mark) else {
            let is_other_mark = number::is_number(digits);
            return Err(if is_other_mark {
                " does not have the mark that --decimal names"
            } else {
                " is not a finite number"
            });
        };
        self.currencies
            .extend(amount.map(|(_, currency)| (at, currency.into())));
        Ok(number)
    }

    fn is_weight(&self, at: usize) -> bool {
        at >= self.slots.axes && Some(at) != self.slots.reach
    }

    /// Gives the point the coordinates of one of the geometry's corners.
    fn move_to(
        &mut self,
        geometry: Option<&CellGeometry>,
        corner: usize,
    ) -> Result<(), &'static str> {
        let Some(&([x, y], z)) = geometry.map(|geometry| &geometry.corners[corner]) else {
            return Ok(());
        };
        (self.point[0].0, self.point[1].0) = (x, y);
        if self.columns.axes.get(2) == self.columns.axes.first() {
            self.point[2].0 = z.ok_or(" lacks a height")?;
        }
        Ok(())
    }

    fn check(&self, row: &TableRow<'_, '_>) -> Result<(), Remark> {
        let weights = &self.point[self.slots.axes..][..self.slots.weights];
        // One part of a weight may be negative if their sum is not.
        let is_gain = weights
            .iter()
            .map(|(weight, _)| weight.as_f64())
            .sum::<f64>()
            >= 0.0;
        let mut checked = (0..self.numeric.len()).filter(|&at| !is_gain || !self.is_weight(at));
        checked.try_for_each(|at| {
            self.problem(self.point[at], at).map_or(Ok(()), |problem| {
                Err(row.remark(self.numeric[at].0, problem))
            })
        })
    }

    /// Why the query cannot take the number at this place in a row.
    #[inline(always)]
    fn problem(&self, (number, clue): (ParsedNumber, Clue), at: usize) -> Option<&'static str> {
        let rules = self.rules;
        if Some(at) == self.slots.reach {
            return (!(0.0..=MAX_COORDINATE).contains(&number.as_f64()))
                .then_some(" is a reach, and must be from 0 to 1e150");
        } else if at >= self.slots.axes {
            return (!rules.takes_losses && number.as_f64() < 0.0).then_some(
                " is negative, which only upright rectangles in the plane and circles \
                 allow, of a given size and one at a time",
            );
        } else if matches!(number, ParsedNumber::Decimal(..)) && !rules.is_on_globe {
            return None;
        }
        let size = number.as_f64().abs()
            / if matches!(clue, Clue::Doubtful(_)) {
                1000.0
            } else {
                1.0
            };
        let is_off_globe =
            rules.is_on_globe && !rules.unprojects && size > [360.0, 90.0, f64::MAX][at];
        let off_globe = is_off_globe.then_some(
            " is off the globe; are longitude and latitude swapped, or is --planar missing?",
        );
        (size > MAX_COORDINATE)
            .then_some(" is beyond ±1e150")
            .or(off_globe)
    }

    /// Records what a valid row shows about the whole file.
    fn note(
        &self,
        row: &TableRow<'_, '_>,
        geometry: Option<&CellGeometry>,
        points: usize,
        batch: &mut RowBatch,
    ) {
        let remark = |at: usize| row.remark(self.numeric[at].0, "");
        for at in 0..self.numeric.len() {
            if let Some(kind) = batch.new_clue(at, self.point[at].1) {
                batch.findings.slots[at].clues[kind] = Some(remark(at));
            }
        }
        let findings = &mut batch.findings;
        for (at, currency) in &self.currencies {
            findings.see(Uniform::Currency, currency, || remark(*at));
        }
        for &at in &self.blanks {
            findings.count(Incident::BlankWeight, || remark(at));
        }
        if let Some(srid @ 1..) = geometry.and_then(|geometry| geometry.srid) {
            findings.see(Uniform::Srid, &srid.to_string(), || remark(0));
        }
        if points > 1 && self.slots.is_shared {
            findings.count(Incident::SeveralPoints, || Remark::new(row.line, ""));
        }
    }
}
