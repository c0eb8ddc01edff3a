//! Makes errors for the other crates, which cannot write out a `non_exhaustive` variant.

use std::path::Path;
use std::sync::Arc;

use super::variants::{Cause, Error};

/// An [`Error::UnknownId`].
pub fn unknown_id(kind: &'static str, id: usize) -> Error {
    Error::UnknownId { kind, id }
}

/// An [`Error::InvalidWeight`].
pub fn invalid_weight(index: usize, value: f64) -> Error {
    Error::InvalidWeight { index, value }
}

/// An [`Error::TooManyPoints`].
pub fn too_many_points(count: usize) -> Error {
    Error::TooManyPoints { count }
}

/// An [`Error::TotalOverflow`].
pub fn total_overflow(total: f64, weight_type: &'static str) -> Error {
    Error::TotalOverflow { total, weight_type }
}

/// An [`Error::BrokenLaw`].
pub fn broken_law(law: &'static str, indices: Vec<usize>) -> Error {
    Error::BrokenLaw { law, indices }
}

/// An [`Error::InvalidCorner`].
pub fn invalid_corner(index: usize, position: [f64; 2], problem: &'static str) -> Error {
    Error::InvalidCorner {
        index,
        position,
        problem,
    }
}

/// An [`Error::Stream`].
pub fn stream_failed(index: usize, cause: Box<dyn std::error::Error + Send + Sync>) -> Error {
    Error::Stream {
        index,
        cause: Cause(cause.into()),
    }
}

/// An [`Error::Storage`].
pub fn storage_failed(action: &'static str, folder: &Path, cause: std::io::Error) -> Error {
    Error::Storage {
        action,
        folder: folder.into(),
        cause: Cause(Arc::new(cause)),
    }
}

/// The same fault in points that follow `before` others.
pub fn renumbered(mut error: Error, before: usize) -> Error {
    if let Error::InvalidCoordinate { index, .. }
    | Error::InvalidWeight { index, .. }
    | Error::NegativeWeight { index, .. }
    | Error::InexactCoordinate { index, .. }
    | Error::OffTheGlobe { index, .. } = &mut error
    {
        *index = index.saturating_add(before);
    }
    error
}

/// An [`Error::Unsupported`].
pub fn unsupported(combination: &'static str, instead: &'static str) -> Error {
    Error::Unsupported {
        combination,
        instead,
    }
}

/// An [`Error::InvalidSite`].
pub fn invalid_site(cause: Error) -> Error {
    Error::InvalidSite {
        cause: Box::new(cause),
    }
}

/// An [`Error::TooFewSites`].
pub fn too_few_sites(count: usize, rank: usize) -> Error {
    Error::TooFewSites { count, rank }
}

/// An [`Error::InvalidOption`].
pub fn invalid_option(name: &'static str, value: f64, expected: &'static str) -> Error {
    Error::InvalidOption {
        name,
        value,
        exact: None,
        expected,
    }
}

#[cfg(test)]
mod tests {
    use std::error::Error as _;
    use std::io;

    use super::*;

    #[test]
    fn a_cause_is_the_source_and_keeps_its_type() {
        let full = || io::Error::from(io::ErrorKind::StorageFull);
        let stream = stream_failed(3, full().into());
        let storage = storage_failed("write", Path::new("spool"), full());
        for error in [stream, storage] {
            let source = error.source().unwrap().downcast_ref::<io::Error>();
            assert_eq!(source.unwrap().kind(), io::ErrorKind::StorageFull);
            assert!(error.to_string().ends_with(&full().to_string()));
        }
        let site = invalid_site(Error::NoPoints);
        assert_eq!(
            site.source().unwrap().downcast_ref(),
            Some(&Error::NoPoints)
        );
        assert!(Error::NoPoints.source().is_none());
    }

    #[test]
    fn whole_options_print_as_integers() {
        let cases = [
            (0.0, "0"),
            (4096.0, "4096"),
            (0.5, "0.5"),
            (1e200, "1e200"),
            (f64::NAN, "NaN"),
        ];
        for (value, text) in cases {
            let message = invalid_option("option", value, "other").to_string();
            assert_eq!(message, format!("the option is {text}; it must be other"));
        }
    }
}
