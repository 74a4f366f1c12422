//! NumPy's `.npy`, whose header npyz reads. Nothing is ever unpickled.

use super::layer::Layer;
use super::number::{NumberType, Run, Sort};
use super::variables::{MAX_ENTRIES, Stored, UsualAxis, Variables};
use crate::text::source::NUMPY;
use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};
use std::sync::Arc;

/// NumPy's own limit.
const MAX_HEADER: usize = 10_000;
const NOT_PLAIN: &str =
    "text, objects or records, and not plain numbers; save it after astype(float), or write names as CSV";

pub(super) struct Npy {
    bytes: Arc<Vec<u8>>,
    /// Where the header ends.
    start: usize,
    /// `None` unless it holds plain numbers.
    number: Option<NumberType>,
    shape: Vec<usize>,
    is_by_columns: bool,
}

fn number_type(description: DType) -> Option<NumberType> {
    let DType::Plain(plain) = description else { return None };
    let sort = match (plain.type_char(), plain.size_field()) {
        (TypeChar::Bool, 1) | (TypeChar::Uint, 1 | 2 | 4 | 8) => Sort::Unsigned,
        (TypeChar::Int, 1 | 2 | 4 | 8) => Sort::Signed,
        (TypeChar::Float, 4 | 8) => Sort::Float,
        _ => return None,
    };
    Some(NumberType { sort, bytes: plain.size_field() as usize, is_big_endian: plain.endianness() == Endianness::Big })
}

impl Npy {
    pub fn of(bytes: Vec<u8>) -> Result<Self, String> {
        let damaged = || "the header of this NumPy file is damaged or cut short".to_owned();
        let (before, length) = match bytes.strip_prefix(NUMPY).ok_or_else(damaged)? {
            [1, _, a, b, ..] => (NUMPY.len() + 4, u32::from_le_bytes([*a, *b, 0, 0]) as usize),
            [2 | 3, _, a, b, c, d, ..] => (NUMPY.len() + 6, u32::from_le_bytes([*a, *b, *c, *d]) as usize),
            _ => return Err(damaged()),
        };
        let start = before + length;
        let text = bytes.get(before..start).and_then(|text| str::from_utf8(text).ok()).ok_or_else(damaged)?;
        // npyz would follow any nesting, and multiply any lengths.
        if text.matches(['(', '[', '{']).count() > 2 || length > MAX_HEADER {
            return Ok(Self { bytes: bytes.into(), start, number: None, shape: Vec::new(), is_by_columns: false });
        }
        let mut lengths = text.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty());
        let too_large = || format!("the array is past the limit of {MAX_ENTRIES} entries in a matrix");
        lengths
            .try_fold(1u64, |product, digits| product.checked_mul(digits.parse::<u64>().ok()?.max(1)))
            .ok_or_else(too_large)?;
        // Python 2 wrote long numbers as 34L.
        let header = [&bytes[..before], text.replace("L,", " ,").replace("L)", " )").as_bytes()].concat();
        let header = NpyHeader::from_reader(&header[..]).map_err(|_| damaged())?;

        let shape: Vec<usize> = header.shape().iter().map(|&length| length as usize).collect();
        let number = number_type(header.dtype());
        if shape.len() == 2 && header.len() > MAX_ENTRIES as u64 {
            return Err(too_large());
        }
        if let Some(number) = number {
            let (present, needed) = ((bytes.len() - start) as u64, header.len().saturating_mul(number.bytes as u64));
            if present < needed {
                return Err(format!("the file is truncated: it has {present} of the array's {needed} bytes"));
            } else if present > needed {
                return Err("more follows the array; save one array to a file".into());
            }
        }
        Ok(Self { bytes: bytes.into(), start, number, shape, is_by_columns: header.order() == Order::Fortran })
    }

    /// Its numbers, in the order of the file.
    pub fn run(&self) -> Option<Run<'_>> {
        Some(Run { number: self.number?, data: &self.bytes[self.start..] })
    }

    /// An array that is one word of ASCII, in any of NumPy's types of text.
    pub fn word(&self) -> String {
        self.bytes[self.start..].iter().filter(|&&byte| byte != 0).take(20).map(|&byte| char::from(byte)).collect()
    }

    pub fn add_to(self, name: &str, variables: &mut Variables) -> Result<(), String> {
        let Self { ref bytes, start, number, shape, is_by_columns } = self;
        match number {
            Some(number) => {
                variables.add_dense(name, &Stored { bytes, start, number, shape, is_by_columns }, UsualAxis::First)
            }
            None => variables.add(name, Layer::Other(NOT_PLAIN)).map(drop),
        }
    }
}
