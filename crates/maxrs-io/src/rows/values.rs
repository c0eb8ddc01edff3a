//! Numbers, kept so that the decimal marks and the scale can be settled after the last row.

use std::io::{self, Read, Write};

use crate::cell::number::{Clue, MAX_DECIMALS, Mark, ParsedNumber};

/// A tag up to [`MAX_DECIMALS`] is a decimal's number of decimals.
const DOUBTFUL: u8 = MAX_DECIMALS + 1;
const FLOAT: u8 = DOUBTFUL + 2;
const WIDE: u8 = FLOAT + 1;

/// The numbers of whole rows.
#[derive(Default)]
pub(crate) struct Values {
    bits: Vec<i64>,
    tags: Vec<u8>,
    /// Integers beyond 64 bits, which `bits` then indexes.
    wide: Vec<[i64; 2]>,
}

impl Values {
    /// Room for the numbers in some text, as a rule.
    pub(crate) fn for_text(bytes: usize) -> Self {
        Self {
            bits: Vec::with_capacity(bytes / 4),
            tags: Vec::with_capacity(bytes / 4),
            wide: Vec::new(),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.tags.len()
    }

    /// Adds a number, and notes its size.
    #[inline(always)]
    pub(crate) fn push(&mut self, number: (ParsedNumber, Clue), sizes: &mut Sizes) {
        let whole = |digits: i64, tag: u8| (digits, tag, digits.unsigned_abs());
        let (bits, tag, size) = match number {
            (ParsedNumber::Decimal(digits, _), Clue::Doubtful(mark)) => {
                whole(digits, DOUBTFUL + mark as u8)
            }
            (ParsedNumber::Decimal(digits, decimals), _) => whole(digits, decimals),
            // The bits of a magnitude are in its order.
            (ParsedNumber::Float(value), _) => {
                (value.to_bits() as i64, FLOAT, value.abs().to_bits())
            }
            (ParsedNumber::Wide(value), _) => {
                sizes.has_negative |= value < 0;
                self.wide.push([(value >> 64) as i64, value as i64]);
                (self.wide.len() as i64 - 1, WIDE, 0)
            }
        };
        self.bits.push(bits);
        self.tags.push(tag);
        sizes.has_negative |= bits < 0;
        let greatest = &mut sizes.greatest[usize::from(tag)];
        *greatest = (size + 1).max(*greatest);
    }

    /// Replaces every `stride`th number from `first` on. They must be small integers.
    pub(crate) fn renumber(&mut self, first: usize, stride: usize, numbers: &[u32]) {
        let old = self.bits.iter_mut().skip(first).step_by(stride);
        old.for_each(|number| *number = numbers[*number as usize].into());
    }

    #[inline(always)]
    pub(crate) fn get(&self, at: usize, mark: Mark) -> ParsedNumber {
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

    pub(crate) fn write(&self, file: &mut impl Write) -> io::Result<()> {
        let lengths = [self.bits.len(), self.wide.len()].map(|length| length as i64);
        lengths
            .iter()
            .chain(&self.bits)
            .chain(self.wide.as_flattened())
            .try_for_each(|word| file.write_all(&word.to_le_bytes()))?;
        file.write_all(&self.tags)
    }

    pub(crate) fn read(file: &mut impl Read) -> io::Result<Self> {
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
pub(crate) struct Sizes {
    greatest: [u64; WIDE as usize + 1],
    pub(crate) has_negative: bool,
}

impl Sizes {
    pub(crate) fn merge(&mut self, other: &Self) {
        self.has_negative |= other.has_negative;
        self.greatest
            .iter_mut()
            .zip(other.greatest)
            .for_each(|(size, other)| *size = other.max(*size));
    }

    /// The greatest magnitude of each kind of number.
    pub(crate) fn extremes(&self, mark: Mark) -> impl Iterator<Item = ParsedNumber> {
        (0..)
            .zip(self.greatest)
            .filter(|&(_, size)| size > 0)
            .map(move |(tag, size)| match tag {
                FLOAT => ParsedNumber::Float(f64::from_bits(size - 1)),
                WIDE => ParsedNumber::Wide(i128::MAX),
                tag => ParsedNumber::Decimal(
                    (size - 1).min(i64::MAX as u64) as i64,
                    decimals(tag, mark),
                ),
            })
    }
}
