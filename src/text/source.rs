//! The bytes of a file, unpacked, within limits.

use super::gzip::Members;
use std::cell::Cell;
use std::io::{self, Read};
use std::{fs::File, path::Path};

/// Past this size, a gzip file may be at most [`MAX_RATIO`] times its packed bytes. Networks pack 3 to 50 times.
const FREE_BYTES: usize = 32 << 20;
const MAX_RATIO: usize = 100;
/// A dense matrix is nearly all zeros, and packs up to 1000 times. It is an array, or a text with lines this long.
const FREE_BYTES_OF_A_MATRIX: usize = 1 << 30;
const LONG_LINE: usize = 1000;
const CHUNK: u64 = 1 << 20;

/// How a zip archive, a NumPy file and a MATLAB file start.
pub(crate) const MATLAB: &[u8] = b"MATLAB ";
pub(crate) const ZIP: &[u8] = b"PK\x03\x04";
pub(crate) const NUMPY: &[u8] = b"\x93NUMPY";

struct Counted<'a, R>(R, &'a Cell<usize>);

impl<R: Read> Read for Counted<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|length| self.1.set(self.1.get() + length))
    }
}

/// Reads a file, or standard input for `-`, of at most `limit` bytes after unpacking. It must be a text, or start in one of
/// the `binary` ways.
pub(crate) fn bytes(path: &Path, limit: usize, binary: &[&[u8]]) -> Result<Vec<u8>, String> {
    if path == Path::new("-") {
        return unpack(io::stdin().lock(), limit, binary);
    }
    let file = File::open(path).map_err(|error| error.to_string())?;
    if file.metadata().is_ok_and(|found| found.len() > limit as u64) {
        return Err(too_large(limit));
    }
    unpack(file, limit, binary)
}

fn too_large(limit: usize) -> String {
    let size = if limit >= 1 << 30 { format!("{} GiB", limit >> 30) } else { format!("{} MiB", limit >> 20) };
    format!("larger than the limit of {size}")
}

/// Names a binary format, with the way to convert it.
fn binary_format(start: &[u8]) -> Option<String> {
    const UNPACK: &str = "unpack it first (only gzip is read directly)";
    const SAVE: &str = "save the links as CSV";
    let known: [(usize, &[u8], &str, &str); 14] = [
        (0, ZIP, "a zip archive or a spreadsheet", "unpack it or save it as CSV first (only gzip is read directly)"),
        (4, b"1AY&SY", "bzip2", UNPACK),
        (0, b"\xfd7zX", "xz", UNPACK),
        (0, b"\x28\xb5\x2f\xfd", "zstd", UNPACK),
        (0, b"7z\xbc\xaf", "a 7z archive", UNPACK),
        (0, b"Rar!\x1a", "a RAR archive", UNPACK),
        (257, b"ustar", "a tar archive", UNPACK),
        (
            0,
            b"\xd0\xcf\x11\xe0",
            "an Excel 97 workbook, or one with a password",
            "save it as CSV, or as .xlsx without a password",
        ),
        (0, b"PAR1\x15", "Parquet", SAVE),
        (0, NUMPY, "a NumPy array", "write it with numpy.savetxt"),
        (0, b"\x80\x04\x95", "a Python pickle", "load it, and write GraphML"),
        (0, b"\x80\x05\x95", "a Python pickle", "load it, and write GraphML"),
        (0, b"MATLAB 5", "a MATLAB file", "write the table as CSV"),
        (0, b"SQLite format 3\0", "an SQLite database", "for a stored graph use `minifield export`"),
    ];
    let is_there =
        |(at, magic, ..): &&(usize, &[u8], &str, &str)| start.get(*at..).is_some_and(|rest| rest.starts_with(magic));
    let is_text = start.iter().all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace());
    known.iter().find(is_there).filter(|_| !is_text).map(|(_, _, kind, cure)| format!("this is {kind}; {cure}"))
}

pub(crate) fn unpack(mut input: impl Read, limit: usize, binary: &[&[u8]]) -> Result<Vec<u8>, String> {
    let mut magic = Vec::new();
    input.by_ref().take(4).read_to_end(&mut magic).map_err(|error| error.to_string())?;
    let packed = Cell::new(0);
    let counted = Counted(magic.as_slice().chain(input), &packed);
    let is_gzip = magic.starts_with(b"\x1f\x8b");
    let mut reader: Box<dyn Read> = if is_gzip {
        Box::new(Members::new(io::BufReader::with_capacity(1 << 15, counted)))
    } else {
        Box::new(counted)
    };
    let (mut bytes, mut free_bytes) = (Vec::new(), FREE_BYTES);
    loop {
        let start = bytes.len();
        if bytes.capacity() - start <= CHUNK as usize {
            let room = (start / 2).min(limit - start) + 2 * CHUNK as usize;
            bytes
                .try_reserve_exact(room)
                .map_err(|_| format!("it does not fit in memory after {} MiB", start >> 20))?;
        }
        if let Err(error) = reader.by_ref().take(CHUNK).read_to_end(&mut bytes) {
            let line = crate::text::line_of(&bytes, bytes.len());
            return Err(if is_gzip {
                format!("the gzip data is truncated or damaged near line {line} ({error})")
            } else {
                error.to_string()
            });
        }
        let is_text = !binary.iter().any(|magic| bytes.starts_with(magic));
        if let Some(cause) = (start == 0 && is_text).then(|| binary_format(&bytes[..bytes.len().min(512)])).flatten() {
            return Err(cause);
        }
        if bytes.len() > limit {
            return Err(too_large(limit));
        }
        if start == 0 {
            let lines = memchr::memchr_iter(b'\n', &bytes).count();
            let is_a_matrix = !is_text || (1..=bytes.len() / LONG_LINE).contains(&lines);
            free_bytes = if is_a_matrix { FREE_BYTES_OF_A_MATRIX } else { FREE_BYTES };
        }
        if bytes.len() > free_bytes + MAX_RATIO * packed.get() {
            return Err(format!(
                "it unpacks to more than {MAX_RATIO} times its size, which is the limit; if it really is that large, gunzip it first"
            ));
        }
        // No text has four zero bytes in a row, so the decoder will refuse what is here.
        if bytes.len() == start || (is_text && memchr::memmem::find(&bytes[start..], &[0; 4]).is_some()) {
            return Ok(bytes);
        }
    }
}
