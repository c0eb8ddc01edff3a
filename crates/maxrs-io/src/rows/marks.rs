//! Settles each column's decimal mark from all the numbers.

use super::findings::SlotFindings;
use crate::cell::number::Mark;
use crate::error::Fault;

const FLAG: &str = "pass --decimal point or --decimal comma";

/// What is known beside the numbers.
pub(crate) struct MarkContext<'a> {
    /// How many of the slots are coordinates.
    pub(crate) axes: usize,
    pub(crate) is_in_degrees: bool,
    pub(crate) delimiter: u8,
    pub(crate) noun: &'a str,
}

/// The mark that all the plain numbers in these slots have, if they agree.
fn agreed(slots: &[SlotFindings]) -> Option<Mark> {
    match [0, 1].map(|mark| slots.iter().any(|slot| slot.clues[mark].is_some())) {
        [true, false] => Some(Mark::Point),
        [false, true] => Some(Mark::Comma),
        _ => None,
    }
}

/// A column's own numbers decide. If all of them allow both marks, as `1,200` does, the other
/// columns decide, and a note says so.
pub(crate) fn settle(
    slots: &[SlotFindings],
    context: &MarkContext<'_>,
    notes: &mut Vec<String>,
) -> Result<Vec<Mark>, Fault> {
    let MarkContext {
        axes,
        delimiter,
        noun,
        ..
    } = *context;
    let has_doubt = |slots: &[SlotFindings], mark: Mark| {
        slots
            .iter()
            .any(|slot| slot.clues[2 + mark as usize].is_some())
    };
    // Where commas part the fields, and in coordinates outside semicolon files, nobody means
    // thousands by a point.
    let is_point_usual = delimiter == b',' && has_doubt(slots, Mark::Point)
        || delimiter != b';'
            && has_doubt(&slots[..axes], Mark::Point)
            && !has_doubt(slots, Mark::Comma);
    let mut marks = Vec::new();
    for (at, slot) in slots.iter().enumerate() {
        let [point, comma, doubtful @ ..] = &slot.clues;
        let own = agreed(&slots[at..=at]);
        let is_angle = at < 2 && context.is_in_degrees;
        let mark = match (point.as_ref().zip(comma.as_ref()), own, doubtful) {
            (Some((point, comma)), ..) => {
                return Err(format!(
                    "the decimal marks differ between {} and {}; {FLAG}",
                    point.told(noun),
                    comma.told(noun)
                )
                .into());
            }
            (_, Some(mark), _) => mark,
            (.., [None, None]) => Mark::Point,
            // No angle has thousands.
            (.., [Some(_), None]) if is_angle => Mark::Point,
            (.., [None, Some(_)]) if is_angle => Mark::Comma,
            (.., [Some(doubt), _] | [_, Some(doubt)]) => {
                let kin = if at < axes {
                    &slots[..axes]
                } else {
                    &slots[axes..]
                };
                let others = agreed(kin)
                    .or(agreed(slots))
                    .or(is_point_usual.then_some(Mark::Point));
                let ambiguous = || {
                    format!(
                        "{} is ambiguous, as its mark may set off decimals or thousands; {FLAG}",
                        doubt.told(noun)
                    )
                };
                others.ok_or_else(ambiguous)?
            }
        };
        let is_guess = own.is_none() && at >= axes && (delimiter != b',' || mark == Mark::Comma);
        let readings = [
            (1 - mark as usize, "thousands", true),
            (mark as usize, "decimals", is_guess),
        ];
        for (written, reading, is_told) in readings {
            notes.extend(doubtful[written].as_ref().filter(|_| is_told).map(|doubt| {
                format!(
                    "{} and its like are read as {reading}, as other numbers suggest",
                    doubt.told(noun)
                )
            }));
        }
        marks.push(mark);
    }
    Ok(marks)
}
