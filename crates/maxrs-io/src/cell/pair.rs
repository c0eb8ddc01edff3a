//! Two coordinates in one cell.

use super::angle;
use super::number::{self, Mark, ParsedNumber};

/// Which of a cell's two numbers comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PairOrder {
    /// The longitude, or x.
    LongitudeFirst,
    /// The latitude, or y.
    LatitudeFirst,
}

/// The two numbers of `(39.3, -76.6)`, `[39.3, -76.6]` or `39.3 -76.6`, as they stand. An address
/// may come before the brackets. Letters for the hemispheres give the order.
pub(crate) fn read(text: &str) -> Option<([ParsedNumber; 2], Option<PairOrder>)> {
    let text = text.trim().trim_start_matches('\'');
    let between = |(open, close): (char, char)| text.strip_suffix(close)?.rsplit_once(open);
    let bracketed = [('(', ')'), ('[', ']')].into_iter().find_map(between);
    let text = bracketed.map_or(text, |(_, inside)| inside.trim());
    let coordinate = |text: &str| {
        let text = text.trim().trim_matches('"').replace(',', ".");
        let plain =
            number::read(text.as_bytes(), Some(Mark::Point)).filter(|_| !text.contains(' '));
        plain
            .map(|(number, _)| (number, None))
            .or_else(|| angle::read(&text))
    };
    let both = |(first, second)| coordinate(first).zip(coordinate(second));
    // A comma may also be the decimal mark, so the separators that cannot be one come first.
    let at_separator = [";", "/", ", ", " ", ","]
        .iter()
        .find_map(|separator| text.split_once(separator).and_then(both));
    let at_letter = || {
        let at = text.get(1..)?.find(['N', 'S', 'E', 'W'])? + 1;
        both(text.split_at(at + usize::from(!text.starts_with(['N', 'S', 'E', 'W']))))
    };
    let ((first, first_axis), (second, second_axis)) = at_separator.or_else(at_letter)?;
    let order = match [first_axis, second_axis] {
        [None, None] => None,
        [Some(0), Some(1)] => Some(PairOrder::LongitudeFirst),
        [Some(1), Some(0)] => Some(PairOrder::LatitudeFirst),
        _ => return None,
    };
    Some(([first, second], order))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pairs_are_split_at_the_right_place() {
        let read = |text| read(text).map(|(pair, order)| (pair.map(ParsedNumber::as_f64), order));
        for text in [
            "(39.5, -76.25)",
            "39.5,-76.25",
            "[39.5,-76.25]",
            "39.5 -76.25",
            "39,5; -76,25",
            "39,5, -76,25",
            "12 Elm St\nBaltimore, MD\n(39.5°, -76.25°)",
        ] {
            assert_eq!(read(text), Some(([39.5, -76.25], None)), "{text}");
        }
        for text in [
            "39°30′N 76°15′W",
            "39 30 N 76 15 W",
            "N39.5 W76.25",
            "39.5° N, 76.25° W",
        ] {
            assert_eq!(
                read(text),
                Some(([39.5, -76.25], Some(PairOrder::LatitudeFirst))),
                "{text}"
            );
        }
        for text in ["39.5", "1 2 3", "12 Elm St", "39N 76S", "()", "(18.5, 25]"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
