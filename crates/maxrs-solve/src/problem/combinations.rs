//! The one table that says which parts of a problem go together.
//!
//! Every refusal of a combination comes from [`CONFLICTS`], and so does the matrix in the manual.

use maxrs_core::{Error, Globe, Metric, Norm, unsupported};
use maxrs_place::ScoreBound;

use self::Feature::*;
use crate::problem::algorithm::Algorithm;
use crate::problem::query::{Options, Request, Subject};

/// One case of one part of a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the lists below name them")]
pub enum Feature {
    // The objects.
    NegativeWeights,
    AnyInteger,
    Reach,
    Footprints,
    // The window.
    Upright,
    Rotating,
    Convex,
    Ball,
    Site,
    L1,
    L2,
    LInf,
    Lp,
    Rings,
    Ranks,
    Shares,
    // The domain.
    Plane,
    Space,
    OnGlobe,
    Ellipsoid,
    Within,
    InArea,
    Candidates,
    Anywhere,
    // The objective.
    Exact,
    Approximate,
    Minimize,
    Bounded,
    Unbounded,
    Top,
    Regions,
    Together,
    Smallest,
    Apart,
    Existing,
    // Where the points are, and the method.
    InMemory,
    Stream,
    Plan,
    Index,
    PlaneSweep,
    DistributionSweep,
    MaxFirst,
    MaxOverlap,
    RTree,
    OlTree,
    VolTree,
}

/// The kinds of window, with their names in the manual.
pub const WINDOWS: [(Feature, &str); 5] = [
    (Upright, "Upright rectangle"),
    (Rotating, "Rotating rectangle"),
    (Ball, "Circle"),
    (Convex, "Ellipse, polygon or own shape"),
    (Site, "New site"),
];

/// What a query may add to its window, likewise.
pub const OPTIONS: &[(Feature, &str)] = &[
    (Within, "`within`"),
    (InArea, "`inside`, `outside`, `near`"),
    (Candidates, "`candidates`"),
    (OnGlobe, "`globe`"),
    (Space, "3-D points"),
    (Lp, "`metric`"),
    (Rings, "rings"),
    (Reach, "a reach"),
    (Footprints, "footprints"),
    (NegativeWeights, "negative weights"),
    (AnyInteger, "integers beyond 2^53"),
    (Minimize, "`minimize`"),
    (Approximate, "`approximate`"),
    (Top, "`solve_top`"),
    (Apart, "`apart`"),
    (Together, "`solve_together`, `solve_fewest`"),
    (Existing, "`existing`"),
    (Smallest, "`solve_smallest`"),
    (Regions, "`solve_regions`"),
    (Ranks, "`nearest`"),
    (Shares, "`interest`"),
    (Bounded, "an aggregate that is monotone or has a bound"),
    (Unbounded, "any other aggregate"),
    (Stream, "`solve_stream`"),
    (Index, "`index`"),
    (Plan, "`plan`"),
    (PlaneSweep, "`PlaneSweep`"),
    (DistributionSweep, "`DistributionSweep`"),
    (MaxFirst, "`MaxFirst`"),
    (MaxOverlap, "`MaxOverlap`"),
    (OlTree, "`RTree`, `OlTree`, `VolTree`"),
];

/// Refuses a query that has a feature from each of the groups: what it asks, and what to do
/// instead.
struct Conflict(&'static [&'static [Feature]], &'static str, &'static str);

const RECTANGLES: &[Feature] = &[Upright, Rotating];
const AGGREGATES: &[Feature] = &[Bounded, Unbounded];
const SITE_METHODS: &[Feature] = &[MaxFirst, MaxOverlap, RTree, OlTree, VolTree];
const SWEEPS: &[Feature] = &[PlaneSweep, DistributionSweep];
const INDEXED: &[Feature] = &[Index, RTree, OlTree, VolTree];

const PROJECT: &str = "project the points to a plane first";
const USE_UPRIGHT: &str = "use an upright rectangle in the plane";
const NEGATIVE: &str = "this negative weight";
const USE_FOR_LOSSES: &str = "use an upright rectangle in the plane, or a circle in two dimensions";
const FOOTPRINTS: &str = "a footprint for this shape or metric";
const USE_FOR_FOOTPRINTS: &str =
    "use a circle in L2 or L∞, an upright rectangle in the plane, or centroids";
const APART: &str = "keeping apart for this shape or algorithm";
const USE_FOR_APART: &str = "use a circle in L1, L2 or L∞, or an upright rectangle in the plane";
const USE_GAP: &str = "use the exact search, with a gap if need be";
const USE_AUTO: &str = "leave it at auto";
const RECTANGLE_METHOD: &str = "this algorithm for this rectangle";
const USE_SWEEPS: &str = "leave it at auto; the sweeps take upright rectangles in the plane, and \
                          the distribution sweep a stream";
const STREAM_METHOD: &str = "this algorithm for this shape on a stream";
const USE_ON_STREAM: &str = "leave it at auto; the distribution sweep takes upright rectangles in \
                             the plane and the approximate circle";
const SITE_METHOD: &str = "this algorithm for this new site";
const USE_FOR_SITE: &str = "use auto, MaxFirst or MaxOverlap";
const RECTANGLE_INDEX: &str = "an index of rectangles that turn, minimise or lie on the globe";
const SOLVE_AFRESH: &str = "solve afresh after each change";

/// The first conflict that applies is the one reported.
#[rustfmt::skip]
const CONFLICTS: &[Conflict] = &[
    // Windows and domains.
    Conflict(&[&[Convex], &[OnGlobe]], "an ellipse, a polygon or an own shape on the globe",
        PROJECT),
    Conflict(&[&[Convex], &[Space, L1, L2, LInf, Lp]],
        "an ellipse, a polygon or an own shape in 3-D or in a metric", "use a ball"),
    Conflict(&[&[Convex], &[PlaneSweep, DistributionSweep, MaxFirst, MaxOverlap, RTree, OlTree,
        VolTree]], "a choice of algorithm for an ellipse, a polygon or an own shape", USE_AUTO),
    Conflict(&[&[Convex], &[Together, Smallest, Existing, Apart, Minimize, Stream, Plan, Index]],
        "anything but the best or the top places for an ellipse, a polygon or an own shape",
        "use a circle or an upright rectangle"),
    Conflict(&[&[OnGlobe], &[L1, LInf, Lp]], "another metric on the globe", PROJECT),
    Conflict(&[&[OnGlobe], &[Space]], "a third coordinate on the globe",
        "leave it out, or use Cartesian coordinates without the globe"),
    Conflict(&[&[OnGlobe], &[Rotating]], "rotation on the globe",
        "project the points to a plane first, or use a circle"),
    Conflict(&[RECTANGLES, &[Space, L1, L2, LInf, Lp]], "a rectangle in 3-D or in a metric",
        "use a ball; in L∞ it is a square or a cube"),
    Conflict(&[&[Upright, Rotating, Convex, Ball], &[Ranks, Shares, Regions]],
        "ranks, shares or maximal regions for a shape", "use them for a new site"),
    Conflict(&[&[Rings], &[Upright, Rotating, Convex, Site, Space]], "rings for this shape",
        "use a circle in two dimensions"),
    Conflict(&[&[Ellipsoid], &[Upright, Rotating, Site, Plan]],
        "the ellipsoid for anything but a circle, or in a plan", "use a sphere"),
    Conflict(&[&[InArea], &[Space]], "an area in 3-D", "use a box or candidates"),
    Conflict(&[&[InArea, Candidates], &[Plan, Index, Regions]],
        "an area or candidates in a plan or an index, or for maximal regions",
        "use a box, or solve for one place or the top ones"),
    Conflict(&[&[InArea, Candidates], &[MaxOverlap, RTree, OlTree, VolTree]],
        "this algorithm with an area or candidates", USE_AUTO),

    // Objects.
    Conflict(&[&[NegativeWeights], &[Rotating, Convex, Site, Space, Approximate]], NEGATIVE,
        USE_FOR_LOSSES),
    Conflict(&[&[NegativeWeights], &[Upright], &[OnGlobe]], NEGATIVE, USE_FOR_LOSSES),
    Conflict(&[&[NegativeWeights], &[Ball], &[Plan]], NEGATIVE, USE_UPRIGHT),
    Conflict(&[&[AnyInteger], &[Rotating, Convex, Ball, Site, OnGlobe, InArea, Footprints],
        &[InMemory, Stream, Plan]], "an integer that no f64 holds", USE_UPRIGHT),
    Conflict(&[&[Reach], &[Upright, Rotating, Convex, Site, Space]], "a reach for this shape",
        "use a circle in two dimensions"),
    Conflict(&[&[Footprints], &[Rotating, Convex, Site, Space, L1, Lp]], FOOTPRINTS,
        USE_FOR_FOOTPRINTS),
    Conflict(&[&[Footprints], &[Upright], &[OnGlobe]], FOOTPRINTS, USE_FOR_FOOTPRINTS),
    Conflict(&[&[Footprints], &[Reach]], "a reach for footprints", "add it to the radius"),
    Conflict(&[&[Reach, Footprints, Rings], &[Stream, Plan, Index]],
        "a reach, footprints or rings on a stream, in a plan or an index", "solve in memory"),
    Conflict(&[&[Rings], AGGREGATES], "rings for an aggregate", "use one radius, or weights"),
    Conflict(&[&[Approximate], &[Reach, Footprints, Rings, InArea, Candidates, Minimize]],
        "the approximation for anything but plain points anywhere", USE_GAP),
    Conflict(&[SWEEPS, &[Footprints, InArea, Candidates]],
        "a sweep for footprints, an area or candidates", USE_AUTO),

    // Several places, and the smallest window.
    Conflict(&[&[Together, Smallest, Existing, Apart], &[Rotating]],
        "rotation for several places together, apart or existing, or for the smallest window",
        "use an upright rectangle"),
    Conflict(&[&[Smallest, Existing, Apart], &[Site]],
        "the smallest window, existing ones or keeping apart for a site",
        "use a circle or an upright rectangle"),
    Conflict(&[&[Together, Smallest, Existing], &[Rings, Shares]],
        "a share of a weight for places together or existing, or for the smallest window",
        "use one radius or one rank"),
    Conflict(&[&[Together, Smallest], &[NegativeWeights]], NEGATIVE,
        "take the top places, or one of a given size"),
    Conflict(&[&[Together, Smallest, Apart], &[Minimize, Approximate]],
        "minimising or the approximation for places together or apart, or for the smallest window",
        "leave that out"),
    Conflict(&[&[Together, Smallest, Apart], &[AnyInteger]], "an integer that no f64 holds",
        "move the origin nearer to the points"),
    Conflict(&[&[Existing, Apart], &[Stream, Plan, Index]],
        "existing windows or keeping apart on a stream, in a plan or an index", "solve in memory"),
    Conflict(&[&[Together, Smallest], AGGREGATES],
        "an aggregate for places together, or for the smallest window",
        "take the top places, or use weights"),
    Conflict(&[&[Existing], &[Smallest]], "existing windows beside the smallest one",
        "leave out the points that they capture"),
    Conflict(&[&[Apart], &[Together, Smallest]], "keeping apart for anything but the top places",
        "leave it out"),
    Conflict(&[&[Apart], &[Space, Lp, PlaneSweep]], APART, USE_FOR_APART),
    Conflict(&[&[Apart], &[Upright], &[OnGlobe]], APART, USE_FOR_APART),
    Conflict(&[&[Together], &[MaxOverlap, RTree, OlTree, VolTree]],
        "this algorithm for several places together", USE_AUTO),

    // Objectives.
    Conflict(&[&[Minimize], AGGREGATES], "minimising an aggregate",
        "reverse its score, for example with std::cmp::Reverse"),
    Conflict(&[&[Minimize], &[Top]], "several least-covered places", "ask for one"),
    Conflict(&[&[Minimize], &[Plan]], "minimising in pieces", "negate the weights"),
    Conflict(&[&[Minimize], &[Index]], RECTANGLE_INDEX, SOLVE_AFRESH),
    Conflict(&[&[Minimize], &[Anywhere]], "minimising without a box for the centre",
        "give one with within, or an area, a disc or candidates"),
    Conflict(&[&[Minimize], RECTANGLES, &[Rotating, OnGlobe]],
        "minimising a rectangle with rotation or on the globe", USE_FOR_LOSSES),
    Conflict(&[&[Minimize], &[Space, Site]], "minimising for a sphere or a site", USE_FOR_LOSSES),
    Conflict(&[&[Approximate], &[Upright, Rotating, Convex, Site]],
        "the approximation for this shape", USE_GAP),
    Conflict(&[&[Approximate], AGGREGATES], "the approximation for an aggregate",
        "use the exact search, with a time limit if need be"),
    Conflict(&[&[Approximate], &[Plan]], "the approximation in pieces",
        USE_GAP),
    Conflict(&[&[Approximate], &[Space, OnGlobe, Within, L1, LInf, Lp]],
        "the approximation in 3-D, on the globe, within a box or with another metric",
        "use the exact search, with a gap or a time limit if need be"),
    Conflict(&[AGGREGATES, &[Site, Stream, Plan, Index]],
        "an aggregate for a site, a stream, a plan or an index", "use weights"),
    Conflict(&[AGGREGATES, &[Rotating], &[Candidates]],
        "an aggregate for a shape that turns at candidates", "keep it upright, or give an area"),
    Conflict(&[&[Unbounded], &[Rotating, Convex, OnGlobe, Space, L1, L2, Lp, InArea]],
        "this shape or an area for an aggregate that is not monotone and has no bound",
        "implement Aggregate::bound, or use an upright rectangle in the plane"),
    Conflict(&[&[Unbounded], &[Reach, Footprints, Apart]],
        "a reach, footprints or keeping apart for an aggregate without a bound",
        "implement Aggregate::bound"),

    // Streams, plans and indexes.
    Conflict(&[&[Stream], &[Site, Space, Top]], "a site, 3-D points or several results on a stream",
        "solve in memory"),
    Conflict(&[&[Plan, Index], &[Space]], "a plan or an index in 3-D", "solve in memory"),
    Conflict(&[&[Index], &[Ball]], "an index of circles", SOLVE_AFRESH),
    Conflict(&[&[Index], RECTANGLES, &[Rotating, OnGlobe]], RECTANGLE_INDEX, SOLVE_AFRESH),
    Conflict(&[&[Index], &[Site], &[Within]], "a box on the index itself", "give it to best_in"),
    Conflict(&[&[Site], &[Space], INDEXED], SITE_METHOD, USE_FOR_SITE),
    Conflict(&[&[Site], INDEXED, &[OnGlobe]], "an index on the globe", PROJECT),
    Conflict(&[&[Site], INDEXED, &[L2, Lp]], "an index or its algorithms in this metric",
        "choose L1 or L∞"),
    Conflict(&[&[Site], INDEXED, &[Ranks, Shares, Top, Regions]],
        "an index or its algorithms with ranks, shares or several results", "solve with auto"),

    // Methods.
    Conflict(&[&[Stream], &[PlaneSweep]], STREAM_METHOD, USE_ON_STREAM),
    Conflict(&[&[Stream], SITE_METHODS], STREAM_METHOD, USE_ON_STREAM),
    Conflict(&[&[Stream], &[DistributionSweep], &[Rotating, OnGlobe, L1, L2, Lp], &[Exact]],
        STREAM_METHOD, USE_ON_STREAM),
    Conflict(&[&[Index], RECTANGLES, &[PlaneSweep, DistributionSweep, MaxFirst, MaxOverlap, RTree,
        OlTree]], "this algorithm for an index of rectangles", USE_AUTO),
    Conflict(&[&[Index], &[PlaneSweep, DistributionSweep, MaxFirst, MaxOverlap]],
        "this algorithm for an index", "use auto, the R*-tree, the OL-tree or the VOL-tree"),
    Conflict(&[&[InMemory], RECTANGLES, SITE_METHODS], RECTANGLE_METHOD, USE_SWEEPS),
    Conflict(&[&[InMemory], RECTANGLES, &[DistributionSweep]], RECTANGLE_METHOD, USE_SWEEPS),
    Conflict(&[RECTANGLES, &[PlaneSweep], &[Rotating, OnGlobe]], RECTANGLE_METHOD, USE_SWEEPS),
    Conflict(&[&[InMemory], &[Ball], &[PlaneSweep, DistributionSweep, MaxFirst, MaxOverlap, RTree,
        OlTree, VolTree]], "a choice of algorithm for circles", USE_AUTO),
    Conflict(&[&[Site], SWEEPS], SITE_METHOD, USE_FOR_SITE),
    Conflict(&[&[MaxOverlap], &[Within, OnGlobe]], "MaxOverlap within a box or on the globe",
        "use auto or MaxFirst"),
];

/// What the table says about a query with these features.
pub fn check_features(features: &[Feature]) -> Result<(), Error> {
    features
        .iter()
        .copied()
        .fold(Features::default(), Features::with)
        .check()
}

/// The features of one query.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Features(u64);

impl Features {
    pub(crate) fn of(subject: Subject<'_>, options: &Options, request: Request) -> Self {
        let is_bounded = options.within.is_some()
            || options.centers.is_bounded_by_area()
            || options.centers.candidates.is_some();
        let mut features = Self::of_subject(subject)
            .with_if(options.within.is_some(), Within)
            .with_if(options.centers.has_area(), InArea)
            .with_if(options.centers.candidates.is_some(), Candidates)
            .with_if(!is_bounded, Anywhere)
            .with_if(options.apart, Apart)
            .with_if(options.existing.is_some(), Existing)
            .with_if(options.globe == Some(Globe::WGS84), Ellipsoid)
            .with_if(options.globe.is_some(), OnGlobe)
            .with_if(options.dimensions > 2, Space)
            .with_if(options.dimensions == 2 && options.globe.is_none(), Plane);
        features = match request {
            Request::Best => features.with(InMemory),
            Request::Top(count) => features.with(InMemory).with_if(count > 1, Top),
            Request::AtLeast(..) => features.with(InMemory).with(Top),
            Request::Together => features.with(InMemory).with(Together),
            Request::Smallest => features.with(InMemory).with(Smallest),
            Request::Regions(count) => features.with(InMemory).with_if(count > 1, Regions),
            Request::Aggregate(count, bound) => features
                .with(InMemory)
                .with_if(count > 1, Top)
                .with(if bound == ScoreBound::Unknown {
                    Unbounded
                } else {
                    Bounded
                }),
            Request::Stream => features.with(Stream),
            Request::Index => features.with(Index),
            // The method matters only once the pieces are solved.
            Request::Plan => return features.with(Plan),
        };
        features.with(match options.algorithm {
            Algorithm::Auto => return features,
            Algorithm::PlaneSweep => PlaneSweep,
            Algorithm::DistributionSweep => DistributionSweep,
            Algorithm::MaxFirst => MaxFirst,
            Algorithm::MaxOverlap => MaxOverlap,
            Algorithm::RTree => RTree,
            Algorithm::OlTree => OlTree,
            Algorithm::VolTree => VolTree,
        })
    }

    fn of_subject(subject: Subject<'_>) -> Self {
        let measured = |metric: Metric| {
            let named = [(Norm::L1, L1), (Norm::L2, L2), (Norm::L_INF, LInf)];
            let named = named
                .into_iter()
                .find(|&(norm, _)| norm == Norm::from(metric));
            Self::default().with(named.map_or(Lp, |(_, feature)| feature))
        };
        match subject {
            Subject::Rectangle {
                rotate, minimize, ..
            } => Self::default()
                .with(if rotate { Rotating } else { Upright })
                .with(Exact)
                .with_if(minimize, Minimize),
            Subject::Ball {
                metric,
                approximate,
                minimize,
                rings,
                ..
            } => measured(metric)
                .with(Ball)
                .with_if(minimize, Minimize)
                .with_if(rings.is_some(), Rings)
                .with(if approximate { Approximate } else { Exact }),
            Subject::Convex { rotate, .. } => Self::default()
                .with(Convex)
                .with_if(rotate, Rotating)
                .with(Exact),
            Subject::Site {
                metric,
                nearest,
                shares,
            } => measured(metric)
                .with(Site)
                .with(Exact)
                .with_if(nearest.is_some_and(|rank| rank > 1), Ranks)
                .with_if(shares.is_some(), Shares),
        }
    }

    fn with(self, feature: Feature) -> Self {
        self.with_if(true, feature)
    }

    pub(crate) fn with_if(self, applies: bool, feature: Feature) -> Self {
        Self(self.0 | u64::from(applies) << feature as u32)
    }

    pub(crate) fn has(self, feature: Feature) -> bool {
        self.0 >> feature as u32 & 1 == 1
    }

    /// Refuses features that do not go together.
    pub(crate) fn check(self) -> Result<(), Error> {
        self.conflict()
            .map_or(Ok(()), |&Conflict(_, asked, instead)| {
                Err(unsupported(asked, instead))
            })
    }

    /// Whether one more feature would go with these.
    pub(crate) fn allow(self, feature: Feature) -> bool {
        self.with(feature).conflict().is_none()
    }

    fn conflict(self) -> Option<&'static Conflict> {
        let has_any = |group: &&[Feature]| group.iter().any(|&feature| self.has(feature));
        CONFLICTS
            .iter()
            .find(|conflict| conflict.0.iter().all(has_any))
    }
}

#[cfg(test)]
mod manual;
