//! The thread pool behind `parallel`: rayon's current one, or else the calling thread.

/// A job that keeps its own result.
pub(super) trait Runnable {
    fn run(&mut self);
}

type Job<'a> = &'a mut (dyn Runnable + Send);

pub(super) fn threads() -> usize {
    #[cfg(feature = "parallel")]
    return rayon_core::current_num_threads();
    #[cfg(not(feature = "parallel"))]
    1
}

pub(super) fn enter(job: Job<'_>) {
    #[cfg(feature = "parallel")]
    rayon_core::scope(|_| job.run());
    #[cfg(not(feature = "parallel"))]
    job.run();
}

pub(super) fn join(first: Job<'_>, second: Job<'_>) {
    run_halves(&mut [first, second]);
}

pub(super) fn beside(elsewhere: Job<'_>, here: &mut dyn Runnable) {
    #[cfg(feature = "parallel")]
    rayon_core::in_place_scope(|scope| {
        scope.spawn(|_| elsewhere.run());
        here.run();
    });
    #[cfg(not(feature = "parallel"))]
    {
        elsewhere.run();
        here.run();
    }
}

pub(super) fn run_all<'a>(jobs: &mut dyn Iterator<Item = Job<'a>>) {
    run_halves(&mut Vec::from_iter(jobs));
}

/// Halves the list down to single jobs, so that an idle thread can take any of them.
fn run_halves(jobs: &mut [Job<'_>]) {
    #[cfg(feature = "parallel")]
    if jobs.len() > 1 {
        let (first, second) = jobs.split_at_mut(jobs.len() / 2);
        rayon_core::join(|| run_halves(first), || run_halves(second));
        return;
    }
    jobs.iter_mut().for_each(|job| job.run());
}
