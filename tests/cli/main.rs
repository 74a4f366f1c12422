//! The program, used as its users use it.
#![cfg(unix)]

mod bad_input;
mod compare;
mod comparisons;
mod copies;
mod correlations;
mod counts_and_lengths;
mod damage;
mod errors;
mod files;
mod findings;
mod fixture;
mod goals;
mod harness;
mod interruptions;
mod local;
mod manual;
mod measure;
mod nulls;
mod outputs;
mod pages;
mod query;
mod released;
mod report;
mod running;
mod runs;
mod saved;
mod scans;
#[cfg(target_os = "linux")]
mod sequences;
mod shards;
mod sharing;
#[cfg(target_os = "linux")]
mod strained;
mod tables;
