//! What a null's file says about it.

use super::generator::{Piloted, Request, Setup};
use super::original::Original;
use crate::error::Result;
use crate::graph::Graph;
use crate::observable::{Aspect, Observable};
use crate::rewire::BLOCK;

pub(crate) struct Definition {
    /// Runs its pilot or its fit, on a network that it suits.
    pub pilot: fn(&Request) -> Result<Piloted>,
    /// What all its graphs share with the network. It fixes the statistics that read no more.
    pub keeps: &'static [Aspect],
    /// What they share with it only roughly. A statistic that reads that is a check, and no test.
    pub nearly_keeps: Option<Aspect>,
    /// What its graphs do not have at all. The statistics that read it get no row.
    pub lacks: &'static [Aspect],
    /// By node, a class whose members it cannot tell apart. Their samples are pooled.
    pub classes: Option<fn(Original) -> Vec<u64>>,

    /// Ends the sentence "The null is for …", if the network is not such.
    pub obstacle: fn(Original) -> Option<String>,
    /// Whether `compare` takes it unasked.
    pub is_usual: fn(Original) -> bool,
    /// Whether its graphs can be kept in one piece.
    pub may_be_connected: bool,
    /// Whether it takes the weights p_n.
    pub takes_weights: bool,
    /// The null that serves for the networks which this one does not suit.
    pub stand_in: Option<&'static str>,
    /// Why `randomise` cannot give its graphs, if it cannot.
    pub why_no_copies: Option<&'static str>,

    /// Whether the graphs of a block come from one Markov chain.
    pub is_a_chain: bool,
    /// Of its sampler, from 1. It must rise for any network whose samples change, since stored ones would mix with the new.
    pub version: fn(Original) -> u32,
    /// The samples of a block. It is part of the format.
    pub block: usize,
    /// A rough guess at one graph's cost, over that of a plain rewiring.
    pub slowness: f64,

    /// Ends the sentence "Nothing stands out against …".
    pub graphs: &'static str,
    /// Ends the sentence "Only one graph has …".
    pub kept: &'static str,
    /// Ends the sentence "The null …", for a methods section.
    pub method: &'static str,
    /// Those that it cites.
    pub sources: &'static [&'static str],
    /// Adds what is to be said of these misses of its graphs.
    pub on_misses: fn(&[f64], &mut Setup),
    /// When to advise it.
    pub remedy: Option<Remedy>,
    pub speciality: Option<Speciality>,
    pub shade: Shade,
    /// Of its markers in the figures.
    pub shape: usize,
}

impl Definition {
    /// What holds for most nulls.
    pub(super) const fn with_pilot(pilot: fn(&Request) -> Result<Piloted>) -> Self {
        Self {
            pilot,
            keeps: &[],
            nearly_keeps: None,
            lacks: &[],
            classes: None,
            obstacle: |_| None,
            is_usual: |_| false,
            may_be_connected: false,
            takes_weights: false,
            stand_in: None,
            why_no_copies: None,
            is_a_chain: true,
            version: |_| 1,
            block: BLOCK,
            slowness: 1.0,
            graphs: "",
            kept: "",
            method: "",
            sources: &[],
            on_misses: |_, _| {},
            remedy: None,
            speciality: None,
            shade: Shade::Grey,
            shape: 0,
        }
    }
}

/// A null that keeps something whose change, under another null, would explain many findings at once.
pub(crate) struct Remedy {
    /// The statistic that shows the change.
    pub statistic: Observable,
    /// Where that is not measured: whether the network and one copy clearly differ in it.
    pub differ: fn(Original, &Graph) -> bool,
    pub advice: fn() -> String,
}

/// The statistics that a null is made for. They join the usual ones when it is named.
pub(crate) struct Speciality {
    /// No other null of ours can test the first.
    pub statistics: &'static [Observable],
    /// For a network that it suits, if it was not asked.
    pub note: fn() -> String,
    /// For the first statistic under the null of this name.
    pub warning: fn(&str) -> String,
}

/// A null's colour in the figures.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Shade {
    /// A place in the palette. The network itself has 1.
    Colour(usize),
    Grey,
    Black,
}
