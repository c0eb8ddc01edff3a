//! What the search is told about the geometry.

/// A place, and the points that it captures.
#[derive(Clone, Debug)]
pub struct Column {
    /// The place.
    pub center: [f64; 3],
    /// Ascending.
    pub points: Box<[u32]>,
}

/// One round of the greedy search.
pub struct GreedyStep {
    /// Its result, with the points of earlier rounds too.
    pub column: Column,
    /// No place adds more than this to the earlier rounds.
    pub bound: f64,
}

/// Where the columns come from.
pub enum Columns<'a> {
    /// These are all.
    Listed(Vec<Column>),
    /// They are too many to list.
    Implicit(&'a dyn Oracle),
}

/// A greedy search among some of the points, with prices for weights.
pub struct PricingRequest<'a> {
    /// Ascending, and at least one.
    pub points: &'a [u32],
    /// One for each.
    pub prices: &'a [f64],
    /// The most results.
    pub count: usize,
    /// Those below this are of no use.
    pub floor: f64,
    /// The share by which each may fall short.
    pub gap: f64,
}

/// What such a search finds.
pub struct Priced {
    /// The best first. Each has only points that were asked about.
    pub columns: Vec<Column>,
    /// No column has a higher price.
    pub bound: f64,
    /// What the search cost, as counted work of about a nanosecond.
    pub work: f64,
}

/// The search for one place.
pub trait Oracle: Sync {
    /// `None` if it gave up.
    fn heaviest(&self, request: &PricingRequest<'_>) -> Option<Priced>;

    /// Gives some columns the rest of their points.
    fn complete(&self, columns: &mut [Column]);

    /// It is false only if no place captures both points.
    fn may_meet(&self, points: [u32; 2]) -> bool;
}

impl Column {
    pub(crate) fn sum(&self, values: &[f64]) -> f64 {
        self.points
            .iter()
            .map(|&point| values[point as usize])
            .sum()
    }

    pub(crate) fn has(&self, point: u32) -> bool {
        self.points.binary_search(&point).is_ok()
    }
}

/// Two places with the same points are one column.
impl PartialEq for Column {
    fn eq(&self, other: &Self) -> bool {
        self.points == other.points
    }
}

impl Eq for Column {}

impl std::hash::Hash for Column {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.points.hash(state);
    }
}
