//! Works out the delimiter, the header and the columns from the start of a file.

use super::head::{Head, HeadRow, MAX_ROWS_ABOVE};
use super::records::MAX_COLUMNS;
use crate::cell::number::is_number;
use crate::cell::pair;
use crate::columns::{
    self, Columns, Header, Matching, PositionForm, Preference, Wanted, is_same_name,
};
use crate::error::Fault;
use crate::geometry::is_geometry;
use crate::source::text::{HEAD_BYTES, listed, quoted};

/// Those that can also be part of a number come last.
pub(super) const DELIMITERS: [u8; 5] = *b"\t;|, ";

pub(super) struct CsvLayout {
    pub(super) delimiter: u8,
    pub(super) names: Vec<String>,
    /// How many fields most rows have, with blank ones at their end.
    pub(super) usual_fields: usize,
    /// How many bytes and how many lines come before the data.
    pub(super) start: (usize, u64),
}

type FoundLayout = (CsvLayout, Header, Columns);

pub(super) fn find(head: &[u8], delimiters: &[u8], wanted: &Wanted) -> Result<FoundLayout, Fault> {
    let first_line = head
        .split(|byte| b"\r\n".contains(byte))
        .next()
        .unwrap_or_default();
    let delimiters = match first_line.strip_prefix(b"\"").unwrap_or(first_line) {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', stated, ..]
            if stated.is_ascii() && *stated != b'"' =>
        {
            &[*stated][..]
        }
        _ => delimiters,
    };
    if head.len() == HEAD_BYTES && first_line.len() == head.len() {
        return Err(
            "line 1 is longer than the limit of 1 MiB for the lines down to the header".into(),
        );
    }
    let mut heads: Vec<_> = delimiters
        .iter()
        .map(|&delimiter| Head::new(head, delimiter))
        .collect();
    // Words above as many numbers are a header, so no other delimiter may turn them into a title.
    let first_numbers = |head: &Head| Some(head.data(0).find(|row| row.numbers() >= 2)?.start);
    let earliest = heads
        .iter()
        .filter(|head| head.delimiter != b' ')
        .filter_map(first_numbers)
        .min();
    let headed = heads.iter().position(|head| {
        head.delimiter != b' '
            && head.words_above_numbers().is_some()
            && first_numbers(head) == earliest
    });
    heads.retain(|head| headed.is_none() || head.delimiter != b' ');
    let headers = |matching| {
        heads
            .iter()
            .filter_map(move |head| with_header(head, wanted, matching))
    };
    // A whole line may look like an address and its position, so a single column comes last.
    let named = headers(Matching::Evident)
        .next()
        .or_else(|| headers(Matching::Inferred).min_by_key(|(layout, ..)| layout.names.len() == 1));
    let candidates = headed.map_or(&heads[..], |at| &heads[at..=at]);
    let (layout, header, columns) = named
        .map(Ok)
        .or_else(|| {
            candidates
                .iter()
                .find_map(|head| without_header(head, wanted))
        })
        .unwrap_or_else(|| Err(complaint(candidates, wanted)))?;
    let is_repeated = |name: &&String| {
        layout
            .names
            .iter()
            .filter(|other| is_same_name(name, other))
            .count()
            > 1
    };
    let repeated = columns.used().map(|column| &column.name).find(is_repeated);
    match repeated {
        Some(name) => Err(format!(
            "several columns are called {}; rename all but one",
            quoted(name)
        )
        .into()),
        None if layout.names.len() > MAX_COLUMNS => {
            Err(format!("there are more columns than the limit of {MAX_COLUMNS}").into())
        }
        None => Ok((layout, header, columns)),
    }
}

fn with_header(head: &Head, wanted: &Wanted, matching: Matching) -> Option<FoundLayout> {
    let rows = &head.rows;
    let data_after = |at: usize| (at + 1..rows.len()).find(|&next| !rows[next].is_comment);
    let columns_at = |at: usize| {
        let row = rows.get(at)?;
        let mut names = head.names(at);
        if head.has_row_names(at) {
            names.insert(0, String::new());
        }
        // Words make a header only if the data has as many columns.
        let is_prose = (row.is_comment || head.delimiter == b' ')
            && data_after(at).is_some_and(|next| {
                !(rows[next].cells.len()..=rows[next].fields).contains(&names.len())
            });
        // Flags may name columns by number, and numbers are no header.
        (!is_prose && row.numbers() < names.len()).then_some(())?;
        let header = head.header(names, at + 1);
        let columns = columns::find(&header, wanted, matching).ok()?;
        // Only the first row of its width can be a header that its data has to vouch for.
        let is_first = || {
            rows[..at]
                .iter()
                .all(|above| above.cells.len() < row.cells.len())
                && !row.cells.iter().any(|cell| is_geometry(cell))
                && pair::read(&columns.axes[0].name).is_none()
        };
        // A comment that only repeats the order of a headerless file must not cost it its weights.
        let adds_nothing = matching == Matching::Inferred
            && row.is_comment
            && columns.axes[..2]
                .iter()
                .map(|column| column.position)
                .eq(0..2)
            && (!columns.crs.is_in_degrees() || wanted.preference == Preference::Plain);
        let is_header = !is_number(&columns.axes[0].name)
            && !adds_nothing
            && (columns.form == PositionForm::Axes || is_first() || is_named(&columns));
        is_header.then_some((header, columns))
    };
    let (first, found) =
        (0..MAX_ROWS_ABOVE.min(rows.len())).find_map(|at| Some((at, columns_at(at)?)))?;
    let below = data_after(first)
        .filter(|_| rows[first].is_comment)
        .and_then(|next| Some((next, columns_at(next)?)));
    let (at, (header, columns)) = below.unwrap_or((first, found));
    let data = data_after(at).unwrap_or(rows.len());
    let start = rows[if rows[at].is_comment { data - 1 } else { at }].end;
    Some((layout(head, &header, start, data), header, columns))
}

/// Whether a column that holds whole positions says so by its name.
fn is_named(columns: &Columns) -> bool {
    let name = columns.axes[0].name.to_lowercase();
    name.len() <= "the_geometry".len() && (name.contains("geom") || name.contains("wkt"))
}

fn without_header(head: &Head, wanted: &Wanted) -> Option<Result<FoundLayout, Fault>> {
    let rows = &head.rows;
    let is_by_number = wanted.axes[0]
        .iter()
        .chain(&wanted.geometry)
        .any(|name| is_number(name));
    let (at, width, numbers) =
        leading_numbers(head).or_else(|| numbers_among_text(head, wanted, is_by_number))?;
    // Words above the numbers may be a header whose names are unknown, perhaps without one for row
    // labels, or with other gaps than the rows have.
    let is_header = |row: &HeadRow| {
        let is_as_wide = |delimiter: &u8| row.text.split(char::from(*delimiter)).count() == width;
        let has_names = row.cells.len() >= 2
            && (head.delimiter != b' ' || (width - 1..=width).contains(&row.cells.len()))
            || head.names(at - 1).len() == width
            || DELIMITERS[..4].iter().any(is_as_wide)
                && !row.text.contains(|it: char| it.is_ascii_digit())
            || columns::names_coordinates(&row.text);
        !row.is_comment && has_names
    };
    if !is_by_number && rows[..at].last().is_some_and(is_header) {
        return None;
    }
    let header = head.header((1..=width).map(|number| number.to_string()).collect(), at);
    let mut columns = match columns::numbered(&header, wanted, &numbers) {
        Ok(columns) => columns,
        Err(Fault::Whole(problem, advice)) => {
            return Some(Err(Fault::Whole(
                format!("there is no header, and {problem}"),
                advice,
            )));
        }
        Err(fault) => return Some(Err(fault)),
    };
    let taken = Vec::from_iter(columns.numeric().map(|column| &*column.name)).join(", ");
    if at > 0 || !is_by_number && numbers.first() != Some(&0) {
        let above = rows[..at].last().map_or(String::new(), |row| {
            format!(" {} is taken as a title;", quoted(&row.text))
        });
        columns.notes.push(format!(
            "there is no header above line {}, so the columns are taken by number;{above} \
             those in use are {taken}",
            rows[at].start.1 + 1
        ));
    }
    Some(Ok((
        layout(head, &header, rows[at].start, at),
        header,
        columns,
    )))
}

/// If rows start with two numbers: the first row of data, the width, and the columns that may
/// serve unasked.
fn leading_numbers(head: &Head) -> Option<(usize, usize, Vec<usize>)> {
    let starts_with_number =
        |row: &HeadRow| !row.is_comment && row.cells.iter().take(2).any(|cell| is_number(cell));
    let at = head.rows.iter().position(starts_with_number)?;
    let width = head.usual(at, |row| row.cells.len()).max(2);
    let is_data = head.rows[at]
        .cells
        .first_chunk::<2>()?
        .iter()
        .all(|cell| is_coordinate(head, cell));
    is_data.then(|| (at, width, (0..width).collect()))
}

/// The same if rows also have text. Unless the flags name them, the only numbers must be two or
/// three columns side by side.
fn numbers_among_text(
    head: &Head,
    wanted: &Wanted,
    is_by_number: bool,
) -> Option<(usize, usize, Vec<usize>)> {
    let least = if wanted.geometry.is_some() { 0 } else { 2 };
    let at = head
        .rows
        .iter()
        .position(|row| !row.is_comment && row.numbers() >= least)?;
    let width = head.usual(at, |row| row.fields);
    let is_numeric = |&column: &usize| {
        let cells = || {
            head.data(at)
                .filter_map(|row| row.cells.get(column))
                .filter(|cell| !cell.is_empty())
        };
        2 * cells().filter(|cell| is_coordinate(head, cell)).count() > cells().count()
    };
    let numbers: Vec<_> = (0..width).filter(is_numeric).collect();
    if is_by_number {
        let is_in_row = |name: &String| {
            name.parse()
                .is_ok_and(|number: usize| (1..=width).contains(&number))
        };
        let is_split = wanted
            .axes
            .iter()
            .chain([&wanted.geometry])
            .flatten()
            .all(is_in_row)
            && width > 1;
        return is_split.then(|| (at, width, Vec::new()));
    }
    // Which of two angles is the longitude is too much to guess.
    (wanted.preference != Preference::ForcedDegrees || wanted.like.is_some()).then_some(())?;
    let are_together =
        (2..=3).contains(&numbers.len()) && numbers.windows(2).all(|pair| pair[0] + 1 == pair[1]);
    are_together.then_some((at, width, numbers))
}

/// Under a comma, `100,5 200,5` would have the number `5 200`.
fn is_coordinate(head: &Head, cell: &str) -> bool {
    is_number(cell) && !(head.delimiter == b',' && cell.contains(' '))
}

fn layout(head: &Head, header: &Header, start: (usize, u64), data: usize) -> CsvLayout {
    CsvLayout {
        delimiter: head.delimiter,
        names: header.names.clone(),
        usual_fields: head.usual(data, |row| row.fields),
        start,
    }
}

/// What is wrong with the row that looks most like a header: the words above the numbers, or else
/// the first row that is as wide as the next.
fn complaint(heads: &[Head], wanted: &Wanted) -> Fault {
    let like_next = |head: &Head| {
        let is_like_next = |pair: &[HeadRow]| {
            !pair[0].is_comment
                && pair[0].cells.len() > 1
                && pair[0].cells.len() == pair[1].cells.len()
        };
        head.rows.windows(2).position(is_like_next)
    };
    let likely = heads.iter().filter_map(|head| {
        Some((
            head,
            head.words_above_numbers().or_else(|| like_next(head))?,
        ))
    });
    let widest = || {
        heads
            .iter()
            .filter(|head| !head.rows.is_empty())
            .max_by_key(|head| {
                (
                    head.delimiter != b' ' && head.rows[0].cells.len() > 1,
                    head.rows[0].cells.len(),
                )
            })
    };
    let Some((head, at)) = likely
        .min_by_key(|(head, at)| head.rows[*at].start)
        .or_else(|| Some((widest()?, 0)))
    else {
        return "the file is empty".into();
    };
    let row = &head.rows[at];
    if row.numbers() < 2 {
        let header = head.header(head.names(at), at + 1);
        let mismatch =
            || format!("the rows do not fit the header {}", listed(&header.names)).into();
        return columns::find(&header, wanted, Matching::Inferred)
            .err()
            .unwrap_or_else(mismatch);
    }
    let header = head.header(
        (1..=row.cells.len())
            .map(|number| number.to_string())
            .collect(),
        at,
    );
    let above = head.rows[..at]
        .last()
        .map_or(String::new(), |row| format!(" below {}", quoted(&row.text)));
    let advice = match columns::find(&header, &Wanted::default(), Matching::Evident) {
        Err(Fault::Whole(_, advice)) => advice,
        _ => Vec::new(),
    };
    let problem = format!(
        "no column has a name that fits; the rows start{above} with {}; choose the columns \
         by number",
        listed(&row.cells)
    );
    Fault::Whole(problem, advice)
}
