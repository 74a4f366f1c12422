//! The choice between the fastest sampler and the paper's.

use crate::Error;
use std::{fmt, str::FromStr};

/// How to sample. Both methods give the same ensemble.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
#[non_exhaustive]
pub enum Method {
    /// The fastest correct sampler.
    #[default]
    Auto,
    /// The paper's move alone.
    Metropolis,
}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(if *self == Self::Auto { "auto" } else { "metropolis" })
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = [Self::Auto, Self::Metropolis].into_iter().find(|known| known.to_string() == name);
        known.ok_or_else(|| Error::Invalid("the methods are auto and metropolis".into()))
    }
}
