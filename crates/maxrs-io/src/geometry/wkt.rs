//! Well-known text, with the `SRID=…;` of PostGIS. Its numbers stay exact.

use super::model::{BAD_COORDINATE, CellGeometry, Flaw, GeometryKind, PathKind, deeper};

const MALFORMED: Flaw = " is not a WKT point, line or polygon";

/// Whether the text starts like WKT and ends like it.
pub(super) fn is_wkt(text: &str) -> bool {
    let mut rest = WktText(text);
    rest.srid();
    rest.tag().is_some() && (rest.take("EMPTY") || rest.take("(") && text.trim_end().ends_with(')'))
}

pub(super) fn read(text: &str) -> Result<CellGeometry, Flaw> {
    let mut rest = WktText(text);
    let mut geometry = CellGeometry {
        srid: rest.srid(),
        ..CellGeometry::default()
    };
    rest.tagged(&mut geometry, 0)?;
    rest.0
        .trim()
        .is_empty()
        .then_some(geometry)
        .ok_or(MALFORMED)
}

/// What is left to read.
struct WktText<'a>(&'a str);

impl WktText<'_> {
    /// Passes over a word in any case, if it comes next.
    fn take(&mut self, word: &str) -> bool {
        let found = self.0.trim_start().split_at_checked(word.len());
        let found = found.filter(|(start, _)| start.eq_ignore_ascii_case(word));
        self.0 = found.map_or(self.0, |(_, rest)| rest);
        found.is_some()
    }

    fn srid(&mut self) -> Option<u32> {
        let (code, rest) = self.take("SRID=").then(|| self.0.split_once(';'))??;
        self.0 = rest;
        code.trim().parse().ok()
    }

    /// The kind, and the letters that say which numbers follow x and y.
    fn tag(&mut self) -> Option<(GeometryKind, &'static str)> {
        let (kind, _) = GeometryKind::ALL
            .into_iter()
            .find(|(_, name)| self.take(name))?;
        Some((
            kind,
            ["ZM", "Z", "M"]
                .into_iter()
                .find(|letters| self.take(letters))
                .unwrap_or(""),
        ))
    }

    fn tagged(&mut self, out: &mut CellGeometry, depth: usize) -> Result<(), Flaw> {
        let (kind, letters) = self.tag().ok_or(MALFORMED)?;
        self.body(out, kind, letters, depth)
    }

    fn body(
        &mut self,
        out: &mut CellGeometry,
        kind: GeometryKind,
        letters: &str,
        depth: usize,
    ) -> Result<(), Flaw> {
        let before = out.corners.len();
        self.list(&mut |text, number| match (kind, kind.member()) {
            // The points of a multiple need no brackets of their own.
            (GeometryKind::MultiPoint, _) if !text.0.trim_start().starts_with(['(', 'E', 'e']) => {
                text.corner(out, letters)
                    .map(|()| out.end_path(PathKind::Point))
            }
            (_, Some(member)) => text.body(out, member, letters, depth),
            (GeometryKind::Collection, _) => text.tagged(out, deeper(depth)?),
            (GeometryKind::Polygon, _) => text
                .list(&mut |text, _| text.corner(out, letters))
                .map(|()| out.end_ring(number)),
            _ => text.corner(out, letters),
        })?;
        match kind {
            GeometryKind::Point if out.corners.len() > before + 1 => return Err(MALFORMED),
            GeometryKind::Point => out.end_path(PathKind::Point),
            GeometryKind::Line => out.end_path(PathKind::Line),
            _ => {}
        }
        Ok(())
    }

    /// `EMPTY`, or items in brackets. `item` also gets each one's number.
    fn list(
        &mut self,
        item: &mut dyn FnMut(&mut Self, usize) -> Result<(), Flaw>,
    ) -> Result<(), Flaw> {
        if self.take("EMPTY") {
            return Ok(());
        }
        self.take("(").then_some(()).ok_or(MALFORMED)?;
        for number in 0.. {
            item(self, number)?;
            if !self.take(",") {
                break;
            }
        }
        self.take(")").then_some(()).ok_or(MALFORMED)
    }

    fn corner(&mut self, out: &mut CellGeometry, letters: &str) -> Result<(), Flaw> {
        let numbers;
        (numbers, self.0) = self.0.split_at(self.0.find([',', ')']).ok_or(MALFORMED)?);
        let mut words = numbers.split_whitespace();
        let words: [_; 5] = std::array::from_fn(|_| words.next());
        let has_height = match (letters, words.iter().flatten().count()) {
            ("", 2) | ("M", 3) => false,
            ("" | "Z", 3) | ("" | "ZM", 4) => true,
            _ => return Err(MALFORMED),
        };
        let number = |at: usize| words[at].and_then(|word| word.parse().ok());
        let position = number(0).zip(number(1)).ok_or(BAD_COORDINATE)?;
        out.corners
            .push((position.into(), number(2).filter(|_| has_height)));
        Ok(())
    }
}
