//! The values of the flags that take one of a few words.

use clap::ValueEnum;

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Boundary {
    Closed,
    Open,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Algorithm {
    Auto,
    PlaneSweep,
    DistributionSweep,
    MaxFirst,
    MaxOverlap,
    RTree,
    OlTree,
    VolTree,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Rule {
    /// It shares a point with the shape
    Partly,
    /// It lies in the shape
    Wholly,
    /// Its centroid lies in the shape
    Centroid,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Format {
    Text,
    Json,
    Geojson,
}

impl From<Boundary> for maxrs::Boundary {
    fn from(boundary: Boundary) -> Self {
        match boundary {
            Boundary::Closed => Self::Closed,
            Boundary::Open => Self::Open,
        }
    }
}

impl From<Rule> for maxrs::FootprintRule {
    fn from(rule: Rule) -> Self {
        match rule {
            Rule::Partly => Self::Partly,
            Rule::Wholly => Self::Wholly,
            Rule::Centroid => Self::Centroid,
        }
    }
}

impl From<Algorithm> for maxrs::Algorithm {
    fn from(algorithm: Algorithm) -> Self {
        match algorithm {
            Algorithm::Auto => Self::Auto,
            Algorithm::PlaneSweep => Self::PlaneSweep,
            Algorithm::DistributionSweep => Self::DistributionSweep,
            Algorithm::MaxFirst => Self::MaxFirst,
            Algorithm::MaxOverlap => Self::MaxOverlap,
            Algorithm::RTree => Self::RTree,
            Algorithm::OlTree => Self::OlTree,
            Algorithm::VolTree => Self::VolTree,
        }
    }
}
