//! Between two and three dimensions.

use crate::geom::rect::Rect;

/// The first `E` values of an array, and `fill` for those that it lacks.
///
/// Values that cross from the facade to an engine have three axes, of which the plane uses two.
/// That keeps the code between them free of a dimension parameter, and so compiled once.
#[inline]
pub fn resized<T: Copy, const D: usize, const E: usize>(values: [T; D], fill: T) -> [T; E] {
    std::array::from_fn(|axis| values.get(axis).copied().unwrap_or(fill))
}

/// The same box on `E` axes. It is flat, at zero, on those that it lacked.
pub fn resized_rect<const D: usize, const E: usize>(rect: Rect<D>) -> Rect<E> {
    Rect {
        min: resized(rect.min, 0.0.into()),
        max: resized(rect.max, 0.0.into()),
    }
}
