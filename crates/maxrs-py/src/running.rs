//! Runs work without the interpreter lock, and within reach of Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use rayon::ThreadPool;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(30);

pub(crate) fn refusal(error: maxrs::Error) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// This process's threads. A fork leaves its parent's behind, so it needs new ones.
pub(crate) fn pool() -> PyResult<&'static ThreadPool> {
    static POOL: Mutex<Option<(u32, &'static ThreadPool)>> = Mutex::new(None);
    let mut known = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    let process = std::process::id();
    if let Some((_, pool)) = known.filter(|&(owner, _)| owner == process) {
        return Ok(pool);
    }
    let pool = rayon::ThreadPoolBuilder::new()
        .build()
        .map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
    Ok(known.insert((process, Box::leak(Box::new(pool)))).1)
}

/// What ends one call early: Ctrl-C, or an exception in its callback.
#[derive(Clone, Default)]
pub(crate) struct Call {
    pub(crate) cancel: Arc<AtomicBool>,
    error: Arc<Mutex<Option<PyErr>>>,
}

impl Call {
    pub(crate) fn fail(&self, error: PyErr) {
        self.error
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .get_or_insert(error);
        self.cancel.store(true, Relaxed);
    }

    /// Only the main thread hears signals, so it waits and listens while the pool works.
    pub(crate) fn run<R: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce() -> Result<R, maxrs::Error> + Send,
    ) -> PyResult<R> {
        let pool = pool()?;
        let outcome = py.detach(|| {
            let (sender, receiver) = channel();
            pool.in_place_scope(|scope| {
                scope.spawn(move |_| _ = sender.send(work()));
                loop {
                    match receiver.recv_timeout(SIGNAL_INTERVAL) {
                        Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())
                            .unwrap_or_else(|error| self.fail(error)),
                        outcome => return outcome.ok(),
                    }
                }
            })
        });
        match (
            self.error
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .take(),
            outcome,
        ) {
            (Some(error), _) => Err(error),
            (None, outcome) => outcome
                .ok_or_else(|| PyRuntimeError::new_err("the search gave no answer"))?
                .map_err(refusal),
        }
    }
}
