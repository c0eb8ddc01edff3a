//! How much of a client's weight a new site gets.

use maxrs_core::Weight;

/// The rule that turns a client's rank of the new site, or the ring that a point is in, into
/// weight. The trait is sealed.
pub trait Interest: sealed::Rule {
    /// The type of the totals, for clients of weight `W`.
    type Total<W: Weight>: Weight;
}

pub(crate) mod sealed {
    pub trait Rule {
        fn shares(&self) -> Option<&[f64]>;
    }
}

/// A client gives all its weight or none. Totals have the clients' weight type.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct AllOrNothing;

/// A client gives a share of its weight that falls with the rank or the ring. Totals are `f64`.
#[derive(Clone, Debug)]
pub struct Shares(pub(crate) Vec<f64>);

impl Interest for AllOrNothing {
    type Total<W: Weight> = W;
}

impl Interest for Shares {
    type Total<W: Weight> = f64;
}

impl sealed::Rule for AllOrNothing {
    fn shares(&self) -> Option<&[f64]> {
        None
    }
}

impl sealed::Rule for Shares {
    fn shares(&self) -> Option<&[f64]> {
        Some(&self.0)
    }
}
