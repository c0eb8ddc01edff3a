//! Runs work without the interpreter lock, and within reach of Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use rayon::ThreadPool;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(30);

pyo3::create_exception!(
    maxrs,
    NoAllowedCenterError,
    PyValueError,
    "The limits on the centre leave no place."
);

pub(crate) fn refusal(error: maxrs::Error) -> PyErr {
    match error {
        maxrs::Error::NoAllowedCenter => NoAllowedCenterError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// So many threads of this process, or one for each core. A fork leaves its parent's behind, so it
/// needs new ones.
fn pool(threads: Option<usize>) -> PyResult<&'static ThreadPool> {
    type Key = (u32, Option<usize>);
    static POOLS: Mutex<Vec<(Key, &'static ThreadPool)>> = Mutex::new(Vec::new());
    let mut known = POOLS.lock().unwrap_or_else(PoisonError::into_inner);
    let key = (std::process::id(), threads);
    if let Some((_, pool)) = known.iter().find(|(own, _)| *own == key) {
        return Ok(pool);
    }
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads.unwrap_or(0))
        .thread_name(|number| format!("maxrs-{number}"))
        .build()
        .map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
    let pool = Box::leak(Box::new(pool));
    known.push((key, pool));
    Ok(pool)
}

/// The threads of one call, and what ends it early: Ctrl-C, or an exception in its callback.
#[derive(Clone)]
pub(crate) struct Call {
    pub(crate) pool: &'static ThreadPool,
    pub(crate) cancel: Arc<AtomicBool>,
    error: Arc<Mutex<Option<PyErr>>>,
}

impl Call {
    pub(crate) fn new(threads: Option<usize>) -> PyResult<Self> {
        Ok(Self {
            pool: pool(threads)?,
            cancel: Arc::default(),
            error: Arc::default(),
        })
    }

    /// Runs some Python during the work. That ends if it fails, or if the interpreter is shutting
    /// down.
    pub(crate) fn interject(&self, python: impl FnOnce(Python<'_>) -> PyResult<()>) {
        match Python::try_attach(python) {
            Some(Ok(())) => return,
            Some(Err(error)) => {
                self.error
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .get_or_insert(error);
            }
            None => {}
        }
        self.cancel.store(true, Relaxed);
    }

    /// Only the main thread hears signals, so it waits and listens while the pool works.
    pub(crate) fn run<R: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce() -> Result<R, maxrs::Error> + Send,
    ) -> PyResult<R> {
        let outcome = py.detach(|| {
            // A callback runs on a thread of a pool, which may be the only one.
            if rayon::current_thread_index().is_some() {
                return Some(self.pool.install(work));
            }
            let (sender, receiver) = channel();
            self.pool.in_place_scope(|scope| {
                scope.spawn(move |_| _ = sender.send(work()));
                loop {
                    match receiver.recv_timeout(SIGNAL_INTERVAL) {
                        Err(RecvTimeoutError::Timeout) => self.interject(|py| py.check_signals()),
                        outcome => return outcome.ok(),
                    }
                }
            })
        });
        let error = self
            .error
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take();
        error.map_or(Ok(()), Err)?;
        outcome
            .ok_or_else(|| PyRuntimeError::new_err("the search gave no answer"))?
            .map_err(refusal)
    }
}
