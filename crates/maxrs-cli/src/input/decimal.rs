//! The decimal mark, and numbers that read differently under each.

use super::Number;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum DecimalMark {
    Point,
    Comma,
}

/// Reads one column's numbers.
pub(super) struct NumberReader {
    mark: Option<DecimalMark>,
    /// The first number whose point could set off thousands, while none has shown that it does not.
    doubtful: Option<String>,
    is_settled: bool,
}

impl NumberReader {
    /// Semicolons suggest a locale that writes 1.200 for twelve hundred.
    pub(super) fn new(mark: Option<DecimalMark>, delimiter: u8) -> Self {
        Self { mark, doubtful: None, is_settled: mark.is_some() || delimiter != b';' }
    }

    pub(super) fn read(&mut self, text: &str) -> Result<Number, String> {
        if self.mark == Some(DecimalMark::Comma) {
            let number = text.replace(',', ".").parse().ok().filter(|_| !text.contains('.'));
            return number.ok_or_else(|| {
                format!("{text:?} is not a finite number with a decimal comma and no thousands separators")
            });
        }
        if !self.is_settled
            && let Some((whole, fraction)) = text.trim().trim_start_matches(['-', '+']).split_once('.')
        {
            self.is_settled = !((1..=3).contains(&whole.len()) && !whole.starts_with('0') && fraction.len() == 3);
            self.doubtful.get_or_insert_with(|| text.to_owned());
        }
        let hint = if text.contains(',') {
            "; for decimal commas pass --decimal comma, and leave out thousands separators"
        } else {
            ""
        };
        text.parse().map_err(|problem| format!("{problem}{hint}"))
    }

    /// Fails if the whole column could be read either way.
    pub(super) fn finish(self) -> Result<(), String> {
        let doubtful = self.doubtful.filter(|_| !self.is_settled);
        doubtful.map_or(Ok(()), |text| {
            Err(format!("the point in {text:?} may set off thousands; if it is a decimal point, pass --decimal point"))
        })
    }
}
