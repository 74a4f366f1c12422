//! The options with which a copy is read.

use crate::api::network::Network;
use crate::error::Result;
use crate::formats::ReadOptions;

/// The ways to `read` a copy as a network of this one's kind: with the flags for the layout of the network's file, which are
/// among the `options`, and without them, as a copy may have been saved by another program. It fails if neither works.
pub(super) fn readings(
    network: &Network,
    options: &ReadOptions,
    read: impl Fn(&ReadOptions) -> Result<Network>,
) -> Result<Vec<Network>> {
    let plain = ReadOptions {
        directed: network.kind().is_directed(),
        bipartite: network.kind().first_mode().is_some(),
        weighted: network.graph().link_weights().is_some(),
        threshold: options.threshold,
        density: options.density,
        combine: options.combine,
        memory: options.memory,
        ..ReadOptions::default()
    };
    let laid_out = ReadOptions {
        directed: plain.directed,
        bipartite: plain.bipartite,
        weighted: plain.weighted,
        groups: None,
        ..options.clone()
    };
    // A copy of what a threshold or a density has left may have no link weights to apply it to.
    let read = |options: &ReadOptions| {
        let unselected = ReadOptions { threshold: None, density: None, ..options.clone() };
        read(options)
            .or_else(|error| if unselected == *options { Err(error) } else { read(&unselected).map_err(|_| error) })
    };
    let first = read(&laid_out);
    if laid_out == plain {
        return Ok(vec![first?]);
    }
    match (first, read(&plain)) {
        // A flag that names the link weights leaves no doubt about them.
        (Ok(first), Ok(second)) if laid_out.link_weights.is_none() => Ok(vec![first, second]),
        (Ok(only), _) | (Err(_), Ok(only)) => Ok(vec![only]),
        (Err(error), Err(_)) => Err(error),
    }
}
