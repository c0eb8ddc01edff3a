//! The errors, with every field.

use std::fmt::{Debug, Display};
use std::path::PathBuf;

use maxrs::{Cause, Error};

implements!(Error: Clone + PartialEq + std::error::Error + Send + Sync + Unpin);
implements!(Cause: Clone + Debug + Display + PartialEq + Send + Sync + Unpin);

const NO_POINTS: Error = Error::NoPoints;

fn variants(error: Error) {
    fields!(error, Error::TooManyPoints { count: usize });
    fields!(
        error,
        Error::InvalidCoordinate {
            index: usize,
            axis: char,
            value: f64
        }
    );
    fields!(
        error,
        Error::InvalidWeight {
            index: usize,
            value: f64
        }
    );
    fields!(error, Error::InvalidSize { name: &'static str, value: f64 });
    fields!(
        error,
        Error::InvalidBox {
            axis: char,
            min: f64,
            max: f64
        }
    );
    fields!(
        error,
        Error::NegativeWeight {
            index: usize,
            value: f64
        }
    );
    fields!(
        error,
        Error::InexactCoordinate {
            index: usize,
            axis: char,
            value: i64
        }
    );
    fields!(
        error,
        Error::OffTheGlobe {
            index: usize,
            longitude: f64,
            latitude: f64
        }
    );
    fields!(error, Error::InvalidSite { cause: Box<Error> });
    fields!(
        error,
        Error::TooFewSites {
            count: usize,
            rank: usize
        }
    );
    fields!(error, Error::InvalidOption { name: &'static str, value: f64, expected: &'static str });
    fields!(error, Error::Unsupported { combination: &'static str, instead: &'static str });
    fields!(error, Error::TotalOverflow { total: f64, weight_type: &'static str });
    fields!(error, Error::TooMuchWork { reason: &'static str });
    fields!(error, Error::UnknownId { kind: &'static str, id: usize });
    fields!(error, Error::BrokenLaw { law: &'static str, indices: Vec<usize> });
    fields!(
        error,
        Error::Stream {
            index: usize,
            cause: Cause
        }
    );
    fields!(error, Error::Storage { action: &'static str, folder: PathBuf, cause: Cause });
}

fn cause() {
    let _: fn(&Cause) -> &(dyn std::error::Error + Send + Sync + 'static) = Cause::get_ref;
}

const NO_ALLOWED_CENTER: Error = Error::NoAllowedCenter;

fn geometries(error: Error) {
    fields!(error, Error::InvalidCorner { position: [f64; 2] });
    fields!(error, Error::InvalidCorner { index: usize, problem: &'static str });
    fields!(error, Error::InvalidGeometry { index: usize, problem: &'static str });
}

fn exact_values(error: Error) {
    fields!(error, Error::InexactCoordinate { exact: i128 });
    fields!(error, Error::InvalidOption { exact: Option<i128> });
}
