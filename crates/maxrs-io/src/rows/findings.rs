//! What reading has noticed. Those of batches merge, so that nothing depends on where they end.

use super::values::Sizes;
use crate::error::{Fault, Remark};

/// Things that are counted, and told in one note each.
#[derive(Clone, Copy)]
pub(crate) enum Incident {
    Invalid,
    Comment,
    StrayQuote,
    RowsInQuotes,
    BlankWeight,
    SeveralPoints,
}

const INCIDENTS: [Incident; 6] = [
    Incident::Comment,
    Incident::StrayQuote,
    Incident::RowsInQuotes,
    Incident::BlankWeight,
    Incident::SeveralPoints,
    Incident::Invalid,
];

/// Things of which a file must have only one.
#[derive(Clone, Copy)]
pub(crate) enum Uniform {
    Currency,
    Srid,
}

/// What is known about one of a row's numbers.
#[derive(Clone, Default)]
pub(crate) struct SlotFindings {
    pub(crate) sizes: Sizes,
    /// The first number with each decimal mark, and then the first doubtful one with each.
    pub(crate) clues: [Option<Remark>; 4],
}

#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) slots: Vec<SlotFindings>,
    /// How often each incident has happened, and where first.
    incidents: [Option<(u64, Remark)>; INCIDENTS.len()],
    /// The first two values of each uniform thing.
    values: [Vec<(String, Remark)>; 2],
    /// The last row, if it may hold the sums of the others.
    pub(crate) totals: Option<Remark>,
}

impl Findings {
    pub(crate) fn new(slots: usize) -> Self {
        Self {
            slots: vec![SlotFindings::default(); slots],
            ..Self::default()
        }
    }

    pub(crate) fn count(&mut self, incident: Incident, remark: impl FnOnce() -> Remark) {
        self.incidents[incident as usize]
            .get_or_insert_with(|| (0, remark()))
            .0 += 1;
    }

    pub(crate) fn see(&mut self, thing: Uniform, value: &str, remark: impl FnOnce() -> Remark) {
        let seen = &mut self.values[thing as usize];
        if seen.len() < 2 && seen.iter().all(|(other, _)| other != value) {
            seen.push((value.into(), remark()));
        }
    }

    /// Moves all remarks down by some lines.
    pub(crate) fn shift(&mut self, lines: u64) {
        let clues = self.slots.iter_mut().flat_map(|slot| &mut slot.clues);
        clues
            .chain([&mut self.totals])
            .flatten()
            .chain(
                self.incidents
                    .iter_mut()
                    .flatten()
                    .map(|(_, remark)| remark),
            )
            .chain(self.values.iter_mut().flatten().map(|(_, remark)| remark))
            .for_each(|remark| remark.line += lines);
    }

    /// Adds those of later rows. The last row is among them if they have any points.
    pub(crate) fn merge(&mut self, later: Self, has_points: bool) {
        for (slot, later) in self.slots.iter_mut().zip(later.slots) {
            slot.sizes.merge(&later.sizes);
            slot.clues
                .iter_mut()
                .zip(later.clues)
                .for_each(|(first, clue)| *first = first.take().or(clue));
        }
        for (incident, later) in self.incidents.iter_mut().zip(later.incidents) {
            if let Some((count, remark)) = later {
                incident.get_or_insert((0, remark)).0 += count;
            }
        }
        for (thing, values) in [Uniform::Currency, Uniform::Srid]
            .into_iter()
            .zip(later.values)
        {
            values
                .into_iter()
                .for_each(|(value, remark)| self.see(thing, &value, || remark));
        }
        if has_points {
            self.totals = later.totals;
        }
    }

    /// What the user should know, unless the rows do not go together.
    pub(crate) fn notes(&self, noun: &str) -> Result<Vec<String>, Fault> {
        let advice = [
            ("currency", "convert the amounts to one"),
            ("SRID", "transform the rows to one"),
        ];
        for (values, (thing, advice)) in self.values.iter().zip(advice) {
            if let [(_, first), (_, second)] = &values[..] {
                return Err(format!(
                    "{} has another {thing} than {}; {advice}",
                    second.told(noun),
                    first.told(noun)
                )
                .into());
            }
        }
        let note = |incident: Incident| {
            let (count, first) = self.incidents[incident as usize].as_ref()?;
            let rows = if *count == 1 { "row" } else { "rows" };
            let first = first.told(noun);
            Some(match incident {
                Incident::Invalid => {
                    format!("skipped {count} invalid {rows}; the first is {first}")
                }
                Incident::Comment => {
                    format!("skipped {count} of the rows as comments, for starting with #")
                }
                Incident::StrayQuote => {
                    format!("in {count} {rows} a quote is read as plain text; the first is {first}")
                }
                Incident::RowsInQuotes => format!(
                    "{first} has a quote around lines that look like rows; if they are, remove it"
                ),
                Incident::BlankWeight => {
                    format!("blank weights beside others count 0; the first of {count} is {first}")
                }
                Incident::SeveralPoints => format!(
                    "in {count} {rows} several points share one weight evenly; the first is {first}"
                ),
            })
        };
        let totals = self.totals.iter().map(|totals| totals.told(noun));
        Ok(totals
            .chain(INCIDENTS.into_iter().filter_map(note))
            .collect())
    }
}
