//! Degree sequences: whether one exists with a given sum, and whether a simple graph has it.

use super::Support;
use super::histogram::{DegreeCount, Histogram, tidy};

/// The result of looking for degrees with a given sum.
#[derive(Debug, PartialEq)]
pub(crate) enum Search {
    Found(Histogram),
    Impossible,
    /// The search ran out of its budget.
    Undecided,
}

/// Steps that one question about existence may take: a fraction of a second.
pub(crate) const SEARCH_BUDGET: u64 = 200_000_000;

/// Finds `nodes` allowed degrees that sum to `ends`, as many as it can on the two around their mean.
pub(crate) fn flat_degrees(support: &Support, nodes: u32, ends: u64, budget: &mut u64) -> Search {
    let n = u64::from(nodes);
    if ends < n * u64::from(support.min) || ends > n * u64::from(support.max) {
        return Search::Impossible;
    }
    let low = support.at_most(ends.checked_div(n).unwrap_or(0) as u32);
    let high = support.above(low).unwrap_or(low + 1);
    let (surplus, gap) = (ends - n * u64::from(low), u64::from(high - low));
    let raised = (surplus / gap) as u32;
    if surplus % gap == 0 {
        return Search::Found(tidy(vec![DegreeCount::new(low, nodes - raised), DegreeCount::new(high, raised)]));
    }
    let Some(listed) = support.gapped.as_ref().filter(|_| surplus % u64::from(support.period()) == 0) else {
        return Search::Impossible;
    };
    // Free ever more nodes from the two degrees, and solve for those exactly.
    let mut free = 1u32;
    loop {
        free = free.saturating_mul(2).min(nodes);
        let kept_high = (u64::from(raised) * u64::from(nodes - free) / n) as u32;
        let kept_low = nodes - free - kept_high;
        let taken = u64::from(kept_low) * u64::from(low) + u64::from(kept_high) * u64::from(high);
        let target = ends - taken - u64::from(free) * u64::from(support.min);
        let Some(left) = budget.checked_sub(target * (listed.len() as u64 + 8)) else { return Search::Undecided };
        *budget = left;
        if let Some(parts) = fewest_parts(listed, target as usize).filter(|parts| parts.len() <= free as usize) {
            let mut histogram = vec![
                DegreeCount::new(low, kept_low),
                DegreeCount::new(high, kept_high),
                DegreeCount::new(support.min, free - parts.len() as u32),
            ];
            histogram.extend(parts.into_iter().map(|degree| DegreeCount::new(degree, 1)));
            return Search::Found(tidy(histogram));
        }
        if free == nodes {
            return Search::Impossible;
        }
    }
}

/// The fewest listed degrees whose excesses over the first sum to `target`.
fn fewest_parts(listed: &[u32], mut target: usize) -> Option<Vec<u32>> {
    let best_step = |fewest: &[u32], sum: usize| {
        let steps = listed[1..].iter().map(|n| (n - listed[0]) as usize).take_while(|&step| step <= sum);
        steps.map(|step| (fewest[sum - step], step)).min().filter(|best| best.0 < u32::MAX)
    };
    let mut fewest = vec![0];
    for sum in 1..=target {
        fewest.push(best_step(&fewest, sum).map_or(u32::MAX, |best| best.0 + 1));
    }
    let mut parts = Vec::new();
    while target > 0 {
        let (_, step) = best_step(&fewest, target)?;
        parts.push(listed[0] + step as u32);
        target -= step;
    }
    Some(parts)
}

/// Tries every histogram of a support with gaps, those with the fewest large degrees first, for one of a simple graph.
pub(super) fn graphical_degrees(support: &Support, nodes: u32, ends: u64, budget: &mut u64) -> Search {
    /// The search recurses once for each degree.
    const MOST_DEGREES: usize = 500;
    fn search(degrees: &[u32], nodes: u32, ends: u64, chosen: &mut Histogram, budget: &mut u64) -> Search {
        let Some(left) = budget.checked_sub(20 + chosen.len().pow(2) as u64) else { return Search::Undecided };
        *budget = left;
        let Some((&largest, rest)) = degrees.split_last() else {
            let found = Some(tidy(chosen.clone())).filter(|found| (nodes, ends) == (0, 0) && is_graphical(found));
            return found.map_or(Search::Impossible, Search::Found);
        };
        if !(u64::from(nodes) * u64::from(degrees[0])..=u64::from(nodes) * u64::from(largest)).contains(&ends) {
            return Search::Impossible;
        }
        for count in if rest.is_empty() { nodes } else { 0 }..=nodes {
            let Some(ends) = ends.checked_sub(u64::from(count) * u64::from(largest)) else { break };
            chosen.push(DegreeCount::new(largest, count));
            let outcome = search(rest, nodes - count, ends, chosen, budget);
            chosen.pop();
            if outcome != Search::Impossible {
                return outcome;
            }
        }
        Search::Impossible
    }
    match support.gapped.as_deref().filter(|degrees| degrees.len() <= MOST_DEGREES) {
        Some(degrees) => search(degrees, nodes, ends, &mut Vec::new(), budget),
        None => Search::Undecided,
    }
}

/// The Erdős–Gallai test, which need only be made where the degree changes. The sum must be even.
pub(crate) fn is_graphical(histogram: &[DegreeCount]) -> bool {
    let (mut hubs, mut hub_ends) = (0u64, 0u64);
    (0..histogram.len()).rev().all(|at| {
        hubs += u64::from(histogram[at].nodes);
        hub_ends += histogram[at].ends();
        let room: u64 = histogram[..at].iter().map(|row| u64::from(row.degree).min(hubs) * u64::from(row.nodes)).sum();
        hub_ends <= hubs * (hubs - 1) + room
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Weights, sequence};

    #[test]
    fn the_search_finds_exactly_the_sums_that_exist() {
        for mask in 1u32..512 {
            let allowed: Vec<u32> = (0..9).filter(|n| mask >> n & 1 == 1).collect();
            let weights = Weights::from_table(allowed.iter().map(|&n| (n, 1.0))).unwrap();
            let support = Support::of(&weights, 0, 100).unwrap();
            let mut sums = 1u64;
            for nodes in 1..=7 {
                sums = allowed.iter().fold(0, |next, n| next | sums << n);
                for ends in 0..60 {
                    let exists = sums >> ends & 1 == 1;
                    match flat_degrees(&support, nodes, ends, &mut SEARCH_BUDGET.clone()) {
                        Search::Found(histogram) => {
                            assert!(histogram.iter().all(|row| allowed.contains(&row.degree)));
                            assert_eq!(sequence(&histogram).count(), nodes as usize);
                            assert_eq!(u64::from(sequence(&histogram).sum::<u32>()), ends);
                        }
                        other => assert!(!exists && other == Search::Impossible, "{allowed:?} {nodes} {ends}"),
                    }
                }
            }
        }
    }

    #[test]
    fn erdos_gallai_counts_the_graphical_sequences() {
        // Simple graphs on six nodes have 102 degree sequences (OEIS A004251).
        let sorted = (0..6u32.pow(6)).map(|code| (0..6).map(|i| code / 6u32.pow(i) % 6).collect::<Vec<_>>());
        let even = sorted.filter(|degrees| degrees.is_sorted() && degrees.iter().sum::<u32>() % 2 == 0);
        assert_eq!(
            even.filter(|degrees| is_graphical(&tidy(degrees.iter().map(|&n| DegreeCount::new(n, 1)).collect())))
                .count(),
            102
        );
    }
}
