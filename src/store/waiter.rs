//! The caller's monitor, as the store hears it.

use crate::monitor::Monitor;

/// What the store needs of a [`Monitor`] while it waits for another program.
pub(crate) trait Waiter {
    fn tell(&self, note: &str);
    fn gives_up(&self) -> bool;
}

/// The caller's [`Monitor`], shared between a call and its store.
pub(crate) struct Shared<'a>(std::cell::RefCell<&'a mut dyn Monitor>);

impl<'a> Shared<'a> {
    pub fn new(monitor: &'a mut dyn Monitor) -> Self {
        Self(monitor.into())
    }
}

impl Waiter for Shared<'_> {
    fn tell(&self, note: &str) {
        self.0.borrow_mut().note(note);
    }

    fn gives_up(&self) -> bool {
        self.0.borrow_mut().should_stop()
    }
}

impl Monitor for &Shared<'_> {
    fn warning(&mut self, text: &str) {
        self.0.borrow_mut().warning(text);
    }

    fn note(&mut self, text: &str) {
        self.tell(text);
    }

    fn progress(&mut self, task: &str, share: f64) {
        self.0.borrow_mut().progress(task, share);
    }

    fn should_stop(&mut self) -> bool {
        self.gives_up()
    }
}
