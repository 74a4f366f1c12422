//! A chain's state as bytes that say what they hold.
//!
//! A checkpoint is [`sections::HEADER`], then named sections. A reader passes over the sections that it does not
//! know, and starts afresh where one is missing that only tunes. So a new move or observable needs no new format.
//! A released section's encoding never changes: another encoding gets another name.
//!
//! | Section | Holds |
//! |---|---|
//! | `generator` | the random generator, and the seed of the streams that build graphs |
//! | `pace`, `least tau` | the sweeps made, and the run-length decisions so far |
//! | `series/NAME` | the binned series of one observable |
//! | `blocks` | the degree histograms, summed in blocks |
//! | `correlations` | the correlations by degree, in the same blocks |
//! | `accepted` | the steps accepted while measuring |
//! | `kernel` | the kernel's name |
//! | `links`, `wiring` or `histogram` | the kernel's state |
//! | `trade rates`, `lifts`, `rare hubs`, `offers`, `offer source/CAP/CLOSURE` | the tuning |

mod format_1;
mod sections;

pub(super) use sections::{Sections, Writer, put, take};

/// The sections of a checkpoint of any released format, if it is whole.
pub(super) fn open<'a>(bytes: &'a [u8], model: &crate::model::Model, method: super::Method) -> Option<Sections<'a>> {
    match bytes.strip_prefix(sections::HEADER) {
        Some(body) => Sections::parse(body),
        None => format_1::sections(bytes, model, method),
    }
}
