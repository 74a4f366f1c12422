//! The options of a comparison that only some nulls or statistics take.

use crate::model::Weights;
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
    /// The words of the flags that ask for these choices, and for the rest of a question. The caller's own statistics have none.
    pub fn flags(&self, statistics: &[&str], is_connected: bool, weights: Option<&Weights>) -> Vec<String> {
        let clubs: Vec<String> = self.club_degrees.iter().map(u32::to_string).collect();
        let values = [
            ("--per", self.is_local().then(|| self.per.to_string())),
            ("--only", self.only.as_ref().map(|nodes| format!("FILE_OF_{}_NAMES", nodes.len()))),
            ("--statistics", (!statistics.is_empty()).then(|| statistics.join(","))),
            ("--club-degrees", (!clubs.is_empty()).then(|| clubs.join(","))),
            ("--length-bins", self.length_bins.map(|bins| bins.to_string())),
            ("--weights", weights.map(Weights::to_string)),
        ];
        let given = values.into_iter().filter_map(|(flag, value)| Some([flag.into(), value?])).flatten();
        given.chain(is_connected.then(|| "--connected".into())).collect()
    }

    /// Whether its rows are about nodes or pairs.
    pub fn is_local(&self) -> bool {
        !is_the_network(&self.per)
    }
}
