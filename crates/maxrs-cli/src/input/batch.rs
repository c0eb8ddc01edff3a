//! Some rows' numbers, kept so that the decimal mark and the scale can be settled after the last
//! row.

use std::io::{self, Read, Write};

use super::number::{Clue, MAX_DECIMALS, Mark, ParsedNumber};
use super::text::quoted;

/// A tag up to [`MAX_DECIMALS`] is a decimal's number of decimals.
const DOUBTFUL: u8 = MAX_DECIMALS + 1;
const FLOAT: u8 = DOUBTFUL + 2;
const WIDE: u8 = FLOAT + 1;

/// What rows must be like, and what becomes of them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RowRules {
    pub(crate) mark: Option<Mark>,
    pub(crate) skips_invalid: bool,
    pub(crate) is_on_globe: bool,
    pub(crate) takes_losses: bool,
    /// Whether to keep the rows' text.
    pub(crate) keeps_rows: bool,
    /// Whether to keep the numbers in a temporary file.
    pub(crate) is_on_disk: bool,
}

/// Something to say about a line.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Remark {
    pub(super) line: u64,
    /// What follows "line N".
    pub(super) text: String,
}

impl Remark {
    pub(super) fn on(line: u64, column: &str, value: &str, problem: &str) -> Self {
        Self {
            line,
            text: format!(", column {}: {}{problem}", quoted(column), quoted(value)),
        }
    }
}

impl std::fmt::Display for Remark {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "line {}{}", self.line, self.text)
    }
}

/// The numbers of whole rows: the coordinates, and then the weight if there is one.
#[derive(Default)]
pub(super) struct Values {
    bits: Vec<i64>,
    tags: Vec<u8>,
    /// Integers beyond 64 bits, which `bits` then indexes.
    wide: Vec<[i64; 2]>,
}

impl Values {
    /// Room for the numbers in some text, as a rule.
    pub(super) fn for_text(bytes: usize) -> Self {
        Self {
            bits: Vec::with_capacity(bytes / 4),
            tags: Vec::with_capacity(bytes / 4),
            wide: Vec::new(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.tags.len()
    }

    #[inline(always)]
    pub(super) fn get(&self, at: usize, mark: Mark) -> ParsedNumber {
        let bits = self.bits[at];
        match self.tags[at] {
            FLOAT => ParsedNumber::Float(f64::from_bits(bits as u64)),
            WIDE => ParsedNumber::Wide(
                i128::from(self.wide[bits as usize][0]) << 64
                    | i128::from(self.wide[bits as usize][1] as u64),
            ),
            tag => ParsedNumber::Decimal(bits, decimals(tag, mark)),
        }
    }

    pub(super) fn write(&self, file: &mut impl Write) -> io::Result<()> {
        let lengths = [self.bits.len(), self.wide.len()].map(|length| length as i64);
        lengths
            .iter()
            .chain(&self.bits)
            .chain(self.wide.as_flattened())
            .try_for_each(|word| file.write_all(&word.to_le_bytes()))?;
        file.write_all(&self.tags)
    }

    pub(super) fn read(file: &mut impl Read) -> io::Result<Self> {
        let mut words = |count: usize| {
            let mut bytes = vec![0; 8 * count];
            file.read_exact(&mut bytes).map(|()| {
                bytes
                    .as_chunks()
                    .0
                    .iter()
                    .map(|&word| i64::from_le_bytes(word))
                    .collect::<Vec<_>>()
            })
        };
        let lengths = words(2)?;
        let bits = words(lengths[0] as usize)?;
        let wide = words(2 * lengths[1] as usize)?.as_chunks().0.to_vec();
        let mut tags = vec![0; bits.len()];
        file.read_exact(&mut tags)
            .map(|()| Self { bits, tags, wide })
    }
}

#[inline]
fn decimals(tag: u8, mark: Mark) -> u8 {
    if tag < DOUBTFUL {
        tag
    } else {
        3 * u8::from(tag == DOUBTFUL + mark as u8)
    }
}

/// For each tag that was seen, one more than the greatest magnitude of its digits.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sizes([u64; WIDE as usize + 1]);

impl Sizes {
    pub(super) fn merge(&mut self, other: &Self) {
        self.0
            .iter_mut()
            .zip(other.0)
            .for_each(|(size, other)| *size = other.max(*size));
    }

    /// The largest number of each kind, or at least one of that kind.
    pub(super) fn extremes(&self, mark: Mark) -> impl Iterator<Item = ParsedNumber> {
        (0..)
            .zip(self.0)
            .filter(|&(_, size)| size > 0)
            .map(move |(tag, size)| match tag {
                FLOAT => ParsedNumber::Float(0.5),
                WIDE => ParsedNumber::Wide(i128::MAX),
                tag => ParsedNumber::Decimal(
                    (size - 1).min(i64::MAX as u64) as i64,
                    decimals(tag, mark),
                ),
            })
    }

    pub(super) fn has_doubt(&self) -> bool {
        self.0[usize::from(DOUBTFUL)..usize::from(FLOAT)] != [0, 0]
    }
}

/// What reading some lines gave.
#[derive(Default)]
pub(super) struct RowBatch {
    pub(super) values: Values,
    /// Of the coordinates, and of the weights.
    pub(super) sizes: [Sizes; 2],
    /// The first number with each mark as its decimal mark, and then the first doubtful one with
    /// each.
    pub(super) clues: [Option<Remark>; 4],
    /// The rows' text, if it is kept.
    pub(super) rows: Vec<u8>,
    pub(super) comments: u64,
    /// The last row, if it may hold the sums of the others.
    pub(super) totals: Option<Remark>,
    pub(super) skipped: u64,
    pub(super) first_skipped: Option<Remark>,
}

impl RowBatch {
    /// Adds a row of `axes` coordinates and perhaps a weight. `remark` speaks of one of its
    /// numbers.
    pub(super) fn push(
        &mut self,
        row: &[(ParsedNumber, Clue)],
        axes: usize,
        rules: &RowRules,
        remark: impl Fn(usize, &str) -> Remark,
    ) -> Result<(), Remark> {
        for (at, &number) in row.iter().enumerate() {
            problem(number, at, axes, rules).map_or(Ok(()), |problem| Err(remark(at, problem)))?;
        }
        for (at, slot) in row
            .iter()
            .enumerate()
            .filter_map(|(at, &(_, clue))| Some((at, clue_slot(clue)?)))
        {
            self.clues[slot].get_or_insert_with(|| remark(at, ""));
        }
        self.store(row, axes);
        Ok(())
    }

    /// Adds a row if there is nothing to say about it.
    #[inline(always)]
    pub(super) fn push_quietly(
        &mut self,
        row: &[(ParsedNumber, Clue)],
        axes: usize,
        rules: &RowRules,
    ) -> bool {
        for (at, &number) in row.iter().enumerate() {
            if problem(number, at, axes, rules).is_some()
                || clue_slot(number.1).is_some_and(|slot| self.clues[slot].is_none())
            {
                return false;
            }
        }
        self.store(row, axes);
        true
    }

    #[inline(always)]
    fn store(&mut self, row: &[(ParsedNumber, Clue)], axes: usize) {
        for (at, &number) in row.iter().enumerate() {
            let (bits, tag) = match number {
                (ParsedNumber::Decimal(digits, _), Clue::Doubtful(mark)) => {
                    (digits, DOUBTFUL + mark as u8)
                }
                (ParsedNumber::Decimal(digits, decimals), _) => (digits, decimals),
                (ParsedNumber::Float(value), _) => (value.to_bits() as i64, FLOAT),
                (ParsedNumber::Wide(value), _) => {
                    self.values.wide.push([(value >> 64) as i64, value as i64]);
                    (self.values.wide.len() as i64 - 1, WIDE)
                }
            };
            self.values.bits.push(bits);
            self.values.tags.push(tag);
            let size = &mut self.sizes[usize::from(at == axes)].0[usize::from(tag)];
            *size = (bits.unsigned_abs() + 1).max(*size);
        }
    }

    /// Passes over a bad row if the rules allow that.
    pub(super) fn skip(&mut self, fault: Remark, rules: &RowRules) -> Result<(), Remark> {
        if !rules.skips_invalid {
            return Err(Remark {
                text: fault.text + " (--skip-invalid drops such rows)",
                ..fault
            });
        }
        self.skipped += 1;
        self.first_skipped.get_or_insert(fault);
        Ok(())
    }

    /// Moves all remarks down by some lines.
    pub(super) fn shift(&mut self, lines: u64) {
        self.clues
            .iter_mut()
            .chain([&mut self.first_skipped, &mut self.totals])
            .flatten()
            .for_each(|remark| remark.line += lines);
    }
}

#[inline(always)]
fn clue_slot(clue: Clue) -> Option<usize> {
    match clue {
        Clue::None => None,
        Clue::Is(mark) => Some(mark as usize),
        Clue::Doubtful(mark) => Some(2 + mark as usize),
    }
}

/// Why the query cannot take the number at this place in a row.
#[inline(always)]
fn problem(
    (number, clue): (ParsedNumber, Clue),
    at: usize,
    axes: usize,
    rules: &RowRules,
) -> Option<&'static str> {
    if at == axes {
        return (!rules.takes_losses && number.as_f64() < 0.0)
            .then_some(" is negative, which only upright rectangles in the plane allow");
    } else if matches!(number, ParsedNumber::Decimal(..)) && !rules.is_on_globe {
        return None;
    }
    let size = number.as_f64().abs()
        / if matches!(clue, Clue::Doubtful(_)) {
            1000.0
        } else {
            1.0
        };
    let is_off_globe = rules.is_on_globe && size > [360.0, 90.0, f64::MAX][at];
    let off_globe = is_off_globe.then_some(
        " is off the globe; are longitude and latitude swapped, or is --planar missing?",
    );
    (size > maxrs::MAX_COORDINATE)
        .then_some(" is beyond ±1e150")
        .or(off_globe)
}

pub(super) fn unreadable(text: &str) -> &'static str {
    if text.trim().is_empty() {
        " is a missing value"
    } else {
        " is not a finite number"
    }
}
