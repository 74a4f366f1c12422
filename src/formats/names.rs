//! Node names, numbered in the order in which they first appear.

use hashbrown::{DefaultHashBuilder, HashTable, hash_table::Entry};
use std::hash::BuildHasher;

#[derive(Default)]
pub(super) struct Names {
    /// By value, for names that are plain decimal numbers below [`Self::DIRECT`]: the node's number plus 1.
    /// It only spares them the hashing: `007` and `7` stay two names.
    direct: Vec<u32>,
    others: HashTable<(u32, u32, u32)>,
    text: String,
    hasher: DefaultHashBuilder,
    pub count: u32,
}

impl Names {
    const DIRECT: usize = 1 << 24;

    #[inline]
    fn direct_value(name: &str) -> Option<usize> {
        let digits = name.as_bytes();
        if !(1..=8).contains(&digits.len()) || (digits[0] == b'0' && digits.len() > 1) {
            return None;
        }
        digits
            .iter()
            .try_fold(0, |value, digit| digit.is_ascii_digit().then(|| value * 10 + usize::from(digit - b'0')))
            .filter(|&value| value < Self::DIRECT)
    }

    #[inline]
    pub fn number(&mut self, name: &str) -> u32 {
        if let Some(value) = Self::direct_value(name) {
            if value >= self.direct.len() {
                self.direct.resize((value + 1).next_power_of_two(), 0);
            }
            if self.direct[value] == 0 {
                self.count += 1;
                self.direct[value] = self.count;
            }
            return self.direct[value] - 1;
        }
        let Self { others, text, hasher, count, .. } = self;
        let spelt = |&(_, start, length): &(u32, u32, u32)| &text[start as usize..][..length as usize];
        match others.entry(hasher.hash_one(name), |known| spelt(known) == name, |known| hasher.hash_one(spelt(known))) {
            Entry::Occupied(known) => known.get().0,
            Entry::Vacant(slot) => {
                slot.insert((*count, text.len() as u32, name.len() as u32));
                text.push_str(name);
                *count += 1;
                *count - 1
            }
        }
    }
}
