//! Well-known binary, in the forms of ISO and of PostGIS.

use super::model::{BAD_COORDINATE, CellGeometry, Corner, Flaw, GeometryKind, PathKind, deeper};
use crate::cell::number::ParsedNumber;

const MALFORMED: Flaw = " is not a WKB point, line or polygon";

/// The bits that PostGIS sets in a type for a height, a measure and an SRID.
const FLAGS: [u32; 3] = [1 << 31, 1 << 30, 1 << 29];

pub(super) fn read(bytes: &[u8]) -> Result<CellGeometry, Flaw> {
    let mut rest = WkbBytes {
        bytes,
        is_little_endian: true,
        extras: [false; 2],
    };
    let mut geometry = CellGeometry::default();
    rest.geometry(&mut geometry, 0)?;
    rest.bytes.is_empty().then_some(geometry).ok_or(MALFORMED)
}

/// The bytes of hexadecimal text that may be WKB, as databases print it.
pub(super) fn from_hex(text: &str) -> Option<Vec<u8>> {
    let text = text.trim();
    let digits = text
        .strip_prefix("\\x")
        .or(text.strip_prefix("0x"))
        .unwrap_or(text);
    let (pairs, []) = digits.as_bytes().as_chunks::<2>() else {
        return None;
    };
    matches!(pairs.first()?, b"00" | b"01").then_some(())?;
    let digit = |digit: u8| char::from(digit).to_digit(16);
    pairs
        .iter()
        .map(|&[high, low]| Some((digit(high)? * 16 + digit(low)?) as u8))
        .collect()
}

/// What is left to read. Nothing is set aside for a count, so a false one only ends in an error.
struct WkbBytes<'a> {
    bytes: &'a [u8],
    is_little_endian: bool,
    /// Whether corners have a height, and whether they have a measure.
    extras: [bool; 2],
}

impl WkbBytes<'_> {
    /// The next bytes, with the lowest first.
    fn take<const N: usize>(&mut self) -> Result<[u8; N], Flaw> {
        let (&(mut word), rest) = self.bytes.split_first_chunk().ok_or(MALFORMED)?;
        self.bytes = rest;
        if !self.is_little_endian {
            word.reverse();
        }
        Ok(word)
    }

    fn count(&mut self) -> Result<u32, Flaw> {
        self.take().map(u32::from_le_bytes)
    }

    fn geometry(&mut self, out: &mut CellGeometry, depth: usize) -> Result<(), Flaw> {
        self.is_little_endian = match self.take()? {
            [order @ 0..=1] => order == 1,
            _ => return Err(MALFORMED),
        };
        let code = self.count()?;
        let [has_height, has_measure, has_srid] = FLAGS.map(|flag| code & flag != 0);
        let code = code % FLAGS[2];
        // ISO adds 1,000 for a height and 2,000 for a measure.
        let thousands = code / 1000;
        self.extras = [
            has_height || thousands & 1 != 0,
            has_measure || thousands & 2 != 0,
        ];
        if has_srid {
            out.srid = Some(self.count()?);
        }
        let kind = GeometryKind::ALL.get(((code % 1000) as usize).wrapping_sub(1));
        match kind.filter(|_| thousands < 4).ok_or(MALFORMED)?.0 {
            GeometryKind::Point => {
                // An empty point is written as NaN.
                if let Some(corner) = self.corner()? {
                    out.corners.push(corner);
                }
                out.end_path(PathKind::Point);
            }
            GeometryKind::Line => self.corners(out).map(|()| out.end_path(PathKind::Line))?,
            GeometryKind::Polygon => {
                for ring in 0..self.count()? {
                    self.corners(out).map(|()| out.end_ring(ring as usize))?;
                }
            }
            _ => (0..self.count()?).try_for_each(|_| self.geometry(out, deeper(depth)?))?,
        }
        Ok(())
    }

    fn corners(&mut self, out: &mut CellGeometry) -> Result<(), Flaw> {
        for _ in 0..self.count()? {
            out.corners.push(self.corner()?.ok_or(BAD_COORDINATE)?);
        }
        Ok(())
    }

    /// `None` unless x and y are finite.
    fn corner(&mut self) -> Result<Option<Corner>, Flaw> {
        let mut numbers = [None; 4];
        for (number, is_there) in numbers
            .iter_mut()
            .zip([true, true].into_iter().chain(self.extras))
        {
            if is_there {
                *number = ParsedNumber::from_f64(f64::from_le_bytes(self.take()?));
            }
        }
        Ok(numbers[0]
            .zip(numbers[1])
            .map(|position| (position.into(), numbers[2])))
    }
}
