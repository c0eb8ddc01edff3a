//! All of a file's numbers, in memory or in a temporary file.

use std::fs::File;
use std::io::{self, BufWriter, Seek, SeekFrom};

use rayon::prelude::*;

use super::batch::{RowBatch, Slots};
use super::findings::Findings;
use super::kept::KeptRows;
use super::labels::Labels;
use super::marks::{self, MarkContext};
use super::rules::RowRules;
use super::shapes::Shapes;
use super::values::Values;
use crate::cell::number::{Mark, ParsedNumber};
use crate::crs::from_web_mercator;
use crate::error::Fault;

/// The narrowest type that holds every weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WeightKind {
    /// Integers of 64 bits.
    Narrow,
    /// Integers of 128 bits.
    Wide,
    /// Floats.
    Float,
}

/// A file's points.
pub struct Cloud {
    slots: Slots,
    marks: Vec<Mark>,
    is_on_globe: bool,
    unprojects: bool,
    in_memory: Vec<Values>,
    on_disk: Option<BufWriter<File>>,
    /// For each batch, how many points and how many bytes of the file end with it.
    ends: Vec<(usize, u64)>,
    findings: Findings,
    labels: Vec<Labels>,
    /// How many there are.
    pub count: usize,
    /// The text of their rows, if it was to be kept.
    pub rows: Option<KeptRows>,
    /// Those that are lines or polygons.
    pub shapes: Shapes,
}

impl Cloud {
    pub(crate) fn new(slots: Slots, rules: &RowRules) -> io::Result<Self> {
        let file = rules.memory.map(|_| tempfile::tempfile()).transpose()?;
        Ok(Self {
            slots,
            marks: Vec::new(),
            is_on_globe: rules.is_on_globe,
            unprojects: rules.unprojects,
            in_memory: Vec::new(),
            on_disk: file.map(BufWriter::new),
            ends: Vec::new(),
            findings: Findings::new(slots.count),
            labels: vec![Labels::default(); slots.count - slots.first_label],
            count: 0,
            rows: rules.keeps_rows.then(KeptRows::new).transpose()?,
            shapes: Shapes::default(),
        })
    }

    pub(crate) fn add(&mut self, mut batch: RowBatch) -> io::Result<()> {
        for ((all, own), slot) in self
            .labels
            .iter_mut()
            .zip(&batch.labels)
            .zip(self.slots.first_label..)
        {
            let numbers: Vec<_> = own.texts.iter().map(|text| all.number_of(text)).collect();
            batch.values.renumber(slot, self.slots.count, &numbers);
        }
        self.findings.merge(batch.findings, batch.values.len() > 0);
        self.shapes.append(batch.shapes, self.count);
        self.count += batch.values.len() / self.slots.count;
        self.rows
            .iter_mut()
            .try_for_each(|rows| rows.append(&batch.rows))?;
        let mut bytes = 0;
        match &mut self.on_disk {
            Some(file) => {
                bytes = batch
                    .values
                    .write(file)
                    .and_then(|()| file.stream_position())?
            }
            None => self.in_memory.push(batch.values),
        }
        self.ends.push((self.count, bytes));
        Ok(())
    }

    /// Ends the reading, and returns what the user should know.
    pub(crate) fn settle(&mut self, context: &MarkContext<'_>) -> Result<Vec<String>, Fault> {
        let mut notes = Vec::new();
        self.marks = marks::settle(&self.findings.slots, context, &mut notes)?;
        if self.unprojects {
            self.shapes.move_corners(from_web_mercator);
        }
        if self.is_on_globe {
            self.shapes.join_at_antimeridian();
        }
        notes.extend(self.findings.notes(context.noun)?);
        Ok(notes)
    }

    fn extremes(&self, slot: usize) -> impl Iterator<Item = ParsedNumber> {
        self.findings.slots[slot].sizes.extremes(self.marks[slot])
    }

    /// On one axis, the greatest magnitude of a coordinate with each number of decimals.
    pub fn extreme_coordinates(&self, axis: usize) -> impl Iterator<Item = ParsedNumber> {
        let extremes = (axis < self.slots.axes)
            .then(|| self.extremes(axis))
            .into_iter()
            .flatten();
        extremes.map(move |extreme| {
            if self.unprojects && axis < 2 {
                ParsedNumber::Float(from_web_mercator([extreme.as_f64(); 2])[axis])
            } else {
                extreme
            }
        })
    }

    /// The greatest reach with each number of decimals.
    pub fn extreme_reaches(&self) -> impl Iterator<Item = ParsedNumber> {
        self.slots
            .reach
            .into_iter()
            .flat_map(|slot| self.extremes(slot))
    }

    /// The narrowest type for the weights.
    pub fn weight_kind(&self) -> WeightKind {
        let Slots {
            axes,
            weights,
            is_shared,
            ..
        } = self.slots;
        let greatest = |slot: usize| {
            self.extremes(slot)
                .try_fold(0, |greatest, it| Some(it.whole()?.max(greatest)))
        };
        let sum = (axes..axes + weights).try_fold(0_i128, |sum, slot| {
            Some(sum.saturating_add(greatest(slot)?))
        });
        match sum {
            _ if is_shared && greatest(self.slots.first_label - 1) > Some(1) => WeightKind::Float,
            Some(sum) if sum <= i64::MAX.into() => WeightKind::Narrow,
            Some(_) => WeightKind::Wide,
            None => WeightKind::Float,
        }
    }

    /// Whether a part of some weight is negative.
    pub fn has_losses(&self) -> bool {
        let weights = &self.findings.slots[self.slots.axes..][..self.slots.weights];
        weights.iter().any(|slot| slot.sizes.has_negative)
    }

    /// The values of a column of labels, in the order of their first appearance.
    pub fn labels(&self, column: usize) -> &[String] {
        &self.labels[column].texts
    }

    #[inline(always)]
    fn number(&self, values: &Values, row: usize, slot: usize) -> ParsedNumber {
        values.get(row * self.slots.count + slot, self.marks[slot])
    }

    #[inline(always)]
    fn point<const D: usize>(
        &self,
        values: &Values,
        row: usize,
    ) -> ([ParsedNumber; D], ParsedNumber) {
        let Slots {
            axes,
            weights,
            is_shared,
            ..
        } = self.slots;
        let number = |slot: usize| self.number(values, row, slot);
        let mut position = [ParsedNumber::Decimal(0, 0); D];
        for (axis, at) in position.iter_mut().enumerate().take(axes) {
            *at = number(axis);
        }
        if self.unprojects {
            let degrees = from_web_mercator([position[0].as_f64(), position[1].as_f64()]);
            position[..2].copy_from_slice(&degrees.map(ParsedNumber::Float));
        }
        let mut weight = if weights > 0 {
            number(axes)
        } else {
            ParsedNumber::Decimal(1, 0)
        };
        for slot in axes + 1..axes + weights {
            weight = weight.plus(number(slot));
        }
        let sharers = || number(self.slots.first_label - 1);
        if is_shared && sharers().whole() != Some(1) {
            weight = ParsedNumber::Float(weight.as_f64() / sharers().as_f64());
        }
        (position, weight)
    }

    /// The points in memory, each turned into a `P`. A height that they lack is zero.
    pub fn collect<P: Copy + Send + Sync, const D: usize>(
        &self,
        convert: impl Fn([ParsedNumber; D], ParsedNumber) -> P + Sync,
    ) -> Vec<P> {
        let blank = convert(
            [ParsedNumber::Decimal(0, 0); D],
            ParsedNumber::Decimal(0, 0),
        );
        let mut points: Vec<_> = rayon::iter::repeat_n(blank, self.count).collect();
        let mut rest = &mut points[..];
        let parts: Vec<_> = self
            .in_memory
            .iter()
            .filter_map(|values| {
                Some((
                    values,
                    rest.split_off_mut(..values.len() / self.slots.count)?,
                ))
            })
            .collect();
        parts.into_par_iter().for_each(|(values, points)| {
            for (row, point) in points.iter_mut().enumerate() {
                let (position, weight) = self.point(values, row);
                *point = convert(position, weight);
            }
        });
        points
    }

    /// One pass over the first two coordinates and the weights, wherever they are.
    pub fn stream(&self) -> impl Iterator<Item = io::Result<([ParsedNumber; 2], ParsedNumber)>> {
        self.select((0..self.count).map(Ok))
    }

    /// The points with these indices. That is quickest if they ascend.
    pub fn select<const D: usize>(
        &self,
        indices: impl Iterator<Item = io::Result<usize>>,
    ) -> impl Iterator<Item = io::Result<([ParsedNumber; D], ParsedNumber)>> {
        self.visit(indices, |values, row| self.point(values, row))
    }

    /// The same in three dimensions, each with its weight and its reach, which may be zero.
    pub fn select_discs(
        &self,
        indices: impl Iterator<Item = io::Result<usize>>,
    ) -> impl Iterator<Item = io::Result<([ParsedNumber; 3], [ParsedNumber; 2])>> {
        self.visit(indices, |values, row| {
            let (position, weight) = self.point(values, row);
            let reach = self.slots.reach.map(|slot| self.number(values, row, slot));
            (
                position,
                [weight, reach.unwrap_or(ParsedNumber::Decimal(0, 0))],
            )
        })
    }

    /// One pass over the points' places among the [`labels`](Self::labels) of a column.
    pub fn label_numbers(&self, column: usize) -> impl Iterator<Item = io::Result<usize>> {
        let slot = self.slots.first_label + column;
        let number = move |values: &Values, row| {
            self.number(values, row, slot).whole().unwrap_or(0) as usize
        };
        self.visit((0..self.count).map(Ok), number)
    }

    /// Each batch is read from its own place in the file, so several passes may be under way.
    fn visit<T>(
        &self,
        indices: impl Iterator<Item = io::Result<usize>>,
        item: impl Fn(&Values, usize) -> T,
    ) -> impl Iterator<Item = io::Result<T>> {
        let mut batch = 0;
        let mut rows = 0..0;
        let mut loaded = Values::default();
        indices.map(move |index| {
            let index = index?;
            if !rows.contains(&index) {
                batch = self.ends.partition_point(|&(end, _)| end <= index);
                let (first, start) = batch
                    .checked_sub(1)
                    .map_or((0, 0), |before| self.ends[before]);
                if let Some(mut file) = self.on_disk.as_ref().map(BufWriter::get_ref) {
                    file.seek(SeekFrom::Start(start))?;
                    loaded = Values::read(&mut file)?;
                }
                rows = first..self.ends[batch].0;
            }
            Ok(item(
                self.in_memory.get(batch).unwrap_or(&loaded),
                index - rows.start,
            ))
        })
    }
}
