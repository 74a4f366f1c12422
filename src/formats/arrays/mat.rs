//! MATLAB's `.mat`, of versions 5 to 7: a header, then elements that each have a type and a length. An array is an element
//! of elements, and may be compressed.

use super::layer::Layer;
use super::number::{NumberType, Run, Sort};
use super::variables::{Stored, UsualAxis, Variables};
use crate::formats::syntax::MAX_DEPTH;
use crate::text::source::MATLAB;
use std::io::Read;
use std::ops::Range;
use std::sync::Arc;

const HEADER: usize = 128;
const HDF5: &[u8] = b"MATLAB 7.3 MAT-file";
const DAMAGED: &str = "the MATLAB file is damaged or cut short";
/// MATLAB's own names have at most 63 letters, or 2048 in its latest versions.
const LONGEST_NAME: usize = 4096;

/// The types of elements that hold no numbers.
const ARRAY: u32 = 14;
const COMPRESSED: u32 = 15;
/// The classes of arrays.
const CELL: usize = 1;
const STRUCT: usize = 2;
const SPARSE: usize = 5;
const NUMERIC: Range<usize> = 6..16;
const OPAQUE: usize = 17;
/// The flags beside an array's class.
const COMPLEX: usize = 0x800;
const LOGICAL: usize = 0x200;

pub(super) fn recognises(bytes: &[u8]) -> bool {
    let has_version = matches!(bytes.get(HEADER - 4..HEADER), Some(b"\x00\x01IM" | b"\x01\x00MI"));
    bytes.starts_with(HDF5) || (bytes.starts_with(MATLAB) && has_version)
}

/// A cursor over the elements in some bytes.
struct Elements<'a> {
    bytes: &'a Arc<Vec<u8>>,
    rest: Range<usize>,
    is_big_endian: bool,
}

fn word_at(bytes: &[u8], at: usize, is_big_endian: bool) -> Option<u32> {
    let word = *bytes.get(at..)?.first_chunk()?;
    Some(if is_big_endian { u32::from_be_bytes(word) } else { u32::from_le_bytes(word) })
}

impl<'a> Elements<'a> {
    /// The next one's type, and the place of its content.
    fn next(&mut self) -> Result<(u32, Range<usize>), &'static str> {
        let (at, end) = (self.rest.start, self.rest.end);
        let word = |at: usize| word_at(&self.bytes[..end], at, self.is_big_endian).ok_or(DAMAGED);
        let first = word(at)?;
        // Up to four bytes may share eight with their type and length.
        let (kind, start, length) = match first >> 16 {
            0 => (first, at + 8, word(at + 4)? as usize),
            length @ 1..=4 => (first & 0xffff, at + 4, length as usize),
            _ => return Err(DAMAGED),
        };
        let padding = if kind == COMPRESSED { 0 } else { (start + length - at).wrapping_neg() % 8 };
        self.rest.start = (start + length + padding).min(end);
        if start + length > end { Err(DAMAGED) } else { Ok((kind, start..start + length)) }
    }

    /// The next one as numbers, with the byte at which they start.
    fn numbers(&mut self) -> Result<(Run<'a>, usize), &'static str> {
        let (kind, place) = self.next()?;
        let (sort, bytes) = match kind {
            1 => (Sort::Signed, 1),
            2 | 16 => (Sort::Unsigned, 1),
            3 => (Sort::Signed, 2),
            4 => (Sort::Unsigned, 2),
            5 => (Sort::Signed, 4),
            6 => (Sort::Unsigned, 4),
            7 => (Sort::Float, 4),
            9 => (Sort::Float, 8),
            12 => (Sort::Signed, 8),
            13 => (Sort::Unsigned, 8),
            _ => return Err(DAMAGED),
        };
        let number = NumberType { sort, bytes, is_big_endian: self.is_big_endian };
        Ok((Run { number, data: &self.bytes[place.clone()] }, place.start))
    }

    /// The elements within the next one, which must be an array.
    fn array(&mut self) -> Result<Self, &'static str> {
        match self.next()? {
            (ARRAY, rest) => Ok(Self { rest, ..*self }),
            _ => Err(DAMAGED),
        }
    }
}

pub(super) fn read(bytes: Vec<u8>, variables: &mut Variables) -> Result<(), String> {
    if bytes.starts_with(HDF5) {
        return Err("this MATLAB file is of version 7.3, which is HDF5 and is not read; save it again with -v7".into());
    }
    let is_big_endian = bytes[HEADER - 2] == b'M';
    let mut elements = Elements { rest: HEADER..bytes.len(), bytes: &Arc::new(bytes), is_big_endian };
    while !elements.rest.is_empty() {
        match elements.next()? {
            (ARRAY, rest) => read_array(Elements { rest, ..elements }, None, 0, variables)?,
            (COMPRESSED, place) => {
                let bytes = &Arc::new(unpacked(&elements.bytes[place], is_big_endian, variables)?);
                read_array(Elements { bytes, rest: 0..bytes.len(), is_big_endian }, None, 0, variables)?;
            }
            _ => return Err(DAMAGED.into()),
        }
    }
    Ok(())
}

/// The content of a compressed array, whose first bytes give its length.
fn unpacked(packed: &[u8], is_big_endian: bool, variables: &mut Variables) -> Result<Vec<u8>, String> {
    /// No data packs more tightly.
    const MOST_RATIO: usize = 1032;
    let (mut stream, mut tag) = (flate2::bufread::ZlibDecoder::new(packed), [0; 8]);
    stream.read_exact(&mut tag).map_err(|_| DAMAGED)?;
    let is_an_array = word_at(&tag, 0, is_big_endian) == Some(ARRAY);
    let length = word_at(&tag, 4, is_big_endian).filter(|_| is_an_array).ok_or(DAMAGED)? as usize;
    if length > MOST_RATIO * packed.len() {
        return Err(DAMAGED.into());
    }
    variables.make_room(length as u64)?;
    // Reading on to the end, past any padding, checks the checksum.
    let mut content = Vec::with_capacity(length + 8);
    let found = stream.take(length as u64 + 8).read_to_end(&mut content).map_err(|_| DAMAGED)?;
    if (length..length + 8).contains(&found) { Ok(content) } else { Err(DAMAGED.into()) }
}

fn text_of(letters: &[u8]) -> String {
    String::from_utf8_lossy(letters.split(|&letter| letter == 0).next().unwrap_or_default()).into()
}

/// `path` is the name of an array within a cell array or a struct, which has none of its own.
fn read_array(mut parts: Elements, path: Option<&str>, depth: usize, variables: &mut Variables) -> Result<(), String> {
    if depth > MAX_DEPTH || path.is_some_and(|path| path.len() > LONGEST_NAME) {
        return Err(format!("its structs and cells are nested past the limit of {MAX_DEPTH}"));
    }
    if parts.rest.is_empty() {
        return variables.add(path.unwrap_or(""), Layer::Other("an empty array")).map(drop);
    }
    let flags = parts.numbers()?.0.index(0).ok_or(DAMAGED)?;
    let class = flags & 0xff;
    let mut shape = Vec::new();
    if class != OPAQUE {
        let lengths = Some(parts.numbers()?.0).filter(|lengths| lengths.len() <= MAX_DEPTH).ok_or(DAMAGED)?;
        shape = (0..lengths.len()).map(|axis| lengths.index(axis)).collect::<Option<_>>().ok_or(DAMAGED)?;
    }
    let own_name = text_of(Some(parts.numbers()?.0.data).filter(|name| name.len() <= LONGEST_NAME).ok_or(DAMAGED)?);
    let name = path.unwrap_or(&own_name);
    let count = shape.iter().try_fold(1usize, |count, &length| count.checked_mul(length)).ok_or(DAMAGED)?;
    let layer = match class {
        _ if flags & COMPLEX != 0 => Layer::Other("complex numbers; save their absolute values"),
        CELL => return (0..count).try_for_each(|_| read_array(parts.array()?, Some(name), depth + 1, variables)),
        STRUCT => {
            let length = parts.numbers()?.0.index(0).ok_or(DAMAGED)?;
            let fields = parts.numbers()?.0.data.chunks(length.max(1));
            for field in fields.clone().cycle().take(count.saturating_mul(fields.len())) {
                read_array(parts.array()?, Some(&format!("{name}.{}", text_of(field))), depth + 1, variables)?;
            }
            return Ok(());
        }
        SPARSE => {
            let (rows, starts, mut values) = (parts.numbers()?.0, parts.numbers()?.0, parts.numbers()?.0);
            // MATLAB writes truth values as bytes, whatever type it states.
            if flags & LOGICAL != 0 && values.data.len() <= rows.len() {
                values.number = NumberType { sort: Sort::Unsigned, bytes: 1, ..values.number };
            }
            variables.make_room_for_entries(values.len())?;
            let size = <[usize; 2]>::try_from(shape).map_err(|_| DAMAGED)?;
            Layer::compressed(size, 1, starts, rows, |at| values.get(at)).ok_or(DAMAGED)?
        }
        _ if NUMERIC.contains(&class) => {
            let (values, start) = Some(parts.numbers()?).filter(|(values, _)| values.len() == count).ok_or(DAMAGED)?;
            let array = Stored { bytes: parts.bytes, start, number: values.number, shape, is_by_columns: true };
            return variables.add_dense(name, &array, UsualAxis::Last);
        }
        _ => Layer::Other("text or an object; of a table or a graph, save table2array or adjacency"),
    };
    variables.add(name, layer).map(drop)
}
