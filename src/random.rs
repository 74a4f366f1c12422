//! The generator, and its streams. Everything random in minifield starts here.

use rand::{Rng as _, SeedableRng};

/// A named generator whose state can be stored.
pub(crate) type Rng = rand_xoshiro::Xoshiro256PlusPlus;

/// The stream of a seed for one purpose. Streams of different purposes or seeds are independent.
pub(crate) fn stream(seed: u64, purpose: &str) -> Rng {
    let mix = |word: u64| rand_xoshiro::SplitMix64::seed_from_u64(word).next_u64();
    Rng::seed_from_u64(purpose.bytes().fold(mix(seed), |state, byte| mix(state ^ u64::from(byte))))
}

/// Splits a random word into a number below `bound` and a word whose high bits are still random. No number
/// is likelier than another by more than `bound` parts in 2⁶⁴.
#[inline]
pub(crate) fn split(word: u64, bound: usize) -> (u32, u64) {
    let product = u128::from(word) * bound as u128;
    ((product >> 64) as u32, product as u64)
}

/// A word as a number below `bound`.
#[inline]
pub(crate) fn index_below(word: u64, bound: usize) -> usize {
    let (index, _) = split(word, bound);
    index as usize
}

/// A word as a number in [0, 1).
#[inline]
pub(crate) fn unit(word: u64) -> f64 {
    (word >> 11) as i64 as f64 / (1u64 << 53) as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_generator_is_the_published_xoshiro256_plus_plus() {
        let mut seed = [0; 32];
        [0, 8, 16, 24].into_iter().zip(1..).for_each(|(at, word)| seed[at] = word);
        let mut rng = Rng::from_seed(seed);
        assert_eq!([(); 3].map(|()| rng.next_u64()), [41_943_041, 58_720_359, 3_588_806_011_781_223]);
    }
}
