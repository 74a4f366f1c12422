//! Networks that were compared with null models.
//!
//! A *study* is what one command asked about one network. It has a *comparison* for each null, whose samples come in blocks.

mod findings;
mod keeper;
mod listing;
mod merge;
mod networks;
mod record;
mod register;
mod samples;
mod sums;

pub(crate) use keeper::StoredSamples;
pub(crate) use networks::NetworkRecord;
pub(crate) use record::{Goal, StoredComparison, StoredStudy, StudyRecord};
