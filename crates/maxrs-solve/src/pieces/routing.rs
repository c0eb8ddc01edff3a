//! Pieces for others to solve, on several machines perhaps.

use maxrs_core::{
    Bounds, Control, DoubleDouble, Error, Input, MAX_COORDINATE, Number, Packed, PackedPoints,
    Packing, Rect, Source, invalid_option, rect_of,
};
use maxrs_grid::Catchments;

use crate::pieces::partition::{MAX_COPIED, PartitionTarget, PiecePartition};
use crate::problem::checked::Problem;

/// A problem's pieces, and the rule that sends points to them.
#[derive(Clone)]
pub struct Routing {
    problem: Problem,
    /// For a new site, the existing ones.
    sites: Option<(Vec<Packed>, Packing)>,
    partition: PiecePartition,
}

impl Routing {
    /// Cuts the allowed centres into at most `pieces` pieces, of even load in the sample.
    pub fn new(
        problem: Problem,
        sample: &dyn Source,
        sites: Option<(Vec<Packed>, Packing)>,
        pieces: usize,
    ) -> Result<Self, Error> {
        if pieces == 0 {
            return Err(invalid_option("number of pieces", 0.0, "at least 1"));
        }
        let everywhere = [-MAX_COORDINATE, MAX_COORDINATE].map(|end| [DoubleDouble::from(end); 2]);
        let allowed = problem.domain.corners().unwrap_or(everywhere);
        // Asking for half the even share makes the number of pieces the limit.
        let target = PartitionTarget {
            pieces,
            share: 0.5 / pieces as f64,
            copied: MAX_COPIED,
        };
        let sample = catchments(&problem, sites.as_ref(), sample)?;
        let partition = PiecePartition::new(
            allowed,
            problem.domain.is_on_globe(),
            &mut sample.into_iter(),
            target,
        );
        Ok(Self {
            problem,
            sites,
            partition,
        })
    }

    /// Each piece's centres.
    pub fn regions(&self) -> Vec<Rect> {
        (0..self.partition.count())
            .map(|piece| rect_of(self.partition.region(piece)))
            .collect()
    }

    /// The same rule for other pieces, which must be some routing's regions.
    pub fn with_regions(&self, regions: &[Rect]) -> Result<Self, Error> {
        let ends = |rect: &Rect| Bounds {
            min: rect.min(),
            max: rect.max(),
        };
        let boxes = Vec::from_iter(regions.iter().map(ends));
        let routing = self.partition.with_leaves(&boxes).map(|partition| Self {
            partition,
            ..self.clone()
        });
        let is_same = |routing: &Self| routing.regions().iter().map(ends).eq(boxes.iter().copied());
        routing.filter(is_same).ok_or_else(|| {
            invalid_option(
                "number of regions",
                regions.len() as f64,
                "that of a plan for this query, with its boxes in their order",
            )
        })
    }

    /// Pairs of a point's index and a piece that needs it, by rising index.
    pub fn route(&self, points: &dyn Source) -> Result<Vec<(usize, usize)>, Error> {
        let mut routes = Vec::new();
        if points.count() > 0 {
            self.partition.route_all(
                &catchments(&self.problem, self.sites.as_ref(), points)?,
                &mut routes,
            );
        }
        Ok(routes
            .into_iter()
            .map(|[point, piece]| (point as usize, piece as usize))
            .collect())
    }
}

/// Checks some points, and gives each one's box of the centres that can capture it.
fn catchments(
    problem: &Problem,
    sites: Option<&(Vec<Packed>, Packing)>,
    points: &dyn Source,
) -> Result<Vec<Bounds>, Error> {
    if let Some((sites, packing)) = sites {
        return problem.run_with_sites(points, &PackedPoints(sites, *packing), |problem, _| {
            problem.catchments()
        });
    }
    let window = problem.window_among_points()?;
    let window = Catchments::new(window.extent());
    let control = Control::default();
    let input = Input::new(points, &control)?;
    problem.objects.check(&input)?;
    let mut catchments = Vec::with_capacity(points.count());
    input
        .batch()
        .for_each(|block| catchments.extend(block.points().map(|(_, at, _)| window.of(at))));
    Ok(catchments)
}

/// From the pieces' weights and upper bounds, the place of the first best and an overall bound.
pub fn merge_answers(answers: &mut dyn Iterator<Item = [Number; 2]>) -> Option<(usize, Number)> {
    let [mut best, mut bound] = answers.next()?;
    let mut winner = 0;
    for ([weight, upper_bound], place) in answers.zip(1..) {
        if weight > best {
            (best, winner) = (weight, place);
        }
        bound = bound.max(upper_bound);
    }
    Some((winner, bound.max(best)))
}
