//! The comparisons that follow from a total order.

/// Implements `PartialOrd`, `PartialEq` and `Eq` from `Ord`. The generics go in brackets.
#[macro_export]
macro_rules! order_from_cmp {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> PartialOrd for $type {
            fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
                Some(self.cmp(other))
            }
        }

        impl<$($generics)*> PartialEq for $type {
            fn eq(&self, other: &Self) -> bool {
                self.cmp(other).is_eq()
            }
        }

        impl<$($generics)*> Eq for $type {}
    };
}

pub(crate) use order_from_cmp;
