//! Decides whether a graph exists, and says why not.

use super::degrees::graphical_degrees;
use super::{Ensemble, Histogram, MAX_LINKS, SEARCH_BUDGET, Search, Support, Weights, flat_degrees, is_graphical};
use crate::error::Error;

fn impossible<T>(cause: String) -> Result<T, Error> {
    Err(Error::Impossible(cause))
}

/// The degrees allowed at any L.
fn allowed(ensemble: Ensemble, weights: &Weights, nodes: u32) -> Result<Support, Error> {
    let (least, most) = match (ensemble, nodes) {
        (_, 0) => return impossible("a graph needs at least one node".into()),
        (Ensemble::Tree, 1) => return impossible("a tree needs at least two nodes".into()),
        (Ensemble::Tree, _) if weights.ln_weight(1).is_infinite() => {
            return impossible(format!("a tree has leaves, but {weights} forbids degree 1"));
        }
        (Ensemble::Tree, _) => (1, nodes - 1),
        (Ensemble::Simple | Ensemble::Quenched, _) => (0, nodes - 1),
        (Ensemble::Multi, _) => (0, 2 * MAX_LINKS),
    };
    Support::of(weights, least, most).map_or_else(
        || {
            impossible(format!(
                "the least degree of {weights} is {}, but with {nodes} nodes a degree is at most {most}",
                weights.range().0
            ))
        },
        Ok,
    )
}

/// The degrees within reach at this N and L, and the flattest degrees of a graph.
pub(super) fn decide(
    ensemble: Ensemble,
    weights: &Weights,
    nodes: u32,
    links: u32,
    budget: &mut u64,
) -> Result<(Support, Histogram), Error> {
    let wide = allowed(ensemble, weights, nodes)?;
    let (n, ends) = (u64::from(nodes), 2 * u64::from(links));
    if ensemble == Ensemble::Tree && links != nodes - 1 {
        return impossible(format!("a tree of {nodes} nodes has {} links, not {links}", nodes - 1));
    }
    if ensemble.needs_graphical_degrees() && ends > n * (n - 1) {
        return impossible(format!(
            "a simple graph of {nodes} nodes has at most {} links, not {links}",
            n * (n - 1) / 2
        ));
    }
    let (min, max) = (u64::from(wide.min), u64::from(wide.max));
    if ends < n * min {
        return impossible(format!(
            "{nodes} nodes of degree {min} or more need at least {} links, not {links}",
            (n * min).div_ceil(2)
        ));
    }
    if ends > n * max {
        return impossible(format!(
            "{nodes} nodes of degree {max} or less hold at most {} links, not {links}",
            n * max / 2
        ));
    }
    let no_sum = || {
        impossible(format!(
            "no {nodes} degrees allowed by {weights} sum to 2L = {ends} (parity or gaps); try another L or N"
        ))
    };
    // The other nodes take at least `min` ends each, and at most `max`. In a simple graph a node's
    // neighbours hold as many ends as it does.
    let most = (ends - (n - 1) * min).min(max).min(if ensemble == Ensemble::Multi { ends } else { links.into() });
    let least = ends.saturating_sub((n - 1) * max).max(min);
    let not_graphical = || {
        impossible(format!(
            "no degrees allowed by {weights} at N = {nodes}, L = {links} pass the Erdős–Gallai test for a simple graph"
        ))
    };
    let Some(support) = Support::of(weights, least as u32, most as u32) else { return no_sum() };
    let flat = match flat_degrees(&support, nodes, ends, budget) {
        Search::Found(flat) => flat,
        Search::Impossible => return no_sum(),
        Search::Undecided => {
            let cause = format!(
                "the gaps in {weights} are too wide to tell whether {nodes} degrees can sum to {ends}; try another L"
            );
            return Err(Error::Unreachable(cause));
        }
    };
    if !ensemble.needs_graphical_degrees() || is_graphical(&flat) {
        return Ok((support, flat));
    }
    // Where every sequence can be flattened, the flattest is graphical if any is.
    match support.stuck_pair(n, ends).map_or(Search::Impossible, |_| graphical_degrees(&support, nodes, ends, budget)) {
        Search::Found(degrees) => Ok((support, degrees)),
        Search::Impossible => not_graphical(),
        Search::Undecided => Err(Error::Unreachable(format!(
            "the gaps in {weights} make it too hard to tell whether a simple graph has N = {nodes}, L = {links}; try another L"
        ))),
    }
}

/// The possible L nearest to the wanted one; of two equally near, the larger.
pub(super) fn nearest_links(
    ensemble: Ensemble,
    weights: &Weights,
    nodes: u32,
    wanted: super::Links,
) -> Result<u32, Error> {
    let support = allowed(ensemble, weights, nodes)?;
    if ensemble == Ensemble::Tree {
        return Ok(nodes - 1);
    }
    let mean = wanted.mean_degree(weights)?;
    if matches!(wanted, super::Links::MeanDegree(_)) && mean > f64::from(support.max) {
        return impossible(format!(
            "with {nodes} nodes a degree is at most {}, so their mean cannot be {mean}",
            support.max
        ));
    }
    let n = u64::from(nodes);
    let (least, most) = ((n * u64::from(support.min)).div_ceil(2), n * u64::from(support.max) / 2);
    let period = u64::from(support.period());
    if period % 2 == 0 && n * u64::from(support.min) % 2 == 1 {
        return impossible(format!(
            "{weights} allows only odd degrees here, and {nodes} of them have an odd sum (parity); use an even N"
        ));
    }
    let target = (mean * n as f64 / 2.0).clamp(least as f64, most as f64);
    if target > f64::from(MAX_LINKS) {
        return Err(Error::TooLarge(format!("{target:.0} links are past the limit of {MAX_LINKS}")));
    }
    let (mut down, mut up) = (
        (least..target.ceil() as u64).rev().peekable(),
        (target.ceil() as u64..=most.min(MAX_LINKS.into())).peekable(),
    );
    let cost = 1000 + 20 * weights.table().map_or(0, <[_]>::len) as u64;
    let mut budget = SEARCH_BUDGET;
    while budget >= cost {
        let next = match (down.peek(), up.peek()) {
            (Some(&below), Some(&above)) if target - (below as f64) < above as f64 - target => down.next(),
            _ => up.next().or_else(|| down.next()),
        };
        let Some(links) = next else {
            return impossible(format!("no L gives {nodes} nodes the degrees that {weights} allows; try another N"));
        };
        budget -= 1;
        if (2 * links - n * u64::from(support.min)) % period.max(1) == 0 {
            budget -= cost - 1;
            if !matches!(decide(ensemble, weights, nodes, links as u32, &mut budget), Err(Error::Impossible(_))) {
                return Ok(links as u32);
            }
        }
    }
    Err(Error::Unreachable(format!(
        "found no possible L near {target:.0} for {weights}; give the number of links (--links)"
    )))
}

#[cfg(test)]
mod tests {
    use crate::error::Error;
    use crate::model::{Ensemble::*, Model, Weights};

    fn on(degrees: &[u32]) -> Weights {
        Weights::from_table(degrees.iter().map(|&n| (n, 1.0))).unwrap()
    }

    #[test]
    fn each_impossibility_is_named() {
        for (ensemble, degrees, nodes, links, cause) in [
            (Simple, &[1, 5][..], 8, 12, "Erdős–Gallai"),
            (Simple, &[1, 2, 3, 4, 5], 5, 11, "at most 10 links"),
            (Multi, &[1, 2], 10, 4, "at least 5 links"),
            (Multi, &[1, 2], 10, 11, "at most 10 links"),
            (Multi, &[1, 3], 5, 4, "parity"),
            (Tree, &[2, 3], 5, 4, "leaves"),
            (Tree, &[1, 2], 5, 5, "has 4 links"),
            (Simple, &[7], 5, 5, "at most 4"),
        ] {
            let error = Model::with_links(ensemble, on(degrees), nodes, links).unwrap_err();
            assert!(matches!(&error, Error::Impossible(text) if text.contains(cause)), "{error}");
        }
    }

    #[test]
    fn the_default_is_the_nearest_possible_number_of_links() {
        let links = |ensemble, weights, nodes| Model::new(ensemble, weights, nodes).map(|model| model.links());
        assert_eq!(links(Simple, "scale-free:2.1".parse().unwrap(), 2), Ok(1));
        assert_eq!(links(Simple, "poisson:100".parse().unwrap(), 5), Ok(10));
        assert_eq!(links(Multi, on(&[1, 5]), 8), Ok(12));
        assert_eq!(links(Simple, on(&[1, 5]), 8), Ok(16));
        assert!(matches!(links(Simple, on(&[3]), 5), Err(Error::Impossible(_))));
        assert_eq!(links(Simple, on(&[1, 2, 5]), 12), Ok(16));
        let valley = Weights::from_table([(1, 1.0), (2, 1.0), (3, 1e-9), (4, 1e-9), (5, 1.0)]).unwrap();
        assert_eq!(links(Simple, valley, 12), Ok(16));
        assert!(matches!(links(Multi, "power:2".parse().unwrap(), 9), Err(Error::Invalid(_))));
    }
}
