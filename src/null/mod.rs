//! Null models, and the test of a network against them. `docs/nulls.md` describes both.
//!
//! A sample takes five steps, which `api/pipeline.rs` joins:
//!
//! | Step | Files | What happens |
//! |---|---|---|
//! | draw | `models/`, `generator`, `blocks` | a null's pilot gives a generator, whose blocks of graphs are the scheduler's jobs |
//! | measure | `columns`, `profile`, `length_shares` | on the job's thread, each graph becomes a [`Sample`] of values and curves |
//! | keep | `keeper` | on the caller's thread, a [`Keeper`] takes the blocks, in memory or in the store |
//! | judge | `judge`, on `summary`, `ranks` and `mixing` | one null's columns of samples become a [`Comparison`] |
//! | show | `study`, `cohort` | a network's comparisons become a table and sentences, and in `report/study` a page |
//!
//! | Other files | Hold |
//! |---|---|
//! | `definition`, `model` | what a null's file says about it; a null of ours or of the caller's |
//! | `local/`, `local_tables` | the same steps for tests by node and by pair, which keep sums and no samples |
//! | `given` | the null whose copies the caller has made |
//! | `rewired` | the generator of every null that runs on the engine in `rewire/` |
//! | `family`, `fit` | the ensemble's weights for a network |
//! | `original`, `question`, `statistic`, `choices`, `sample_counts` | the network, and what was asked about it |

pub(crate) mod blocks;
mod choices;
pub(crate) mod cohort;
mod columns;
mod definition;
mod family;
mod fit;
mod generator;
mod given;
mod judge;
mod keeper;
mod length_shares;
mod local;
mod local_tables;
mod mixing;
mod model;
mod models;
mod original;
mod profile;
mod question;
mod ranks;
mod rewired;
mod sample_counts;
mod statistic;
mod study;
mod summary;
#[cfg(test)]
mod tests;
mod verdict;

pub(crate) use choices::Choices;
pub(crate) use columns::{Column, Columns, are_equal_values};
pub(crate) use definition::Shade;
pub(crate) use generator::{Drawn, Generator, GivenCopies, Piloted, Request, Room, Setup};
pub(crate) use given::GivenNull;
pub(crate) use judge::{SAMPLES_FOR_Q, judge};
pub(crate) use keeper::{Extra, Extras, InMemory, Keeper, Sample};
pub(crate) use length_shares::LengthRanges;
pub(crate) use local::{LocalRow, LocalRows, LocalTests, Pools, Sums};
pub(crate) use local_tables::{local_tables, strongest_table};
pub(crate) use model::NullModel;
pub use models::Null;
pub(crate) use original::Original;
pub(crate) use profile::{Bin, Profile, degree_bin, profile_of};
pub(crate) use question::{Question, check_length_bins};
pub(crate) use sample_counts::MOST_SAMPLES;
pub(crate) use statistic::MOST_PARTS;
pub(crate) use statistic::Statistics;
pub use statistic::{Setting, Statistic};
pub(crate) use study::{Origin, Study, findings_table};
pub(crate) use verdict::{Comparison, Test};
