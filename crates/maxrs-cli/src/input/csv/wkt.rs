//! Points in well-known text.

const KINDS: [&str; 7] = [
    "POINT",
    "MULTIPOINT",
    "LINESTRING",
    "MULTILINESTRING",
    "POLYGON",
    "MULTIPOLYGON",
    "GEOMETRYCOLLECTION",
];

/// The text in capitals, without a leading `SRID=…;`.
fn bare(text: &str) -> String {
    let text = text.trim().to_ascii_uppercase();
    text.split_once(';')
        .filter(|_| text.starts_with("SRID="))
        .map_or(&*text, |(_, rest)| rest)
        .trim()
        .into()
}

pub(super) fn is_geometry(text: &str) -> bool {
    let text = bare(text);
    text.ends_with(')')
        && KINDS.iter().any(|kind| {
            text.strip_prefix(kind)
                .is_some_and(|rest| rest.trim_start_matches([' ', 'Z', 'M']).starts_with('('))
        })
}

pub(super) fn is_in_degrees(text: &str) -> bool {
    text.trim().to_ascii_uppercase().starts_with("SRID=4326;")
}

/// A point's two or three coordinates, or what is wrong with it.
pub(super) fn coordinates(text: &str) -> Result<Vec<String>, &'static str> {
    const NO_POINT: &str = " is not a WKT point";
    let text = bare(text);
    let Some(rest) = text.strip_prefix("POINT") else {
        return Err(if KINDS.iter().any(|kind| text.starts_with(kind)) {
            " is not a POINT, and other geometry cannot be read; export its centroids"
        } else {
            NO_POINT
        });
    };
    let (kind, numbers) = rest
        .strip_suffix(')')
        .and_then(|rest| rest.split_once('('))
        .ok_or(NO_POINT)?;
    let numbers: Vec<_> = numbers.split_whitespace().map(String::from).collect();
    match (kind.trim(), numbers.len()) {
        ("", 2) | ("M", 3) => Ok(numbers[..2].into()),
        ("" | "Z", 3) | ("" | "ZM", 4) => Ok(numbers[..3].into()),
        _ => Err(NO_POINT),
    }
}
