//! The program, used as its users use it.
#![cfg(unix)]

mod bad_input;
mod compare;
mod errors;
mod files;
mod fixture;
mod harness;
mod interruptions;
mod manual;
mod query;
mod released;
mod report;
mod runs;
mod shards;
