//! The library's public face. Each job of the program is one call here, which checks its options, takes the steps
//! in order, and speaks only through its result and a [`Monitor`](crate::Monitor).

mod backbone;
pub(crate) mod compare;
mod compare_options;
pub(crate) mod copier;
mod copies;
#[cfg(feature = "database")]
mod database;
mod degree_sequence;
mod destination;
pub(crate) mod findings;
mod generate;
pub(crate) mod given;
mod hints;
mod inquiry;
pub(crate) mod limits;
mod network;
mod null_sampler;
mod only;
mod pages;
mod pairing;
mod pipeline;
mod places;
mod predict;
mod randomise;
mod resources;
mod seed;
mod summing;
mod two_modes;

pub use compare::compare;
pub use compare_options::CompareOptions;
pub use copies::Copies;
#[cfg(feature = "database")]
pub use database::*;
pub use destination::Destination;
pub use findings::Findings;
pub use generate::{GenerateOptions, generate};
pub use network::Network;
pub use pairing::Pairing;
pub use predict::{PredictOptions, predict};
pub use randomise::RandomiseOptions;
pub use resources::Resources;
pub use two_modes::Modes;
