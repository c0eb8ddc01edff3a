//! A file that only this process can open, and that goes when it is closed.
//!
//! The `tempfile` crate does the same, but its bindings to the system would add a fourteenth to the
//! library's build time.

use std::fs::{File, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind};
use std::path::Path;

/// Each name has 64 random bits, so this many collisions in a row are no accident.
const ATTEMPTS: u32 = 16;

/// Creates a new file in `folder`. It never opens one that exists, nor follows a link.
pub(super) fn temporary_file(folder: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    options.read(true).write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    #[cfg(windows)]
    {
        use std::os::windows::fs::OpenOptionsExt;
        const FILE_FLAG_DELETE_ON_CLOSE: u32 = 0x0400_0000;
        options
            .share_mode(0)
            .custom_flags(FILE_FLAG_DELETE_ON_CLOSE);
    }
    for attempt in 0..ATTEMPTS {
        let path = folder.join(format!(
            ".maxrs-{:016x}",
            RandomState::new().hash_one(attempt)
        ));
        match options.open(&path) {
            Err(cause) if cause.kind() == ErrorKind::AlreadyExists => {}
            // Elsewhere than on Windows, an open file outlives its name.
            Ok(file) if !cfg!(windows) => return std::fs::remove_file(path).map(|()| file),
            outcome => return outcome,
        }
    }
    Err(ErrorKind::AlreadyExists.into())
}
