//! Random simple graphs in which every node keeps its degrees: the one engine behind the nulls.
//!
//! It is a Markov chain that works in *rounds*. A round pairs off all the links, or all the nodes, at random, and lets
//! each pair exchange link ends. Every step is its own reverse, so all graphs that a [`Rule`] allows are equally likely.
//! "Copies of a network" in `docs/samplers.md` describes it.
//!
//! | File | Holds |
//! |---|---|
//! | `rule`, `problem` | which ends may be exchanged; the same with the nodes numbered by degree |
//! | `split` | the parts into which forced links divide a problem |
//! | `scraps` | many tiny problems, drawn exactly |
//! | `swaps`, `occupancy`, `degree_bins` | rounds of edge swaps, on a bit matrix or on hashed counts |
//! | `rows` | rounds of Curveball trades, on rows of bits, for dense graphs |
//! | `connected`, `slots` | swaps that keep a sparse graph in one piece |
//! | `layers` | swaps that keep one-way links and mutual pairs apart |
//! | `spatial`, `space`, `length_bins` | trades that keep the links in their bins of length |
//! | `structure` | the choice among those five |
//! | `mixing`, `overlap` | the pilot, which finds the rounds between two independent copies |
//! | `assortativity` | the search for the coupling that gives a mean assortativity |
//! | `part`, `copies` | one problem after its pilot; the numbered blocks of copies |
//! | `repaired` | one large graph of given degrees, without a pilot |

mod assortativity;
mod chain;
mod connected;
mod copies;
mod degree_bins;
mod layers;
mod length_bins;
mod mixing;
mod occupancy;
mod overlap;
mod part;
mod problem;
mod repaired;
mod rigid;
mod rows;
mod rule;
mod scraps;
mod slots;
mod space;
mod spatial;
mod split;
mod structure;
mod swaps;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use copies::{BLOCK, Copies, Freedom};
pub(crate) use layers::trades_layers;
pub(crate) use length_bins::{LengthBins, MOST_LENGTH_BINS};
pub(crate) use part::rewired;
pub(crate) use repaired::{MOST_REPAIRED_DENSITY, simple_graph};
pub(crate) use rule::Rule;
pub(crate) use split::splits_any;
