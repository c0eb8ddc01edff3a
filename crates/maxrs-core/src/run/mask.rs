//! Sets of up to 64 things, as the bits of a word.

/// The places of a mask's set bits, ascending.
#[inline]
pub fn set_bits(mut mask: u64) -> impl Iterator<Item = usize> {
    (0..mask.count_ones()).map(move |_| {
        let at = mask.trailing_zeros() as usize;
        mask &= mask - 1;
        at
    })
}
