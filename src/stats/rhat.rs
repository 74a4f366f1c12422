//! Rank-normalised split R-hat (Vehtari, Gelman, Simpson, Carpenter and Bürkner, Bayesian Analysis 16, 667).

use hashbrown::HashMap;
use statrs::distribution::{ChiSquared, ContinuousCDF, Normal};

/// The larger of the R-hats of the ranks and of the folded ranks. Longer chains are cut to the shortest.
///
/// `None` for a constant or for fewer than four samples a chain; infinite for chains stuck apart.
pub(crate) fn r_hat(chains: &[impl AsRef<[f64]>]) -> Option<f64> {
    let length = chains.iter().map(|chain| chain.as_ref().len()).min().filter(|&length| length >= 4)?;
    let half = length / 2;
    // Observables take few distinct values, so those are ranked rather than the samples.
    let mut codes = HashMap::<u64, u32>::new();
    let mut distinct: Vec<(f64, f64)> = Vec::new();
    let halves = chains.iter().flat_map(|chain| [&chain.as_ref()[..half], &chain.as_ref()[length - half..length]]);
    let coded: Vec<u32> = halves
        .flatten()
        .map(|&value| {
            let code = *codes.entry(value.to_bits()).or_insert_with(|| {
                distinct.push((value, 0.0));
                distinct.len() as u32 - 1
            });
            distinct[code as usize].1 += 1.0;
            code
        })
        .collect();
    let total = coded.len() as f64;
    let (scores, median) = normal_scores(&distinct, total);
    distinct.iter_mut().for_each(|(value, _)| *value = (*value - median).abs());
    let (folded, _) = normal_scores(&distinct, total);
    [scores, folded].iter().filter_map(|scores| classic(&coded, half, scores)).reduce(f64::max)
}

/// The normal score of each (value, count)'s mean rank, and the median.
fn normal_scores(distinct: &[(f64, f64)], total: f64) -> (Vec<f64>, f64) {
    let mut order: Vec<(f64, usize)> = distinct.iter().map(|entry| entry.0).zip(0..).collect();
    order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut scores = vec![0.0; distinct.len()];
    let (mut below, mut median) = (0.0, 0.0);
    for ties in order.chunk_by(|a, b| a.0 == b.0) {
        let count: f64 = ties.iter().map(|tie| distinct[tie.1].1).sum();
        let score = Normal::standard().inverse_cdf((below + (count + 1.0) / 2.0 - 0.375) / (total + 0.25));
        ties.iter().for_each(|tie| scores[tie.1] = score);
        let middles =
            [total / 2.0, total / 2.0 + 1.0].into_iter().filter(|&rank| below < rank && rank <= below + count);
        median += ties[0].0 * middles.count() as f64 / 2.0;
        below += count;
    }
    (scores, median)
}

fn classic(coded: &[u32], length: usize, scores: &[f64]) -> Option<f64> {
    fn mean_and_variance(values: impl ExactSizeIterator<Item = f64> + Clone) -> (f64, f64) {
        let (n, first) = (values.len() as f64, values.clone().next().unwrap_or(0.0));
        let (sum, squares) =
            values.fold((0.0, 0.0), |(sum, squares), x| (sum + (x - first), squares + (x - first).powi(2)));
        (first + sum / n, (squares - sum * sum / n) / (n - 1.0))
    }
    let halves: Vec<_> =
        coded.chunks(length).map(|half| mean_and_variance(half.iter().map(|&code| scores[code as usize]))).collect();
    let within = mean_and_variance(halves.iter().map(|half| half.1)).0;
    let between = mean_and_variance(halves.iter().map(|half| half.0)).1;
    Some((1.0 - 1.0 / length as f64 + between / within).sqrt()).filter(|r_hat| !r_hat.is_nan())
}

/// The R-hat that well-mixed chains, each worth `ess` independent samples, pass once in 10⁵ times.
pub(crate) fn r_hat_by_chance(chains: usize, ess: f64) -> f64 {
    let freedom = (2 * chains - 1) as f64;
    let quantile = ChiSquared::new(freedom).map_or(freedom, |chi2| chi2.inverse_cdf(1.0 - 1e-5));
    (1.0 + quantile / freedom / (ess / 2.0)).sqrt()
}

#[cfg(test)]
mod tests {
    use crate::stats::ar1;

    #[test]
    fn r_hat_sees_shifts_and_scales() {
        let r_hat = |chains: &[Vec<f64>]| super::r_hat(chains);
        let with_last = |change: fn(f64) -> f64| {
            r_hat(&[ar1(0.3, 2000, 1), ar1(0.3, 2000, 2), ar1(0.3, 2000, 3).into_iter().map(change).collect()]).unwrap()
        };
        assert!(with_last(|x| x) < 1.005);
        assert!(with_last(|x| x + 0.5) > 1.02);
        assert!(with_last(|x| x * 2.0) > 1.02);
        assert_eq!(r_hat(&[vec![1.0; 10], vec![1.0; 10]]), None);
        assert_eq!(r_hat(&[vec![1.0; 10], vec![2.0; 10]]), Some(f64::INFINITY));
    }
}
