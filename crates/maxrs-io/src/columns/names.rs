//! Finds pairs of names that differ only in their axis, such as `site_lon` and `site_lat`.

use std::collections::HashMap;

use crate::cell::pair::PairOrder;
use crate::crs::CrsKind;

/// The usual names of x and y, and of longitude and latitude. They go before all others.
pub(super) const USUAL: [[&[&str]; 2]; 2] = [
    [&["x", "easting"], &["y", "northing"]],
    [&["lon", "lng", "long", "longitude"], &["lat", "latitude"]],
];
/// For each axis, its spellings. A longer one comes before any that it starts with.
const DEGREES: [&[&str]; 2] = [
    &[
        "longitude",
        "longitudine",
        "longitud",
        "long",
        "lon",
        "lng",
        "längengrad",
        "laengengrad",
        "lengtegraad",
        "долгота",
        "经度",
        "経度",
    ],
    &[
        "latitude",
        "latitudine",
        "latitud",
        "lat",
        "breitengrad",
        "breedtegraad",
        "широта",
        "纬度",
        "緯度",
    ],
];
const PLAIN: [&[&str]; 3] = [
    &["easting", "eastings", "east", "rechtswert", "x", "e"],
    &["northing", "northings", "north", "hochwert", "y", "n"],
    &["z"],
];
/// A plain axis counts as part of a word only beside these, or `max` and `may` would be a pair.
const JOINED: [&str; 10] = [
    "coord",
    "coords",
    "coordinate",
    "koord",
    "cord",
    "pos",
    "position",
    "loc",
    "utm",
    "centroid",
];
/// Names with these words are about a position, and are not one. Those with a hemisphere may count
/// the other way.
const NO_POSITION: &str = "accuracy delta dir direction err error max min minutes offset \
    precision res resolution scale sd sec seconds sigma size south speed std uncertainty vel \
    velocity verbatim w west";
/// Units that a name may end in, and their metres.
const UNITS: [(&str, f64); 12] = [
    ("m", 1.0),
    ("metres", 1.0),
    ("meters", 1.0),
    ("km", 1e3),
    ("cm", 1e-2),
    ("mm", 1e-3),
    ("µm", 1e-6),
    ("μm", 1e-6),
    ("um", 1e-6),
    ("nm", 1e-9),
    ("ft", 0.3048),
    ("feet", 0.3048),
];
/// Stands for the axis in a pattern.
const AXIS: &str = "*";

/// Two columns whose names make them a position.
#[derive(Clone, Debug, PartialEq)]
pub struct NamePair {
    /// Those of x and y.
    pub axes: [usize; 2],
    /// Whether they are named as longitude and latitude.
    pub is_degrees: bool,
    /// The column whose name has z in the same place.
    pub height: Option<usize>,
}

/// A name's words in small letters. A capital after a small letter starts one, as does a digit.
pub(super) fn words(name: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut previous = ' ';
    let mut letters = name.chars().peekable();
    while let Some(letter) = letters.next() {
        let starts_word = !previous.is_alphanumeric()
            || previous.is_numeric() != letter.is_numeric()
            || letter.is_uppercase()
                && (previous.is_lowercase() || letters.peek().is_some_and(|it| it.is_lowercase()));
        match words.last_mut() {
            _ if !letter.is_alphanumeric() => {}
            Some(word) if !starts_word => word.extend(letter.to_lowercase()),
            _ => words.push(letter.to_lowercase().collect()),
        }
        previous = letter;
    }
    words
}

/// The name with [`AXIS`] in each place where it has one of these spellings.
fn patterns(words: &[String], spellings: &[&str], is_degrees: bool) -> Vec<String> {
    let pattern = |at: usize| {
        let word = words[at].as_str();
        let may_join = |rest: &str| rest.is_empty() || is_degrees || JOINED.contains(&rest);
        let replaced = spellings.iter().find_map(|spelling| {
            let before = word.strip_suffix(spelling).filter(|rest| may_join(rest));
            let after = word.strip_prefix(spelling).filter(|rest| may_join(rest));
            before
                .map(|rest| [rest, AXIS])
                .or(after.map(|rest| [AXIS, rest]))
        })?;
        // A lone `e` or `n` is an axis only on a grid that the name mentions.
        let is_vague =
            ["e", "n"].contains(&word) && !words.iter().any(|it| JOINED.contains(&&**it));
        let parts = [&words[..at], &[replaced.concat()], &words[at + 1..]];
        (!is_vague).then(|| parts.concat().join(" "))
    };
    // Longer texts are sentences.
    (0..words.len())
        .filter(|_| words.len() <= 12)
        .filter_map(pattern)
        .collect()
}

fn has_any(words: &[String], list: &str) -> bool {
    words
        .iter()
        .any(|word| list.split(' ').any(|listed| listed == word))
}

/// All pairs of names for a position, in the order of their first columns.
pub(super) fn pairs(names: &[String]) -> Vec<NamePair> {
    let names: Vec<_> = names.iter().map(|name| words(name)).collect();
    let mut pairs = Vec::new();
    for (spellings, is_degrees) in [(&DEGREES[..], true), (&PLAIN[..], false)] {
        let on_axis = |axis: usize| {
            let spelled = spellings.get(axis).copied().unwrap_or_default();
            let columns = names.iter().enumerate();
            columns.flat_map(move |(at, name)| {
                patterns(name, spelled, is_degrees)
                    .into_iter()
                    .map(move |it| (it, at))
            })
        };
        // Whole degrees beside a column of minutes are only a part of the position.
        let has_minutes = on_axis(1).any(|(_, at)| has_any(&names[at], "min minutes"))
            && !on_axis(1).any(|(_, at)| has_any(&names[at], "max"));
        let is_position = |&(_, at): &(String, usize)| {
            let is_part = is_degrees && has_minutes && has_any(&names[at], "d deg degree degrees");
            !(has_any(&names[at], NO_POSITION) || is_part)
        };
        let [ys, zs] =
            [1, 2].map(|axis| HashMap::<_, _>::from_iter(on_axis(axis).filter(is_position)));
        let found = pairs.len();
        for (pattern, x) in on_axis(0).filter(is_position) {
            let height = zs.get(&pattern).copied();
            pairs.extend(ys.get(&pattern).map(|&y| NamePair {
                axes: [x, y],
                is_degrees,
                height,
            }));
        }
        // `Latitude (N)` and `Longitude (E)` share no pattern, but nothing else could be meant.
        let only = |axis: usize| {
            let is_word =
                |(pattern, _): &(String, usize)| pattern.split(' ').any(|word| word == AXIS);
            <[_; 1]>::try_from(Vec::from_iter(
                on_axis(axis).filter(is_position).filter(is_word),
            ))
            .ok()
        };
        if is_degrees
            && pairs.len() == found
            && let Some(([(_, x)], [(_, y)])) = only(0).zip(only(1))
        {
            pairs.push(NamePair {
                axes: [x, y],
                is_degrees,
                height: None,
            });
        }
    }
    pairs.retain(|pair| pair.axes[0] != pair.axes[1]);
    pairs.dedup_by_key(|pair| pair.axes);
    pairs
}

/// Whether a line of words has those for both axes.
pub(crate) fn names_coordinates(line: &str) -> bool {
    !pairs(&words(line)).is_empty()
}

/// The unit that a name ends in.
pub(super) fn unit_of(name: &str) -> Option<CrsKind> {
    let last = words(name).pop()?;
    let length = UNITS
        .into_iter()
        .find(|&(unit, _)| unit == last)
        .map(|(_, metres)| CrsKind::local(metres));
    length.or(has_any(&[last], "px pixel pixels").then_some(CrsKind::Pixels))
}

/// What a column beside the degrees may hold.
pub(super) enum AnglePart {
    Minutes,
    /// Perhaps the hemisphere.
    Other,
}

pub(super) fn part_in(name: &str) -> Option<AnglePart> {
    let words = words(name);
    let is_angle = DEGREES
        .iter()
        .any(|spellings| !patterns(&words, spellings, true).is_empty());
    if is_angle && has_any(&words, "min minutes") {
        Some(AnglePart::Minutes)
    } else {
        (is_angle || has_any(&[words.concat()], "ns ew") || has_any(&words, "hem hemisphere"))
            .then_some(AnglePart::Other)
    }
}

/// Whether `min` in these names is likely the opposite of `max`.
pub(super) fn has_ranges(names: &[String]) -> bool {
    names.iter().any(|name| has_any(&words(name), "max"))
}

/// The order that a name such as `lat_lon` gives for the two numbers in its cells.
pub(super) fn order_in(name: &str) -> Option<PairOrder> {
    let name = words(name).concat();
    let place = |spellings: &[&str]| spellings.iter().filter_map(|it| name.find(it)).min();
    let is_longitude_first = match DEGREES.map(place) {
        [Some(longitude), Some(latitude)] => longitude < latitude,
        _ if name.ends_with("xy") || name.starts_with("xy") => true,
        _ => return None,
    };
    Some(if is_longitude_first {
        PairOrder::LongitudeFirst
    } else {
        PairOrder::LatitudeFirst
    })
}

/// Whether a name suggests that two bare numbers in a cell are a position.
pub(super) fn suggests_place(name: &str) -> bool {
    let stems = [
        "coord", "koord", "loca", "position", "point", "geo", "gps", "cent",
    ];
    order_in(name).is_some() || stems.iter().any(|stem| name.to_lowercase().contains(stem))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pairs_differ_only_in_their_axis() {
        let found = |names: &str| {
            let names: Vec<_> = names.split('|').map(String::from).collect();
            Vec::from_iter(
                pairs(&names)
                    .into_iter()
                    .map(|pair| (pair.axes, pair.is_degrees)),
            )
        };
        for names in [
            "decimalLongitude|decimalLatitude|verbatimLongitude|verbatimLatitude",
            "reclong|reclat",
            "LONG_DD|LAT_DD|lon_error|lat_error",
            "Longitude (°E)|Latitude (°N)",
            "INTPTLON10|INTPTLAT10",
            "geo.lng|geo.lat",
            "GPSLongitude|GPSLatitude",
            "Längengrad|Breitengrad",
            "Lon|Latitude_WGS84",
        ] {
            assert_eq!(found(names), [([0, 1], true)], "{names}");
        }
        for names in [
            "Centroid X µm|Centroid Y µm",
            "POINT_X|POINT_Y",
            "XCOORD|YCOORD",
            "UTM_E|UTM_N",
            "posX|posY",
            "x_1|y_1",
        ] {
            assert_eq!(found(names), [([0, 1], false)], "{names}");
        }
        for names in [
            "max|may",
            "e|n",
            "size_x|size_y",
            "lon_deg|lon_min|lat_deg|lat_min",
            "long name|plate",
            "x1|y2",
        ] {
            assert_eq!(found(names), [], "{names}");
        }
        assert_eq!(
            found("from_lat|from_lon|to_lat|to_lon"),
            [([1, 0], true), ([3, 2], true)]
        );
    }
}
