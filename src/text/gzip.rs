//! Gzip files of several members, which a tape or a block device may have padded with zeros.

use flate2::bufread::GzDecoder;
use std::io::{self, BufRead, Read};

pub(super) struct Members<R> {
    /// `None` after the last.
    present: Option<GzDecoder<R>>,
}

/// More zeros than this are no padding.
const MOST_PADDING: usize = 1 << 24;

impl<R: BufRead> Members<R> {
    pub fn new(input: R) -> Self {
        Self { present: Some(GzDecoder::new(input)) }
    }
}

/// Passes over zeros, and returns whether anything follows them.
fn goes_on(input: &mut impl BufRead) -> io::Result<bool> {
    let mut padding = 0;
    loop {
        let ahead = input.fill_buf()?;
        let zeros = ahead.iter().take_while(|&&byte| byte == 0).count();
        if zeros == 0 || padding > MOST_PADDING {
            return Ok(!ahead.is_empty());
        }
        input.consume(zeros);
        padding += zeros;
    }
}

impl<R: BufRead> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(mut member) = self.present.take() {
            let length = member.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                self.present = Some(member);
                return Ok(length);
            }
            let mut rest = member.into_inner();
            self.present = goes_on(&mut rest)?.then(|| GzDecoder::new(rest));
        }
        Ok(0)
    }
}
