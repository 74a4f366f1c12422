//! Clustering over distance. Its ratio to a null's mean is the small-worldness σ of Humphries and Gurney (PLoS ONE 3, e2051).

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};
use super::{distances, local_clustering, path_length};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The mean local clustering over the mean distance. Its ratio is the small-worldness σ.",
    measure: Measure::JoinedPairs(|graph| Some(local_clustering::measure(graph)? / path_length::measure(graph)?)),
    reads: Aspect::Links,
    stored: false,
    compared: Compared::WhenNamed(41, distances::seconds),
    networks: Networks::Undirected,
};
