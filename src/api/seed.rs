//! Seeds that the caller leaves to chance.

use crate::advice::Advice;
use crate::error::{Error, Result};
use crate::monitor::Monitor;
use rand::TryRng;

#[derive(Clone, Copy)]
pub(super) struct Seed {
    pub value: u64,
    is_drawn: bool,
}

impl Seed {
    pub fn given_or_drawn(given: Option<u64>) -> Result<Self> {
        let value = given.map_or_else(|| rand::rngs::SysRng.try_next_u64(), Ok);
        let value = value.map_err(|error| {
            Error::Failed(format!("cannot draw a seed ({error}); give {seed}", seed = Advice::option("seed")))
        })?;
        Ok(Self { value, is_drawn: given.is_none() })
    }

    /// Tells a seed that the caller did not choose.
    pub fn show(self, monitor: &mut dyn Monitor) {
        if self.is_drawn {
            monitor.note(&format!("the seed is {}; {} repeats this", self.value, Advice::number("seed", self.value)));
        }
    }
}
