//! Randomised copies of a network, and tests against them. `docs/nulls.md` describes both.
//!
//! | File | Holds |
//! |---|---|
//! | `choice`, `definition`, and one file for each null | what it keeps, and which networks it suits |
//! | `copies` | the copies under every null but the ensemble |
//! | `family`, `fit` | the ensemble's weights for a network |
//! | `question`, `statistic` | the nulls and statistics that were asked for |
//! | `columns`, `profile` | the values and the curves of one graph |
//! | `sampler` | a null's samples, in numbered blocks |
//! | `comparison`, `study` | where the network lies among one null's samples; what stands out over all its nulls |

mod choice;
mod columns;
mod comparison;
mod copies;
mod definition;
mod degrees;
mod ensemble;
mod family;
mod fit;
mod groups;
mod joint;
mod links;
mod mutual;
mod original;
mod profile;
mod question;
mod sampler;
mod statistic;
mod strengths;
mod study;
#[cfg(test)]
mod tests;

pub use choice::Null;
pub(crate) use columns::{Column, Columns};
pub(crate) use comparison::{Comparison, Test};
pub(crate) use copies::{NetworkCopies, Room};
pub(crate) use original::Original;
pub(crate) use profile::{Bin, Profile, degree_bin, profile_of};
pub(crate) use question::Question;
pub(crate) use sampler::{NullSampler, Sample, Samples, Setup};
pub use statistic::Statistic;
pub(crate) use statistic::Statistics;
pub(crate) use strengths::StrengthErrors;
pub(crate) use study::{Origin, Study, findings_table};
