//! The error of any function of a run's sweeps, by leaving out one block at a time.

/// A block is at least this many τ long, which leaves an error too small by under 5 %.
const BLOCK_TAUS: f64 = 10.0;
/// They give the error to an eighth of itself, and each costs one pass over the rows.
const MOST_BLOCKS: usize = 32;

/// The block of each row, given its chain and τ in rows. A block is a stretch of one chain, or several whole ones.
pub(crate) fn blocks_of(chains: &[u32], tau: f64) -> Vec<u32> {
    let least_rows = ((BLOCK_TAUS * tau).ceil() as usize).max(chains.len() / MOST_BLOCKS).max(1);
    let mut blocks = Vec::with_capacity(chains.len());
    let mut first = 0;
    for chain in chains.chunk_by(|a, b| a == b) {
        let count = (chain.len() / least_rows).max(1);
        blocks.extend((0..chain.len()).map(|row| ((first + row * count / chain.len()) % MOST_BLOCKS) as u32));
        first += count;
    }
    blocks
}

/// From the `whole` value, and from the value `without` each block, which holds this share of the rows.
pub(crate) fn jackknife_error(whole: f64, without: &[f64], shares: &[f64]) -> Option<f64> {
    // For a mean, a block's pull is its share times its own deviation.
    let pulls: Vec<f64> =
        without.iter().zip(shares).map(|(without, share)| (1.0 - share) * (whole - without)).collect();
    let sum: f64 = pulls.iter().sum();
    let squares: f64 = pulls.iter().zip(shares).map(|(pull, share)| (pull - share * sum).powi(2)).sum();
    let blocks = pulls.len() as f64;
    Some((squares * blocks / (blocks - 1.0)).sqrt()).filter(|error| error.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn for_a_mean_it_is_the_standard_error() {
        // The values 1, 2, 3 and 6 have the variance 14/3.
        let without = [11.0, 10.0, 9.0, 6.0].map(|sum| sum / 3.0);
        assert!((jackknife_error(3.0, &without, &[0.25; 4]).unwrap() - (14.0f64 / 12.0).sqrt()).abs() < 1e-12);
        assert_eq!(jackknife_error(3.0, &[f64::NAN], &[1.0]), None);
    }

    #[test]
    fn no_block_is_short_or_crosses_into_a_part_of_another_chain() {
        let chains = [[0; 25].as_slice(), &[1; 7]].concat();
        assert_eq!(blocks_of(&chains, 1.0), [[0; 13].as_slice(), &[1; 12], &[2; 7]].concat());
    }
}
