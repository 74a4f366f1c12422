//! NumPy's `.npy`: a magic string, a header that is a Python dict of three keys, and the values.
//!
//! Only two-dimensional arrays of plain numbers are read. So the header needs no parser of Python, and nothing is ever
//! unpickled.

use super::array::Array;
use super::builder::Builder;
use super::format::Format;
use super::tables;
use crate::model::{MAX_LINKS, MAX_NODES};
use crate::text::source::NUMPY;
use crate::text::{Delimiter, excerpt};
use std::fmt::Write;

/// Each is held as a double while it is read.
const MAX_ENTRIES: usize = 1 << 29;

/// NumPy's type of a number.
#[derive(Clone, Copy)]
struct NumberType {
    /// `b`, `i`, `u` or `f`.
    kind: char,
    bytes: usize,
    is_big_endian: bool,
}

impl NumberType {
    /// From a description such as `<f8`.
    fn of(description: &str) -> Option<Self> {
        let (kind, bytes) = (description.chars().nth(1)?, description.get(2..)?.parse().ok()?);
        let is_known = matches!((kind, bytes), ('b', 1) | ('i' | 'u', 1 | 2 | 4 | 8) | ('f', 4 | 8));
        is_known.then_some(Self { kind, bytes, is_big_endian: description.starts_with('>') })
    }

    fn bits(self, bytes: &[u8]) -> u64 {
        let shifted_in = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        if self.is_big_endian { bytes.iter().fold(0, shifted_in) } else { bytes.iter().rev().fold(0, shifted_in) }
    }

    fn whole(self, bytes: &[u8]) -> i128 {
        let unused = 64 - 8 * self.bytes;
        if self.kind == 'i' {
            i128::from((self.bits(bytes) << unused) as i64 >> unused)
        } else {
            self.bits(bytes).into()
        }
    }

    fn real(self, bytes: &[u8]) -> f64 {
        match (self.kind, self.bytes) {
            ('f', 4) => f32::from_bits(self.bits(bytes) as u32).into(),
            ('f', _) => f64::from_bits(self.bits(bytes)),
            _ => self.whole(bytes) as f64,
        }
    }
}

struct Npy<'a> {
    number: NumberType,
    rows: usize,
    columns: usize,
    is_by_columns: bool,
    data: &'a [u8],
}

impl<'a> Npy<'a> {
    fn of(bytes: &'a [u8]) -> Result<Self, String> {
        let damaged = || "the header of this NumPy file is damaged or cut short".to_owned();
        let (header, data) = split_header(bytes).ok_or_else(damaged)?;
        let after = |key: &str| Some(header.split_once(key)?.1.split_once(':')?.1.trim_start());
        let description = after("descr").ok_or_else(damaged)?;
        let name = description.strip_prefix(['\'', '"']).and_then(|rest| rest.split(['\'', '"']).next());
        let number = name.and_then(NumberType::of).ok_or_else(|| {
            let name = name.map_or("records".into(), excerpt);
            format!("the array holds {name}, and not plain numbers; save it after astype(float), or write names as CSV")
        })?;
        let shape = after("shape").and_then(|rest| rest.strip_prefix('(')?.split(')').next()).ok_or_else(damaged)?;
        let lengths =
            shape.split(',').map(|length| length.trim().trim_end_matches('L')).filter(|length| !length.is_empty());
        let lengths: Vec<usize> = lengths.map(str::parse).collect::<Result<_, _>>().map_err(|_| damaged())?;
        let [rows, columns] = lengths[..] else {
            return Err(format!(
                "a network needs an array of two dimensions, but this has {}; save one matrix to a file",
                lengths.len()
            ));
        };
        let entries = rows
            .checked_mul(columns)
            .filter(|&entries| entries <= MAX_ENTRIES && rows.max(columns) <= MAX_NODES.max(MAX_LINKS) as usize);
        let needed = number.bytes
            * entries
                .ok_or_else(|| format!("an array of {rows} × {columns} is past the limit of {MAX_ENTRIES} entries"))?;
        if data.len() < needed {
            return Err(format!("the file is truncated: it has {} of the array's {needed} bytes", data.len()));
        } else if data.len() > needed {
            return Err("more follows the array; save one array to a file".into());
        } else if needed == 0 {
            return Err("the array is empty".into());
        }
        Ok(Self {
            number,
            rows,
            columns,
            is_by_columns: after("fortran_order").ok_or_else(damaged)?.starts_with("True"),
            data,
        })
    }

    fn cell(&self, row: usize, column: usize) -> &[u8] {
        let at = if self.is_by_columns { column * self.rows + row } else { row * self.columns + column };
        &self.data[at * self.number.bytes..][..self.number.bytes]
    }

    fn cells(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.rows).flat_map(move |row| (0..self.columns).map(move |column| self.cell(row, column)))
    }

    /// Whole numbers keep all their digits, since they may be ids.
    fn to_csv(&self) -> String {
        let mut text = String::new();
        for (at, cell) in (1..).zip(self.cells()) {
            _ = match self.number.kind {
                'f' if self.number.real(cell).abs() < 1e19 => write!(text, "{}", self.number.real(cell)),
                'f' => write!(text, "{:e}", self.number.real(cell)),
                _ => write!(text, "{}", self.number.whole(cell)),
            };
            text.push(if at % self.columns == 0 { '\n' } else { ',' });
        }
        text
    }
}

fn split_header(bytes: &[u8]) -> Option<(&str, &[u8])> {
    let (length, rest) = match bytes.strip_prefix(NUMPY)? {
        [1, _, a, b, rest @ ..] => (u32::from_le_bytes([*a, *b, 0, 0]), rest),
        [2 | 3, _, a, b, c, d, rest @ ..] => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
        _ => return None,
    };
    let (header, data) = rest.split_at_checked(length as usize)?;
    Some((str::from_utf8(header).ok()?, data))
}

pub(super) fn read(bytes: &[u8], network: &mut Builder) -> Result<Format, super::question::Unread> {
    let file = Npy::of(bytes)?;
    let values: Vec<f64> = file.cells().map(|cell| file.number.real(cell)).collect();
    let array = Array { rows: file.rows, columns: file.columns, values: &values };
    match array.format(&network.options)? {
        Format::EdgeList => {
            network.options.delimiter = Some(Delimiter::Comma);
            network.options.header = Some(false);
            network.options.columns.get_or_insert_with(|| ["1", "2"].map(String::from));
            tables::read(&file.to_csv(), Some(Format::EdgeList), network)
        }
        format => array.to_matrix().add_to(format, network),
    }
}
