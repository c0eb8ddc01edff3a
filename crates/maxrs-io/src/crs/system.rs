//! What a file says about its coordinates.

/// What the numbers of a position are.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum CrsKind {
    /// Nothing is known.
    #[default]
    Unknown,
    /// Longitude and latitude in degrees.
    Degrees,
    /// Longitude and latitude in another unit, such as grads.
    OtherAngles,
    /// Places in an image, whose scale is not known.
    Pixels,
    /// The projection of web maps.
    WebMercator,
    /// Lengths on a map.
    Projected {
        /// How long the unit is.
        metres: f64,
        /// Whether the map is of the whole world, so that its scale varies a lot.
        is_world_map: bool,
    },
}

/// A coordinate reference system.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Crs {
    /// What its numbers are.
    pub kind: CrsKind,
    /// What the file calls it. It is empty if the file names none.
    pub name: String,
    /// Its number in the registry, if it has one.
    pub code: Option<u32>,
}

impl Crs {
    /// A system that only the names or the values of the columns show.
    pub(crate) fn implied(kind: CrsKind) -> Self {
        Self {
            kind,
            ..Self::default()
        }
    }

    /// Whether the coordinates are longitude and latitude in degrees.
    pub fn is_in_degrees(&self) -> bool {
        self.kind == CrsKind::Degrees
    }
}

impl CrsKind {
    pub(crate) fn local(metres: f64) -> Self {
        Self::Projected {
            metres,
            is_world_map: false,
        }
    }
}
