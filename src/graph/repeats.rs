//! Finds the few repeated links among many, in a few bytes a link.

use crate::platform::prefetch;
use hashbrown::HashMap;

/// The links whose bits are fetched ahead.
const AHEAD: usize = 16;

fn key([a, b]: [u32; 2]) -> u64 {
    u64::from(a.min(b)) << 32 | u64::from(a.max(b))
}

/// Two bits of one word for each link. A clear bit proves that a link was never added; set bits prove nothing.
pub(crate) struct Filter {
    words: Vec<u64>,
    /// Odd, and drawn for each filter, so that no pair of nodes is wronged more often than another.
    salt: u64,
}

impl Filter {
    pub fn new(links: usize, salt: u64) -> Self {
        /// With these, about 1 % of the absent links seem to be there.
        const LINKS_PER_WORD: usize = 3;
        Self { words: vec![0; links / LINKS_PER_WORD + 16], salt: salt | 1 }
    }

    /// Its word, and its bits there.
    #[inline]
    fn place(&self, link: [u32; 2]) -> (usize, u64) {
        let salted = key(link).wrapping_mul(self.salt);
        let hash = (salted ^ salted >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let word = ((hash >> 32) * self.words.len() as u64) >> 32;
        (word as usize, 1 << (hash >> 20 & 63) | 1 << (hash >> 26 & 63))
    }

    #[inline]
    pub fn may_hold(&self, link: [u32; 2]) -> bool {
        let (word, bits) = self.place(link);
        self.words[word] & bits == bits
    }

    /// Returns whether it may have held the link before.
    #[inline]
    pub fn add(&mut self, link: [u32; 2]) -> bool {
        let (word, bits) = self.place(link);
        let before = self.words[word];
        self.words[word] = before | bits;
        before & bits == bits
    }
}

/// The loops and the repeated links of a list, by their places in it.
pub(crate) struct Faults {
    /// The loops, and each link that an earlier one repeats; in order.
    pub surplus: Vec<u32>,
    /// The first copy of each repeated link.
    pub first_copies: Vec<u32>,
    /// It holds all the links.
    pub filter: Filter,
}

impl Faults {
    pub fn of(links: &[[u32; 2]], salt: u64) -> Self {
        let mut filter = Filter::new(links.len(), salt);
        let mut suspects = Vec::new();
        for (at, &link) in links.iter().enumerate() {
            if let Some(&later) = links.get(at + AHEAD) {
                prefetch(&filter.words, filter.place(later).0);
            }
            if filter.add(link) && link[0] != link[1] {
                suspects.push(link);
            }
        }
        // Only the suspects meet an exact table.
        let mut suspected = Filter::new(4 * suspects.len(), salt.rotate_left(32));
        for link in suspects {
            suspected.add(link);
        }
        let mut seen: HashMap<u64, (u32, bool)> = HashMap::new();
        let (mut surplus, mut first_copies) = (Vec::new(), Vec::new());
        for (at, &link) in (0..).zip(links) {
            if link[0] == link[1] {
                surplus.push(at);
            } else if suspected.may_hold(link) {
                let (first, is_repeated) = seen.entry(key(link)).or_insert((at, false));
                if *first != at {
                    surplus.push(at);
                    first_copies.extend((!std::mem::replace(is_repeated, true)).then_some(*first));
                }
            }
        }
        Self { surplus, first_copies, filter }
    }
}
