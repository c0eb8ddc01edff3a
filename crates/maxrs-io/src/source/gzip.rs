//! Gzip files of several members, with the zeros that tape and block devices pad them with.

use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::GzDecoder;

pub(crate) const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

/// The member at hand, until the file has ended.
pub(crate) struct Gunzipped<R>(Option<GzDecoder<BufReader<R>>>);

impl<R: Read> Gunzipped<R> {
    pub(crate) fn new(bytes: R) -> Self {
        Self(Some(GzDecoder::new(BufReader::with_capacity(
            32 << 10,
            bytes,
        ))))
    }
}

impl<R: Read> Read for Gunzipped<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = self.0.as_mut().filter(|_| !buffer.is_empty()) {
            if let count @ 1.. = member.read(buffer)? {
                return Ok(count);
            }
            let has_more = skip_zeros(member.get_mut())?;
            let ended = self.0.take().filter(|_| has_more);
            self.0 = ended.map(|member| GzDecoder::new(member.into_inner()));
        }
        Ok(0)
    }
}

/// Whether anything follows the zeros.
fn skip_zeros(bytes: &mut impl BufRead) -> io::Result<bool> {
    while let buffer @ [_, ..] = bytes.fill_buf()? {
        match buffer.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(true),
            zeros => bytes.consume(zeros),
        }
    }
    Ok(false)
}
