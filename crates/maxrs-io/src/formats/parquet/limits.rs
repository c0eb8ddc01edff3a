//! Checks the sizes that a file states, before the library sets memory aside for them.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};

use bytes::Bytes;
use parquet::basic::Encoding;
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::errors::{ParquetError, Result};
use parquet::file::reader::{ChunkReader, Length};

use crate::source::gzip::{GZIP_MAGIC, Gunzipped};

/// No page and no footer may be larger, packed or unpacked. Most programs write pages of 1 MiB.
pub(super) const MAX_PAGE_BYTES: u64 = 256 << 20;

/// In the compact protocol of Thrift, the next field is an integer of 32 bits.
const NEXT_INTEGER: u8 = 0x15;

pub(super) struct CheckedFile {
    pub(super) file: File,
    /// `None` while only the footer is read.
    pub(super) page_limit: Option<u64>,
}

impl CheckedFile {
    fn check(&self, bytes: u64) -> Result<()> {
        let limit = self.page_limit.unwrap_or(MAX_PAGE_BYTES);
        let problem = || format!("a page has more than the limit of {} MiB", limit >> 20);
        (bytes <= limit)
            .then_some(())
            .ok_or_else(|| ParquetError::General(problem()))
    }
}

/// Takes a number with seven bits to a byte from the start of some bytes.
fn take_number(bytes: &mut &[u8]) -> Option<u64> {
    let length = bytes.iter().take(9).position(|byte| byte & 0x80 == 0)? + 1;
    let digits = bytes.split_off(..length)?.iter().rev();
    Some(digits.fold(0, |number, byte| number << 7 | u64::from(byte & 0x7f)))
}

/// A page's header starts with its type and its unpacked size, doubled to make room for a sign.
fn unpacked_size(header: &[u8]) -> Option<u64> {
    let [NEXT_INTEGER, 0..=0x7f, NEXT_INTEGER, size @ ..] = header else {
        return None;
    };
    Some(take_number(&mut &*size)? / 2)
}

/// How many lengths a page of texts in a delta encoding claims. They follow its levels, the size of
/// a block and the number of its parts.
fn claimed_lengths(page: &Page, has_levels: bool) -> Option<u64> {
    let is_delta = matches!(
        page.encoding(),
        Encoding::DELTA_BYTE_ARRAY | Encoding::DELTA_LENGTH_BYTE_ARRAY
    );
    let levels = match page {
        _ if !is_delta => return None,
        Page::DataPageV2 {
            def_levels_byte_len,
            ..
        } => *def_levels_byte_len as usize,
        _ if has_levels => {
            (u32::from_le_bytes(*page.buffer().first_chunk()?) as usize).checked_add(4)?
        }
        _ => 0,
    };
    let rest = &mut page.buffer().get(levels..)?;
    take_number(rest)
        .and(take_number(rest))
        .and(take_number(rest))
}

impl Length for CheckedFile {
    fn len(&self) -> u64 {
        Length::len(&self.file)
    }
}

impl ChunkReader for CheckedFile {
    type T = BufReader<File>;

    fn get_read(&self, start: u64) -> Result<Self::T> {
        let mut reader = self.file.get_read(start)?;
        if self.page_limit.is_some() {
            let size = unpacked_size(reader.fill_buf()?);
            self.check(size.ok_or_else(|| ParquetError::General("a page has no header".into()))?)?;
        }
        Ok(reader)
    }

    fn get_bytes(&self, start: u64, length: usize) -> Result<Bytes> {
        self.check(length as u64)?;
        if start.saturating_add(length as u64) > self.len() {
            return Err(ParquetError::EOF("the file is cut short".into()));
        }
        let bytes = self.file.get_bytes(start, length)?;
        // The library unpacks gzip to its end, whatever size the header states.
        if let Some(limit) = self.page_limit.filter(|_| bytes.starts_with(&GZIP_MAGIC)) {
            let unpacked = io::copy(
                &mut Gunzipped::new(&bytes[..]).take(limit + 1),
                &mut io::sink(),
            );
            self.check(unpacked.unwrap_or(0))?;
        }
        Ok(bytes)
    }
}

/// Refuses a page that claims more values than it can have.
pub(super) struct CheckedPages {
    pub(super) pages: Box<dyn PageReader>,
    /// Whether the column may have nulls.
    pub(super) has_levels: bool,
}

impl PageReader for CheckedPages {
    fn get_next_page(&mut self) -> Result<Option<Page>> {
        let is_false = |page: &Page| {
            let count = u64::from(page.num_values());
            match page {
                Page::DictionaryPage { buf, .. } => count > buf.len() as u64 + 1,
                _ => claimed_lengths(page, self.has_levels)
                    .is_some_and(|claimed| claimed > count.min(MAX_PAGE_BYTES / 8)),
            }
        };
        match self.pages.get_next_page()? {
            Some(page) if is_false(&page) => {
                Err(ParquetError::General("a page is cut short".into()))
            }
            page => Ok(page),
        }
    }

    fn peek_next_page(&mut self) -> Result<Option<PageMetadata>> {
        self.pages.peek_next_page()
    }

    fn skip_next_page(&mut self) -> Result<()> {
        self.pages.skip_next_page()
    }
}

impl Iterator for CheckedPages {
    type Item = Result<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}
