//! Every public item with its signature. A mismatch fails to compile.
//!
//! Each function has exactly the released bounds, so a stricter bound fails too. An item's named
//! type parameters are given explicitly, because callers may do so.

use std::panic::{RefUnwindSafe, UnwindSafe};

/// The type has these traits, for all parameters within their bounds.
macro_rules! implements {
    (for[$($parameters:tt)*] $type:ty: $($traits:tt)+) => {
        const _: () = {
            fn proof<$($parameters)*>(value: $type) -> impl $($traits)+ {
                value
            }
        };
    };
    ($type:ty: $($traits:tt)+) => {
        implements!(for[] $type: $($traits)+);
    };
}

/// The type has each of these traits whenever its type parameters have that one trait.
macro_rules! inherits {
    (for $parameters:tt $type:ty: $($trait:path),+) => {
        $(inherits!(@one $parameters $type: $trait);)+
    };
    (@one [$($name:ident),+ $(; const $dimensions:ident)?] $type:ty: $trait:path) => {
        implements!(for[$($name: $trait,)+ $(const $dimensions: usize)?] $type: $trait);
    };
}

/// The variant has these fields, of these types.
macro_rules! fields {
    ($value:ident, $enum:ident::$variant:ident { $($field:ident: $type:ty),+ }) => {
        if let $enum::$variant { $($field,)+ .. } = $value.clone() {
            let _: ($($type,)+) = ($($field,)+);
        }
    };
}

mod aggregates;
mod areas;
mod convex_shapes;
mod errors;
#[cfg(feature = "geo-types")]
mod geo;
mod indexes;
#[cfg(feature = "mint")]
mod mint;
mod numbers;
mod options;
mod point_sets;
mod points;
mod queries;
mod results;
#[cfg(feature = "serde")]
mod serialization;
mod several_places;
#[cfg(feature = "external")]
mod streams;

/// All five auto traits.
trait Auto: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Auto for T {}
