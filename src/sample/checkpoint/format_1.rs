//! Gives names to the parts of a checkpoint of format 1, which had none.
//!
//! This file states that format in its own types and names, so that nothing in the samplers can change it.

use super::sections::{Sections, put, take};
use crate::model::{Ensemble, Model};
use crate::sample::method::Method;
use serde::de::DeserializeOwned;

const OBSERVABLES: [&str; 8] = [
    "max_degree",
    "second_moment",
    "leaf_share",
    "acceptance",
    "giant_nodes",
    "giant_links",
    "triangles",
    "assortativity",
];
/// Trade rates: one for each ordered pair of 33 groups.
const RATES: usize = 33 * 33;

type Generator = ([u64; 4], u64);
type Pace = (u64, Option<u64>, f64, u64, u64);
type Series = (f64, u64, f64, u32, Vec<f64>, f64);
type Counts = Vec<(u32, u64)>;
type Blocks = (u32, Vec<(u64, Counts, Counts, Counts)>);
type TradeRates = (Vec<f64>, u64, Vec<u64>);

/// Takes the bytes of one `T` off the front.
fn span<'a, T: DeserializeOwned>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let whole = *bytes;
    take::<T>(bytes)?;
    Some(&whole[..whole.len() - bytes.len()])
}

pub(super) fn sections<'a>(mut bytes: &'a [u8], model: &Model, method: Method) -> Option<Sections<'a>> {
    let mut sections = Sections::default();
    sections.insert("generator", span::<Generator>(&mut bytes)?);
    sections.insert("pace", span::<Pace>(&mut bytes)?);
    for name in OBSERVABLES {
        sections.insert(&format!("series/{name}"), span::<Series>(&mut bytes)?);
    }
    sections.insert("blocks", span::<Blocks>(&mut bytes)?);
    sections.insert("accepted", span::<Option<u64>>(&mut bytes)?);

    let kernel = if method == Method::Auto && model.ensemble() != Ensemble::Simple {
        sections.insert("histogram", span::<Vec<(u32, u32)>>(&mut bytes)?);
        sections.insert("offers", span::<u32>(&mut bytes)?);
        sections.insert("offer sources in order", bytes);
        "balls in boxes"
    } else if is_link_list(bytes, model) {
        sections.insert("links", bytes);
        let nodes = model.nodes() as u64;
        let is_direct =
            method == Method::Auto && model.weights().is_poisson() && 2 * model.ends() <= nodes * (nodes - 1);
        if is_direct { "erdos renyi" } else { "paper alone" }
    } else {
        sections.insert("trade rates", span::<TradeRates>(&mut bytes)?);
        sections.insert("wiring", bytes);
        "all moves"
    };
    let mut name = Vec::new();
    put(&mut name, kernel);
    sections.insert("kernel", name);
    Some(sections)
}

/// A list starts with its length, which tells links from trade rates unless the two lengths are equal.
fn is_link_list(mut bytes: &[u8], model: &Model) -> bool {
    if model.links() == RATES {
        return span::<Vec<[u32; 2]>>(&mut bytes).is_some() && bytes.is_empty();
    }
    take::<usize>(&mut bytes) == Some(model.links())
}
