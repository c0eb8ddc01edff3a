//! The thread pool behind [`super::parallel`]: rayon's current one, or else the calling thread.

use std::ops::Range;

pub(super) fn threads() -> usize {
    #[cfg(feature = "parallel")]
    return rayon_core::current_num_threads();
    #[cfg(not(feature = "parallel"))]
    1
}

pub(super) fn enter(job: &mut (dyn FnMut() + Send)) {
    #[cfg(feature = "parallel")]
    rayon_core::scope(|_| job());
    #[cfg(not(feature = "parallel"))]
    job();
}

pub(super) fn join(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    #[cfg(feature = "parallel")]
    rayon_core::join(first, second);
    #[cfg(not(feature = "parallel"))]
    let _ = (first(), second());
}

pub(super) fn beside(elsewhere: &mut (dyn FnMut() + Send), here: &mut dyn FnMut()) {
    #[cfg(feature = "parallel")]
    rayon_core::in_place_scope(|scope| {
        scope.spawn(|_| elsewhere());
        here();
    });
    #[cfg(not(feature = "parallel"))]
    let _ = (elsewhere(), here());
}

/// Halves the range down to single jobs, so that an idle thread can take any of them.
pub(super) fn for_each(range: Range<usize>, job: &(dyn Fn(usize) + Sync)) {
    if range.len() < 2 {
        return range.for_each(job);
    }
    let middle = range.start.midpoint(range.end);
    join(&mut || for_each(range.start..middle, job), &mut || {
        for_each(middle..range.end, job)
    });
}
