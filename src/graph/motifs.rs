//! The smallest patterns of a directed graph.

use super::Adjacency;

pub(crate) struct Motifs {
    /// Links whose reverse exists.
    pub reciprocated: u64,
    /// Ordered triples with a→b, b→c and a→c.
    pub feed_forward: u64,
    /// Cycles a→b→c→a, each once.
    pub cycles: u64,
}

impl Motifs {
    pub fn of(nodes: u32, links: &[[u32; 2]]) -> Self {
        const FROM_IT: u8 = 1;
        const TO_IT: u8 = 2;
        let outward = Adjacency::new(nodes, links.iter().copied());
        let inward = Adjacency::new(nodes, links.iter().map(|&[a, b]| [b, a]));
        let (mut found, mut marks) = (Self { reciprocated: 0, feed_forward: 0, cycles: 0 }, vec![0; nodes as usize]);
        for a in 0..nodes {
            outward.of(a).iter().for_each(|&other| marks[other as usize] |= FROM_IT);
            inward.of(a).iter().for_each(|&other| marks[other as usize] |= TO_IT);
            for &b in outward.of(a) {
                found.reciprocated += u64::from(marks[b as usize] / TO_IT);
                for &c in outward.of(b) {
                    found.feed_forward += u64::from(marks[c as usize] & FROM_IT);
                    found.cycles += u64::from(marks[c as usize] / TO_IT);
                }
            }
            outward.of(a).iter().chain(inward.of(a)).for_each(|&other| marks[other as usize] = 0);
        }
        Self { cycles: found.cycles / 3, ..found }
    }
}
