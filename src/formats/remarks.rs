//! What a reader has to say beside its result.

use crate::monitor::Monitor;

#[derive(Debug, Clone, Default)]
pub(crate) struct Remarks {
    /// What was done to the input, in words.
    pub notes: Vec<String>,
    /// Readings that may be wrong, each with the flag that settles it.
    pub doubts: Vec<String>,
}

impl Remarks {
    pub fn note(&mut self, text: impl Into<String>) {
        self.notes.push(text.into());
    }

    pub fn doubt(&mut self, text: impl Into<String>) {
        self.doubts.push(text.into());
    }

    pub fn tell(&self, monitor: &mut dyn Monitor) {
        monitor.notes(&self.notes);
        monitor.warnings(&self.doubts);
    }
}
