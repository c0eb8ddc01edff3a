//! Longitudes and latitudes with a hemisphere, or in degrees, minutes and seconds.

use super::number::{self, Mark, ParsedNumber};

/// What may follow the degrees, the minutes and the seconds. A colon, a dash or a space may too.
const UNITS: [&[&str]; 3] = [
    &["°", "º", "˚", "degrees", "deg", "d", "D"],
    &["′", "'", "’", "´", "`", "min", "m", "M"],
    &["″", "\"", "”", "''", "′′", "’’", "sec", "s"],
];

/// An angle in degrees, and the axis that its letter stands for, if it has one.
pub(crate) fn read(text: &str) -> Option<(ParsedNumber, Option<usize>)> {
    read_if(text, false)
}

/// The same in a column that is known to hold degrees, where `70 15 27` can be nothing else.
pub(crate) fn read_degrees(text: &str) -> Option<(ParsedNumber, Option<usize>)> {
    read_if(
        text,
        !text
            .trim()
            .contains(|it: char| !it.is_ascii_digit() && !" .".contains(it))
            || text.starts_with('-'),
    )
}

fn read_if(text: &str, is_angle: bool) -> Option<(ParsedNumber, Option<usize>)> {
    // A spreadsheet's apostrophe keeps a leading minus from being a formula.
    let text = text.trim().trim_start_matches('\'').replace('−', "-");
    let (body, letter) = without_letter(&text);
    let unsigned = body.trim_start_matches(['+', '-']);
    let is_negative = body.starts_with('-');
    if body.len() - unsigned.len() > 1
        || is_negative && letter.is_some_and(|(_, is_minus)| !is_minus)
    {
        return None;
    }
    let (parts, has_unit) = parts(&unpacked(unsigned, letter.is_some()))?;
    // Numbers with only spaces or dashes between them could be anything.
    (has_unit || letter.is_some() || is_angle).then_some(())?;
    let seconds = |sum: f64, (at, part): (usize, &ParsedNumber)| {
        let is_valid =
            (at == 0 || part.as_f64() <= 60.0) && (at + 1 == parts.len() || part.whole().is_some());
        is_valid.then(|| sum + part.as_f64() * [3600.0, 60.0, 1.0][at])
    };
    let degrees = match parts[..] {
        [degrees] => degrees.as_f64(),
        _ => parts.iter().enumerate().try_fold(0.0, seconds)? / 3600.0,
    };
    let sign = if is_negative || letter.is_some_and(|(_, is_minus)| is_minus) {
        -1.0
    } else {
        1.0
    };
    Some((
        ParsedNumber::from_f64(sign * degrees)?,
        letter.map(|(axis, _)| axis),
    ))
}

/// The rest of the text, and the letter at either end as its axis and whether it means minus.
fn without_letter(text: &str) -> (&str, Option<(usize, bool)>) {
    let meaning = |letter: char| match letter.to_ascii_uppercase() {
        'E' => Some((0, false)),
        'W' => Some((0, true)),
        'N' => Some((1, false)),
        'S' => Some((1, true)),
        _ => None,
    };
    if let Some(letter) = text.chars().next().and_then(meaning) {
        return (text[1..].trim_start(), Some(letter));
    }
    // In `44d06m00s` the last letter is the unit.
    let ends_in_seconds = text.contains('m')
        && text
            .strip_suffix('s')
            .is_some_and(|rest| rest.ends_with(|it: char| it.is_ascii_digit()));
    match text
        .chars()
        .next_back()
        .and_then(meaning)
        .filter(|_| !ends_in_seconds)
    {
        Some(letter) => (text[..text.len() - 1].trim_end(), Some(letter)),
        None => (text, None),
    }
}

/// Aviation and shipping write two digits of minutes, and perhaps two of seconds, right after the
/// degrees.
fn unpacked(text: &str, has_letter: bool) -> String {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    match digits {
        4 | 5 if has_letter => format!("{} {}", &text[..digits - 2], &text[digits - 2..]),
        6 | 7 if has_letter => format!(
            "{} {} {}",
            &text[..digits - 4],
            &text[digits - 4..digits - 2],
            &text[digits - 2..]
        ),
        _ => text.into(),
    }
}

/// Up to three numbers, and whether a unit or a colon shows that they are an angle.
fn parts(mut text: &str) -> Option<(Vec<ParsedNumber>, bool)> {
    let mut parts = Vec::new();
    let mut has_unit = false;
    for units in UNITS {
        let end = text.find(|it: char| !it.is_ascii_digit() && !".,".contains(it));
        let (digits, rest) = text.split_at(end.unwrap_or(text.len()));
        parts.push(number::read(digits.replace(',', ".").as_bytes(), Some(Mark::Point))?.0);
        let rest = rest.trim_start();
        let after_unit = units
            .iter()
            .chain([&":"])
            .find_map(|unit| rest.strip_prefix(unit));
        has_unit |= after_unit.is_some();
        text = after_unit
            .or(rest.strip_prefix('-'))
            .unwrap_or(rest)
            .trim_start();
        if text.is_empty() {
            return Some((parts, has_unit));
        }
    }
    None
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_spelling_gives_the_same_angle() {
        let read = |text| super::read(text).map(|(angle, axis)| (angle.as_f64(), axis));
        for text in [
            "70.2575W",
            "w 70,2575°",
            "-70.2575 W",
            "70°15′27″W",
            "70° 15' 27.0\" W",
            "W70 15.45",
            "70:15:27W",
            "0701527W",
            "07015.45W",
            "070-15-27.000W",
            "70d15m27sW",
            "70º15'27''W",
            "70 deg 15' 27\" W",
        ] {
            assert_eq!(read(text), Some((-70.2575, Some(0))), "{text}");
        }
        assert_eq!(read("44d06m00s"), Some((44.1, None)));
        assert_eq!(read("44.1s"), Some((-44.1, Some(1))));
        assert_eq!(read("-0°30'"), Some((-0.5, None)));
        for text in [
            "70 15 27",
            "70°61'N",
            "70.5°15'N",
            "-70E",
            "N70S",
            "70°15\"",
            "N",
            "",
            "1-2",
        ] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
