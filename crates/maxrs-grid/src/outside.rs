//! What an engine is told about the rest of the search.

/// What is known outside the part that an engine is given.
#[derive(Clone, Copy, Debug)]
pub struct Outside<T> {
    /// The best total so far. A part that cannot beat it may return any of its positions.
    pub best: Option<T>,
    /// A bound on the weight of everything else that is still unsearched.
    pub unsearched: f64,
    /// By what share the result may fall short, because the part will be searched again.
    pub roughness: f64,
}

impl<T> Outside<T> {
    /// For a part that is the whole problem.
    pub const NOTHING: Self = Self {
        best: None,
        unsearched: f64::MIN,
        roughness: 0.0,
    };
}
