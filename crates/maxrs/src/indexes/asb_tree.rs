//! The aSB-tree, for the caller's own sweeps.

use std::marker::PhantomData;
use std::ops::{Bound, Range, RangeBounds};

use maxrs_core::{Error, Number, Weight, number_of, weight_from};
use maxrs_sweep::CheckedAsbTree;

/// A row of values, all zero at first, with range add and range maximum: the aSB-tree of Du, Zhang
/// and Xia (2005), on which the plane sweeps run.
///
/// Sums are exact, so floats do not drift; a value is rounded only when it is read. Every value
/// must fit `W`. A call that fails changes nothing.
///
/// ```
/// let mut load = maxrs::AsbTree::new(24)?;
/// load.add(8..17, 1.0)?;
/// load.add(12..20, 0.5)?;
/// assert_eq!(load.max(), Some((1.5, 12)));
/// assert_eq!(load.max_in(17..)?, Some((0.5, 17)));
///
/// load.add(.., 1e20)?;
/// load.subtract(.., 1e20)?;
/// assert_eq!(load.get(8)?, 1.0);
/// assert!(load.add(20..25, 1.0).is_err());
/// # Ok::<(), maxrs::Error>(())
/// ```
///
/// # Time and memory
///
/// Building takes O(n), and every other call O(log n). A value takes about 53 bytes while 127 bits
/// span all the sums, from the lowest bit of any weight to the highest. Beyond that, as with 1e30
/// beside 1e-30, it takes about 900 bytes, and calls are slower. Fewer than ten additions in a
/// tree's life take O(n), to move the binary point or to widen the values.
#[derive(Clone)]
pub struct AsbTree<W> {
    tree: CheckedAsbTree,
    weights: PhantomData<W>,
}

impl<W: Weight> AsbTree<W> {
    /// A tree of `len` zeros, which may be none.
    ///
    /// # Errors
    ///
    /// If the memory for so many values is refused, or if `W` has no zero.
    pub fn new(len: usize) -> Result<Self, Error> {
        let zero: W = weight_from(Number::Integer(0))?;
        let integer_weights = matches!(number_of(zero), Number::Integer(_));
        Ok(Self {
            tree: CheckedAsbTree::new(len, integer_weights)?,
            weights: PhantomData,
        })
    }

    /// Adds a weight to every value in a range, which may be empty.
    ///
    /// # Errors
    ///
    /// - [`Error::InvalidOption`] if the range ends beyond the tree or before it starts, or if the
    ///   values must widen and the memory is refused.
    /// - [`Error::InvalidWeight`], with the range's start as its index, if the weight is not
    ///   finite.
    /// - [`Error::TotalOverflow`] if a value would no longer fit `W`.
    pub fn add(&mut self, range: impl RangeBounds<usize>, weight: W) -> Result<(), Error> {
        self.tree.add(
            self.places(range),
            number_of(weight),
            false,
            &Self::require_fit,
        )
    }

    /// Takes a weight from every value in a range. It undoes [`add`](Self::add) exactly, also for a
    /// `W` without a sign.
    ///
    /// # Errors
    ///
    /// As [`add`](Self::add).
    pub fn subtract(&mut self, range: impl RangeBounds<usize>, weight: W) -> Result<(), Error> {
        self.tree.add(
            self.places(range),
            number_of(weight),
            true,
            &Self::require_fit,
        )
    }

    /// The greatest value and the first place that holds it, or `None` if the tree is empty.
    ///
    /// Values are compared exactly, before they are rounded.
    pub fn max(&self) -> Option<(W, usize)> {
        // The range is valid, and each change has checked that the greatest value fits.
        self.max_in(..).ok().flatten()
    }

    /// The greatest value in a range and the first place that holds it, or `None` if it is empty.
    ///
    /// # Errors
    ///
    /// If the range ends beyond the tree or before it starts.
    pub fn max_in(&self, range: impl RangeBounds<usize>) -> Result<Option<(W, usize)>, Error> {
        match self.tree.max_in(self.places(range))? {
            Some((value, place)) => Ok(Some((weight_from(value)?, place))),
            None => Ok(None),
        }
    }

    /// The value at a place.
    ///
    /// # Errors
    ///
    /// If the place is beyond the tree.
    pub fn get(&self, place: usize) -> Result<W, Error> {
        weight_from(self.tree.get(place)?)
    }

    fn require_fit(value: Number) -> Result<(), Error> {
        weight_from::<W>(value).map(|_| ())
    }
}

impl<W> AsbTree<W> {
    /// How many values there are.
    pub fn len(&self) -> usize {
        self.tree.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.tree.is_empty()
    }

    /// No tree has `usize::MAX` values, so a bound that saturates is still refused.
    fn places(&self, range: impl RangeBounds<usize>) -> Range<usize> {
        let start = match range.start_bound() {
            Bound::Included(&first) => first,
            Bound::Excluded(&before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = match range.end_bound() {
            Bound::Included(&last) => last.saturating_add(1),
            Bound::Excluded(&end) => end,
            Bound::Unbounded => self.len(),
        };
        start..end
    }
}

impl<W> std::fmt::Debug for AsbTree<W> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("AsbTree")
            .field("len", &self.len())
            .finish_non_exhaustive()
    }
}
