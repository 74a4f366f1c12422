//! The bytes of a file, unpacked, within limits.

use std::cell::Cell;
use std::io::{self, Read};
use std::{fs::File, path::Path};

/// The most bytes of a file, after unpacking.
const MAX_BYTES: usize = 4 << 30;
/// Past this size, a gzip file may be at most [`MAX_RATIO`] times its packed bytes. Networks pack 3 to 50 times.
const FREE_BYTES: usize = 32 << 20;
const MAX_RATIO: usize = 100;
const CHUNK: u64 = 1 << 20;

struct Counted<'a, R>(R, &'a Cell<usize>);

impl<R: Read> Read for Counted<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|length| self.1.set(self.1.get() + length))
    }
}

pub(super) fn bytes(path: &Path) -> Result<Vec<u8>, String> {
    if path == Path::new("-") {
        return unpack(io::stdin().lock());
    }
    let file = File::open(path).map_err(|error| error.to_string())?;
    if file.metadata().is_ok_and(|found| found.len() > MAX_BYTES as u64) {
        return Err(too_large());
    }
    unpack(file)
}

fn too_large() -> String {
    format!("larger than the limit of {} GiB", MAX_BYTES >> 30)
}

pub(super) fn unpack(mut input: impl Read) -> Result<Vec<u8>, String> {
    let mut magic = Vec::new();
    input.by_ref().take(4).read_to_end(&mut magic).map_err(|error| error.to_string())?;
    let others: [(&[u8], &str); 4] = [
        (b"PK\x03\x04", "a zip archive or a spreadsheet"),
        (b"BZh9", "bzip2"),
        (b"\xfd7zX", "xz"),
        (b"\x28\xb5\x2f\xfd", "zstd"),
    ];
    if let Some((_, kind)) = others.iter().find(|other| magic == other.0) {
        return Err(format!("this is {kind}; unpack it or save it as CSV first (only gzip is read directly)"));
    }
    let packed = Cell::new(0);
    let counted = Counted(magic.as_slice().chain(input), &packed);
    let is_gzip = magic.starts_with(b"\x1f\x8b");
    let mut reader: Box<dyn Read> =
        if is_gzip { Box::new(flate2::read::MultiGzDecoder::new(counted)) } else { Box::new(counted) };
    let mut bytes = Vec::new();
    loop {
        let start = bytes.len();
        if let Err(error) = reader.by_ref().take(CHUNK).read_to_end(&mut bytes) {
            let line = crate::text::line_of(&bytes, bytes.len());
            return Err(if is_gzip {
                format!("the gzip data is truncated or damaged near line {line} ({error})")
            } else {
                error.to_string()
            });
        }
        if bytes.len() > MAX_BYTES {
            return Err(too_large());
        }
        if bytes.len() > FREE_BYTES + MAX_RATIO * packed.get() {
            return Err(format!(
                "it unpacks to more than {MAX_RATIO} times its size, which is the limit; if it really is a network, gunzip it first"
            ));
        }
        // No text has four zero bytes in a row, so the decoder will refuse what is here.
        if bytes.len() == start || memchr::memmem::find(&bytes[start..], &[0; 4]).is_some() {
            return Ok(bytes);
        }
    }
}
