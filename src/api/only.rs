//! The nodes that a caller names to be tested.

use super::Network;
use crate::advice::Advice;
use crate::error::{Result, invalid};
use crate::monitor::Monitor;
use crate::text::excerpt;
use std::collections::{BTreeSet, HashSet};

/// Their numbers, rising. A name that the network lacks gets a warning.
pub(super) fn nodes_named(network: &Network, wanted: &[String], monitor: &mut dyn Monitor) -> Result<Vec<u32>> {
    const MOST_LISTED: usize = 5;
    let names = network.names();
    let wanted: BTreeSet<&str> = wanted.iter().map(String::as_str).collect();
    let nodes: Vec<u32> =
        (0..).zip(&names).filter(|(_, name)| wanted.contains(name.as_str())).map(|(node, _)| node).collect();
    let option = Advice::option("only");
    if nodes.is_empty() {
        return invalid(format!("{option} names no node of the network, whose first is called {}", excerpt(&names[0])));
    }
    let found: HashSet<&str> = nodes.iter().map(|&node| names[node as usize].as_str()).collect();
    let lacking: Vec<String> = wanted.iter().filter(|name| !found.contains(*name)).map(|name| excerpt(name)).collect();
    if !lacking.is_empty() {
        let more = if lacking.len() > MOST_LISTED { ", …" } else { "" };
        let listed = lacking[..lacking.len().min(MOST_LISTED)].join(", ");
        monitor.warning(&format!(
            "the network lacks {} of the {} nodes of {option}: {listed}{more}",
            lacking.len(),
            wanted.len()
        ));
    }
    Ok(nodes)
}
