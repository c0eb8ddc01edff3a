//! Checks what goes into the live indexes.

use maxrs_core::{
    Control, Corners, DoubleDouble, Error, Input, Norm, Objects, PackedPoints, Packing, Reweighed,
    Source, invalid_site, too_few_sites, unsupported,
};
use maxrs_nlc::NearestLocation;
use maxrs_vol::{IndexAxes, IndexMethod, IndexRules, PartitionTuning, SquareIndex};

use crate::problem::algorithm::Algorithm;
use crate::problem::checked::Problem;

/// A live index, and the checks on what is added to it.
#[derive(Clone, Debug)]
pub struct LiveIndex {
    index: SquareIndex,
    objects: Objects,
}

impl LiveIndex {
    /// The index for a problem's new site. The sites' weights are ignored.
    pub fn of_sites(
        problem: &Problem,
        clients: &dyn Source,
        sites: &dyn Source,
    ) -> Result<Self, Error> {
        let rules = problem.window.nearest_location()?;
        let objects = problem.objects;
        check(&objects, clients)?;
        if sites.count() == 0 {
            return Err(too_few_sites(0, 1));
        }
        check(&objects, &Reweighed::Unit(sites)).map_err(invalid_site)?;
        Ok(Self {
            index: SquareIndex::new(site_rules(problem, rules), clients, sites)?,
            objects,
        })
    }

    /// The index for a problem's upright window. There may be no points yet.
    pub fn of_windows(problem: &Problem, points: &dyn Source) -> Result<Self, Error> {
        let Some(window) = problem.upright() else {
            return Err(unsupported(
                "an index of this shape",
                "use an upright rectangle in the plane",
            ));
        };
        if points.count() > 0 {
            check(&problem.objects, points)?;
        }
        let rules = IndexRules {
            axes: IndexAxes::Upright,
            boundary: window.boundary,
            window: Some(window.size()),
            within: problem.domain.corners(),
            method: IndexMethod::VolTree,
            tuning: PartitionTuning::default(),
        };
        Ok(Self {
            index: SquareIndex::new(
                rules,
                points,
                &PackedPoints(&[], Packing::of::<f64, usize>()),
            )?,
            objects: problem.objects,
        })
    }

    /// The best place in a valid box, or anywhere. A window has its own box.
    pub fn best_in(&self, within: Option<Corners>) -> Result<maxrs_vol::IndexAnswer, Error> {
        self.index.best_in(within)
    }

    /// Adds a source's only point as a client, and returns its id.
    pub fn insert_client(&mut self, client: &dyn Source) -> Result<usize, Error> {
        check(&self.objects, client)?;
        self.index.insert_client(position(client), client.weight(0))
    }

    /// Adds a source's only point as a site, and returns its id.
    pub fn insert_site(&mut self, site: &dyn Source) -> Result<usize, Error> {
        check(&self.objects, &Reweighed::Unit(site)).map_err(invalid_site)?;
        self.index.insert_site(position(site))
    }

    /// Removes a client. An error calls it by the name of `kind`.
    pub fn remove_client(&mut self, kind: &'static str, id: usize) -> Result<(), Error> {
        self.index.remove_client(kind, id)
    }

    /// Removes a site that is not the last.
    pub fn remove_site(&mut self, id: usize) -> Result<(), Error> {
        self.index.remove_site(id)
    }

    /// How many clients and how many sites there are.
    pub fn counts(&self) -> [usize; 2] {
        self.index.counts()
    }
}

/// The rules of the index for a problem's new site.
pub(crate) fn site_rules(
    problem: &Problem,
    &NearestLocation { norm, boundary, .. }: &NearestLocation,
) -> IndexRules {
    debug_assert!(norm.is_polytope());
    let axes = if norm == Norm::L1 {
        IndexAxes::Turned
    } else {
        IndexAxes::Upright
    };
    let method = match problem.algorithm {
        Algorithm::RTree => IndexMethod::RTree,
        Algorithm::OlTree => IndexMethod::OlTree,
        _ => IndexMethod::VolTree,
    };
    IndexRules {
        axes,
        boundary,
        window: None,
        within: None,
        method,
        tuning: PartitionTuning::default(),
    }
}

fn check(objects: &Objects, points: &dyn Source) -> Result<(), Error> {
    objects
        .check(&Input::new(points, &Control::default())?)
        .map(drop)
}

fn position(point: &dyn Source) -> [DoubleDouble; 2] {
    debug_assert_eq!(point.count(), 1);
    [0, 1].map(|axis| point.coordinate(0, axis))
}
