//! The engine against full lists of graphs, and its copies against each other.

mod assortativity;
mod independence;
pub(crate) mod lists;
mod split;
mod uniform;

use super::copies::{BLOCK, Copies, Freedom};
use super::rule::Rule;
use super::structure::Structure;
use crate::graph::{Graph, Kind};
use crate::platform::bits::Instructions;

const STRUCTURES: [Structure; 3] =
    [Structure::Rows(Instructions::Native), Structure::BitMatrix, Structure::HashedCounts];

fn copies_on(structure: Option<Structure>, graph: &Graph, rule: Rule, seed: u64) -> Copies {
    Copies::on(structure, graph.nodes(), vec![rule], seed, &|| true).unwrap()
}

/// What `take` makes of each of the first copies, of which there are about `count`.
fn each<T: Send>(copies: &Copies, count: usize, take: impl Fn(Graph) -> T + Sync) -> Vec<T> {
    let of_block = |block| {
        let mut taken = Vec::new();
        let keep = |copy| {
            taken.push(take(copy));
            Ok(())
        };
        copies.each_of_block(block, BLOCK, &|| true, keep).unwrap();
        taken
    };
    crate::jobs::threads::map(count.div_ceil(BLOCK), 2, of_block).into_iter().flatten().collect()
}
