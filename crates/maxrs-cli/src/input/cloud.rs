//! All of a file's numbers, in memory or in a temporary file.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Seek, Write};

use rayon::prelude::*;

use super::batch::{Remark, RowBatch, RowRules, Sizes, Values};
use super::number::{Mark, ParsedNumber};
use super::rows::Rows;

pub(crate) struct Cloud {
    axes: usize,
    /// How many numbers a row has.
    stride: usize,
    mark: Mark,
    in_memory: Vec<Values>,
    on_disk: Option<BufWriter<File>>,
    batches: usize,
    pub(crate) count: usize,
    pub(crate) rows: Option<Rows>,
    sizes: [Sizes; 2],
    clues: [Option<Remark>; 4],
    skipped: (u64, Option<Remark>),
    comments: u64,
    totals: Option<Remark>,
}

impl Cloud {
    pub(super) fn new(axes: usize, has_weights: bool, rules: &RowRules) -> io::Result<Self> {
        Ok(Self {
            axes,
            stride: axes + usize::from(has_weights),
            mark: Mark::Point,
            in_memory: Vec::new(),
            on_disk: rules
                .is_on_disk
                .then(tempfile::tempfile)
                .transpose()?
                .map(BufWriter::new),
            batches: 0,
            count: 0,
            rows: rules.keeps_rows.then(Rows::new).transpose()?,
            sizes: Default::default(),
            clues: Default::default(),
            skipped: (0, None),
            comments: 0,
            totals: None,
        })
    }

    pub(super) fn add(&mut self, batch: RowBatch) -> io::Result<()> {
        self.sizes
            .iter_mut()
            .zip(&batch.sizes)
            .for_each(|(sizes, more)| sizes.merge(more));
        self.clues
            .iter_mut()
            .zip(batch.clues)
            .for_each(|(first, clue)| *first = first.take().or(clue));
        self.skipped = (
            self.skipped.0 + batch.skipped,
            self.skipped.1.take().or(batch.first_skipped),
        );
        (self.count, self.batches) = (
            self.count + batch.values.len() / self.stride,
            self.batches + 1,
        );
        self.comments += batch.comments;
        if batch.values.len() > 0 {
            self.totals = batch.totals;
        }
        self.rows
            .iter_mut()
            .try_for_each(|rows| rows.append(&batch.rows))?;
        if let Some(file) = &mut self.on_disk {
            return batch.values.write(file).and_then(|()| file.flush());
        }
        self.in_memory.push(batch.values);
        Ok(())
    }

    /// Settles the decimal mark from all the numbers, and adds what the user should know to
    /// `notes`.
    pub(super) fn settle(&mut self, delimiter: u8, notes: &mut Vec<String>) -> Result<(), String> {
        const FLAG: &str = "pass --decimal point or --decimal comma";
        self.mark = match &self.clues {
            [Some(point), Some(comma), ..] => {
                return Err(format!(
                    "the decimal marks differ between {point} and {comma}; {FLAG}"
                ));
            }
            [Some(_), ..] | [None, None, None, None] => Mark::Point,
            [None, Some(_), ..] => Mark::Comma,
            // Where commas part the fields, and in coordinates outside semicolon files, nobody
            // means thousands by a point.
            [_, _, Some(_), _] if delimiter == b',' => Mark::Point,
            [_, _, Some(_), None] if delimiter != b';' && self.sizes[0].has_doubt() => Mark::Point,
            [_, _, Some(doubt), _] | [_, _, _, Some(doubt)] => {
                return Err(format!(
                    "{doubt} is ambiguous, as its mark may set off decimals or thousands; {FLAG}"
                ));
            }
        };
        notes.extend(self.clues[3 - self.mark as usize].iter().map(|it| {
            format!("{it} and its like are read as thousands, as other numbers suggest")
        }));
        notes.extend(self.totals.iter().map(Remark::to_string));
        notes.extend((self.comments > 0).then(|| {
            format!(
                "skipped {} of the rows as comments, for starting with #",
                self.comments
            )
        }));
        if let (count, Some(first)) = &self.skipped {
            notes.push(format!(
                "skipped {count} invalid {}; the first is {first}",
                if *count == 1 { "row" } else { "rows" }
            ));
        }
        Ok(())
    }

    /// The largest coordinate with each number of decimals.
    pub(crate) fn extreme_coordinates(&self) -> impl Iterator<Item = ParsedNumber> {
        self.sizes[0].extremes(self.mark)
    }

    pub(super) fn extreme_weights(&self) -> impl Iterator<Item = ParsedNumber> {
        self.sizes[1].extremes(self.mark)
    }

    #[inline(always)]
    fn point<const D: usize>(
        &self,
        values: &Values,
        row: usize,
    ) -> ([ParsedNumber; D], ParsedNumber) {
        let first = row * self.stride;
        let mut position = [ParsedNumber::Decimal(0, 0); D];
        for (axis, at) in position.iter_mut().enumerate() {
            *at = values.get(first + axis, self.mark);
        }
        (
            position,
            if self.stride > self.axes {
                values.get(first + self.axes, self.mark)
            } else {
                ParsedNumber::Decimal(1, 0)
            },
        )
    }

    /// The points in memory, each turned into a `P`.
    pub(crate) fn collect<P: Copy + Send + Sync, const D: usize>(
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
            .filter_map(|values| Some((values, rest.split_off_mut(..values.len() / self.stride)?)))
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
    pub(crate) fn stream(
        &self,
    ) -> io::Result<impl Iterator<Item = io::Result<([ParsedNumber; 2], ParsedNumber)>>> {
        let mut file = self
            .on_disk
            .as_ref()
            .map(|file| BufReader::new(file.get_ref()));
        file.iter_mut().try_for_each(Seek::rewind)?;
        Ok((0..self.batches).flat_map(move |batch| {
            let points = |values: &Values| {
                (0..values.len() / self.stride)
                    .map(|row| Ok(self.point(values, row)))
                    .collect()
            };
            match &mut file {
                Some(file) => Values::read(file)
                    .map_or_else(|error| vec![Err(error)], |values| points(&values)),
                None => points(&self.in_memory[batch]),
            }
        }))
    }
}
