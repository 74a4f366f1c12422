//! Numbers as an array stores them.

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Sort {
    Signed,
    Unsigned,
    Float,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct NumberType {
    pub sort: Sort,
    /// 1, 2, 4 or 8; of a float, 4 or 8.
    pub bytes: usize,
    pub is_big_endian: bool,
}

impl NumberType {
    fn bits(self, cell: &[u8]) -> u64 {
        let shifted_in = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        if self.is_big_endian { cell.iter().fold(0, shifted_in) } else { cell.iter().rev().fold(0, shifted_in) }
    }

    /// Of a number that is no float.
    pub fn whole(self, cell: &[u8]) -> i128 {
        let unused = 64 - 8 * self.bytes;
        if self.sort == Sort::Signed {
            i128::from((self.bits(cell) << unused) as i64 >> unused)
        } else {
            self.bits(cell).into()
        }
    }

    pub fn real(self, cell: &[u8]) -> f64 {
        match (self.sort, self.bytes) {
            (Sort::Float, 4) => f32::from_bits(self.bits(cell) as u32).into(),
            (Sort::Float, _) => f64::from_bits(self.bits(cell)),
            (Sort::Unsigned, _) => self.bits(cell) as f64,
            (Sort::Signed, _) => self.whole(cell) as i64 as f64,
        }
    }
}

/// A run of numbers.
#[derive(Clone, Copy)]
pub(super) struct Run<'a> {
    pub number: NumberType,
    pub data: &'a [u8],
}

impl Run<'_> {
    pub fn len(self) -> usize {
        self.data.len() / self.number.bytes
    }

    pub fn get(self, at: usize) -> Option<f64> {
        (at < self.len()).then(|| self.number.real(&self.data[at * self.number.bytes..][..self.number.bytes]))
    }

    /// A length or a place, which is whole and not negative.
    pub fn index(self, at: usize) -> Option<usize> {
        self.get(at).filter(|value| *value >= 0.0 && value.fract() == 0.0).map(|value| value as usize)
    }
}
