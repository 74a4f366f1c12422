//! The options of a comparison that only some nulls or statistics take.

use crate::observable::Per;
use serde::{Deserialize, Serialize};

/// A database holds them as JSON, without those that were not given. So a new one needs no migration, and changes no key.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Choices {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub length_bins: Option<usize>,
    /// Rising. Without any, each network's rich clubs have their own.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub club_degrees: Vec<u32>,
    #[serde(skip_serializing_if = "is_the_network")]
    pub per: Per,
    /// The nodes that are tested, rising, if not all are.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub only: Option<Vec<u32>>,
}

fn is_the_network(per: &Per) -> bool {
    *per == Per::Network
}

impl Choices {
    /// Whether its rows are about nodes or pairs.
    pub fn is_local(&self) -> bool {
        !is_the_network(&self.per)
    }
}
