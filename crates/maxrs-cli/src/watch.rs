//! The progress bar, and Ctrl-C.

use std::io::{IsTerminal, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// The exit status of a process that Ctrl-C ended.
pub(crate) const INTERRUPTED: u8 = 130;

const QUIET_TIME: Duration = Duration::from_secs(1);
const SEARCH_STEPS: u64 = 1000;

pub(crate) struct Watch {
    bar: ProgressBar,
    is_shown: bool,
    interrupted: Arc<AtomicBool>,
}

impl Watch {
    /// The bar appears after a second, and only on a terminal.
    pub(crate) fn start() -> Self {
        let bar = ProgressBar::hidden();
        let is_shown = std::io::stderr().is_terminal();
        bar.set_style(
            ProgressStyle::with_template("{elapsed:>3} {bar:30} {wide_msg}")
                .unwrap_or_else(|_| ProgressStyle::default_bar()),
        );
        if is_shown {
            let bar = bar.clone();
            // Without a thread to spare, the run only goes without a bar.
            let _ = std::thread::Builder::new().spawn(move || {
                std::thread::sleep(QUIET_TIME);
                bar.set_draw_target(ProgressDrawTarget::stderr());
                while !bar.is_finished() {
                    bar.tick();
                    std::thread::sleep(Duration::from_millis(100));
                }
            });
        }
        Self {
            bar,
            is_shown,
            interrupted: Arc::default(),
        }
    }

    pub(crate) fn reading<R: Read>(&self, bytes: R, length: Option<u64>) -> impl Read + use<R> {
        self.bar.set_message("reading");
        length
            .into_iter()
            .for_each(|length| self.bar.inc_length(length));
        self.bar
            .set_length(self.bar.length().or(length).unwrap_or(u64::MAX));
        self.bar.wrap_read(bytes)
    }

    /// From now on the first Ctrl-C sets the returned flag, and the second ends the process.
    pub(crate) fn searching(&self) -> Arc<AtomicBool> {
        self.bar
            .set_message("searching; Ctrl-C gives the best so far");
        self.bar.set_position(0);
        self.bar.set_length(SEARCH_STEPS);
        let interrupted = self.interrupted.clone();
        // If no handler can be set, Ctrl-C keeps its usual meaning.
        let _ = ctrlc::set_handler(move || {
            if interrupted.swap(true, Relaxed) {
                std::process::exit(INTERRUPTED.into());
            }
        });
        self.interrupted.clone()
    }

    /// Shows how near the best weight is to its bound, if anyone is looking.
    pub(crate) fn listener(&self) -> Option<impl Fn(maxrs::Progress) + Send + Sync + use<>> {
        let bar = self.bar.clone();
        self.is_shown.then_some(move |progress: maxrs::Progress| {
            let weight = progress.weight();
            let bound = progress.upper_bound();
            bar.set_position((SEARCH_STEPS as f64 * weight / bound) as u64);
            bar.set_message(format!(
                "best {weight:.0} of at most {bound:.0}; Ctrl-C gives the best so far"
            ));
        })
    }

    pub(crate) fn note(&self, note: &str) {
        // A note that cannot be shown is no reason to give up the answer.
        let _ = self
            .bar
            .suspend(|| writeln!(std::io::stderr(), "note: {note}"));
    }

    pub(crate) fn finish(&self) {
        self.bar.finish_and_clear();
    }

    pub(crate) fn was_interrupted(&self) -> bool {
        self.interrupted.load(Relaxed)
    }
}
