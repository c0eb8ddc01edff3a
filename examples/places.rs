//! The real places that the examples search; `data/README.md` has their credits.

use std::error::Error;
use std::path::Path;

/// A town or an airport. It implements [`maxrs::Point`], so a slice of them can be searched as it
/// is.
pub struct Place {
    /// The place's name.
    pub name: String,
    /// Longitude and latitude, in degrees.
    pub position: [f64; 2],
    /// How many people live there, or 0 if the file does not say.
    pub population: u64,
}

impl maxrs::Point for Place {
    type Coordinate = f64;
    type Weight = u64;

    fn position(&self) -> [f64; 2] {
        self.position
    }

    fn weight(&self) -> u64 {
        self.population
    }
}

/// Reads a file from the `data` folder.
pub fn read(file: &str) -> Result<Vec<Place>, Box<dyn Error>> {
    let mut reader = csv::Reader::from_path(
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("data")
            .join(file),
    )?;
    let header = reader.headers()?.clone();
    let place = |record: csv::Result<csv::StringRecord>| {
        let record = record?;
        let field = |name: &str| {
            header
                .iter()
                .zip(&record)
                .find_map(|(column, text)| (column == name).then_some(text))
        };
        let required =
            |name: &str| field(name).ok_or_else(|| format!("{file} has no column {name}"));
        Ok(Place {
            name: required("name")?.to_owned(),
            position: [required("lon")?.parse()?, required("lat")?.parse()?],
            population: field("weight").map_or(Ok(0), str::parse)?,
        })
    };
    reader.records().map(place).collect()
}

/// The names of the five largest among some places.
pub fn largest(places: &[Place], indices: &[usize]) -> String {
    let mut chosen: Vec<_> = indices.iter().map(|&index| &places[index]).collect();
    chosen.sort_by_key(|place| std::cmp::Reverse(place.population));
    chosen
        .iter()
        .take(5)
        .map(|place| place.name.as_str())
        .collect::<Vec<_>>()
        .join(", ")
}

/// Compiles and runs the README's samples.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

/// Compiles and runs the manual's samples.
#[cfg(doctest)]
#[doc = include_str!("../docs/extending.md")]
#[doc = include_str!("../docs/indexes.md")]
#[doc = include_str!("../docs/streams.md")]
struct Manual;
