//! Records as bytes. Numbers take only the bytes that they need, since transfers are the cost.

use maxrs_core::Packed;

/// No record is longer, with the bytes that its last field may touch beyond its end. A count or a
/// key takes at most 8 bytes and an amount 17, and no record has more than three and one: 41 bytes.
/// Up to this many bytes at the end of each block stay unused.
pub(super) const MAX_RECORD: usize = 48;

/// The bit of an amount's tag that holds its flag.
const FLAG: u8 = 128;
/// Amounts below this are their own tag. The 16 tags from here on give an amount's length in bytes.
const INLINE_AMOUNTS: u8 = FLAG - size_of::<i128>() as u8;

/// Something that a tape can hold.
pub trait Record: Copy + Send + Sync {
    /// Writes the fields.
    fn encode(&self, out: &mut Encoder<'_>);

    /// Reads them in the same order.
    fn decode(from: &mut Decoder<'_>) -> Self;
}

/// Writes one record.
pub struct Encoder<'a> {
    pub(super) bytes: &'a mut [u8],
    pub(super) len: usize,
}

impl Encoder<'_> {
    /// Copying all the bytes and keeping some is faster than copying a varying number.
    #[inline(always)]
    fn put<const N: usize>(&mut self, bytes: [u8; N], kept: usize) {
        debug_assert!(kept <= N);
        self.bytes[self.len..][..N].copy_from_slice(&bytes);
        self.len += kept;
    }

    /// A number below 2^61. Its lowest three bits on disk give its length.
    #[inline(always)]
    pub(crate) fn count(&mut self, value: u64) {
        debug_assert!(value < 1 << 61);
        let extra = (value << 3 | 1).ilog2() / 8;
        self.put(
            (value << 3 | u64::from(extra)).to_le_bytes(),
            extra as usize + 1,
        );
    }

    #[inline(always)]
    pub(crate) fn amount(&mut self, amount: i128, flag: bool) {
        let flag = if flag { FLAG } else { 0 };
        if (0..INLINE_AMOUNTS.into()).contains(&amount) {
            self.put([amount as u8 | flag], 1);
        } else {
            let extra = (128 - (amount ^ amount >> 127).leading_zeros()) as u8 / 8;
            self.put([(INLINE_AMOUNTS + extra) | flag], 1);
            self.put(amount.to_le_bytes(), usize::from(extra) + 1);
        }
    }

    /// An amount and some keys, which take four bytes each if they all fit.
    #[inline(always)]
    pub(crate) fn keyed<const N: usize>(&mut self, keys: [i64; N], amount: i128) {
        let mut is_narrow = true;
        for &key in &keys {
            is_narrow &= i32::try_from(key).is_ok();
        }
        self.amount(amount, is_narrow);
        for key in &keys {
            self.put(key.to_le_bytes(), if is_narrow { 4 } else { 8 });
        }
    }
}

/// Reads one record.
pub struct Decoder<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) len: usize,
}

impl Decoder<'_> {
    #[inline(always)]
    fn peek<const N: usize>(&self) -> [u8; N] {
        self.bytes[self.len..]
            .first_chunk()
            .copied()
            .unwrap_or([0; N])
    }

    #[inline(always)]
    pub(crate) fn count(&mut self) -> u64 {
        let word = u64::from_le_bytes(self.peek());
        let extra = word % 8;
        self.len += extra as usize + 1;
        (word & u64::MAX >> (56 - 8 * extra)) >> 3
    }

    #[inline(always)]
    pub(crate) fn amount(&mut self) -> (i128, bool) {
        let [tag] = self.peek();
        self.len += 1;
        let Some(extra) = (tag & !FLAG).checked_sub(INLINE_AMOUNTS) else {
            return ((tag & !FLAG).into(), tag >= FLAG);
        };
        let word = i128::from_le_bytes(self.peek());
        let unused = 120 - 8 * extra;
        self.len += usize::from(extra) + 1;
        (word << unused >> unused, tag >= FLAG)
    }

    #[inline(always)]
    pub(crate) fn keyed<const N: usize>(&mut self) -> ([i64; N], i128) {
        let (amount, is_narrow) = self.amount();
        let mut keys = [0; N];
        for key in &mut keys {
            let word = i64::from_le_bytes(self.peek());
            self.len += if is_narrow { 4 } else { 8 };
            *key = if is_narrow {
                (word as i32).into()
            } else {
                word
            };
        }
        (keys, amount)
    }
}

impl Record for Packed {
    #[inline(always)]
    fn encode(&self, out: &mut Encoder<'_>) {
        out.keyed(self.keys, self.amount);
    }

    #[inline(always)]
    fn decode(from: &mut Decoder<'_>) -> Self {
        let (keys, amount) = from.keyed();
        Self { keys, amount }
    }
}

impl Record for u64 {
    #[inline(always)]
    fn encode(&self, out: &mut Encoder<'_>) {
        out.count(*self);
    }

    #[inline(always)]
    fn decode(from: &mut Decoder<'_>) -> Self {
        from.count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_every_length_come_back() {
        for value in (0..127).flat_map(|bits| {
            [
                (1_i128 << bits) - 1,
                1 << bits,
                -1 << bits,
                !(1 << bits),
                111,
                112,
            ]
        }) {
            let count = value as u64 >> 3;
            let keys = [value as i64, -7];
            let mut bytes = [0xff; MAX_RECORD];
            let mut out = Encoder {
                bytes: &mut bytes,
                len: 0,
            };
            out.count(count);
            out.keyed(keys, value);
            let written = out.len;
            let mut from = Decoder {
                bytes: &bytes,
                len: 0,
            };
            assert_eq!(
                (from.count(), from.keyed(), from.len),
                (count, (keys, value), written)
            );
        }
    }
}
