//! The files that a run writes. None replaces an input, and none appears unless all are whole.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::NamedTempFile;

use super::report::Report;
use super::{covered, plot};
use crate::failure::Failure;

pub(crate) struct Files {
    covered: Option<PathBuf>,
    plot: Option<PathBuf>,
}

impl Files {
    /// Refuses, before any work is done, the paths that cannot be used.
    pub(crate) fn new(
        covered: Option<&Path>,
        plot: Option<&Path>,
        inputs: &[&Path],
    ) -> Result<Self, Failure> {
        let checked = |path: &Path| {
            let is_input = |input: &&Path| {
                // Opening a pipe only to compare it could block, or cost its writer its reader.
                let input = if *input == Path::new("-") {
                    Handle::stdin().ok()
                } else {
                    input
                        .is_file()
                        .then(|| Handle::from_path(input).ok())
                        .flatten()
                };
                input.is_some() && input == Handle::from_path(path).ok()
            };
            if path.is_file() && inputs.iter().any(is_input) {
                return Err(Failure::Usage(format!(
                    "{} is an input, and will not be overwritten",
                    path.display()
                )));
            }
            let target = resolved(path).map_err(failure(path))?;
            draft(&target).map(|_| target).map_err(failure(path))
        };
        let files = Self {
            covered: covered.map(checked).transpose()?,
            plot: plot.map(checked).transpose()?,
        };
        if files.covered.is_some() && files.covered == files.plot {
            return Err(Failure::Usage(
                "--covered and --plot name the same file".into(),
            ));
        }
        Ok(files)
    }

    pub(crate) fn write(&self, report: &Report<'_>) -> Result<(), Failure> {
        let mut drafts = Vec::new();
        if let Some(path) = &self.plot {
            drafts.push((path, written(path, |out| plot::write(out, report))?));
        }
        if let Some((path, rows)) = self.covered.as_ref().zip(report.points.rows.as_ref()) {
            drafts.push((
                path,
                written(path, |out| covered::write(out, rows, report))?,
            ));
        }
        drafts.into_iter().try_for_each(|(path, draft)| {
            draft
                .persist(path)
                .map(drop)
                .map_err(|error| failure(path)(error.error))
        })
    }
}

fn failure(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |cause| Failure::Write {
        file: path.display().to_string(),
        cause,
    }
}

/// The file that a path leads to, which need not exist yet.
fn resolved(path: &Path) -> io::Result<PathBuf> {
    if path.exists() {
        return if path.is_file() {
            path.canonicalize()
        } else {
            Err(io::Error::other("it is not a regular file"))
        };
    }
    let path = std::path::absolute(path)?;
    let (folder, name) = path
        .parent()
        .zip(path.file_name())
        .ok_or(io::Error::other("it names no file"))?;
    Ok(folder.canonicalize()?.join(name))
}

/// A temporary file beside the target, so that renaming it is atomic.
fn draft(target: &Path) -> io::Result<NamedTempFile> {
    let create = |path: &Path| std::fs::File::create_new(path);
    let draft = tempfile::Builder::new()
        .prefix(".maxrs")
        .make_in(target.parent().unwrap_or(target), create)?;
    if let Ok(old) = target.metadata() {
        draft.as_file().set_permissions(old.permissions())?;
    }
    Ok(draft)
}

fn written(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<NamedTempFile, Failure> {
    let filled = draft(path).and_then(|draft| {
        let mut out = BufWriter::new(draft);
        write(&mut out)?;
        Ok(out.into_inner()?)
    });
    filled.map_err(failure(path))
}
